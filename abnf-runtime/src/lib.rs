//! Exact, fast, typed parsers from ABNF grammars as published.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod byte_set;
mod engine;
mod error;
mod event;
#[cfg_attr(not(feature = "alloc"), path = "no_general.rs")]
mod general;
mod hook;
mod input;
#[cfg(feature = "alloc")]
mod intern;
mod matcher;
mod raw;
mod rule;
mod settings;
mod stream;
#[cfg(feature = "alloc")]
mod tree;
mod tuned;
mod typed;
pub mod with;

#[cfg(feature = "macro")]
pub use abnf_macro::abnf;
pub use error::{Error, ErrorKind, Expected};
pub use hook::Hook;
pub use input::Input;
pub use rule::{Grammar, Rule};
pub use stream::{Progress, Stream};
#[cfg(feature = "alloc")]
pub use tree::{Node, Tree};

/// What generated code and the compiler use. It is no part of the public interface, and may change
/// in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::byte_set::{ByteSet, Classes};
    pub use crate::engine::Extent;
    pub use crate::event::{Event, EventKind, Sink};
    pub use crate::general::General;
    #[cfg(feature = "alloc")]
    pub use crate::general::program;
    pub use crate::hook::{HookFn, call_hook};
    pub use crate::input::Unit;
    #[cfg(feature = "alloc")]
    pub use crate::intern::{Interner, ListInterner};
    pub use crate::stream::stream;
    pub use crate::typed::convert::{Context, FromSpan, Outcome, Probe, Source, ViaFromSpan, ViaFromStr, Slot};
    pub use crate::typed::{Builder, Extractor, extract};
    pub use crate::__abnf_require_alloc as require_alloc;
    #[cfg(feature = "alloc")]
    pub use alloc::{boxed::Box, vec::Vec};
    pub use crate::matcher::{Engines, Frames, Matcher};
    pub use crate::rule::{Compiled, Layout, index_of, rule};
    pub use crate::settings::{Encoding, Limits, Settings};
    #[cfg(feature = "alloc")]
    pub use crate::tree::{Record, Recorder};
    pub use crate::tuned::machine::{Entry, Flags, Machine, Op, State};
    pub use crate::tuned::scan::{Class, Portable, Scan, skip_back};
    pub use crate::tuned::walk::{CONCLUDED, Code, Direct, Memory, portable, vectored};
}

/// Fails the build with this message, unless the `alloc` feature is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __abnf_require_alloc {
    ($message:literal) => {};
}

/// Fails the build with this message, unless the `alloc` feature is on.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __abnf_require_alloc {
    ($message:literal) => {
        ::core::compile_error!($message);
    };
}
