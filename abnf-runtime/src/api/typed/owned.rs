//! What `into_owned` does to each field that borrows.

use alloc::borrow::{Cow, ToOwned};
use alloc::{boxed::Box, vec::Vec};

/// A type that can give up what it borrows.
#[diagnostic::on_unimplemented(
    message = "`into_owned` cannot make `{Self}` own what it borrows",
    note = "hold a `Cow`, or an `#[abnf]` type that has the option `into_owned` too"
)]
pub trait Own {
    /// The same type with `'static` for its lifetimes.
    type Owned;

    /// Copies what it borrows.
    fn own(self) -> Self::Owned;
}

impl<T: ToOwned + ?Sized + 'static> Own for Cow<'_, T> {
    type Owned = Cow<'static, T>;

    fn own(self) -> Cow<'static, T> {
        Cow::Owned(self.into_owned())
    }
}

impl<T: Own> Own for Option<T> {
    type Owned = Option<T::Owned>;

    fn own(self) -> Self::Owned {
        self.map(T::own)
    }
}

impl<T: Own> Own for Box<T> {
    type Owned = Box<T::Owned>;

    fn own(self) -> Self::Owned {
        Box::new(T::own(*self))
    }
}

impl<T: Own> Own for Vec<T> {
    type Owned = Vec<T::Owned>;

    fn own(self) -> Self::Owned {
        self.into_iter().map(T::own).collect()
    }
}

impl<T: Own, const N: usize> Own for [T; N] {
    type Owned = [T::Owned; N];

    fn own(self) -> Self::Owned {
        self.map(T::own)
    }
}
