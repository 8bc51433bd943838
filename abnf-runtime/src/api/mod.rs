//! What users call.

pub mod coding;
#[cfg(feature = "alloc")]
pub mod combinators;
pub mod rule;
pub mod stream;
#[cfg(feature = "alloc")]
pub mod tree;
pub mod typed;
pub mod with;
pub mod write;
