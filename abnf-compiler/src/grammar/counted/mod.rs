//! Counted data: a part that is as long as a number before it says.
//!
//! The option names places in the text. `flow` finds the runs of elements that lead from a size to
//! its data, `declare` checks them, and `apply` writes them into the rules for the engines.

mod apply;
mod declare;
mod flow;
mod sizes;

use abnf_format::{Radix, Slot};

pub(super) use declare::declare;
pub(crate) use sizes::{Role, Sizes};

use super::profile::Profiles;
use super::{Expr, Grammar, references_in};
use crate::graph;
use crate::source::Span;

/// One entry of `counted`.
#[derive(Clone, Debug)]
pub struct Counted {
    /// As it was given.
    pub option: crate::options::Counted,
    /// Where the data is written.
    pub data: Vec<Span>,
    /// Where the sizes are.
    pub sizes: Vec<Span>,
}

impl Counted {
    /// Whether a match of `expr` can hold this data.
    pub fn lies_in(&self, expr: &Expr, grammar: &Grammar) -> bool {
        let (reached, mut found) =
            (graph::reachable(&grammar.references(), references_in(expr)), false);
        let bodies =
            grammar.rules.iter().zip(reached).filter(|rule| rule.1).map(|rule| &rule.0.body);
        bodies
            .chain([expr])
            .for_each(|body| body.walk(&mut |expr| found |= expr.is_at(&self.data)));
        found
    }
}

/// What an expression is to counted data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// A run of elements that holds a size and then all its data. The rules that those lie in are
    /// written out.
    Run(Slot),
    /// The size. It calls no rule.
    Size(Slot, Radix),
    /// The repetition that is the data.
    Data(Slot),
}

impl Grammar {
    /// An entry whose data `expr` holds beside other things, with no size before it. Matched alone,
    /// `expr` could not tell where that data ends.
    pub(crate) fn unsized_data(&self, expr: &Expr) -> Option<&Counted> {
        self.counted.iter().find(|counted| {
            let profiles = Profiles::of_grammar(self);
            flow::Flows::new(counted, &profiles).of(expr).needs
                && !profiles.aliases(expr).any(|expr| expr.is_at(&counted.data))
        })
    }
}

/// The base that a size is read in.
fn radix(profiles: &Profiles<'_>, size: &Expr) -> Radix {
    let has_letters = profiles.of(size).chars.iter().any(|char| char.is_ascii_alphabetic());
    if has_letters { Radix::Hex } else { Radix::Decimal }
}
