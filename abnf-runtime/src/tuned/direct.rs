//! How generated direct code is called.

use core::marker::PhantomData;

use abnf_format::State;

use super::memory::Memory;
use crate::raw;
use crate::raw::scan::{Job, Portable, Scan};

/// The state that direct code returns once the longest match has ended and its last events are reported.
pub const CONCLUDED: State = State::MAX;

/// The direct code of one automaton.
pub trait Code<S> {
    /// Runs from `state` at `at` as far as it can, and returns the position and state reached.
    fn run<V: Scan>(
        scan: V,
        input: &[u8],
        at: usize,
        state: State,
        memory: &mut Memory<'_>,
        sink: &mut S,
    ) -> (usize, State);
}

/// Direct code with its way to skip chosen.
pub type Direct<S> = fn(&[u8], usize, State, &mut Memory<'_>, &mut S) -> (usize, State);

/// Runs direct code without vectors.
#[inline]
pub fn portable<C: Code<S>, S>(
    input: &[u8],
    at: usize,
    state: State,
    memory: &mut Memory<'_>,
    sink: &mut S,
) -> (usize, State) {
    C::run(Portable(input), input, at, state, memory, sink)
}

/// Runs direct code with the best way to skip that the CPU has.
#[inline]
pub fn vectored<C: Code<S>, S>(
    input: &[u8],
    at: usize,
    state: State,
    memory: &mut Memory<'_>,
    sink: &mut S,
) -> (usize, State) {
    raw::run_vectored::<Vectored<C>, _, _>(input, (at, state), (memory, sink))
}

struct Vectored<C>(PhantomData<C>);

impl<C: Code<S>, S> Job<(usize, State), (&mut Memory<'_>, &mut S)> for Vectored<C> {
    type Output = (usize, State);

    #[inline(always)]
    fn run<V: Scan>(
        scan: V,
        input: &[u8],
        (at, state): (usize, State),
        (memory, sink): (&mut Memory<'_>, &mut S),
    ) -> (usize, State) {
        C::run(scan, input, at, state, memory, sink)
    }
}
