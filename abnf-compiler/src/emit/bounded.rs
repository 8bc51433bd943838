//! Short runs of one class, such as `1*4HEXDIG` or the numbers up to 255.
//!
//! An automaton has states for each place in such a run, and code that branched at each would often be
//! mispredicted. But most of those states are left in the same ways. So the run is measured first, and
//! one piece of code leaves it.

use abnf_format::DIGIT_RUNS;
use abnf_format::{ByteSet, Op};

use crate::automaton::dfa::{Dfa, Edge, Role, Target};

/// The most states of a run.
const MAX_ROW: usize = 32;
/// The most digits of one in which their values matter too.
const MAX_DIGITS: usize = 3;

pub(super) struct Bounded<'a> {
    pub bytes: ByteSet,
    /// What taking the first of them does.
    pub first: &'a [Op],
    /// Its states, from the one before it. In a row, each is at its length.
    pub states: Vec<usize>,
    /// The places among those of the states that are left in the usual ways.
    pub usual: Vec<usize>,
    /// Whether those are all that are left in any way.
    pub is_uniform: bool,
    /// Its greatest length.
    pub most: usize,
    /// For each state, the bytes that lead on, each with the place of the next.
    steps: Vec<Vec<(ByteSet, usize)>>,
}

impl<'a> Bounded<'a> {
    /// The run that starts at a state, if one of several lengths does.
    pub fn new(dfa: &'a Dfa, state: usize) -> Option<Self> {
        let (edges, digits) = (&dfa.states[state].edges, (b'0'..=b'9').collect::<ByteSet>());
        let widest = edges.iter().map(|edge| edge.bytes).max_by_key(|bytes| bytes.len());
        let widest =
            widest.filter(|bytes| bytes.len() > digits.len() && ByteSet::ASCII.includes(*bytes));
        widest
            .into_iter()
            .chain([digits])
            .find_map(|bytes| Self::of(dfa, state, bytes, bytes == digits))
    }

    fn of(dfa: &'a Dfa, state: usize, bytes: ByteSet, may_branch: bool) -> Option<Self> {
        let inside = |state: usize| {
            dfa.states[state].edges.iter().filter(move |edge| !(edge.bytes & bytes).is_empty())
        };
        let (first, mut states, mut steps) =
            (&inside(state).next()?.ops[..], vec![state], Vec::new());
        while let Some(&from) = states.get(steps.len()) {
            let ops = if steps.is_empty() { first } else { &[] };
            let step = |edge: &Edge| {
                let Target::Goto(to) = edge.target else { return None };
                let place = states.iter().position(|&known| known == to).unwrap_or(states.len());
                states.extend((place == states.len()).then_some(to));
                (edge.ops == ops && !edge.calls_hook() && to != from)
                    .then_some((edge.bytes & bytes, place))
            };
            steps.push(inside(from).map(step).collect::<Option<Vec<_>>>()?);
            let is_plain = matches!(dfa.states[from].role, Role::Plain | Role::Accepts(_));
            (is_plain && states.len() <= MAX_ROW).then_some(())?;
        }
        let (mut most, mut level) = (0, vec![0]);
        while let next @ [_, ..] =
            &Vec::from_iter(level.iter().flat_map(|&at: &usize| &steps[at]).map(|step| step.1))[..]
        {
            (most, level) = (most + 1, next.to_vec());
            level.sort_unstable();
            level.dedup();
            (most < states.len()).then_some(())?;
        }
        let exits = |&place: &usize| {
            let state = &dfa.states[states[place]];
            let edges = state.edges.iter().map(|edge| (edge.bytes - bytes, &edge.ops, edge.target));
            let mut edges = Vec::from_iter(edges.filter(|edge| !edge.0.is_empty()));
            edges.sort_unstable();
            (&state.role, edges)
        };
        let ends = Vec::from_iter(
            (1..states.len()).filter(|place| exits(place) != (&Role::Plain, Vec::new())),
        );
        let alike = |place: &usize| {
            Vec::from_iter(ends.iter().copied().filter(|other| exits(other) == exits(place)))
        };
        let usual =
            ends.iter().rev().map(alike).max_by_key(Vec::len).filter(|usual| usual.len() > 1)?;
        let is_uniform = usual.len() == ends.len();
        let this = Self { bytes, first, states, usual, is_uniform, most, steps };
        // The table would have to take too many runs, or a match that is passed would be lost.
        let is_sound = this.usual.len() * 4 >= ends.len() * 3
            && (dfa.states[this.last()].accepts()
                || !this.states.iter().any(|&state| dfa.states[state].accepts()));
        let is_small = may_branch && most <= MAX_DIGITS;
        (is_sound && (is_small || this.is_row())).then_some(this)
    }

    fn is_row(&self) -> bool {
        self.steps
            .iter()
            .zip(1..)
            .all(|(steps, next)| steps[..] == [(self.bytes, next)] || steps.is_empty())
    }

    /// A state that is left in the usual ways.
    pub fn last(&self) -> usize {
        self.states[self.usual[0]]
    }

    /// Whether anything else can happen at the state before it.
    pub fn has_other_edges(&self, dfa: &Dfa) -> bool {
        let state = &dfa.states[self.states[0]];
        state.accepts() || state.edges.iter().any(|edge| !self.bytes.includes(edge.bytes))
    }

    /// For a few digits, the table of `digit_run`: the place of the state that they lead to if that is
    /// a usual one, and else 0.
    pub fn table(&self) -> Option<[u8; DIGIT_RUNS]> {
        (self.most <= MAX_DIGITS && self.bytes == (b'0'..=b'9').collect()).then_some(())?;
        let (mut table, mut todo) = ([0; DIGIT_RUNS], vec![(0, 0)]);
        while let Some((place, number)) = todo.pop() {
            if self.usual.contains(&place) {
                table[number - 1] = place as u8;
            }
            // Numerals with the digits 1 to 10 count the shorter runs first.
            for &(digits, next) in &self.steps[place] {
                let longer = |digit: u8| (next, number * 10 + usize::from(digit - b'0') + 1);
                todo.extend(digits.iter().map(longer));
            }
        }
        Some(table)
    }

    /// Whether it is short enough to be measured without vectors.
    pub fn is_short(&self) -> bool {
        self.most < 8
    }
}
