//! What the compiler writes and the runtime reads, defined once.
//!
//! The runtime re-exports the macro, so the compiler cannot depend on it. This crate serves those
//! two alone, and changes with them in any release. Depend on `abnf-runtime` instead.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod byte_set;
mod class;
#[cfg(feature = "alloc")]
mod codec;
mod encoding;
mod event;
#[cfg(feature = "alloc")]
mod intern;
mod limits;
mod machine;
#[cfg(feature = "alloc")]
pub mod program;
#[cfg(feature = "alloc")]
mod ranges;
mod tally;

pub use byte_set::{ByteSet, Classes};
pub use class::{Class, Test};
pub use encoding::Encoding;
pub use event::{Event, EventKind};
#[cfg(feature = "alloc")]
pub use intern::{Interner, ListInterner};
pub use limits::Limits;
pub use machine::{Counting, DIGIT_RUNS, Entry, Flags, Machine, Op, State};
pub use tally::{Radix, Slot, Tally, Within};
