//! Merging states that no input tells apart.

use std::collections::HashMap;

use abnf_format::{ByteSet, Interner, ListInterner, Op};

use super::dfa::{Dfa, Edge, Frame, Role, State, Target};
use crate::graph;

/// The smallest equivalent automaton, with its states in breadth-first order.
pub(super) fn minimize(mut dfa: Dfa) -> Dfa {
    drop_useless_saves(&mut dfa);
    let blocks = refine(&dfa);
    rebuild(&dfa, &blocks)
}

/// Removes each save whose register is not read before the next save to it.
fn drop_useless_saves(dfa: &mut Dfa) {
    if !dfa.edges().flat_map(|edge| &edge.ops).any(|op| matches!(op, Op::Save(_))) {
        return;
    }
    let before = |ops: &[Op], after: u128| {
        ops.iter().rev().fold(after, |live, op| match *op {
            Op::Save(register) => live & !(1 << register),
            Op::ReportSaved(_, register) => live | 1 << register,
            _ => live,
        })
    };
    // No event waits across a bracket.
    let after = |edge: &Edge, live: &[u128]| match edge.target {
        Target::Goto(to) => live[to],
        _ => 0,
    };
    let mut live = vec![0; dfa.states.len()];
    let successors =
        |state: &State| state.edges.iter().flat_map(|edge| dfa.successors(edge)).collect();
    graph::settle(&dfa.states.iter().map(successors).collect::<Vec<_>>(), |index| {
        let state = &dfa.states[index];
        let at_end = if let Role::Accepts(ops) = &state.role { before(ops, 0) } else { 0 };
        let all = state
            .edges
            .iter()
            .fold(at_end, |all, edge| all | before(&edge.ops, after(edge, &live)));
        std::mem::replace(&mut live[index], all) != all
    });
    for edge in dfa.states.iter_mut().flat_map(|state| &mut state.edges) {
        let live = after(edge, &live);
        edge.ops.retain(|op| !matches!(op, Op::Save(register) if live >> register & 1 == 0));
    }
}

/// A state or frame as refinement sees it: its edges, each with what it does and two successors.
type Shape = Vec<ShapeEdge>;
type ShapeEdge = (ByteSet, u32, [usize; 2]);

/// The block of each state, then of each frame.
///
/// A node is looked at again only when a successor has changed its block, and when a block splits
/// its largest part keeps the number. So long chains take about linear time.
fn refine(dfa: &Dfa) -> Vec<usize> {
    let (shapes, mut all_blocks) = shapes(dfa);
    let (shapes, blocks) = (&shapes[..], &mut all_blocks[..]);
    let users = &mut vec![Vec::new(); shapes.len()][..];
    for (node, shape) in shapes.iter().enumerate() {
        for (_, _, [first, second]) in shape {
            users[*first].push(node);
            if second != first {
                users[*second].push(node);
            }
        }
    }
    let mut members = vec![Vec::new(); blocks.iter().max().map_or(0, |last| last + 1)];
    blocks.iter().enumerate().for_each(|(node, &block)| members[block].push(node));
    let mut sizes: Vec<usize> = members.iter().map(Vec::len).collect();

    let mut signatures = ListInterner::default();
    let signature_of = &mut vec![0; shapes.len()][..];
    let room = &mut vec![[0; 6]; shapes.iter().map(Vec::len).max().unwrap_or(0)][..];
    let mut dirty: Vec<usize> = (0..shapes.len()).collect();
    let is_dirty = &mut vec![true; shapes.len()][..];
    while !dirty.is_empty() {
        for &node in &dirty {
            if sizes[blocks[node]] > 1 {
                signature_of[node] = signatures.insert(signature(&shapes[node], blocks, room)).0;
            }
        }
        let mut keyed: Vec<u128> = dirty
            .iter()
            .map(|&node| {
                (blocks[node] as u128) << 64 | u128::from(signature_of[node]) << 32 | node as u128
            })
            .collect();
        keyed.sort_unstable();
        let mut moved = Vec::new();
        for changed in keyed.chunk_by(|a, b| a >> 64 == b >> 64) {
            let block = (changed[0] >> 64) as usize;
            let nodes = |part: &[u128]| part.iter().map(|&key| key as u32 as usize).collect();
            let mut parts: Vec<Vec<usize>> =
                changed.chunk_by(|a, b| a >> 32 == b >> 32).map(nodes).collect();
            let largest = (0..parts.len()).max_by_key(|&index| parts[index].len()).unwrap_or(0);
            // The members that were not looked at are a part of their own.
            if parts[largest].len() > sizes[block] - changed.len() {
                let staying = parts.swap_remove(largest);
                let mut others = std::mem::replace(&mut members[block], staying);
                others.retain(|&node| blocks[node] == block && !is_dirty[node]);
                parts.push(others);
            }
            for part in parts.into_iter().filter(|part| !part.is_empty()) {
                sizes[block] -= part.len();
                moved.extend(part.iter().map(|&node| (node, sizes.len())));
                sizes.push(part.len());
                members.push(part);
            }
        }
        dirty.drain(..).for_each(|node| is_dirty[node] = false);
        for (node, block) in moved {
            blocks[node] = block;
            dirty.extend(
                users[node].iter().filter(|&&user| !std::mem::replace(&mut is_dirty[user], true)),
            );
        }
    }
    all_blocks
}

