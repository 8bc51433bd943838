//! Where an automaton's events go.

use abnf_format::Event;

/// Takes the events of the preferred parse.
pub trait Sink {
    /// Takes one event, with its position in bytes.
    fn event(&mut self, event: Event, at: usize);

    /// Where an automaton keeps the positions of events that are not yet certain.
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
