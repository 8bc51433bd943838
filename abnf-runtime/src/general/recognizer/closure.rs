//! One step of the recogniser: from the threads at a position to those at the next.

use alloc::vec::Vec;

use abnf_format::program::{Data, HookCall, Inst, RuleId};
use abnf_format::{ByteSet, Interner};

use super::callers::{Caller, Callers, OPEN};
use super::prune::prune;
use crate::base::engine::Stop;
use crate::base::error::Limit;
use crate::base::hook::{self, Hook};
use crate::general::thread::{Frame, Mode, Move, Thread};
use crate::general::{Program, tally};

/// About the most memory that running one instruction takes.
pub(super) const BYTES_PER_STEP: u64 = 64;

/// What a step may look at and use.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub at: usize,
    /// The input to match, from this position.
    pub matched: &'a [u8],
    /// What hooks see of the input from this position.
    pub rest: &'a [u8],
    /// Whether more input may follow it.
    pub more: bool,
    pub steps: u64,
    pub max_depth: u32,
    pub max_memory: u64,
}

/// What a step found, beside the threads that go on.
#[derive(Clone, Copy, Default)]
pub(super) struct Findings {
    pub steps: u64,
    pub accepts: bool,
    /// Whether a hook or a count was met, so that the same byte may have another effect next time.
    pub hooked: bool,
    /// The bytes that would have let a thread go on where the actual input did not.
    pub wanted: ByteSet,
    /// A hook that other input might have let be called.
    pub wanted_hook: Option<u16>,
    /// A hook that was called and did not match.
    pub refused_hook: Option<u16>,
}

/// The working space of a step, kept to spare allocations.
#[derive(Default)]
pub(super) struct Closure {
    /// The threads that go on, sorted, each with the number of bytes that it takes.
    pub survivors: Vec<(usize, Thread)>,
    /// The threads at this position. Those not yet run are the work list.
    threads: Interner<Thread>,
    /// The rules entered here, and for each its callers and whether it has matched empty.
    entered: Interner<RuleId>,
    callers: Vec<(Vec<Thread>, bool)>,
    /// The shared frames already returned through.
    left: Interner<(RuleId, u32)>,
    answers: Vec<(u32, Hook)>,
    layer: Vec<Caller>,
}

impl Closure {
    /// Runs `threads` until each has read the next byte or failed.
    pub fn run(
        &mut self,
        program: &Program,
        store: &mut Callers,
        threads: &[Thread],
        scope: Scope<'_>,
    ) -> Result<Findings, Stop> {
        self.survivors.clear();
        self.threads.clear();
        self.entered.clear();
        self.left.clear();
        self.answers.clear();
        threads.iter().for_each(|&thread| self.add(thread));

        let mut findings = Findings::default();
        let byte = scope.matched.first().copied();
        let mut next = 0;
        while let Some(&thread) = self.threads.values().get(next) {
            next += 1;
            findings.steps += 1;
            if findings.steps > scope.steps {
                return Err(Stop::Limit(Limit::Work));
            } else if findings.steps * BYTES_PER_STEP > scope.max_memory {
                return Err(Stop::Limit(Limit::Memory));
            } else if !program.admits(thread.pc, byte) {
                match program.inst(thread.pc) {
                    Inst::Hook(call) => {
                        findings.wanted_hook = findings.wanted_hook.max(Some(call.hook as u16));
                    }
                    _ => findings.wanted |= *program.demands(thread.pc).unwrap_or(&ByteSet::EMPTY),
                }
                continue;
            }
            match store.stacks.step(program, thread, Mode::Matching) {
                Move::Go(thread) => self.add(thread),
                Move::Fork(first, second) => {
                    [first, second].into_iter().for_each(|thread| self.add(thread))
                }
                Move::Read(thread) => self.survivors.push((1, thread)),
                Move::Hook(call) => self.hook(program, thread, call, scope, &mut findings)?,
                Move::Tally(tally, thread) => {
                    findings.hooked = true;
                    let stack = store.stacks.tally(thread.stack, tally, scope.at, byte);
                    if let Some(stack) = stack.map_err(Stop::Limit)? {
                        self.add(Thread { stack, ..thread });
                    }
                }
                Move::Data(data) => {
                    findings.hooked = true;
                    self.data(
                        program,
                        thread,
                        data,
                        store.stacks.left(thread.stack, scope.at),
                        scope,
                    );
                }
                Move::Enter(call) => self.enter(program, store, thread, call.rule),
                Move::Leave(rule, layer) => {
                    findings.steps += self.leave(program, store, rule, layer)
                }
                Move::Accept => findings.accepts = true,
                Move::Fail | Move::Exit(_) => {}
            }
        }
        if let Some(layer) = self.close_layer(program, store)
            && store.depth(layer) > scope.max_depth
        {
            return Err(Stop::Limit(Limit::Depth));
        }
        prune(&store.stacks, &mut self.survivors);
        self.survivors.sort_unstable();
        self.survivors.dedup();
        Ok(findings)
    }

