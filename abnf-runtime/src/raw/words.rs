//! Several bytes at once, in a machine word. The first is the lowest.

use abnf_format::Class;
use abnf_format::DIGIT_RUNS;

use super::view::{peek, window};

pub(crate) const ONES: u64 = u64::MAX / 0xFF;
/// The last so many bytes of four.
const LAST: [u32; 8] = [0, 0xFF00_0000, 0xFFFF_0000, 0xFFFF_FF00, u32::MAX, 0, 0, 0];

/// The eight bytes from `at`, with zeros for those past the end.
#[inline(always)]
pub fn word(input: &[u8], at: usize) -> u64 {
    match (peek(input, at), input.last_chunk()) {
        (Some(&bytes), _) => u64::from_le_bytes(bytes),
        (None, Some(&last)) => {
            u64::from_le_bytes(last).unbounded_shr(8 * (at + 8 - input.len()) as u32)
        }
        (None, None) => short_word(input, at),
    }
}

/// The same for four. Near the end the load is pulled back, as a branch there would be mispredicted.
#[inline(always)]
fn half_word(input: &[u8], at: usize) -> u64 {
    match window::<4>(input, at) {
        Some((start, &bytes)) => {
            u64::from(u32::from_le_bytes(bytes)).wrapping_shr(8 * (at - start) as u32)
        }
        None => short_word(input, at),
    }
}

/// [`word`] for an input of fewer than eight bytes, by loads that overlap.
#[inline]
fn short_word(input: &[u8], at: usize) -> u64 {
    let placed = |bytes: u32, at: usize| u64::from(bytes).wrapping_shl(8 * at as u32);
    let all = match (input.first_chunk().zip(input.last_chunk()), input.len()) {
        (Some((&first, &last)), len) => {
            placed(u32::from_le_bytes(first), 0) | placed(u32::from_le_bytes(last), len - 4)
        }
        (None, 0) => 0,
        (None, len) => {
            [0, len / 2, len - 1].iter().fold(0, |all, &at| all | placed(input[at].into(), at))
        }
    };
    all >> (8 * at.min(7))
}

/// The `N` bytes from `at`, where `N` is at most 8, if there are that many.
#[inline(always)]
pub fn load<const N: usize>(input: &[u8], at: usize) -> u64 {
    let mut bytes = [0; 8];
    bytes[..N.min(8)].copy_from_slice(&peek::<N>(input, at).unwrap_or(&[0; N])[..N.min(8)]);
    u64::from_le_bytes(bytes)
}

/// How many members of a class stand at `at`, up to `N`, without a branch. `N` is at most 8.
#[inline(always)]
pub fn run_len<const N: usize>(class: &Class<&[u8; 256]>, input: &[u8], at: usize) -> usize {
    let word = window::<8>(input, at).map_or_else(
        || short_word(input, at),
        |(start, &bytes)| u64::from_le_bytes(bytes).wrapping_shr(8 * (at - start) as u32),
    );
    let (mut len, mut goes_on) = (0, 1);
    for &byte in &word.to_le_bytes()[..N] {
        goes_on &= class.members[usize::from(byte)];
        len += goes_on;
    }
    usize::from(len).min(input.len() - at)
}

/// The high bit of each byte that lies outside its range, from its byte of `low` to its byte of `high`.
/// The ranges are within ASCII. Only the first such byte is sure to be told rightly.
#[inline(always)]
pub fn outside(word: u64, low: u64, high: u64) -> u64 {
    let (above, not_below) =
        (word.wrapping_add(0x7F * ONES - high), word.wrapping_add(0x80 * ONES - low));
    (word | above | !not_below) & (0x80 * ONES)
}

