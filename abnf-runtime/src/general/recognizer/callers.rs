//! The graph-structured stack of the recogniser.
//!
//! The calls of nesting rules made at one position form a *layer*. A layer is named by its
//! content, not by its position, so the same calls made again give the same stack. That is why a
//! run of optional white space before a recursive rule costs no more than any other run.

use alloc::vec;
use alloc::vec::Vec;

use abnf_format::ListInterner;
use abnf_format::program::{Inst, RuleId};

use crate::general::Program;
use crate::general::thread::{Frame, Stack, Stacks, Thread};

/// The layer number of calls made at the present position. Within a layer, it means that layer.
pub(super) const OPEN: u32 = u32::MAX;

/// A rule, and a thread that stands at a call of it.
pub(super) type Caller = (RuleId, Thread);

/// Stacks, with the layers that their shared frames name.
#[derive(Default)]
pub(super) struct Callers {
    pub stacks: Stacks,
    /// Each layer's callers, sorted.
    layers: ListInterner<Caller>,
    /// For each layer, its rules, sorted, as an index into `rules`, and its start in `nesting`.
    summaries: Vec<(u32, usize)>,
    rules: ListInterner<RuleId>,
    /// For each rule of each layer and each counter, the most levels on any stack through it.
    nesting: Vec<u32>,
    scratch: Vec<Frame>,
}

impl Callers {
    /// The callers of `rule` among sorted ones.
    pub fn of(callers: &[Caller], rule: RuleId) -> &[Caller] {
        let start = callers.partition_point(|caller| caller.0 < rule);
        &callers[start..start + callers[start..].partition_point(|caller| caller.0 == rule)]
    }

    pub fn layer(&self, layer: u32) -> &[Caller] {
        self.layers.get(layer)
    }

    /// The rule of the stack's shared frame, if that is still open.
    pub fn open_rule(&self, stack: Stack) -> Option<RuleId> {
        match self.stacks.base(stack) {
            Frame::Shared(rule, OPEN) => Some(rule),
            _ => None,
        }
    }

    /// The stack with its open frame, if it has one, put in `layer`.
    pub fn close(&mut self, mut stack: Stack, layer: u32) -> Stack {
        let Some(rule) = self.open_rule(stack) else {
            return stack;
        };
        while let Some(below) = self.stacks.top(stack).below() {
            self.scratch.push(self.stacks.top(stack));
            stack = below;
        }
        stack = self.stacks.push(Frame::Shared(rule, layer));
        while let Some(frame) = self.scratch.pop() {
            stack = self.stacks.push(frame.above(stack));
        }
        stack
    }

    /// Names the layer of these sorted callers.
    pub fn add_layer(&mut self, program: &Program, callers: &[Caller]) -> u32 {
        let (layer, new) = self.layers.insert(callers);
        if new {
            let mut rules: Vec<RuleId> = callers.iter().map(|caller| caller.0).collect();
            rules.dedup();
            let start = self.nesting.len();
            self.summaries.push((self.rules.insert(&rules).0, start));
            self.nesting.resize(start + rules.len() * program.counters as usize, 0);
            // Only left recursion makes a cycle within a layer, and it adds no level.
            while program.counters > 0 && self.raise_nesting(program, layer, callers) {}
        }
        layer
    }

    /// Passes each caller's levels on to the rule that it calls, and says whether any rose.
    fn raise_nesting(&mut self, program: &Program, layer: u32, callers: &[Caller]) -> bool {
        let mut rose = false;
        for &(rule, thread) in callers {
            let to = self.nesting_index(program, rule, layer);
            let from = match self.stacks.base(thread.stack) {
                Frame::Shared(rule, OPEN) => Some(self.nesting_index(program, rule, layer)),
                Frame::Shared(rule, layer) => Some(self.nesting_index(program, rule, layer)),
                _ => None,
            };
            let counted = match program.inst(thread.pc) {
                Inst::Call(call) => call.counter,
                _ => None,
            };
            for counter in 0..program.counters {
                let below = from.map_or(0, |from| self.nesting[from + counter as usize]);
                let levels = below + u32::from(counted == Some(counter));
                let known = &mut self.nesting[to + counter as usize];
                rose |= levels > *known;
                *known = levels.max(*known);
            }
        }
        rose
    }

    fn nesting_index(&self, program: &Program, rule: RuleId, layer: u32) -> usize {
        let (rules, start) = self.summaries[layer as usize];
        start
            + self.rules.get(rules).partition_point(|&other| other < rule)
                * program.counters as usize
    }

    /// The most re-entries of one rule on any stack through `layer`.
    pub fn depth(&self, layer: u32) -> u32 {
        let start = self.summaries[layer as usize].1;
        let end = self.summaries.get(layer as usize + 1).map_or(self.nesting.len(), |next| next.1);
        self.nesting[start..end].iter().max().map_or(0, |entries| entries.saturating_sub(1))
    }

    pub fn memory(&self) -> usize {
        let own = size_of_val(&self.summaries[..]) + size_of_val(&self.nesting[..]);
        own + self.stacks.memory() + self.layers.memory() + self.rules.memory()
    }

    /// Drops all that `threads` do not use, and renames their stacks. Names keep their order.
    pub fn collect(&mut self, program: &Program, threads: &mut [&mut Thread]) {
        let old = core::mem::take(self);
        let mut live = vec![false; old.stacks.len()];
        let mut live_layers = vec![false; old.summaries.len()];
        threads.iter().for_each(|thread| live[thread.stack.0 as usize] = true);
        let mut todo: Vec<Stack> = threads.iter().map(|thread| thread.stack).collect();
        while let Some(stack) = todo.pop() {
            let mut keep = |below: Stack| {
                if !core::mem::replace(&mut live[below.0 as usize], true) {
                    todo.push(below);
                }
            };
            match old.stacks.top(stack) {
                Frame::Shared(_, layer) if layer != OPEN => {
                    if !core::mem::replace(&mut live_layers[layer as usize], true) {
                        old.layer(layer).iter().for_each(|caller| keep(caller.1.stack));
                    }
                }
                frame => frame.below().into_iter().for_each(keep),
            }
        }

        let mut names = vec![Stack(0); live.len()];
        let mut layer_names = vec![None; live_layers.len()];
        for id in (0..live.len()).filter(|&id| live[id]) {
            let frame = match old.stacks.top(Stack(id as u32)) {
                Frame::Shared(rule, layer) if layer != OPEN => {
                    let name = layer_names[layer as usize].get_or_insert_with(|| {
                        let mut callers = old.layer(layer).to_vec();
                        for (_, thread) in &mut callers {
                            thread.stack = names[thread.stack.0 as usize];
                        }
                        self.add_layer(program, &callers)
                    });
                    Frame::Shared(rule, *name)
                }
                frame => frame.below().map_or(frame, |below| frame.above(names[below.0 as usize])),
            };
            names[id] = self.stacks.push(frame);
        }
        threads.iter_mut().for_each(|thread| thread.stack = names[thread.stack.0 as usize]);
    }
}
