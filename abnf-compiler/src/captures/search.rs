//! Finding the places that one type's fields take.
//!
//! The result is a set of copies of rules, with captures round those places. A rule has one copy
//! for each combination of searches that is still going on where it is called.

use std::collections::HashMap;

use super::selector::{Selector, Step};
use super::shape::Count;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId, Tag};
use crate::graph;

/// The most copies of rules for one type.
pub(super) const MAX_COPIES: usize = 20_000;

/// Copies of rules. The first is that of the type's own rule, and copy `n` is referred to as the
/// rule `base + n`. A capture's tag is the index of a field.
pub(super) struct Copies {
    pub base: usize,
    /// Each copy's original and body.
    pub rules: Vec<(RuleId, Expr)>,
    /// For each field, whether another takes something at or inside one of its places.
    pub overlapped: Vec<bool>,
}

/// What one field looks for.
pub(super) struct Target<'a> {
    pub field: usize,
    pub selector: &'a Selector,
    /// Whether it occurs nowhere in the usual places. A field then looks inside what other fields
    /// take, and a variant takes a literal that is only part of an alternative.
    pub widened: bool,
}

/// A path of a target, and how many of its steps lie behind.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Cursor {
    target: usize,
    path: usize,
    step: usize,
}

struct Search<'a> {
    grammar: &'a Grammar,
    targets: &'a [Target<'a>],
    /// Whether the targets are variants.
    variants: bool,
    /// For each target, path and step, the rules below which it occurs.
    holders: Vec<Vec<Vec<Vec<bool>>>>,
    numbers: HashMap<(RuleId, Vec<Cursor>), usize>,
    queue: Vec<(RuleId, Vec<Cursor>)>,
    overlapped: Vec<bool>,
}

/// The copies for a type with this rule and number of fields, unless there are too many.
pub(super) fn search(
    grammar: &Grammar,
    rule: RuleId,
    fields: usize,
    targets: &[Target<'_>],
    variants: bool,
) -> Option<Copies> {
    let users = graph::reversed(&grammar.references());
    let holders = |step: &Step| {
        let holds = |rule: &usize| {
            let mut found = false;
            grammar.rules[*rule].body.walk(&mut |expr| found |= step.names(expr));
            found
        };
        match step {
            Step::Rule(rule) => graph::reachable(&users, users[rule.index()].iter().copied()),
            _ => graph::reachable(&users, (0..users.len()).filter(holds)),
        }
    };
    let holders = targets.iter().map(|target| {
        target.selector.iter().map(|path| path.iter().map(holders).collect()).collect()
    });
    let paths = |(target, Target { selector, .. }): (usize, &Target<'_>)| {
        (0..selector.len()).map(move |path| Cursor { target, path, step: 0 })
    };
    let cursors: Vec<Cursor> = targets.iter().enumerate().flat_map(paths).collect();
    let mut search = Search {
        grammar,
        targets,
        variants,
        holders: holders.collect(),
        numbers: HashMap::from([((rule, cursors.clone()), 0)]),
        queue: vec![(rule, cursors)],
        overlapped: vec![false; fields],
    };
    let mut rules = Vec::new();
    while let Some((rule, cursors)) = search.queue.get(rules.len()).cloned() {
        let body = &grammar[rule].body;
        let opaque = || Expr { kind: ExprKind::Rule(rule), span: body.span };
        rules.push((
            rule,
            if grammar[rule].hook.is_some() { opaque() } else { search.copy(body, &cursors, true) },
        ));
        if rules.len() > MAX_COPIES {
            return None;
        }
    }
    Some(Copies { base: grammar.rules.len(), rules, overlapped: search.overlapped })
}

impl Search<'_> {
    fn copy(&mut self, expr: &Expr, cursors: &[Cursor], alternative: bool) -> Expr {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Rule(_) => return self.place(expr, cursors),
            ExprKind::Text(..) | ExprKind::Values(_) => {
                let mut cursors = cursors.to_vec();
                if self.variants && !alternative {
                    cursors.retain(|cursor| self.targets[cursor.target].widened);
                }
                return self.place(expr, &cursors);
            }
            ExprKind::Exception(kept, refused) => ExprKind::Exception(
                Box::new(self.copy(kept, cursors, alternative)),
                refused.clone(),
            ),
            kind => {
                return expr.map(|part| {
                    self.copy(part, cursors, matches!(kind, ExprKind::Alternation(_)))
                });
            }
        };
        Expr { kind, span }
    }

    /// Copies a reference or a literal, with a capture for each field that takes it.
    fn place(&mut self, expr: &Expr, cursors: &[Cursor]) -> Expr {
        let (mut takers, mut inner) = (Vec::new(), Vec::new());
        for &cursor in cursors {
            let path = &self.targets[cursor.target].selector[cursor.path];
            let step = cursor.step + usize::from(path[cursor.step].names(expr));
            if step == path.len() {
                takers.push(cursor.target);
            } else {
                inner.push(Cursor { step, ..cursor });
            }
        }
        takers.dedup();

        let mut copy = expr.clone();
        if let ExprKind::Rule(rule) = expr.kind {
            inner.retain(|cursor| {
                let inside = !self.variants && self.targets[cursor.target].widened;
                let admitted = takers.is_empty() || inside && !takers.contains(&cursor.target);
                admitted && self.holders[cursor.target][cursor.path][cursor.step][rule.index()]
            });
            if !inner.is_empty() {
                let next = self.queue.len();
                let number = *self.numbers.entry((rule, inner.clone())).or_insert(next);
                self.queue.extend((number == next).then(|| (rule, inner.clone())));
                copy.kind = ExprKind::Rule(RuleId((self.grammar.rules.len() + number) as u32));
            }
        }
        for &target in takers.iter().rev() {
            let field = self.targets[target].field;
            self.overlapped[field] |= takers.len() > 1 || !inner.is_empty();
            copy = Expr {
                kind: ExprKind::Capture(Tag(field as u32), Box::new(copy)),
                span: expr.span,
            };
        }
        copy
    }
}

