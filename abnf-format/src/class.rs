//! A set of bytes, in the forms that skipping needs.

use crate::byte_set::ByteSet;

/// A set of bytes, in the forms that skipping needs.
#[derive(Clone, Debug)]
pub struct Class<Table = &'static [u8; 256]> {
    /// 1 for each member and 0 for each other byte.
    pub members: Table,
    /// What a vector looks up by each byte's low nibble.
    pub nibbles: [u8; 16],
    /// What that means.
    pub test: Test,
}

/// How a vector finds the members of a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// The table holds the one ASCII member with each low nibble, or else a byte that has another.
    Equal,
    /// The table has a bit for each high nibble that makes an ASCII member.
    Listed,
    /// It has one for each that makes no member, and every byte above ASCII is a member. The other
    /// tests stop at any such byte.
    Unlisted,
}

impl Class<[u8; 256]> {
    /// The tables for `set`, with the quickest test that it allows.
    pub fn new(set: ByteSet) -> Self {
        let mut class = Self::listing(set);
        if class.test == Test::Listed && class.nibbles.iter().all(|bits| bits.count_ones() <= 1) {
            class.test = Test::Equal;
            for (low, bits) in (0..).zip(&mut class.nibbles) {
                *bits = if *bits == 0 { low ^ 1 } else { (bits.trailing_zeros() as u8) << 4 | low };
            }
        }
        class
    }

    /// The same without [`Test::Equal`], for code that would have to branch on the test.
    pub fn listing(set: ByteSet) -> Self {
        let mut members = [0; 256];
        set.iter().for_each(|byte| members[usize::from(byte)] = 1);
        let high = set.includes(!ByteSet::ASCII);
        let mut nibbles = [0u8; 16];
        for byte in (if high { !set } else { set & ByteSet::ASCII }).iter() {
            nibbles[usize::from(byte & 15)] |= 1 << (byte >> 4);
        }
        Self { members, nibbles, test: if high { Test::Unlisted } else { Test::Listed } }
    }

    /// The members.
    pub fn set(&self) -> ByteSet {
        (0..=u8::MAX).filter(|&byte| self.borrowed().has(byte)).collect()
    }

    /// The form that skipping takes.
    #[inline(always)]
    pub fn borrowed(&self) -> Class<&[u8; 256]> {
        Class { members: &self.members, nibbles: self.nibbles, test: self.test }
    }
}

impl Class<&[u8; 256]> {
    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.members[usize::from(byte)] != 0
    }
}