    fn add(&mut self, thread: Thread) {
        self.threads.insert(thread);
    }

    /// Goes on after the call at which `caller` stands.
    fn resume(&mut self, program: &Program, caller: Thread) {
        if let Inst::Call(call) = program.inst(caller.pc) {
            self.add(caller.at(call.next));
        }
    }

    fn enter(&mut self, program: &Program, store: &mut Callers, caller: Thread, rule: RuleId) {
        let (index, new) = self.entered.insert(rule);
        if index as usize == self.callers.len() {
            self.callers.push(Default::default());
        }
        let (callers, matched_empty) = &mut self.callers[index as usize];
        if new {
            callers.clear();
            *matched_empty = false;
        }
        callers.push(caller);
        if *matched_empty {
            self.resume(program, caller);
        } else if new {
            let stack = store.stacks.push(Frame::Shared(rule, OPEN));
            self.add(Thread::new(program.rule(rule).flat, stack));
        }
    }

    /// Returns to every caller, and counts those from earlier positions.
    fn leave(&mut self, program: &Program, store: &mut Callers, rule: RuleId, layer: u32) -> u64 {
        if !self.left.insert((rule, layer)).1 {
            return 0;
        }
        if layer == OPEN {
            let index = self.entered.insert(rule).0 as usize;
            let callers = core::mem::take(&mut self.callers[index].0);
            callers.iter().for_each(|&caller| self.resume(program, caller));
            self.callers[index] = (callers, true);
            return 0;
        }
        self.layer.clear();
        self.layer.extend(Callers::of(store.layer(layer), rule));
        for index in 0..self.layer.len() {
            let Thread { pc, stack, .. } = self.layer[index].1;
            self.resume(program, Thread::new(pc, store.close(stack, layer)));
        }
        self.layer.len() as u64
    }

    fn data(&mut self, program: &Program, thread: Thread, data: Data, left: u64, scope: Scope<'_>) {
        match tally::skip(program, data.skip, scope.matched, left) {
            0 => self.add(thread.at(if left > 0 { data.body } else { data.next })),
            len => self.survivors.push((len, Thread::new(thread.pc, thread.stack))),
        }
    }

    fn hook(
        &mut self,
        program: &Program,
        thread: Thread,
        call: HookCall,
        scope: Scope<'_>,
        findings: &mut Findings,
    ) -> Result<(), Stop> {
        findings.hooked = true;
        let known = self.answers.iter().find(|(hook, _)| *hook == call.hook).map(|known| known.1);
        let answer = known.unwrap_or_else(|| {
            let function = program.hooks[call.hook as usize];
            let answer = hook::ask(function, call.nullable, scope.rest, scope.more);
            self.answers.push((call.hook, answer));
            answer
        });
        match answer {
            Hook::Match(0) => self.add(thread.at(call.next)),
            Hook::Match(len) => self.survivors.push((len, Thread::new(call.next, thread.stack))),
            Hook::Mismatch => {
                findings.refused_hook = findings.refused_hook.max(Some(call.hook as u16));
            }
            Hook::NeedMore => return Err(Stop::Waiting),
        }
        Ok(())
    }

    /// Makes a layer of the calls at this position that survivors depend on, and puts them on it.
    fn close_layer(&mut self, program: &Program, store: &mut Callers) -> Option<u32> {
        self.layer.clear();
        for index in 0..self.survivors.len() {
            self.keep_callers(store, self.survivors[index].1);
        }
        let mut index = 0;
        while let Some(&(_, caller)) = self.layer.get(index) {
            self.keep_callers(store, caller);
            index += 1;
        }
        if self.layer.is_empty() {
            return None;
        }
        self.layer.sort_unstable();
        self.layer.dedup();
        let layer = store.add_layer(program, &self.layer);
        for (_, thread) in &mut self.survivors {
            thread.stack = store.close(thread.stack, layer);
        }
        Some(layer)
    }

    fn keep_callers(&mut self, store: &Callers, thread: Thread) {
        if let Some(rule) = store.open_rule(thread.stack) {
            let callers = &mut self.callers[self.entered.insert(rule).0 as usize].0;
            let fed = |caller: Thread| (rule, Thread::new(caller.pc, caller.stack));
            self.layer.extend(callers.drain(..).map(fed));
        }
    }
}
