//! Where an automaton's events go.

use abnf_format::Event;

/// Decimal digits that end at an event.
#[derive(Clone, Copy, Debug)]
pub struct Digits {
    /// Where they start.
    pub start: usize,
    /// Their value, unless it has wrapped round.
    pub value: u64,
}

impl Digits {
    /// The most whose value always fits an `i64`.
    pub(crate) const MOST: usize = 18;

    /// The one digit that is known to stand before `at`.
    #[inline(always)]
    pub fn before(input: &[u8], at: usize) -> Self {
        let start = at.wrapping_sub(1);
        Self { start, value: input.get(start).map_or(0, |digit| (digit & 15).into()) }
    }
}

/// Takes the events of the preferred parse.
pub trait Sink {
    /// Takes one event, with its position in bytes.
    fn event(&mut self, event: Event, at: usize);

    /// The same, where the bytes just before it have been read as a number.
    #[inline(always)]
    fn event_after(&mut self, event: Event, at: usize, digits: Digits) {
        let _ = digits;
        self.event(event, at);
    }

    /// Where an automaton keeps the positions of events that are not yet certain. A sink that
    /// ignores events needs none.
    #[inline]
    fn registers(&mut self) -> &mut [usize] {
        &mut []
    }
}

/// A matcher reports nothing.
impl Sink for () {
    #[inline]
    fn event(&mut self, _: Event, _: usize) {}
}
