//! The general engine's form of a grammar, which the compiler writes and the runtime reads.
//!
//! A program's size is linear in its grammar's. Every path through it can reach the end of its
//! rule, which is what makes error offsets exact.

use alloc::vec::Vec;

use crate::byte_set::{ByteSet, Classes};
use crate::class::Class;
use crate::event::Event;
use crate::tally::Tally;

/// An index into [`Program::insts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pc(pub u32);

/// An index into [`Program::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

/// An index into [`Program::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub u32);

/// In a program for typed values, a rule that has a [`Rule::cycle`] is tagged with this plus its
/// index. No field has so high a tag.
pub const CYCLE_TAGS: u32 = 1 << 14;

/// A grammar as instructions.
#[derive(Clone, Debug)]
pub struct Program<Hook> {
    /// The instructions.
    pub insts: Vec<Inst>,
    /// The rules.
    pub rules: Vec<Rule>,
    /// The sets of bytes that instructions and rules name.
    pub sets: Vec<ByteSet>,
    /// The partition of the bytes by `sets`.
    pub classes: Classes,
    /// How many kinds of nesting count towards the depth limit, each by itself.
    pub counters: u32,
    /// The classes of counted data that can be skipped.
    pub skips: Vec<Class<[u8; 256]>>,
    /// The hooks. They are no part of the encoded form.
    pub hooks: Vec<Hook>,
}

/// A rule's place in the program, and what is known about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    /// Where a match of this rule alone starts: a call, then `Accept`.
    pub entry: Pc,
    /// Its body.
    pub start: Pc,
    /// A body with the same language, in which lists are loops. It serves where only a verdict counts.
    pub flat: Pc,
    /// The bytes that can begin a match.
    pub first: SetId,
    /// The bytes that can come after a call of it.
    pub follow: SetId,
    /// Whether it can match the empty string.
    pub nullable: bool,
    /// Whether its calls at one position share a frame, as they must if it can be on the stack twice.
    pub nests: bool,
    /// Whether it can call itself before it has read anything.
    pub left: bool,
    /// Whether it makes very many calls before it has read anything.
    pub wide: bool,
    /// The tag of its nodes, if it gives any.
    pub tag: Option<u32>,
    /// Set if it can derive itself over one span: the group of rules that do so together, and its
    /// number in that group.
    pub cycle: Option<(u32, u32)>,
}

/// A call of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    /// The rule called.
    pub rule: RuleId,
    /// Where to go on after it.
    pub next: Pc,
    /// Whether it needs a frame.
    pub tail: Tail,
    /// Whether it begins a level of recursion. Any stack that grows without end has such calls.
    pub level: bool,
    /// The kind of nesting that it adds a level to.
    pub counter: Option<u32>,
}

/// Whether a recursive call is the last thing that its rule does, and so needs no frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// It is not.
    No,
    /// It is, but the preferred parse has a condition to check afterwards.
    WhenMatching,
    /// It is.
    Always,
}

/// A counted repetition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The fewest iterations.
    pub min: u32,
    /// The most iterations.
    pub max: Option<u32>,
    /// Whether an iteration can be empty anywhere, with no hook to ask.
    pub nullable: bool,
    /// One iteration, which leads back here.
    pub body: Pc,
    /// Where to go on after the last.
    pub next: Pc,
}

/// A call of a hook.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HookCall {
    /// An index into [`Program::hooks`].
    pub hook: u32,
    /// The bytes that can begin a match.
    pub first: SetId,
    /// Whether it can match the empty string, and so is called whatever comes next.
    pub nullable: bool,
    /// Where to go on after it.
    pub next: Pc,
}

/// The loop that reads counted data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Data {
    /// An index into [`Program::skips`], of the bytes that are each a whole iteration.
    pub skip: u32,
    /// Whether those report no event.
    pub quiet: bool,
    /// One iteration, which leads back here.
    pub body: Pc,
    /// Where to go on once no data is left.
    pub next: Pc,
}

/// An instruction. Its last `Pc` is where to go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inst {
    /// Reads a byte of the set.
    Byte(SetId, Pc),
    /// Goes both ways, and prefers the first.
    Fork(Pc, Pc),
    /// Calls a rule.
    Call(Call),
    /// Ends a rule.
    Return(RuleId),
    /// Starts an iteration that must not be empty.
    Begin(Pc),
    /// Ends such an iteration.
    End(Pc),
    /// Starts counting for a `Repeat`.
    Count(Pc),
    /// Chooses between another iteration and going on.
    Repeat(Repeat),
    /// Reports an event.
    Mark(Event, Pc),
    /// Calls a hook.
    Hook(HookCall),
    /// Keeps count, if any set has the next byte.
    Tally(Tally, Option<SetId>, Pc),
    /// Reads on in counted data, or leaves it.
    Data(Data),
    /// Ends a match.
    Accept,
    /// Matches nothing. Only the whole body of a rule that nothing calls can be this.
    Fail,
}

impl<Hook> Program<Hook> {
    /// The instruction at `pc`.
    pub fn inst(&self, pc: Pc) -> Inst {
        self.insts[pc.0 as usize]
    }

    /// A rule's place and facts.
    pub fn rule(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0 as usize]
    }

    /// A set of bytes.
    pub fn set(&self, set: SetId) -> &ByteSet {
        &self.sets[set.0 as usize]
    }

    /// The bytes that the instruction must read first, where it tells by itself.
    pub fn demands(&self, pc: Pc) -> Option<&ByteSet> {
        match self.inst(pc) {
            Inst::Byte(set, _) | Inst::Tally(_, Some(set), _) => Some(self.set(set)),
            Inst::Call(call) => {
                let rule = self.rule(call.rule);
                (!rule.nullable).then(|| self.set(rule.first))
            }
            Inst::Hook(call) => (!call.nullable).then(|| self.set(call.first)),
            _ => None,
        }
    }

    /// Whether the instruction may lead anywhere if `byte` comes next, or the end of input.
    pub fn admits(&self, pc: Pc, byte: Option<u8>) -> bool {
        self.demands(pc).is_none_or(|set| byte.is_some_and(|byte| set.contains(byte)))
    }
}
