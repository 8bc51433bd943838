//! Terminal values as bytes.

/// What a terminal value is. The engines read bytes under every encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// An octet.
    Bytes,
    /// A Unicode scalar value in UTF-8.
    Utf8,
    /// A Unicode scalar value in UTF-16, low byte first.
    Utf16,
}

impl Encoding {
    /// The bytes in one unit of input, which is what offsets count.
    #[inline]
    pub const fn width(self) -> usize {
        match self {
            Self::Bytes | Self::Utf8 => 1,
            Self::Utf16 => 2,
        }
    }

    /// How many bytes of an unfinished character lie before position `at`, given the input up to
    /// there or its last few bytes.
    pub fn unfinished(self, before: &[u8], at: usize) -> usize {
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
