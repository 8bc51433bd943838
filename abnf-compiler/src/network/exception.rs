//! EBNF's exception, `a - b`, as plain rules.
//!
//! Each new rule stands for a place in `a` together with all the places that `b` could be in. The
//! alternatives keep the order and the events of `a`, so its preferred parse and its nodes survive.

use abnf_format::ListInterner;

use super::Network;
use super::moves::{Definitions, Deriver, Step, partition};
use super::term::{Node, Term, Terms};
use crate::grammar::RuleId;

pub(super) const MAX_RULES: usize = 10_000;
const MAX_WORK: usize = 1_000_000;

struct Rules<'a> {
    bodies: &'a [Term],
    tags: &'a [Option<u32>],
}

impl Definitions for Rules<'_> {
    fn rule(&self, _: &mut Terms, rule: RuleId) -> (Term, Option<u32>) {
        (self.bodies[rule.index()], self.tags[rule.index()])
    }
}

/// What `kept` matches and `refused` does not, unless that takes too many rules.
pub(super) fn subtract(network: &mut Network, kept: Term, refused: Term) -> Option<Term> {
    let (terms, rules) =
        (&mut network.terms, Rules { bodies: &network.bodies, tags: &network.tags });
    let (mut ordered, mut unordered) = (Deriver::new(true), Deriver::new(false));
    (ordered.fuel, unordered.fuel) = (MAX_WORK, MAX_WORK);
    let rule = |index: u32| Node::Rule(RuleId(rules.bodies.len() as u32 + index));

    // The place in `kept`, then those in `refused`.
    let mut places = ListInterner::default();
    places.insert(&[kept, refused]);
    let (mut count, mut bodies) = (1, Vec::new());
    while bodies.len() < count {
        let place = places.get(bodies.len() as u32).to_vec();
        let (mut reads, mut refuses) = (Vec::new(), false);
        for &term in &place[1..] {
            for index in unordered.derive(terms, &rules, term)? {
                match unordered.moves[index].step {
                    Step::Read(set) => reads.push((set, unordered.moves[index].rest)),
                    _ => refuses = true,
                }
            }
        }
        let mut choices = Vec::new();
        for index in ordered.derive(terms, &rules, place[0])? {
            let next = ordered.moves[index];
            let marks: Vec<Term> = ordered
                .events(next.marks)
                .iter()
                .map(|&event| terms.leaf(Node::Mark(event)))
                .collect();
            let marks = terms.sequence(&marks);
            let Step::Read(set) = next.step else {
                choices.extend((!refuses).then_some(marks));
                continue;
            };
            unordered.burn(reads.len() + 1)?;
            for (bytes, holders) in partition(reads.iter().map(|read| read.0 & set).chain([set])) {
                let mut others: Vec<Term> =
                    holders.iter().filter_map(|&index| Some(reads.get(index)?.1)).collect();
                others.sort_unstable();
                others.dedup();
                others.insert(0, next.rest);
                let (id, new) = places.insert(&others);
                count += usize::from(new);
                let parts = [marks, terms.byte(bytes), terms.leaf(rule(id))];
                choices.push(terms.sequence(&parts));
            }
        }
        bodies.push(terms.choice(&choices));
        if count > MAX_RULES {
            return None;
        }
    }
    let start = terms.leaf(rule(0));
    network.tags.resize(network.tags.len() + bodies.len(), None);
    network.bodies.extend(bodies);
    Some(start)
}
