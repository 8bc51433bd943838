//! Matchers written by hand.
//!
//! The functions here build a [`Pattern`], and a [`Matcher`] runs one on the same general engine as
//! generated rules. So the meaning is ABNF's: an alternation is no ordered choice, a repetition
//! gives input back, and time is never exponential.
//!
//! ```
//! use abnf_runtime::combinators::{Matcher, literal, optional, range, repeat, sequence};
//!
//! // *DIGIT "0" [ "px" ]
//! let tens = Matcher::new(&sequence([
//!     repeat(.., range(b'0'..=b'9')),
//!     literal("0"),
//!     optional(literal("px")),
//! ]));
//! assert!(tens.is_match("120PX"));
//! assert_eq!(tens.prefix("1203")?, 3);
//! # Ok::<(), abnf_runtime::Error>(())
//! ```

use alloc::boxed::Box;
use core::fmt;
use core::ops::{Bound, RangeBounds, RangeInclusive};

use abnf_format::{ByteSet, Encoding};

use crate::api::rule::{Grammar, Rule};
use crate::base::engine::{Chunk, Engine, Extent, Stop};
use crate::base::error::Error;
use crate::base::hook::Hook;
use crate::base::input::Input;
use crate::general::General;
use crate::general::link::{self, Part};

/// An expression over bytes.
#[derive(Clone)]
pub struct Pattern(Part);

/// Text, with ASCII letters in either case: `"text"`.
pub fn literal(text: &str) -> Pattern {
    Pattern(Part::Text(text.bytes().map(ByteSet::either_case).collect()))
}

/// Text or bytes, just as given: `%s"text"` or `%x0D.0A`.
pub fn exact<I: Input + ?Sized>(text: &I) -> Pattern {
    let sets = text.units().iter().copied().map(ByteSet::of);
    Pattern(match text.text() {
        Some(_) => Part::Text(sets.collect()),
        None => Part::Sequence(sets.map(Part::Byte).collect()),
    })
}

/// One byte in a range: `%x30-39`.
pub fn range(bytes: RangeInclusive<u8>) -> Pattern {
    Pattern(Part::Byte(bytes.collect()))
}

/// One character in a range, in UTF-8: `%x3B1-3C9`.
pub fn char_range(chars: RangeInclusive<char>) -> Pattern {
    let rows = Encoding::Utf8.rows((*chars.start()).into(), (*chars.end()).into());
    Pattern(Part::Alternation(rows.into_iter().map(Part::Text).collect()))
}

/// Each part in turn: `a b`. With no parts it matches the empty string.
pub fn sequence(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern(Part::Sequence(parts.into_iter().map(|part| part.0).collect()))
}

/// Any one of the parts: `a / b`. With no parts it matches nothing.
pub fn alternation(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern(Part::Alternation(parts.into_iter().map(|part| part.0).collect()))
}

/// The part or the empty string: `[ a ]`.
pub fn optional(part: Pattern) -> Pattern {
    repeat(..=1, part)
}

/// The part, a number of times in `times`: `repeat(2..=4, a)` is `2*4a`, and `repeat(.., a)` is
/// `*a`. With an empty range it matches nothing.
pub fn repeat(times: impl RangeBounds<u32>, part: Pattern) -> Pattern {
    let min = match times.start_bound() {
        Bound::Included(&min) => Some(min),
        Bound::Excluded(below) => below.checked_add(1),
        Bound::Unbounded => Some(0),
    };
    let max = match times.end_bound() {
        Bound::Included(&max) => Some(max),
        Bound::Excluded(above) => Some(above.saturating_sub(1)),
        Bound::Unbounded => None,
    };
    match min.filter(|min| times.contains(min)) {
        Some(min) => Pattern(Part::Repeat { min, max, body: Box::new(part.0) }),
        None => alternation([]),
    }
}

/// A generated rule, with its hooks.
pub fn rule<G: Grammar>(rule: Rule<G>) -> Pattern {
    Pattern(Part::Rule(G::GENERAL, rule.index))
}

/// A [`Pattern`], ready to run. Making one takes time, so keep it, for example in a `LazyLock`.
///
/// Its limits are the defaults, or where it has generated rules the largest of their grammars'.
pub struct Matcher(General);

impl Matcher {
    /// Prepares a pattern.
    pub fn new(pattern: &Pattern) -> Self {
        Self(link::link(&pattern.0))
    }

    /// Whether the pattern matches the whole input. Input that passes a limit does not match.
    pub fn is_match<I: Input + ?Sized>(&self, input: &I) -> bool {
        self.check(input).is_ok()
    }

    /// Matches the whole input.
    ///
    /// # Errors
    ///
    /// If the pattern does not match, or the input passes a limit.
    pub fn check<I: Input + ?Sized>(&self, input: &I) -> Result<(), Error> {
        self.0.recognize(link::ROOT, input.units(), Extent::Whole).map(drop)
    }

    /// The length of the longest prefix of the input that matches.
    ///
    /// # Errors
    ///
    /// If no prefix matches, or the search passes a limit.
    pub fn prefix<I: Input + ?Sized>(&self, input: &I) -> Result<usize, Error> {
        self.0.recognize(link::ROOT, input.units(), Extent::Prefix)
    }

    /// Answers as a hook, with the longest match. Input that passes a limit is a mismatch.
    ///
    /// ```
    /// use std::sync::LazyLock;
    ///
    /// use abnf_runtime::combinators::{Matcher, range, repeat};
    /// use abnf_runtime::{Hook, abnf};
    ///
    /// fn word(input: &[u8], more: bool) -> Hook {
    ///     static WORD: LazyLock<Matcher> =
    ///         LazyLock::new(|| Matcher::new(&repeat(1.., range(b'a'..=b'z'))));
    ///     WORD.hook(input, more)
    /// }
    ///
    /// #[abnf(grammar = r#"call = word "()""#, hooks(word = word))]
    /// struct Calls;
    ///
    /// assert!(Calls::CALL.is_match("main()"));
    /// ```
    pub fn hook(&self, input: &[u8], more: bool) -> Hook {
        let halt = self
            .0
            .start(link::ROOT, u64::MAX)
            .advance(Chunk { more, ..Chunk::last(input, input.len()) });
        match (halt.stop, halt.longest) {
            (Stop::Limit(_), _) | (Stop::Stuck, None) => Hook::Mismatch,
            (Stop::Stuck, Some(len)) => Hook::Match(len),
            (_, Some(len)) if !more => Hook::Match(len),
            _ => Hook::NeedMore,
        }
    }
}

impl fmt::Debug for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pattern").finish_non_exhaustive()
    }
}

impl fmt::Debug for Matcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matcher").finish_non_exhaustive()
    }
}
