//! Counted data: what a path does with a size on its way to the data.

/// Names a number that a path keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u16);

impl Slot {
    /// The position at which the data being read ends. Every other slot holds a size.
    pub const END: Self = Self(0);
}

/// The base of a size's digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Radix {
    /// 10.
    Decimal,
    /// 16.
    Hex,
}

impl Radix {
    /// `size` with a further digit. One that overflows stays above [`Tally::MAX_SIZE`].
    #[inline]
    pub fn append(self, size: u64, digit: u8) -> u64 {
        let (base, digit) = match self {
            Self::Decimal => (10, digit & 15),
            Self::Hex => (16, (digit & 15) + 9 * (digit >> 6)),
        };
        size.saturating_mul(base).saturating_add(digit.into())
    }
}

/// A step that reads nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tally {
    /// A size begins.
    Reset(Slot),
    /// The next byte is one of its digits.
    Digit(Slot, Radix),
    /// Data of that size begins, if the size lies within the bounds.
    Start {
        /// The size.
        size: Slot,
        /// The fewest units.
        min: u32,
        /// The most units.
        max: Option<u32>,
        /// The bytes in a unit.
        width: u8,
    },
    /// The data ends, if this is where it should.
    Finish,
    /// The size is of no further use.
    Release(Slot),
}

impl Tally {
    /// A larger size is beyond the limit.
    pub const MAX_SIZE: u64 = i64::MAX as u64;

    /// Where data ends that starts at `at`. No input reaches the ends that this cuts short.
    #[inline]
    pub fn end(at: usize, size: u64, width: u8) -> u64 {
        at as u64 + size.saturating_mul(width.into()).min(1 << 62)
    }
}

/// A question about a size, or for [`Slot::END`] about the bytes of data that are left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Within {
    /// What is asked about.
    pub slot: Slot,
    /// The least that gives a yes.
    pub min: u64,
    /// The most.
    pub max: u64,
}
