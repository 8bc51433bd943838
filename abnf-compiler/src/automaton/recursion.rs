//! Rewriting rules so that they have finitely many futures.
//!
//! Tail recursion is a loop already, and bracketed recursion gets regions. Any recursive call that is
//! left hands over.

use super::brackets;
use crate::graph::Components;
use crate::network::{Facts, Network, Site};
use crate::regular::term::{Guard, Node, Term, Terms};

/// The rewritten bodies. Unless `ordered`, only the language is kept, and no events.
pub(super) fn unwind(network: &mut Network, ordered: bool) -> Vec<Term> {
    let Network { terms, facts, bodies, flat, .. } = network;
    let mut bodies = if ordered { bodies.clone() } else { flat.clone() };
    if !ordered {
        for body in &mut bodies {
            *body = terms
                .substitute(*body, &|node| matches!(node, Node::Mark(_)).then_some(Term::EMPTY));
        }
    }
    brackets::mark(terms, facts, &mut bodies);
    // Calls in mid-rule go first, as cutting one may spare the calls that merely lead to it.
    cut(terms, facts, &mut bodies, |_| true, |site| !site.left && !site.tail);
    cut(terms, facts, &mut bodies, |_| true, |site| !site.tail);
    cut(terms, facts, &mut bodies, |site| site.left, |site| site.left);
    bodies
}

/// Hands over each `guilty` call that lies on a cycle of `among` calls.
fn cut(
    terms: &mut Terms,
    facts: &Facts,
    bodies: &mut [Term],
    among: fn(Site) -> bool,
    guilty: fn(Site) -> bool,
) {
    let graph = facts.calls(terms, bodies).graph(|_, _, site| among(site));
    let components = Components::new(&graph);
    for (index, body) in bodies.iter_mut().enumerate() {
        if components.cyclic[index] {
            *body = facts.map_calls(terms, *body, Site::BODY, &mut |terms, rule, site| {
                (guilty(site) && components.together(index, rule.index())).then(|| {
                    let start = facts.starts[rule.index()];
                    let first = terms.set_id(start.first);
                    terms.leaf(Node::HandOver(Guard { first, nullable: start.nullable }))
                })
            });
        }
    }
}
