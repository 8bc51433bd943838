//! Deciding whether input matches, for any grammar.
//!
//! All paths advance together, a byte at a time. Each set of threads is a state, and each step
//! between states is remembered, so that familiar input costs one table look-up a byte.

mod callers;
mod closure;
mod due;
mod prune;

use alloc::vec::Vec;

use abnf_format::program::RuleId;
use abnf_format::{ByteSet, Limits, ListInterner};

use crate::base::engine::{Chunk, Halt, Stop};
use crate::base::error::Limit;
use crate::general::Program;
use crate::general::thread::{Frame, Thread};
use crate::general::work::Work;
use callers::Callers;
use closure::{BYTES_PER_STEP, Closure, Findings, Scope};

/// The memory that remembered steps may take before they are forgotten.
const CACHE: usize = 4 << 20;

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
    work: Work,
    /// The steps after which its memory is next compared with the limit.
    audit: u64,
    /// Threads that a hook or counted data has moved ahead, each with its position, the nearest last.
    ahead: Vec<(usize, Thread)>,
    /// The memory that was in use after the last collection.
    live: usize,
}

impl Recognizer {
    /// Starts a match that may take up to `allowed` steps, if its input earns them.
    pub fn start(&mut self, program: &Program, limits: &Limits, rule: RuleId, allowed: u64) {
        let root = self.store.stacks.push(Frame::Root);
        self.threads.clear();
        self.threads.push(Thread::new(program.rule(rule).entry, root));
        self.run = Run {
            state: self.intern(program),
            work: Work::new(limits.work, 0, allowed),
            audit: audit_interval(limits),
            ..Run::default()
        };
    }

    /// The steps that the match has cost so far.
    pub fn spent(&self) -> u64 {
        self.run.work.spent
    }

    /// Whether it is small enough to keep for another match.
    pub fn is_small(&self) -> bool {
        self.memory() <= CACHE
    }

    fn memory(&self) -> usize {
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
            self.replay(program, chunk);
        }
        let (from, at) = (self.run.state, self.run.at);
        let scope = Scope {
            at,
            matched: chunk.matched().get(at - chunk.start..).ok_or(Stop::Drained)?,
            rest: &chunk.bytes[at - chunk.start..],
            more: chunk.more,
            steps: self.run.work.left(),
            max_depth: limits.depth,
            max_memory: limits.memory,
        };
        let Some(&byte) = scope.matched.first() else {
            return Err(self.end(program, scope)?);
        };

        let findings =
            self.closure.run(program, &mut self.store, self.states.get(from.0), scope)?;
        let steps = findings.steps + self.run.ahead.len() as u64;
        self.run.work.spend(steps).map_err(Stop::Limit)?;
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
        self.run.work.reach(self.run.at);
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

    fn replay(&mut self, program: &Program, chunk: Chunk<'_>) {
        let Run { mut at, mut state, mut longest, mut work, audit, .. } = self.run;
        let most = work.allowed.min(audit - 1);
        for &byte in chunk.matched().get(at - chunk.start..).unwrap_or_default() {
            let step = self.steps[Self::index(program, state, byte)];
            let cost = u64::from(step.cost_and_accepts / 2);
            if cost == 0 || cost > work.credit || work.spent + cost > most {
                break;
            }
            if step.cost_and_accepts % 2 == 1 {
                longest = Some(at);
            }
            (at, state, work.spent) = (at + 1, step.next, work.spent + cost);
            work.credit = (work.credit - cost + work.rate).min(work.ceiling);
        }
        work.reached = at;
        (self.run.at, self.run.state, self.run.longest, self.run.work) = (at, state, longest, work);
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
        let (steps, max_memory) = (Work::new(limits.work, 0, u64::MAX).left(), limits.memory);
        let (at, max_depth) = (self.run.at, u32::MAX);
        let mut scope =
            Scope { at, matched: &[], rest: &[], more: false, steps, max_depth, max_memory };
        let mut state = self.run.state;
        if byte.is_some() {
            let first = Scope { matched: byte.as_slice(), rest: byte.as_slice(), ..scope };
            scope.at += 1;
            if self.closure.run(program, &mut self.store, self.states.get(state.0), first).is_err()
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
    ///
    /// When that is depends on earlier matches. So what is needed meets the limit only at audits,
    /// which come after fixed numbers of steps.
    fn limit_memory(&mut self, program: &Program, limits: &Limits) -> Result<(), Stop> {
        let audited = self.run.work.spent >= self.run.audit;
        if audited {
            self.run.audit = self.run.work.spent + audit_interval(limits);
        }
        let over = |memory: usize| audited && memory as u64 > limits.memory / 2;
        let cache = usize::try_from(limits.memory).map_or(CACHE, |memory| memory.min(CACHE));
        if self.memory() <= cache.max(self.run.live * 2) && !over(self.memory()) {
            return Ok(());
        }
        let ahead = self.run.ahead.iter_mut().map(|ahead| &mut ahead.1);
        self.store.collect(program, &mut self.threads.iter_mut().chain(ahead).collect::<Vec<_>>());
        self.states = ListInterner::default();
        self.steps.clear();
        self.endings.clear();
        self.run.state = self.intern(program);
        self.run.live = self.memory();
        if over(self.run.live) { Err(Stop::Limit(Limit::Memory)) } else { Ok(()) }
    }
}

/// In this many steps, a match's memory grows by at most about a quarter of the limit.
fn audit_interval(limits: &Limits) -> u64 {
    limits.memory / 4 / BYTES_PER_STEP + 1
}
