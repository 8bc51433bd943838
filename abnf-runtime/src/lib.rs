//! Exact, fast, typed parsers from ABNF grammars as published.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "alloc")]
pub mod combinators;
mod engine;
mod error;
mod format;
#[cfg_attr(not(feature = "alloc"), path = "no_general.rs")]
mod general;
mod hook;
mod input;
mod matcher;
mod raw;
mod rule;
mod settings;
mod sink;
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
pub use stream::{Progress, Stream, Streamable};
#[cfg(feature = "alloc")]
pub use tree::{Node, Tree};

/// What generated code and the compiler use. It is no part of the public interface, and may change
/// in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use alloc::{boxed::Box, vec::Vec};

    pub use crate::__abnf_require_alloc as require_alloc;
    pub use crate::engine::Extent;
    pub use crate::format::{
        byte_set::ByteSet,
        class::{Class, Test},
        encoding::Encoding,
        event::Event,
        limits::Limits,
        machine::Machine,
    };
    pub use crate::general::General;
    pub use crate::hook::call_hook;
    pub use crate::matcher::{Engines, Matcher};
    pub use crate::raw::peek;
    pub use crate::rule::{Compiled, Layout, index_of, rule};
    pub use crate::settings::Settings;
    pub use crate::sink::Sink;
    pub use crate::stream::stream;
    #[cfg(feature = "alloc")]
    pub use crate::tree::{Record, Recorder};
    pub use crate::tuned::scan::{Scan, rarely, skip_back};
    pub use crate::tuned::walk::{CONCLUDED, Code, Direct, Memory, portable, vectored};
    pub use crate::typed::convert::{
        Context, FromSpan, Probe, Slot, Source, ViaFromSpan, ViaFromStr,
    };
    pub use crate::typed::{Builder, Extractor, parse, parse_prefix, parse_span};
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
