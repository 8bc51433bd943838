//! One rule's matcher: the place where the engines are chosen.

use core::ops::Range;

use abnf_format::{Encoding, Entry, Flags, Machine};

use crate::base::engine::{self, Chunk, Engine, Extent, Stop};
use crate::base::error::{Error, Expected};
use crate::base::input::Unit;
use crate::base::settings::Settings;
use crate::base::share::Share;
use crate::general::General;
use crate::tuned::{Direct, Memory, Place, Walk};

/// Room for the frames of a grammar's deepest automaton.
pub trait Frames: AsMut<[u16]> + Send + Sync + 'static {
    /// An empty stack.
    const EMPTY: Self;
}

impl<const N: usize> Frames for [u16; N] {
    const EMPTY: Self = [0; N];
}

/// The types that a grammar's or a typed value's matchers work with.
pub trait Layout {
    /// The unit of input.
    type Unit: Unit;
    /// The stack of the deepest automaton.
    type Frames: Frames;
}

/// The ways to match one rule.
pub struct Matcher {
    /// The grammar's settings.
    pub settings: &'static Settings,
    /// The engines.
    pub engines: Engines,
    /// The automaton's direct code.
    pub direct: Option<Direct<()>>,
}

/// The engines for one rule. The general engine comes with the rule's number in its program.
#[derive(Clone, Copy)]
pub enum Engines {
    /// An automaton that takes any input.
    Tuned(&'static Machine),
    /// An automaton that hands some input over.
    Both(&'static Machine, &'static General, u32),
    /// No automaton.
    General(&'static General, u32),
}

impl Engines {
    #[inline]
    pub(crate) fn machine(self) -> Option<&'static Machine> {
        match self {
            Self::Tuned(machine) | Self::Both(machine, ..) => Some(machine),
            Self::General(..) => None,
        }
    }

    #[inline]
    pub(crate) fn general(self) -> Option<(&'static General, u32)> {
        match self {
            Self::Both(_, general, rule) | Self::General(general, rule) => Some((general, rule)),
            Self::Tuned(_) => None,
        }
    }

    /// Memory for a run of the automaton. If that nests or counts, its stack is made in `frames`.
    #[inline(always)]
    pub(crate) fn memory<F: Frames>(self, frames: &mut Option<F>) -> Memory<'_> {
        let uses_stack = |machine: &Machine| machine.counters + machine.counting.slots > 0;
        let needed = size_of::<F>() > 0 && self.machine().is_some_and(uses_stack);
        Memory::new(if needed { frames.insert(F::EMPTY).as_mut() } else { &mut [] })
    }
}

impl Matcher {
    /// The length in bytes of the wanted match.
    #[inline(always)]
    pub fn recognize<F: Frames>(&self, input: &[u8], extent: Extent) -> Result<usize, Error> {
        let mut frames = None::<F>;
        let mut memory = self.engines.memory(&mut frames);
        let (mut at, mut state) = (0, 0);
        if let (Some(direct), Some(machine)) = (self.direct, self.engines.machine()) {
            (at, state) = direct(input, at, state, &mut memory, &mut ());
            if at == input.len() && machine.flags(state).has(Flags::ACCEPTS) {
                return Ok(at);
            }
            let is_stuck =
                input.get(at).is_some_and(|&byte| machine.entry(state, byte) == Entry::None);
            if extent == Extent::Whole
                && is_stuck
                && self.settings.encoding == Encoding::Bytes
                && !machine.flags(state).has(Flags::HANDS_OVER)
            {
                return Err(Error::mismatch(at, Expected::of_state(machine, state, self.settings)));
            }
        }
        let place = Place { at, state, longest: None };
        self.resume(Chunk::last(input, input.len()), extent, place, memory, &Share::whole())
    }

    /// Whether all of `input` matches. Unlike a refusal, a no costs nothing to explain.
    #[inline]
    pub fn accepts<F: Frames>(&self, input: &[u8]) -> bool {
        let (mut frames, mut place) = (None::<F>, Place::default());
        let mut memory = self.engines.memory(&mut frames);
        if let (Some(direct), Some(machine)) = (self.direct, self.engines.machine()) {
            (place.at, place.state) = direct(input, 0, 0, &mut memory, &mut ());
            if place.at == input.len() && machine.flags(place.state).has(Flags::ACCEPTS) {
                return true;
            }
        }
        match self.walk(place, memory).map(|mut walk| walk.advance(Chunk::last(input, input.len())))
        {
            Some(halt) if halt.stop != Stop::HandOver => halt.longest == Some(input.len()),
            _ => self
                .recognize_span::<F>(input, 0..input.len(), Extent::Whole, &Share::whole())
                .is_ok(),
        }
    }

    /// As [`recognize`](Self::recognize) for `input[span]`, with hooks that see what follows it too. Gives the match's end.
    pub(crate) fn recognize_span<F: Frames>(
        &self,
        input: &[u8],
        span: Range<usize>,
        extent: Extent,
        share: &Share,
    ) -> Result<usize, Error> {
        let (mut frames, chunk) = (None::<F>, Chunk::last(&input[span.start..], span.len()));
        match self.resume(chunk, extent, Place::default(), self.engines.memory(&mut frames), share)
        {
            Ok(len) => Ok(span.start + len),
            Err(error) => Err(error.shifted(span.start / self.settings.encoding.width())),
        }
    }

    /// Goes on from where direct code left off.
    fn resume(
        &self,
        chunk: Chunk<'_>,
        extent: Extent,
        place: Place,
        memory: Memory<'_>,
        share: &Share,
    ) -> Result<usize, Error> {
        if let Some(mut walk) = self.walk(place, memory) {
            let halt = walk.advance(chunk);
            if halt.stop != Stop::HandOver {
                return engine::verdict(&mut walk, self.settings, halt, chunk.matched(), extent);
            }
        }
        let (general, rule) = self.engines.general().expect("what hands over has a program");
        general.recognize_chunk(rule, chunk, extent, share)
    }

    pub(crate) fn walk<'a>(&self, place: Place, memory: Memory<'a>) -> Option<Walk<'a, ()>> {
        let Self { settings, direct, .. } = *self;
        Some(Walk { machine: self.engines.machine()?, direct, settings, place, memory })
    }

    /// Whether matching `input` needs the general engine.
    pub fn hands_over<F: Frames>(&self, input: &[u8]) -> bool {
        let mut frames = None::<F>;
        let walk = self.walk(Place::default(), self.engines.memory(&mut frames));
        walk.is_none_or(|mut walk| {
            walk.advance(Chunk::last(input, input.len())).stop == Stop::HandOver
        })
    }
}
