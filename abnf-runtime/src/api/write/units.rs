//! Text in the units of an output.

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

use super::output::{Buffer, Room};
use crate::base::input::Unit;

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
