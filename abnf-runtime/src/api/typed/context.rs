//! What a builder keeps beside its fields.

use super::convert::Refusal;
use super::source::{Slot, Source};
use crate::base::error::{Error, ErrorKind, Limit, Origin};
use crate::base::input::Unit;

/// The input of a typed parse, and the leftmost of its conversions that failed.
///
/// A failure does not stop the parse, because a fault in the grammar's terms wins over it.
pub struct Context<'a, U> {
    /// The input.
    pub source: Source<'a, U>,
    /// The events so far, if the builder counts them.
    pub events: usize,
    /// The lengths of the latest lists. Fields share the places, by their tags.
    pub lengths: [u8; 8],
    failure: Option<Error>,
}

impl<'a, U: Unit> Context<'a, U> {
    /// That of a conversion of `text` from `start` on, with its span.
    #[inline(always)]
    pub fn alone(text: &'a [U], start: usize) -> (Self, Slot) {
        let (source, span) = Source::new(text);
        (Self::new(source), Slot { start: start * size_of::<U>(), ..span })
    }
}

impl<'a, U> Context<'a, U> {
    #[inline(always)]
    pub(super) fn new(source: Source<'a, U>) -> Self {
        Self { source, events: 0, lengths: [0; 8], failure: None }
    }

    /// The value of a conversion for `field`. A failure is noted.
    #[inline(always)]
    pub fn check<T>(
        &mut self,
        result: Result<T, Refusal>,
        span: Slot,
        field: &'static str,
    ) -> Option<T> {
        result.map_err(|refusal| self.refuse(refusal, span.start, field)).ok()
    }

    #[cold]
    pub(super) fn refuse(&mut self, refusal: Refusal, at: usize, field: &'static str) {
        let convert = |origin| Error::convert(at / size_of::<U>(), field, origin);
        self.fail(match refusal {
            Refusal::Own(origin) => convert(origin),
            Refusal::Nested(error)
                if matches!(error.kind(), ErrorKind::Convert | ErrorKind::Limit) =>
            {
                error
            }
            Refusal::Nested(_) => convert(Origin::Unknown),
        });
    }

    /// Notes that the list of `field` has no room for the item at `at`.
    #[cold]
    pub fn full(&mut self, at: usize, field: &'static str) {
        self.fail(Error::limit(at / size_of::<U>(), Limit::Capacity(field)));
    }

    /// Notes that values nest too deep. From then on none is built, so none is too deep to drop.
    #[cfg(feature = "alloc")]
    #[cold]
    pub(super) fn too_deep(&mut self, at: usize) {
        self.fail(Error::limit(at / size_of::<U>(), Limit::Depth));
    }

    fn fail(&mut self, error: Error) {
        if self.failure.as_ref().is_none_or(|first| error.offset() < first.offset()) {
            self.failure = Some(error);
        }
    }

    /// Whether a failure has been noted.
    #[inline(always)]
    pub fn failed(&self) -> bool {
        self.failure.is_some()
    }

    /// The leftmost failure, for a value that could not be made.
    #[cold]
    pub fn failure(&mut self) -> Error {
        self.failure.take().expect("a value is missing only after a failure")
    }
}
