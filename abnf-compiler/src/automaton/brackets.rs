//! Finding the brackets round recursion.
//!
//! In a sequence, the last terminal before the recursive part opens a region and the first after
//! it closes the region. Optional white space round them is then the caller's, and determinising
//! absorbs its ambiguity.

use crate::grammar::RuleId;
use crate::graph::{self, Components};
use crate::network::{Facts, call_graph};
use crate::regular::term::{Node, Region, Term, Terms};

/// How deep a bracket may lie in the rules that a sequence names.
const MAX_DEPTH: u32 = 8;
/// How many rules of one recursion are tried as the one whose nesting counts for all.
const MAX_COUNTER_TRIES: usize = 64;

/// Puts regions into the bodies, where they break a recursion.
pub(super) fn mark(terms: &mut Terms, facts: &Facts, bodies: &mut [Term]) {
    let graph = call_graph(terms, bodies);
    let components = Components::new(&graph);
    let recursive = components.cyclic.clone();
    let plain = bodies.to_vec();
    let mut finder = Finder {
        terms,
        facts,
        bodies: &plain,
        components: &components,
        recursive: &recursive,
        rule: 0,
        counter: RuleId(0),
        inside: Vec::new(),
        loose: false,
    };

    let mut found = Vec::new();
    for rule in (0..plain.len()).filter(|&rule| recursive[rule]) {
        bodies[rule] = finder.rule(rule, rule);
        if !finder.inside.is_empty() {
            found.push((rule, std::mem::take(&mut finder.inside), finder.loose));
        }
    }

    // A region that other regions make needless could only add disagreement. Those that do not
    // look like a bracketed whole go first.
    let mut outside =
        facts.calls(finder.terms, bodies).graph(|from, to, _| components.together(from, to));
    found.sort_by_key(|&(rule, _, loose)| (!loose, std::cmp::Reverse(rule)));
    found.retain(|(rule, inside, _)| {
        let needed = graph::reachable(&outside, inside.iter().copied())[*rule];
        if !needed {
            outside[*rule].extend(inside);
            bodies[*rule] = plain[*rule];
        }
        needed
    });

    // Regions share a depth if one rule is entered anew between any two of them.
    found.sort_by_key(|found| components.of[found.0]);
    for group in
        found.chunk_by(|a, b| components.together(a.0, b.0)).filter(|group| group.len() > 1)
    {
        let members = (0..plain.len()).filter(|&rule| components.together(rule, group[0].0));
        let counter = members.take(MAX_COUNTER_TRIES).find(|&counter| {
            let mut without = graph.clone();
            without[counter].clear();
            let reached =
                graph::reachable(&without, group.iter().flat_map(|found| found.1.iter().copied()));
            group.iter().all(|found| found.0 == counter || !reached[found.0])
        });
        if let Some(counter) = counter {
            group.iter().for_each(|found| bodies[found.0] = finder.rule(found.0, counter));
        }
    }
}

struct Finder<'a> {
    terms: &'a mut Terms,
    facts: &'a Facts,
    bodies: &'a [Term],
    components: &'a Components,
    recursive: &'a [bool],
    rule: usize,
    counter: RuleId,
    /// The recursive calls that the rule's regions hold.
    inside: Vec<usize>,
    /// Whether something must stand outside the brackets in their sequence.
    loose: bool,
}

/// Which end of a term a bracket is looked for at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    First,
    Last,
}

