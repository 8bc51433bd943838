//! One path through a program, and the meaning of each instruction for it.

use alloc::vec::Vec;

use abnf_format::program::{Call, HookCall, Inst, Pc, RuleId, Tail};
use abnf_format::{Event, EventKind, Interner};

use super::Program;

/// One path through a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Thread {
    pub pc: Pc,
    pub stack: Stack,
    /// Whether it is in an iteration that has read nothing yet, and must before it ends.
    pub hungry: bool,
}

impl Thread {
    pub fn new(pc: Pc, stack: Stack) -> Self {
        Self { pc, stack, hungry: false }
    }

    pub fn at(self, pc: Pc) -> Self {
        Self { pc, ..self }
    }
}

/// Names a stack. Equal stacks have equal names, so paths that have the same future merge,
/// wherever they began. That keeps every regular rule linear.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Stack(pub u32);

/// The top of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// Below the rule being matched.
    Root,
    /// A call: where to go on, and the stack below.
    Return(Pc, Stack),
    /// A counted repetition, and the stack below.
    Count(Count, Stack),
    /// The calls of a rule that nests, made at one position. The algorithm that makes such a frame
    /// keeps the callers, under the number.
    Shared(RuleId, u32),
}

/// How far a counted repetition has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Count {
    /// The iterations begun.
    pub begun: u32,
    /// Whether they meet the minimum, so that only a maximum cares how many they are.
    pub spare: bool,
}

/// How calls of rules that nest are made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    /// Through shared frames, where only the verdict counts.
    Matching,
    /// Through shared frames, keeping those that the preferred parse depends on.
    Charting,
    /// Like any other call, so that each thread has one whole stack.
    Plain,
}

/// What a thread does next.
pub(super) enum Move {
    Go(Thread),
    /// Both, and the first is preferred.
    Fork(Thread, Thread),
    /// Reads the next byte, which the caller has found admitted.
    Read(Thread),
    Hook(HookCall),
    /// Calls a rule through a shared frame.
    Enter(Call),
    /// Returns through a shared frame.
    Leave(RuleId, u32),
    Accept,
    Fail,
}

/// Every stack seen so far. A stack's number is above those of the stacks below it.
#[derive(Default)]
pub(super) struct Stacks {
    frames: Interner<Frame>,
    /// For each stack, the nearest at or below it whose top is `Root` or `Shared`.
    bases: Vec<Stack>,
    has_spare_counts: bool,
}

impl Stacks {
    pub fn push(&mut self, frame: Frame) -> Stack {
        let (id, new) = self.frames.insert(frame);
        if new {
            self.has_spare_counts |= matches!(frame, Frame::Count(count, _) if count.spare);
            self.bases.push(match frame {
                Frame::Return(_, below) | Frame::Count(_, below) => self.bases[below.0 as usize],
                Frame::Root | Frame::Shared(..) => Stack(id),
            });
        }
        Stack(id)
    }

    pub fn top(&self, stack: Stack) -> Frame {
        self.frames.values()[stack.0 as usize]
    }

    /// The topmost frame that is `Root` or `Shared`.
    pub fn base(&self, stack: Stack) -> Frame {
        self.top(self.bases[stack.0 as usize])
    }

    pub fn has_spare_counts(&self) -> bool {
        self.has_spare_counts
    }

    pub fn len(&self) -> usize {
        self.bases.len()
    }

    pub fn memory(&self) -> usize {
        self.frames.memory() + size_of_val(&self.bases[..])
    }

    /// Runs the thread's instruction.
    pub fn step(&mut self, program: &Program, thread: Thread, mode: Mode) -> Move {
        let Thread { stack, hungry, .. } = thread;
        match program.inst(thread.pc) {
            Inst::Byte(_, next) => Move::Read(Thread::new(next, stack)),
            Inst::Fork(first, second) => Move::Fork(thread.at(first), thread.at(second)),
            Inst::Call(call) => {
                let rule = program.rule(call.rule);
                match (call.tail, mode) {
                    (Tail::Always, _) | (Tail::WhenMatching, Mode::Matching) => {
                        Move::Go(thread.at(rule.start))
                    }
                    (_, Mode::Matching | Mode::Charting) if rule.nests => Move::Enter(call),
                    _ => {
                        let stack = self.push(Frame::Return(call.next, stack));
                        Move::Go(Thread { pc: rule.start, stack, hungry })
                    }
                }
            }
            Inst::Return(_) => match self.top(stack) {
                Frame::Return(pc, stack) => Move::Go(Thread { pc, stack, hungry }),
                Frame::Shared(rule, number) => Move::Leave(rule, number),
                Frame::Root | Frame::Count(..) => unreachable!("a rule ends above its call"),
            },
            Inst::Begin(pc) => Move::Go(Thread { pc, stack, hungry: true }),
            Inst::End(_) if hungry => Move::Fail,
            Inst::End(next) | Inst::Mark(_, next) => Move::Go(thread.at(next)),
            Inst::Count(pc) => Move::Go(Thread {
                pc,
                stack: self.push(Frame::Count(Count::default(), stack)),
                hungry,
            }),
            Inst::Repeat(repeat) => {
                let Frame::Count(Count { begun, .. }, below) = self.top(stack) else {
                    unreachable!("a repetition runs above its count")
                };
                let done = Thread { pc: repeat.next, stack: below, hungry };
                // Empty iterations meet any minimum, and only a parse has to show them.
                let min = if repeat.nullable && mode == Mode::Matching { 0 } else { repeat.min };
                if begun > min && hungry {
                    return Move::Fail;
                } else if Some(begun) == repeat.max {
                    return Move::Go(done);
                }
                // Without a maximum, all counts past the minimum have the same future.
                let next = begun.saturating_add(1).min(repeat.max.unwrap_or(min.saturating_add(1)));
                let count = Count { begun: next, spare: next >= min && repeat.max.is_some() };
                let stack = self.push(Frame::Count(count, below));
                if begun < min {
                    Move::Go(Thread { pc: repeat.body, stack, hungry })
                } else {
                    Move::Fork(Thread { pc: repeat.body, stack, hungry: true }, done)
                }
            }
            Inst::Hook(call) => Move::Hook(call),
            Inst::Accept => Move::Accept,
            Inst::Fail => Move::Fail,
        }
    }
}

/// The event that running an instruction reports.
pub(super) fn event_of(program: &Program, pc: Pc) -> Option<Event> {
    let (kind, rule) = match program.inst(pc) {
        Inst::Mark(event, _) => return Some(event),
        Inst::Call(call) if call.tail == Tail::Always => (EventKind::OpenLast, call.rule),
        Inst::Call(call) => (EventKind::Open, call.rule),
        Inst::Return(rule) => (EventKind::Close, rule),
        _ => return None,
    };
    program.rule(rule).tag.map(|tag| Event::new(kind, tag))
}
