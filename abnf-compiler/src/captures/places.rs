//! The places of several targets together. Those that are alike share theirs out in order.

use std::collections::HashMap;

use super::copies::{Copies, MAX_COPIES};
use super::search::{Finder, Scope, Stance, Target};
use super::shape::{Blame, Count, Fault};
use crate::grammar::{Expr, ExprKind, RuleId, Tag};
use crate::source::Span;

/// How many rules deep a place may lie.
const MAX_DEPTH: usize = 1000;

/// A new copy if it is in one, and a span of the text. A `#` list repeats its element, which is
/// still one site.
type Site = (Option<usize>, Span);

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

impl Finder<'_> {
    /// The copies for these targets, which are called `kind` in messages. One that occurs nowhere
    /// as it stands is tried as `widen` gives it. A fault's field is the index of a target.
    pub fn place(
        &self,
        (scope, owner): (&Scope, &str),
        targets: &mut [Option<Target>],
        widen: impl Fn(Stance) -> Stance,
        kind: &str,
    ) -> Result<Copies, Fault> {
        let first_like =
            |targets: &[_], at: usize| targets.iter().position(|other| *other == targets[at]);
        let leaders: Vec<_> =
            (0..targets.len()).map(|at| first_like(targets, at).unwrap_or(at)).collect();
        let search = |targets: &[Option<Target>]| {
            let leading = targets
                .iter()
                .enumerate()
                .map(|(at, target)| target.as_ref().filter(|_| leaders[at] == at));
            self.search(scope, &Vec::from_iter(leading)).ok_or_else(|| {
                let message =
                    "the paths combine in too many ways: use fewer paths, or nested types";
                Fault::error(Blame::Selector, message.to_owned())
            })
        };
        let (mut copies, mut widened) = (search(targets)?, false);
        let sites = copies.sites();
        for (target, &leader) in targets.iter_mut().zip(&leaders) {
            if let Some(Target { stance, .. }) =
                target.as_mut().filter(|_| sites[leader].is_empty())
            {
                widened |= std::mem::replace(stance, widen(*stance)) != *stance;
            }
        }
        if widened {
            copies = search(targets)?;
        }
        let text = |at: usize| {
            targets[at].iter().map(|target| target.selector.text(self.grammar)).collect::<String>()
        };
        if let Some((first, second)) = copies.crossed {
            let message = format!(
                "`{}` overlaps `{}`, and neither holds the other: leave what they share out of one",
                text(second),
                text(first)
            );
            return Err(Fault::error(Blame::Selector, message).on_field(second));
        }
        for leader in (0..targets.len()).filter(|&at| targets[at].is_some()) {
            let fields: Vec<usize> =
                (0..targets.len()).filter(|&at| leaders[at] == leader).collect();
            if let [_, .., last] = fields[..]
                && let Err(places) = deal(&mut copies, &fields)
            {
                let places = match places {
                    Some(1) => "one place".to_owned(),
                    Some(places) => format!("{places} places"),
                    None => "many more places".to_owned(),
                };
                let message = format!(
                    "{} {kind}s name `{}`, which has {places} in `{owner}`: write a {kind} for each place, one {kind} for all, or paths such as `a.b`",
                    fields.len(),
                    text(leader)
                );
                return Err(Fault::error(Blame::Selector, message).on_field(last));
            }
        }
        Ok(copies)
    }
}

/// Gives the places of `fields[0]` to `fields`, in the order of the text. If their numbers differ,
/// returns that of the places, or `None` for many more.
fn deal(copies: &mut Copies, fields: &[usize]) -> Result<(), Option<usize>> {
    // Where a type stands for several parts, each may have a place for every field.
    deal_among(copies, fields, true).or_else(|_| deal_among(copies, fields, false))
}

fn deal_among(copies: &mut Copies, fields: &[usize], each_part: bool) -> Result<(), Option<usize>> {
    let counts = copies.counts(&|field| field == fields[0], 2).rules;
    let (path, places, calls) = Default::default();
    let new = copies.rules.clone();
    let mut dealer =
        Dealer { old: copies, fields, counts, new, path, places, calls, gave_up: false };
    let mut tops = Vec::new();
    for (index, top) in copies.tops.iter().enumerate() {
        tops.push(dealer.copy(top));
        if each_part || index + 1 == copies.tops.len() {
            if dealer.gave_up || dealer.places.len() != fields.len() {
                return Err((!dealer.gave_up).then_some(dealer.places.len()));
            }
            dealer.places.clear();
        }
    }
    (copies.rules, copies.tops) = (dealer.new, tops);
    let overlapped = copies.overlapped[fields[0]];
    fields.iter().for_each(|&field| copies.overlapped[field] = overlapped);
    Ok(())
}

impl Dealer<'_> {
    fn copy(&mut self, expr: &Expr) -> Expr {
        let key = (self.path.last().map(|open| open.1), expr.span);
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
