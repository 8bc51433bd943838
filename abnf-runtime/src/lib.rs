#![doc = include_str!("overview.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

// Each of these imports only those below it.
mod api;

mod matcher;

#[cfg_attr(not(feature = "alloc"), path = "general/absent.rs")]
mod general;
mod tuned;

mod base;

mod raw;

#[cfg(feature = "macro")]
#[doc = include_str!("declaring.md")]
pub use abnf_macro::abnf;
pub use api::coding;
#[cfg(feature = "alloc")]
pub use api::combinators;
pub use api::reader::{Readable, Reader};
pub use api::rule::{Grammar, Rule, RuleOf};
pub use api::stream::{Progress, Stream, Streamable};
#[cfg(feature = "tokio")]
pub use api::tokio;
#[cfg(feature = "alloc")]
pub use api::tree::{Node, Tree};
pub use api::with;
pub use api::write::error::{WriteError, WriteErrorKind};
pub use api::write::output::{Buffer, Output};
pub use base::error::{Error, ErrorKind, Expected};
pub use base::hook::Hook;
pub use base::input::Input;

/// What generated code, `abnf-cli` and the tests use. It is no part of the public interface, and may change
/// in any release.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "alloc")]
    pub use alloc::{boxed::Box, vec::Vec};

    pub use abnf_format::{
        ByteSet, Class, Counting, Encoding, Event, Limits, Machine, Radix, Slot as TallySlot, Test,
        Within,
    };

    pub use crate::__abnf_require_alloc as require_alloc;
    pub use crate::api::reader::Read;
    pub use crate::api::rule::{Compiled, index_of, rule};
    pub use crate::api::stream::stream;
    pub use crate::api::typed::builder::{Builder, Extractor, Filler, Lane, Reparse};
    pub use crate::api::typed::cause::{Culprit, Failed, ViaDisplay, ViaError, ViaNothing};
    pub use crate::api::typed::context::Context;
    pub use crate::api::typed::convert::{FromSpan, Refusal};
    pub use crate::api::typed::declared::{Declared, Rules, Undeclared, agrees};
    pub use crate::api::typed::foreign::{Probe, ViaFromSpan, ViaFromStr};
    pub use crate::api::typed::lists::{
        Fenced, Filling, Items, OtherItems, OtherList, Pushed, Sizing, is_large,
    };
    #[cfg(feature = "alloc")]
    pub use crate::api::typed::nest::Nest;
    #[cfg(feature = "alloc")]
    pub use crate::api::typed::owned::Own;
    pub use crate::api::typed::source::{Slot, Source};
    pub use crate::api::typed::{parse, parse_message, parse_prefix, parse_span, steps};
    pub use crate::base::engine::Extent;
    pub use crate::base::hook::call_hook;
    pub use crate::base::settings::Settings;
    pub use crate::base::sink::{Digits, Sink};
    pub use crate::general::General;
    #[cfg(feature = "alloc")]
    pub use crate::general::{Part, Record};
    pub use crate::matcher::{Engines, Layout, Matcher};
    pub use crate::raw::peek;
    pub use crate::raw::scan::{Scan, rarely, skip_back, skip_data};
    pub use crate::raw::words::{digit_run, load, number_run, outside, run_len};
    pub use crate::tuned::{CONCLUDED, Code, Direct, Memory, portable, vectored};

    /// What the option `write` adds.
    pub mod write {
        #[cfg(feature = "alloc")]
        pub use alloc::string::String;

        pub use crate::__abnf_with_alloc as with_alloc;
        pub use crate::api::write::check::{
            ByEq, ByFields, ByNothing, Difference, Lengths, Pair, echoes,
        };
        pub use crate::api::write::leaves::{AsDisplay, AsPlain, AsWritten, Leaf, Site, Trust};
        #[cfg(feature = "alloc")]
        pub use crate::api::write::nested::{Inner, Turn, Waiting, compare_all, descend};
        pub use crate::api::write::writer::{Stuck, Writer};
        pub use crate::api::write::{Base, Call, Written, write_to};
        #[cfg(feature = "alloc")]
        pub use crate::api::write::{to_bytes, to_text};
    }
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

/// Keeps these items only if the `alloc` feature is on.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __abnf_with_alloc {
    ($($items:tt)*) => { $($items)* };
}

/// Keeps these items only if the `alloc` feature is on.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __abnf_with_alloc {
    ($($items:tt)*) => {};
}
