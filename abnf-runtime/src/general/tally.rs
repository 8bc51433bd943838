//! The sizes that a path has read, which it keeps on its stack.

use abnf_format::{Slot, Tally};

use super::Program;
use super::thread::{Frame, Stack, Stacks};
use crate::base::error::Limit;
use crate::raw;

impl Stacks {
    /// The stack after a step at `at`, where `byte` comes next, unless the path ends here.
    pub(super) fn tally(
        &mut self,
        stack: Stack,
        tally: Tally,
        at: usize,
        byte: Option<u8>,
    ) -> Result<Option<Stack>, Limit> {
        let (slot, value) = match tally {
            Tally::Reset(size) => (size, Some(0)),
            Tally::Digit(size, radix) => {
                (size, byte.map(|digit| radix.append(self.get(stack, size), digit)))
            }
            Tally::Start { size, min, max, width } => match self.get(stack, size) {
                size if size > Tally::MAX_SIZE => return Err(Limit::Size),
                size if size < min.into() || max.is_some_and(|max| size > max.into()) => {
                    return Ok(None);
                }
                size => (Slot::END, Some(Tally::end(at, size, width))),
            },
            Tally::Finish if self.get(stack, Slot::END) != at as u64 => return Ok(None),
            Tally::Finish => (Slot::END, None),
            Tally::Release(size) => (size, None),
        };
        Ok(Some(self.set(stack, slot, value)))
    }

    /// The bytes of data that are left at `at`.
    pub(super) fn left(&self, stack: Stack, at: usize) -> u64 {
        self.get(stack, Slot::END).saturating_sub(at as u64)
    }

    /// Where the data ends that a path is in.
    pub(super) fn data_end(&self, stack: Stack) -> Option<u64> {
        self.find(stack, Slot::END)
    }

    fn get(&self, stack: Stack, wanted: Slot) -> u64 {
        self.find(stack, wanted).expect("every path to data has read its size")
    }

    fn find(&self, mut stack: Stack, wanted: Slot) -> Option<u64> {
        loop {
            stack = match self.top(stack) {
                Frame::Slot(slot, [low, high], _) if slot == wanted => {
                    return Some(u64::from(high) << 32 | u64::from(low));
                }
                Frame::Slot(.., below) | Frame::Count(_, below) | Frame::Return(_, below) => below,
                _ => return None,
            };
        }
    }

    /// It recurses once for each slot and each counted repetition of one rule.
    fn set(&mut self, stack: Stack, slot: Slot, value: Option<u64>) -> Stack {
        let below = match self.top(stack) {
            Frame::Slot(other, _, below) if other == slot => below,
            frame @ (Frame::Count(_, below) | Frame::Slot(.., below)) if !matches!(frame, Frame::Slot(other, ..) if other > slot) =>
            {
                let below = self.set(below, slot, value);
                return self.push(frame.above(below));
            }
            _ => stack,
        };
        let halves = |value: u64| [value as u32, (value >> 32) as u32];
        value.map_or(below, |value| self.push(Frame::Slot(slot, halves(value), below)))
    }
}

/// How many of the `left` bytes of data at the start of `rest` are each a whole iteration.
pub(super) fn skip(program: &Program, class: u32, rest: &[u8], left: u64) -> usize {
    raw::skip_data(&program.skips[class as usize].borrowed(), rest, 0, left)
}
