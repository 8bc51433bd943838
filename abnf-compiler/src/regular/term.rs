//! Expressions over bytes, each stored once.
//!
//! What remains of an expression after some input is again a term, so a term also names a place in
//! a match, and equal futures have equal names.

use abnf_format::{ByteSet, Event, EventKind, Interner, ListInterner, Tally};

use crate::grammar::{HookId, RuleId};

/// Names a [`Node`] in [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(pub u32);

/// Names a set of bytes in [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SetId(pub u32);

/// Names a list of terms in [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ListId(u32);

/// How something that the grammar does not spell out can begin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Guard {
    pub first: SetId,
    pub nullable: bool,
}

/// The inside of a pair of brackets, with the closing one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Region {
    pub body: Term,
    /// The rule whose nesting it counts towards.
    pub counter: RuleId,
}

/// Something that a path does without reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Effect {
    Report(Event),
    Tally(Tally),
    /// Goes on only if some counted data is left. It begins each iteration of the data's loop.
    More,
}

/// The forms of term. Only the automaton stage makes the last three.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Empty,
    Fail,
    Byte(SetId),
    Then(Term, Term),
    Choice(ListId),
    Repeat {
        min: u32,
        max: Option<u32>,
        body: Term,
    },
    Rule(RuleId),
    Mark(Event),
    /// An effect other than a report.
    Count(Effect),
    Hook(HookId, Guard),
    /// Follows an opening bracket, and is matched above a frame.
    Nest(Region),
    /// A call that only the general engine can make.
    HandOver(Guard),
    /// What a rule's finished automaton accepts from one of its states.
    State(RuleId, u32),
}

/// All terms. The constructors simplify, and keep the order of preference.
pub(crate) struct Terms {
    nodes: Interner<Node>,
    lists: ListInterner<Term>,
    sets: Interner<ByteSet>,
}

