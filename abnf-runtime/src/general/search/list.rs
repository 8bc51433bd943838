//! The events of a parse as one list.

use alloc::vec::Vec;
use core::ops::Range;

use abnf_format::Event;

use super::few::Few;
use super::trail::{Reader, Steps};

/// Events with their positions, the last first.
#[derive(Default)]
pub(crate) struct List {
    /// Only the first `len` count, so that one can be written without a branch.
    events: Vec<(Event, u32)>,
    len: usize,
}

impl List {
    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn events(&self) -> &[(Event, u32)] {
        &self.events[..self.len]
    }

    /// The memory that it holds on to.
    pub fn capacity(&self) -> usize {
        size_of_val(&self.events[..])
    }

    #[inline]
    fn room(&mut self, more: usize) -> &mut [(Event, u32)] {
        if self.events.len() < self.len + more {
            self.events.resize(self.len + more, (Event(0), 0));
        }
        &mut self.events[self.len..]
    }
}

impl Reader for List {
    #[inline(never)]
    fn few(&mut self, steps: &mut Steps<'_>) {
        let (room, mut len) = (self.room(4 * steps.most()), 0);
        steps.each(|mut events, at| {
            loop {
                let (event, some) = events.pop();
                room[len] = (event, at);
                len += usize::from(some);
                if events == Few::NONE {
                    break;
                }
            }
        });
        self.len += len;
    }

    #[inline(never)]
    fn many(&mut self, events: &[Event], range: Range<u32>) {
        for at in range.rev() {
            let room = self.room(events.len());
            room.iter_mut().zip(events.iter().rev()).for_each(|(slot, &event)| *slot = (event, at));
            self.len += events.len();
        }
    }
}
