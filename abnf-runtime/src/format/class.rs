//! A set of bytes, in the forms that skipping needs.

use super::byte_set::ByteSet;

/// A set of bytes, in the forms that skipping needs.
#[derive(Debug)]
pub struct Class<Table = &'static [u8; 256]> {
    /// 1 for each member and 0 for each other byte.
    pub members: Table,
    /// For each low nibble, a bit for each high nibble below 8: the ASCII members, or if `high` is
    /// set the ASCII bytes that are no members.
    pub nibbles: [u8; 16],
    /// Whether every byte above ASCII is a member. If not, a vector skip stops at each of them.
    pub high: bool,
}

impl Class<[u8; 256]> {
    /// The tables for `set`.
    pub fn new(set: ByteSet) -> Self {
        let high = set.includes(!ByteSet::ASCII);
        let mut nibbles = [0; 16];
        for byte in (if high { !set } else { set & ByteSet::ASCII }).iter() {
            nibbles[usize::from(byte & 15)] |= 1 << (byte >> 4);
        }
        let mut members = [0; 256];
        set.iter().for_each(|byte| members[usize::from(byte)] = 1);
        Self { members, nibbles, high }
    }
}

impl Class {
    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.members[usize::from(byte)] != 0
    }
}
