//! Questions about the regular parts of a grammar, answered with derivatives.
//!
//! A recursive or hooked rule counts as one symbol of its own. So what is proved included here is
//! included in the real language too, while a difference found here may not be a real one.

mod exception;
mod search;
mod term;

pub use exception::{Ranges, without_exceptions};
pub use term::{Term, Terms};

use abnf_compiler::grammar::{Expr, ExprKind};
use abnf_compiler::{Grammar, graph};

use crate::Alphabet;

/// The first of the values that stand for rules. No encoding reaches it.
const SYMBOLS: u32 = 0x11_0000;

/// A grammar's rules as terms.
pub struct Translation {
    alphabet: Alphabet,
    rules: Vec<Term>,
}

impl Translation {
    /// Translates every rule.
    pub fn new(terms: &mut Terms, grammar: &Grammar, alphabet: Alphabet) -> Self {
        let references = grammar.references();
        let components = graph::Components::new(&references);
        let mut translation = Self { alphabet, rules: vec![Term::FAIL; references.len()] };
        for &index in &components.order {
            let rule = &grammar.rules[index];
            let recurses = references[index].iter().any(|&to| components.together(index, to));
            translation.rules[index] = if recurses || rule.hook.is_some() {
                let symbol = SYMBOLS + index as u32;
                terms.value((symbol, symbol))
            } else {
                translation.term(terms, &rule.body)
            };
        }
        translation
    }

    /// The term for an expression of the grammar.
    pub fn term(&self, terms: &mut Terms, expr: &Expr) -> Term {
        let mut parts: Vec<Term> =
            expr.parts().into_iter().map(|part| self.term(terms, part)).collect();
        for intervals in self.alphabet.spell(expr).into_iter().flatten() {
            let values = intervals.into_iter().map(|interval| terms.value(interval)).collect();
            parts.push(terms.any(values));
        }
        match expr.kind {
            ExprKind::Rule(rule) => self.rules[rule.index()],
            ExprKind::Alternation(_) => terms.any(parts),
            ExprKind::Repetition { min, max, .. } => terms.repeat(min, max, parts[0]),
            ExprKind::Exception(..) => terms.except(parts[0], parts[1]),
            ExprKind::Unknown => Term::FAIL,
            ExprKind::Text(..)
            | ExprKind::Values(_)
            | ExprKind::Range(..)
            | ExprKind::Concatenation(_)
            | ExprKind::Capture(..) => {
                parts.into_iter().rfold(Term::EMPTY, |rest, part| terms.then(part, rest))
            }
        }
    }
}
