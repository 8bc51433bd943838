//! Expressions matched side by side, as one deterministic automaton that is built on demand.
//!
//! Whatever gives `None` here has run out of fuel.

use std::collections::BTreeSet;
use std::rc::Rc;

use abnf_format::{ByteSet, Interner, ListInterner};

use super::lower::{Lowering, Purpose, TooLarge};
use super::moves::{Deriver, Step, partition};
use super::term::Term;
use crate::alphabet::Interval;
use crate::grammar::Grammar;
use crate::graph::Components;

/// Begins the symbol of a recursive or hooked rule, whose index follows. UTF-8 never has it.
const SYMBOL: u8 = 0xFF;

/// The place of an expression among those that are matched, and something that remains of it.
pub(super) type Thread = (usize, Term);

/// Names a set of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct State(u32);

/// What a state does.
pub(super) struct Row {
    /// The place of the first expression that can end here.
    pub winner: Option<usize>,
    pub edges: Vec<(ByteSet, State)>,
}

pub(super) struct Subsets {
    pub lowering: Lowering,
    /// It holds the fuel.
    pub deriver: Deriver,
    states: ListInterner<Thread>,
    rows: Vec<Option<Rc<Row>>>,
    futures: Interner<Term>,
}

impl Subsets {
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let mut lowering = Lowering::new(grammar, Purpose::Questions);
        let references = grammar.references();
        let components = Components::new(&references);
        for &index in &components.order {
            let rule = &grammar.rules[index];
            let recurses = references[index].iter().any(|&to| components.together(index, to));
            lowering.inlined[index] = Some(if recurses || rule.hook.is_some() {
                let symbol = [SYMBOL].into_iter().chain((index as u32).to_le_bytes());
                let terms = &mut lowering.terms;
                let bytes: Vec<Term> = symbol.map(|byte| terms.byte(ByteSet::of(byte))).collect();
                terms.sequence(&bytes)
            } else {
                lowering.term(&rule.body)?
            });
        }
        let (states, rows, futures) = Default::default();
        Ok(Self { lowering, deriver: Deriver::new(false), states, rows, futures })
    }

    /// Of two threads with the same future, the later can never win, and is left out.
    pub fn state(&mut self, mut threads: Vec<Thread>) -> State {
        if threads.len() > 1 {
            threads.sort_unstable();
            self.futures.clear();
            threads.retain(|thread| self.futures.insert(thread.1).1);
        }
        let (id, new) = self.states.insert(&threads);
        self.rows.extend(new.then_some(None));
        State(id)
    }

    /// By rising place.
    pub fn threads(&self, state: State) -> &[Thread] {
        self.states.get(state.0)
    }

    pub fn row(&mut self, state: State) -> Option<Rc<Row>> {
        if let Some(row) = &self.rows[state.0 as usize] {
            self.deriver.burn(row.edges.len() + 1)?;
            return Some(row.clone());
        }
        let Lowering { terms, rules, .. } = &mut self.lowering;
        let (mut winner, mut sets, mut rests) = (None, Vec::new(), Vec::new());
        for &(place, term) in self.states.get(state.0) {
            let moves = self.deriver.derive(terms, rules, term)?;
            self.deriver.burn(moves.len())?;
            for next in &self.deriver.moves[moves] {
                if let Step::Read(set) = next.step {
                    sets.push(set);
                    rests.push((place, next.rest));
                } else {
                    winner = winner.or(Some(place));
                }
            }
        }
        let mut edges = Vec::new();
        for (bytes, holders) in partition(sets) {
            self.deriver.burn(holders.len())?;
            edges.push((bytes, self.state(holders.into_iter().map(|at| rests[at]).collect())));
        }
        Some(self.rows[state.0 as usize].insert(Rc::new(Row { winner, edges })).clone())
    }

    /// The state after each terminal value, by rising value. Neighbours with the same future form
    /// one interval, unless the second is in `cuts`.
    pub fn steps(&mut self, state: State, cuts: &BTreeSet<u32>) -> Option<Vec<(Interval, State)>> {
        let mut steps = Vec::new();
        for ((mut low, high), to) in self.decode(state, 0)? {
            for &cut in cuts.range(low + 1..high + 1) {
                steps.push(((low, cut - 1), to));
                low = cut;
            }
            steps.push(((low, high), to));
        }
        self.deriver.burn(steps.len())?;
        Some(steps)
    }

    /// What the next value can be, or inside one, what its `missing` bytes can add to it.
    fn decode(&mut self, state: State, missing: u32) -> Option<Vec<(Interval, State)>> {
        let mut steps = Vec::new();
        // The bytes of an edge have one future, so the same number of bytes follows each.
        for &(bytes, to) in &self.row(state)?.edges {
            let (mask, more) = match bytes.first()? {
                SYMBOL => continue,
                0..0x80 => (0x7F, 0),
                0x80..0xC0 => (0x3F, missing - 1),
                lead => (0x7F >> lead.leading_ones(), lead.leading_ones() - 1),
            };
            let tails = if more == 0 { vec![((0, 0), to)] } else { self.decode(to, more)? };
            self.deriver.burn(tails.len())?;
            for byte in bytes.iter() {
                let base = u32::from(byte & mask) << (6 * more);
                steps
                    .extend(tails.iter().map(|&((low, high), to)| ((base + low, base + high), to)));
            }
        }
        steps.sort_unstable_by_key(|step| step.0.0);
        steps.dedup_by(|((low, high), to), ((_, end), before)| {
            let joins = to == before && *end + 1 == *low;
            *end = if joins { *high } else { *end };
            joins
        });
        Some(steps)
    }
}
