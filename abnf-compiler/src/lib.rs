//! The grammar compiler behind the `#[abnf]` attribute and the `abnf` command.
//!
//! This crate serves those two alone. Its interface changes with them, in any release.

// Each of these imports only those below it.
pub mod emit;

mod compile;

mod automaton;
mod program;

pub mod captures;
mod network;
pub mod sentence;

pub mod regular;

mod alphabet;
mod load;

pub mod grammar;

mod document;

mod syntax;

pub mod diagnostic;

pub mod graph;
mod options;
pub mod source;
mod stack;

pub use abnf_format::{Encoding, Limits};
pub use alphabet::{Alphabet, encode};
pub use automaton::table::Table;
pub use automaton::{Budget, Reason};
pub use compile::{Compiled, Executable, Plan, Tuning};
pub use diagnostic::{Code, Culprit, Diagnostic, Label, Severity};
pub use grammar::Grammar;
pub use load::{Binding, Loaded, load};
pub use options::{Counted, Import, Input, Lists, Notation, Options};
pub use source::Sources;
pub use stack::with_deep_stack;
