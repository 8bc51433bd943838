//! Exact, fast, typed parsers from ABNF grammars as published.
//!
//! Put [`abnf`] on a unit struct for a matcher of each [`Rule`], or on your own types to fill them.
//!
//! ```
//! use abnf_runtime::abnf;
//!
//! #[abnf(grammar = "version = major \".\" minor\nmajor = 1*DIGIT\nminor = 1*DIGIT")]
//! struct Versions;
//!
//! #[abnf(grammar = "version = major \".\" minor\nmajor = 1*DIGIT\nminor = 1*DIGIT")]
//! struct Version {
//!     major: u32,
//!     minor: u32,
//! }
//!
//! assert_eq!(Versions::version("1.x").unwrap_err().offset(), 2);
//! assert_eq!(Version::parse("1.88")?.minor, 88);
//! # Ok::<(), abnf_runtime::Error>(())
//! ```
//!
//! A rule matches an input if and only if the grammar derives it: `/` is no ordered choice, and left
//! recursion works. Where there are several derivations, a [`Tree`] or a typed value shows the one
//! with the earliest alternatives and the most iterations. A [`Stream`] takes input in chunks.
//!
//! The default features are `std` and `macro`. Without `std` the crate is `no_std`, and `alloc`
//! brings back trees, hooks, [`combinators`] and the rules that need the general engine. The manual
//! is in the repository's `docs` folder.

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
pub use rule::{Grammar, Rule, RuleOf};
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
    pub use crate::raw::{peek, vectored};
    pub use crate::rule::{Compiled, Layout, index_of, rule};
    pub use crate::settings::Settings;
    pub use crate::sink::Sink;
    pub use crate::stream::stream;
    #[cfg(feature = "alloc")]
    pub use crate::tree::{Record, Recorder};
    pub use crate::tuned::scan::{Scan, rarely, skip_back};
    pub use crate::tuned::walk::{CONCLUDED, Code, Direct, Memory, portable};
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
