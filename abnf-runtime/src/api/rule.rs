//! Grammars and their rules.

use core::fmt;
use core::marker::PhantomData;

use crate::api::stream::{self, Stream};
use crate::base::engine::Extent;
use crate::base::error::Error;
use crate::base::input::{Input, Unit};
use crate::general::General;
use crate::matcher::{Layout, Matcher};

/// A grammar over input of units `U`: bytes, or `u16` under UTF-16.
///
/// `#[abnf]` implements it for a unit struct. It cannot be implemented by hand.
pub trait Grammar<U = u8>: Compiled<Unit = U> {
    /// The rule of this name, in any letter case, among [`Grammar::all_rules`].
    fn rule_named(name: &str) -> Option<Rule<Self>> {
        Self::all_rules().iter().copied().find(|rule| rule.name().eq_ignore_ascii_case(name))
    }

    /// The grammar's own rules in order of definition, or those that the `rules` option lists.
    fn all_rules() -> &'static [Rule<Self>] {
        Self::LISTED
    }
}

/// What the attribute generates for a grammar.
pub trait Compiled: Layout + Sized + 'static {
    /// Each rule's name.
    const NAMES: &'static [&'static str];
    /// The rules that users asked for.
    const LISTED: &'static [Rule<Self>];
    /// Each rule's matcher. Taking one by a constant index leaves the others out of the binary.
    const MATCHERS: &'static [&'static Matcher];
    /// The program of all rules, which reports trees.
    const GENERAL: &'static General;
}

/// A rule of the grammar `G`.
///
/// The constants that `#[abnf]` generates have this type, and can be used as patterns.
pub type Rule<G> = RuleOf<PhantomData<fn() -> G>>;

/// The type behind [`Rule`], which is the name to write.
///
/// A pattern needs derived equality, and deriving on a marker asks
/// nothing of the grammar's own type.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleOf<M> {
    pub(crate) index: u32,
    marker: M,
}

/// The rule with this index.
pub const fn rule<G>(index: u32) -> Rule<G> {
    RuleOf { index, marker: PhantomData }
}

/// The index of a rule.
pub const fn index_of<G>(rule: Rule<G>) -> u32 {
    rule.index
}

impl<G: Compiled> Rule<G> {
    /// The name as the grammar spells it, or `LABEL:name` for an imported rule.
    pub fn name(self) -> &'static str {
        G::NAMES[self.index as usize]
    }

    /// Whether the rule matches the whole input. Input that passes a limit does not match.
    #[inline]
    pub fn is_match<I: Input<G::Unit> + ?Sized>(self, input: &I) -> bool {
        self.check(input).is_ok()
    }

    /// Matches the whole input.
    ///
    /// # Errors
    ///
    /// If the grammar does not derive the input, or the input passes a limit.
    #[inline]
    pub fn check<I: Input<G::Unit> + ?Sized>(self, input: &I) -> Result<(), Error> {
        self.recognize(input.units(), Extent::Whole).map(drop)
    }

    /// The length of the longest prefix of the input that matches.
    ///
    /// # Errors
    ///
    /// If no prefix matches, or the search passes a limit.
    #[inline]
    pub fn prefix<I: Input<G::Unit> + ?Sized>(self, input: &I) -> Result<usize, Error> {
        self.recognize(input.units(), Extent::Prefix)
    }

    /// Starts a match on input that comes in chunks.
    #[inline]
    pub fn stream(self) -> Stream<G> {
        stream::stream(G::MATCHERS[self.index as usize])
    }

    #[inline(always)]
    fn recognize(self, input: &[G::Unit], extent: Extent) -> Result<usize, Error> {
        let len =
            G::MATCHERS[self.index as usize].recognize::<G::Frames>(Unit::bytes(input), extent)?;
        Ok(len / size_of::<G::Unit>())
    }
}

impl<G: Compiled> fmt::Debug for Rule<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl<G: Compiled> fmt::Display for Rule<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
