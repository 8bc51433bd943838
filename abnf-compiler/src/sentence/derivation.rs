//! One derivation, grown at random and then finished by the shortest ways.

use std::ops::Range;

use abnf_format::Encoding;

use super::counts::Pieces;
use super::nodes::{Kind, NodeId, Nodes};
use super::{Failure, MAX_LENGTH, Random};
use crate::alphabet::{Interval, plainest};

/// The size at which a derivation stops growing at random. Choices that add no length, as in
/// `a = a a / ""`, would otherwise never end.
const MAX_SLOTS: usize = 4096;

/// The steps that writing one sentence may take.
const MAX_STEPS: u64 = 64 * MAX_LENGTH;

/// What a derivation can do that [covering](super::Cover) asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Goal {
    /// Use this alternative, or this body of a repetition.
    Take(NodeId),
    /// Leave this repetition empty.
    Skip(NodeId),
}

/// A use of a node. Its children lie side by side, once it has been expanded.
struct Slot {
    node: NodeId,
    children: Option<Range<usize>>,
}

pub(super) struct Derivation<'a> {
    nodes: &'a Nodes,
    slots: Vec<Slot>,
    /// The slots that are not expanded.
    open: Vec<usize>,
    /// How many more values than the fewest the open slots may give.
    slack: u64,
    /// The goals that it meets, some of them more than once.
    pub met: Vec<Goal>,
}

impl<'a> Derivation<'a> {
    pub fn new(nodes: &'a Nodes, root: NodeId, slack: u64) -> Self {
        let slots = vec![Slot { node: root, children: None }];
        Self { nodes, slots, open: vec![0], slack, met: Vec::new() }
    }

    fn expand(&mut self, slot: usize, children: impl IntoIterator<Item = NodeId>) {
        let start = self.slots.len();
        self.slots.extend(children.into_iter().map(|node| Slot { node, children: None }));
        let (parent, children) = (self.slots[slot].node, start..self.slots.len());
        self.meet(parent, self.slots.get(start).map(|first| first.node));
        self.open.extend(children.clone());
        self.slots[slot].children = Some(children);
    }

    fn meet(&mut self, node: NodeId, first_child: Option<NodeId>) {
        if let Kind::Choice | Kind::Repeat { .. } = self.nodes[node].kind {
            self.met.push(first_child.map_or(Goal::Skip(node), Goal::Take));
        }
    }

    /// Makes a new derivation meet `goal`. `path` leads from below the root to the goal's node.
    pub fn force(&mut self, path: &[NodeId], goal: Goal) {
        let mut slot = self.open.remove(0);
        for &next in path {
            let (node, waiting) = (&self.nodes[self.slots[slot].node], self.open.len());
            match node.kind {
                Kind::Repeat { min, max } => {
                    let count = self.nodes.iterations(min, max, next).0.max(1);
                    self.expand(slot, std::iter::repeat_n(next, count as usize));
                }
                Kind::Choice => self.expand(slot, [next]),
                _ => self.expand(slot, node.parts.iter().copied()),
            }
            let place = self.open[waiting..].iter().position(|&at| self.slots[at].node == next);
            slot = self.open.swap_remove(waiting + place.expect("a path follows parts"));
        }
        match goal {
            Goal::Take(_) => self.open.push(slot),
            Goal::Skip(_) => self.expand(slot, []),
        }
    }

