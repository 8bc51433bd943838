//! How rules begin, and where they call each other.

use abnf_format::ByteSet;

use super::call_graph;
use crate::grammar::RuleId;
use crate::graph;
use crate::regular::term::{Node, Region, Term, Terms};

/// How a term can begin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Start {
    pub first: ByteSet,
    pub nullable: bool,
}

/// Where a call stands in its rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    /// All before it can be empty.
    pub left: bool,
    /// All after it can be empty.
    pub right: bool,
    /// Nothing at all comes after it.
    pub tail: bool,
}

impl Site {
    /// The place of a rule's whole body.
    pub const BODY: Self = Self { left: true, right: true, tail: true };
}

/// How each rule can begin.
#[derive(Default)]
pub(crate) struct Facts {
    pub starts: Vec<Start>,
}

impl Facts {
    pub fn new(terms: &Terms, bodies: &[Term]) -> Self {
        let mut facts = Self { starts: vec![Start::default(); bodies.len()] };
        graph::settle(&call_graph(terms, bodies), |index| {
            let start = facts.start(terms, bodies[index]);
            std::mem::replace(&mut facts.starts[index], start) != start
        });
        facts
    }

    pub fn start(&self, terms: &Terms, term: Term) -> Start {
        match terms.node(term) {
            Node::Empty | Node::Mark(_) | Node::Count(_) => {
                Start { first: ByteSet::EMPTY, nullable: true }
            }
            Node::Fail => Start::default(),
            Node::Byte(set) => Start { first: terms.set(set), nullable: false },
            Node::Then(first, second) => match self.start(terms, first) {
                Start { first, nullable: true } => {
                    let second = self.start(terms, second);
                    Start { first: first | second.first, ..second }
                }
                first => first,
            },
            Node::Choice(list) => terms.list(list).iter().fold(Start::default(), |all, &part| {
                let part = self.start(terms, part);
                Start { first: all.first | part.first, nullable: all.nullable || part.nullable }
            }),
            Node::Repeat { min, body, .. } => {
                let body = self.start(terms, body);
                Start { nullable: body.nullable || min == 0, ..body }
            }
            Node::Rule(rule) => self.starts[rule.index()],
            Node::Hook(_, guard) | Node::HandOver(guard) => {
                Start { first: terms.set(guard.first), nullable: guard.nullable }
            }
            Node::Nest(Region { body, .. }) => self.start(terms, body),
            Node::State(..) => unreachable!("no rule's body holds a state"),
        }
    }

    pub fn nullable(&self, terms: &Terms, term: Term) -> bool {
        self.start(terms, term).nullable
    }

    /// The places of the two parts of a sequence that stands at `site`.
    pub fn split(&self, terms: &Terms, (first, second): (Term, Term), site: Site) -> (Site, Site) {
        (
            Site { right: site.right && self.nullable(terms, second), tail: false, ..site },
            Site { left: site.left && self.nullable(terms, first), ..site },
        )
    }

    /// The place of the body of a repetition that stands at `site`.
    pub fn inside(
        &self,
        terms: &Terms,
        (min, max, body): (u32, Option<u32>, Term),
        site: Site,
    ) -> Site {
        let alone = min <= 1 || self.nullable(terms, body);
        Site { right: site.right && alone, tail: site.tail && max == Some(1), ..site }
    }

    /// The term with each call outside regions replaced.
    pub fn map_calls(
        &self,
        terms: &mut Terms,
        term: Term,
        site: Site,
        replace: &mut impl FnMut(&mut Terms, RuleId, Site) -> Option<Term>,
    ) -> Term {
        let mut sites = match terms.node(term) {
            Node::Rule(rule) => return replace(terms, rule, site).unwrap_or(term),
            Node::Then(first, second) => self.split(terms, (first, second), site),
            Node::Repeat { min, max, body } => (self.inside(terms, (min, max, body), site), site),
            _ => (site, site),
        };
        terms.map(term, |terms, part| {
            let site = std::mem::replace(&mut sites.0, sites.1);
            self.map_calls(terms, part, site, replace)
        })
    }

    /// Each rule's calls outside regions.
    pub fn calls(&self, terms: &mut Terms, bodies: &[Term]) -> Calls {
        let calls = bodies.iter().map(|&body| {
            let mut calls = Vec::new();
            self.map_calls(terms, body, Site::BODY, &mut |_, rule, site| {
                calls.push((rule.index(), site));
                None
            });
            calls
        });
        Calls(calls.collect())
    }
}

/// For each rule, the index of each rule that it calls, and where.
pub(crate) struct Calls(pub Vec<Vec<(usize, Site)>>);

impl Calls {
    /// The graph of the calls that `keep` holds for, given the caller, the callee and the site.
    pub fn graph(&self, keep: impl Fn(usize, usize, Site) -> bool) -> Vec<Vec<usize>> {
        let kept = |(from, calls): (usize, &Vec<(usize, Site)>)| {
            calls.iter().filter(|&&(to, site)| keep(from, to, site)).map(|call| call.0).collect()
        };
        self.0.iter().enumerate().map(kept).collect()
    }
}
