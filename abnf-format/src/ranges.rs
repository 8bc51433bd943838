//! Ranges of terminal values as rows of bytes.

use alloc::vec;
use alloc::vec::Vec;

use crate::byte_set::ByteSet;
use crate::encoding::Encoding;

impl Encoding {
    /// Rows of sets that together match one value from `low` to `high`. Values that the encoding
    /// cannot carry are left out.
    pub fn rows(self, low: u32, high: u32) -> Vec<Vec<ByteSet>> {
        // Spans of values whose encodings have one length.
        let blocks: &[(u32, u32)] = match self {
            Encoding::Bytes => &[(0, 0xFF)],
            Encoding::Utf8 => &[
                (0, 0x7F),
                (0x80, 0x7FF),
                (0x800, 0xD7FF),
                (0xE000, 0xFFFF),
                (0x1_0000, 0x10_FFFF),
            ],
            Encoding::Utf16 => &[(0, 0xD7FF), (0xE000, 0xFFFF), (0x1_0000, 0x10_FFFF)],
        };
        let mut rows = Vec::new();
        for &(start, end) in blocks {
            let (low, high) = (low.max(start), high.min(end));
            if low <= high {
                rows.extend(spans(&digits(self, low), &digits(self, high)));
            }
        }
        if self == Self::Utf16 {
            rows.iter_mut().flat_map(|row| row.chunks_mut(2)).for_each(<[ByteSet]>::reverse);
        }
        rows
    }
}

/// A byte of an encoded value, and the bounds that any byte in its place has.
#[derive(Clone, Copy)]
struct Digit {
    value: u8,
    least: u8,
    most: u8,
}

/// The encoding of a value that lies in one of the blocks, most significant byte first.
fn digits(encoding: Encoding, value: u32) -> Vec<Digit> {
    let digit = |value, least, most| Digit { value, least, most };
    let char = char::from_u32(value).expect("the blocks hold scalar values alone");
    match encoding {
        Encoding::Bytes => vec![digit(value as u8, 0, 0xFF)],
        Encoding::Utf8 => {
            char.encode_utf8(&mut [0; 4]).bytes().map(|byte| digit(byte, 0x80, 0xBF)).collect()
        }
        Encoding::Utf16 => {
            let units = char.encode_utf16(&mut [0; 2]).to_vec();
            let unit = |[high, low]: [u8; 2]| [digit(high, 0xDC, 0xDF), digit(low, 0, 0xFF)];
            units.into_iter().map(u16::to_be_bytes).flat_map(unit).collect()
        }
    }
}

/// Rows of sets that together match the numbers from `low` to `high`.
fn spans(low: &[Digit], high: &[Digit]) -> Vec<Vec<ByteSet>> {
    let ([first, low_rest @ ..], [last, high_rest @ ..]) = (low, high) else {
        return vec![Vec::new()];
    };
    let bound = |pick: fn(&Digit) -> u8| -> Vec<Digit> {
        low_rest.iter().map(|digit| Digit { value: pick(digit), ..*digit }).collect()
    };
    let (least, most) = (bound(|digit| digit.least), bound(|digit| digit.most));
    let mut rows = Vec::new();
    let mut add = |head: ByteSet, low: &[Digit], high: &[Digit]| {
        if !head.is_empty() {
            rows.extend(spans(low, high).into_iter().map(|rest| [vec![head], rest].concat()));
        }
    };
    if first.value == last.value {
        add(ByteSet::of(first.value), low_rest, high_rest);
        return rows;
    }
    let mut full: ByteSet = (first.value..=last.value).collect();
    if low_rest.iter().any(|digit| digit.value != digit.least) {
        full = full - ByteSet::of(first.value);
        add(ByteSet::of(first.value), low_rest, &most);
    }
    if high_rest.iter().any(|digit| digit.value != digit.most) {
        full = full - ByteSet::of(last.value);
        add(ByteSet::of(last.value), &least, high_rest);
    }
    add(full, &least, &most);
    rows
}
