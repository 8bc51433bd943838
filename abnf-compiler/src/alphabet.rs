//! Sets of terminal values that sentences may be made of.

use abnf_format::Encoding;

use crate::grammar::{Case, Expr, ExprKind};

/// The terminal values from the first to the second, both included.
pub(crate) type Interval = (u32, u32);

/// A set of terminal values, none of which is a surrogate or lies beyond Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Alphabet(&'static [Interval]);

impl Alphabet {
    /// Every value that the encoding can carry.
    pub fn full(encoding: Encoding) -> Self {
        Self(match encoding {
            Encoding::Bytes => &[(0, 0xFF)],
            Encoding::Utf8 | Encoding::Utf16 => &[(0, 0xD7FF), (0xE000, 0x10_FFFF)],
        })
    }

    /// The values that can stand in a line of text: no raw byte, and no control character but a tab.
    pub fn one_line(encoding: Encoding) -> Self {
        const TEXT: &[Interval] = &[(9, 9), (0x20, 0x7E), (0xA0, 0xD7FF), (0xE000, 0x10_FFFF)];
        Self(if encoding == Encoding::Bytes { &TEXT[..2] } else { TEXT })
    }

    /// For each value that a terminal matches in turn, those of this alphabet that may stand there.
    /// An expression that is no terminal gives `None`.
    pub(crate) fn spell(self, expr: &Expr) -> Option<Vec<Vec<Interval>>> {
        let one = |value: u32| self.within((value, value));
        let letter = |char: char, case| match case {
            Case::Insensitive if char.is_ascii_alphabetic() => {
                [char.to_ascii_uppercase(), char.to_ascii_lowercase()]
                    .into_iter()
                    .flat_map(|char| one(char.into()))
                    .collect()
            }
            _ => one(char.into()),
        };
        Some(match &expr.kind {
            ExprKind::Text(text, case) => text.chars().map(|char| letter(char, *case)).collect(),
            ExprKind::Values(values) => values.iter().copied().map(one).collect(),
            ExprKind::Range(low, high) => vec![self.within((*low, *high))],
            _ => return None,
        })
    }

    /// Whether a terminal has the same values to choose from in both alphabets.
    pub fn agrees(self, other: Self, expr: &Expr) -> bool {
        self.spell(expr) == other.spell(expr)
    }

    fn within(self, (low, high): Interval) -> Vec<Interval> {
        let cut = self.0.iter().map(|&(first, last)| (low.max(first), high.min(last)));
        cut.filter(|(low, high)| low <= high).collect()
    }
}

/// The value of an interval that reads best in a message.
pub(crate) fn plainest((low, high): Interval) -> u32 {
    let liked = [b'a', b'A', b'0', b'!', b' '].map(u32::from);
    let among = |&start: &u32| (start..0x7F).contains(&low) || (low..=high).contains(&start);
    liked.into_iter().find(among).map_or(low, |start| start.max(low))
}

/// Values of [`Alphabet::full`] as the bytes that the engines read.
pub fn encode(values: &[u32], encoding: Encoding) -> Vec<u8> {
    let text = || values.iter().copied().filter_map(char::from_u32).collect::<String>();
    match encoding {
        Encoding::Bytes => values.iter().map(|&value| value as u8).collect(),
        Encoding::Utf8 => text().into_bytes(),
        Encoding::Utf16 => text().encode_utf16().flat_map(u16::to_le_bytes).collect(),
    }
}
