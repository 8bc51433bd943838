//! The rules that can derive themselves over one span.

use crate::grammar::{Expr, ExprKind, Grammar};
use crate::graph::{self, Components};

/// For each rule, whether it may. The parse of such a rule depends on what encloses it.
pub(super) fn cyclic(grammar: &Grammar, references: &[Vec<usize>]) -> Vec<bool> {
    let mut empty = vec![false; references.len()];
    graph::settle(references, |rule| {
        let now = nullable(&grammar.rules[rule].body, &empty);
        std::mem::replace(&mut empty[rule], now) != now
    });
    let mut calls = vec![Vec::new(); references.len()];
    for (rule, calls) in grammar.rules.iter().zip(&mut calls).filter(|rule| rule.0.hook.is_none()) {
        spanning(&rule.body, &empty, calls);
    }
    Components::new(&calls).cyclic
}

fn nullable(expr: &Expr, rules: &[bool]) -> bool {
    match &expr.kind {
        ExprKind::Text(text, _) => text.is_empty(),
        ExprKind::Values(_) | ExprKind::Range(..) => false,
        ExprKind::Rule(rule) => rules[rule.index()],
        ExprKind::Alternation(parts) => parts.iter().any(|part| nullable(part, rules)),
        ExprKind::Repetition { min: 0, .. } => true,
        ExprKind::Exception(kept, _) => nullable(kept, rules),
        _ => expr.parts().into_iter().all(|part| nullable(part, rules)),
    }
}

/// Adds the rules that can span all that `expr` does.
fn spanning(expr: &Expr, empty: &[bool], found: &mut Vec<usize>) {
    let mut parts = expr.parts();
    match &expr.kind {
        ExprKind::Rule(rule) => found.push(rule.index()),
        ExprKind::Repetition { min: 2.., body, .. } if !nullable(body, empty) => parts.clear(),
        ExprKind::Concatenation(all) => {
            match all.iter().filter(|part| !nullable(part, empty)).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => parts = vec![only],
                _ => parts.clear(),
            }
        }
        _ => {}
    }
    parts.into_iter().for_each(|part| spanning(part, empty, found));
}
