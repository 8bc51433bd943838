//! Working out one step of the search's automaton.

use alloc::vec::Vec;

use abnf_format::program::{Data, Inst, Pc, RuleId};
use abnf_format::{ByteSet, Event, Interner, Tally};

use super::few::Few;
use super::machine::{Action, After, Branch, Link, Machine, Origin, Row, Strand};
use crate::general::Program;
use crate::general::thread::{Frame, Mode, Move, Stack, Thread, event_of};

/// The levels of recursion that a state holds. Input that nests no deeper needs no stack.
pub(super) const WINDOW: u32 = if cfg!(fuzzing) { 0 } else { 2 };
/// The instructions that one step runs. What is left then goes to a further one.
const MAX_VISITS: usize = if cfg!(fuzzing) { 24 } else { 2048 };
/// The threads of one state. Any more go to another branch.
const MAX_STRANDS: usize = if cfg!(fuzzing) { 3 } else { 128 };

/// What a state does with a byte.
pub(super) struct Step {
    /// In order of preference.
    pub branches: Vec<Branch>,
    /// All bytes that it does the same with.
    pub bytes: ByteSet,
    pub cost: u64,
}

/// Where a thread comes to rest within a step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    Read,
    Go,
    /// With the thread that goes on after the frames that stay.
    Push(Thread),
    Exit,
    Hook(u32, bool),
    Tally(Tally),
    Data(Data),
    Chart(RuleId),
    Accept,
}

#[derive(Clone, Copy)]
struct Arrival {
    goal: Goal,
    /// How it goes on afterwards.
    thread: Thread,
    origin: Origin,
}

/// Whether a step runs the rules that make very many calls at one position, or charts them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wide {
    Run,
    Chart,
}

/// A depth-first walk from each thread of a state in turn.
struct Closure<'a> {
    machine: &'a mut Machine,
    program: &'a Program,
    byte: Option<u8>,
    bytes: ByteSet,
    arrivals: Vec<Arrival>,
    arrived: Interner<(Goal, Thread)>,
    /// The events on the way to the thread being run.
    path: Vec<Event>,
    visits: usize,
}

impl Machine {
    pub(super) fn expand(&mut self, program: &Program, row: Row, byte: Option<u8>) -> Step {
        let strands = self.strands(program, row).to_vec();
        let mut closure = Closure {
            machine: self,
            program,
            byte,
            bytes: ByteSet::ALL,
            arrivals: Vec::new(),
            arrived: Interner::default(),
            path: Vec::new(),
            visits: 0,
        };
        if !closure.cut(&strands) && !closure.walk(&strands, Wide::Run) {
            closure.walk(&strands, Wide::Chart);
        }
        let Closure { arrivals, bytes, visits, .. } = closure;
        let groups = arrivals.chunk_by(|a, b| a.goal == b.goal).flat_map(|group| {
            // The rest of a walk stays whole, or each piece would leave a rest of its own.
            group.chunks(if group[0].goal == Goal::Go { usize::MAX } else { MAX_STRANDS })
        });
        let branches = groups.map(|group| self.branch(program, group)).collect();
        Step { branches, bytes, cost: (visits + strands.len()) as u64 }
    }

    fn branch(&mut self, program: &Program, group: &[Arrival]) -> Branch {
        let goal = group[0].goal;
        let strand =
            |arrival: &Arrival| Strand { thread: arrival.thread, lineage: arrival.origin.source };
        let (mut strands, mut link): (Vec<Strand>, _) =
            (group.iter().map(strand).collect(), Link::NONE);
        // What comes after an exit or the end knows only the lineage 0.
        let merges = matches!(goal, Goal::Exit | Goal::Accept) && strands[0].lineage != 0;
        if merges || group.iter().any(|arrival| arrival.origin.events != Few::NONE) {
            let mut origins = Interner::default();
            for (strand, arrival) in strands.iter_mut().zip(group) {
                strand.lineage = origins.insert(arrival.origin).0;
            }
            let (id, _) = self.origins.insert(origins.values());
            link = Link(self.origins.range(id).start as u32);
        }
        let mut after = |pc: Option<Pc>| {
            let [empty, other] = [true, false].map(|empty| {
                let moved = |&Strand { thread, lineage }: &Strand| {
                    let (pc, hungry) = (pc.unwrap_or(thread.pc), thread.hungry && empty);
                    Strand { thread: Thread { pc, hungry, ..thread }, lineage }
                };
                self.state(program, &strands.iter().map(moved).collect::<Vec<_>>())
            });
            After { empty, other }
        };
        let action = match goal {
            Goal::Hook(hook, nullable) => Action::Hook { hook, nullable, after: after(None) },
            Goal::Tally(tally) => Action::Tally(tally, self.state(program, &strands)),
            Goal::Data(Data { skip, quiet, body, next }) => Action::Data {
                skip: quiet.then_some(skip),
                inside: after(Some(body)),
                after: after(Some(next)),
            },
            Goal::Chart(rule) => Action::Chart { rule, after: after(None) },
            Goal::Read => Action::Read(self.state(program, &strands)),
            Goal::Go => Action::Go(self.state(program, &strands)),
            Goal::Push(thread) => Action::Push {
                entry: self.state(program, &strands),
                resume: self.state(program, &[Strand { thread, lineage: 0 }]),
            },
            Goal::Exit => Action::Exit,
            Goal::Accept => Action::Accept,
        };
        Branch { link, action }
    }
}