impl Term {
    pub const EMPTY: Self = Self(0);
    pub const FAIL: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Terms {
    pub fn new() -> Self {
        let mut nodes = Interner::default();
        nodes.insert(Node::Empty);
        nodes.insert(Node::Fail);
        Self { nodes, lists: ListInterner::default(), sets: Interner::default() }
    }

    pub fn node(&self, term: Term) -> Node {
        self.nodes.values()[term.index()]
    }

    pub fn list(&self, list: ListId) -> &[Term] {
        self.lists.get(list.0)
    }

    pub fn set(&self, set: SetId) -> ByteSet {
        self.sets.values()[set.0 as usize]
    }

    pub fn set_id(&mut self, set: ByteSet) -> SetId {
        SetId(self.sets.insert(set).0)
    }

    /// The term for a node that has nothing to simplify.
    pub fn leaf(&mut self, node: Node) -> Term {
        Term(self.nodes.insert(node).0)
    }

    pub fn byte(&mut self, set: ByteSet) -> Term {
        if set.is_empty() {
            return Term::FAIL;
        }
        let set = self.set_id(set);
        self.leaf(Node::Byte(set))
    }

    pub fn then(&mut self, first: Term, second: Term) -> Term {
        match (first, second) {
            (Term::FAIL, _) | (_, Term::FAIL) => Term::FAIL,
            (Term::EMPTY, other) | (other, Term::EMPTY) => other,
            _ => self.leaf(Node::Then(first, second)),
        }
    }

    /// A long sequence is halved, so that no term is deep.
    pub fn sequence(&mut self, parts: &[Term]) -> Term {
        if parts.len() > 32 {
            let (left, right) = parts.split_at(parts.len() / 2);
            let (left, right) = (self.sequence(left), self.sequence(right));
            return self.then(left, right);
        }
        parts.iter().rev().fold(Term::EMPTY, |rest, &part| self.then(part, rest))
    }

    /// Neighbours that each match one byte become one set.
    pub fn choice(&mut self, parts: &[Term]) -> Term {
        let mut kept: Vec<Term> = Vec::new();
        for &part in parts.iter().filter(|&&part| part != Term::FAIL) {
            if let (Some(last), Node::Byte(set)) = (kept.last_mut(), self.node(part))
                && let Node::Byte(before) = self.node(*last)
            {
                *last = self.byte(self.set(before) | self.set(set));
            } else {
                kept.push(part);
            }
        }
        match kept[..] {
            [] => Term::FAIL,
            [only] => only,
            _ => {
                let list = ListId(self.lists.insert(&kept).0);
                self.leaf(Node::Choice(list))
            }
        }
    }

    pub fn repeat(&mut self, min: u32, max: Option<u32>, body: Term) -> Term {
        match (min, max, body) {
            (_, Some(0), _) | (_, _, Term::EMPTY) | (0, _, Term::FAIL) => Term::EMPTY,
            (1, Some(1), _) | (_, _, Term::FAIL) => body,
            _ => self.leaf(Node::Repeat { min, max, body }),
        }
    }

    /// The term between the marks that open and close a node.
    pub fn tagged(&mut self, tag: u32, body: Term) -> Term {
        let [open, close] = [EventKind::Open, EventKind::Close]
            .map(|kind| self.leaf(Node::Mark(Event::new(kind, tag))));
        self.sequence(&[open, body, close])
    }

    pub fn effect(&mut self, effect: Effect) -> Term {
        self.leaf(if let Effect::Report(event) = effect {
            Node::Mark(event)
        } else {
            Node::Count(effect)
        })
    }

    /// Whether the term keeps count itself, and not just in rules that it calls.
    pub fn counts(&self, term: Term) -> bool {
        let mut found = false;
        self.leaves(term, &mut |leaf| found |= matches!(leaf, Node::Count(_)));
        found
    }

    /// The parts of a sequence, however it is bracketed. Any other term is its only part.
    pub fn parts(&self, term: Term) -> Vec<Term> {
        let (mut parts, mut todo) = (Vec::new(), vec![term]);
        while let Some(term) = todo.pop() {
            match self.node(term) {
                Node::Then(first, second) => todo.extend([second, first]),
                _ => parts.push(term),
            }
        }
        parts
    }

    /// The same form, with each term directly inside it replaced.
    pub fn map(&mut self, term: Term, mut replace: impl FnMut(&mut Self, Term) -> Term) -> Term {
        match self.node(term) {
            Node::Then(first, second) => {
                let (first, second) = (replace(self, first), replace(self, second));
                self.then(first, second)
            }
            Node::Choice(list) => {
                let mut parts = self.list(list).to_vec();
                parts.iter_mut().for_each(|part| *part = replace(self, *part));
                self.choice(&parts)
            }
            Node::Repeat { min, max, body } => {
                let body = replace(self, body);
                self.repeat(min, max, body)
            }
            _ => term,
        }
    }

    /// The term with some of its leaves replaced.
    pub fn substitute(&mut self, term: Term, replace: &impl Fn(Node) -> Option<Term>) -> Term {
        replace(self.node(term))
            .unwrap_or_else(|| self.map(term, |terms, part| terms.substitute(part, replace)))
    }

    /// Visits each leaf, also those inside regions.
    pub fn leaves(&self, term: Term, visit: &mut impl FnMut(Node)) {
        match self.node(term) {
            Node::Then(first, second) => {
                [first, second].into_iter().for_each(|part| self.leaves(part, visit))
            }
            Node::Choice(list) => self.list(list).iter().for_each(|&part| self.leaves(part, visit)),
            Node::Repeat { body, .. } | Node::Nest(Region { body, .. }) => self.leaves(body, visit),
            leaf => visit(leaf),
        }
    }

    /// The indexes of the rules that the term names.
    pub fn callees(&self, term: Term) -> Vec<usize> {
        let mut callees = Vec::new();
        self.leaves(term, &mut |leaf| {
            if let Node::Rule(rule) = leaf {
                callees.push(rule.index());
            }
        });
        callees
    }
}
