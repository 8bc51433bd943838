//! An automaton's stack, and its slots for counted data.

use abnf_format::{Machine, Radix, Slot, State, Tally};

/// What a run keeps beside its position and state.
#[derive(Debug)]
pub struct Memory<'a> {
    /// The last position in this chunk at which an accepting state was left for another kind.
    pub accepted: Option<usize>,
    /// The state in which direct code has concluded a match.
    pub concluded: State,
    /// The number of frames on the stack.
    pub(crate) depth: usize,
    /// The frames. With several counters, each one's count comes first. Then come the slots, of
    /// four words each.
    pub(crate) stack: &'a mut [u16],
}

impl<'a> Memory<'a> {
    #[inline]
    pub(crate) fn new(stack: &'a mut [u16]) -> Self {
        Self { accepted: None, concluded: 0, depth: 0, stack }
    }

    /// Pushes a frame, unless that would pass `max_depth` or the stack is full.
    #[inline(always)]
    pub fn push(&mut self, machine: &Machine, frame: u16, max_depth: u32) -> bool {
        let counts = Self::counts(machine);
        if self.nesting(machine, frame) >= max_depth as usize {
            return false;
        }
        let Some(slot) = self.stack.get_mut(Self::bottom(machine) + self.depth) else {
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
        let frame = self.stack[Self::bottom(machine) + self.depth];
        if counts > 0 {
            self.stack[machine.counter(frame)] -= 1;
        }
        machine.resume(frame, exit)
    }

    /// Sets a size to zero.
    #[inline(always)]
    pub fn reset(&mut self, machine: &Machine, size: Slot) {
        self.store(machine, size, 0);
    }

    /// Adds a digit to a size.
    #[inline(always)]
    pub fn digit(&mut self, machine: &Machine, size: Slot, radix: Radix, digit: u8) {
        self.store(machine, size, radix.append(self.load(machine, size), digit));
    }

    /// Starts data at `at`.
    #[inline(always)]
    pub fn start(&mut self, machine: &Machine, size: Slot, width: u8, at: usize) {
        self.store(machine, Slot::END, Tally::end(at, self.load(machine, size), width));
    }

    /// A size, or the bytes of data that are left at `at`. Either is above [`Tally::MAX_SIZE`] if it
    /// has overflowed.
    #[inline(always)]
    pub fn amount(&self, machine: &Machine, slot: Slot, at: usize) -> u64 {
        self.load(machine, slot).wrapping_sub(if slot == Slot::END { at as u64 } else { 0 })
    }

    /// Makes the end of the data count from `by` bytes earlier.
    #[inline]
    pub(super) fn shift(&mut self, machine: &Machine, by: u64) {
        if machine.counting.slots > 0 {
            self.store(machine, Slot::END, self.load(machine, Slot::END).wrapping_add(by));
        }
    }

    #[inline(always)]
    fn load(&self, machine: &Machine, slot: Slot) -> u64 {
        let words = &self.stack[Self::counts(machine) + 4 * usize::from(slot.0)..][..4];
        words.iter().rfold(0, |value, &word| value << 16 | u64::from(word))
    }

    #[inline(always)]
    fn store(&mut self, machine: &Machine, slot: Slot, value: u64) {
        let words = &mut self.stack[Self::counts(machine) + 4 * usize::from(slot.0)..][..4];
        words.copy_from_slice(&[0, 16, 32, 48].map(|shift| (value >> shift) as u16));
    }

    /// The place of the first frame.
    #[inline(always)]
    fn bottom(machine: &Machine) -> usize {
        Self::counts(machine) + 4 * machine.counting.slots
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
