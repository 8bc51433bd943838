//! The search's inner loop: the steps that leave no choice.

use super::machine::{Entry, Link, Machine, Row};
use super::trail::{Mark, ROOM};
use crate::raw::scan::{Job, Scan};
use crate::raw::words::word;

/// Where a stretch of such steps starts or ends.
pub(super) struct Cursor<'a> {
    pub row: Row,
    pub at: usize,
    /// Room for the trail, and how much of that it takes.
    pub marks: &'a mut [Mark],
    pub len: usize,
}

/// Goes on until the input or the room for marks ends, or an entry has branches, or has yet to
/// be worked out or fitted to the input.
pub(super) struct Advance;

impl Job<(&Machine, &[u8; 256]), &mut Cursor<'_>> for Advance {
    type Output = ();

    #[inline(always)]
    fn run<V: Scan>(
        scan: V,
        input: &[u8],
        (machine, classes): (&Machine, &[u8; 256]),
        cursor: &mut Cursor<'_>,
    ) {
        let (mut row, mut at, mut len) = (cursor.row.0, cursor.at, cursor.len);
        let last = cursor.marks.len().saturating_sub(ROOM - 1);
        while at < input.len() && len < last {
            let (byte, marks) = (input[at], &mut cursor.marks[len..][..ROOM]);
            let entry = machine.table[row as usize + usize::from(classes[usize::from(byte)])];
            let (run, marks) = if entry.kind < Entry::FRESH {
                marks[0] = Mark { kind: entry.kind, at: at as u32 };
                len += usize::from(entry.kind != Link::NONE.0);
                (row, at) = (entry.next, at + 1);
                continue;
            } else if let bytes @ ..=8 = entry.kind.wrapping_sub(Entry::STRIDE) {
                let stride = &machine.strides[entry.next as usize];
                let (end, count) = (at + bytes as usize, usize::from(stride.count) % 8);
                if (word(input, at) ^ stride.text) & stride.mask != 0 || end > input.len() {
                    break;
                }
                for (mark, Mark { kind, at: offset }) in marks.iter_mut().zip(stride.marks) {
                    *mark = Mark { kind, at: offset + at as u32 };
                }
                (row, at, len) = (stride.next.0, end, len + count);
                let Some(run) = machine.runs.get(stride.run as usize) else { continue };
                (run, &mut marks[count..])
            } else if entry.kind == Entry::RUN {
                (&machine.runs[entry.next as usize], &mut marks[..])
            } else {
                break;
            };
            let start = at;
            at = scan.skip(&run.class.borrowed(), start);
            if run.link != Link::NONE && at > start {
                marks[0] = Mark { kind: run.link.0, at: start as u32 };
                marks[1] = Mark { kind: Mark::REPEAT, at: at as u32 };
                len += 2;
            }
        }
        (cursor.row, cursor.at, cursor.len) = (Row(row), at, len);
    }
}
