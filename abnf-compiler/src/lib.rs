//! The grammar compiler behind the `#[abnf]` attribute and the `abnf` command.
//!
//! This crate serves those two alone. Its interface changes with them, in any release.

pub mod diagnostic;
mod document;
pub mod grammar;
mod graph;
mod load;
mod options;
pub mod source;
mod stack;
mod syntax;

pub use diagnostic::{Code, Culprit, Diagnostic, Label, Severity};
pub use grammar::{Encoding, Grammar};
pub use load::{Loaded, load};
pub use options::{Import, Input, Lists, Notation, Options};
pub use source::Sources;
pub use stack::with_deep_stack;