impl Closure<'_> {
    /// If a thread has more levels than a state may hold, takes the outermost one off each.
    fn cut(&mut self, strands: &[Strand]) -> bool {
        let levels = |strand: &Strand| self.machine.stacks.levels(strand.thread.stack);
        // A hungry thread may have begun its iteration in the frames that would go.
        if strands.iter().all(|strand| levels(strand) <= WINDOW)
            || strands.iter().any(|strand| strand.thread.hungry)
        {
            return false;
        }
        for &Strand { thread, lineage } in strands {
            match self.split(thread.stack) {
                Some((stack, resume)) => {
                    self.arrive(Goal::Push(resume), Thread { stack, ..thread }, lineage);
                }
                None => self.arrive(Goal::Go, thread, lineage),
            }
        }
        true
    }

    /// The frames above the outermost level, and the thread that a return from them resumes.
    fn split(&mut self, mut stack: Stack) -> Option<(Stack, Thread)> {
        let (stacks, mut kept) = (&mut self.machine.stacks, Vec::new());
        loop {
            let frame = stacks.top(stack);
            stack = frame.below()?;
            self.visits += 1;
            match frame {
                Frame::Level(pc, below) if stacks.levels(below) == 0 => {
                    let root = stacks.push(Frame::Root);
                    let top =
                        kept.iter().rfold(root, |top, frame: &Frame| stacks.push(frame.above(top)));
                    return Some((top, Thread::new(pc, below)));
                }
                _ => kept.push(frame),
            }
        }
    }

    /// Runs each thread until it comes to rest. Gives up if that takes too long inside a wide rule.
    fn walk(&mut self, strands: &[Strand], wide: Wide) -> bool {
        let program = self.program;
        let mut todo: Vec<(Strand, usize)> =
            strands.iter().rev().map(|&strand| (strand, 0)).collect();
        let (mut seen, mut met_wide, mut exited) = (Interner::default(), false, false);
        while let Some((Strand { thread, lineage }, path_len)) = todo.pop() {
            self.path.truncate(path_len);
            if seen.values().len() >= MAX_VISITS {
                if met_wide {
                    self.arrivals.clear();
                    self.arrived.clear();
                    return false;
                }
                self.arrive(Goal::Go, thread, lineage);
                continue;
            }
            self.visits += 1;
            if program.demands(thread.pc).is_some_and(|&set| !self.test(set))
                || !seen.insert(thread).1
            {
                continue;
            }
            if let Inst::Call(call) = program.inst(thread.pc) {
                let rule = program.rule(call.rule);
                if rule.left || rule.wide && wide == Wide::Chart {
                    self.arrive(Goal::Chart(call.rule), thread.at(call.next), lineage);
                    continue;
                }
                met_wide |= rule.wide;
            }
            self.path.extend(event_of(program, thread.pc));
            let next = |thread| (Strand { thread, lineage }, self.path.len());
            match self.machine.stacks.step(program, thread, Mode::Searching) {
                Move::Go(thread) => todo.push(next(thread)),
                Move::Fork(first, second) => todo.extend([second, first].map(next)),
                Move::Read(thread) => self.arrive(Goal::Read, thread, lineage),
                Move::Hook(call) => {
                    let goal = Goal::Hook(call.hook, call.nullable);
                    self.arrive(goal, thread.at(call.next), lineage);
                }
                Move::Tally(tally, thread) => self.arrive(Goal::Tally(tally), thread, lineage),
                Move::Data(data) => self.arrive(Goal::Data(data), thread, lineage),
                // All exits lead to the same place, so only the first can matter.
                Move::Exit(rule) if !core::mem::replace(&mut exited, true) => {
                    if self.byte.is_none() || self.test(*program.set(program.rule(rule).follow)) {
                        self.arrive(Goal::Exit, thread, lineage);
                    }
                }
                Move::Accept if self.byte.is_none() => {
                    self.arrive(Goal::Accept, thread, lineage);
                    break;
                }
                Move::Exit(_) | Move::Accept | Move::Fail => {}
                Move::Enter(_) | Move::Leave(..) => unreachable!("a search shares no frames"),
            }
        }
        true
    }

    /// Whether the next byte is in the set. Bytes with another answer need a step of their own.
    fn test(&mut self, set: ByteSet) -> bool {
        let member = self.byte.is_some_and(|byte| set.contains(byte));
        self.bytes = if member { self.bytes & set } else { self.bytes - set };
        member
    }

    /// Notes where a thread has come to rest, unless a preferred one is there.
    fn arrive(&mut self, goal: Goal, thread: Thread, source: u32) {
        if self.arrived.insert((goal, thread)).1 {
            let origin = self.machine.origin(source, &self.path);
            self.arrivals.push(Arrival { goal, thread, origin });
        }
    }
}
