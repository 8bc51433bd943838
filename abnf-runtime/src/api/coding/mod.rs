//! Two-way conversions, for `#[abnf(coding = …)]`.
//!
//! ```
//! use abnf_runtime::{abnf, coding};
//! use std::borrow::Cow;
//!
//! #[abnf(grammar = r#"
//!     param = name "=" value
//!     name  = 1*( ALPHA / "%" 2HEXDIG )
//!     value = 1*ALPHA / DQUOTE *( ALPHA / SP / "\" VCHAR ) DQUOTE
//! "#)]
//! struct Param<'a> {
//!     #[abnf(coding = coding::Percent)]
//!     name: String,
//!     #[abnf(coding = coding::Quoted)]
//!     value: Cow<'a, str>,
//! }
//!
//! let param = Param::parse(r#"a%20b="say \"hi\"""#)?;
//! assert_eq!((&*param.name, &*param.value), ("a b", r#"say "hi""#));
//! # Ok::<(), abnf_runtime::Error>(())
//! ```

#[cfg(feature = "alloc")]
mod escapes;
mod hex;

pub(super) mod sealed {
    /// A claim that only the codings here can make.
    pub struct Exact(pub(crate) bool);
}

use core::fmt;

#[cfg(feature = "alloc")]
pub use escapes::{Percent, Quoted};
pub use hex::Hex;

/// A way of writing values of type `T`, which may borrow from input that lives for `'a`.
///
/// Under UTF-16, the text is given as UTF-8, and `T` cannot borrow from it.
///
/// ```
/// use abnf_runtime::{abnf, coding::Coding};
///
/// /// `Y` or `N`.
/// struct YesNo;
///
/// impl Coding<'_, bool> for YesNo {
///     type Error = std::convert::Infallible;
///
///     fn decode(text: &[u8]) -> Result<bool, Self::Error> {
///         Ok(text.eq_ignore_ascii_case(b"Y"))
///     }
///
///     fn encode(value: &bool, _fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
///         write(if *value { b"Y" } else { b"N" });
///     }
/// }
///
/// #[abnf(write, grammar = r#"answer = "Y" / "N""#)]
/// struct Answer(#[abnf(coding = YesNo)] bool);
///
/// assert_eq!(Answer::parse("y").unwrap().to_text().unwrap(), "Y");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no coding of `{T}`",
    note = "`Quoted` and `Percent` give `Cow<str>`, `String`, `Cow<[u8]>` or `Vec<u8>`, and `Hex` gives an unsigned integer, `[u8; N]` or `Vec<u8>`"
)]
pub trait Coding<'a, T> {
    /// Why a text is no value. It becomes the `source()` of the parse's error.
    type Error: core::error::Error + Send + Sync + 'static;

    /// Whether decoding is known to undo encoding, so that writing need not try it.
    #[doc(hidden)]
    const EXACT: sealed::Exact = sealed::Exact(false);

    /// Reads all that the field's rule has matched.
    ///
    /// # Errors
    ///
    /// If the text stands for no value of `T`.
    fn decode(text: &'a [u8]) -> Result<T, Self::Error>;

    /// Gives `write` the pieces of a text that [`decode`](Self::decode) reads as `value`.
    ///
    /// `fits` tells whether the field's rule matches a text, and may be asked about any. Escape only
    /// what does not. Writing decodes the result again, and refuses it unless that gives `value`.
    fn encode(value: &T, fits: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8]));
}

/// Why one of these codings has refused a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// An escape is incomplete, or a quoted string does not end with its closing quote.
    Escape,
    /// A hexadecimal digit is missing.
    Digit,
    /// The value does not fit the field's type.
    Size,
    /// The bytes are not UTF-8, and the field holds text.
    Utf8,
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Escape => "an escape or a quoted string is malformed",
            Self::Digit => "a hexadecimal digit is missing",
            Self::Size => "the value does not fit its type",
            Self::Utf8 => "the text is not UTF-8 once decoded",
        })
    }
}

impl core::error::Error for DecodeError {}
