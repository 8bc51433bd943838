//! Which states become direct code, and in what shape.
//!
//! Code costs build time, and most states of a large automaton are seldom visited. So states are
//! taken in order of how often a walk that picks its edges at random would come by.

use std::collections::BinaryHeap;

use crate::format::{ByteSet, Op};

use crate::automaton::dfa::{Dfa, Edge, Role, Target};

/// The most bytes that one block compares at once.
const MAX_CHAIN: usize = 16;

/// The code of one state.
pub(super) enum Block<'a> {
    /// Edges in a row, from states that have no other.
    Chain(Vec<&'a Edge>),
    /// A choice between the state's edges, perhaps after a run of bytes that lead back to it.
    Branch(Option<Run<'a>>),
}

/// Bytes that can be skipped.
pub(super) struct Run<'a> {
    pub bytes: ByteSet,
    /// An edge to a twin state that the run passes through, such as that for the spaces inside a
    /// value. Only the last such stretch matters, so it is found afterwards by looking back.
    pub twin: Option<&'a Edge>,
}

/// Up to `limit` states with their blocks, the busiest first.
pub(super) fn blocks(dfa: &Dfa, limit: usize) -> Vec<(usize, Block<'_>)> {
    let visits = visits(dfa);
    let mut blocks = Vec::new();
    let mut queued = vec![false; dfa.states.len()];
    let mut queue = BinaryHeap::from([(u32::MAX, 0)]);
    queued[0] = true;
    while let (Some((_, state)), true) = (queue.pop(), blocks.len() < limit) {
        if matches!(dfa.states[state].role, Role::Hooks | Role::HandsOver(_)) {
            continue;
        }
        let block = block(dfa, state);
        let exits = match &block {
            Block::Chain(edges) => std::slice::from_ref(edges[edges.len() - 1]),
            Block::Branch(_) => &dfa.states[state].edges[..],
        };
        for next in exits.iter().flat_map(|edge| dfa.successors(edge)) {
            if !std::mem::replace(&mut queued[next], true) {
                // Positive floats are ordered as their bits are.
                queue.push((visits[next].to_bits(), next));
            }
        }
        blocks.push((state, block));
    }
    blocks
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

fn block(dfa: &Dfa, state: usize) -> Block<'_> {
    let (mut chain, mut from) = (Vec::new(), state);
    while let ([edge], Role::Plain) = (&dfa.states[from].edges[..], &dfa.states[from].role)
        && let Target::Goto(to) = edge.target
        && !edge.calls_hook()
        && chain.len() < MAX_CHAIN
    {
        chain.push(edge);
        from = to;
    }
    if chain.len() > 1 { Block::Chain(chain) } else { Block::Branch(run(dfa, state)) }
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
