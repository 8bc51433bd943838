//! Regular languages: their terms and derivatives, and questions about them.
//!
//! The engines are built from the same terms, derivatives and exceptions that answer the questions.
//! What takes a grammar here recurses over its expressions, so call it inside
//! [`with_deep_stack`](crate::stack::with_deep_stack).

mod exception;
pub(crate) mod lower;
pub(crate) mod moves;
mod questions;
mod spell;
mod subsets;
pub(crate) mod term;

pub use lower::TooLarge;
pub use spell::{Ranges, without_exceptions};
pub use subsets::{Exhausted, Fuel, Languages};
