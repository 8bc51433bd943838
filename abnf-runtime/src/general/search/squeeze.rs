//! Dropping the marks that only lineages which have died had a use for.

use alloc::vec::Vec;

use super::few::Few;
use super::machine::Origin;
use super::trail::{Mark, ROOM, Trail};

/// A shorter trail is left as it is.
const LEAST: usize = if cfg!(fuzzing) { 8 } else { 1 << 15 };
/// A trail is also left as it is if most of this many marks are of use.
const SAMPLE: usize = 512;

impl Trail {
    /// Whether it is long, and would have to grow.
    #[inline]
    pub fn is_swollen(&self) -> bool {
        self.len >= LEAST && self.len + ROOM > self.marks.len()
    }

    /// Makes room, where the search has so many `lineages` and cannot go back.
    #[cold]
    pub fn squeeze(&mut self, origins: &[Origin], lineages: u32) {
        if let Some((start, end, kept)) = self.useful(origins, lineages) {
            self.marks.copy_within(end..self.len, start + kept.len());
            self.marks[start..]
                .iter_mut()
                .zip(kept.iter().rev())
                .for_each(|(to, mark)| *to = *mark);
            self.dropped += end - start - kept.len();
            self.len -= end - start - kept.len();
        }
        self.marks.resize(self.marks.len().max(2 * self.len), Mark::default());
    }

    /// The stretch that all lineages share, and the marks that it needs, the last first.
    fn useful(&self, origins: &[Origin], lineages: u32) -> Option<(usize, usize, Vec<Mark>)> {
        let (mut live, mut end) = (Vec::from_iter(0..lineages), self.len);
        while live.len() > 1 {
            let (marks, link, times) = self.last_step(end)?;
            live.iter_mut()
                .for_each(|lineage| *lineage = back(&origins[link..], *lineage, times).0);
            live.sort_unstable();
            live.dedup();
            end -= marks.len();
        }
        // Marks without events that lead from a lineage back to the same can go. These are the
        // lineages since the last event, each with the number of marks that were kept by then.
        let (mut start, mut kept, mut since) = (end, Vec::new(), Vec::from([(*live.first()?, 0)]));
        while let (Some((marks, link, times)), Some(&(lineage, _))) =
            (self.last_step(start), since.last())
        {
            let (source, reports) = back(&origins[link..], lineage, times);
            start -= marks.len();
            kept.extend(marks.iter().rev());
            since.retain(|_| !reports);
            match since.iter().position(|known| known.0 == source) {
                Some(place) => {
                    kept.truncate(since[place].1);
                    since.truncate(place + 1);
                }
                None => since.push((source, kept.len())),
            }
            if kept.len() > SAMPLE && kept.len() > (end - start) / 2 {
                break;
            }
        }
        Some((start, end, kept))
    }

    /// The marks before `end` that pass one link, that link, and how often they do.
    fn last_step(&self, end: usize) -> Option<(&[Mark], usize, u32)> {
        match self.marks.get(self.pinned..end)? {
            all @ [.., first, Mark { kind: Mark::REPEAT, at }] => {
                Some((&all[all.len() - 2..], first.kind as usize, at - first.at))
            }
            [.., mark] if mark.kind < Mark::REPEAT => {
                Some((core::slice::from_ref(mark), mark.kind as usize, 1))
            }
            _ => None,
        }
    }
}

/// The lineage before some passes of a link, and whether they report anything.
fn back(origins: &[Origin], mut lineage: u32, times: u32) -> (u32, bool) {
    let mut reports = false;
    for _ in 0..times {
        let Origin { source, events, .. } = origins[lineage as usize];
        reports |= events != Few::NONE;
        if core::mem::replace(&mut lineage, source) == source {
            break;
        }
    }
    (lineage, reports)
}
