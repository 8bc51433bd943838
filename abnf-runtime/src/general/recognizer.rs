//! Deciding whether input matches, for any grammar.
//!
//! All paths advance together, a byte at a time. Each set of threads is a state, and each step
//! between states is remembered, so that familiar input costs one table look-up a byte.

use alloc::vec::Vec;

use abnf_format::program::RuleId;
use abnf_format::{ByteSet, Limits, ListInterner};

use super::Program;
use super::callers::Callers;
use super::closure::{Closure, Findings, Scope};
use super::thread::{Frame, Thread};
use crate::base::engine::{Chunk, Halt, Stop};
use crate::base::error::Limit;

/// The memory that remembered steps may take before they are forgotten.
pub(super) const CACHE: usize = 4 << 20;

/// A set of threads.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct State(u32);

/// A remembered step. It keeps its cost, so that limits do not depend on what was read before.
#[derive(Clone, Copy, Default)]
struct Step {
    next: State,
    /// Twice the cost, plus one if the input before the byte matches. Zero if not remembered.
    cost_and_accepts: u32,
}

/// Matches one input after another against one program.
#[derive(Default)]
pub(super) struct Recognizer {
    store: Callers,
    closure: Closure,
    states: ListInterner<Thread>,
    /// A step for each state and class of bytes.
    steps: Vec<Step>,
    /// What each state does when the input ends there, where no hook has a say.
    endings: Vec<Option<Findings>>,
    threads: Vec<Thread>,
    run: Run,
}

/// The match in progress.
#[derive(Default)]
struct Run {
    at: usize,
    state: State,
    longest: Option<usize>,
    spent: u64,
    /// Threads that a hook has moved ahead, each with its position, the nearest last.
    ahead: Vec<(usize, Thread)>,
    /// The memory that was in use after the last collection.
    live: usize,
}

impl Recognizer {
    pub fn start(&mut self, program: &Program, rule: RuleId) {
        let root = self.store.stacks.push(Frame::Root);
        self.threads.clear();
        self.threads.push(Thread::new(program.rule(rule).entry, root));
        self.run = Run { state: self.intern(program), ..Run::default() };
    }

    /// The steps that the match has cost so far.
    pub fn spent(&self) -> u64 {
        self.run.spent
    }

    pub fn memory(&self) -> usize {
        let remembered = size_of_val(&self.steps[..]) + size_of_val(&self.endings[..]);
        remembered + self.states.memory() + self.store.memory()
    }

    pub fn advance(&mut self, program: &Program, limits: &Limits, chunk: Chunk<'_>) -> Halt {
        let stop = loop {
            if let Err(stop) = self.step(program, limits, chunk) {
                break stop;
            }
        };
        Halt { stop, at: self.run.at, longest: self.run.longest }
    }

    /// Takes all remembered steps, and then one that must be worked out.
    fn step(&mut self, program: &Program, limits: &Limits, chunk: Chunk<'_>) -> Result<(), Stop> {
        if self.run.ahead.is_empty() {
            self.replay(program, limits, chunk);
        }
        let rest = chunk.bytes.get(self.run.at - chunk.start..).ok_or(Stop::Drained)?;
        let (from, at) = (self.run.state, self.run.at);
        let steps = limits.steps(at).saturating_sub(self.run.spent);
        let scope = Scope {
            rest,
            more: chunk.more,
            steps,
            max_depth: limits.depth,
            max_memory: limits.memory,
        };
        let Some(&byte) = rest.first() else {
            return Err(self.end(program, scope)?);
        };

        let findings =
            self.closure.run(program, &mut self.store, self.states.get(from.0), scope)?;
        self.run.spent += findings.steps;
        if findings.accepts {
            self.run.longest = Some(at);
        }
        let undisturbed = self.run.ahead.is_empty() && !findings.hooked;
        let moved =
            self.closure.survivors.iter().map(|&(len, thread)| (at.saturating_add(len), thread));
        self.run.ahead.extend(moved);
        self.run.ahead.sort_unstable_by(|a, b| b.cmp(a));
        self.run.ahead.dedup();
        self.run.at = self.run.ahead.last().ok_or(Stop::Stuck)?.0;
        self.threads.clear();
        while let Some((_, thread)) = self.run.ahead.pop_if(|ahead| ahead.0 == self.run.at) {
            self.threads.push(thread);
        }
        self.run.spent += self.run.ahead.len() as u64;
        self.run.state = self.intern(program);

        if let (true, Ok(cost)) = (undisturbed, u32::try_from(findings.steps * 2)) {
            let cost_and_accepts = cost | u32::from(findings.accepts);
            self.steps[Self::index(program, from, byte)] =
                Step { next: self.run.state, cost_and_accepts };
        }
        self.limit_memory(program, limits)
    }