impl Copies {
    /// The copy that an expression refers to.
    pub fn callee(&self, expr: &Expr) -> Option<usize> {
        match expr.kind {
            ExprKind::Rule(rule) => rule.index().checked_sub(self.base),
            _ => None,
        }
    }

    /// For each copy, how often a match of it holds captures of the fields that are `counted`.
    pub fn counts(&self, counted: &dyn Fn(usize) -> bool) -> Vec<Count> {
        let callees = |(_, body): &(RuleId, Expr)| {
            let mut callees = Vec::new();
            body.walk(&mut |expr| callees.extend(self.callee(expr)));
            callees
        };
        // The least count falls from the top and the greatest rises from nothing.
        let mut counts = vec![Count { min: 2, max: 0 }; self.rules.len()];
        graph::settle(&self.rules.iter().map(callees).collect::<Vec<_>>(), |index| {
            let count = self.count(&self.rules[index].1, counted, &counts);
            std::mem::replace(&mut counts[index], count) != count
        });
        counts
    }

    /// The same for one expression, given the counts of the copies.
    pub fn count(&self, expr: &Expr, counted: &dyn Fn(usize) -> bool, counts: &[Count]) -> Count {
        let count = |part| self.count(part, counted, counts);
        let sum =
            |a: Count, b: Count| Count { min: (a.min + b.min).min(2), max: (a.max + b.max).min(2) };
        match &expr.kind {
            ExprKind::Concatenation(parts) => parts.iter().map(count).fold(Count::NEVER, sum),
            ExprKind::Alternation(parts) => {
                let either =
                    |a: Count, b: Count| Count { min: a.min.min(b.min), max: a.max.max(b.max) };
                parts.iter().map(count).reduce(either).unwrap_or(Count::NEVER)
            }
            ExprKind::Repetition { min, max, body } => {
                let (body, times) = (count(body), |count: u8, times: u32| {
                    (u32::from(count) * times.min(2)).min(2) as u8
                });
                Count { min: times(body.min, *min), max: times(body.max, max.unwrap_or(2)) }
            }
            ExprKind::Exception(kept, _) => count(kept),
            ExprKind::Capture(tag, body) if counted(tag.0 as usize) => {
                sum(Count::ONCE, count(body))
            }
            ExprKind::Capture(_, body) => count(body),
            _ => self.callee(expr).map_or(Count::NEVER, |callee| counts[callee]),
        }
    }
}
