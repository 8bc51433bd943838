//! Regular expressions over terminal values, each stored once, and their derivatives.

use std::collections::HashMap;
use std::rc::Rc;

use crate::alphabet::Interval;

/// How deep a derivative may recurse. A chain of rules can make a term of any depth.
const MAX_DEPTH: usize = 4096;

/// Names an expression in [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    pub(super) const EMPTY: Self = Self(0);
    pub(super) const FAIL: Self = Self(1);
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Empty,
    Value(Interval),
    Then(Term, Term),
    /// Sorted and without repeats, which keeps the number of a term's derivatives finite.
    Any(Rc<[Term]>),
    Repeat(u32, Option<u32>, Term),
    Except(Term, Term),
}

/// What is left of a term after each first value. The intervals are disjoint and in order.
type Moves = Rc<[(Interval, Term)]>;

/// Values that several terms treat alike, with the place and the rest of each that takes them.
pub(super) type Column = (Interval, Vec<(usize, Term)>);

/// All terms. Questions about them cost fuel, and give `None` when it runs out.
pub struct Terms {
    /// Each with whether it matches the empty string.
    nodes: Vec<(Node, bool)>,
    ids: HashMap<Node, Term>,
    moves: HashMap<Term, Moves>,
    /// The steps that are left.
    pub fuel: usize,
}

impl Terms {
    /// No terms yet, and this much fuel.
    pub fn new(fuel: usize) -> Self {
        let mut terms = Self { nodes: vec![], ids: HashMap::new(), moves: HashMap::new(), fuel };
        terms.add(Node::Empty, true);
        terms.add(Node::Any(Rc::new([])), false);
        terms
    }

