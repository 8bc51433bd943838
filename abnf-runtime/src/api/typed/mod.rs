//! Filling a user's type from the events of a parse.

pub mod convert;

use convert::{Context, Slot, Source};

use crate::base::engine::{Chunk, Extent, Stop};
use crate::base::error::{Error, Expected};
use crate::base::input::{Input, Unit};
use crate::base::sink::Sink;
use crate::matcher::{Engines, Frames, Matcher};
use crate::tuned::{CONCLUDED, Direct, Memory, Place, Walk};

/// The engines of one type.
pub struct Extractor {
    /// Its rule's plain matcher, which explains failures.
    pub matcher: &'static Matcher,
    /// The engines that report its fields. A newtype has none.
    pub engines: Option<Engines>,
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

    /// The input.
    fn source(&self) -> Source<'a, Self::Unit>;

    /// Converts the fields, once all events of the match over `span` have come, and gives the
    /// function that puts the value together. In two steps, a large `ArrayVec` is moved only once.
    fn finish(
        &mut self,
        span: Slot,
    ) -> Result<impl FnOnce(Self) -> Self::Value + use<'a, Self>, Error>;
}

/// Parses the whole input.
#[inline(always)]
pub fn parse<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
) -> Result<B::Value, Error> {
    let (source, mut span) = Source::new(input);
    extract::<B>(source, &mut span, Extent::Whole)
}

/// Parses the longest prefix that matches, and gives its length.
#[inline(always)]
pub fn parse_prefix<'a, B: Builder<'a>, I: Input<B::Unit> + ?Sized>(
    input: &'a I,
) -> Result<(B::Value, usize), Error> {
    let (source, mut span) = Source::new(input);
    extract::<B>(source, &mut span, Extent::Prefix)
        .map(|value| (value, span.end / size_of::<B::Unit>()))
}

/// Parses the span of another type's field.
pub fn parse_span<'a, B: Builder<'a>>(
    source: &Source<'a, B::Unit>,
    mut span: Slot,
) -> Result<B::Value, Option<Error>> {
    let source = source.nested(span.start, B::EXTRACTOR.matcher.settings.limits.depth)?;
    Ok(extract::<B>(source, &mut span, Extent::Whole)?)
}

/// Parses the bytes in `span`, and sets its end to that of the match.
#[inline(always)]
fn extract<'a, B: Builder<'a>>(
    source: Source<'a, B::Unit>,
    span: &mut Slot,
    extent: Extent,
) -> Result<B::Value, Error> {
    let mut builder = B::new(Context::new(source));
    span.end = match B::EXTRACTOR.engines {
        None => recognize::<B>(&source, *span, extent)?,
        Some(engines) => {
            let mut frames = None::<B::Frames>;
            let mut memory = engines.memory(&mut frames);
            let (mut at, mut state) = (span.start, 0);
            if let Some(direct) = B::DIRECT {
                (at, state) =
                    direct(&source.bytes()[..span.end], at, state, &mut memory, &mut builder);
            }
            if state == CONCLUDED && (extent == Extent::Prefix || at == span.end) {
                at
            } else {
                let place = Place { at, state, longest: None };
                resume(engines, &mut builder, *span, extent, place, memory)?
            }
        }
    };
    let assemble = builder.finish(*span)?;
    Ok(assemble(builder))
}

/// The end of the match, by the plain matcher.
#[inline]
fn recognize<'a, B: Builder<'a>>(
    source: &Source<'a, B::Unit>,
    span: Slot,
    extent: Extent,
) -> Result<usize, Error> {
    let (matcher, input) = (B::EXTRACTOR.matcher, source.bytes());
    if !matcher.settings.hooks.is_empty() && span.end < input.len() {
        return matcher.check_span::<B::Frames>(input, span.start..span.end).map(|()| span.end);
    }
    match matcher.recognize::<B::Frames>(&input[span.start..span.end], extent) {
        Ok(len) => Ok(span.start + len),
        Err(error) => Err(error.shifted(span.start / size_of::<B::Unit>())),
    }
}

/// Goes on from where direct code left off, and returns the end of the match.
///
/// The automaton reports as it reads, so its events are right only if it halts just where the
/// match ends. Otherwise the plain matcher finds the error or that end, and the parse starts over.
#[inline(never)]
fn resume<'a, B: Builder<'a>>(
    engines: Engines,
    builder: &mut B,
    span: Slot,
    extent: Extent,
    place: Place,
    memory: Memory<'_>,
) -> Result<usize, Error> {
    let matcher = B::EXTRACTOR.matcher;
    let source = &builder.source();
    let input = source.bytes();
    let walk = |builder: &mut B, place: Place, memory: Memory<'_>, end: usize| {
        if place.state == CONCLUDED {
            return None;
        }
        let (machine, settings) = (engines.machine()?, matcher.settings);
        let mut walk = Walk { machine, direct: B::DIRECT, settings, place, memory };
        let halt = walk.read(Chunk::whole(input), end, builder);
        let matched =
            matches!(halt.stop, Stop::Drained | Stop::Stuck) && halt.longest == Some(halt.at);
        matched.then(|| walk.conclude(builder)).map(|()| halt.at)
    };
    if let Some(end) = walk(builder, place, memory, span.end)
        && (extent == Extent::Prefix || end == span.end)
    {
        return Ok(end);
    }

    let end = recognize::<B>(source, span, extent)?;
    if end < span.end {
        *builder = B::new(Context::new(*source));
        let place = Place { at: span.start, ..Place::default() };
        if walk(builder, place, engines.memory(&mut None::<B::Frames>), end) == Some(end) {
            return Ok(end);
        }
    }
    // An automaton that never hands over gets here only by a hook that changes its answer.
    let (general, rule) = engines
        .general()
        .ok_or(Error::mismatch(span.start / size_of::<B::Unit>(), Expected::NOTHING))?;
    *builder = B::new(Context::new(*source));
    general.parse(rule, input, span.start..end, builder as &mut dyn Sink)?;
    Ok(end)
}
