//! The open values of a recursive type.

use alloc::vec::Vec;

use super::context::Context;

/// What a builder keeps of the values of one type that are open, beside the innermost one's slots.
pub struct Nest<T> {
    /// How many are open as fields of others.
    depth: usize,
    /// Whether the value being parsed is one too.
    root: bool,
    inner: Open,
    /// Those round it, with their slots.
    outer: Vec<(Open, T)>,
}

#[derive(Clone, Copy)]
struct Open {
    start: usize,
    /// The most values of the type that lie inside each other in it.
    height: usize,
}

impl<T> Nest<T> {
    /// No value is open, unless the type is the `root`.
    pub const fn new(root: bool) -> Self {
        Self { depth: 0, root, inner: Open { start: 0, height: 0 }, outer: Vec::new() }
    }

    /// Frees its memory.
    #[inline(always)]
    pub fn release(&mut self) {
        if self.outer.capacity() > 0 {
            self.outer = Vec::new();
        }
    }

    /// Opens a value at `start`. If the slots are in use, they are set aside.
    #[inline(always)]
    pub fn open(&mut self, slots: &mut T, fresh: impl FnOnce() -> T, start: usize) {
        if self.root || self.depth > 0 {
            self.outer.push((self.inner, core::mem::replace(slots, fresh())));
        }
        (self.depth, self.inner) = (self.depth + 1, Open { start, height: 0 });
    }

    /// Ends the innermost value, and gives its start.
    ///
    /// Values that nest too deep are refused where the input shows it: at the start of the inner
    /// one, or if they start together, as in a left recursion, at the end of the outer.
    #[inline(always)]
    pub fn end<U>(&self, end: usize, max_depth: u32, context: &mut Context<'_, U>) -> usize {
        let (Open { start, height }, max) = (self.inner, max_depth as usize);
        if self.depth > max && self.outer.last().is_none_or(|around| around.0.start < start) {
            context.too_deep(start);
        } else if height >= max {
            context.too_deep(end);
        }
        start
    }

    /// Gives the slots back to the value round the one that has ended.
    #[inline(always)]
    pub fn close(&mut self, slots: &mut T) {
        self.depth -= 1;
        if let Some((around, outer)) = self.outer.pop() {
            self.inner = Open { height: around.height.max(self.inner.height + 1), ..around };
            *slots = outer;
        }
    }
}
