//! The subset construction, with frames for brackets and registers for captures.
//!
//! A state is a list of threads. With captures the list is in order of preference, and each thread
//! carries the events that it would report. Once all threads agree on an event it is reported; until
//! then its position waits in a register. So events come out in order, in the one pass.

use abnf_format::{ByteSet, Event, Interner, ListInterner, Op, Within};

use super::Budget;
use super::counting::{self, Answer, Changes, Held, Verdict};
use super::dfa::{Dfa, Edge, Frame, Reason, Role, State, Target};
use crate::regular::moves::{Definitions, Deriver, Marks, Move, Step, partition};
use crate::regular::term::{Effect, Region, Term, Terms};

/// The regions that one bracket may open. A frame has a return for each set of them.
const MAX_REGIONS: usize = 3;
/// The events that one thread may have waiting.
const MAX_WAITING: usize = 32;
/// The positions that may wait for one kind of event.
const MAX_VERSIONS: u8 = 3;
const MAX_REGISTERS: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Thread {
    /// The bit of the top frame's region that it is in, or 0 outside brackets.
    region: u8,
    term: Term,
    /// Names its list of waiting events. The empty list is 0.
    waiting: u32,
    held: Held,
}

/// An event and the register with its position, or `None` for the present position.
type Waiting = (Event, Option<u16>);

pub(super) struct Determinizer<'a> {
    terms: &'a mut Terms,
    deriver: &'a mut Deriver,
    rules: &'a dyn Definitions,
    ordered: bool,
    dfa: Dfa,
    lists: ListInterner<Thread>,
    /// For each list of threads, its state.
    numbers: Vec<usize>,
    /// Each state with its list and its answers, in the order in which they are expanded.
    queue: Vec<(usize, u32, Vec<Answer>)>,
    hand_overs: Vec<(Reason, usize)>,
    waiting: ListInterner<Waiting>,
    registers: Interner<(Event, u8)>,
    seen: Interner<(u8, Term)>,
    lone: Interner<u64>,
    lone_targets: Vec<Result<Target, Reason>>,
}

impl<'a> Determinizer<'a> {
    pub fn new(
        terms: &'a mut Terms,
        deriver: &'a mut Deriver,
        rules: &'a dyn Definitions,
        ordered: bool,
    ) -> Self {
        let mut waiting = ListInterner::default();
        waiting.insert(&[]);
        Self {
            terms,
            deriver,
            rules,
            ordered,
            dfa: Dfa::default(),
            lists: ListInterner::default(),
            numbers: Vec::new(),
            queue: Vec::new(),
            hand_overs: Vec::new(),
            waiting,
            registers: Interner::default(),
            seen: Interner::default(),
            lone: Interner::default(),
            lone_targets: Vec::new(),
        }
    }

    /// The automaton of `term`. If the budget runs out, all but the first `kept` states hand over.
    pub fn run(mut self, term: Term, budget: Budget, kept: usize) -> Dfa {
        self.deriver.fuel = budget.work;
        self.state(vec![Thread { region: 0, term, waiting: 0, held: 0 }]);
        let mut next = 0;
        while next < self.queue.len() {
            let (state, list, answers) = self.queue[next].clone();
            match self.expand(list, &answers) {
                Err(Reason::Budget) => break,
                _ if self.dfa.states.len() > budget.states => break,
                expanded => {
                    let hand_over =
                        |reason| State { role: Role::HandsOver(reason), edges: Vec::new() };
                    self.dfa.states[state] = expanded.unwrap_or_else(hand_over);
                }
            }
            next += 1;
        }
        if next < self.queue.len() {
            for &(state, ..) in &self.queue[next.min(kept)..] {
                self.dfa.states[state] =
                    State { role: Role::HandsOver(Reason::Budget), edges: Vec::new() };
            }
        }
        self.dfa
    }

    fn state(&mut self, mut threads: Vec<Thread>) -> usize {
        if !self.ordered && threads.len() > 1 {
            threads.sort_unstable();
        }
        let (list, new) = self.lists.insert(&threads);
        if new {
            let state = self.add(list, Vec::new());
            self.numbers.push(state);
        }
        self.numbers[list as usize]
    }

    fn add(&mut self, list: u32, answers: Vec<Answer>) -> usize {
        self.queue.push((self.dfa.states.len(), list, answers));
        self.dfa.states.push(State::default());
        self.dfa.states.len() - 1
    }

    /// A state that asks a further question. The op keeps its edges apart.
    fn ask(&mut self, list: u32, answers: &[Answer], question: Within) -> State {
        let edge = |(ops, yes)| {
            let target = Target::Goto(self.add(list, [answers, &[(question, yes)]].concat()));
            Edge { bytes: ByteSet::EMPTY, ops, target }
        };
        let edges = [(vec![Op::Ask(0, None)], true), (Vec::new(), false)].map(edge).into();
        State { role: Role::Asks(question), edges }
    }