/// How many digits stand at `at`, up to 3, their entry in `table`, and their value. The table has the
/// numbers of one digit, then those of two, then those of three.
#[inline(always)]
pub fn digit_run(table: &[u8; DIGIT_RUNS], input: &[u8], at: usize) -> (usize, usize, u64) {
    let digit = |place: usize| {
        let digit = usize::from(*input.get(at + place)?).wrapping_sub(0x30);
        (digit < 10).then_some(digit)
    };
    let found =
        |len, shorter: usize, value: usize| (len, table[shorter + value].into(), value as u64);
    let Some(first) = digit(0) else { return (0, 0, 0) };
    let Some(second) = digit(1) else { return found(1, 0, first) };
    let Some(third) = digit(2) else { return found(2, 10, first * 10 + second) };
    found(3, 110, first * 100 + second * 10 + third)
}

/// The end of the digits at `at`, and the number that they make when appended to `value`.
#[inline(always)]
pub fn number_run(input: &[u8], mut at: usize, mut value: u64) -> (usize, u64) {
    while let Some(digit @ ..10) = input.get(at).map(|&byte| u64::from(byte).wrapping_sub(0x30)) {
        (at, value) = (at + 1, value.wrapping_mul(10).wrapping_add(digit));
    }
    (at, value)
}

/// The value of the `len` digits at `at`, of which there are between `MIN` and `MAX`, and at most 16.
/// Of anything else it is some number.
#[inline(always)]
pub fn digits<const MIN: usize, const MAX: usize>(input: &[u8], at: usize, len: usize) -> u64 {
    let len = if MIN == MAX { MAX } else { len };
    // Zeros in front fill the word, and neighbours are joined until one number is left.
    let four = |word: u64, len: usize| {
        let digits = (word as u32 & 0x0F0F_0F0F).wrapping_shl(32u32.wrapping_sub(8 * len as u32));
        u64::from(
            ((digits.wrapping_mul(0x0A01) >> 8) & 0x00FF_00FF).wrapping_mul(0x0064_0001) >> 16,
        )
    };
    let eight = |word: u64, len: usize| {
        eight_digits((word & (15 * ONES)).wrapping_shl(64u32.wrapping_sub(8 * len as u32)))
    };
    match MAX {
        ..=2 if MIN == MAX => peek::<MAX>(input, at).map_or(0, |digits| {
            digits.iter().fold(0, |number, digit| number * 10 + u64::from(digit & 15))
        }),
        ..=4 if MIN == MAX => four(load::<MAX>(input, at), len),
        // Where four bytes end with the digits, what stands before them is masked out.
        ..=4 => match peek::<4>(input, (at + len).wrapping_sub(4)) {
            Some(&bytes) => four(u64::from(u32::from_le_bytes(bytes) & LAST[len % 8]), 4),
            None => four(half_word(input, at), len),
        },
        _ if len <= 8 => eight(word(input, at), len),
        _ => eight(word(input, at), len - 8) * 100_000_000 + eight(word(input, at + len - 8), 8),
    }
}

/// The number whose eight digits have the values of these bytes.
#[inline(always)]
pub(crate) fn eight_digits(values: u64) -> u64 {
    let pairs = (values.wrapping_mul(0x0A01) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(0x0064_0001) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(0x2710_0000_0001) >> 32
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn digits_have_their_value_wherever_they_stand() {
        let all = b"9081726354012349988";
        for (start, end) in (0..all.len())
            .flat_map(|start| (start + 1..=all.len().min(start + 16)).map(move |end| (start, end)))
        {
            let (len, expected) =
                (end - start, core::str::from_utf8(&all[start..end]).unwrap().parse().unwrap());
            for (input, at) in [(&all[..], start), (&all[..end], start), (&all[start..end], 0)] {
                let fixed = [
                    digits::<1, 1>,
                    digits::<2, 2>,
                    digits::<3, 3>,
                    digits::<4, 4>,
                    digits::<5, 5>,
                ];
                let ways = [
                    Some(digits::<1, 16> as fn(&[u8], usize, usize) -> u64),
                    (len <= 4).then_some(digits::<1, 4>),
                    fixed.get(len - 1).copied(),
                ];
                ways.into_iter()
                    .flatten()
                    .for_each(|way| assert_eq!(way(input, at, len), expected));
            }
        }
    }
}
