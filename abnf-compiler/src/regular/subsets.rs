//! Expressions matched side by side, as one deterministic automaton that is built on demand.
//!
//! Whatever gives `None` here has run out of fuel.

use std::rc::Rc;

use abnf_format::{ByteSet, Encoding, Interner, ListInterner};

use super::lower::{Lowering, Purpose, TooLarge};
use super::moves::{Deriver, Step, partition};
use super::term::Term;
use crate::alphabet::Interval;
use crate::grammar::{Expr, Grammar};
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
    pub(super) encoding: Encoding,
    lowering: Lowering,
    /// It holds the fuel.
    pub(super) deriver: Deriver,
    states: ListInterner<Thread>,
    rows: Vec<Option<Rc<Row>>>,
    futures: Interner<Term>,
}

impl Languages {
    /// Prepares every rule of the grammar, unless an exception is too large.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let mut lowering = Lowering::new(grammar, Purpose::Questions);
        let references = grammar.references();
        let components = Components::new(&references);
        for &index in &components.order {
            let rule = &grammar.rules[index];
            let recurses = components.cyclic[index];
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
        let (encoding, deriver) = (grammar.encoding, Deriver::new(false));
        Ok(Self { encoding, lowering, deriver, states, rows, futures })
    }

    /// Runs a search from the state in which each of `exprs` begins, under its place in that list.
    pub(super) fn ask<'e, T>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        fuel: &mut Fuel,
        search: impl FnOnce(&mut Self, State) -> Option<T>,
    ) -> Result<T, Exhausted> {
        let mut threads = Vec::new();
        for expr in exprs {
            threads.push((threads.len(), self.lowering.term(expr).map_err(|_| Exhausted)?));
        }
        let start = self.state(threads);
        self.deriver.fuel = fuel.0;
        let answer = search(self, start);
        fuel.0 = self.deriver.fuel;
        answer.ok_or(Exhausted)
    }

    /// Of two threads with the same future, the later can never win, and is left out.
    pub(super) fn state(&mut self, mut threads: Vec<Thread>) -> State {
        threads.sort_unstable();
        self.futures.clear();
        threads.retain(|thread| self.futures.insert(thread.1).1);
        let (id, new) = self.states.insert(&threads);
        self.rows.extend(new.then_some(None));
        State(id)
    }

    /// By rising place.
    pub(super) fn threads(&self, state: State) -> &[Thread] {
        self.states.get(state.0)
    }

    pub(super) fn row(&mut self, state: State) -> Option<Rc<Row>> {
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

    /// The state after each terminal value, by rising value, with neighbours joined. Inside a value,
    /// the intervals are of what its `missing` bytes add to it.
    pub(super) fn steps(&mut self, state: State, missing: u32) -> Option<Vec<(Interval, State)>> {
        let mut steps = Vec::new();
        // The bytes of an edge have one future, so the same number of bytes follows each.
        for &(bytes, to) in &self.row(state)?.edges {
            let (mask, more) = match bytes.first()? {
                SYMBOL => continue,
                0..0x80 => (0x7F, 0),
                0x80..0xC0 => (0x3F, missing - 1),
                lead => (0x7F >> lead.leading_ones(), lead.leading_ones() - 1),
            };
            let tails = if more == 0 { vec![((0, 0), to)] } else { self.steps(to, more)? };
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