    fn hand_over(&mut self, reason: Reason) -> usize {
        if let Some(&(_, state)) = self.hand_overs.iter().find(|known| known.0 == reason) {
            return state;
        }
        self.hand_overs.push((reason, self.dfa.states.len()));
        self.dfa.states.push(State { role: Role::HandsOver(reason), edges: Vec::new() });
        self.dfa.states.len() - 1
    }

    fn moves(&mut self, term: Term) -> Result<std::ops::Range<usize>, Reason> {
        self.deriver.derive(self.terms, self.rules, term).ok_or(Reason::Budget)
    }

    fn expand(&mut self, list: u32, answers: &[Answer]) -> Result<State, Reason> {
        let (mut state, threads) = (State::default(), self.lists.get(list).to_vec());
        let (mut ways, mut sets): (Vec<(Thread, Move)>, Vec<ByteSet>) = Default::default();
        let mut blind_hook = false;
        for thread in threads {
            for index in self.moves(thread.term)? {
                let next = self.deriver.moves[index];
                if thread.held != 0 {
                    match counting::verdict(self.deriver.effects(next.marks), answers) {
                        Verdict::Yes => {}
                        Verdict::No => continue,
                        Verdict::Ask(question) => return Ok(self.ask(list, answers, question)),
                    }
                }
                sets.push(match next.step {
                    Step::Read(set) => set,
                    Step::Done if thread.region == 0 => {
                        if !state.accepts() {
                            state.role = Role::Accepts(
                                self.events(thread, next).into_iter().map(report).collect(),
                            );
                        }
                        continue;
                    }
                    // A bracket that may or may not be complete.
                    Step::Done | Step::Nest(_) => return Err(Reason::Brackets),
                    Step::HandOver(guard) if guard.nullable => return Err(Reason::Recursion),
                    Step::HandOver(guard) | Step::Hook(_, guard) => {
                        blind_hook |= guard.nullable;
                        self.terms.set(guard.first)
                    }
                });
                ways.push((thread, next));
            }
        }
        if blind_hook {
            if state.accepts() || ways.iter().any(|way| way.1.step != ways[0].1.step) {
                return Err(Reason::Hook);
            }
            state.role = Role::Hooks;
        }

        let parts = partition(sets);
        self.deriver
            .burn(ways.len() + parts.iter().map(|part| part.1.len() + 2).sum::<usize>())
            .ok_or(Reason::Budget)?;
        for (bytes, holders) in parts {
            let (ops, target) = match self.edge(&ways, &holders) {
                Err(reason) if reason == Reason::Budget || blind_hook => return Err(reason),
                Err(reason) => (Vec::new(), Target::Goto(self.hand_over(reason))),
                Ok(edge) => edge,
            };
            state.edges.push(Edge { bytes, ops, target });
        }
        Ok(state)
    }

    /// The edge on which just the ways at these indexes go on.
    fn edge(
        &mut self,
        ways: &[(Thread, Move)],
        holders: &[usize],
    ) -> Result<(Vec<Op>, Target), Reason> {
        let mut ops = Vec::new();
        let first = ways[holders[0]].1.step;
        if let Step::Hook(hook, guard) = first {
            ops.push(Op::Hook(hook.0 as u16, guard.nullable));
        }
        if let ([only], Step::Read(_), false) = (holders, first, self.ordered)
            && let (thread @ Thread { held: 0, .. }, Move { marks: Marks::NONE, rest, .. }) =
                ways[*only]
        {
            return Ok((ops, self.lone_target(Thread { term: rest, ..thread })?));
        }
        let (mut threads, mut events, mut changes) = (Vec::new(), Vec::new(), Changes::default());
        if holders.len() > 1 {
            self.seen.clear();
        }
        for &index in holders {
            let (thread, next) = ways[index];
            match (next.step, first) {
                (Step::HandOver(_), _) => return Err(Reason::Recursion),
                (Step::Hook(..), _) | (_, Step::Hook(..)) if next.step != first => {
                    return Err(Reason::Hook);
                }
                _ => {}
            }
            let mut held = thread.held;
            if held != 0 || self.deriver.counts(next.marks) {
                held = changes.add(held, self.deriver.effects(next.marks))?;
            }
            let (place, new) = if holders.len() == 1 {
                (0, true)
            } else {
                self.seen.insert((thread.region, next.rest))
            };
            if new {
                threads.push(Thread { region: thread.region, term: next.rest, waiting: 0, held });
                if self.ordered {
                    events.push(self.events(thread, next));
                }
            } else if held != 0 {
                threads[place as usize].held |= held;
            }
        }
        if events.iter().any(|events| !events.is_empty()) {
            self.settle(&mut threads, events, &mut ops)?;
        }
        if !changes.ops.is_empty() {
            // Data starts with the size that was read before this byte.
            changes.ops.sort_by_key(|op| !matches!(op, Op::Start(..)));
            ops.append(&mut changes.ops);
        }
        Ok((ops, self.target(threads)?))
    }

