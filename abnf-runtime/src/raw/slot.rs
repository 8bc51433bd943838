//! A place for a box, which threads share without a lock.

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ptr::null_mut;
use core::sync::atomic::{AtomicPtr, Ordering};

/// Holds one box or none. Like a mutex, it can be shared if its value can be sent.
pub(crate) struct Slot<T>(AtomicPtr<T>, PhantomData<std::sync::Mutex<Box<T>>>);

impl<T> Slot<T> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(null_mut()), PhantomData)
    }

    #[inline]
    pub fn take(&self) -> Option<Box<T>> {
        if self.0.load(Ordering::Relaxed).is_null() {
            return None;
        }
        let held = self.0.swap(null_mut(), Ordering::Acquire);
        // SAFETY: `put` made the pointer from a box, and the swap gives it to this call alone.
        (!held.is_null()).then(|| unsafe { Box::from_raw(held) })
    }

    /// Keeps the value, or gives it back if the slot is taken.
    #[inline]
    pub fn put(&self, value: Box<T>) -> Result<(), Box<T>> {
        let value = Box::into_raw(value);
        match self.0.compare_exchange(null_mut(), value, Ordering::Release, Ordering::Relaxed) {
            Ok(_) => Ok(()),
            // SAFETY: the pointer is that of the box, and has not been stored.
            Err(_) => Err(unsafe { Box::from_raw(value) }),
        }
    }
}

impl<T> Drop for Slot<T> {
    fn drop(&mut self) {
        self.take();
    }
}
