//! Dropping threads that others can stand in for.
//!
//! In `*1000( 1*DIGIT )`, a run of digits has a thread for each way to count its pieces. Once the
//! minimum is met, the thread with the lowest count matches all that the others can.

use alloc::vec::Vec;

use crate::general::thread::{Frame, Stacks, Thread};

/// With no more threads than this, running them all is quicker than comparing them.
const FEW: usize = 32;

/// Removes from `survivors` threads that differ from another only in having counted further.
pub(super) fn prune(stacks: &Stacks, survivors: &mut Vec<(usize, Thread)>) {
    if survivors.len() <= FEW || !stacks.has_spare_counts() {
        return;
    }
    let describe = |&(len, thread): &(usize, Thread)| {
        let (mut place, mut counts, mut stack) = (Vec::new(), Vec::new(), thread.stack);
        loop {
            stack = match stacks.top(stack) {
                Frame::Return(pc, below) | Frame::Level(pc, below) => {
                    place.push(Some(pc.0));
                    below
                }
                Frame::Count(count, below) => {
                    place.push((!count.spare).then_some(count.begun));
                    counts.push(count.begun);
                    below
                }
                // Slots lie on a call's frame, and are compared with all below them.
                Frame::Root | Frame::Shared(..) | Frame::Slot(..) => {
                    return ((len, thread.pc, stack, place), counts, thread);
                }
            };
        }
    };
    let mut described: Vec<_> = survivors.iter().map(describe).collect();
    described.sort_unstable();
    described.dedup_by(|later, kept| {
        later.0 == kept.0 && later.1.iter().zip(&kept.1).all(|(later, kept)| later >= kept)
    });
    survivors.clear();
    survivors.extend(described.into_iter().map(|((len, ..), _, thread)| (len, thread)));
}
