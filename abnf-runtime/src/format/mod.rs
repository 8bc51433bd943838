//! What the compiler writes and the runtime reads, defined once.
//!
//! The runtime re-exports the macro, so the compiler cannot depend on it. Instead this folder is
//! linked into the compiler's source. Its files refer to nothing outside it.

#![allow(dead_code, reason = "each of the two crates uses its own half")]

pub mod byte_set;
pub mod class;
#[cfg(feature = "alloc")]
mod codec;
pub mod encoding;
pub mod event;
#[cfg(feature = "alloc")]
pub mod intern;
pub mod limits;
pub mod machine;
#[cfg(feature = "alloc")]
pub mod program;
#[cfg(feature = "alloc")]
mod ranges;
