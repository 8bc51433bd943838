//! The coding of the random declarations.

use std::fmt;

use abnf_runtime::coding::Coding;

pub const REFUSED: &[u8] = b"ab";

/// A text's bytes, from last to first.
#[derive(Clone, Debug, PartialEq)]
pub struct Coded(pub Box<[u8]>);

pub struct Reversed;

impl Coding<'_, Coded> for Reversed {
    type Error = fmt::Error;

    fn decode(text: &[u8]) -> Result<Coded, fmt::Error> {
        (text != REFUSED).then(|| Coded(text.iter().rev().copied().collect())).ok_or(fmt::Error)
    }

    fn encode(value: &Coded, _fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
        value.0.rchunks(1).for_each(write);
    }
}
