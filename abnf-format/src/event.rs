//! How the engines report a parse: as the starts and ends of tagged spans, in order.

/// The start or the end of a tagged span.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Event(pub u32);

/// What an [`Event`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventKind {
    /// A span starts.
    Open,
    /// A span starts that ends with the one around it, and so has no `Close` of its own. A typed
    /// value gets it at the end of a field whose start it does not need.
    OpenLast,
    /// A span ends.
    Close,
}

impl Event {
    /// An event for the span named `tag`.
    #[inline]
    pub const fn new(kind: EventKind, tag: u32) -> Self {
        Self(tag << 2 | kind as u32)
    }

    /// What it does.
    #[inline]
    pub const fn kind(self) -> EventKind {
        match self.0 & 3 {
            0 => EventKind::Open,
            1 => EventKind::OpenLast,
            _ => EventKind::Close,
        }
    }

    /// The span's name.
    #[inline]
    pub const fn tag(self) -> u32 {
        self.0 >> 2
    }
}
