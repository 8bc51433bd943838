//! What stands for the general engine without `alloc`.
//!
//! A listed rule that needs the engine is a build error then. This is reached only through the
//! constant of a rule that `rules` does not list.

use crate::base::engine::{Chunk, Extent};
use crate::base::error::{Error, Limit};
use crate::base::settings::Settings;
use crate::base::share::Share;

/// An engine that has no memory to work in.
#[derive(Debug)]
pub struct General;

impl General {
    /// Drops the program, so that it takes no room in the binary.
    pub const fn new(_: &'static Settings, _: &'static [u8]) -> Self {
        Self
    }

    pub(crate) fn recognize_chunk(
        &self,
        _: u32,
        _: Chunk<'_>,
        _: Extent,
        _: &Share,
    ) -> Result<usize, Error> {
        Err(Error::limit(0, Limit::Memory))
    }
}
