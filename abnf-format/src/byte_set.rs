//! Sets of bytes.

use core::ops::{BitAnd, BitOr, BitOrAssign, Not, RangeInclusive, Sub};

/// A set of bytes, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet(pub [u64; 4]);

impl ByteSet {
    /// No byte.
    pub const EMPTY: Self = Self([0; 4]);
    /// Every byte.
    pub const ALL: Self = Self([u64::MAX; 4]);
    /// The bytes below 128.
    pub const ASCII: Self = Self([u64::MAX, u64::MAX, 0, 0]);

    /// One byte.
    pub const fn of(byte: u8) -> Self {
        let mut words = [0; 4];
        words[byte as usize / 64] = 1 << (byte % 64);
        Self(words)
    }

    /// A byte, and its other case if it is an ASCII letter.
    pub fn either_case(byte: u8) -> Self {
        Self::of(byte.to_ascii_lowercase()) | Self::of(byte.to_ascii_uppercase())
    }

    /// Whether `byte` is a member.
    #[inline]
    pub const fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 64] >> (byte % 64) & 1 != 0
    }

    /// Whether there is no member.
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.0[0] | self.0[1] | self.0[2] | self.0[3] == 0
    }

    /// The number of members.
    pub const fn len(&self) -> u32 {
        let [a, b, c, d] = self.0;
        a.count_ones() + b.count_ones() + c.count_ones() + d.count_ones()
    }

    /// Whether every member of `other` is one of this set.
    pub fn includes(&self, other: Self) -> bool {
        (other - *self).is_empty()
    }

    /// The least member.
    pub fn first(&self) -> Option<u8> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word as u8 * 64 + self.0[word].trailing_zeros() as u8)
    }

    /// The members, rising.
    pub fn iter(mut self) -> impl Iterator<Item = u8> {
        core::iter::from_fn(move || {
            let byte = self.first()?;
            self.0[usize::from(byte / 64)] &= !(1 << (byte % 64));
            Some(byte)
        })
    }

    /// The runs of consecutive members, rising.
    pub fn ranges(self) -> impl Iterator<Item = RangeInclusive<u8>> {
        let mut bytes = self.iter().peekable();
        core::iter::from_fn(move || {
            let low = bytes.next()?;
            let mut high = low;
            while let Some(next) = bytes.next_if(|&next| next - 1 == high) {
                high = next;
            }
            Some(low..=high)
        })
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        bytes.into_iter().fold(Self::EMPTY, |set, byte| set | Self::of(byte))
    }
}

// The operators are written out word by word, because the compiler runs them unoptimised.

impl BitOr for ByteSet {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0] | b[0], a[1] | b[1], a[2] | b[2], a[3] | b[3]])
    }
}

impl BitOrAssign for ByteSet {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]])
    }
}

impl Sub for ByteSet {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        Self([a[0] & !b[0], a[1] & !b[1], a[2] & !b[2], a[3] & !b[3]])
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self::ALL - self
    }
}

/// A partition of the bytes, in which no given set separates two bytes of one class.
#[derive(Clone, Debug)]
pub struct Classes {
    /// Each byte's class.
    pub of: [u8; 256],
    /// The number of classes.
    pub count: usize,
}

impl Classes {
    /// The coarsest partition that respects `sets`.
    pub fn new(sets: impl IntoIterator<Item = ByteSet>) -> Self {
        let mut parts = [ByteSet::ALL; 256];
        let mut count = 1;
        for set in sets {
            let unsplit = 0..count;
            for index in unsplit {
                let (inside, outside) = (parts[index] & set, parts[index] - set);
                if !inside.is_empty() && !outside.is_empty() {
                    (parts[index], parts[count]) = (inside, outside);
                    count += 1;
                }
            }
        }
        // Neighbouring bytes get neighbouring classes, and so lie close in a table's row.
        parts[..count].sort_unstable_by_key(ByteSet::first);
        let mut of = [0; 256];
        for (class, part) in parts[..count].iter().enumerate() {
            part.iter().for_each(|byte| of[usize::from(byte)] = class as u8);
        }
        Self { of, count }
    }
}
