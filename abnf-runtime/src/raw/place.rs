//! Making a large value where it will lie.

use core::mem::MaybeUninit;

/// Makes a value and amends it, both with `state`.
///
/// A value that is amended and then returned is copied. But where a call has filled memory that nothing
/// else has touched, the optimiser passes the final place to that call.
#[inline(always)]
pub(crate) fn in_place<S, T>(
    state: &mut S,
    make: impl FnOnce(&mut S) -> T,
    amend: impl FnOnce(&mut S, &mut T),
) -> T {
    #[inline(never)]
    fn fill<S, T>(
        place: &mut MaybeUninit<T>,
        state: &mut S,
        make: impl FnOnce(&mut S) -> T,
        amend: impl FnOnce(&mut S, &mut T),
    ) {
        let value = place.write(make(state));
        amend(state, value);
    }

    let mut place = MaybeUninit::uninit();
    fill(&mut place, state, make, amend);
    // SAFETY: `fill` has returned, so it has written a value, and a `&mut T` leaves one there.
    unsafe { place.assume_init() }
}
