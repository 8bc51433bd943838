//! The automaton that the search runs. Its states and steps are worked out when first needed.
//!
//! A state is a list of threads in order of preference, each with the innermost frames of its
//! stack. Threads with the same events behind them form a *lineage*. A step that reports events has
//! a *link*, which says for each new lineage where it comes from and what it reported.

use alloc::vec::Vec;

use abnf_format::program::RuleId;
use abnf_format::{ByteSet, Class, Classes, Event, Interner, ListInterner, Tally};

use super::few::Few;
use super::stride::Stride;
use crate::general::Program;
use crate::general::thread::{Frame, Stacks, Thread};

/// A state, as the place of its first entry in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Row(pub u32);

/// A thread in a state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Strand {
    pub thread: Thread,
    pub lineage: u32,
}

/// The place of a step's first [`Origin`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Link(pub u32);

impl Link {
    /// Of a step that reports nothing, and leaves each lineage its number.
    pub const NONE: Self = Self(0);
}

/// How a lineage came through a step.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Origin {
    /// Its number before.
    pub source: u32,
    /// Its events, as one of [`Machine::lists`] and packed.
    pub list: u32,
    pub events: Few,
}

/// What a state does with a class of bytes. The usual case is read without decoding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Entry {
    /// The next state's row, or else the index that `kind` calls for.
    pub next: u32,
    /// A link, or one of the constants.
    pub kind: u32,
}

impl Entry {
    /// Added to a link, it says that no stride has been tried from this entry.
    pub const FRESH: u32 = 1 << 31;
    /// The byte begins a [`Stride`], whose length is added to this.
    pub const STRIDE: u32 = u32::MAX - 31;
    /// The byte begins a [`Run`].
    pub const RUN: u32 = u32::MAX - 2;
    /// There is a list of [`Branch`]es, which may be empty.
    pub const BRANCHES: u32 = u32::MAX - 1;
    pub const UNKNOWN: Self = Self { next: 0, kind: u32::MAX };

    fn fresh(next: Row, link: Link) -> Self {
        Self { next: next.0, kind: link.0 | Self::FRESH }
    }
}

/// Bytes that lead from a state back to it in the same way.
pub(super) struct Run {
    pub class: Class<[u8; 256]>,
    pub link: Link,
    /// The number of those bytes.
    pub len: u32,
}

/// One way on from a state. It stands for neighbouring threads that all do the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Branch {
    pub link: Link,
    pub action: Action,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Action {
    /// Takes the byte.
    Read(Row),
    /// Goes on with threads that one step had no room for.
    Go(Row),
    /// Moves the outermost frames to the search's own stack, which keeps the states finite.
    Push {
        entry: Row,
        resume: Row,
    },
    /// Returns to the frames that the last push moved.
    Exit,
    Hook {
        hook: u32,
        nullable: bool,
        after: After,
    },
    Tally(Tally, Row),
    /// Skips any counted data of this class, and reads on inside it or leaves it.
    Data {
        skip: Option<u32>,
        inside: After,
        after: After,
    },
    /// Calls a rule that only a chart can parse.
    Chart {
        rule: RuleId,
        after: After,
    },
    Accept,
}

/// The states after something of unknown length.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct After {
    pub empty: Row,
    pub other: Row,
}

impl After {
    pub fn row(self, len: usize) -> Row {
        if len == 0 { self.empty } else { self.other }
    }
}

/// All that has been worked out of one program's automaton.
#[derive(Default)]
pub(super) struct Machine {
    /// For each state, an entry for each class of bytes and one for the end of the input.
    pub table: Vec<Entry>,
    pub strides: Vec<Stride>,
    pub runs: Vec<Run>,
    run_numbers: Interner<(ByteSet, Link)>,
    pub branches: ListInterner<Branch>,
    pub origins: ListInterner<Origin>,
    pub lists: ListInterner<Event>,
    pub stacks: Stacks,
    states: ListInterner<Strand>,
    /// The states that are known to take no byte.
    pub last_rows: Vec<Row>,
    /// The state in which each rule starts, once it is known.
    starts: Vec<Option<Row>>,
}

impl Machine {
    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    /// It grows with what has been worked out, in whatever order that was. So it leaves out the
    /// strides, which have a cap of their own.
    pub fn memory(&self) -> usize {
        let lists = self.branches.memory() + self.origins.memory() + self.lists.memory();
        let tables = size_of_val(&self.table[..]) + size_of_val(&self.runs[..]);
        lists + tables + self.stacks.memory() + self.states.memory()
    }

    #[inline]
    pub fn start(&mut self, program: &Program, rule: RuleId) -> Row {
        match self.starts.get(rule.0 as usize) {
            Some(&Some(row)) => row,
            _ => self.add_start(program, rule),
        }
    }

