//! Plain decimal fractions, which are most of the floats in any protocol.

use crate::raw::peek;
use crate::raw::words::{ONES, eight_digits, load};

/// The most digits that always fit a `u64`.
const MAX_DIGITS: usize = 19;
const MAX_PLACES: usize = 16;
/// Enough bytes for every load, whatever they hold.
const WINDOW: usize = 32;

/// A power of ten.
#[derive(Clone, Copy)]
struct Power {
    value: u64,
    /// The first 64 bits of its inverse, and the power of two that they must be divided by.
    inverse: u64,
    shift: u32,
}

static POWERS: [Power; MAX_PLACES + 1] = {
    let (mut powers, mut at) = ([Power { value: 1, inverse: 1 << 63, shift: 63 }; _], 1);
    while at < powers.len() {
        let value = 10 * powers[at - 1].value;
        let shift = 64 + value.ilog2();
        powers[at] = Power { value, inverse: ((1u128 << shift) / value as u128) as u64, shift };
        at += 1;
    }
    powers
};

/// The nearest float to `input[start..end]`, if that is an optional `-`, up to 7 digits, a point, and up
/// to 16 more, with no more than 19 in all. There is none if it lies almost halfway between two floats.
#[inline(always)]
pub(super) fn fraction(input: &[u8], start: usize, end: usize) -> Option<f64> {
    #[inline(never)]
    fn padded(text: &[u8]) -> Option<f64> {
        let mut window = [0; WINDOW];
        window.get_mut(..text.len())?.copy_from_slice(text);
        at_front(&window, text.len())
    }
    match peek(input, start) {
        Some(window) => at_front(window, end.wrapping_sub(start)),
        None => padded(input.get(start..end)?),
    }
}

#[inline(always)]
fn at_front(window: &[u8; WINDOW], len: usize) -> Option<f64> {
    let values = |at: usize| load::<8>(window, at) ^ (0x30 * ONES);
    // Only the first byte that is no digit is sure to be told rightly.
    let strays = |values: u64| (values.wrapping_add(0x76 * ONES) | values) & (0x80 * ONES);
    let first = |values: u64, count: usize| values << (64 - 8 * count);

    let sign = usize::from(window[0] == b'-');
    let whole = strays(values(sign)).trailing_zeros() as usize / 8;
    let places = len.wrapping_sub(sign + whole + 1);
    if !(1..8).contains(&whole)
        || window[sign + whole] != b'.'
        || !(1..=MAX_PLACES).contains(&places)
        || whole + places > MAX_DIGITS
    {
        return None;
    }
    let after = sign + whole + 1;
    let (high, low) = match places {
        ..=8 => (0, first(values(after), places)),
        _ => (first(values(after), places - 8), values(after + places - 8)),
    };
    let Power { value, inverse, shift } = POWERS[places];
    let all = (strays(high) | strays(low) == 0).then(|| {
        eight_digits(first(values(sign), whole)) * value
            + eight_digits(high) * 100_000_000
            + eight_digits(low)
    })?;

    // The exact quotient is less than 2 above this one, which has 10 bits more than a float.
    let left = (all | 1).leading_zeros();
    let product = ((u128::from(all << left) * u128::from(inverse)) >> 64) as u64;
    let right = (product >> 63) as u32;
    let quotient = product >> right;
    let exponent = u64::from(1023 + 64 + right - left - shift);
    let scale = f64::from_bits((sign as u64) << 63 | exponent << 52);
    let may_pass_halfway = (0x1FE..=0x200).contains(&(quotient & 0x3FF));
    (!may_pass_halfway).then_some(quotient as i64 as f64 * scale)
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::format;

    use super::*;

    #[test]
    fn a_fraction_is_what_the_standard_library_reads() {
        let numbers = std::iter::successors(Some(0u64), |number| {
            Some(number.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1))
        });
        let (mut tried, mut found) = (0, 0);
        for (number, round) in numbers.zip(0..200_000) {
            let (all, (whole, places)) =
                (format!("{number:020}"), (1 + round % 7, 1 + round / 7 % 16));
            let (sign, after) = (["", "-"][round % 2], "9".repeat(round % 3 * 15));
            let text = format!("1{sign}{}.{}{after}", &all[1..=whole], &all[20 - places..]);
            let end = text.len() - after.len();
            tried += usize::from(whole + places <= MAX_DIGITS);
            if let Some(float) = fraction(text.as_bytes(), 1, end) {
                assert_eq!(
                    float.to_bits(),
                    text[1..end].parse::<f64>().unwrap().to_bits(),
                    "{text}"
                );
                found += 1;
            }
        }
        assert!((tried * 99 / 100..=tried).contains(&found), "{found} of {tried}");
        for exact in ["0.0", "-0.0", "0.5", "1.0", "4194303.875", "0.0000000000000001"] {
            let expected = exact.parse::<f64>().unwrap().to_bits();
            assert_eq!(
                fraction(exact.as_bytes(), 0, exact.len()).map(f64::to_bits),
                Some(expected)
            );
        }
        for other in ["1", "1.", ".5", "1.5e3", "1.2345678e9", "1,5", "--1.0", "+1.0", ""] {
            assert_eq!(fraction(other.as_bytes(), 0, other.len()), None, "{other}");
        }
    }
}
