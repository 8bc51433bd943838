//! Random numbers.

use crate::alphabet::Interval;

/// The SplitMix64 generator. It is written out here because a seed must give the same sentences
/// whichever versions of the dependencies an installation picks.
pub struct Random(u64);

impl Random {
    /// The sequence that `seed` names.
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number less than `bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((u128::from(mixed ^ (mixed >> 31)) * bound as u128) >> 64) as usize
    }

    /// One of the items, unless there are none.
    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).copied()
    }

    /// A value of the interval. Its ends are where parsers go wrong, and its ASCII part is what
    /// people read, so a wide interval gives those more often than their share.
    pub(super) fn value(&mut self, (low, high): Interval) -> u32 {
        let ascii = (low.max(0x20), high.min(0x7E));
        let (low, high) = match self.below(8) {
            _ if high - low < 32 => (low, high),
            0 => (low, low),
            1 => (high, high),
            2..6 if ascii.0 <= ascii.1 => ascii,
            _ => (low, high),
        };
        low + self.below((high - low) as usize + 1) as u32
    }
}
