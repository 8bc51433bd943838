//! The parts of the `abnf` command that run a grammar without generating code.
//!
//! They serve that command and its tests alone, and change in any release.
//! Whatever takes a grammar here recurses over its expressions, so call it inside
//! [`abnf_compiler::with_deep_stack`].
#![doc(hidden)]

mod alphabet;
pub mod generate;
mod interpreter;
pub mod regular;

pub use alphabet::Alphabet;
pub use interpreter::{Interpreter, reached_hook};