    /// Expands open slots in random order, so that no part of the sentence gets all the slack.
    /// `choose` picks one of the alternatives that the slack allows.
    pub fn grow(
        &mut self,
        random: &mut Random,
        mut choose: impl FnMut(&mut Random, &[NodeId]) -> Option<NodeId>,
    ) {
        let (nodes, limit) = (self.nodes, self.slots.len() + MAX_SLOTS);
        while !self.open.is_empty() && self.slots.len() < limit {
            let slot = self.open.swap_remove(random.below(self.open.len()));
            let id = self.slots[slot].node;
            let node = &nodes[id];
            match node.kind {
                Kind::Terminal(_) => {}
                Kind::Sequence => self.expand(slot, node.parts.iter().copied()),
                Kind::Choice => {
                    let mut allowed = node.parts.clone();
                    allowed
                        .retain(|&part| nodes.detour(id, part).is_some_and(|by| by <= self.slack));
                    let part = choose(random, &allowed).unwrap_or(node.best);
                    self.slack -= nodes[part].shortest - node.shortest;
                    self.expand(slot, [part]);
                }
                Kind::Repeat { min, max } => {
                    let body = node.parts[0];
                    let (least, most) = nodes.iterations(min, max, body);
                    let each = nodes[body].shortest.max(1);
                    let more = further(random, most - least).min(self.slack / each);
                    self.slack -= more * each;
                    self.expand(slot, std::iter::repeat_n(body, least as usize + more as usize));
                }
            }
        }
    }

    /// The terminal values. Without `random`, they are those that read best.
    pub fn finish(
        &self,
        encoding: Encoding,
        mut random: Option<&mut Random>,
    ) -> Result<Vec<u32>, Failure> {
        let (mut pieces, mut steps) = (Pieces::default(), 0..MAX_STEPS);
        let mut todo = vec![Task::Slot(0)];
        while let Some(task) = todo.pop() {
            steps.next().ok_or(Failure::TooLong)?;
            let (id, children) = match task {
                Task::Slot(slot) => (self.slots[slot].node, self.slots[slot].children.clone()),
                Task::Shortest(id) => (id, None),
                Task::End(id) => {
                    pieces.end(id, self.nodes);
                    continue;
                }
            };
            let node = &self.nodes[id];
            if node.counting.is_some() {
                pieces.begin(id, self.nodes);
                todo.push(Task::End(id));
            }
            match (&node.kind, children) {
                (_, Some(children)) => todo.extend(children.rev().map(Task::Slot)),
                // The derivation of an empty string can be of any size.
                _ if node.shortest == 0 && !pieces.is_counting() => {}
                (Kind::Terminal(places), _) => {
                    pieces.extend(
                        places.iter().filter_map(|place| value(place, random.as_deref_mut())),
                    );
                }
                (Kind::Sequence, _) => {
                    todo.extend(node.parts.iter().rev().copied().map(Task::Shortest))
                }
                (Kind::Choice, _) => todo.push(Task::Shortest(node.best)),
                (Kind::Repeat { min, .. }, _) => {
                    let count = (*min).min(MAX_STEPS as u32) as usize;
                    todo.extend(std::iter::repeat_n(Task::Shortest(node.parts[0]), count));
                }
            }
        }
        let mut draw =
            |class| Self::new(self.nodes, class, 0).sample(encoding, random.as_deref_mut());
        pieces.agree(self.nodes, encoding, &mut draw)
    }

    /// One value of a class.
    fn sample(mut self, encoding: Encoding, mut random: Option<&mut Random>) -> Option<u32> {
        if let Some(random) = random.as_deref_mut() {
            self.grow(random, Random::pick);
        }
        self.finish(encoding, random).ok()?.pop()
    }
}

/// What is still to be written of a sentence.
#[derive(Clone, Copy)]
enum Task {
    Slot(usize),
    Shortest(NodeId),
    /// The end of a part of counted data.
    End(NodeId),
}

fn value(place: &[Interval], random: Option<&mut Random>) -> Option<u32> {
    match random {
        Some(random) => random.pick(place).map(|any| random.value(any)),
        None => place.last().copied().map(plainest),
    }
}

/// How many iterations to make beyond the minimum, of the `room` that the maximum leaves.
fn further(random: &mut Random, room: u32) -> u64 {
    let count = match random.below(16) {
        _ if room < 8 => random.below(room as usize + 1),
        0 if room < 256 => room as usize,
        0..4 => random.below(12),
        _ => random.below(4),
    };
    (count as u64).min(room.into())
}
