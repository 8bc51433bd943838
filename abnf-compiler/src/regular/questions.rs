//! Questions about the languages of a grammar's expressions.

use std::collections::{HashSet, VecDeque};

use super::{Exhausted, Fuel, Languages};
use crate::alphabet::{encode, plainest};
use crate::grammar::Expr;

impl Languages {
    /// The places of the alternatives that match nothing but what earlier ones match.
    pub fn hidden<'e>(
        &mut self,
        alternatives: impl IntoIterator<Item = &'e Expr>,
        fuel: &mut Fuel,
    ) -> Result<Vec<usize>, Exhausted> {
        let alternatives = Vec::from_iter(alternatives);
        let mut visible = vec![false; alternatives.len()];
        self.ask(alternatives, fuel, |this, start| {
            let (mut seen, mut todo) = (HashSet::new(), VecDeque::from([start]));
            while let Some(state) = todo.pop_front() {
                let mut live = this.threads(state).to_vec();
                // However the first goes on, nothing stands before it.
                live.first().into_iter().for_each(|&(place, _)| visible[place] = true);
                while live.pop_if(|(place, _)| visible[*place]).is_some() {}
                let state = this.state(live);
                if seen.insert(state) {
                    let row = this.row(state)?;
                    row.winner.into_iter().for_each(|place| visible[place] = true);
                    todo.extend(row.edges.iter().map(|edge| edge.1));
                }
            }
            Some((0..visible.len()).filter(|&place| !visible[place]).collect())
        })
    }

    /// Whether `outer` is proved to match all that `inner` does. Where it is not,
    /// [`difference`](Self::difference) looks for an input that shows why.
    pub fn includes(
        &mut self,
        outer: &Expr,
        inner: &Expr,
        fuel: &mut Fuel,
    ) -> Result<bool, Exhausted> {
        Ok(self.hidden([outer, inner], fuel)? == [1])
    }

    /// Whether some input matches both, with each recursive or hooked rule as a symbol.
    pub fn meet(&mut self, a: &Expr, b: &Expr, fuel: &mut Fuel) -> Result<bool, Exhausted> {
        let first = self.ask([a], fuel, |_, start| Some(start))?;
        self.ask([b], fuel, |this, second| {
            let (mut seen, mut todo) = (HashSet::new(), VecDeque::from([(first, second)]));
            while let Some((a, b)) = todo.pop_front() {
                let (a, b) = (this.row(a)?, this.row(b)?);
                if a.winner.is_some() && b.winner.is_some() {
                    return Some(true);
                }
                for &(bytes, to) in &a.edges {
                    let shared = b.edges.iter().filter(|edge| !(edge.0 & bytes).is_empty());
                    todo.extend(shared.map(|edge| (to, edge.1)).filter(|&pair| seen.insert(pair)));
                }
            }
            Some(false)
        })
    }

    /// A shortest input that `kept` matches and `refused` does not, of those that need no recursive
    /// or hooked rule. It is in the bytes that the engines read, and legible where it can be.
    pub fn difference(
        &mut self,
        kept: &Expr,
        refused: &Expr,
        fuel: &mut Fuel,
    ) -> Result<Option<Vec<u8>>, Exhausted> {
        const KEPT: usize = 1;
        self.ask([refused, kept], fuel, |this, start| {
            // Each state found, with the place of the one before it and the value between them.
            let (mut found, mut seen) = (vec![(start, 0, 0)], HashSet::from([start]));
            let mut at = 0;
            while this.row(found[at].0)?.winner != Some(KEPT) {
                let mut steps = this.steps(found[at].0, 0)?;
                steps.sort_by_key(|&(interval, _)| !(0x21..0x7F).contains(&plainest(interval)));
                for (interval, to) in steps {
                    let keeps = this.threads(to).last().is_some_and(|last| last.0 == KEPT);
                    found.extend((keeps && seen.insert(to)).then(|| (to, at, plainest(interval))));
                }
                at += 1;
                if at == found.len() {
                    return Some(None);
                }
            }
            let back = std::iter::successors(Some(at), |&at| Some(found[at].1));
            let mut values: Vec<u32> =
                back.take_while(|&at| at > 0).map(|at| found[at].2).collect();
            values.reverse();
            Some(Some(encode(&values, this.encoding)))
        })
    }
}