/// Each node's shape, and its first block.
fn shapes(dfa: &Dfa) -> (Vec<Shape>, Vec<usize>) {
    let (mut roles, mut regions) = (HashMap::new(), HashMap::new());
    let mut actions = ListInterner::default();
    actions.insert(&[]);
    let (mut shapes, mut blocks) = (Vec::new(), Vec::new());
    for (index, state) in dfa.states.iter().enumerate() {
        let edge = |edge: &Edge| {
            let ops = if edge.ops.is_empty() { 0 } else { actions.insert(&edge.ops).0 << 4 };
            match edge.target {
                Target::Goto(to) => (edge.bytes, ops, [to, to]),
                Target::Push { frame, to } => (edge.bytes, ops, [to, dfa.states.len() + frame]),
                Target::Pop(exit) => (edge.bytes, ops | u32::from(exit), [index, index]),
            }
        };
        shapes.push(state.edges.iter().map(edge).collect());
        let next = roles.len() + 1;
        blocks.push(if state.role == Role::Plain {
            0
        } else {
            *roles.entry(&state.role).or_insert(next)
        });
    }
    for frame in &dfa.frames {
        shapes.push(
            (0..).zip(&frame.returns).map(|(exit, &to)| (ByteSet::EMPTY, exit, [to, to])).collect(),
        );
        let next = roles.len() + regions.len() + 1;
        blocks.push(*regions.entry(&frame.regions).or_insert(next));
    }
    (shapes, blocks)
}

/// What a node does, in terms of blocks and in one order.
fn signature<'a>(mut shape: &[ShapeEdge], blocks: &[usize], room: &'a mut [[u64; 6]]) -> &'a [u64] {
    // Patterns and plain indexes are no calls, even unoptimised.
    let mut len = 0;
    while let [(ByteSet([a, b, c, d]), action, [first, second]), ref rest @ ..] = *shape {
        let (action, targets) =
            (action as u64, (blocks[first] as u64) << 32 | blocks[second] as u64);
        let mut index = len;
        while index > 0
            && (room[index - 1][0] > action
                || room[index - 1][0] == action && room[index - 1][1] > targets)
        {
            index -= 1;
        }
        if index > 0 && room[index - 1][0] == action && room[index - 1][1] == targets {
            let [_, _, e, f, g, h] = room[index - 1];
            room[index - 1] = [action, targets, a | e, b | f, c | g, d | h];
        } else {
            let mut free = len;
            while free > index {
                (room[free], free) = (room[free - 1], free - 1);
            }
            (room[index], len) = ([action, targets, a, b, c, d], len + 1);
        }
        shape = rest;
    }
    room[..len].as_flattened()
}

/// One state or frame for each block that the start reaches.
fn rebuild(dfa: &Dfa, blocks: &[usize]) -> Dfa {
    let (mut state_numbers, mut frame_numbers) = (Interner::default(), Interner::default());
    let mut originals = Vec::new();
    let mut number = |state: usize, originals: &mut Vec<usize>| {
        let (number, new) = state_numbers.insert(blocks[state]);
        originals.extend(new.then_some(state));
        number as usize
    };
    number(0, &mut originals);
    let mut small = Dfa::default();
    while let Some(&original) = originals.get(small.states.len()) {
        let mut edges: Vec<Edge> = Vec::new();
        for edge in &dfa.states[original].edges {
            let target = match edge.target {
                Target::Goto(to) => Target::Goto(number(to, &mut originals)),
                Target::Push { frame, to } => {
                    let (merged, new) = frame_numbers.insert(blocks[dfa.states.len() + frame]);
                    if new {
                        let Frame { regions, returns } = &dfa.frames[frame];
                        let returns =
                            returns.iter().map(|&to| number(to, &mut originals)).collect();
                        small.frames.push(Frame { regions: regions.clone(), returns });
                    }
                    Target::Push { frame: merged as usize, to: number(to, &mut originals) }
                }
                pop @ Target::Pop(_) => pop,
            };
            match edges.iter_mut().find(|other| other.target == target && other.ops == edge.ops) {
                Some(other) => other.bytes |= edge.bytes,
                None => edges.push(Edge { target, ..edge.clone() }),
            }
        }
        small.states.push(State { role: dfa.states[original].role.clone(), edges });
    }
    small
}
