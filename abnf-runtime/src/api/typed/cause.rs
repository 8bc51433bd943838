//! Keeping as much of a conversion's own error as its type allows.
//!
//! In `(&&&blame).origin(error)`, method look-up finds [`ViaError`] first, then
//! [`ViaDisplay`], and last [`ViaNothing`].

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, string::String, string::ToString};
use core::marker::PhantomData;

use super::convert::Refusal;
use crate::base::error::Origin;

/// Why a conversion gave no value.
pub enum Failed<E> {
    /// The span did not convert to what it takes.
    Input(Refusal),
    /// It has refused that.
    Own(E),
}

/// The error of a conversion that has none.
pub struct Silent;

/// Stands for a conversion whose error borrows nothing.
#[derive(Clone, Copy)]
pub struct Unborrowed;

/// An error of type `E` from a conversion `F` that takes `A`.
pub struct Blame<F, A, E>(PhantomData<fn(F, A) -> E>);

/// A conversion `F` that takes `A`.
pub struct Culprit<F, A>(PhantomData<fn(F, A)>);

impl<F, A> Culprit<F, A> {
    /// Notes the type of a function.
    #[inline(always)]
    pub fn of<R>(_: &F) -> Self
    where
        F: FnOnce(A) -> R,
    {
        Self(PhantomData)
    }

    /// Notes the type of its error too.
    pub fn blame<E>(self, _: &E) -> Blame<F, A, E> {
        Blame(PhantomData)
    }
}

impl Culprit<Unborrowed, ()> {
    /// For `FromStr` or a coding, of a type without a lifetime.
    pub const UNBORROWED: Self = Self(PhantomData);
}

impl Culprit<(), ()> {
    /// For one whose error may borrow.
    pub const UNKNOWN: Self = Self(PhantomData);
}

/// A function with a `Result`, for one argument.
#[cfg(feature = "alloc")]
pub trait Fallible<A> {
    /// The error.
    type Error;
}

#[cfg(feature = "alloc")]
impl<A, T, E, F: FnOnce(A) -> Result<T, E>> Fallible<A> for F {
    type Error = E;
}

/// A conversion whose error is the same however long its input lives.
///
/// Look-up ignores a bound of `'static`, and would then fail the build for an error that borrows.
#[cfg(feature = "alloc")]
pub trait Lasting<A, E> {}

#[cfg(feature = "alloc")]
impl<E> Lasting<(), E> for Unborrowed {}
#[cfg(feature = "alloc")]
impl<A: ?Sized + 'static, E, F: for<'a> Fallible<&'a A, Error = E>> Lasting<&A, E> for F {}
#[cfg(feature = "alloc")]
impl<A, E, F> Lasting<Cow<'_, A>, E> for F
where
    A: ?Sized + alloc::borrow::ToOwned + 'static,
    F: for<'a> Fallible<Cow<'a, A>, Error = E>,
{
}
#[cfg(feature = "alloc")]
impl<E, F> Lasting<String, E> for F {}
#[cfg(feature = "alloc")]
impl<A: ?Sized, E, F> Lasting<Box<A>, E> for F {}
#[cfg(feature = "alloc")]
impl<E, F> Lasting<core::ops::Range<usize>, E> for F {}

/// Keeps the error itself.
pub trait ViaError<E> {
    /// What is kept.
    fn origin(&self, error: E) -> Origin;
}

#[cfg(feature = "alloc")]
impl<F, A, E> ViaError<E> for &&Blame<F, A, E>
where
    F: Lasting<A, E>,
    E: Into<Box<dyn core::error::Error + Send + Sync>>,
{
    fn origin(&self, error: E) -> Origin {
        Origin::boxed(error.into())
    }
}

/// Keeps the error's message.
pub trait ViaDisplay<E> {
    /// What is kept.
    fn origin(&self, error: E) -> Origin;
}

#[cfg(feature = "alloc")]
impl<F, A, E: core::fmt::Display> ViaDisplay<E> for &Blame<F, A, E> {
    fn origin(&self, error: E) -> Origin {
        Origin::boxed(error.to_string().into())
    }
}

/// Keeps nothing.
pub trait ViaNothing<E> {
    /// What is kept.
    fn origin(&self, _: E) -> Origin {
        Origin::Unknown
    }
}

impl<F, A, E> ViaNothing<E> for Blame<F, A, E> {}
