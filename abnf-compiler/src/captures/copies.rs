//! Copies of rules, with a capture round each place that one type's fields take.

use std::collections::HashMap;

use super::shape::Count;
use crate::grammar::{Expr, ExprKind, RuleId};
use crate::graph;
use crate::source::Span;

/// The most copies of rules for one type.
pub(super) const MAX_COPIES: usize = 20_000;

/// Copy `n` is referred to as the rule `base + n`. A capture's tag is the index of a field.
#[derive(Clone, Default)]
pub(super) struct Copies {
    pub base: usize,
    /// The copy of each part that the type stands for.
    pub tops: Vec<Expr>,
    /// Each copy's original and body.
    pub rules: Vec<(RuleId, Expr)>,
    /// For each field, whether another takes something at or inside one of its places.
    pub overlapped: Vec<bool>,
    /// By span, what was written at the places that siblings look into.
    pub written: HashMap<Span, Expr>,
    /// Two fields whose places overlap, with neither inside the other.
    pub crossed: Option<(usize, usize)>,
}

/// How often matches hold the captures of some fields.
pub(super) struct Counts<'a> {
    copies: &'a Copies,
    counted: &'a dyn Fn(usize) -> bool,
    /// This stands for any larger number too.
    cap: u32,
    /// For each copy.
    pub rules: Vec<Count>,
}

impl Copies {
    /// The copy that an expression refers to.
    pub fn callee(&self, expr: &Expr) -> Option<usize> {
        match expr.kind {
            ExprKind::Rule(rule) => rule.index().checked_sub(self.base),
            _ => None,
        }
    }

    /// For each copy, those that it calls.
    pub fn calls(&self) -> Vec<Vec<usize>> {
        let callees = |(_, body): &(RuleId, Expr)| {
            let mut callees = Vec::new();
            body.walk(&mut |expr| callees.extend(self.callee(expr)));
            callees
        };
        self.rules.iter().map(callees).collect()
    }

    /// The expression that `expr` is a copy of.
    pub fn original(&self, expr: &Expr) -> Expr {
        match (&expr.kind, self.callee(expr)) {
            (ExprKind::Capture(_, body), _) => {
                self.written.get(&expr.span).cloned().unwrap_or_else(|| self.original(body))
            }
            (_, Some(callee)) => Expr { kind: ExprKind::Rule(self.rules[callee].0), ..*expr },
            _ => expr.map(|part| self.original(part)),
        }
    }

    /// For each field, what it takes, with each form once.
    pub fn sites(&self) -> Vec<Vec<Expr>> {
        self.gather(Expr::is_like)
    }

    /// The same with each place in the text.
    pub fn places(&self) -> Vec<Vec<Expr>> {
        self.gather(|a, b| a.span == b.span)
    }

    fn gather(&self, same: fn(&Expr, &Expr) -> bool) -> Vec<Vec<Expr>> {
        let (mut sites, mut seen) =
            (vec![Vec::<Expr>::new(); self.overlapped.len()], vec![false; self.rules.len()]);
        let mut todo: Vec<&Expr> = self.tops.iter().rev().collect();
        while let Some(expr) = todo.pop() {
            if let ExprKind::Capture(tag, _) = &expr.kind {
                let (site, known) = (self.original(expr), &mut sites[tag.0 as usize]);
                known.extend((!known.iter().any(|known| same(known, &site))).then_some(site));
            }
            let callee = self.callee(expr).filter(|&at| !std::mem::replace(&mut seen[at], true));
            todo.extend(callee.map(|callee| &self.rules[callee].1));
            todo.extend(expr.parts().into_iter().rev());
        }
        sites
    }

    /// How often a match of the type holds a field, up to `cap`.
    pub fn count(&self, field: usize, cap: u32) -> Count {
        self.counts(&|other| other == field, cap).whole()
    }

    pub fn counts<'a>(&'a self, counted: &'a dyn Fn(usize) -> bool, cap: u32) -> Counts<'a> {
        // The least count falls from the top and the greatest rises from nothing.
        let rules = vec![Count { min: cap, max: 0 }; self.rules.len()];
        let (mut counts, mut rises) =
            (Counts { copies: self, counted, cap, rules }, vec![0; self.rules.len()]);
        graph::settle(&self.calls(), |index| {
            let (mut count, old) = (counts.of(&self.rules[index].1), counts.rules[index]);
            rises[index] += usize::from(count.max > old.max);
            // What rises so often does so for ever.
            if rises[index] > self.rules.len() + 1 {
                count.max = cap;
            }
            counts.rules[index] = count;
            count != old
        });
        counts
    }
}

impl Counts<'_> {
    /// For a match of the type.
    pub fn whole(&self) -> Count {
        self.either(&self.copies.tops)
    }

    pub fn of(&self, expr: &Expr) -> Count {
        let add = |a: u32, b: u32| a.saturating_add(b).min(self.cap);
        let sum = |a: Count, b: Count| Count { min: add(a.min, b.min), max: add(a.max, b.max) };
        match &expr.kind {
            ExprKind::Concatenation(parts) => {
                parts.iter().map(|part| self.of(part)).fold(Count::NEVER, sum)
            }
            ExprKind::Alternation(parts) => self.either(parts),
            ExprKind::Repetition { min, max, body } => {
                let (body, times) =
                    (self.of(body), |a: u32, b: u32| a.saturating_mul(b).min(self.cap));
                Count { min: times(body.min, *min), max: times(body.max, max.unwrap_or(u32::MAX)) }
            }
            ExprKind::Capture(tag, body) if (self.counted)(tag.0 as usize) => {
                sum(Count::ONCE, self.of(body))
            }
            ExprKind::Capture(_, body) | ExprKind::Exception(body, _) => self.of(body),
            _ => self.copies.callee(expr).map_or(Count::NEVER, |callee| self.rules[callee]),
        }
    }

    fn either(&self, parts: &[Expr]) -> Count {
        let either = |a: Count, b: Count| Count { min: a.min.min(b.min), max: a.max.max(b.max) };
        parts.iter().map(|part| self.of(part)).reduce(either).unwrap_or(Count::NEVER)
    }
}
