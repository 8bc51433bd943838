//! What can come after each rule.

use abnf_format::ByteSet;

use super::Network;
use super::facts::Start;
use crate::graph;
use crate::regular::term::{Node, Term};

impl Network {
    /// For each rule, the bytes that can follow a call of it.
    pub fn follows(&self) -> Vec<ByteSet> {
        let mut follows = vec![ByteSet::EMPTY; self.bodies.len()];
        // For each rule, the rules that it can end, and so is followed like.
        let mut ends = vec![Vec::new(); follows.len()];
        for (caller, &body) in self.bodies.iter().enumerate() {
            let nothing = Start { first: ByteSet::EMPTY, nullable: true };
            self.visit_calls(body, nothing, &mut |callee, after| {
                follows[callee] |= after.first;
                ends[callee].extend(after.nullable.then_some(caller));
            });
        }
        graph::settle(&ends, |rule| {
            let all = ends[rule].iter().fold(follows[rule], |all, &caller| all | follows[caller]);
            std::mem::replace(&mut follows[rule], all) != all
        });
        follows
    }

    /// Visits each call in `term`, with how the rest of its rule can begin.
    fn visit_calls(&self, term: Term, after: Start, visit: &mut impl FnMut(usize, Start)) {
        let start = |term| self.facts.start(&self.terms, term);
        match self.terms.node(term) {
            Node::Rule(rule) => visit(rule.index(), after),
            Node::Then(first, second) => {
                self.visit_calls(second, after, visit);
                let rest = match start(second) {
                    Start { first, nullable: true } => {
                        Start { first: first | after.first, ..after }
                    }
                    second => second,
                };
                self.visit_calls(first, rest, visit);
            }
            Node::Choice(list) => {
                self.terms.list(list).iter().for_each(|&part| self.visit_calls(part, after, visit))
            }
            Node::Repeat { max: Some(1), body, .. } => self.visit_calls(body, after, visit),
            Node::Repeat { body, .. } => {
                let again = Start { first: start(body).first | after.first, ..after };
                self.visit_calls(body, again, visit)
            }
            _ => {}
        }
    }
}
