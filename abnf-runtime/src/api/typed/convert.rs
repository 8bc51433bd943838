//! Turning spans of the input into the values of fields.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String};
use core::num::ParseIntError;
use core::ops::Range;

use abnf_format::Limits;

use crate::base::error::{Error, Limit, Origin};
use crate::base::input::{Input, Unit};
use crate::base::share::Share;
use crate::raw;

/// The input of a typed parse.
#[derive(Clone)]
pub struct Source<'a, U> {
    units: &'a [U],
    /// The same as text, where the caller's type proves that it is.
    text: Option<&'a str>,
    #[cfg(feature = "bytes")]
    pub(crate) shared: Option<&'a bytes::Bytes>,
    /// How many separately declared types are being parsed around this one.
    depth: usize,
    pub(super) share: Share,
}

impl<'a, U: Unit> Source<'a, U> {
    /// The source, and the span of all its bytes.
    #[inline(always)]
    pub(super) fn new<I: Input<U> + ?Sized>(input: &'a I) -> (Self, Slot) {
        let units = input.units();
        let source = Self {
            units,
            text: input.text(),
            #[cfg(feature = "bytes")]
            shared: input.shared(),
            depth: 0,
            share: Share::whole(),
        };
        (source, Slot { start: 0, end: size_of_val(units) })
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &'a [u8] {
        U::bytes(self.units)
    }

    /// Whether a span that is `true` or `false` is the former.
    #[inline(always)]
    pub fn truth(&self, span: Slot) -> bool {
        span.end - span.start == "true".len() * size_of::<U>()
    }

    /// A span in units.
    #[inline(always)]
    pub fn range(&self, span: Slot) -> Range<usize> {
        span.start / size_of::<U>()..span.end / size_of::<U>()
    }

    /// Whether it is that of a second parse.
    #[cfg(feature = "alloc")]
    pub(super) fn is_nested(&self) -> bool {
        self.depth > 0
    }

    /// The source for a type that parses its span again, unless that passes a limit.
    #[inline]
    pub(super) fn nested(&self, span: Slot, limits: &Limits) -> Result<Self, Error> {
        let share = match self.depth > limits.depth as usize {
            true => Err(Limit::Depth),
            false => self.share.lend(limits, size_of_val(self.units), span.end - span.start),
        };
        let share = share.map_err(|limit| Error::limit(span.start / size_of::<U>(), limit))?;
        Ok(Self { depth: self.depth + 1, share, ..*self })
    }
}

impl Source<'_, u8> {
    /// The number in a span that is known to be digits, between `MIN` and `MAX` of them, if it is short
    /// and fits.
    #[inline(always)]
    pub fn digits<T: TryFrom<u64>, const MIN: usize, const MAX: usize>(
        &self,
        span: Slot,
    ) -> Option<T> {
        let len = span.end.wrapping_sub(span.start);
        let is_short = MIN > 0 && MAX <= 16 || (1..=16).contains(&len);
        is_short
            .then(|| raw::words::digits::<MIN, MAX>(self.units, span.start, len))?
            .try_into()
            .ok()
    }
}

/// The span of a field, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// Where it starts.
    pub start: usize,
    /// Where it ends, or `usize::MAX` while it has not matched.
    pub end: usize,
}

impl Slot {
    /// A field that has not matched.
    pub const EMPTY: Self = Self { start: 0, end: usize::MAX };

    /// The span, if the field has matched since the last call.
    #[inline(always)]
    pub fn take(&mut self) -> Option<Self> {
        let end = core::mem::replace(&mut self.end, usize::MAX);
        (end != usize::MAX).then_some(Self { start: self.start, end })
    }
}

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
            Some(text) => text.get(span.start..span.end),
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
                let number = few_digits(text).and_then(|number| number.try_into().ok());
                let refusal = |error: Option<_>| Refusal::Own(error.map_or(Origin::Unknown, Origin::Integer));
                number.map_or_else(|| parse(text), Ok).map_err(refusal)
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

#[inline(always)]
fn few_digits(text: &[u8]) -> Option<u32> {
    let digit = |number: u32, byte: &u8| Some(number * 10 + char::from(*byte).to_digit(10)?);
    (1..=9).contains(&text.len()).then(|| text.iter().try_fold(0, digit))?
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
