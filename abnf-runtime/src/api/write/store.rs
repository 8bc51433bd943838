//! A list that starts on the stack.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// Holds `N` items in place, and more on the heap if it may.
pub(super) struct Store<T, const N: usize> {
    inline: [T; N],
    /// How many of those are used, or `usize::MAX` once all lie on the heap.
    len: usize,
    #[cfg(feature = "alloc")]
    heap: Vec<T>,
}

impl<T: Copy + Default, const N: usize> Store<T, N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            inline: [T::default(); N],
            len: 0,
            #[cfg(feature = "alloc")]
            heap: Vec::new(),
        }
    }

    /// Says whether there was room.
    #[inline(always)]
    pub fn push(&mut self, item: T, allocates: bool) -> bool {
        let Some(place) = self.inline.get_mut(self.len) else {
            return allocates && self.spill(item);
        };
        *place = item;
        self.len += 1;
        true
    }

    #[cfg(feature = "alloc")]
    #[inline(never)]
    fn spill(&mut self, item: T) -> bool {
        if core::mem::replace(&mut self.len, usize::MAX) == N {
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
        return self.inline.get(..self.len).unwrap_or(&self.heap);
        #[cfg(not(feature = "alloc"))]
        &self.inline[..self.len]
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        #[cfg(feature = "alloc")]
        return self.inline.get_mut(..self.len).unwrap_or(&mut self.heap);
        #[cfg(not(feature = "alloc"))]
        &mut self.inline[..self.len]
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        #[cfg(feature = "alloc")]
        if self.len == usize::MAX {
            return self.heap.truncate(len);
        }
        self.len = self.len.min(len);
    }
}
