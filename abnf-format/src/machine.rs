//! The format of an automaton's tables, which the compiler writes and the runtime reads.
//!
//! Tables are byte strings of little-endian 16-bit words, because a byte string is one token.

use crate::byte_set::ByteSet;
use crate::class::Class;
use crate::event::Event;
use crate::tally::{Radix, Slot, Within};

/// A state's number. A match starts in state 0.
pub type State = u16;

/// An automaton.
#[derive(Debug)]
pub struct Machine {
    /// Each byte's class.
    pub classes: &'static [u8; 256],
    /// The words in a row.
    pub row_len: usize,
    /// A row for each state: its `Flags`, an index into `expected`, an `Entry` for the end of
    /// input, and one for each class.
    pub rows: &'static [u8],
    /// What states expect, [`Machine::EXPECTED_LEN`] words each: a set of bytes, and one more than
    /// the number of a hook, or 0.
    pub expected: &'static [u8],
    /// Lists of `Op`, three words each.
    pub ops: &'static [u8],
    /// For each kind of frame, [`Machine::FRAME_LEN`] words: the counter of its nesting, then the
    /// state to return to for each exit.
    pub frames: &'static [u8],
    /// How many kinds of nesting count towards the depth limit, each by itself.
    pub counters: usize,
    /// What it needs for counted data.
    pub counting: &'static Counting,
}

/// What an automaton needs for counted data.
#[derive(Debug)]
pub struct Counting {
    /// The number of slots.
    pub slots: usize,
    /// What [`Op::Ask`] asks.
    pub questions: &'static [Within],
    /// The bytes that it may skip first.
    pub skips: &'static [&'static Class],
}

impl Counting {
    /// For an automaton that reads none.
    pub const NONE: &Self = &Self { slots: 0, questions: &[], skips: &[] };
}

/// Facts about a state.
#[derive(Clone, Copy, Debug)]
pub struct Flags(pub u16);

impl Flags {
    /// The input up to here matches.
    pub const ACCEPTS: u16 = 1;
    /// No input leads on from here.
    pub const LAST: u16 = 2;
    /// Only the general engine can go on.
    pub const HANDS_OVER: u16 = 4;
    /// The state also exists as direct code.
    pub const DIRECT: u16 = 8;
    /// Every match from here reads all of the present counted data first.
    pub const IN_DATA: u16 = 16;

    /// Whether the flag is set.
    #[inline]
    pub fn has(self, flag: u16) -> bool {
        self.0 & flag != 0
    }
}

/// What a state does with a class of bytes, or with the end of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// Nothing.
    None,
    /// It goes to this state.
    State(State),
    /// It runs the list of ops that starts at this index.
    Ops(u16),
}

impl Entry {
    /// States and indexes of ops are below this.
    pub const LIMIT: usize = 0x7FFF;

    /// The entry as a word.
    pub fn encode(self) -> u16 {
        match self {
            Self::None => u16::MAX,
            Self::State(state) => state,
            Self::Ops(index) => 0x8000 | index,
        }
    }

    #[inline]
    fn decode(word: u16) -> Self {
        match word {
            0..0x8000 => Self::State(word),
            u16::MAX => Self::None,
            _ => Self::Ops(word & 0x7FFF),
        }
    }
}

/// A part of a transition. A list of them ends with `Goto` or `Pop`, or is an `Ask`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Op {
    /// Takes what this hook matches, in place of one byte, and says whether that may be empty.
    Hook(u16, bool),
    /// Reports an event at the position before the transition.
    Report(Event),
    /// Reports an event at the position in a register.
    ReportSaved(Event, u16),
    /// Keeps the position before the transition in a register.
    Save(u16),
    /// Pushes this kind of frame.
    Push(u16),
    /// Pops a frame and goes to the state that it has for this exit, counted from 1.
    Pop(u16),
    /// Goes to a state.
    Goto(State),
    /// Sets a size to zero.
    Reset(Slot),
    /// Adds the byte to a size, as its last digit.
    Digit(Slot, Radix),
    /// Starts data of this size, in units of so many bytes.
    Start(Slot, u8),
    /// Asks the question with this number, after skipping any data of the class with that one. It
    /// takes no other byte. A `Goto` for yes follows, and one for no.
    Ask(u16, Option<u16>),
}

