//! What all the rules of one grammar have in common.

use crate::format::byte_set::ByteSet;
use crate::format::limits::Limits;
use crate::hook::HookFn;

/// A grammar's options and vocabulary.
#[derive(Debug)]
pub struct Settings {
    /// How terminal values are laid out as bytes.
    pub encoding: Encoding,
    /// What one match may use.
    pub limits: Limits,
    /// The rules that match one byte, for saying what was expected. Larger sets come first.
    pub vocabulary: &'static [(&'static str, ByteSet)],
    /// Each hook, with the name of the rule that it stands for.
    pub hooks: &'static [(&'static str, HookFn)],
}

/// How terminal values are laid out as bytes. The engines read bytes under every encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// An octet each.
    Bytes,
    /// UTF-8.
    Utf8,
    /// UTF-16, low byte first.
    Utf16,
}

impl Encoding {
    /// The bytes in one unit of input, which is what offsets count.
    pub(crate) const fn width(self) -> usize {
        match self {
            Self::Bytes | Self::Utf8 => 1,
            Self::Utf16 => 2,
        }
    }

    /// How many bytes of an unfinished character lie before position `at`, given the input up to
    /// there or its last few bytes.
    pub(crate) fn unfinished(self, before: &[u8], at: usize) -> usize {
        match self {
            Self::Bytes => 0,
            Self::Utf8 => {
                let mut recent = before.iter().rev().take(3).zip(1..);
                match recent.find(|(byte, _)| *byte & 0xC0 != 0x80) {
                    Some((lead, seen)) if lead.leading_ones() as usize > seen => seen,
                    _ => 0,
                }
            }
            Self::Utf16 => match before.iter().rev().nth(at % 2) {
                Some(0xD8..=0xDB) => at % 2 + 2,
                _ => at % 2,
            },
        }
    }
}

