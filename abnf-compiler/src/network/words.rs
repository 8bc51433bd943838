//! Comparing terms as they are written, with each call and each set of bytes as one letter.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::regular::term::{Node, Term, Terms};

/// The most steps of one comparison.
const FUEL: usize = 20_000;

/// For each letter, what may remain after it. The end of a word is the letter [`Term::EMPTY`].
type Next = BTreeMap<Term, BTreeSet<Term>>;

/// Whether each word of `inner` is proved to be one of `outer`.
pub(super) fn includes(terms: &mut Terms, outer: Term, inner: Term) -> bool {
    let mut todo = vec![(inner, BTreeSet::from([outer]))];
    let (mut seen, mut fuel) = (HashSet::new(), FUEL);
    while let Some((inner, outers)) = todo.pop() {
        let (Some(wanted), Some(mut offered)) =
            (next(terms, [inner], &mut fuel), next(terms, outers, &mut fuel))
        else {
            return false;
        };
        for (letter, rests) in wanted {
            let Some(outers) = offered.remove(&letter) else { return false };
            let open = rests.into_iter().filter(|rest| !outers.contains(rest));
            todo.extend(
                open.map(|rest| (rest, outers.clone())).filter(|pair| seen.insert(pair.clone())),
            );
        }
    }
    true
}

fn next(terms: &mut Terms, from: impl IntoIterator<Item = Term>, fuel: &mut usize) -> Option<Next> {
    let (mut next, mut seen) = (Next::new(), HashSet::new());
    let mut todo = Vec::from_iter(from.into_iter().map(|term| (term, Term::EMPTY)));
    while let Some((term, rest)) = todo.pop() {
        *fuel = fuel.checked_sub(1)?;
        match terms.node(term) {
            _ if !seen.insert((term, rest)) => {}
            Node::Fail => {}
            Node::Empty if rest != Term::EMPTY => todo.push((rest, Term::EMPTY)),
            Node::Then(first, second) => todo.push((first, terms.then(second, rest))),
            Node::Choice(list) => todo.extend(terms.list(list).iter().map(|&part| (part, rest))),
            Node::Repeat { min, max, body } => {
                let again = terms.repeat(min.saturating_sub(1), max.map(|max| max - 1), body);
                todo.push((body, terms.then(again, rest)));
                todo.extend((min == 0).then_some((Term::EMPTY, rest)));
            }
            _ => next.entry(term).or_default().extend([rest]),
        }
    }
    Some(next)
}
