//! The matches of an enum that have no variant, or several.

use std::collections::BTreeSet;

use super::copies::Copies;
use super::example::example;
use super::fit::Fitter;
use super::shape::{Blame, Fault, Variant, rule_option};
use crate::diagnostic::enumerate;
use crate::grammar::{Expr, ExprKind};

pub(super) struct Coverage {
    /// The variants that can occur beside another, or twice.
    pub overlapping: BTreeSet<usize>,
    /// The alternatives that can match without any.
    pub gaps: Vec<Expr>,
}

impl Coverage {
    /// With an `other` variant, there are no gaps.
    pub fn new(copies: &Copies, other: bool) -> Self {
        let counts = copies.counts(&|_| true, 2);
        let (mut overlapping, mut gaps) = (BTreeSet::new(), Vec::new());
        // Each expression comes with whether a match can have a variant outside it.
        let mut todo: Vec<(&Expr, bool)> = copies.tops.iter().map(|top| (top, false)).collect();
        let mut seen = BTreeSet::new();
        while let Some((expr, crowded)) = todo.pop().filter(|_| counts.whole().max > 1) {
            let occupied =
                || expr.parts().into_iter().filter(|part| counts.of(part).max > 0).count();
            let crowded = crowded
                || match &expr.kind {
                    ExprKind::Concatenation(_) => occupied() > 1,
                    ExprKind::Repetition { max, .. } => max.is_none_or(|max| max > 1),
                    ExprKind::Capture(..) => occupied() > 0,
                    _ => false,
                };
            if let (ExprKind::Capture(tag, _), true) = (&expr.kind, crowded) {
                overlapping.insert(tag.0 as usize);
            }
            let callee = copies.callee(expr).filter(|&callee| seen.insert((callee, crowded)));
            let inside =
                expr.parts().into_iter().chain(callee.map(|callee| &copies.rules[callee].1));
            todo.extend(inside.map(|part| (part, crowded)));
        }

        let mut todo: Vec<&Expr> = copies.tops.iter().rev().filter(|_| !other).collect();
        let mut seen = vec![false; copies.rules.len()];
        while let Some(expr) = todo.pop() {
            let mut occupied = expr.parts().into_iter().filter(|part| counts.of(part).max > 0);
            match (&expr.kind, copies.callee(expr), occupied.next(), occupied.next()) {
                _ if counts.of(expr).min > 0 => {}
                (ExprKind::Alternation(parts), ..) => todo.extend(parts.iter().rev()),
                (
                    ExprKind::Concatenation(_),
                    _,
                    Some(only @ Expr { kind: ExprKind::Alternation(_), .. }),
                    None,
                ) => todo.push(only),
                (_, Some(callee), ..) if counts.rules[callee].max > 0 => {
                    todo.extend(
                        (!std::mem::replace(&mut seen[callee], true))
                            .then_some(&copies.rules[callee].1),
                    );
                }
                _ => gaps.push(copies.original(expr)),
            }
        }
        Self { overlapping, gaps }
    }

    pub fn defects(&self) -> usize {
        self.overlapping.len() + self.gaps.len()
    }

    pub fn fault(
        &self,
        fitter: &Fitter<'_>,
        copies: &Copies,
        owner: &str,
        variants: &[Variant],
    ) -> Option<Fault> {
        if !self.overlapping.is_empty() {
            let (input, found) = example(fitter.grammar, copies, 2)?;
            let (first, second) = (&variants[found[0]].name, &variants[found[1]].name);
            let which = if first == second {
                format!("`{first}` twice")
            } else {
                format!("both `{first}` and `{second}`")
            };
            let message = format!(
                "one match of `{owner}` can have {which}, as {input} does: name what tells their alternatives apart with {}, or use a struct",
                rule_option("...")
            );
            return Some(Fault::error(Blame::Selector, message).on_variant(found[1]));
        }
        let first = fitter.text(self.gaps.first()?);
        let input = example(fitter.grammar, copies, 0)
            .map_or(String::new(), |example| format!(", such as {}", example.0));
        let gaps = enumerate(self.gaps.iter().map(|gap| format!("`{}`", fitter.text(gap))), "and");
        Some(Fault::error(
            Blame::Selector,
            format!(
                "no variant takes {gaps} in `{owner}`{input}: add one for each, as with {}, or one with `#[abnf(other)]`",
                rule_option(&first)
            ),
        ))
    }
}
