//! The links that a search has passed, and reading the events of its parse off them.
//!
//! Which lineage wins is known only at the end. So the trail is read backwards, from that lineage to
//! the one that it came from, and so on.

use alloc::vec::Vec;
use core::ops::Range;

use abnf_format::Event;

use super::few::Few;
use super::machine::{Link, Machine, Origin};

/// The marks that one turn of the inner loop may write.
pub(super) const ROOM: usize = 9;

/// The most marks that a reader has to make room for at once.
const BATCH: usize = 256;

/// A link and its position, or one of the constants and its argument.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub kind: u32,
    pub at: u32,
}

impl Mark {
    /// The link before this was passed at each position up to the argument.
    pub const REPEAT: u32 = u32::MAX - 3;
    /// The trail goes on from where it had this length. What lies between was abandoned.
    const JUMP: u32 = u32::MAX - 2;
    /// An abandoned stretch is passed again. It ends at the argument, and starts at that of the
    /// mark before.
    const AGAIN: u32 = u32::MAX - 1;
    /// The same for a stretch of [`Trail::charted`].
    const CHARTED: u32 = u32::MAX;
}

/// Takes the events of a parse, the last first.
pub(crate) trait Reader {
    /// Takes a few events, or none, at each of several positions.
    fn few(&mut self, steps: &mut Steps<'_>);

    /// Takes events that come again at each position of a range.
    fn many(&mut self, events: &[Event], range: Range<u32>);
}

/// The marks of plain steps, as far back as they go.
pub(crate) struct Steps<'a> {
    marks: &'a [Mark],
    origins: &'a [Origin],
    lineage: u32,
}

impl Steps<'_> {
    /// There are no more than this.
    pub fn most(&self) -> usize {
        self.marks.len()
    }

    /// Gives each one's events and position, the last first.
    #[inline(always)]
    pub fn each(&mut self, mut take: impl FnMut(Few, u32)) {
        let (mut marks, mut lineage) = (self.marks, self.lineage);
        'all: while let Some(origins) = self.origins.get(lineage as usize..) {
            // The lineage seldom changes. In this loop, no step has to wait for the last to know it.
            loop {
                let [before @ .., mark] = marks else { break 'all };
                let origin = origins.get(mark.kind as usize);
                let Some(&Origin { source, events, .. }) =
                    origin.filter(|at| at.events != Few::TOO_MANY)
                else {
                    break 'all;
                };
                take(events, mark.at);
                marks = before;
                if source != lineage {
                    lineage = source;
                    break;
                }
            }
        }
        (self.marks, self.lineage) = (marks, lineage);
    }
}

#[derive(Default)]
pub(super) struct Trail {
    /// Only the first `len` count, so that the search can write one without a branch.
    pub marks: Vec<Mark>,
    pub len: usize,
    /// The marks that the memo refers to, which must stay.
    pub pinned: usize,
    /// How many have been [squeezed](Self::squeeze) out.
    pub dropped: usize,
    charted: Vec<(Event, u32)>,
}

impl Trail {
    pub fn clear(&mut self) {
        (self.len, self.pinned, self.dropped) = (0, 0, 0);
        self.charted.clear();
    }

    pub fn charted_memory(&self) -> usize {
        size_of_val(&self.charted[..])
    }

    /// The position of a mark, if it has one.
    pub fn position(&self, index: usize) -> Option<usize> {
        let mark = self.marks[index];
        (mark.kind <= Mark::REPEAT).then_some(mark.at as usize)
    }

    /// The memory that it holds on to.
    pub fn capacity(&self) -> usize {
        (self.marks.len() + self.charted.capacity()) * size_of::<Mark>()
    }

    #[inline]
    pub fn reserve(&mut self) {
        if self.marks.len() < self.len + ROOM {
            self.marks.resize(self.len * 2 + 64, Mark::default());
        }
    }

    #[inline]
    fn push(&mut self, kind: u32, at: usize) {
        self.reserve();
        self.marks[self.len] = Mark { kind, at: at as u32 };
        self.len += 1;
    }

    #[inline]
    pub fn pass(&mut self, link: Link, at: usize) {
        if link != Link::NONE {
            self.push(link.0, at);
        }
    }

    /// Keeps the trail so far, whatever is abandoned later, and gives its length.
    pub fn pin(&mut self) -> u32 {
        self.pinned = self.len;
        self.len as u32
    }

    /// Goes back to where the trail had this length.
    pub fn rewind(&mut self, len: u32) {
        self.len = self.pinned.max(len as usize);
        if self.len > len as usize {
            self.push(Mark::JUMP, len as usize);
        }
    }

    /// Passes again what lies between two pinned lengths.
    pub fn pass_again(&mut self, start: u32, end: u32) {
        self.push(Mark::AGAIN, start as usize);
        self.push(Mark::AGAIN, end as usize);
    }

    /// Passes the events that `report` gives.
    pub fn pass_charted<T>(&mut self, report: impl FnOnce(&mut Vec<(Event, u32)>) -> T) -> T {
        self.push(Mark::CHARTED, self.charted.len());
        let result = report(&mut self.charted);
        self.push(Mark::CHARTED, self.charted.len());
        result
    }

    /// Gives the events of the lineage 0.
    #[inline]
    pub fn read(&self, machine: &Machine, reader: &mut impl Reader) {
        let origins = machine.origins.values();
        let (mut marks, mut lineage) = (&self.marks[..self.len], 0);
        // Where the stretch being read starts, and what is left of each one round it.
        let (mut first, mut outer) = (0, Vec::new());
        loop {
            let (before, batch) = marks.split_at(marks.len().saturating_sub(BATCH));
            if batch.last().is_some_and(|mark| mark.kind < Mark::REPEAT) {
                let mut steps = Steps { marks: batch, origins, lineage };
                reader.few(&mut steps);
                (marks, lineage) = (&marks[..before.len() + steps.marks.len()], steps.lineage);
            }
            match *marks {
                [] => {
                    let Some(resumed) = outer.pop() else { return };
                    (first, marks) = resumed;
                }
                [ref before @ .., Mark { kind: link, at }] if link < Mark::REPEAT => {
                    let origin = origins[(link + lineage) as usize];
                    reader.many(machine.lists.get(origin.list), at..at + 1);
                    (marks, lineage) = (before, origin.source);
                }
                [.., Mark { kind: Mark::JUMP, at }] => marks = &marks[..at as usize - first],
                [ref before @ .., Mark { at: start, .. }, Mark { kind: Mark::AGAIN, at: end }] => {
                    outer.push((first, before));
                    (first, marks) = (start as usize, &self.marks[start as usize..end as usize]);
                }
                [
                    ref before @ ..,
                    Mark { at: start, .. },
                    Mark { kind: Mark::CHARTED, at: end },
                ] => {
                    let events = self.charted[start as usize..end as usize].iter().rev();
                    events.for_each(|&(event, at)| reader.many(&[event], at..at + 1));
                    marks = before;
                }
                [ref before @ .., Mark { kind: link, at: start }, Mark { at: mut end, .. }] => {
                    while end > start {
                        let origin = origins[(link + lineage) as usize];
                        // A lineage that comes from itself did so all along the run.
                        let count = if origin.source == lineage { end - start } else { 1 };
                        if origin.events != Few::NONE {
                            reader.many(machine.lists.get(origin.list), end - count..end);
                        }
                        (lineage, end) = (origin.source, end - count);
                    }
                    marks = before;
                }
                [_] => unreachable!("such marks come in pairs"),
            }
        }
    }
}
