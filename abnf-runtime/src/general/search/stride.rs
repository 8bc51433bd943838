//! Several steps taken at once, over text that tends to be the same.
//!
//! Most of a message is keywords and punctuation. A stride is first recorded from the input at
//! hand, and is cut short wherever later input departs from it. It leaves the marks that single
//! steps would, so it saves time and changes nothing else.

use super::machine::{Entry, Link, Machine, Row};
use super::trail::Mark;
use crate::general::Program;

const MAX_STRIDES: usize = 1 << 14;
/// A run of this many kinds of byte is worth skipping without a look at its first.
const LIKELY_RUN: u32 = 8;

/// Up to eight bytes, and what reading them does.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Stride {
    /// The bytes after the first, which the table has checked, and the bits of them that matter.
    pub text: u64,
    pub mask: u64,
    /// The first `count` are left, with positions that count from the stride's start.
    pub marks: [Mark; Self::MARKS],
    pub count: u8,
    len: u8,
    pub next: Row,
    /// An index into [`Machine::runs`] of one that follows, or else one that is out of range.
    pub run: u32,
    /// The state after the first byte.
    second: Row,
}

impl Stride {
    pub const MARKS: usize = 4;

    /// Its first step.
    fn first(&self) -> (Row, Link) {
        let marked = self.count > 0 && self.marks[0].at == 0;
        (self.second, if marked { Link(self.marks[0].kind) } else { Link::NONE })
    }

    /// How many bytes of `input` agree with it.
    fn agreement(&self, input: &[u8]) -> usize {
        let [text, mask] = [self.text, self.mask].map(u64::to_le_bytes);
        let agree = |&at: &usize| (input[at] ^ text[at]) & mask[at] == 0;
        (0..input.len().min(self.len.into())).take_while(agree).count()
    }
}

impl Machine {
    /// Where an entry leads by its byte alone, unless that begins a run or has branches.
    pub(super) fn single(&self, entry: Entry) -> Option<(Row, Link)> {
        match entry.kind {
            Entry::STRIDE..Entry::RUN => Some(self.strides[entry.next as usize].first()),
            Entry::RUN.. => None,
            kind => Some((Row(entry.next), Link(kind & !Entry::FRESH))),
        }
    }

    /// Fits the stride of an entry of `row` to `input`, whose first byte has that entry.
    #[cold]
    pub(super) fn fit_stride(&mut self, program: &Program, row: Row, entry: Entry, input: &[u8]) {
        let (mut input, mut index) = (&input[..input.len().min(8)], self.strides.len());
        if entry.kind >= Entry::STRIDE {
            index = entry.next as usize;
            let agreed = self.strides[index].agreement(input);
            if agreed == input.len().min(self.strides[index].len.into()) {
                return;
            }
            input = &input[..agreed];
        }
        let Some(stride) = self.record(program, row, input) else { return };
        let worthwhile = (stride.len > 1 || stride.run != u32::MAX) && index < MAX_STRIDES;
        let fitted = if worthwhile {
            self.strides.resize(self.strides.len().max(index + 1), stride);
            self.strides[index] = stride;
            Entry { next: index as u32, kind: Entry::STRIDE + u32::from(stride.len) }
        } else {
            Entry { next: stride.second.0, kind: stride.first().1.0 }
        };
        let entries = &mut self.table[row.0 as usize..][..program.classes.count];
        entries.iter_mut().filter(|other| **other == entry).for_each(|other| *other = fitted);
    }

    /// The stride over as much of `input` as can have one, once all its steps are known.
    fn record(&self, program: &Program, row: Row, input: &[u8]) -> Option<Stride> {
        let marks = [Mark::default(); Stride::MARKS];
        let mut stride = Stride {
            text: 0,
            mask: 0,
            marks,
            count: 0,
            len: 0,
            next: row,
            run: u32::MAX,
            second: row,
        };
        for (at, &byte) in (0..).zip(input) {
            let entry = self.entry(program, stride.next, Some(byte));
            let (next, link) = match self.single(entry) {
                None if entry == Entry::UNKNOWN => return None,
                Some(step) if usize::from(stride.count) < Stride::MARKS => step,
                _ => break,
            };
            if at == 0 {
                stride.second = next;
            } else {
                let other = self.entry(program, stride.next, Some(byte ^ 0x20));
                let mask: u8 = if other == entry { !0x20 } else { !0 };
                stride.text |= u64::from(byte) << (8 * at);
                stride.mask |= u64::from(mask) << (8 * at);
            }
            stride.marks[usize::from(stride.count)] = Mark { kind: link.0, at };
            stride.count += u8::from(link != Link::NONE);
            (stride.next, stride.len) = (next, stride.len + 1);

            let entries = self.table[next.0 as usize..][..program.classes.count].iter();
            let runs = entries.filter(|entry| entry.kind == Entry::RUN).map(|entry| entry.next);
            let widest = runs.map(|run| (self.runs[run as usize].len, run)).max();
            if let Some((LIKELY_RUN.., run)) = widest {
                stride.run = run;
                break;
            }
        }
        Some(stride)
    }
}
