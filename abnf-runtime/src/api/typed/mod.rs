//! Filling a user's type from the events of a parse.

pub mod cause;
pub mod context;
pub mod convert;
mod decimal;
pub mod declared;
pub mod foreign;
pub mod lists;
#[cfg(feature = "alloc")]
pub mod nest;
#[cfg(feature = "alloc")]
pub mod owned;
#[cfg(feature = "alloc")]
mod searched;
pub mod source;

use core::marker::PhantomData;
use core::mem::ManuallyDrop;

use abnf_format::{Encoding, Event, Flags, Machine};

use crate::base::engine::{Chunk, Extent, Stop};
use crate::base::error::{Error, Expected};
use crate::base::input::{Input, Unit};
use crate::base::share::Share;
use crate::base::sink::Sink;
use crate::matcher::{Engines, Frames, Matcher};
use crate::tuned::{CONCLUDED, Direct, Memory, Place, Walk};
use context::Context;
use convert::{FromSpan, Refusal};
use source::{Slot, Source};

/// The engines of one type.
pub struct Extractor {
    /// Its rule's plain matcher, which explains failures.
    pub matcher: &'static Matcher,
    /// The engines that report its fields. A newtype has none.
    pub engines: Option<Engines>,
    /// Whether the automaton can read past the end of the longest match.
    pub overshoots: bool,
    /// Whether an event may run a conversion that is the user's, and so must not come twice. The
    /// builder of such a type counts the events that an automaton reports before it hands over.
    pub eager: bool,
    /// The fields that the builder fills from a second parse.
    pub reparses: &'static [Reparse],
}

/// A field whose type is recursive, and cannot be filled in the same pass as its siblings.
pub struct Reparse {
    /// The tag of its events.
    pub tag: u32,
    /// Its name.
    pub name: &'static str,
    /// The rule of its type.
    pub rule: u32,
    /// That rule's matcher.
    pub matcher: &'static Matcher,
    /// The copy of that rule which reports the type's fields.
    pub entry: u32,
    /// Whether the field takes that very rule.
    pub subtree: bool,
}

/// What the attribute generates to collect one type's fields.
pub trait Builder<'a>: Sink + Sized {
    /// The unit of input.
    type Unit: Unit;
    /// The stack of its automata.
    type Frames: Frames;
    /// The user's type.
    type Value;
    /// The direct code of its automaton.
    const DIRECT: Option<Direct<Self>>;
    /// The type's engines.
    const EXTRACTOR: &'static Extractor;

    /// A builder that has seen no event.
    fn new(context: Context<'a, Self::Unit>) -> Self;

    /// The input, and what has gone wrong.
    fn context(&mut self) -> &mut Context<'a, Self::Unit>;

    /// Takes events, each with its position, from the end of the list to its start.
    #[inline(never)]
    fn events(&mut self, events: &[(Event, u32)]) {
        for &(event, at) in events.iter().rev() {
            // Otherwise the optimiser works out the address of every slot before the loop.
            core::hint::black_box(&mut *self).event(event, at as usize);
        }
    }

    /// Frees what it still owns once its value is made: the room for recursive types.
    fn release(&mut self);

    /// Converts the fields, once all events of the match over `span` have come, and gives the
    /// function that puts the value together. In two steps, a large `ArrayVec` is moved only once.
    fn finish(
        &mut self,
        span: Slot,
    ) -> Result<impl FnOnce(&mut Self) -> Self::Value + use<'a, Self>, Error>;
}

/// Parses the whole input.
#[inline(always)]
pub fn parse<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
) -> Result<B::Value, Error> {
    let (source, span) = Source::new(input);
    extract::<B, _>(source, span, Extent::Whole, None, |value, _| value, Err)
}

