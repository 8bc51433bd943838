//! What the attribute generates for a type: its engines, and what collects its fields.

use abnf_format::{Event, State};

use super::context::Context;
use super::source::Slot;
use crate::base::error::Error;
use crate::base::input::Unit;
use crate::base::sink::{Digits, Sink};
use crate::matcher::{Engines, Frames, Matcher};
use crate::raw::scan::Scan;
use crate::tuned::{Direct, Memory};

/// The engines of one type.
pub struct Extractor {
    /// Its rule's plain matcher, which explains failures.
    pub matcher: &'static Matcher,
    /// The engines that report its fields. Most newtypes have none.
    pub engines: Option<Engines>,
    /// Whether the automaton can read past the end of the longest match.
    pub overshoots: bool,
    /// Whether it may have to read a prefix again, once it has found that prefix's end.
    pub rereads: bool,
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

/// How a type's direct code is run.
#[derive(Clone, Copy)]
pub enum Lane {
    /// In turns with the table, which takes the steps that [`Builder::DIRECT`] leaves to it.
    Stepwise,
    /// By [`Builder::run`], which reads any whole match without help.
    AtOnce,
    /// The same, with vectors.
    Vectored,
}

/// What collects one type's fields.
pub trait Builder<'a>: Sized {
    /// The unit of input.
    type Unit: Unit;
    /// The stack of its automata.
    type Frames: Frames;
    /// The user's type.
    type Value;
    /// The type's engines.
    const EXTRACTOR: &'static Extractor;
    /// How its automaton is run.
    const LANE: Lane = Lane::Stepwise;
    /// Its direct code, for a run in steps.
    const DIRECT: Option<Direct<Filler<'a, Self>>> = None;
    /// Whether the value is put together with some lists empty, as their room is large.
    const HAS_LARGE_LISTS: bool = false;

    /// A builder that has seen no event.
    fn new() -> Self;

    /// Runs direct code from its first state at `at`, and returns the position and state reached.
    fn run(
        scan: impl Scan,
        input: &[u8],
        at: usize,
        memory: &mut Memory<'_>,
        sink: &mut impl Sink,
    ) -> (usize, State) {
        let _ = (scan, input, memory, sink);
        (at, 0)
    }

    /// Takes one event, and the digits before it if those have been read as a number.
    fn event(
        &mut self,
        context: &mut Context<'a, Self::Unit>,
        event: Event,
        at: usize,
        digits: Option<Digits>,
    );

    /// As [`Sink::registers`].
    fn registers(&mut self) -> &mut [usize];

    /// Frees what it still owns once its value is made: the room for recursive types.
    fn release(&mut self);

    /// Converts the fields, once all events of the match over `span` have come, and gives the
    /// function that puts the value together. In two steps, that is done where it will lie, and the
    /// second runs no code of the user's.
    fn finish(
        &mut self,
        context: &mut Context<'a, Self::Unit>,
        span: Slot,
    ) -> Result<impl FnOnce(&mut Self) -> Self::Value + use<'a, Self>, Error>;

    /// Moves the items of its large lists into the value.
    fn fill_large_lists(&mut self, value: &mut Self::Value) {
        let _ = value;
    }
}

/// A builder with its context.
pub struct Filler<'a, B: Builder<'a>> {
    pub(super) context: Context<'a, B::Unit>,
    pub(super) builder: B,
}

impl<'a, B: Builder<'a>> Filler<'a, B> {
    /// Takes events, each with its position, from the end of the list to its start.
    #[cfg(feature = "alloc")]
    #[inline(never)]
    pub(super) fn events(&mut self, events: &[(Event, u32)]) {
        for &(event, at) in events.iter().rev() {
            // Otherwise the optimiser works out the address of every slot before the loop.
            core::hint::black_box(&mut *self).event(event, at as usize);
        }
    }
}

/// The same, where the two lie apart. A failure is noted through a pointer to the context, which would
/// keep all that lies with it out of registers.
pub(super) struct Apart<'b, 'a, B: Builder<'a>> {
    pub context: &'b mut Context<'a, B::Unit>,
    pub builder: &'b mut B,
}

macro_rules! sinks {
    ($($type:ty),*) => {$(
        impl<'a, B: Builder<'a>> Sink for $type {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn event(&mut self, event: Event, at: usize) {
                self.builder.event(&mut self.context, event, at, None);
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn event_after(&mut self, event: Event, at: usize, digits: Digits) {
                self.builder.event(&mut self.context, event, at, Some(digits));
            }

            #[inline(always)]
            fn registers(&mut self) -> &mut [usize] {
                self.builder.registers()
            }
        }
    )*};
}

sinks!(Filler<'a, B>, Apart<'_, 'a, B>);