    #[cold]
    fn add_start(&mut self, program: &Program, rule: RuleId) -> Row {
        // The first place is taken, so that no link is `Link::NONE`.
        let nothing = self.origin(0, &[]);
        self.origins.insert(&[nothing]);
        let thread = Thread::new(program.rule(rule).entry, self.stacks.push(Frame::Root));
        let row = self.state(program, &[Strand { thread, lineage: 0 }]);
        self.starts.resize(program.rules.len(), None);
        *self.starts[rule.0 as usize].insert(row)
    }

    pub fn state(&mut self, program: &Program, strands: &[Strand]) -> Row {
        let ((id, new), row_len) = (self.states.insert(strands), program.classes.count + 1);
        if new {
            self.table.resize(self.table.len() + row_len, Entry::UNKNOWN);
        }
        Row(id * row_len as u32)
    }

    pub fn origin(&mut self, source: u32, events: &[Event]) -> Origin {
        Origin { source, list: self.lists.insert(events).0, events: Few::new(events) }
    }

    pub fn strands(&self, program: &Program, row: Row) -> &[Strand] {
        self.states.get(row.0 / (program.classes.count as u32 + 1))
    }

    /// The entry for a byte, or for the end of the input.
    #[inline]
    pub fn entry(&self, program: &Program, row: Row, byte: Option<u8>) -> Entry {
        self.table[place(program, row, byte)]
    }

    /// Works out an entry, and those of the bytes that behave alike. Returns the steps that took.
    #[cold]
    pub fn learn(&mut self, program: &Program, row: Row, byte: Option<u8>) -> u64 {
        let mut step = self.expand(program, row, byte);
        let entry = match step.branches[..] {
            [Branch { link, action: Action::Read(next) }] if next == row => {
                return step.cost + self.learn_runs(program, row, link, step.bytes);
            }
            _ => self.entry_for(&step.branches),
        };
        if byte.is_none() {
            self.table[place(program, row, None)] = entry;
            step.bytes = ByteSet::EMPTY;
        }
        self.fill(program, row, step.bytes, entry);
        step.cost
    }

    /// Works out a whole row, so that its runs are as long as they can be, and the same whatever
    /// was read before. `bytes` are known to lead back to it by `link`.
    fn learn_runs(&mut self, program: &Program, row: Row, link: Link, bytes: ByteSet) -> u64 {
        let (mut loops, mut cost) = (alloc::vec![(link, bytes)], 0);
        let unknown = |&byte: &u8| self.entry(program, row, Some(byte)) == Entry::UNKNOWN;
        let mut left = (0..=u8::MAX).filter(unknown).collect::<ByteSet>() - bytes;
        while let Some(byte) = left.first() {
            let step = self.expand(program, row, Some(byte));
            (left, cost) = (left - step.bytes, cost + step.cost);
            match step.branches[..] {
                [Branch { link, action: Action::Read(next) }] if next == row => {
                    match loops.iter_mut().find(|known| known.0 == link) {
                        Some(known) => known.1 |= step.bytes,
                        None => loops.push((link, step.bytes)),
                    }
                }
                _ => {
                    let entry = self.entry_for(&step.branches);
                    self.fill(program, row, step.bytes, entry);
                }
            }
        }
        for (link, bytes) in loops {
            self.fill(program, row, bytes, Entry::fresh(row, link));
            // Every way to skip takes the whole of such a class. A lone byte seldom repeats.
            let run = if bytes.includes(!ByteSet::ASCII) { bytes } else { bytes & ByteSet::ASCII };
            if run.len() > 1 || run.contains(b' ') {
                let (next, new) = self.run_numbers.insert((run, link));
                self.runs.extend(new.then(|| Run {
                    class: Class::listing(run),
                    link,
                    len: run.len(),
                }));
                self.fill(program, row, run, Entry { next, kind: Entry::RUN });
            }
        }
        cost
    }

    fn entry_for(&mut self, branches: &[Branch]) -> Entry {
        match *branches {
            [Branch { link, action: Action::Read(next) }] => Entry::fresh(next, link),
            _ => Entry { next: self.branches.insert(branches).0, kind: Entry::BRANCHES },
        }
    }

    fn fill(&mut self, program: &Program, row: Row, bytes: ByteSet, entry: Entry) {
        bytes.iter().for_each(|byte| self.table[place(program, row, Some(byte))] = entry);
    }
}

#[inline]
fn place(program: &Program, row: Row, byte: Option<u8>) -> usize {
    let Classes { of, count } = &program.classes;
    row.0 as usize + byte.map_or(*count, |byte| of[usize::from(byte)].into())
}
