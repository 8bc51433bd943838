//! What values are written to.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

use crate::base::input::Unit;

/// Where `write_to` appends units `U`: a `Vec`, a [`Buffer`] of fixed size, or with the feature `bytes`
/// a `BytesMut`.
///
/// This trait is sealed. The text is checked where it lies, so an output is memory, and never a socket.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no output for units of `{U}`",
    note = "pass a `&mut Vec<{U}>`, or put an array or a slice in `abnf_runtime::Buffer::new(...)`"
)]
pub trait Output<U = u8>: Room<U> {}

#[diagnostic::do_not_recommend]
impl<U, T: Room<U>> Output<U> for T {}

/// The methods of [`Output`]. They are no part of the public interface.
pub trait Room<U> {
    /// All that it holds.
    fn held(&self) -> &[U];

    /// The same, to be changed.
    fn held_mut(&mut self) -> &mut [U];

    /// Appends all the units, or else none.
    fn add(&mut self, units: &[U]) -> bool;

    /// Keeps no more than `len` units.
    fn cut(&mut self, len: usize);
}

#[cfg(feature = "alloc")]
impl<U: Unit> Room<U> for Vec<U> {
    #[inline(always)]
    fn held(&self) -> &[U] {
        self
    }

    fn held_mut(&mut self) -> &mut [U] {
        self
    }

    #[inline(always)]
    fn add(&mut self, units: &[U]) -> bool {
        self.extend_from_slice(units);
        true
    }

    fn cut(&mut self, len: usize) {
        self.truncate(len);
    }
}

/// An [`Output`] in an array or a slice, which needs no `alloc`. It derefs to what has been written.
///
/// ```
/// use abnf_runtime::{Buffer, WriteErrorKind, abnf};
///
/// #[abnf(write, grammar = "port = \":\" 1*DIGIT")]
/// struct Port {
///     #[abnf(rule = "1*DIGIT")]
///     number: u16,
/// }
///
/// let mut buffer = Buffer::new([0; 6]);
/// Port { number: 443 }.write_to(&mut buffer)?;
/// assert_eq!(Port { number: 80 }.write_to(&mut buffer).unwrap_err().kind(), WriteErrorKind::Full);
/// assert_eq!(&*buffer, b":443");
/// # Ok::<(), abnf_runtime::WriteError>(())
/// ```
#[derive(Clone)]
pub struct Buffer<S, U = u8> {
    storage: S,
    len: usize,
    unit: PhantomData<U>,
}

impl<U: Unit, S: AsRef<[U]> + AsMut<[U]>> Buffer<S, U> {
    /// An empty buffer with room for as many units as `storage` has.
    pub const fn new(storage: S) -> Self {
        Self { storage, len: 0, unit: PhantomData }
    }

    /// Forgets what has been written.
    pub fn clear(&mut self) {
        self.len = 0;
    }
}

impl<U: fmt::Debug, S: AsRef<[U]>> fmt::Debug for Buffer<S, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Buffer").field(&&**self).finish()
    }
}

impl<U, S: AsRef<[U]>> Deref for Buffer<S, U> {
    type Target = [U];

    #[inline]
    fn deref(&self) -> &[U] {
        &self.storage.as_ref()[..self.len]
    }
}

impl<U: Unit, S: AsRef<[U]> + AsMut<[U]>> Room<U> for Buffer<S, U> {
    #[inline(always)]
    fn held(&self) -> &[U] {
        self
    }

    fn held_mut(&mut self) -> &mut [U] {
        &mut self.storage.as_mut()[..self.len]
    }

    #[inline(always)]
    fn add(&mut self, units: &[U]) -> bool {
        let Some(room) = self.storage.as_mut().get_mut(self.len..self.len + units.len()) else {
            return false;
        };
        room.copy_from_slice(units);
        self.len += units.len();
        true
    }

    fn cut(&mut self, len: usize) {
        self.len = self.len.min(len);
    }
}