    /// The events that a thread has behind it after a move.
    fn events(&self, thread: Thread, next: Move) -> Vec<Waiting> {
        let event = |effect: &Effect| {
            if let Effect::Report(event) = *effect { Some((event, None)) } else { None }
        };
        let new = self.deriver.effects(next.marks).iter().filter_map(event);
        self.waiting.get(thread.waiting).iter().copied().chain(new).collect()
    }

    /// Reports the events that all threads agree on, and gives the others registers.
    fn settle(
        &mut self,
        threads: &mut [Thread],
        mut events: Vec<Vec<Waiting>>,
        ops: &mut Vec<Op>,
    ) -> Result<(), Reason> {
        let common =
            |other: &Vec<Waiting>| events[0].iter().zip(other).take_while(|(a, b)| a == b).count();
        let agreed = events.iter().map(common).min().unwrap_or(0);
        ops.extend(events[0][..agreed].iter().copied().map(report));

        let busy: Vec<u16> = events
            .iter()
            .flat_map(|events| &events[agreed..])
            .filter_map(|event| event.1)
            .collect();
        self.deriver.burn(busy.len()).ok_or(Reason::Budget)?;
        for (thread, events) in threads.iter_mut().zip(&mut events) {
            let events = &mut events[agreed..];
            if events.len() > MAX_WAITING {
                return Err(Reason::Captures);
            }
            for (event, register) in events.iter_mut().filter(|event| event.1.is_none()) {
                // Naming registers after events lets equivalent states come out equal.
                let mut versions =
                    (0..MAX_VERSIONS).map(|version| self.registers.insert((*event, version)).0);
                let free = versions.find(|&free| {
                    (free as usize) < MAX_REGISTERS && !busy.contains(&(free as u16))
                });
                let free = free.ok_or(Reason::Captures)? as u16;
                *register = Some(free);
                if !ops.contains(&Op::Save(free)) {
                    ops.push(Op::Save(free));
                }
            }
            thread.waiting = self.waiting.insert(events).0;
        }
        Ok(())
    }

    /// The same as `target`, for one thread without events. Most edges have no more.
    fn lone_target(&mut self, thread: Thread) -> Result<Target, Reason> {
        let (index, new) =
            self.lone.insert(u64::from(thread.term.0) << 8 | u64::from(thread.region));
        if new {
            let target = self.target(vec![thread]);
            self.lone_targets.push(target);
        }
        self.lone_targets[index as usize]
    }

    /// Where threads that have just read a byte lead. They must agree on whether it is a bracket.
    fn target(&mut self, threads: Vec<Thread>) -> Result<Target, Reason> {
        let (mut closed, mut exit, mut opened) = (0, 0, Vec::new());
        for &thread in &threads {
            if thread.region != 0 && thread.term == Term::EMPTY {
                (closed, exit) = (closed + 1, exit | thread.region);
            }
            let moves = self.moves(thread.term)?;
            if let [Move { step: Step::Nest(region), rest, marks }] = self.deriver.moves[moves]
                && !self.deriver.counts(marks)
            {
                opened.push((region, Thread { term: rest, ..thread }));
            }
        }
        if closed == 0 && opened.is_empty() {
            Ok(Target::Goto(self.state(threads)))
        } else if closed.max(opened.len()) < threads.len() {
            Err(Reason::Brackets)
        } else if threads.iter().any(|thread| thread.waiting != 0) {
            Err(Reason::Captures)
        } else if closed > 0 {
            Ok(Target::Pop(exit.into()))
        } else {
            self.push(&opened)
        }
    }

    /// Opens regions, each with a thread that goes on after it.
    fn push(&mut self, opened: &[(Region, Thread)]) -> Result<Target, Reason> {
        let mut regions: Vec<Region> = Vec::new();
        for (region, _) in opened {
            if !regions.contains(region) {
                regions.push(*region);
            }
        }
        if regions.len() > MAX_REGIONS {
            return Err(Reason::Brackets);
        } else if !self.ordered {
            regions.sort_unstable();
        }
        let bit =
            |region: &Region| 1 << regions.iter().take_while(|other| *other != region).count();
        let mut returns = Vec::new();
        for exit in 1..1u8 << regions.len() {
            self.seen.clear();
            let resumed =
                opened.iter().filter(|(region, _)| exit & bit(region) != 0).map(|opened| opened.1);
            let threads =
                resumed.filter(|thread| self.seen.insert((thread.region, thread.term)).1).collect();
            returns.push(self.state(threads));
        }
        // What is held below a bracket stays in use inside it.
        let held = opened.iter().fold(0, |held, opened| held | opened.1.held);
        let inside = |region| Thread { region: bit(region), term: region.body, waiting: 0, held };
        let to = self.state(regions.iter().map(inside).collect());
        self.dfa.frames.push(Frame { regions, returns });
        Ok(Target::Push { frame: self.dfa.frames.len() - 1, to })
    }
}

fn report((event, register): Waiting) -> Op {
    register.map_or(Op::Report(event), |register| Op::ReportSaved(event, register))
}
