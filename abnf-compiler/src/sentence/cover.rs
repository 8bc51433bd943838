//! Sentences that together use every alternative.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::derivation::{Derivation, Goal};
use super::nodes::{Kind, NodeId};
use super::{Engine, Failure, Generator, Random};
use crate::grammar::RuleId;
use crate::source::Span;

/// How many values a sentence may gain for the sake of goals other than its own.
const SLACK: u64 = 32;

/// An alternative, or a repetition's body, that no sentence uses.
#[derive(Debug)]
pub struct Missed {
    /// Where it is written.
    pub span: Span,
    /// Why there is no sentence.
    pub failure: Failure,
}

/// Gives sentences until each alternative that a rule reaches has been used in one, and each
/// optional part has been both present and absent.
pub struct Cover<'a, E> {
    generator: &'a Generator<E>,
    random: &'a mut Random,
    rule: RuleId,
    /// For each node, its parent on the way to it that makes the shortest sentence, and the
    /// length of that sentence.
    ways: Vec<Option<(NodeId, u64)>>,
    /// The goals by rising distance. The farthest comes first, as it meets others on its way.
    goals: Vec<Goal>,
    met: BTreeSet<Goal>,
}

impl<'a, E: Engine> Cover<'a, E> {
    pub(super) fn new(generator: &'a Generator<E>, rule: RuleId, random: &'a mut Random) -> Self {
        let (nodes, root) = (&generator.nodes, NodeId::from(rule));
        let mut ways = vec![None; nodes.0.len()];
        // A rule without any choice still gets its one sentence.
        let mut goals = vec![Goal::Take(root)];
        let mut queue = BinaryHeap::from([Reverse((nodes[root].shortest, root, root))]);
        while let Some(Reverse((length, id, parent))) = queue.pop() {
            if ways[id.0].is_some() {
                continue;
            }
            ways[id.0] = Some((parent, length));
            let node = &nodes[id];
            match node.kind {
                Kind::Repeat { min: 0, max } if max != Some(0) => {
                    goals.extend([Goal::Skip(id), Goal::Take(node.parts[0])]);
                }
                Kind::Repeat { .. } | Kind::Sequence | Kind::Terminal(_) => {}
                Kind::Choice => goals.extend(node.parts.iter().rev().copied().map(Goal::Take)),
            }
            for &part in &node.parts {
                let detour = nodes.detour(id, part);
                queue.extend(detour.map(|by| Reverse((length.saturating_add(by), part, id))));
            }
        }
        Self { generator, random, rule, ways, goals, met: BTreeSet::new() }
    }

    fn reach(&mut self, goal: Goal, target: NodeId) -> Result<Vec<u8>, Failure> {
        let root = NodeId::from(self.rule);
        let (_, length) = self.ways[target.0].ok_or(Failure::Impossible)?;
        Failure::check_length(length)?;
        let parent = |node: &NodeId| self.ways[node.0].map(|way| way.0);
        let upwards = std::iter::successors(Some(target), parent);
        let mut path: Vec<NodeId> = upwards.take_while(|&node| node != root).collect();
        path.reverse();

        let mut attempt = |slack: Option<u64>| {
            let mut derivation = Derivation::new(&self.generator.nodes, root, slack.unwrap_or(0));
            derivation.force(&path, goal);
            if slack.is_some() {
                let mut chosen = BTreeSet::new();
                derivation.grow(self.random, |_, allowed| {
                    let is_new = |&part: &NodeId| {
                        !self.met.contains(&Goal::Take(part)) && chosen.insert(part)
                    };
                    allowed.iter().copied().find(is_new)
                });
            }
            let sentence = self.generator.conclude(self.rule, &derivation, Some(self.random))?;
            self.met.extend(derivation.met);
            self.met.insert(Goal::Take(root));
            Ok(sentence)
        };
        attempt(Some(SLACK)).or_else(|_: Failure| attempt(None))
    }
}

impl<E: Engine> Iterator for Cover<'_, E> {
    type Item = Result<Vec<u8>, Missed>;

    fn next(&mut self) -> Option<Self::Item> {
        let goal = std::iter::from_fn(|| self.goals.pop()).find(|goal| !self.met.contains(goal))?;
        let (Goal::Take(target) | Goal::Skip(target)) = goal;
        let span = self.generator.nodes[target].span;
        Some(self.reach(goal, target).map_err(|failure| Missed { span, failure }))
    }
}
