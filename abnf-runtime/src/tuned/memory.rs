//! An automaton's stack.

use abnf_format::{Machine, State};

/// What a run keeps beside its position and state.
#[derive(Debug)]
pub struct Memory<'a> {
    /// The last position in this chunk at which an accepting state was left for another kind.
    pub accepted: Option<usize>,
    /// The number of frames on the stack.
    pub(crate) depth: usize,
    /// The frames. With several counters, each one's count comes first.
    pub(crate) stack: &'a mut [u16],
}

impl<'a> Memory<'a> {
    #[inline]
    pub(crate) fn new(stack: &'a mut [u16]) -> Self {
        Self { accepted: None, depth: 0, stack }
    }

    /// Pushes a frame, unless that would pass `max_depth` or the stack is full.
    #[inline(always)]
    pub fn push(&mut self, machine: &Machine, frame: u16, max_depth: u32) -> bool {
        let counts = Self::counts(machine);
        if self.nesting(machine, frame) >= max_depth as usize {
            return false;
        }
        let Some(slot) = self.stack.get_mut(counts + self.depth) else {
            return false;
        };
        *slot = frame;
        self.depth += 1;
        if counts > 0 {
            self.stack[machine.counter(frame)] += 1;
        }
        true
    }

    /// Pops a frame, and returns the state that it has for `exit`.
    #[inline(always)]
    pub fn pop(&mut self, machine: &Machine, exit: u16) -> State {
        let counts = Self::counts(machine);
        self.depth -= 1;
        let frame = self.stack[counts + self.depth];
        if counts > 0 {
            self.stack[machine.counter(frame)] -= 1;
        }
        machine.resume(frame, exit)
    }

    /// How many counts precede the frames. A lone counter needs none: its count is the depth.
    #[inline(always)]
    fn counts(machine: &Machine) -> usize {
        if machine.counters > 1 { machine.counters } else { 0 }
    }

    #[inline(always)]
    pub(super) fn nesting(&self, machine: &Machine, frame: u16) -> usize {
        match Self::counts(machine) {
            0 => self.depth,
            _ => self.stack[machine.counter(frame)].into(),
        }
    }
}
