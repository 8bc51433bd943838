//! A grammar as one graph, with the shortest way to finish each node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::alphabet::{Alphabet, Interval};
use crate::grammar::{Counting, Expr, ExprKind, Grammar, RuleId};
use crate::graph;
use crate::source::Span;

/// The length of what matches nothing.
pub(super) const NEVER: u64 = u64::MAX;

/// Names a node. A rule's node has the rule's index, and any other node has one parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NodeId(pub usize);

impl From<RuleId> for NodeId {
    fn from(rule: RuleId) -> Self {
        Self(rule.index())
    }
}

pub(super) enum Kind {
    /// For each value in turn, what it may be.
    Terminal(Vec<Vec<Interval>>),
    Sequence,
    /// One of the parts. With none, it matches nothing.
    Choice,
    Repeat {
        min: u32,
        max: Option<u32>,
    },
}

pub(super) struct Node {
    pub kind: Kind,
    pub parts: Vec<NodeId>,
    pub span: Span,
    /// For a sequence of one part, what that is to counted data.
    pub counting: Option<Counting>,
    /// The number of values in its shortest sentence.
    pub shortest: u64,
    /// For a choice, a part that gives that sentence. Following these always ends.
    pub best: NodeId,
}

pub(super) struct Nodes(pub Vec<Node>);

impl std::ops::Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.0[id.0]
    }
}

impl Node {
    fn new(kind: Kind, parts: Vec<NodeId>, span: Span) -> Self {
        Self { kind, parts, span, counting: None, shortest: NEVER, best: NodeId(0) }
    }
}

impl Nodes {
    /// The graph of a grammar that has no exceptions. A hooked rule matches nothing.
    pub fn new(grammar: &Grammar, alphabet: Alphabet) -> Self {
        let rules = grammar.rules.iter();
        let mut nodes =
            Self(rules.map(|rule| Node::new(Kind::Choice, vec![], rule.span)).collect());
        for (index, rule) in grammar.rules.iter().enumerate().filter(|rule| rule.1.hook.is_none()) {
            let parts = vec![nodes.add(&rule.body, alphabet)];
            nodes.0[index] = Node::new(Kind::Sequence, parts, rule.span);
        }
        nodes.measure();
        nodes
    }

    fn add(&mut self, expr: &Expr, alphabet: Alphabet) -> NodeId {
        let mut parts: Vec<_> = expr.parts().iter().map(|part| self.add(part, alphabet)).collect();
        let kind = match expr.kind {
            ExprKind::Rule(rule) => {
                parts.push(rule.into());
                Kind::Sequence
            }
            ExprKind::Alternation(_) | ExprKind::Unknown => Kind::Choice,
            ExprKind::Repetition { min, max, .. } => Kind::Repeat { min, max },
            _ => alphabet.spell(expr).map_or(Kind::Sequence, Kind::Terminal),
        };
        let counting = if let ExprKind::Counting(part, _) = expr.kind { Some(part) } else { None };
        self.0.push(Node { counting, ..Node::new(kind, parts, expr.span) });
        NodeId(self.0.len() - 1)
    }

    /// Knuth's generalisation of Dijkstra's algorithm: nodes are settled by rising length.
    fn measure(&mut self) {
        let parts = |node: &Node| node.parts.iter().map(|part| part.0).collect();
        let users = graph::reversed(&self.0.iter().map(parts).collect::<Vec<_>>());
        let mut unsettled: Vec<usize> = self.0.iter().map(|node| node.parts.len()).collect();
        let mut queue = BinaryHeap::new();
        for (index, node) in self.0.iter().enumerate() {
            let length = match &node.kind {
                Kind::Terminal(values) if !values.iter().any(Vec::is_empty) => values.len(),
                Kind::Repeat { min: 0, .. } => 0,
                _ => continue,
            };
            queue.push(Reverse((length as u64, index, index)));
        }
        while let Some(Reverse((length, index, best))) = queue.pop() {
            if self.0[index].shortest != NEVER {
                continue;
            }
            (self.0[index].shortest, self.0[index].best) = (length, NodeId(best));
            for &user in &users[index] {
                unsettled[user] -= 1;
                let node = &self.0[user];
                let length = match node.kind {
                    Kind::Choice => length,
                    Kind::Repeat { min, .. } => length.saturating_mul(min.into()),
                    _ if unsettled[user] > 0 => continue,
                    _ => {
                        node.parts.iter().fold(0, |sum, &at| self[at].shortest.saturating_add(sum))
                    }
                };
                queue.push(Reverse((length.min(NEVER - 1), user, index)));
            }
        }
    }

    /// The fewest and the most iterations that it is of use to make of a repetition's body.
    pub fn iterations(&self, min: u32, max: Option<u32>, body: NodeId) -> (u32, u32) {
        match self[body].shortest {
            NEVER => (0, 0),
            0 => (0, max.unwrap_or(u32::MAX)),
            _ => (min, max.unwrap_or(u32::MAX)),
        }
    }

    /// By how much a sentence of `node` must be longer than the shortest to have `part` in it.
    /// If none has, `None`.
    pub fn detour(&self, node: NodeId, part: NodeId) -> Option<u64> {
        let (node, length) = (&self[node], self[part].shortest);
        match node.kind {
            _ if length == NEVER || node.shortest == NEVER => None,
            Kind::Repeat { max: Some(0), .. } => None,
            Kind::Choice | Kind::Repeat { min: 0, .. } => Some(length - node.shortest),
            _ => Some(0),
        }
    }
}
