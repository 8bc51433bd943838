//! Filling a user's type from the events of a parse.

mod at_once;
pub mod builder;
pub mod cause;
pub mod context;
pub mod convert;
mod decimal;
pub mod declared;
pub mod foreign;
mod goal;
mod halt;
pub mod lists;
#[cfg(feature = "alloc")]
pub mod nest;
#[cfg(feature = "alloc")]
pub mod owned;
#[cfg(feature = "alloc")]
mod searched;
pub mod source;
mod stepwise;

use crate::base::engine::Extent;
use crate::base::error::Error;
use crate::base::input::Input;
use builder::{Builder, Lane};
use context::Context;
use convert::{FromSpan, Refusal};
use goal::{All, Field, Front, Goal, Message, unsettled};
use source::{Slot, Source};

/// Parses the whole input.
#[inline(always)]
pub fn parse<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
) -> Result<B::Value, Error> {
    let (source, span) = Source::new(input);
    extract::<B, _>(source, span, All)
}

/// Parses the longest prefix that matches, and gives its length.
#[inline(always)]
pub fn parse_prefix<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
) -> Result<(B::Value, usize), Error> {
    let (source, mut span) = Source::new(input);
    if const { B::EXTRACTOR.rereads && B::EXTRACTOR.eager } {
        span.end = halt::recognize::<B>(&source, span, Extent::Prefix)?;
        extract::<B, _>(source, span, Front::<true>)
    } else {
        extract::<B, _>(source, span, Front::<false>)
    }
}

/// Parses a message at the front of the first `len` units: all of them if it `is_found` there, and else
/// one that is settled. `refuse` gives the answer in place of an error.
#[inline(always)]
pub fn parse_message<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
    len: usize,
    is_found: bool,
    refuse: impl FnOnce(Error) -> Result<Option<(B::Value, usize)>, Error>,
) -> Result<Option<(B::Value, usize)>, Error> {
    let (source, span) = (Source::new(input).0, Slot { start: 0, end: len * size_of::<B::Unit>() });
    if const { B::EXTRACTOR.engines.is_none() } {
        // The stream has read it, and only its conversion is left.
        let (mut builder, context) = (B::new(), &mut Context::new(source));
        return match if is_found { builder.finish(context, span) } else { Err(unsettled()) } {
            Ok(assemble) => Ok(Some((assemble(&mut builder), len))),
            Err(error) => refuse(error),
        };
    }
    let extent = if is_found { Extent::Whole } else { Extent::Settled };
    extract::<B, _>(source, span, Message(extent, refuse))
}

/// Parses the span of another type's field.
pub fn parse_span<'a, B: Builder<'a>>(
    source: &Source<'a, B::Unit>,
    span: Slot,
) -> Result<B::Value, Refusal> {
    let nested =
        source.nested(span, &B::EXTRACTOR.matcher.settings.limits).map_err(Refusal::Nested)?;
    extract::<B, _>(nested, span, Field(&source.share)).map_err(Refusal::Nested)
}

/// The steps that making a value of all of `input` takes, if `budget` is enough. This is for tests.
pub fn steps<'a, T: FromSpan<'a, u8>>(input: &'a [u8], budget: u64) -> Option<u64> {
    let (source, span) = Source::new(input);
    source.share.work.set(budget);
    T::from_span(&source, span).ok().map(|_| budget - source.share.work.get())
}

/// Parses the bytes in `span`.
///
/// From here down, an answer is always a function's last expression. Otherwise it would be copied.
#[inline(always)]
fn extract<'a, B: Builder<'a>, G: Goal<B::Value>>(
    source: Source<'a, B::Unit>,
    span: Slot,
    goal: G,
) -> Result<G::Answer, Error> {
    if const { matches!(B::LANE, Lane::Stepwise) } {
        stepwise::extract::<B, G>(source, span, goal)
    } else {
        at_once::extract::<B, G>(source, span, goal)
    }
}
