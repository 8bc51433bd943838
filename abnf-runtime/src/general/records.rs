//! The nodes of a parse tree.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use abnf_format::{Event, EventKind};

use super::General;
use super::parse::{Request, Verdict};
use super::search::{Reader, Steps};
use crate::base::engine::Extent;
use crate::base::error::{Error, Limit};
use crate::base::share::Share;

/// A node as it is stored. Nodes lie in the order in which they start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    /// The rule's index.
    pub rule: u32,
    /// Where it starts, in bytes.
    pub start: u32,
    /// Where it ends, in bytes.
    pub end: u32,
    /// The number of nodes that it spans, itself included.
    pub len: u32,
}

impl General {
    /// The nodes of the whole input. `verdict` is the rule's matcher.
    pub fn tree(
        &self,
        rule: u32,
        input: &[u8],
        verdict: Verdict<'_>,
    ) -> Result<Vec<Record>, Error> {
        let (span, extent, share) = (0..input.len(), Extent::Whole, &Share::whole());
        let parse = self.parse(Request { rule, input, span, extent, share }, verdict)?;
        let mut count = Count(0);
        parse.read(&mut count);
        u32::try_from(count.0).map_err(|_| Error::limit(self.units(parse.end), Limit::Length))?;
        if count.0 == 0 {
            // A core rule gives no node, except as the root.
            return Ok(vec![Record { rule, start: 0, end: parse.end as u32, len: 1 }]);
        }
        let mut writer = Writer::new(count.0);
        parse.read(&mut writer);
        Ok(writer.records)
    }
}

/// Counts nodes.
pub(super) struct Count(pub usize);

impl Reader for Count {
    #[inline(always)]
    fn few(&mut self, steps: &mut Steps<'_>) {
        steps.each(|events, _| self.0 += events.opens() as usize);
    }

    #[inline]
    fn many(&mut self, events: &[Event], range: Range<u32>) {
        let opens = events.iter().filter(|event| event.kind() != EventKind::Close).count();
        self.0 = self.0.saturating_add(opens.saturating_mul(range.len()));
    }
}

/// Writes nodes, the last first.
pub(super) struct Writer {
    pub records: Vec<Record>,
    place: Place,
}

/// How far a writer has come. The nodes whose starts are still to come lie at the front of the
/// records, where their own places are still free, so it needs no stack.
#[derive(Clone, Copy)]
struct Place {
    /// The first record that is written.
    next: usize,
    /// The number of those nodes. Each has its end, and for a `len` the first record after it.
    open: usize,
}

impl Place {
    #[inline(always)]
    fn write(&mut self, records: &mut [Record], event: Event, at: u32) {
        if event.kind() == EventKind::Close {
            (records[self.open].end, records[self.open].len) = (at, self.next as u32);
            self.open += 1;
        } else {
            let Record { end, len: after, .. } = records[self.open - 1];
            self.next -= 1;
            records[self.next] =
                Record { rule: event.tag(), start: at, end, len: after - self.next as u32 };
            self.open -= usize::from(event.kind() == EventKind::Open);
        }
    }

    #[inline(always)]
    fn write_all(&mut self, records: &mut [Record], events: &[Event], at: u32) {
        events.iter().rev().for_each(|&event| self.write(records, event, at));
    }
}

impl Writer {
    pub fn new(count: usize) -> Self {
        let records = vec![Record { rule: 0, start: 0, end: 0, len: 0 }; count];
        Self { records, place: Place { next: count, open: 0 } }
    }
}

impl Reader for Writer {
    #[inline(never)]
    fn few(&mut self, steps: &mut Steps<'_>) {
        let (records, mut place) = (&mut self.records[..], self.place);
        steps.each(|events, at| {
            for event in events {
                place.write(records, event, at);
            }
        });
        self.place = place;
    }

    #[inline(never)]
    fn many(&mut self, events: &[Event], range: Range<u32>) {
        let (records, mut place) = (&mut self.records[..], self.place);
        let (closes, opens) = events.split_at(events.len() / 2);
        let all = |events: &[Event], kind| events.iter().all(|event| event.kind() == kind);
        if range.len() > 1
            && closes.len() == opens.len()
            && all(closes, EventKind::Close)
            && all(opens, EventKind::Open)
        {
            // Each position ends the nodes of the one before, so all but the last's are a byte long.
            place.write_all(records, opens, range.end - 1);
            let (first, depth) = (place.next - (range.len() - 1) * opens.len(), opens.len());
            for (level, event) in opens.iter().enumerate() {
                let (rule, len) = (event.tag(), (depth - level) as u32);
                let slots = records[first + level..place.next].iter_mut().step_by(depth);
                slots
                    .zip(range.start..)
                    .for_each(|(slot, at)| *slot = Record { rule, start: at, end: at + 1, len });
            }
            place.next = first;
            place.write_all(records, closes, range.start);
        } else {
            range.rev().for_each(|at| place.write_all(records, events, at));
        }
        self.place = place;
    }
}