/// Parses the longest prefix that matches, and gives its length.
#[inline(always)]
pub fn parse_prefix<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
) -> Result<(B::Value, usize), Error> {
    let ((source, mut span), mut extent) = (Source::new(input), Extent::Prefix);
    if B::EXTRACTOR.overshoots && B::EXTRACTOR.eager {
        (span.end, extent) = (recognize::<B>(&source, span, extent)?, Extent::Whole);
    }
    extract::<B, _>(source, span, extent, None, |value, len| (value, len), Err)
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
    if B::EXTRACTOR.engines.is_none() {
        // The stream has read it, and only its conversion is left.
        let mut builder = B::new(Context::new(source));
        return match if is_found { builder.finish(span) } else { Err(unsettled()) } {
            Ok(assemble) => Ok(Some((assemble(&mut builder), len))),
            Err(error) => refuse(error),
        };
    }
    let extent = if is_found { Extent::Whole } else { Extent::Settled };
    extract::<B, _>(source, span, extent, None, |value, len| Some((value, len)), refuse)
}

/// The error of [`Extent::Settled`].
fn unsettled() -> Error {
    Error::incomplete(0, Expected::NOTHING)
}

/// Parses the span of another type's field.
pub fn parse_span<'a, B: Builder<'a>>(
    source: &Source<'a, B::Unit>,
    span: Slot,
) -> Result<B::Value, Refusal> {
    let nested =
        source.nested(span, &B::EXTRACTOR.matcher.settings.limits).map_err(Refusal::Nested)?;
    extract::<B, _>(nested, span, Extent::Whole, Some(&source.share), |value, _| value, Err)
        .map_err(Refusal::Nested)
}

/// The steps that making a value of all of `input` takes, if `budget` is enough. This is for tests.
pub fn steps<'a, T: FromSpan<'a, u8>>(input: &'a [u8], budget: u64) -> Option<u64> {
    let (source, span) = Source::new(input);
    source.share.work.set(budget);
    T::from_span(&source, span).ok().map(|_| budget - source.share.work.get())
}

/// Parses the bytes in `span`. `wrap` puts the value with the match's end, where they will lie. What is
/// left of the source's share goes back to the `lender`.
#[inline(always)]
fn extract<'a, B: Builder<'a>, T>(
    source: Source<'a, B::Unit>,
    mut span: Slot,
    extent: Extent,
    lender: Option<&Share>,
    wrap: impl FnOnce(B::Value, usize) -> T,
    refuse: impl FnOnce(Error) -> Result<T, Error>,
) -> Result<T, Error> {
    let input = source.bytes();
    let mut slots = ManuallyDrop::new(B::new(Context::new(source)));
    let unfinished = Unfinished(&mut *slots, PhantomData);
    let builder = &mut *unfinished.0;
    let repay = |builder: &mut B| {
        if let Some(lender) = lender {
            lender.repay(&builder.context().source.share);
        }
    };
    let end = match B::EXTRACTOR.engines {
        None => recognize::<B>(&builder.context().source, span, extent),
        Some(engines) => {
            let mut frames = None::<B::Frames>;
            let mut memory = engines.memory(&mut frames);
            let (mut at, mut state) = (span.start, 0);
            if let Some(direct) = B::DIRECT {
                (at, state) = direct(&input[..span.end], at, state, &mut memory, builder);
            }
            let is_last = |machine: &Machine| machine.flags(memory.concluded).has(Flags::LAST);
            let is_wanted = || match extent {
                Extent::Whole => at == span.end,
                Extent::Prefix => true,
                Extent::Settled => at < span.end || engines.machine().is_some_and(is_last),
            };
            if state == CONCLUDED && is_wanted() {
                Ok(at)
            } else {
                let place = Place { at, state, longest: None };
                resume(engines, builder, span, extent, place, memory)
            }
        }
    };
    let assemble = end.and_then(|end| {
        span.end = end;
        builder.finish(span)
    });
    repay(builder);
    let assemble = match assemble {
        Ok(assemble) => assemble,
        Err(error) => {
            drop(unfinished);
            return refuse(error);
        }
    };
    builder.release();
    core::mem::forget(unfinished);
    Ok(wrap(assemble(&mut slots), span.end / size_of::<B::Unit>()))
}

/// Empties a builder that has made no value. One that has is empty already, and dropping it would
/// only look at every slot.
struct Unfinished<'b, 'a, B: Builder<'a>>(&'b mut B, PhantomData<&'a ()>);

