//! Lists as loops, however the grammar writes them. Only the language is kept.
//!
//! A matcher needs no frame for each item then, and need not tell apart the many ways in which
//! `list = list "," list / item` derives one input.

use super::Network;
use crate::grammar::RuleId;
use crate::graph::Components;
use crate::regular::term::{Node, Term, Terms};

/// The most rules of one recursion that are looked through.
const MAX_RULES: usize = 4;
/// How deep in a rule's groups a call is looked for. Each level may double what stands beside it.
const MAX_DEPTH: u32 = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    First,
    Last,
}

struct Looper<'a> {
    terms: &'a mut Terms,
    bodies: &'a [Term],
    /// The rule, and the others of its recursion if those are few.
    rule: RuleId,
    others: Vec<RuleId>,
}

impl Network {
    /// For each rule, a body with the same language. The first `count` rules get loops for lists.
    pub(super) fn lists_as_loops(&mut self, count: usize) -> Vec<Term> {
        let calls = super::call_graph(&self.terms, &self.bodies);
        let (components, mut flat) = (Components::new(&calls), self.bodies.clone());
        for group in components.order.chunk_by(|&a, &b| components.together(a, b)) {
            let recurses = group.len() > 1 || calls[group[0]].contains(&group[0]);
            let few = if group.len() <= MAX_RULES { group } else { &[] };
            for &rule in group.iter().filter(|&&rule| recurses && rule < count) {
                let others = few.iter().filter(|&&other| other != rule);
                let mut looper = Looper {
                    terms: &mut self.terms,
                    bodies: &self.bodies,
                    rule: RuleId(rule as u32),
                    others: others.map(|&other| RuleId(other as u32)).collect(),
                };
                let body = looper.left(self.bodies[rule]);
                flat[rule] = looper.right(body).unwrap_or(body);
            }
        }
        flat
    }
}

impl Looper<'_> {
    /// `r = r a / b` matches what `r = b *a` does.
    fn left(&mut self, body: Term) -> Term {
        let (steps, base) = self.split(body, End::First, 0);
        let steps = self.terms.repeat(0, None, steps);
        self.terms.then(base, steps)
    }

    /// `r = ( a r / b ) *( c r / d )` matches what `r = a r / b *d [ c r ]` does, since the inner `r`
    /// can take all that the loop could after it.
    fn right(&mut self, body: Term) -> Option<Term> {
        let mut parts = self.terms.parts(body);
        let mut last = parts.pop()?;
        for _ in 0..MAX_DEPTH {
            let Node::Rule(rule) = self.terms.node(last) else { break };
            last = self.bodies[rule.index()];
        }
        let Node::Repeat { min: 0, max: None, body: step } = self.terms.node(last) else {
            return None;
        };
        let (head, step) = (self.terms.sequence(&parts), self.bare(step));
        let ((a, b), (c, d)) = (self.split(head, End::Last, 0), self.split(step, End::Last, 0));
        if (a, c) == (Term::FAIL, Term::FAIL) {
            return None;
        }
        let loops = |part| matches!(self.terms.node(part), Node::Repeat { max: None, .. });
        if a != Term::FAIL && parts.last().is_some_and(|&part| loops(part)) {
            return self.two_loops(&parts, step);
        }
        let (terms, rule) = (&mut *self.terms, self.rule);
        let rule = terms.leaf(Node::Rule(rule));
        let (inner, next) = (terms.then(a, rule), terms.then(c, rule));
        let parts = [b, terms.repeat(0, None, d), terms.repeat(0, Some(1), next)];
        let choices = [inner, terms.sequence(&parts)];
        Some(terms.choice(&choices))
    }

    /// `r = b *( c r ) *d` matches what `r = b ( *d / c b *( c b / d ) )` does.
    fn two_loops(&mut self, parts: &[Term], d: Term) -> Option<Term> {
        let (&last, b) = parts.split_last()?;
        let Node::Repeat { min: 0, body: step, .. } = self.terms.node(last) else { return None };
        let (c, Term::FAIL) = self.split(step, End::Last, 0) else { return None };
        let terms = &mut *self.terms;
        let b = terms.sequence(b);
        let item = terms.then(c, b);
        let either = terms.choice(&[item, d]);
        let more = terms.repeat(0, None, either);
        let tails = [terms.repeat(0, None, d), terms.then(item, more)];
        let tail = terms.choice(&tails);
        Some(terms.then(b, tail))
    }

    /// The body of a loop, without repetitions that the loop makes needless.
    fn bare(&mut self, term: Term) -> Term {
        match self.terms.node(term) {
            Node::Repeat { min: 0 | 1, body, .. } => self.bare(body),
            Node::Choice(list) => {
                let mut parts = self.terms.list(list).to_vec();
                parts.iter_mut().for_each(|part| *part = self.bare(*part));
                self.terms.choice(&parts)
            }
            _ => term,
        }
    }

    /// Parts a term's matches into those with the rule at one end, less that rule, and the others.
    fn split(&mut self, term: Term, end: End, depth: u32) -> (Term, Term) {
        let mut rest = Term::EMPTY;
        let mut empty = Term::FAIL;
        let (with, without) = match self.terms.node(term) {
            Node::Rule(rule) if rule == self.rule => return (Term::EMPTY, Term::FAIL),
            _ if depth == MAX_DEPTH => return (Term::FAIL, term),
            Node::Rule(rule) => {
                let Some(place) = self.others.iter().position(|&other| other == rule) else {
                    return (Term::FAIL, term);
                };
                self.others.swap_remove(place);
                let split = self.split(self.bodies[rule.index()], end, depth + 1);
                self.others.push(rule);
                split
            }
            Node::Choice(list) => {
                let parts = self.terms.list(list).to_vec();
                let (with, without): (Vec<_>, Vec<_>) =
                    parts.into_iter().map(|part| self.split(part, end, depth + 1)).unzip();
                (self.terms.choice(&with), self.terms.choice(&without))
            }
            Node::Then(..) => {
                let mut parts = self.terms.parts(term);
                let near = parts.remove(if end == End::First { 0 } else { parts.len() - 1 });
                rest = self.terms.sequence(&parts);
                self.split(near, end, depth + 1)
            }
            Node::Repeat { min, max, body } => {
                rest = self.terms.repeat(min.saturating_sub(1), max.map(|max| max - 1), body);
                empty = if min == 0 { Term::EMPTY } else { Term::FAIL };
                self.split(body, end, depth + 1)
            }
            _ => (Term::FAIL, term),
        };
        if with == Term::FAIL {
            return (with, term);
        }
        let [with, without] = [with, without].map(|near| match end {
            End::First => self.terms.then(near, rest),
            End::Last => self.terms.then(rest, near),
        });
        (with, self.terms.choice(&[without, empty]))
    }
}
