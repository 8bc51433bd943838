//! Keeping engines between matches, so that what one match worked out serves the next.

use alloc::boxed::Box;

#[cfg(feature = "std")]
use crate::raw::Slot;

/// Threads are spread over this many shelves, so that they seldom touch the same memory.
#[cfg(feature = "std")]
const SHELVES: usize = 8;

/// Idle values. Without `std` none are kept, as memory is likely to be scarce.
pub(super) struct Pool<T> {
    #[cfg(feature = "std")]
    shelves: [Shelf<T>; SHELVES],
    marker: core::marker::PhantomData<fn() -> T>,
}

/// A cache line of slots.
#[cfg(feature = "std")]
#[repr(align(64))]
struct Shelf<T>([Slot<T>; 8]);

#[cfg(feature = "std")]
impl<T: Default> Pool<T> {
    pub const fn new() -> Self {
        let shelves = [const { Shelf([const { Slot::new() }; 8]) }; SHELVES];
        Self { shelves, marker: core::marker::PhantomData }
    }

    /// This thread's slots.
    #[inline]
    fn slots(&self) -> core::slice::Iter<'_, Slot<T>> {
        use core::sync::atomic::{AtomicUsize, Ordering};
        static THREADS: AtomicUsize = AtomicUsize::new(0);
        std::thread_local!(static OWN: usize = THREADS.fetch_add(1, Ordering::Relaxed));
        self.shelves[OWN.with(|own| own % SHELVES)].0.iter()
    }

    #[inline]
    pub fn take(&self) -> Box<T> {
        self.slots().find_map(Slot::take).unwrap_or_else(fresh)
    }

    /// Keeps a value, if few are idle.
    #[inline]
    pub fn give(&self, value: Box<T>) {
        self.slots().try_fold(value, |value, slot| slot.put(value).err());
    }

    pub fn clear(&self) {
        self.shelves.iter().flat_map(|shelf| &shelf.0).for_each(|slot| drop(slot.take()));
    }
}

#[cfg(not(feature = "std"))]
impl<T: Default> Pool<T> {
    pub const fn new() -> Self {
        Self { marker: core::marker::PhantomData }
    }

    pub fn take(&self) -> Box<T> {
        fresh()
    }

    pub fn give(&self, value: Box<T>) {
        drop(value);
    }

    pub fn clear(&self) {}
}

#[cold]
fn fresh<T: Default>() -> Box<T> {
    Box::default()
}
