//! The grammar compiler behind the `#[abnf]` attribute and the `abnf` command.
//!
//! This crate serves those two alone. Its interface changes with them, in any release.

mod automaton;
pub mod captures;
mod compile;
pub mod diagnostic;
mod document;
pub mod emit;
pub mod grammar;
pub mod graph;
mod load;
mod network;
mod options;
mod program;
pub mod source;
mod stack;
mod syntax;

pub use abnf_format::{Encoding, Limits};
pub use automaton::table::Table;
pub use automaton::{Budget, Reason};
pub use compile::{Compiled, Executable, Plan, Tuning};
pub use diagnostic::{Code, Culprit, Diagnostic, Label, Severity};
pub use grammar::Grammar;
pub use load::{Loaded, load};
pub use options::{Import, Input, Lists, Notation, Options};
pub use source::Sources;
pub use stack::with_deep_stack;
