//! Conversions by code that is not ours: `FromStr`, `with` functions and codings.

use core::marker::PhantomData;
use core::str::FromStr;

use super::cause::{Failed, Silent};
use super::convert::{FromSpan, Refusal, Text};
use super::source::{Slot, Source};
use crate::api::coding::Coding;

/// Chooses how a type is converted. In `(&Probe::<T, U>::NEW).convert(…)`, method look-up finds
/// [`ViaFromSpan`] before [`ViaFromStr`].
pub struct Probe<T, U>(PhantomData<fn(U) -> T>);

impl<T, U> Probe<T, U> {
    /// The probe.
    pub const NEW: Self = Self(PhantomData);
}

/// The conversion of a type that implements [`FromSpan`].
pub trait ViaFromSpan<'a, T, U> {
    /// Converts the span.
    fn convert(&self, source: &Source<'a, U>, span: Slot) -> Result<T, Failed<Silent>>;
}

impl<'a, T: FromSpan<'a, U>, U> ViaFromSpan<'a, T, U> for Probe<T, U> {
    #[inline(always)]
    fn convert(&self, source: &Source<'a, U>, span: Slot) -> Result<T, Failed<Silent>> {
        T::from_span(source, span).map_err(Failed::Input)
    }
}

/// The conversion of any other type.
pub trait ViaFromStr<T, U> {
    /// Converts the span.
    #[inline(always)]
    fn convert<E>(&self, source: &Source<'_, U>, span: Slot) -> Result<T, Failed<E>>
    where
        T: FromText<E>,
        U: Text,
    {
        flatten(U::with_text(source, span, |text| Ok(T::from_text(text))))
    }
}

impl<T, U> ViaFromStr<T, U> for &Probe<T, U> {}

/// [`FromStr`], under a name that can explain its absence.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be made from matched input",
    label = "neither a built-in field type nor `FromStr`",
    note = "take `&str` (not under UTF-16), a slice, `String`, `Range<usize>`, a `FromStr` type or an `#[abnf]` type of the same encoding, or add `#[abnf(with = ...)]`"
)]
pub trait FromText<E>: Sized {
    /// The value, if the text is one.
    fn from_text(text: &str) -> Result<Self, E>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromText<T::Err> for T {
    #[inline(always)]
    fn from_text(text: &str) -> Result<Self, T::Err> {
        text.parse()
    }
}

/// What a `with` function may return for a field of type `T`.
#[diagnostic::on_unimplemented(
    message = "a `with` function for `{T}` cannot return `{Self}`",
    note = "return `{T}`, `Option<{T}>` or `Result<{T}, E>`"
)]
pub trait Outcome<T, E> {
    /// The value, if the function succeeded.
    fn value(self) -> Result<T, E>;
}

impl<T> Outcome<T, Silent> for T {
    fn value(self) -> Result<T, Silent> {
        Ok(self)
    }
}

impl<T> Outcome<T, Silent> for Option<T> {
    fn value(self) -> Result<T, Silent> {
        self.ok_or(Silent)
    }
}

impl<T, E> Outcome<T, E> for Result<T, E> {
    fn value(self) -> Self {
        self
    }
}

impl<'a, U> Source<'a, U> {
    /// Converts the span by a user's function.
    #[inline(always)]
    pub fn with<T, A: FromSpan<'a, U>, R: Outcome<T, E>, E>(
        &self,
        span: Slot,
        function: impl FnOnce(A) -> R,
    ) -> Result<T, Failed<E>> {
        flatten(A::from_span(self, span).map(|input| function(input).value()))
    }
}

impl<'a> Source<'a, u8> {
    /// Converts the span by a coding.
    #[inline(always)]
    pub fn decode<C: Coding<'a, T, Error = E>, T, E>(&self, span: Slot) -> Result<T, Failed<E>> {
        flatten(<&[u8]>::from_span(self, span).map(C::decode))
    }
}

#[cfg(feature = "alloc")]
impl Source<'_, u16> {
    /// Converts the span by a coding, which reads it as UTF-8.
    pub fn decode<C: for<'a> Coding<'a, T, Error = E>, T, E>(
        &self,
        span: Slot,
    ) -> Result<T, Failed<E>> {
        flatten(u16::with_text(self, span, |text| Ok(C::decode(text.as_bytes()))))
    }
}

#[inline(always)]
fn flatten<T, E>(result: Result<Result<T, E>, Refusal>) -> Result<T, Failed<E>> {
    result.map_err(Failed::Input)?.map_err(Failed::Own)
}
