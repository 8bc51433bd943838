//! The grammar compiler behind the `#[abnf]` attribute and the `abnf` command.
//!
//! This crate serves those two alone. Its interface changes with them, in any release.

pub mod grammar;
mod graph;
pub mod source;