impl Finder<'_> {
    fn rule(&mut self, rule: usize, counter: usize) -> Term {
        (self.rule, self.counter, self.loose) = (rule, RuleId(counter as u32), false);
        self.term(self.bodies[rule])
    }

    fn recursive_calls(&self, term: Term) -> Vec<usize> {
        let mut callees = self.terms.callees(term);
        callees.retain(|&to| self.components.together(self.rule, to));
        callees
    }

    fn term(&mut self, term: Term) -> Term {
        match self.terms.node(term) {
            _ if self.recursive_calls(term).is_empty() => term,
            Node::Then(..) => self.sequence(&self.terms.parts(term)),
            Node::Choice(list) => {
                let mut parts = self.terms.list(list).to_vec();
                parts.iter_mut().for_each(|part| *part = self.term(*part));
                self.terms.choice(&parts)
            }
            Node::Repeat { min, max, body } => {
                let body = self.term(body);
                self.terms.repeat(min, max, body)
            }
            _ => term,
        }
    }

    fn sequence(&mut self, parts: &[Term]) -> Term {
        let calls: Vec<usize> = (0..parts.len())
            .filter(|&index| !self.recursive_calls(parts[index]).is_empty())
            .collect();
        let opening = calls
            .iter()
            .find_map(|&index| Some((index, self.split(&parts[..index], End::Last, 0)?)));
        let closing = calls
            .iter()
            .rev()
            .find_map(|&index| Some((index, self.split(&parts[index + 1..], End::First, 0)?)));
        let parts = match (opening, closing) {
            (Some((first, (before, lead))), Some((last, (mut closer, mut after))))
                if first <= last =>
            {
                let is_byte = |term: &Term| matches!(self.terms.node(*term), Node::Byte(_));
                // Brackets of several bytes, such as tags, often begin alike and differ at the end.
                if before.iter().rev().nth(1).is_some_and(is_byte) {
                    closer.extend(
                        after.drain(..after.iter().take_while(|part| is_byte(part)).count()),
                    );
                }
                let mut outside = before[..before.len() - 1].iter().chain(&after);
                self.loose |= outside.any(|&part| !self.facts.nullable(self.terms, part));
                let body = self.terms.sequence(&[&lead, &parts[first..=last], &closer].concat());
                self.inside.extend(self.recursive_calls(body));
                let nest = self.terms.leaf(Node::Nest(Region { body, counter: self.counter }));
                let [before, after] = [before, after]
                    .map(|side| side.into_iter().map(|part| self.term(part)).collect());
                [before, vec![nest], after].concat()
            }
            _ => parts.iter().map(|&part| self.term(part)).collect(),
        };
        self.terms.sequence(&parts)
    }

    /// Cuts a sequence just after its first or last bracket, looking into the rules that it names.
    fn split(&self, parts: &[Term], end: End, depth: u32) -> Option<(Vec<Term>, Vec<Term>)> {
        let mut order: Vec<usize> = (0..parts.len()).collect();
        if end == End::Last {
            order.reverse();
        }
        order.into_iter().find_map(|index| {
            let (before, after) = match self.terms.node(parts[index]) {
                Node::Rule(rule)
                    if !self.recursive[rule.index()]
                        && depth < MAX_DEPTH
                        && !self.terms.counts(self.bodies[rule.index()]) =>
                {
                    self.split(&self.terms.parts(self.bodies[rule.index()]), end, depth + 1)?
                }
                _ if self.is_bracket(parts[index], depth) => (vec![parts[index]], Vec::new()),
                _ => return None,
            };
            Some(([&parts[..index], &before].concat(), [&after, &parts[index + 1..]].concat()))
        })
    }

    /// Whether the term is a fixed number of bytes on each of its paths, and reports nothing.
    fn is_bracket(&self, term: Term, depth: u32) -> bool {
        match self.terms.node(term) {
            Node::Byte(_) => true,
            Node::Then(first, second) => {
                self.is_bracket(first, depth) && self.is_bracket(second, depth)
            }
            Node::Choice(list) => {
                self.terms.list(list).iter().all(|&part| self.is_bracket(part, depth))
            }
            Node::Repeat { min, max, body } => max == Some(min) && self.is_bracket(body, depth),
            Node::Rule(rule) => {
                !self.recursive[rule.index()]
                    && depth < MAX_DEPTH
                    && self.is_bracket(self.bodies[rule.index()], depth + 1)
            }
            _ => false,
        }
    }
}
