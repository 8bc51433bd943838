//! Questions about the languages of a grammar's expressions.

use std::collections::{BTreeSet, HashSet, VecDeque};

use abnf_format::Encoding;

use super::lower::TooLarge;
use super::subsets::{State, Subsets};
use crate::alphabet::{encode, plainest};
use crate::grammar::{Expr, Grammar};

/// The steps that questions may still take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fuel(pub usize);

/// A question is too large for its fuel, and stays open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

/// Answers questions about a grammar's expressions, and keeps the work for the next.
///
/// A recursive or hooked rule counts as one symbol of its own. So what is proved included here is
/// included in the real language too, while a difference found here may not be a real one.
pub struct Languages {
    encoding: Encoding,
    subsets: Subsets,
}

impl Languages {
    /// Prepares every rule of the grammar.
    ///
    /// # Errors
    ///
    /// If an EBNF exception is too large.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        Ok(Self { encoding: grammar.encoding, subsets: Subsets::new(grammar)? })
    }

    /// Runs a search from the state in which each of `exprs` begins, under its place in that list.
    pub(super) fn ask<'e, T>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        fuel: &mut Fuel,
        search: impl FnOnce(&mut Subsets, State) -> Option<T>,
    ) -> Result<T, Exhausted> {
        let subsets = &mut self.subsets;
        let mut threads = Vec::new();
        for expr in exprs {
            threads.push((threads.len(), subsets.lowering.term(expr).map_err(|_| Exhausted)?));
        }
        let start = subsets.state(threads);
        subsets.deriver.fuel = fuel.0;
        let answer = search(subsets, start);
        fuel.0 = subsets.deriver.fuel;
        answer.ok_or(Exhausted)
    }

    /// The places of the alternatives that match nothing but what earlier ones match.
    ///
    /// # Errors
    ///
    /// If the fuel runs out.
    pub fn hidden<'e>(
        &mut self,
        alternatives: impl IntoIterator<Item = &'e Expr>,
        fuel: &mut Fuel,
    ) -> Result<Vec<usize>, Exhausted> {
        let alternatives = Vec::from_iter(alternatives);
        let mut visible = vec![false; alternatives.len()];
        self.ask(alternatives, fuel, |subsets, start| {
            let (mut seen, mut todo) = (HashSet::new(), VecDeque::from([start]));
            while let Some(state) = todo.pop_front() {
                let mut live = subsets.threads(state).to_vec();
                // However the first goes on, nothing stands before it.
                live.first().into_iter().for_each(|&(place, _)| visible[place] = true);
                while live.pop_if(|(place, _)| visible[*place]).is_some() {}
                let state = subsets.state(live);
                if seen.insert(state) {
                    let row = subsets.row(state)?;
                    row.winner.into_iter().for_each(|place| visible[place] = true);
                    todo.extend(row.edges.iter().map(|edge| edge.1));
                }
            }
            Some((0..visible.len()).filter(|&place| !visible[place]).collect())
        })
    }

    /// Whether `outer` is proved to match all that `inner` does. Where it is not,
    /// [`difference`](Self::difference) looks for an input that shows why.
    ///
    /// # Errors
    ///
    /// If the fuel runs out.
    pub fn includes(
        &mut self,
        outer: &Expr,
        inner: &Expr,
        fuel: &mut Fuel,
    ) -> Result<bool, Exhausted> {
        Ok(self.hidden([outer, inner], fuel)? == [1])
    }

    /// A shortest input that `kept` matches and `refused` does not, of those that need no recursive
    /// or hooked rule. It is in the bytes that the engines read, and legible where it can be.
    ///
    /// # Errors
    ///
    /// If the fuel runs out.
    pub fn difference(
        &mut self,
        kept: &Expr,
        refused: &Expr,
        fuel: &mut Fuel,
    ) -> Result<Option<Vec<u8>>, Exhausted> {
        const KEPT: usize = 1;
        let encoding = self.encoding;
        self.ask([refused, kept], fuel, |subsets, start| {
            // Each state found, with the place of the one before it and the value between them.
            let (mut found, mut seen) = (vec![(start, 0, 0)], HashSet::from([start]));
            let mut at = 0;
            while subsets.row(found[at].0)?.winner != Some(KEPT) {
                let mut steps = subsets.steps(found[at].0, &BTreeSet::new())?;
                steps.sort_by_key(|&(interval, _)| !(0x21..0x7F).contains(&plainest(interval)));
                for (interval, to) in steps {
                    let keeps = subsets.threads(to).last().is_some_and(|last| last.0 == KEPT);
                    found.extend((keeps && seen.insert(to)).then(|| (to, at, plainest(interval))));
                }
                at += 1;
                if at == found.len() {
                    return Some(None);
                }
            }
            let mut values = Vec::new();
            while at > 0 {
                values.push(found[at].2);
                at = found[at].1;
            }
            values.reverse();
            Some(Some(encode(&values, encoding)))
        })
    }
}
