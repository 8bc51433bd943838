//! Keeping engines between matches, so that what one match worked out serves the next.

use alloc::boxed::Box;

/// Idle values. Without `std` there is no lock to guard them, and none are kept.
pub(super) struct Pool<T> {
    #[cfg(feature = "std")]
    idle: std::sync::Mutex<alloc::vec::Vec<Box<T>>>,
    marker: core::marker::PhantomData<fn() -> T>,
}

impl<T: Default> Pool<T> {
    pub const fn new() -> Self {
        Self {
            #[cfg(feature = "std")]
            idle: std::sync::Mutex::new(alloc::vec::Vec::new()),
            marker: core::marker::PhantomData,
        }
    }

    pub fn take(&self) -> Box<T> {
        #[cfg(feature = "std")]
        if let Some(value) = self.idle.lock().ok().and_then(|mut idle| idle.pop()) {
            return value;
        }
        Box::default()
    }

    pub fn clear(&self) {
        #[cfg(feature = "std")]
        if let Ok(mut idle) = self.idle.lock() {
            idle.clear();
        }
    }

    /// Keeps a value that takes `memory` bytes, if it is small and few are idle.
    #[cfg(feature = "std")]
    pub fn give(&self, value: Box<T>, memory: usize) {
        const MAX_IDLE: usize = 16;
        // A hook that panicked may have left the value half updated.
        if memory <= super::recognizer::CACHE
            && !std::thread::panicking()
            && let Ok(mut idle) = self.idle.lock()
            && idle.len() < MAX_IDLE
        {
            idle.push(value);
        }
    }

    #[cfg(not(feature = "std"))]
    pub fn give(&self, value: Box<T>, _memory: usize) {
        drop(value);
    }
}
