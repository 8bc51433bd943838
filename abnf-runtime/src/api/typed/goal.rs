//! What a call wants of a parse, and the form of its answer.

use super::builder::Builder;
use crate::base::engine::Extent;
use crate::base::error::{Error, Expected};
use crate::base::share::Share;
use crate::raw;

/// One kind of call, for values of type `V`.
pub(super) trait Goal<V>: Sized {
    type Answer;

    /// Whether it takes a match that ends before the place where the automaton halts.
    const IS_PREFIX: bool = false;

    #[inline(always)]
    fn extent(&self) -> Extent {
        if Self::IS_PREFIX { Extent::Prefix } else { Extent::Whole }
    }

    /// Puts the value with the end of its match, in units.
    fn wrap(value: V, end: usize) -> Self::Answer;

    fn value(answer: &mut Self::Answer) -> Option<&mut V>;

    /// Takes what the parse has left of its share.
    #[inline(always)]
    fn repay(&self, _: &Share) {}

    /// The answer in place of an error.
    #[inline(always)]
    fn refuse(self, error: Error) -> Result<Self::Answer, Error> {
        Err(error)
    }
}

/// The value of all the input.
pub(super) struct All;

impl<V> Goal<V> for All {
    type Answer = V;

    #[inline(always)]
    fn wrap(value: V, _: usize) -> V {
        value
    }

    #[inline(always)]
    fn value(answer: &mut V) -> Option<&mut V> {
        Some(answer)
    }
}

/// That of another type's field, whose parse has lent from this share.
pub(super) struct Field<'s>(pub &'s Share);

impl<V> Goal<V> for Field<'_> {
    type Answer = V;

    #[inline(always)]
    fn wrap(value: V, _: usize) -> V {
        value
    }

    #[inline(always)]
    fn value(answer: &mut V) -> Option<&mut V> {
        Some(answer)
    }

    #[inline(always)]
    fn repay(&self, left: &Share) {
        self.0.repay(left);
    }
}

/// That of the longest prefix. Its span may have been found already.
pub(super) struct Front<const IS_FOUND: bool>;

impl<V, const IS_FOUND: bool> Goal<V> for Front<IS_FOUND> {
    type Answer = (V, usize);
    const IS_PREFIX: bool = !IS_FOUND;

    #[inline(always)]
    fn wrap(value: V, end: usize) -> (V, usize) {
        (value, end)
    }

    #[inline(always)]
    fn value(answer: &mut (V, usize)) -> Option<&mut V> {
        Some(&mut answer.0)
    }
}

/// That of a reader's message, with what gives the answer in place of an error.
pub(super) struct Message<F>(pub Extent, pub F);

impl<V, F: FnOnce(Error) -> Result<Option<(V, usize)>, Error>> Goal<V> for Message<F> {
    type Answer = Option<(V, usize)>;

    #[inline(always)]
    fn extent(&self) -> Extent {
        self.0
    }

    #[inline(always)]
    fn wrap(value: V, end: usize) -> Self::Answer {
        Some((value, end))
    }

    #[inline(always)]
    fn value(answer: &mut Self::Answer) -> Option<&mut V> {
        Some(&mut answer.as_mut()?.0)
    }

    #[inline(always)]
    fn refuse(self, error: Error) -> Result<Self::Answer, Error> {
        self.1(error)
    }
}

/// The error of [`Extent::Settled`].
#[inline]
pub(super) fn unsettled() -> Error {
    Error::incomplete(0, Expected::NOTHING)
}

/// The answer for a match that ends at the byte `end`, from a builder that has finished.
#[inline(always)]
pub(super) fn answer<'a, B: Builder<'a>, G: Goal<B::Value>>(
    builder: &mut B,
    assemble: impl FnOnce(&mut B) -> B::Value,
    end: usize,
) -> Result<G::Answer, Error> {
    let make = move |builder: &mut B| Ok(G::wrap(assemble(builder), end / size_of::<B::Unit>()));
    if !B::HAS_LARGE_LISTS {
        return make(builder);
    }
    raw::in_place(builder, make, |builder, answer| {
        if let Some(value) = answer.as_mut().ok().and_then(G::value) {
            builder.fill_large_lists(value);
        }
    })
}
