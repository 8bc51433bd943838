//! What it means where direct code has stopped.

use abnf_format::{Encoding, Flags, Machine, State};

use super::builder::Builder;
use super::goal::unsettled;
use super::source::{Slot, Source};
use crate::base::engine::{Chunk, Extent, Stop};
use crate::base::error::{Error, Expected};
use crate::base::sink::Sink;
use crate::matcher::Engines;
use crate::tuned::{CONCLUDED, Memory, Walk};

/// Whether direct code has stopped just where the wanted match ends, in input that ends at `end`.
#[inline(always)]
pub(super) fn is_wanted(
    (at, state): (usize, State),
    (engines, memory): (Engines, &Memory<'_>),
    end: usize,
    extent: Extent,
) -> bool {
    let is_last = |machine: &Machine| machine.flags(memory.concluded).has(Flags::LAST);
    state == CONCLUDED
        && match extent {
            Extent::Whole => at == end,
            Extent::Prefix => true,
            Extent::Settled => at < end || engines.machine().is_some_and(is_last),
        }
}

/// Where a walk has halted, if that is no error.
pub(super) enum Halted {
    /// At the end of the wanted match.
    At(usize),
    /// Where only the plain matcher can tell. It may have passed a match.
    Unclear,
    HandOver,
}

/// Walks on through `input[span]`.
///
/// The automaton reports as it reads, so its events are right only if it halts just where the
/// match ends, or hands over before that.
#[inline]
pub(super) fn walk_on<S: Sink>(
    mut walk: Walk<'_, S>,
    sink: &mut S,
    (input, span, extent): (&[u8], Slot, Extent),
    overshoots: bool,
) -> Result<Halted, Error> {
    let chunk = match extent {
        Extent::Settled => Chunk { more: true, ..Chunk::last(&input[..span.end], span.end) },
        Extent::Whole | Extent::Prefix => Chunk::last(input, span.end),
    };
    let (stop, at) = match walk.report(chunk, sink) {
        Ok(end) if extent != Extent::Whole || end == span.end => return Ok(Halted::At(end)),
        Ok(end) => (Stop::Stuck, end),
        Err(halt) => (halt.stop, halt.at),
    };
    // Where no match has been passed and no character is cut, the state tells what is wrong.
    let encoding = walk.settings.encoding;
    let is_plain = (extent == Extent::Whole || !overshoots)
        && at <= span.end
        && encoding != Encoding::Utf16
        && encoding.unfinished(&input[span.start..at], at - span.start) == 0;
    let expected = || Expected::of_state(walk.machine, walk.state(), walk.settings);
    match stop {
        Stop::HandOver => Ok(Halted::HandOver),
        _ if extent == Extent::Settled => Err(unsettled()),
        Stop::Stuck if is_plain => Err(Error::mismatch(at, expected())),
        Stop::Drained if is_plain => Err(Error::incomplete(at, expected())),
        _ => Ok(Halted::Unclear),
    }
}

/// The end of the match, by the plain matcher.
#[inline]
pub(super) fn recognize<'a, B: Builder<'a>>(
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
