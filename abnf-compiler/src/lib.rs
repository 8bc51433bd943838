//! The grammar compiler behind the `#[abnf]` attribute and the `abnf` command.
//!
//! This crate serves those two alone. Its interface changes with them, in any release.

extern crate alloc;

/// The formats of what is generated. The folder is a link to the runtime's, which explains it.
#[allow(dead_code, reason = "each of the two crates uses its own half")]
mod format {
    mod byte_set;
    mod class;
    mod codec;
    mod encoding;
    mod event;
    mod intern;
    mod limits;
    mod machine;
    pub mod program;
    mod ranges;

    pub use self::{
        byte_set::*, class::*, encoding::*, event::*, intern::*, limits::*, machine::*,
    };
}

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

pub use automaton::table::Table;
pub use automaton::{Budget, Reason};
pub use compile::{Compiled, Executable, Plan, Tuning};
pub use diagnostic::{Code, Culprit, Diagnostic, Label, Severity};
pub use format::Limits;
pub use grammar::{Encoding, Grammar};
pub use load::{Loaded, load};
pub use options::{Import, Input, Lists, Notation, Options};
pub use source::Sources;
pub use stack::with_deep_stack;