    fn add(&mut self, node: Node, nullable: bool) -> Term {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push((node.clone(), nullable));
            Term(self.nodes.len() as u32 - 1)
        })
    }

    fn node(&self, term: Term) -> Node {
        self.nodes[term.0 as usize].0.clone()
    }

    pub(super) fn nullable(&self, term: Term) -> bool {
        self.nodes[term.0 as usize].1
    }

    pub(super) fn value(&mut self, interval: Interval) -> Term {
        self.add(Node::Value(interval), false)
    }

    pub(super) fn then(&mut self, first: Term, second: Term) -> Term {
        match (first, second) {
            (Term::FAIL, _) | (_, Term::FAIL) => Term::FAIL,
            (Term::EMPTY, other) | (other, Term::EMPTY) => other,
            _ => self.add(Node::Then(first, second), self.nullable(first) && self.nullable(second)),
        }
    }

    pub(super) fn any(&mut self, mut parts: Vec<Term>) -> Term {
        parts.retain(|&part| part != Term::FAIL);
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] {
            return only;
        }
        let nullable = parts.iter().any(|&part| self.nullable(part));
        self.add(Node::Any(parts.into()), nullable)
    }

    pub(super) fn repeat(&mut self, min: u32, max: Option<u32>, body: Term) -> Term {
        // Iterations that can be empty make up any minimum.
        let min = if self.nullable(body) { 0 } else { min };
        match (min, max, body) {
            (_, Some(0), _) | (_, _, Term::EMPTY) | (0, _, Term::FAIL) => Term::EMPTY,
            (1, Some(1), _) | (_, _, Term::FAIL) => body,
            _ => self.add(Node::Repeat(min, max, body), min == 0),
        }
    }

    /// What the first matches and the second does not.
    pub fn except(&mut self, kept: Term, refused: Term) -> Term {
        match (kept, refused) {
            _ if kept == refused => Term::FAIL,
            (Term::FAIL, _) | (_, Term::FAIL) => kept,
            _ => {
                let nullable = self.nullable(kept) && !self.nullable(refused);
                self.add(Node::Except(kept, refused), nullable)
            }
        }
    }

    fn burn(&mut self, steps: usize) -> Option<()> {
        let left = self.fuel.checked_sub(steps);
        self.fuel = left.unwrap_or(0);
        left.map(drop)
    }

    /// The moves of several terms side by side.
    pub(super) fn columns(&mut self, terms: &[Term]) -> Option<Vec<Column>> {
        let lists = terms.iter().map(|&term| self.moves(term, 0)).collect::<Option<Vec<_>>>()?;
        self.align(&lists)
    }

    fn moves(&mut self, term: Term, depth: usize) -> Option<Moves> {
        self.burn(1).filter(|()| depth < MAX_DEPTH)?;
        if let Some(moves) = self.moves.get(&term) {
            return Some(moves.clone());
        }
        let depth = depth + 1;
        let moves = match self.node(term) {
            Node::Empty => Moves::default(),
            Node::Value(interval) => Rc::new([(interval, Term::EMPTY)]),
            Node::Then(first, second) => {
                let mut lists = vec![self.moves_before(first, second, depth)?];
                if self.nullable(first) {
                    lists.push(self.moves(second, depth)?);
                }
                self.unite(&lists)?
            }
            Node::Any(parts) => {
                let lists = parts.iter().map(|&part| self.moves(part, depth));
                let lists = lists.collect::<Option<Vec<_>>>()?;
                self.unite(&lists)?
            }
            Node::Repeat(min, max, body) => {
                let rest = self.repeat(min.saturating_sub(1), max.map(|max| max - 1), body);
                self.moves_before(body, rest, depth)?
            }
            Node::Except(kept, refused) => {
                let lists = [self.moves(kept, depth)?, self.moves(refused, depth)?];
                let columns = self.align(&lists)?;
                let subtract = |(interval, rests): Column| match rests[..] {
                    [(0, kept)] => Some((interval, kept)),
                    [(0, kept), (_, refused)] => Some((interval, self.except(kept, refused))),
                    _ => None,
                };
                columns.into_iter().filter_map(subtract).filter(|to| to.1 != Term::FAIL).collect()
            }
        };
        self.moves.insert(term, moves.clone());
        Some(moves)
    }

    /// The moves into `first`, with `second` after what is left of it.
    fn moves_before(&mut self, first: Term, second: Term, depth: usize) -> Option<Moves> {
        let moves = self.moves(first, depth)?;
        self.burn(moves.len())?;
        Some(moves.iter().map(|&(interval, rest)| (interval, self.then(rest, second))).collect())
    }

    fn unite(&mut self, lists: &[Moves]) -> Option<Moves> {
        if let [only] = lists {
            return Some(only.clone());
        }
        let mut moves = Vec::new();
        for (interval, rests) in self.align(lists)? {
            let mut parts = Vec::new();
            for (_, rest) in rests {
                match self.node(rest) {
                    Node::Any(inner) => parts.extend_from_slice(&inner),
                    _ => parts.push(rest),
                }
            }
            self.burn(parts.len())?;
            moves.push((interval, self.any(parts)));
        }
        Some(moves.into())
    }

    /// Cuts the intervals of all lists wherever one of them starts or ends.
    fn align(&mut self, lists: &[Moves]) -> Option<Vec<Column>> {
        let bounds = |&((low, high), _): &(Interval, Term)| [low, high + 1];
        let mut cuts: Vec<u32> =
            lists.iter().flat_map(|list| list.iter()).flat_map(bounds).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let column = |pair: &[u32]| ((pair[0], pair[1] - 1), Vec::new());
        let mut columns: Vec<Column> = cuts.windows(2).map(column).collect();
        for (place, list) in lists.iter().enumerate() {
            for next in list.iter() {
                let [start, end] = bounds(next).map(|at| cuts.partition_point(|&cut| cut < at));
                self.burn(end - start)?;
                columns[start..end].iter_mut().for_each(|column| column.1.push((place, next.1)));
            }
        }
        columns.retain(|column| !column.1.is_empty());
        Some(columns)
    }
}
