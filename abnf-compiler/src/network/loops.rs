//! Lists as loops, however the grammar writes them. Only the language is kept.
//!
//! A matcher needs no frame for each item then, and need not tell apart the many ways in which
//! `list = list "," list / item` derives one input.

use super::words::includes;
use super::{Facts, Network, Site};
use crate::grammar::RuleId;
use crate::graph::Components;
use crate::regular::term::{Node, Term, Terms};

/// The most rules of one recursion that are looked through.
const MAX_RULES: usize = 4;
/// How deep in a rule's groups a call is looked for. Each level may double what stands beside it.
const MAX_DEPTH: u32 = 8;

/// The most calls that are unfolded. Each gets a copy of the rest of the body.
const MAX_CALLS: usize = 6;
/// Stands for the calls that have something on each side, while the others are unfolded.
const NESTED: RuleId = RuleId(u32::MAX);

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
            let recurses = components.cyclic[group[0]];
            let few = if group.len() <= MAX_RULES { group } else { &[] };
            for &rule in group.iter().filter(|&&rule| recurses && rule < count) {
                let others = few.iter().filter(|&&other| other != rule);
                let mut looper = Looper {
                    terms: &mut self.terms,
                    bodies: &self.bodies,
                    rule: RuleId(rule as u32),
                    others: others.map(|&other| RuleId(other as u32)).collect(),
                };
                flat[rule] = looper.unfold(self.bodies[rule], &self.facts).unwrap_or_else(|| {
                    let body = looper.left(self.bodies[rule]);
                    looper.right(body).unwrap_or(body)
                });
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
        // A call in an earlier loop would come to stand between two parts, and so nest.
        let loops = |&part| matches!(self.terms.node(part), Node::Repeat { max: None, .. });
        if a != Term::FAIL && parts.last().is_some_and(loops) {
            return None;
        }
        let (terms, rule) = (&mut *self.terms, self.rule);
        let rule = terms.leaf(Node::Rule(rule));
        let (inner, next) = (terms.then(a, rule), terms.then(c, rule));
        let parts = [b, terms.repeat(0, None, d), terms.repeat(0, Some(1), next)];
        let choices = [inner, terms.sequence(&parts)];
        Some(terms.choice(&choices))
    }

    /// Finds a body without the rule's calls at its ends, if one of them lies in a loop.
    ///
    /// Putting what the rule matches without those calls in their place gives some of its language.
    /// If doing that once more adds nothing, it is all.
    fn unfold(&mut self, body: Term, facts: &Facts) -> Option<Term> {
        let (rule, terms) = (self.rule, &mut *self.terms);
        let mut hide = |terms: &mut Terms, to, site: Site| {
            (to == rule && !site.left && !site.right).then(|| terms.leaf(Node::Rule(NESTED)))
        };
        let body = facts.map_calls(terms, body, Site::BODY, &mut hide);
        let is_loop = |node| matches!(node, Node::Repeat { max: None, body, .. } if terms.callees(body).contains(&rule.index()));
        let mut calls = 0;
        terms.leaves(body, &mut |leaf| calls += usize::from(leaf == Node::Rule(rule)));
        if calls > MAX_CALLS || calls < 3 && !any_node(terms, body, &is_loop) {
            return None;
        }
        let left = self.left(body);
        let (steps, base) = self.split(left, End::Last, 0);
        let (terms, bodies) = (&mut *self.terms, self.bodies);
        let steps = terms.repeat(0, None, steps);
        // Two loops in a row are one, also where they are rules.
        let runs = terms.callees(left).into_iter().filter(|&to| {
            bodies
                .get(to)
                .is_some_and(|&body| matches!(terms.node(body), Node::Repeat { max: None, .. }))
        });
        let runs: Vec<usize> = runs.filter(|&to| to != rule.index()).collect();
        let spell = |node| match node {
            Node::Rule(to) if runs.contains(&to.index()) => Some(bodies[to.index()]),
            _ => None,
        };
        let with = |terms: &mut Terms, body, rule, term| {
            terms.substitute(body, &|node| (node == Node::Rule(rule)).then_some(term))
        };
        let whole = [left, terms.then(steps, base)].into_iter().find_map(|body| {
            let least = with(terms, body, rule, Term::FAIL);
            let some = with(terms, body, rule, least);
            let more = with(terms, left, rule, some);
            let [outer, inner] = [some, more].map(|term| terms.substitute(term, &spell));
            includes(terms, outer, inner).then_some(some)
        })?;
        let call = terms.leaf(Node::Rule(rule));
        Some(with(terms, whole, NESTED, call))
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

fn any_node(terms: &Terms, term: Term, test: &dyn Fn(Node) -> bool) -> bool {
    let inside = |&part: &Term| any_node(terms, part, test);
    test(terms.node(term))
        || match terms.node(term) {
            Node::Then(first, second) => [first, second].iter().any(inside),
            Node::Choice(list) => terms.list(list).iter().any(inside),
            Node::Repeat { body, .. } => inside(&body),
            _ => false,
        }
}
