//! What values are written to.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};
use core::marker::PhantomData;
use core::ops::Deref;

use crate::base::input::Unit;

/// Where `write_to` appends units `U`: a `Vec`, or a [`Buffer`] of fixed size.
///
/// This trait is sealed. The text is checked where it lies, so an output is memory, and never a socket.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no output for units of `{U}`",
    note = "pass a `&mut Vec<{U}>`, or put an array or a slice in `abnf_runtime::Buffer::new(...)`"
)]
pub trait Output<U = u8>: Room<U> {}

#[diagnostic::do_not_recommend]
impl<U, T: Room<U>> Output<U> for T {}

/// The methods of [`Output`], out of users' reach.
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
#[derive(Clone, Debug)]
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

/// Gives the pieces of a text in UTF-8, which may end inside a character.
pub type Pieces<'a> = &'a mut dyn FnMut(&mut dyn FnMut(&[u8]));

/// A unit that text can be written in.
pub trait Spell: Unit + From<u8> {
    /// Appends a text, and says whether there was room.
    fn add_text(output: &mut impl Room<Self>, text: &str) -> bool;

    /// The same for pieces.
    fn add_pieces(output: &mut impl Room<Self>, pieces: Pieces<'_>) -> bool;

    /// Asks `matches` about a text in UTF-8, once that is in these units.
    fn ask(matches: fn(&[u8]) -> bool, text: &[u8]) -> bool;

    /// The units as they lie in memory.
    #[cfg(feature = "alloc")]
    fn into_bytes(units: Vec<Self>) -> Vec<u8>;

    /// The units as text, or else the offset of the first that is part of no character.
    #[cfg(feature = "alloc")]
    fn into_text(units: Vec<Self>) -> Result<String, usize>;
}

impl Spell for u8 {
    #[inline(always)]
    fn add_text(output: &mut impl Room<u8>, text: &str) -> bool {
        output.add(text.as_bytes())
    }

    #[inline(always)]
    fn add_pieces(output: &mut impl Room<u8>, pieces: Pieces<'_>) -> bool {
        let mut fits = true;
        pieces(&mut |piece| fits &= output.add(piece));
        fits
    }

    #[inline(always)]
    fn ask(matches: fn(&[u8]) -> bool, text: &[u8]) -> bool {
        matches(text)
    }

    #[cfg(feature = "alloc")]
    fn into_bytes(units: Vec<u8>) -> Vec<u8> {
        units
    }

    #[cfg(feature = "alloc")]
    #[inline]
    fn into_text(units: Vec<u8>) -> Result<String, usize> {
        String::from_utf8(units).map_err(|error| error.utf8_error().valid_up_to())
    }
}

impl Spell for u16 {
    fn add_text(output: &mut impl Room<u16>, text: &str) -> bool {
        text.encode_utf16().all(|unit| output.add(&[unit]))
    }

    fn add_pieces(output: &mut impl Room<u16>, pieces: Pieces<'_>) -> bool {
        // Bytes that never make a character are left out, so the value is not read back.
        let (mut pending, mut fits) = (Buffer::new([0; 4]), true);
        pieces(&mut |piece| {
            for &byte in piece {
                pending.add(&[byte]);
                if let Ok(char) = core::str::from_utf8(&pending) {
                    fits &= Self::add_text(output, char);
                    pending.clear();
                }
            }
        });
        fits
    }

    fn ask(matches: fn(&[u8]) -> bool, text: &[u8]) -> bool {
        let (Ok(text), mut short) = (core::str::from_utf8(text), Buffer::new([0; 64])) else {
            return false;
        };
        if Self::add_text(&mut short, text) {
            return matches(Self::bytes(&short));
        }
        #[cfg(feature = "alloc")]
        return matches(Self::bytes(&Vec::from_iter(text.encode_utf16())));
        #[cfg(not(feature = "alloc"))]
        false
    }

    #[cfg(feature = "alloc")]
    fn into_bytes(units: Vec<u16>) -> Vec<u8> {
        Self::bytes(&units).to_vec()
    }

    #[cfg(feature = "alloc")]
    fn into_text(units: Vec<u16>) -> Result<String, usize> {
        let valid =
            || Self::chars(&units).take_while(|char| char.0.is_ok()).map(|char| char.1).sum();
        String::from_utf16(&units).map_err(|_| valid())
    }
}
