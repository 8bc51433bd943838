//! Sharing out the places of one rule among the several fields that name it.

use std::collections::HashMap;

use super::search::{Copies, MAX_COPIES};
use super::shape::Count;
use crate::grammar::{Expr, ExprKind, RuleId, Tag};
use crate::source::Span;

/// How many rules deep a place may lie.
const MAX_DEPTH: usize = 1000;

/// A new copy, and a span of its text. A `#` list repeats its element, which is still one site.
type Site = (usize, Span);

struct Dealer<'a> {
    old: &'a Copies,
    fields: &'a [usize],
    /// For each old copy, how often it holds a place.
    counts: Vec<Count>,
    new: Vec<(RuleId, Expr)>,
    /// The old copies being copied again, with their new numbers.
    path: Vec<(usize, usize)>,
    /// The number of each place, and the new copy for each call.
    places: HashMap<Site, usize>,
    calls: HashMap<Site, usize>,
    gave_up: bool,
}

/// Gives the places of `fields[0]` to `fields`, in the order of the text. If their numbers differ,
/// returns that of the places, or `None` for many more.
pub(super) fn deal(copies: &mut Copies, fields: &[usize]) -> Result<(), Option<usize>> {
    let counts = copies.counts(&|field| field == fields[0]);
    let mut dealer = Dealer {
        old: copies,
        fields,
        counts,
        new: copies.rules.clone(),
        path: vec![(0, 0)],
        places: HashMap::new(),
        calls: HashMap::new(),
        gave_up: false,
    };
    dealer.new[0].1 = dealer.copy(&copies.rules[0].1);
    if dealer.gave_up || dealer.places.len() != fields.len() {
        return Err((!dealer.gave_up).then_some(dealer.places.len()));
    }
    copies.rules = dealer.new;
    let overlapped = copies.overlapped[fields[0]];
    fields.iter().for_each(|&field| copies.overlapped[field] = overlapped);
    Ok(())
}

impl Dealer<'_> {
    fn copy(&mut self, expr: &Expr) -> Expr {
        let key = (self.path.last().map_or(0, |open| open.1), expr.span);
        let kind = match (&expr.kind, self.old.callee(expr)) {
            (ExprKind::Capture(tag, body), _) if tag.0 as usize == self.fields[0] => {
                let next = self.places.len();
                let place = *self.places.entry(key).or_insert(next);
                let field = self.fields.get(place).unwrap_or(&self.fields[0]);
                ExprKind::Capture(Tag(*field as u32), body.clone())
            }
            (_, Some(callee)) if self.counts[callee].max > 0 => {
                let new = self.calls.get(&key).copied().unwrap_or_else(|| self.rule(callee));
                self.calls.insert(key, new);
                ExprKind::Rule(RuleId((self.old.base + new) as u32))
            }
            _ => return expr.map(|part| self.copy(part)),
        };
        Expr { kind, span: expr.span }
    }

    /// A copy for one call. Recursion comes back to the same places in the text.
    fn rule(&mut self, old: usize) -> usize {
        if let Some(&(_, new)) = self.path.iter().find(|open| open.0 == old) {
            return new;
        }
        self.gave_up |= self.new.len() > MAX_COPIES || self.path.len() > MAX_DEPTH;
        if self.gave_up {
            return old;
        }
        let new = self.new.len();
        self.new.push(self.old.rules[old].clone());
        self.path.push((old, new));
        self.new[new].1 = self.copy(&self.old.rules[old].1);
        self.path.pop();
        new
    }
}
