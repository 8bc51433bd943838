//! Hexadecimal digits.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};

use super::sealed::Exact;
use super::{Coding, DecodeError};

/// Hexadecimal digits in either case: an unsigned integer, or two for each byte of a `[u8; N]`,
/// `Vec<u8>`, `Box<[u8]>` or `Cow<[u8]>`.
#[derive(Clone, Copy, Debug)]
pub struct Hex;

const CASES: [&[u8; 16]; 2] = [b"0123456789ABCDEF", b"0123456789abcdef"];

/// Each byte's value as a digit, or more than any has.
static VALUES: [u8; 256] = {
    let (mut values, mut digit) = ([u8::MAX; 256], 0);
    while digit < 16 {
        values[CASES[0][digit] as usize] = digit as u8;
        values[CASES[1][digit] as usize] = digit as u8;
        digit += 1;
    }
    values
};

#[inline]
fn digit(byte: u8) -> Result<u8, DecodeError> {
    Some(VALUES[usize::from(byte)]).filter(|&digit| digit < 16).ok_or(DecodeError::Digit)
}

/// The byte that two digits stand for.
#[inline]
pub(super) fn byte(digits: &[u8]) -> Result<u8, DecodeError> {
    match *digits {
        [high, low] => Ok(digit(high)? << 4 | digit(low)?),
        _ => Err(DecodeError::Digit),
    }
}

/// The two digits of a byte, in capitals and in small letters.
pub(super) fn digits(byte: u8) -> [[u8; 2]; 2] {
    CASES.map(|case| [case[usize::from(byte >> 4)], case[usize::from(byte & 15)]])
}

/// Writes a number with the fewest digits that fit.
fn encode_number(number: u128, fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
    let texts = CASES.map(|case| -> [u8; 32] {
        core::array::from_fn(|at| case[(number >> (124 - 4 * at)) as usize & 15])
    });
    let zeros = (number.leading_zeros() as usize / 4).min(31);
    let mut forms =
        (0..=zeros).rev().flat_map(|start| texts.iter().map(move |text| &text[start..]));
    write(forms.find(|form| fits(form)).unwrap_or(&texts[0][zeros..]));
}

/// Writes bytes in capitals, unless the rule has small letters only.
fn encode_bytes(bytes: &[u8], fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
    // Which case the rule takes shows in a run of one letter, if a run of that length can be tried.
    let len = (2 * bytes.len()).min(128);
    let small = !fits(&[b'A'; 128][..len]) && fits(&[b'a'; 128][..len]);
    bytes.iter().for_each(|&byte| write(&digits(byte)[usize::from(small)]));
}

macro_rules! numbers {
    ($($type:ty)*) => {$(
        impl Coding<'_, $type> for Hex {
            type Error = DecodeError;
            const EXACT: Exact = Exact(true);

            #[inline]
            fn decode(text: &[u8]) -> Result<$type, DecodeError> {
                let (first, rest) = text.split_first().ok_or(DecodeError::Digit)?;
                rest.iter().try_fold(<$type>::from(digit(*first)?), |number, &byte| {
                    Ok(number.checked_mul(16).ok_or(DecodeError::Size)? | <$type>::from(digit(byte)?))
                })
            }

            fn encode(value: &$type, fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
                encode_number(*value as u128, fits, write);
            }
        }
    )*};
}

numbers!(u8 u16 u32 u64 u128 usize);

impl<const N: usize> Coding<'_, [u8; N]> for Hex {
    type Error = DecodeError;
    const EXACT: Exact = Exact(true);

    fn decode(text: &[u8]) -> Result<[u8; N], DecodeError> {
        if text.len() != 2 * N {
            return Err(DecodeError::Size);
        }
        let mut bytes = [0; N];
        for (place, pair) in bytes.iter_mut().zip(text.chunks(2)) {
            *place = byte(pair)?;
        }
        Ok(bytes)
    }

    fn encode(value: &[u8; N], fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
        encode_bytes(value, fits, write);
    }
}

#[cfg(feature = "alloc")]
macro_rules! lists {
    ($($type:ty),*) => {$(
        impl Coding<'_, $type> for Hex {
            type Error = DecodeError;
            const EXACT: Exact = Exact(true);

            fn decode(text: &[u8]) -> Result<$type, DecodeError> {
                text.chunks(2).map(byte).collect()
            }

            fn encode(value: &$type, fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
                encode_bytes(value, fits, write);
            }
        }
    )*};
}

#[cfg(feature = "alloc")]
lists!(Vec<u8>, Box<[u8]>);

#[cfg(feature = "alloc")]
impl<'t> Coding<'_, Cow<'t, [u8]>> for Hex {
    type Error = DecodeError;
    const EXACT: Exact = Exact(true);

    fn decode(text: &[u8]) -> Result<Cow<'t, [u8]>, DecodeError> {
        text.chunks(2).map(byte).collect()
    }

    fn encode(value: &Cow<'t, [u8]>, fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
        encode_bytes(value, fits, write);
    }
}
