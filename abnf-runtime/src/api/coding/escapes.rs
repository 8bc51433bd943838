//! Text with escapes. Decoding borrows unless it must change something.

use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use abnf_format::ByteSet;

use super::sealed::Exact;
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
    fn is_special(byte: &u8) -> bool {
        matches!(byte, b'"' | b'\\')
    }

    fn bytes(text: &[u8]) -> Result<Cow<'_, [u8]>, DecodeError> {
        let inside = match text.trim_ascii() {
            [b'"', inside @ .., b'"'] => inside,
            [b'"', ..] => return Err(DecodeError::Escape),
            _ => return Ok(text.into()),
        };
        if !inside.iter().any(Self::is_special) {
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
        let mut short = [b'"'; 128];
        if let Some(quoted) =
            short.get_mut(..bytes.len() + 2).filter(|_| !bytes.iter().any(Self::is_special))
        {
            quoted[1..=bytes.len()].copy_from_slice(bytes);
            if fits(quoted) {
                return write(quoted);
            }
        }
        // The rule is asked about each byte once.
        let (mut asked, mut escaped) = (ByteSet::EMPTY, ByteSet::EMPTY);
        let needs_escape = |&byte: &u8| {
            if !asked.contains(byte) {
                asked |= ByteSet::of(byte);
                if Self::is_special(&byte)
                    || !fits(&[b'"', byte, b'"']) && fits(&[b'"', b'\\', byte, b'"'])
                {
                    escaped |= ByteSet::of(byte);
                }
            }
            escaped.contains(byte)
        };
        let (mut start, places) = (0, bytes.iter().map(needs_escape).enumerate());
        write(b"\"");
        for (at, _) in places.filter(|place| place.1) {
            write(&bytes[core::mem::replace(&mut start, at)..at]);
            write(b"\\");
        }
        write(&bytes[start..]);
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
        // A rule may take a character only after or between others, so each is tried among some.
        let stands_bare = |char: &[u8], is_first: bool| {
            let among = |before: &[u8], after: &[u8]| {
                let (mut text, mut len) = ([0; 8], 0);
                for &byte in before.iter().chain(char).chain(after) {
                    (text[len], len) = (byte, len + 1);
                }
                fits(&text[..len])
            };
            char != b"%"
                && (fits(char)
                    || among(b"", b"a")
                    || !is_first && (among(b"a", b"") || among(b"a", b"a")))
        };
        let case = usize::from(!fits(b"%AA") && fits(b"%aa"));
        let chars = bytes.utf8_chunks().flat_map(|chunk| {
            chunk
                .valid()
                .split_inclusive(|_| true)
                .map(str::as_bytes)
                .chain(chunk.invalid().chunks(1))
        });
        for (index, char) in chars.enumerate() {
            if stands_bare(char, index == 0) {
                write(char);
            } else {
                char.iter()
                    .map(|&byte| hex::digits(byte)[case])
                    .for_each(|[high, low]| write(&[b'%', high, low]));
            }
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
            const EXACT: Exact = Exact(true);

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
