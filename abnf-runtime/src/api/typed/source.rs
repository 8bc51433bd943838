//! The input of a typed parse, and spans of it.

use core::ops::Range;

use abnf_format::Limits;

use crate::base::error::{Error, Limit};
use crate::base::input::{Input, Unit};
use crate::base::share::Share;
use crate::base::sink::Digits;
use crate::raw;

/// The input of a typed parse.
#[derive(Clone)]
pub struct Source<'a, U> {
    pub(super) units: &'a [U],
    /// The same as text, where the caller's type proves that it is.
    pub(super) text: Option<&'a str>,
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
    /// The number in a span that ends with `digits`, if it has only a minus sign besides, and fits.
    #[inline(always)]
    pub fn number<T: TryFrom<u64> + TryFrom<i64>>(
        &self,
        span: Slot,
        digits: Option<Digits>,
    ) -> Option<T> {
        let Digits { start, value } = digits?;
        let is_signed = T::try_from(-1i64).is_ok();
        if !(1..=Digits::MOST).contains(&span.end.wrapping_sub(start)) {
            None
        } else if span.start == start {
            T::try_from(value).ok()
        } else if is_signed && self.units.get(span.start..start) == Some(b"-") {
            T::try_from(-(value as i64)).ok()
        } else {
            None
        }
    }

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
