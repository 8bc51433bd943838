//! What users call.

#[cfg(feature = "bytes")]
mod bytes;
pub mod coding;
#[cfg(feature = "alloc")]
pub mod combinators;
pub mod reader;
pub mod rule;
pub mod stream;
#[cfg(feature = "tokio")]
pub mod tokio;
#[cfg(feature = "alloc")]
pub mod tree;
pub mod typed;
pub mod with;
pub mod write;
