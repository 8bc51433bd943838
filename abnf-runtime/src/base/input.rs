//! What can be matched.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, vec::Vec};

use crate::raw;

/// Input made of units `U`: text or bytes for `u8`, and slices of `u16` under UTF-16.
///
/// That is a `str` or a `String`, a slice, array or `Vec` of units, and with the feature `bytes` its
/// `Bytes` and `BytesMut`. This trait is sealed. For any other buffer, pass `&buffer[..]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not input made of `{U}`",
    note = "pass `&str` or `&[u8]`, or under `encoding = \"utf-16\"` pass `&[u16]`"
)]
pub trait Input<U = u8>: View<U> {}

#[diagnostic::do_not_recommend]
impl<U, T: View<U> + ?Sized> Input<U> for T {}

/// The methods of [`Input`]. They are no part of the public interface.
pub trait View<U> {
    /// The units.
    fn units(&self) -> &[U];

    /// The same as text, if its type proves that it is UTF-8.
    fn text(&self) -> Option<&str> {
        None
    }

    /// The same as memory that fields can share.
    #[cfg(feature = "bytes")]
    fn shared(&self) -> Option<&bytes::Bytes> {
        None
    }
}

#[cfg(feature = "bytes")]
impl View<u8> for bytes::Bytes {
    #[inline]
    fn units(&self) -> &[u8] {
        self
    }

    #[inline]
    fn shared(&self) -> Option<&Self> {
        Some(self)
    }
}

impl View<u8> for str {
    #[inline]
    fn units(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline]
    fn text(&self) -> Option<&str> {
        Some(self)
    }
}

impl<U: Unit> View<U> for [U] {
    fn units(&self) -> &[U] {
        self
    }
}

impl<U: Unit, const N: usize> View<U> for [U; N] {
    fn units(&self) -> &[U] {
        self
    }
}

macro_rules! view_through_deref {
    ($($(#[$attribute:meta])* [$($generics:tt)*] $type:ty as $unit:ty;)*) => {$(
        $(#[$attribute])*
        impl<$($generics)*> View<$unit> for $type {
            #[inline]
            fn units(&self) -> &[$unit] {
                (**self).units()
            }

            #[inline]
            fn text(&self) -> Option<&str> {
                (**self).text()
            }

            #[cfg(feature = "bytes")]
            #[inline]
            fn shared(&self) -> Option<&bytes::Bytes> {
                (**self).shared()
            }
        }
    )*};
}

view_through_deref! {
    [U, T: View<U> + ?Sized] &T as U;
    #[cfg(feature = "alloc")] [U, T: View<U> + ?Sized] Box<T> as U;
    #[cfg(feature = "alloc")] [U, T: View<U> + alloc::borrow::ToOwned + ?Sized] Cow<'_, T> as U;
    #[cfg(feature = "alloc")] [U: Unit] Vec<U> as U;
    #[cfg(feature = "alloc")] [] String as u8;
    #[cfg(feature = "bytes")] [] bytes::BytesMut as u8;
}

/// A unit of input: `u8` or `u16`.
pub trait Unit: Copy + 'static {
    /// The units as they lie in memory.
    fn bytes(units: &[Self]) -> &[u8];

    /// Undoes [`Unit::bytes`].
    fn with_units<T>(bytes: &[u8], read: impl FnOnce(&[Self]) -> T) -> T;

    /// Each character with its length in units. A unit that is part of none comes as an `Err`.
    fn chars(units: &[Self]) -> impl Iterator<Item = (Result<char, u16>, usize)> + Clone;
}

impl Unit for u8 {
    #[inline]
    fn bytes(units: &[u8]) -> &[u8] {
        units
    }

    fn with_units<T>(bytes: &[u8], read: impl FnOnce(&[u8]) -> T) -> T {
        read(bytes)
    }

    fn chars(units: &[u8]) -> impl Iterator<Item = (Result<char, u16>, usize)> + Clone {
        units.utf8_chunks().flat_map(|chunk| {
            let valid = chunk.valid().chars().map(|char| (Ok(char), char.len_utf8()));
            valid.chain(chunk.invalid().iter().map(|&byte| (Err(byte.into()), 1)))
        })
    }
}

impl Unit for u16 {
    #[inline]
    fn bytes(units: &[u16]) -> &[u8] {
        raw::bytes_of(units)
    }

    fn with_units<T>(bytes: &[u8], read: impl FnOnce(&[u16]) -> T) -> T {
        match raw::units_of(bytes) {
            Some(units) => read(units),
            // Only a stream's own buffer can be misaligned, and only with `alloc` is there one.
            #[cfg(feature = "alloc")]
            None => {
                let unit = |pair: &[u8]| u16::from_ne_bytes([pair[0], pair[1]]);
                read(&bytes.chunks_exact(2).map(unit).collect::<Vec<_>>())
            }
            #[cfg(not(feature = "alloc"))]
            None => read(&[]),
        }
    }

    fn chars(units: &[u16]) -> impl Iterator<Item = (Result<char, u16>, usize)> + Clone {
        char::decode_utf16(units.iter().copied()).map(|decoded| match decoded {
            Ok(char) => (Ok(char), char.len_utf16()),
            Err(error) => (Err(error.unpaired_surrogate()), 1),
        })
    }
}
