//! Searches through the derivatives of terms.

use std::collections::{HashSet, VecDeque};

use abnf_compiler::Encoding;

use super::{SYMBOLS, Term, Terms};
use crate::alphabet::{encode, plainest};

impl Terms {
    /// A shortest input that a term matches without the help of a recursive or hooked rule.
    pub fn example(&mut self, term: Term, encoding: Encoding) -> Option<Vec<u8>> {
        // Each term found, with the place of the one before it and the value between them.
        let mut found = vec![(term, 0, 0)];
        let mut seen = HashSet::from([term]);
        let mut at = 0;
        while !self.nullable(found.get(at)?.0) {
            let mut columns = self.columns(&[found[at].0])?;
            columns.retain(|(interval, _)| interval.0 < SYMBOLS);
            columns.sort_by_key(|&(interval, _)| !(0x21..0x7F).contains(&plainest(interval)));
            for (interval, rests) in columns {
                if seen.insert(rests[0].1) {
                    found.push((rests[0].1, at, plainest(interval)));
                }
            }
            at += 1;
        }
        let mut values = Vec::new();
        while at > 0 {
            values.push(found[at].2);
            at = found[at].1;
        }
        values.reverse();
        Some(encode(&values, encoding))
    }

    /// The places of the alternatives that match nothing but what earlier ones match.
    pub fn hidden(&mut self, alternatives: &[Term]) -> Option<Vec<usize>> {
        let mut visible = vec![false; alternatives.len()];
        let start: Vec<(usize, Term)> = alternatives.iter().copied().enumerate().collect();
        let mut seen = HashSet::new();
        let mut todo = VecDeque::from([start]);
        while let Some(mut live) = todo.pop_front() {
            // Of two alternatives with the same future, the later can no longer win.
            let mut futures = HashSet::new();
            live.retain(|&(_, term)| futures.insert(term));
            let accepting = live.iter().find(|&&(_, term)| self.nullable(term));
            for &(winner, _) in live.first().into_iter().chain(accepting) {
                visible[winner] = true;
            }
            while live.pop_if(|(place, _)| visible[*place]).is_some() {}
            let (places, terms): (Vec<usize>, Vec<Term>) = live.into_iter().unzip();
            for (_, rests) in self.columns(&terms)? {
                let next: Vec<_> = rests.into_iter().map(|(at, rest)| (places[at], rest)).collect();
                if seen.insert(next.clone()) {
                    todo.push_back(next);
                }
            }
        }
        Some((0..visible.len()).filter(|&place| !visible[place]).collect())
    }
}
