//! One path through a program, and the meaning of each instruction for it.

use alloc::vec::Vec;

use abnf_format::program::{Call, Data, HookCall, Inst, Pc, RuleId, Tail};
use abnf_format::{Event, EventKind, Interner, Slot, Tally};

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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Stack(pub u32);

/// The top of a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Frame {
    /// Below the rule being matched.
    Root,
    /// A call: where to go on, and the stack below.
    Return(Pc, Stack),
    /// The same for a call that begins a level of recursion. Only a search tells the two apart.
    Level(Pc, Stack),
    /// A counted repetition, and the stack below.
    Count(Count, Stack),
    /// The number in a slot, low half first, and the stack below. The slots of a call lie directly
    /// on its frame, in their order.
    Slot(Slot, [u32; 2], Stack),
    /// The calls of a rule that nests, made at one position. The algorithm that makes such a frame
    /// keeps the callers, under the number.
    Shared(RuleId, u32),
}

impl Frame {
    /// The stack that it lies on, unless it is the last.
    pub fn below(self) -> Option<Stack> {
        match self {
            Self::Return(_, below)
            | Self::Level(_, below)
            | Self::Count(_, below)
            | Self::Slot(.., below) => Some(below),
            Self::Root | Self::Shared(..) => None,
        }
    }

    /// The same frame on another stack.
    pub fn above(self, below: Stack) -> Self {
        match self {
            Self::Return(pc, _) => Self::Return(pc, below),
            Self::Level(pc, _) => Self::Level(pc, below),
            Self::Count(count, _) => Self::Count(count, below),
            Self::Slot(slot, value, _) => Self::Slot(slot, value, below),
            Self::Root | Self::Shared(..) => self,
        }
    }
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
    /// Like any other call, so that each thread has one stack.
    Searching,
}

/// What a thread does next.
pub(super) enum Move {
    Go(Thread),
    /// Both, and the first is preferred.
    Fork(Thread, Thread),
    /// Reads the next byte, which the caller has found admitted.
    Read(Thread),
    Hook(HookCall),
    /// Keeps count, and goes on as this thread.
    Tally(Tally, Thread),
    Data(Data),
    /// Calls a rule through a shared frame.
    Enter(Call),
    /// Returns through a shared frame.
    Leave(RuleId, u32),
    /// Returns from this rule to frames that a search has moved to its own stack.
    Exit(RuleId),
    Accept,
    Fail,
}

/// Every stack seen so far. A stack's number is above those of the stacks below it.
#[derive(Default)]
pub(super) struct Stacks {
    frames: Interner<Frame>,
    /// For each stack, the nearest at or below it whose top is `Root` or `Shared`, and the
    /// levels above that.
    bases: Vec<(Stack, u32)>,
    has_spare_counts: bool,
}

impl Stacks {
    pub fn push(&mut self, frame: Frame) -> Stack {
        let (id, new) = self.frames.insert(frame);
        if new {
            self.has_spare_counts |= matches!(frame, Frame::Count(count, _) if count.spare);
            let (base, levels) =
                frame.below().map_or((Stack(id), 0), |below| self.bases[below.0 as usize]);
            self.bases.push((base, levels + u32::from(matches!(frame, Frame::Level(..)))));
        }
        Stack(id)
    }

    pub fn top(&self, stack: Stack) -> Frame {
        self.frames.values()[stack.0 as usize]
    }

    /// The topmost frame that is `Root` or `Shared`.
    pub fn base(&self, stack: Stack) -> Frame {
        self.top(self.bases[stack.0 as usize].0)
    }

    pub fn levels(&self, stack: Stack) -> u32 {
        self.bases[stack.0 as usize].1
    }

    pub fn has_spare_counts(&self) -> bool {
        self.has_spare_counts
    }

    pub fn clear(&mut self) {
        self.frames.clear();
        self.bases.clear();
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
                let start = if mode == Mode::Matching { rule.flat } else { rule.start };
                let frame = match (call.tail, mode) {
                    (Tail::Always, _) | (Tail::WhenMatching, Mode::Matching) => {
                        return Move::Go(thread.at(start));
                    }
                    (_, Mode::Matching | Mode::Charting) if rule.nests => return Move::Enter(call),
                    (_, Mode::Searching) if call.level => Frame::Level(call.next, stack),
                    _ => Frame::Return(call.next, stack),
                };
                Move::Go(Thread { pc: start, stack: self.push(frame), hungry })
            }
            Inst::Return(rule) => match self.top(stack) {
                Frame::Return(pc, stack) | Frame::Level(pc, stack) => {
                    Move::Go(Thread { pc, stack, hungry })
                }
                Frame::Shared(rule, number) => Move::Leave(rule, number),
                Frame::Root => Move::Exit(rule),
                Frame::Count(..) | Frame::Slot(..) => unreachable!("a rule ends above its call"),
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
            Inst::Tally(tally, _, next) => Move::Tally(tally, thread.at(next)),
            Inst::Data(data) => Move::Data(data),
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
