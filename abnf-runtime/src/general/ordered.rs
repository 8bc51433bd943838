//! The quick way to the preferred parse, for input that is known to match.
//!
//! Threads keep whole stacks and run in order of preference, so that where two meet, the earlier
//! wins. Steps are remembered as in the recogniser. A forward pass notes the steps taken, and a
//! backward pass picks out the thread that won. Left recursion, hooks and too many threads at once
//! are left to the chart.

use alloc::vec::Vec;

use abnf_format::program::{Inst, RuleId};
use abnf_format::{Event, EventKind, Interner, ListInterner};

use super::Program;
use super::thread::{Frame, Mode, Move, Stacks, Thread, event_of};
use crate::base::sink::Sink;

/// Whole stacks can multiply with each level of nesting, and then the chart is quicker.
const MAX_STEPS_PER_BYTE: usize = 2048;
const MAX_MEMORY: u64 = 32 << 20;

/// A remembered step.
#[derive(Clone, Copy)]
struct Step {
    /// Where the next state's steps start.
    next: u32,
    /// Where the links of the next state's threads start.
    links: u32,
}

const UNKNOWN: Step = Step { next: u32::MAX, links: 0 };

/// How a thread came about.
#[derive(Clone, Copy)]
struct Link {
    /// The index of the thread in the state before.
    source: u32,
    /// The events on the way, as a range of `Ordered::events`, and how many of them open a span.
    start: u32,
    end: u32,
    spans: u32,
}

/// Parses one input after another by one program.
#[derive(Default)]
pub(super) struct Ordered {
    stacks: Stacks,
    states: ListInterner<Thread>,
    /// For each state, a step for each class of bytes and one for the end of input.
    steps: Vec<Step>,
    links: Vec<Link>,
    events: Vec<Event>,
    /// For each position, the links of its step, and later the link of the thread that won.
    trail: Vec<u32>,
}

impl Ordered {
    pub fn memory(&self) -> usize {
        self.remembered() + self.trail.capacity() * size_of::<u32>()
    }

    fn remembered(&self) -> usize {
        let lists = size_of_val(&self.links[..]) + size_of_val(&self.events[..]);
        lists + size_of_val(&self.steps[..]) + self.states.memory() + self.stacks.memory()
    }

    /// Reports the preferred parse of `input`, whose first byte is at `offset`, or reports nothing
    /// and returns `None`.
    pub fn parse(
        &mut self,
        program: &Program,
        rule: RuleId,
        (input, offset): (&[u8], usize),
        max_memory: u64,
        sink: &mut (impl Sink + ?Sized),
    ) -> Option<()> {
        let root = self.stacks.push(Frame::Root);
        let mut row = self.intern(program, &[Thread::new(program.rule(rule).entry, root)]);
        let mut trail = core::mem::take(&mut self.trail);
        trail.clear();
        trail.resize(input.len() + 1, 0);
        for (&byte, noted) in input.iter().zip(&mut trail) {
            let step = self.step(program, row, Some(byte), max_memory)?;
            (row, *noted) = (step.next, step.links);
        }
        trail[input.len()] = self.step(program, row, None, max_memory)?.links;

        let (mut thread, mut spans) = (0, 0);
        for noted in trail.iter_mut().rev() {
            *noted += thread;
            let link = self.links[*noted as usize];
            (thread, spans) = (link.source, spans + link.spans as usize);
        }
        sink.expect(spans);
        for (at, &noted) in (offset..).zip(&trail) {
            let link = self.links[noted as usize];
            for &event in &self.events[link.start as usize..link.end as usize] {
                sink.event(event, at);
            }
        }
        self.trail = trail;
        Some(())
    }

    #[inline]
    fn step(
        &mut self,
        program: &Program,
        row: u32,
        byte: Option<u8>,
        max_memory: u64,
    ) -> Option<Step> {
        let classes = &program.classes;
        let index =
            row as usize + byte.map_or(classes.count, |byte| classes.of[usize::from(byte)].into());
        if self.steps[index].next == UNKNOWN.next {
            self.steps[index] = self.work_out(program, row, byte, max_memory)?;
        }
        Some(self.steps[index])
    }

    /// Searches depth first from each thread in turn for those that read `byte`, or that accept.
    #[cold]
    fn work_out(
        &mut self,
        program: &Program,
        row: u32,
        byte: Option<u8>,
        max_memory: u64,
    ) -> Option<Step> {
        if self.remembered() as u64 > MAX_MEMORY.min(max_memory / 2) {
            return None;
        }
        let threads = self.states.get(row / (program.classes.count as u32 + 1));
        let mut todo: Vec<_> =
            threads.iter().enumerate().map(|(source, &thread)| (source, thread, 0)).rev().collect();
        let (mut seen, mut reached) = (Interner::default(), Interner::default());
        let (mut path, links) = (Vec::new(), self.links.len() as u32);
        while let Some((source, thread, path_len)) = todo.pop() {
            if !program.admits(thread.pc, byte) || !seen.insert(thread).1 {
                continue;
            } else if seen.values().len() > MAX_STEPS_PER_BYTE
                || matches!(program.inst(thread.pc), Inst::Call(call) if call.left)
            {
                return None;
            }
            path.truncate(path_len);
            path.extend(event_of(program, thread.pc));
            let arrived = match self.stacks.step(program, thread, Mode::Plain) {
                Move::Go(thread) => {
                    todo.push((source, thread, path.len()));
                    continue;
                }
                Move::Fork(first, second) => {
                    todo.extend([(source, second, path.len()), (source, first, path.len())]);
                    continue;
                }
                Move::Read(thread) => thread,
                Move::Accept if byte.is_none() => thread,
                Move::Accept | Move::Fail => continue,
                Move::Hook(_) | Move::Enter(_) | Move::Leave(..) => return None,
            };
            if reached.insert(arrived).1 {
                let start = self.events.len() as u32;
                self.events.extend(&path);
                let spans =
                    path.iter().filter(|event| event.kind() != EventKind::Close).count() as u32;
                self.links.push(Link {
                    source: source as u32,
                    start,
                    end: self.events.len() as u32,
                    spans,
                });
            }
        }
        (!reached.values().is_empty())
            .then(|| Step { next: self.intern(program, reached.values()), links })
    }

    /// Where the steps of the state with these threads start.
    fn intern(&mut self, program: &Program, threads: &[Thread]) -> u32 {
        let (id, new) = self.states.insert(threads);
        let row_len = program.classes.count + 1;
        if new {
            self.steps.resize(self.steps.len() + row_len, UNKNOWN);
        }
        id * row_len as u32
    }
}
