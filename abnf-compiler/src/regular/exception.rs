//! The exception, `a - b`, as plain rules.
//!
//! Each new rule stands for a place in `a` together with all the places that `b` could be in. The
//! alternatives keep the order and the events of `a`, so its preferred parse and its nodes survive.

use abnf_format::ListInterner;

use super::lower::{Purpose, Rules};
use super::moves::{Deriver, Step, partition};
use super::term::{Node, Term, Terms};
use crate::grammar::RuleId;

/// The work that each side may take, for each state allowed.
const WORK_PER_STATE: usize = 100;

/// What `kept` matches and `refused` does not, unless that takes too many rules.
pub(super) fn subtract(
    terms: &mut Terms,
    rules: &mut Rules,
    (kept, refused): (Term, Term),
    purpose: Purpose,
) -> Option<Term> {
    let ordered = purpose == Purpose::Engines;
    // Where nothing is refused, `kept` can stand for itself, and is seen to be equal to others. The
    // engines get rules throughout, as a place inside `kept` may hold half of a node.
    if refused == Term::FAIL && !ordered {
        return Some(kept);
    }
    let (mut left, mut right) = (Deriver::new(ordered), Deriver::new(false));
    [left.fuel, right.fuel] = [purpose.max_states() * WORK_PER_STATE; 2];
    let first = rules.bodies.len() as u32;
    let rule = |index: u32| Node::Rule(RuleId(first + index));

    // The place in `kept`, then those in `refused`.
    let mut places = ListInterner::default();
    places.insert(&[kept, refused]);
    let (mut count, mut bodies) = (1, Vec::new());
    while bodies.len() < count {
        let place = places.get(bodies.len() as u32).to_vec();
        let (mut reads, mut refuses) = (Vec::new(), false);
        for &term in &place[1..] {
            for index in right.derive(terms, rules, term)? {
                match right.moves[index].step {
                    Step::Read(set) => reads.push((set, right.moves[index].rest)),
                    _ => refuses = true,
                }
            }
        }
        let mut choices = Vec::new();
        for index in left.derive(terms, rules, place[0])? {
            let next = left.moves[index];
            let marks: Vec<Term> =
                left.effects(next.marks).iter().map(|&effect| terms.effect(effect)).collect();
            let marks = terms.sequence(&marks);
            let Step::Read(set) = next.step else {
                choices.extend((!refuses).then_some(marks));
                continue;
            };
            right.burn(reads.len() + 1)?;
            for (bytes, holders) in partition(reads.iter().map(|read| read.0 & set).chain([set])) {
                let mut others: Vec<Term> =
                    holders.iter().filter_map(|&index| Some(reads.get(index)?.1)).collect();
                // Nothing is left of a term that is taken from itself.
                if others.contains(&next.rest) {
                    continue;
                }
                others.sort_unstable();
                others.dedup();
                let mut rest = next.rest;
                if ordered || !others.is_empty() {
                    others.insert(0, next.rest);
                    let (id, new) = places.insert(&others);
                    count += usize::from(new);
                    rest = terms.leaf(rule(id));
                }
                let parts = [marks, terms.byte(bytes), rest];
                choices.push(terms.sequence(&parts));
            }
        }
        bodies.push(terms.choice(&choices));
        if count > purpose.max_states() {
            return None;
        }
    }
    for body in bodies {
        rules.add(body);
    }
    Some(terms.leaf(rule(0)))
}
