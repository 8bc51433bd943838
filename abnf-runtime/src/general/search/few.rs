//! The events of one step, which are seldom more than a few.

use abnf_format::Event;

/// Up to four events in one word, the last first. Each has 16 bits, in which its kind counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Few(u64);

impl Few {
    pub const NONE: Self = Self(0);
    /// Stands for events that do not fit.
    pub const TOO_MANY: Self = Self(1 << 16);

    pub fn new(events: &[Event]) -> Self {
        let add =
            |all: u64, event: &Event| Some(all << 16 | u64::from(u16::try_from(event.0 + 1).ok()?));
        let word = events.iter().try_fold(0, add).filter(|_| events.len() <= 4);
        word.map_or(Self::TOO_MANY, Self)
    }

    /// How many open a span: just one of the two bits of their kinds is set.
    #[inline(always)]
    pub fn opens(self) -> u64 {
        const EACH: u64 = 0x0001_0001_0001_0001;
        ((self.0 ^ self.0 >> 1) & EACH).wrapping_mul(EACH) >> 48
    }

    /// Takes the next event, and says whether there was one. It needs no branch.
    #[inline(always)]
    pub fn pop(&mut self) -> (Event, bool) {
        let last = self.0 as u16;
        self.0 >>= 16;
        (Event(u32::from(last).wrapping_sub(1)), last != 0)
    }
}

impl Iterator for Few {
    type Item = Event;

    #[inline(always)]
    fn next(&mut self) -> Option<Event> {
        let (event, some) = self.pop();
        some.then_some(event)
    }
}
