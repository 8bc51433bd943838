//! Making a value where it will lie.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use arrayvec::ArrayVec;

/// Makes a value and amends it, both with `state`. A panic in either aborts.
///
/// A value that is amended and then returned is copied. But where a call has filled memory that nothing
/// else has touched, and cannot unwind, the optimiser passes the final place to that call.
#[inline(always)]
pub(crate) fn in_place<S, T>(
    state: &mut S,
    make: impl FnOnce(&mut S) -> T,
    amend: impl FnOnce(&mut S, &mut T),
) -> T {
    #[inline(never)]
    extern "C" fn fill<S, T>(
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

/// Moves a list's items to another, in place of any that it has, which are leaked.
#[inline(always)]
pub(crate) fn move_items<T, const N: usize>(from: &mut ArrayVec<T, N>, to: &mut ArrayVec<T, N>) {
    let len = from.len();
    // SAFETY: the lists are distinct and have the same room. Only `to` owns the items afterwards.
    unsafe {
        from.set_len(0);
        to.as_mut_ptr().copy_from_nonoverlapping(from.as_ptr(), len);
        to.set_len(len);
    }
}

/// Adds an item to a list, after `grow` has made room.
///
/// `push` must be ready to drop its item, and so keeps a copy in memory. This leaks it if `grow` panics.
#[cfg(feature = "alloc")]
#[inline(always)]
pub(crate) fn append<T>(list: &mut Vec<T>, item: T, grow: impl Fn(&mut Vec<T>)) {
    let item = core::mem::ManuallyDrop::new(item);
    while list.len() == list.capacity() {
        grow(list);
    }
    let len = list.len();
    // SAFETY: the list has room for an item at `len`, and holds it only once it is written.
    unsafe {
        list.as_mut_ptr().add(len).write(core::mem::ManuallyDrop::into_inner(item));
        list.set_len(len + 1);
    }
}
