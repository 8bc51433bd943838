//! A list that starts on the stack.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use arrayvec::ArrayVec;

/// Holds `N` items in place, and more on the heap if it may.
pub(super) struct Store<T, const N: usize> {
    /// It stays full once the heap is used.
    inline: ArrayVec<T, N>,
    /// If it has any room, it holds all the items.
    #[cfg(feature = "alloc")]
    heap: Vec<T>,
}

impl<T: Copy, const N: usize> Store<T, N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            inline: ArrayVec::new(),
            #[cfg(feature = "alloc")]
            heap: Vec::new(),
        }
    }

    /// Says whether there was room.
    #[inline(always)]
    pub fn push(&mut self, item: T, allocates: bool) -> bool {
        self.inline.try_push(item).is_ok() || allocates && self.spill(item)
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn spill(&mut self, item: T) -> bool {
        if self.heap.capacity() == 0 {
            self.heap.reserve(4 * N);
            self.heap.extend_from_slice(&self.inline);
        }
        self.heap.push(item);
        true
    }

    #[cfg(not(feature = "alloc"))]
    fn spill(&mut self, _: T) -> bool {
        false
    }

    #[inline(always)]
    pub fn items(&self) -> &[T] {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() > 0 {
            return &self.heap;
        }
        &self.inline
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() > 0 {
            return &mut self.heap;
        }
        &mut self.inline
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        #[cfg(feature = "alloc")]
        if self.heap.capacity() > 0 {
            return self.heap.truncate(len);
        }
        self.inline.truncate(len);
    }
}
