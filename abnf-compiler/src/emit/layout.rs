//! Which states become direct code, and in what shape.
//!
//! Code costs build time, and most states of a large automaton are seldom visited. So states are
//! taken in order of how often a walk that picks its edges at random would come by.

use std::collections::BinaryHeap;

use abnf_format::{ByteSet, Op, Within};

use super::bounded::Bounded;
use super::flow::Flow;
use crate::automaton::dfa::{Dfa, Edge, Role, Target};

/// The most bytes that one block compares at once.
const MAX_CHAIN: usize = 40;
/// Runs of a class with at least this many ASCII members tend to be long.
pub(super) const WIDE: u32 = 16;
/// A class with this many is text, rather than a word.
const TEXT: u32 = 88;
/// The most blocks between a word and the text that it labels.
const MAX_GAP: usize = 4;
/// The most states that a pop jumps to directly. It seeks any other.
const MAX_RETURNS: usize = 6;

/// The code of one state.
pub(super) enum Block<'a> {
    /// Edges in a row, from states that have no other.
    Chain(Vec<&'a Edge>),
    /// A choice between the state's edges, perhaps after a run of bytes that lead back to it.
    Branch(Option<Run<'a>>),
    /// A short run of one class, and a choice between the edges after it.
    Bounded(Bounded<'a>),
    /// A question about counted data, perhaps after skipping these bytes of it.
    Question(Within, Option<ByteSet>),
}

/// Bytes that can be skipped.
pub(super) struct Run<'a> {
    pub bytes: ByteSet,
    /// An edge to a twin state that the run passes through, such as that for the spaces inside a
    /// value. Only the last such stretch matters, so it is found afterwards by looking back.
    pub twin: Option<&'a Edge>,
}

/// The states that become code, and how the code hangs together.
pub(super) struct Layout<'a> {
    /// States with their blocks, the busiest first.
    pub blocks: Vec<(usize, Block<'a>)>,
    /// For each state, the index of its block.
    pub block_of: Vec<Option<usize>>,
    /// For each state that pops, the states that it is likely to return to.
    pub returns: Vec<Vec<usize>>,
    /// States that skip a word, each with one that skips text soon after, as for a name and its value.
    pub labels: Vec<(usize, usize)>,
    pub flow: Flow,
}

impl<'a> Layout<'a> {
    /// Chooses up to `limit` states, unless not even the first can have code.
    pub fn new(dfa: &'a Dfa, limit: usize) -> Option<Self> {
        if limit == 0 || !has_code(dfa, 0) {
            return None;
        }
        let visits = visits(dfa);
        let (mut blocks, mut block_of) = (Vec::new(), vec![None; dfa.states.len()]);
        let mut queued = vec![false; dfa.states.len()];
        let mut queue = BinaryHeap::from([(u32::MAX, 0)]);
        queued[0] = true;
        while let (Some((_, state)), true) = (queue.pop(), blocks.len() < limit) {
            let block = block(dfa, state, dfa.states.len() <= limit);
            for next in block.exits(dfa, state).into_iter().flat_map(|edge| dfa.successors(edge)) {
                if !std::mem::replace(&mut queued[next], true) && has_code(dfa, next) {
                    // Positive floats are ordered as their bits are.
                    queue.push((visits[next].to_bits(), next));
                }
            }
            block_of[state] = Some(blocks.len());
            blocks.push((state, block));
        }

        let mut returns = returns(dfa, &block_of);
        for states in &mut returns {
            states.sort_by(|&a, &b| visits[b].total_cmp(&visits[a]));
            states.truncate(MAX_RETURNS);
        }
        let jumps = |(state, block): &(usize, Block<'_>)| {
            let edges = block.exits(dfa, *state).into_iter().filter(|edge| {
                matches!(block, Block::Question(..))
                    || !block.skipped().includes(edge.bytes)
                    || block.twin().is_some_and(|twin| twin.target == edge.target)
            });
            let mut jumps = Vec::new();
            for edge in edges {
                let targets = match &edge.target {
                    Target::Goto(to) | Target::Push { to, .. } => std::slice::from_ref(to),
                    Target::Pop(_) => &returns[*state],
                };
                let weight = visits[*state] * (1 + (edge.bytes & ByteSet::ASCII).len()) as f32;
                jumps.extend(targets.iter().filter_map(|&to| Some((block_of[to]?, weight))));
            }
            jumps
        };
        let mut jumps: Vec<Vec<(usize, f32)>> = blocks.iter().map(jumps).collect();
        // A run has already taken what leads from its twin back to it, so that jump needs no loop.
        for (index, (_, block)) in blocks.iter().enumerate() {
            if let Some(&Edge { target: Target::Goto(twin), .. }) = block.twin()
                && let Some(twin) = block_of[twin]
            {
                jumps[twin].retain(|jump| jump.0 != index);
            }
        }
        let states = blocks.iter().map(|block| block.0).collect();
        let labels = labels(&blocks, &jumps);
        Some(Self { flow: Flow::new(states, &jumps), blocks, block_of, returns, labels })
    }

    /// Whether the code reads every whole match without the table, if that needs no stack.
    pub fn is_complete(&self, dfa: &Dfa) -> bool {
        self.blocks.iter().all(|(state, block)| {
            let has_code = |edge: &Edge| {
                !edge.calls_hook() && dfa.successors(edge).all(|to| self.block_of[to].is_some())
            };
            !matches!(block, Block::Bounded(Bounded { is_uniform: false, .. }))
                && block.exits(dfa, *state).into_iter().all(has_code)
        })
    }

    /// Whether a match can end inside a run that the code takes whole or not at all.
    pub fn cuts_runs(&self, dfa: &Dfa) -> bool {
        self.blocks.iter().any(|(_, block)| {
            matches!(block, Block::Bounded(bounded) if dfa.states[bounded.last()].accepts())
        })
    }

    /// Whether any block gains enough from vectors to pay for choosing them.
    pub fn skips(&self) -> bool {
        let is_long = |(_, block): &(usize, Block<'_>)| match block {
            Block::Question(_, skip) => skip.is_some(),
            Block::Bounded(bounded) => !bounded.is_short(),
            _ => (block.skipped() & ByteSet::ASCII).len() >= WIDE,
        };
        self.blocks.iter().any(is_long)
            || self.blocks.iter().filter(|block| !block.1.skipped().is_empty()).count() > 1
    }
}

impl<'a> Block<'a> {
    /// The edges by which the block of `state` is left.
    fn exits(&self, dfa: &'a Dfa, state: usize) -> Vec<&'a Edge> {
        match self {
            Self::Chain(edges) => vec![edges[edges.len() - 1]],
            Self::Branch(_) | Self::Question(..) => dfa.states[state].edges.iter().collect(),
            Self::Bounded(bounded) => {
                let edges =
                    [state, bounded.last()].into_iter().flat_map(|state| &dfa.states[state].edges);
                edges.filter(|edge| !bounded.bytes.includes(edge.bytes)).collect()
            }
        }
    }

    /// The bytes that cannot come after its run. A vector skip leaves those above ASCII to the
    /// edges, unless it takes them all.
    pub fn skipped(&self) -> ByteSet {
        match self {
            Self::Branch(Some(run)) if run.bytes.includes(!ByteSet::ASCII) => run.bytes,
            Self::Branch(Some(run)) => run.bytes & ByteSet::ASCII,
            _ => ByteSet::EMPTY,
        }
    }

    fn twin(&self) -> Option<&'a Edge> {
        if let Self::Branch(Some(run)) = self { run.twin } else { None }
    }
}

fn labels(blocks: &[(usize, Block<'_>)], jumps: &[Vec<(usize, f32)>]) -> Vec<(usize, usize)> {
    let width = |block: usize| (blocks[block].1.skipped() & ByteSet::ASCII).len();
    let mut labels = Vec::new();
    for word in (0..blocks.len()).filter(|&block| (WIDE..TEXT).contains(&width(block))) {
        let mut reached = vec![word];
        for _ in 0..MAX_GAP {
            reached = reached.iter().flat_map(|&from| &jumps[from]).map(|jump| jump.0).collect();
            reached.sort_unstable();
            reached.dedup();
            let texts = reached.iter().filter(|&&block| width(block) >= TEXT);
            labels.extend(texts.map(|&text| (blocks[word].0, blocks[text].0)));
            reached.retain(|&block| width(block) < WIDE);
        }
    }
    labels
}

fn has_code(dfa: &Dfa, state: usize) -> bool {
    matches!(dfa.states[state].role, Role::Plain | Role::Accepts(_) | Role::Asks(_))
}

/// For each state, the states with code that its pops return to, after a push that has code.
fn returns(dfa: &Dfa, block_of: &[Option<usize>]) -> Vec<Vec<usize>> {
    let mut returns = vec![Vec::new(); dfa.states.len()];
    let with_code = dfa.states.iter().zip(block_of).filter(|state| state.1.is_some());
    let push = |edge: &Edge| {
        if let Target::Push { frame, to } = edge.target { Some((to, frame)) } else { None }
    };
    let mut pushes: Vec<(usize, usize)> =
        with_code.flat_map(|state| &state.0.edges).filter_map(push).collect();
    if pushes.is_empty() {
        return returns;
    }
    pushes.sort_unstable();
    pushes.dedup();
    let same_level = |edge: &Edge| dfa.successors(edge).skip(usize::from(push(edge).is_some()));
    let graph: Vec<Vec<usize>> =
        dfa.states.iter().map(|state| state.edges.iter().flat_map(same_level).collect()).collect();
    for pushes in pushes.chunk_by(|a, b| a.0 == b.0) {
        let inside = crate::graph::reachable(&graph, [pushes[0].0]);
        for state in (0..graph.len()).filter(|&state| inside[state] && block_of[state].is_some()) {
            for edge in &dfa.states[state].edges {
                let Target::Pop(exit) = edge.target else { continue };
                for &to in pushes
                    .iter()
                    .filter_map(|push| dfa.frames[push.1].returns.get(usize::from(exit) - 1))
                {
                    if block_of[to].is_some() && !returns[state].contains(&to) {
                        returns[state].push(to);
                    }
                }
            }
        }
    }
    returns
}

/// Roughly how often a random walk visits each state.
fn visits(dfa: &Dfa) -> Vec<f32> {
    const ROUNDS: usize = 3;
    let mut visits = vec![0.0; dfa.states.len()];
    let mut arriving = vec![0.0; dfa.states.len()];
    arriving[0] = 1.0;
    for (index, state) in (0..ROUNDS).flat_map(|_| dfa.states.iter().enumerate()) {
        let flow = std::mem::take(&mut arriving[index]);
        if flow > 0.0 {
            visits[index] += flow;
            let leaving = || state.edges.iter().filter(|edge| edge.target != Target::Goto(index));
            let weight =
                |edge: &Edge| if (edge.bytes & ByteSet::ASCII).is_empty() { 0.25 } else { 1.0 };
            let total: f32 = leaving().map(weight).sum();
            for edge in leaving() {
                dfa.successors(edge).for_each(|next| arriving[next] += flow * weight(edge) / total);
            }
        }
    }
    visits
}

/// Where there is `room` for the code of all states, no block leaves some lengths of a run to the table.
fn block(dfa: &Dfa, state: usize, room: bool) -> Block<'_> {
    if let Role::Asks(question) = dfa.states[state].role {
        return Block::Question(question, dfa.skipped_data(state));
    }
    let (mut chain, mut from) = (Vec::new(), state);
    while let ([edge], Role::Plain) = (&dfa.states[from].edges[..], &dfa.states[from].role)
        && let Target::Goto(to) = edge.target
        && !edge.calls_hook()
        && chain.len() < MAX_CHAIN
    {
        chain.push(edge);
        from = to;
    }
    if chain.len() > 1 {
        return Block::Chain(chain);
    }
    let bounded = Bounded::new(dfa, state).filter(|bounded| bounded.is_uniform || !room);
    bounded.map_or_else(|| Block::Branch(run(dfa, state)), Block::Bounded)
}

fn run(dfa: &Dfa, state: usize) -> Option<Run<'_>> {
    let plain = |from: usize, to: usize| {
        let edge = dfa.states[from]
            .edges
            .iter()
            .find(|edge| edge.target == Target::Goto(to) && edge.ops.is_empty());
        edge.map_or(ByteSet::EMPTY, |edge| edge.bytes)
    };
    let bytes = plain(state, state);
    let twin = dfa.states[state].edges.iter().find(|edge| {
        let Target::Goto(twin) = edge.target else { return false };
        let forgotten = |op: &Op| matches!(*op, Op::Save(register) if !reads(dfa, state, register));
        twin != state
            && edge.bytes.len() < bytes.len()
            && plain(twin, twin).includes(edge.bytes)
            && plain(twin, state).includes(bytes)
            && (dfa.states[state].accepts() || !dfa.states[twin].accepts())
            && edge.ops.iter().all(forgotten)
    });
    (!bytes.is_empty()).then(|| Run { bytes: twin.map_or(bytes, |twin| bytes | twin.bytes), twin })
}

/// Whether some path from `state` reports from the register before saving to it.
fn reads(dfa: &Dfa, state: usize, register: u16) -> bool {
    let reports = |ops: &[Op]| {
        ops.iter().any(|op| matches!(*op, Op::ReportSaved(_, read) if read == register))
    };
    let keeping = |edges: &[Edge]| {
        let kept = edges.iter().filter(|edge| !edge.ops.contains(&Op::Save(register)));
        kept.flat_map(|edge| dfa.successors(edge)).collect()
    };
    let graph: Vec<Vec<usize>> = dfa.states.iter().map(|state| keeping(&state.edges)).collect();
    (dfa.states.iter().zip(crate::graph::reachable(&graph, [state]))).any(|(state, reached)| {
        let at_end = matches!(&state.role, Role::Accepts(ops) if reports(ops));
        reached && (at_end || state.edges.iter().any(|edge| reports(&edge.ops)))
    })
}