impl<'a, B: Builder<'a>> Drop for Unfinished<'_, 'a, B> {
    #[inline(always)]
    fn drop(&mut self) {
        if core::mem::needs_drop::<B>() {
            restart(self.0);
        }
    }
}

#[inline(never)]
fn restart<'a, B: Builder<'a>>(builder: &mut B) {
    *builder = B::new(Context::new(builder.context().source.clone()));
}

/// The end of the match, by the plain matcher.
#[inline]
fn recognize<'a, B: Builder<'a>>(
    source: &Source<'a, B::Unit>,
    span: Slot,
    extent: Extent,
) -> Result<usize, Error> {
    let (matcher, input) = (B::EXTRACTOR.matcher, source.bytes());
    if !matcher.settings.hooks.is_empty() || !matches!(matcher.engines, Engines::Tuned(_)) {
        let span = span.start..span.end;
        return matcher.recognize_span::<B::Frames>(input, span, extent, &source.share);
    }
    match matcher.recognize::<B::Frames>(&input[span.start..span.end], extent) {
        Ok(len) => Ok(span.start + len),
        Err(error) => Err(error.shifted(span.start / size_of::<B::Unit>())),
    }
}

/// Goes on from where direct code left off, and returns the end of the match.
///
/// The automaton reports as it reads, so its events are right only if it halts just where the
/// match ends, or hands over before that. If it may have passed a match, the plain matcher finds that.
#[inline(never)]
fn resume<'a, B: Builder<'a>>(
    engines: Engines,
    builder: &mut B,
    mut span: Slot,
    mut extent: Extent,
    place: Place,
    memory: Memory<'_>,
) -> Result<usize, Error> {
    if let Some(machine) = engines.machine() {
        let (settings, input) = (B::EXTRACTOR.matcher.settings, builder.context().source.bytes());
        let mut walk = Walk { machine, direct: B::DIRECT, settings, place, memory };
        let chunk = match extent {
            Extent::Settled => Chunk { more: true, ..Chunk::last(&input[..span.end], span.end) },
            Extent::Whole | Extent::Prefix => Chunk::last(input, span.end),
        };
        let (stop, at) = match walk.report(chunk, builder) {
            Ok(end) if extent != Extent::Whole || end == span.end => return Ok(end),
            Ok(end) => (Stop::Stuck, end),
            Err(halt) => (halt.stop, halt.at),
        };
        // Where no match has been passed and no character is cut, the state tells what is wrong.
        let is_plain = (extent == Extent::Whole || !B::EXTRACTOR.overshoots)
            && at <= span.end
            && settings.encoding != Encoding::Utf16
            && settings.encoding.unfinished(&input[span.start..at], at - span.start) == 0;
        let expected = || Expected::of_state(machine, walk.state(), settings);
        match stop {
            Stop::HandOver => {}
            _ if extent == Extent::Settled => return Err(unsettled()),
            Stop::Stuck if is_plain => return Err(Error::mismatch(at, expected())),
            Stop::Drained if is_plain => return Err(Error::incomplete(at, expected())),
            _ => {
                let end = recognize::<B>(&builder.context().source, span, extent)?;
                if end < span.end {
                    restart(builder);
                    let (place, mut frames) =
                        (Place { at: span.start, ..Place::default() }, None::<B::Frames>);
                    let mut walk = Walk {
                        machine,
                        direct: B::DIRECT,
                        settings,
                        place,
                        memory: engines.memory(&mut frames),
                    };
                    if walk.report(Chunk::last(input, end), builder).is_ok_and(|found| found == end)
                    {
                        return Ok(end);
                    }
                }
                (span.end, extent) = (end, Extent::Whole);
            }
        }
    }
    #[cfg(feature = "alloc")]
    if let Some(general) = engines.general() {
        if !B::EXTRACTOR.eager && engines.machine().is_some() {
            restart(builder);
        }
        let done = builder.context().events;
        return searched::fill(general, builder, span, extent, done);
    }
    // An automaton that never hands over gets here only by a hook that changes its answer.
    let _ = extent;
    Err(Error::mismatch(span.start / size_of::<B::Unit>(), Expected::NOTHING))
}
