//! Filling a type by direct code, the table and the general engine, each where the one before stops.

use core::mem::ManuallyDrop;

use super::builder::{Builder, Filler};
use super::context::Context;
use super::goal::{Goal, answer};
use super::halt::{Halted, is_wanted, recognize, walk_on};
use super::source::{Slot, Source};
use crate::base::engine::{Chunk, Extent};
use crate::base::error::{Error, Expected};
use crate::tuned::{Memory, Place, Walk};

/// Parses the bytes in `span`.
#[inline(always)]
pub(super) fn extract<'a, B: Builder<'a>, G: Goal<B::Value>>(
    source: Source<'a, B::Unit>,
    mut span: Slot,
    goal: G,
) -> Result<G::Answer, Error> {
    let (input, extent) = (source.bytes(), goal.extent());
    let mut slots = ManuallyDrop::new(Filler { context: Context::new(source), builder: B::new() });
    let unfinished = Unfinished(&mut *slots);
    let filler = &mut *unfinished.0;
    let end = match B::EXTRACTOR.engines {
        None => recognize::<B>(&filler.context.source, span, extent),
        Some(engines) => {
            let mut frames = None::<B::Frames>;
            let mut memory = engines.memory(&mut frames);
            let (mut at, mut state) = (span.start, 0);
            if let Some(direct) = B::DIRECT {
                (at, state) = direct(&input[..span.end], at, state, &mut memory, filler);
            }
            if is_wanted((at, state), (engines, &memory), span.end, extent) {
                Ok(at)
            } else {
                let place = Place { at, state, longest: None };
                resume(filler, (span, extent), place, memory)
            }
        }
    };
    let assemble = end.and_then(|end| {
        span.end = end;
        filler.builder.finish(&mut filler.context, span)
    });
    goal.repay(&filler.context.source.share);
    let assemble = match assemble {
        Ok(assemble) => assemble,
        Err(error) => {
            drop(unfinished);
            return goal.refuse(error);
        }
    };
    filler.builder.release();
    core::mem::forget(unfinished);
    answer::<B, G>(&mut slots.builder, assemble, span.end)
}

/// Empties a builder that has made no value. One that has is empty already, and dropping it would
/// only look at every slot.
struct Unfinished<'b, 'a, B: Builder<'a>>(&'b mut Filler<'a, B>);

impl<'a, B: Builder<'a>> Drop for Unfinished<'_, 'a, B> {
    #[inline(always)]
    fn drop(&mut self) {
        if core::mem::needs_drop::<Filler<'a, B>>() {
            restart(self.0);
        }
    }
}

#[inline(never)]
fn restart<'a, B: Builder<'a>>(filler: &mut Filler<'a, B>) {
    (filler.context, filler.builder) = (Context::new(filler.context.source.clone()), B::new());
}

/// Goes on from where direct code left off, and returns the end of the match.
#[inline(never)]
fn resume<'a, B: Builder<'a>>(
    filler: &mut Filler<'a, B>,
    (mut span, mut extent): (Slot, Extent),
    place: Place,
    memory: Memory<'_>,
) -> Result<usize, Error> {
    let engines = B::EXTRACTOR.engines.expect("only a type with engines is resumed");
    if let Some(machine) = engines.machine() {
        let (settings, input) = (B::EXTRACTOR.matcher.settings, filler.context.source.bytes());
        let walk = Walk { machine, direct: B::DIRECT, settings, place, memory };
        match walk_on(walk, filler, (input, span, extent), B::EXTRACTOR.overshoots)? {
            Halted::At(end) => return Ok(end),
            Halted::HandOver => {}
            Halted::Unclear => {
                let end = recognize::<B>(&filler.context.source, span, extent)?;
                if end < span.end {
                    restart(filler);
                    let (place, mut frames) =
                        (Place { at: span.start, ..Place::default() }, None::<B::Frames>);
                    let memory = engines.memory(&mut frames);
                    let mut walk = Walk { machine, direct: B::DIRECT, settings, place, memory };
                    if walk.report(Chunk::last(input, end), filler).is_ok_and(|found| found == end)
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
            restart(filler);
        }
        let done = filler.context.events;
        return super::searched::fill(general, filler, span, extent, done);
    }
    // An automaton that never hands over gets here only by a hook that changes its answer.
    let _ = extent;
    Err(Error::mismatch(span.start / size_of::<B::Unit>(), Expected::NOTHING))
}
