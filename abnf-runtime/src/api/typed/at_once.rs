//! Filling a type whose direct code reads any whole match without help.
//!
//! The code, the builder and the conversions are then one function, with the slots in registers. The
//! table only explains a refusal, or finds a shorter match.

use core::marker::PhantomData;

use abnf_format::State;

use super::builder::{Apart, Builder, Lane};
use super::context::Context;
use super::goal::{All, Goal, answer, unsettled};
use super::halt::{Halted, is_wanted, recognize, walk_on};
use super::source::{Slot, Source};
use crate::base::engine::Extent;
use crate::base::error::Error;
use crate::raw;
use crate::raw::scan::{Job, Portable, Scan};
use crate::tuned::{Memory, Place, Walk};

/// Parses the bytes in `span`.
#[inline(always)]
pub(super) fn extract<'a, B: Builder<'a>, G: Goal<B::Value>>(
    source: Source<'a, B::Unit>,
    span: Slot,
    goal: G,
) -> Result<G::Answer, Error> {
    let input = &source.bytes()[..span.end];
    let context = &mut Context::new(source);
    if const { matches!(B::LANE, Lane::Vectored) } {
        raw::run_vectored::<Parse<B>, _, _>(input, (context, span.start), goal)
    } else {
        Parse::<B>::run(Portable(input), input, (context, span.start), goal)
    }
}

struct Parse<B>(PhantomData<B>);

impl<'a, B: Builder<'a>, G: Goal<B::Value>> Job<(&mut Context<'a, B::Unit>, usize), G>
    for Parse<B>
{
    type Output = Result<G::Answer, Error>;

    #[inline(always)]
    fn run<V: Scan>(
        scan: V,
        input: &[u8],
        (context, start): (&mut Context<'a, B::Unit>, usize),
        goal: G,
    ) -> Self::Output {
        let (mut builder, mut memory) = (B::new(), Memory::new(&mut []));
        let sink = &mut Apart { context, builder: &mut builder };
        let (end, state) = B::run(scan, input, start, &mut memory, sink);
        let engines = B::EXTRACTOR.engines.expect("direct code has an automaton");
        if !is_wanted((end, state), (engines, &memory), input.len(), goal.extent()) {
            let (span, place) = (Slot { start, end: input.len() }, (end, state, memory.concluded));
            return match find_end::<B>(context, span, place, goal.extent()) {
                Ok(end) if const { G::IS_PREFIX && B::EXTRACTOR.rereads } => {
                    reread::<B, G>(&context.source, Slot { start, end })
                }
                Ok(_) => unreachable!(
                    "the code reads all whole matches, and `rereads` says if a prefix can be shorter"
                ),
                Err(error) => {
                    goal.repay(&context.source.share);
                    goal.refuse(error)
                }
            };
        }
        let assemble = builder.finish(context, Slot { start, end });
        goal.repay(&context.source.share);
        match assemble {
            Ok(assemble) => answer::<B, G>(&mut builder, assemble, end),
            Err(error) => goal.refuse(error),
        }
    }
}

/// The answer for a prefix, once its span is known.
#[inline(never)]
fn reread<'a, B: Builder<'a>, G: Goal<B::Value>>(
    source: &Source<'a, B::Unit>,
    span: Slot,
) -> Result<G::Answer, Error> {
    let value = extract::<B, _>(source.clone(), span, All)?;
    Ok(G::wrap(value, span.end / size_of::<B::Unit>()))
}

/// The end of the wanted match, where direct code has stopped elsewhere. Any failure is forgotten.
#[cold]
#[inline(never)]
fn find_end<'a, B: Builder<'a>>(
    context: &mut Context<'a, B::Unit>,
    span: Slot,
    (at, state, concluded): (usize, State, State),
    extent: Extent,
) -> Result<usize, Error> {
    *context = Context::new(context.source.clone());
    let source = &context.source;
    let machine = B::EXTRACTOR.engines.and_then(|engines| engines.machine());
    let Some(machine) = machine.filter(|_| extent != Extent::Settled) else {
        return Err(unsettled());
    };
    let (settings, place) = (B::EXTRACTOR.matcher.settings, Place { at, state, longest: None });
    let mut memory = Memory::new(&mut []);
    memory.concluded = concluded;
    let walk = Walk { machine, direct: None, settings, place, memory };
    match walk_on(walk, &mut (), (source.bytes(), span, extent), B::EXTRACTOR.overshoots)? {
        Halted::At(end) => Ok(end),
        Halted::Unclear | Halted::HandOver => recognize::<B>(source, span, extent),
    }
}
