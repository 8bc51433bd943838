//! The tuned path: a deterministic automaton with a stack for brackets.
//!
//! Every automaton comes as a table. Its busiest states may also come as direct code, which runs
//! until it meets anything unusual and then leaves the next step to the table.

mod direct;
mod memory;
mod walk;

pub use direct::{CONCLUDED, Code, Direct, portable, vectored};
pub use memory::Memory;
pub(crate) use walk::{Place, Walk};
