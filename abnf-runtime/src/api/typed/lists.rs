//! Filling lists and arrays, without ever dropping an item.

use arrayvec::ArrayVec;

/// What the `push` of a field's list returns.
#[diagnostic::on_unimplemented(
    message = "this list cannot be filled, as it is unknown whether its `push` keeps the item",
    note = "take `Vec<T>`, `heapless::Vec<T, N>` or `arrayvec::ArrayVec<T, N>`"
)]
pub trait Pushed {
    /// Whether the list has taken the item.
    fn is_kept(&self) -> bool;
}

impl Pushed for () {
    #[inline(always)]
    fn is_kept(&self) -> bool {
        true
    }
}

impl<E> Pushed for Result<(), E> {
    #[inline(always)]
    fn is_kept(&self) -> bool {
        self.is_ok()
    }
}

/// An array that is being filled.
pub struct Filling<T, const N: usize> {
    items: [Option<T>; N],
    len: usize,
}

impl<T, const N: usize> Filling<T, N> {
    /// One with no item.
    #[inline(always)]
    pub const fn empty() -> Self {
        Self { items: [const { None }; N], len: 0 }
    }

    /// Adds an item. The grammar has room for no more than `N`.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if let Some(place) = self.items.get_mut(self.len) {
            (*place, self.len) = (Some(item), self.len + 1);
        }
    }

    /// The array, unless an item has failed to convert. This is empty afterwards.
    #[inline(always)]
    pub fn take(&mut self) -> Option<[T; N]> {
        if core::mem::take(&mut self.len) < N {
            self.items = [const { None }; N];
            return None;
        }
        Some(core::array::from_fn(|at| {
            self.items[at].take().expect("the first `len` places are filled")
        }))
    }
}

/// A field's list, with the length that the field had last time. Neighbouring lists tend to be alike,
/// so a `Vec` that starts with that much room is seldom moved, and wastes less.
pub struct Sizing<'l, L>(pub &'l mut L, pub &'l mut u8);

#[cfg(feature = "alloc")]
impl<T> Sizing<'_, alloc::vec::Vec<T>> {
    /// Adds an item, and so gives none back.
    #[inline(always)]
    pub fn offer(self, item: T) -> Option<T> {
        crate::raw::append(self.0, item, |list| grow(list, *self.1));
        None
    }

    /// Comes when the list is complete.
    #[inline(always)]
    pub fn note(self) {
        *self.1 = self.0.len().min(16) as u8;
    }
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn grow<T>(list: &mut alloc::vec::Vec<T>, last_len: u8) {
    // Where no length is known, it starts as any `Vec` does.
    let usual = if size_of::<T>() <= 1024 { 4 } else { 1 };
    match list.capacity() {
        0 => {
            *list =
                alloc::vec::Vec::with_capacity(if last_len > 1 { last_len.into() } else { usual })
        }
        _ => list.reserve(1),
    }
}

/// A bounded list among a builder's slots.
///
/// Without the fences, the optimiser joins the empty room with the slots beside it, and copies it.
#[repr(C)]
pub struct Fenced<L> {
    before: u8,
    /// The list.
    pub list: L,
    after: u8,
}

impl<L> Fenced<L> {
    /// Puts a list between its fences.
    #[inline(always)]
    pub fn new(list: L) -> Self {
        Self { before: 0, list, after: 0 }
    }
}

/// Whether moving only a bounded list's items is quicker than moving it with its unused room.
pub const fn is_large<L>() -> bool {
    size_of::<L>() > 256
}

/// The items of a list that is called `ArrayVec`.
pub struct Items<L>(core::marker::PhantomData<L>);

impl<T, const N: usize> Items<ArrayVec<T, N>> {
    /// Whether the list's code is none of the user's.
    pub const ARE_KNOWN: bool = true;
    /// Whether they are moved without the unused room.
    pub const ARE_MOVED: bool = is_large::<ArrayVec<T, N>>();

    /// Moves them to an empty list.
    #[inline(always)]
    pub fn transfer(from: &mut ArrayVec<T, N>, to: &mut ArrayVec<T, N>) {
        crate::raw::move_items(from, to);
    }
}

/// Any other list of that name is moved whole: look-up finds these second.
pub trait OtherItems<L> {
    /// They are not.
    const ARE_KNOWN: bool = false;
    /// They are not.
    const ARE_MOVED: bool = false;

    /// Is never called.
    fn transfer(_: &mut L, _: &mut L) {}
}

impl<L> OtherItems<L> for Items<L> {}

/// Any other list that is called `Vec` is left alone: method look-up finds these second.
pub trait OtherList: Sized {
    /// Gives the item back, for the list's own `push`.
    #[inline(always)]
    fn offer<T>(self, item: T) -> Option<T> {
        Some(item)
    }

    /// Does nothing.
    #[inline(always)]
    fn note(self) {}
}

impl<L> OtherList for Sizing<'_, L> {}