    fn index(program: &Program, state: State, byte: u8) -> usize {
        state.0 as usize * program.classes.count
            + usize::from(program.classes.of[usize::from(byte)])
    }

    fn replay(&mut self, program: &Program, limits: &Limits, chunk: Chunk<'_>) {
        let Run { mut at, mut state, mut longest, mut spent, .. } = self.run;
        let mut allowed = limits.steps(at);
        for &byte in chunk.bytes.get(at - chunk.start..).unwrap_or_default() {
            let step = self.steps[Self::index(program, state, byte)];
            let cost = u64::from(step.cost_and_accepts / 2);
            if cost == 0 || spent + cost > allowed {
                break;
            }
            if step.cost_and_accepts % 2 == 1 {
                longest = Some(at);
            }
            (at, state, spent) = (at + 1, step.next, spent + cost);
            allowed = allowed.saturating_add(limits.work.into());
        }
        (self.run.at, self.run.state, self.run.longest, self.run.spent) =
            (at, state, longest, spent);
    }

    /// Says why the match halts at the end of a chunk.
    fn end(&mut self, program: &Program, scope: Scope<'_>) -> Result<Stop, Stop> {
        let findings = self.ending(program, self.run.state, scope)?;
        if findings.accepts {
            self.run.longest = Some(self.run.at);
        }
        let claimed = findings.hooked && !self.closure.survivors.is_empty();
        let open = !findings.wanted.is_empty() || findings.wanted_hook.is_some();
        Ok(if open || claimed || !self.run.ahead.is_empty() { Stop::Drained } else { Stop::Stuck })
    }

    fn ending(
        &mut self,
        program: &Program,
        state: State,
        scope: Scope<'_>,
    ) -> Result<Findings, Stop> {
        if let Some(findings) =
            self.endings[state.0 as usize].filter(|known| known.steps <= scope.steps)
        {
            return Ok(findings);
        }
        let findings =
            self.closure.run(program, &mut self.store, self.states.get(state.0), scope)?;
        self.endings[state.0 as usize] = (!findings.hooked).then_some(findings);
        Ok(findings)
    }

    /// See [`crate::base::engine::Engine::next_bytes`].
    pub fn next_bytes(
        &mut self,
        program: &Program,
        limits: &Limits,
        byte: Option<u8>,
    ) -> (ByteSet, Option<u16>) {
        let (steps, max_memory) = (limits.steps(0), limits.memory);
        let scope = Scope { rest: &[], more: false, steps, max_depth: u32::MAX, max_memory };
        let mut state = self.run.state;
        if byte.is_some() {
            let scope = Scope { rest: byte.as_slice(), ..scope };
            if self.closure.run(program, &mut self.store, self.states.get(state.0), scope).is_err()
            {
                return (ByteSet::ALL, None);
            }
            self.threads.clear();
            self.threads.extend(self.closure.survivors.iter().map(|survivor| survivor.1));
            state = self.intern(program);
        }
        let findings = self.ending(program, state, scope).unwrap_or_default();
        (findings.wanted, findings.wanted_hook.or(findings.refused_hook))
    }

    /// The state for `self.threads`.
    fn intern(&mut self, program: &Program) -> State {
        let (id, new) = self.states.insert(&self.threads);
        if new {
            self.steps.resize(self.steps.len() + program.classes.count, Step::default());
            self.endings.push(None);
        }
        State(id)
    }

    /// Forgets all that the match no longer needs, once that may be half of the memory in use.
    fn limit_memory(&mut self, program: &Program, limits: &Limits) -> Result<(), Stop> {
        let cache = usize::try_from(limits.memory).map_or(CACHE, |memory| memory.min(CACHE));
        if self.memory() <= cache.max(self.run.live * 2) {
            return Ok(());
        }
        let ahead = self.run.ahead.iter_mut().map(|ahead| &mut ahead.1);
        self.store.collect(program, &mut self.threads.iter_mut().chain(ahead).collect::<Vec<_>>());
        self.states = ListInterner::default();
        self.steps.clear();
        self.endings.clear();
        self.run.state = self.intern(program);
        self.run.live = self.memory();
        if self.run.live as u64 > limits.memory / 2 {
            return Err(Stop::Limit(Limit::Memory));
        }
        Ok(())
    }
}
