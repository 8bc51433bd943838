//! Plain decimal fractions, which are most of the floats in any protocol.

use crate::raw::words::{ONES, digits, outside, word};

/// The most digits that always fit a `u64`.
const MAX_DIGITS: usize = 19;

const FIVES: [u64; MAX_DIGITS + 1] = {
    let (mut powers, mut at) = ([1; MAX_DIGITS + 1], 1);
    while at < powers.len() {
        powers[at] = 5 * powers[at - 1];
        at += 1;
    }
    powers
};

/// The nearest float to `input[start..end]`, if that is an optional `-`, up to 7 digits, a point, and up
/// to 16 more, with no more than 19 in all.
#[inline(always)]
pub(super) fn fraction(input: &[u8], start: usize, end: usize) -> Option<f64> {
    let run = |at: usize| {
        outside(word(input, at), 0x30 * ONES, 0x39 * ONES).trailing_zeros() as usize / 8
    };
    let is_negative = *input.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let (whole, point) = (run(first), first + run(first));
    let places = end.checked_sub(point + 1).filter(|places| (1..=16).contains(places))?;
    let are_digits = run(point + 1) >= places.min(8) && (places <= 8 || run(end - 8) == 8);
    if !(1..8).contains(&whole)
        || input[point] != b'.'
        || !are_digits
        || whole + places > MAX_DIGITS
    {
        return None;
    }
    let five = FIVES[places];
    let all = digits::<1, 8>(input, first, whole) * (five << places)
        + digits::<1, 16>(input, point + 1, places);
    // The quotient has over 60 bits, and its lowest says whether any more follow. So it rounds as the
    // exact one does.
    let (left, more) = (all.leading_zeros().min(63), five.ilog2());
    let dividend = u128::from(all << left) << more;
    let quotient = (dividend / u128::from(five)) as u64;
    let is_inexact = quotient.wrapping_mul(five) != dividend as u64;
    let rounded = (quotient >> 1 | quotient & 1 | u64::from(is_inexact)) as i64 as f64;
    let exponent = 1024 - u64::from(left + more) - places as u64;
    Some(rounded * f64::from_bits(u64::from(is_negative) << 63 | exponent << 52))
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
        for (number, round) in numbers.zip(0..50_000) {
            let (all, (whole, places)) =
                (format!("{number:020}"), (1 + round % 7, 1 + round / 7 % 16));
            let sign = ["", "-"][round % 2];
            let text = format!("1{sign}{}.{}9", &all[1..=whole], &all[20 - places..]);
            let expected = (whole + places <= MAX_DIGITS)
                .then(|| text[1..text.len() - 1].parse::<f64>().unwrap().to_bits());
            assert_eq!(
                fraction(text.as_bytes(), 1, text.len() - 1).map(f64::to_bits),
                expected,
                "{text}"
            );
        }
        for other in ["1", "1.", ".5", "1.5e3", "1.2345678e9", "1,5", "--1.0", "+1.0", ""] {
            assert_eq!(fraction(other.as_bytes(), 0, other.len()), None, "{other}");
        }
    }
}
