//! Turning spans of the input into the values of fields.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String};
use core::num::ParseIntError;
use core::ops::Range;

use super::source::{Slot, Source};
use crate::base::error::{Error, Origin};
use crate::base::sink::Digits;
use crate::raw;

/// A span that does not convert.
pub enum Refusal {
    /// The conversion has refused it.
    Own(Origin),
    /// A second parse has.
    Nested(Error),
}

impl Refusal {
    /// No more is known.
    #[inline(always)]
    pub(super) fn plain() -> Self {
        Self::Own(Origin::Unknown)
    }
}

/// A type that is made from a span of the input.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be made from matched input",
    note = "take `&str`, `&[u8]`, `String`, `Range<usize>` or an `#[abnf]` type of the same encoding"
)]
pub trait FromSpan<'a, U>: Sized {
    /// Converts the span.
    fn from_span(source: &Source<'a, U>, span: Slot) -> Result<Self, Refusal>;
}

impl<'a, U> FromSpan<'a, U> for &'a [U] {
    #[inline(always)]
    fn from_span(source: &Source<'a, U>, span: Slot) -> Result<Self, Refusal> {
        source.units.get(Range::from_span(source, span)?).ok_or_else(Refusal::plain)
    }
}

impl<U> FromSpan<'_, U> for Range<usize> {
    #[inline(always)]
    fn from_span(_: &Source<'_, U>, span: Slot) -> Result<Self, Refusal> {
        Ok(span.start / size_of::<U>()..span.end / size_of::<U>())
    }
}

impl<'a> FromSpan<'a, u8> for &'a str {
    #[inline(always)]
    fn from_span(source: &Source<'a, u8>, span: Slot) -> Result<Self, Refusal> {
        match source.text {
            Some(text) => raw::part_of(text, span.start, span.end),
            None => raw::text_of(source.units, span.start, span.end),
        }
        .ok_or_else(Refusal::plain)
    }
}

#[cfg(feature = "alloc")]
impl<'a, U: Copy> FromSpan<'a, U> for Box<[U]> {
    fn from_span(source: &Source<'a, U>, span: Slot) -> Result<Self, Refusal> {
        <&[U]>::from_span(source, span).map(Box::from)
    }
}

#[cfg(feature = "alloc")]
impl<'a, U: Text> FromSpan<'a, U> for String {
    fn from_span(source: &Source<'a, U>, span: Slot) -> Result<Self, Refusal> {
        U::with_text(source, span, |text| Ok(text.into()))
    }
}

#[cfg(feature = "alloc")]
impl<'a, U: Text> FromSpan<'a, U> for Box<str> {
    fn from_span(source: &Source<'a, U>, span: Slot) -> Result<Self, Refusal> {
        U::with_text(source, span, |text| Ok(text.into()))
    }
}

#[cfg(feature = "alloc")]
impl<'a> FromSpan<'a, u8> for Cow<'a, str> {
    fn from_span(source: &Source<'a, u8>, span: Slot) -> Result<Self, Refusal> {
        <&str>::from_span(source, span).map(Cow::Borrowed)
    }
}

#[cfg(feature = "alloc")]
impl FromSpan<'_, u16> for Cow<'_, str> {
    fn from_span(source: &Source<'_, u16>, span: Slot) -> Result<Self, Refusal> {
        String::from_span(source, span).map(Cow::Owned)
    }
}

#[cfg(feature = "alloc")]
impl<'a, U: Clone> FromSpan<'a, U> for Cow<'a, [U]> {
    fn from_span(source: &Source<'a, U>, span: Slot) -> Result<Self, Refusal> {
        <&[U]>::from_span(source, span).map(Cow::Borrowed)
    }
}

/// Reads a few plain digits in place, and leaves all else to `FromStr`.
macro_rules! integers {
    ($($type:ty)*) => {$(
        impl FromSpan<'_, u8> for $type {
            #[inline(always)]
            fn from_span(source: &Source<'_, u8>, span: Slot) -> Result<Self, Refusal> {
                #[inline(never)]
                fn parse(text: &[u8]) -> Result<$type, Option<ParseIntError>> {
                    core::str::from_utf8(text).map_err(|_| None)?.parse().map_err(Some)
                }
                let text = <&[u8]>::from_span(source, span)?;
                let refusal = |error: Option<_>| Refusal::Own(error.map_or(Origin::Unknown, Origin::Integer));
                few_digits(text).map_or_else(|| parse(text), Ok).map_err(refusal)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl FromSpan<'_, u8> for f64 {
    #[inline]
    fn from_span(source: &Source<'_, u8>, span: Slot) -> Result<Self, Refusal> {
        #[inline(never)]
        fn parse(source: &Source<'_, u8>, span: Slot) -> Result<f64, Refusal> {
            <&str>::from_span(source, span)?
                .parse()
                .map_err(|error| Refusal::Own(Origin::Float(error)))
        }
        super::decimal::fraction(source.units, span.start, span.end)
            .map_or_else(|| parse(source, span), Ok)
    }
}

/// The value of a few digits, with a minus sign before them if `T` has one.
#[inline(always)]
fn few_digits<T: TryFrom<i64>>(text: &[u8]) -> Option<T> {
    let is_negative = T::try_from(-1).is_ok() && text.first() == Some(&b'-');
    let digits = &text[usize::from(is_negative)..];
    let (end, value) = raw::words::number_run(digits, 0, 0);
    let value =
        (end == digits.len() && (1..=Digits::MOST).contains(&end)).then_some(value as i64)?;
    T::try_from(if is_negative { -value } else { value }).ok()
}

/// A unit of input whose spans can be read as text.
pub trait Text: Sized {
    /// Calls `read` with the span as text.
    fn with_text<T>(
        source: &Source<'_, Self>,
        span: Slot,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal>;
}

impl Text for u8 {
    #[inline(always)]
    fn with_text<T>(
        source: &Source<'_, u8>,
        span: Slot,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        read(<&str>::from_span(source, span)?)
    }
}

#[cfg(feature = "alloc")]
impl Text for u16 {
    fn with_text<T>(
        source: &Source<'_, u16>,
        span: Slot,
        read: impl FnOnce(&str) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        read(
            &String::from_utf16(<&[u16]>::from_span(source, span)?)
                .map_err(|_| Refusal::plain())?,
        )
    }
}