impl Op {
    /// The op as words.
    pub fn encode(self) -> [u16; 3] {
        match self {
            Self::Hook(hook, nullable) => [0, hook, nullable.into()],
            Self::Report(event) => [1, event.0 as u16, 0],
            Self::ReportSaved(event, register) => [2, event.0 as u16, register],
            Self::Save(register) => [3, register, 0],
            Self::Push(frame) => [4, frame, 0],
            Self::Pop(exit) => [5, exit, 0],
            Self::Goto(state) => [6, state, 0],
            Self::Reset(slot) => [7, slot.0, 0],
            Self::Digit(slot, radix) => [8, slot.0, radix as u16],
            Self::Start(slot, width) => [9, slot.0, width.into()],
            Self::Ask(question, skip) => [10, question, skip.map_or(0, |skip| skip + 1)],
        }
    }

    #[inline]
    fn decode([code, a, b]: [u16; 3]) -> Self {
        match code {
            0 => Self::Hook(a, b != 0),
            1 => Self::Report(Event(a.into())),
            2 => Self::ReportSaved(Event(a.into()), b),
            3 => Self::Save(a),
            4 => Self::Push(a),
            5 => Self::Pop(a),
            6 => Self::Goto(a),
            7 => Self::Reset(Slot(a)),
            8 => Self::Digit(Slot(a), if b == 0 { Radix::Decimal } else { Radix::Hex }),
            9 => Self::Start(Slot(a), b as u8),
            _ => Self::Ask(a, b.checked_sub(1)),
        }
    }
}

#[inline]
fn word(table: &[u8], index: usize) -> u16 {
    let pair = &table[index * 2..index * 2 + 2];
    u16::from_le_bytes([pair[0], pair[1]])
}

impl Machine {
    /// The words in a row before those of the classes.
    pub const ROW_HEAD: usize = 3;
    /// The words that say what a state expects.
    const EXPECTED_LEN: usize = 17;
    /// The words that describe a kind of frame.
    pub const FRAME_LEN: usize = 8;

    /// The facts about a state.
    #[inline]
    pub fn flags(&self, state: State) -> Flags {
        Flags(word(self.rows, usize::from(state) * self.row_len))
    }

    /// What a state does at the end of the input.
    #[inline]
    pub fn at_end(&self, state: State) -> Entry {
        Entry::decode(word(self.rows, usize::from(state) * self.row_len + 2))
    }

    /// What a state does with a byte.
    #[inline]
    pub fn entry(&self, state: State, byte: u8) -> Entry {
        let column = Self::ROW_HEAD + usize::from(self.classes[usize::from(byte)]);
        Entry::decode(word(self.rows, usize::from(state) * self.row_len + column))
    }

    /// The bytes that a state has plain edges for, and a hook that it may call.
    #[inline]
    pub fn expected(&self, state: State) -> (ByteSet, Option<u16>) {
        let start = usize::from(word(self.rows, usize::from(state) * self.row_len + 1))
            * Self::EXPECTED_LEN;
        let (words, _) = self.expected[start * 2..].as_chunks();
        let bytes = ByteSet(core::array::from_fn(|index| u64::from_le_bytes(words[index])));
        (bytes, word(self.expected, start + Self::EXPECTED_LEN - 1).checked_sub(1))
    }

    /// The op at an index.
    #[inline]
    pub fn op(&self, index: u16) -> Op {
        let start = usize::from(index) * 3;
        Op::decode([word(self.ops, start), word(self.ops, start + 1), word(self.ops, start + 2)])
    }

    /// The counter of a kind of frame.
    #[inline]
    pub fn counter(&self, frame: u16) -> usize {
        word(self.frames, usize::from(frame) * Self::FRAME_LEN).into()
    }

    /// The state that a kind of frame has for an exit.
    #[inline]
    pub fn resume(&self, frame: u16, exit: u16) -> State {
        word(self.frames, usize::from(frame) * Self::FRAME_LEN + usize::from(exit))
    }
}

/// The length of a table with an entry for each run of one, two or three digits.
pub const DIGIT_RUNS: usize = 10 + 100 + 1000;
