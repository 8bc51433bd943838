//! Text with escapes. Decoding borrows unless it must change something.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use super::{Coding, DecodeError, hex};

/// A bare word, or a string in double quotes in which a backslash stands before a byte that is meant
/// as it is. White space round the quotes is left out.
///
/// It gives `Cow<str>`, `String`, `Box<str>`, `Cow<[u8]>`, `Vec<u8>` or `Box<[u8]>`.
#[derive(Clone, Copy, Debug)]
pub struct Quoted;

/// Text in which `%` and two hexadecimal digits stand for a byte. A `+` is just that.
///
/// It gives the same types as [`Quoted`].
#[derive(Clone, Copy, Debug)]
pub struct Percent;

impl Quoted {
    fn bytes(text: &[u8]) -> Result<Cow<'_, [u8]>, DecodeError> {
        let inside = match text.trim_ascii() {
            [b'"', inside @ .., b'"'] => inside,
            [b'"', ..] => return Err(DecodeError::Escape),
            _ => return Ok(text.into()),
        };
        if !inside.iter().any(|byte| matches!(byte, b'\\' | b'"')) {
            return Ok(inside.into());
        }
        let (mut rest, mut bytes) = (inside.iter(), Vec::with_capacity(inside.len()));
        while let Some(&byte) = rest.next() {
            bytes.push(match byte {
                b'\\' => *rest.next().ok_or(DecodeError::Escape)?,
                b'"' => return Err(DecodeError::Escape),
                byte => byte,
            });
        }
        Ok(bytes.into())
    }

    fn write(bytes: &[u8], fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
        if !bytes.trim_ascii_start().starts_with(b"\"") && fits(bytes) {
            return write(bytes);
        }
        write(b"\"");
        for &byte in bytes {
            let only_escaped = || !fits(&[b'"', byte, b'"']) && fits(&[b'"', b'\\', byte, b'"']);
            let escaped = matches!(byte, b'"' | b'\\') || only_escaped();
            write(&[b'\\', byte][usize::from(!escaped)..]);
        }
        write(b"\"");
    }
}

impl Percent {
    fn bytes(text: &[u8]) -> Result<Cow<'_, [u8]>, DecodeError> {
        if !text.contains(&b'%') {
            return Ok(text.into());
        }
        let (mut pieces, mut bytes) =
            (text.split(|&byte| byte == b'%'), Vec::with_capacity(text.len()));
        bytes.extend(pieces.next().unwrap_or_default());
        for piece in pieces {
            let (digits, rest) = piece.split_at_checked(2).ok_or(DecodeError::Escape)?;
            bytes.push(hex::byte(digits)?);
            bytes.extend(rest);
        }
        Ok(bytes.into())
    }

    fn write(bytes: &[u8], fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
        if !bytes.contains(&b'%') && fits(bytes) {
            return write(bytes);
        }
        for &byte in bytes {
            let [high, low] = hex::digits(byte)[0];
            if byte != b'%' && fits(&[byte]) { write(&[byte]) } else { write(&[b'%', high, low]) }
        }
    }
}

fn text(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>, DecodeError> {
    match bytes {
        Cow::Borrowed(bytes) => core::str::from_utf8(bytes).ok().map(Cow::Borrowed),
        Cow::Owned(bytes) => String::from_utf8(bytes).ok().map(Cow::Owned),
    }
    .ok_or(DecodeError::Utf8)
}

macro_rules! codings {
    ($coding:ty) => {
        codings!($coding: text => Cow<'a, str>, String, Box<str>);
        codings!($coding: Ok => Cow<'a, [u8]>, Vec<u8>, Box<[u8]>);
    };
    ($coding:ty: $check:path => $($type:ty),*) => {$(
        impl<'a> Coding<'a, $type> for $coding {
            type Error = DecodeError;

            #[inline]
            fn decode(input: &'a [u8]) -> Result<$type, DecodeError> {
                Self::bytes(input).and_then($check).map(Into::into)
            }

            fn encode(value: &$type, fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
                Self::write((**value).as_ref(), fits, write);
            }
        }
    )*};
}

codings!(Quoted);
codings!(Percent);
