//! What a term can do first, in order of preference, and what then remains of it.
//!
//! These are Antimirov's partial derivatives. They are worked out on demand and kept, so rules
//! share the work on what they have in common.

use std::ops::Range;

use abnf_format::{ByteSet, Interner, ListInterner};

use super::term::{Effect, Guard, Node, Region, Term, Terms};
use crate::grammar::{HookId, RuleId};

/// How deep terms and rules may lie inside each other before the work is given up.
const MAX_DEPTH: u32 = 2000;

/// Names a list of effects in a [`Deriver`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Marks(u32);

impl Marks {
    pub const NONE: Self = Self(0);
}

/// One way for a term to begin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    /// The effects that come before the step.
    pub marks: Marks,
    pub step: Step,
    pub rest: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Read(ByteSet),
    /// The term ends here.
    Done,
    Hook(HookId, Guard),
    Nest(Region),
    HandOver(Guard),
}

/// What the rules and states in terms stand for. No rule may reach itself without reading.
pub(crate) trait Definitions {
    /// A rule's term, and the tag of the node that it reports.
    fn rule(&self, terms: &mut Terms, rule: RuleId) -> (Term, Option<u32>);

    /// The moves of a state of a rule's automaton.
    fn state(&self, _: &mut Terms, _: RuleId, _: u32) -> Vec<(Step, Term)> {
        unreachable!("these definitions name no state")
    }
}

/// Works out moves, and keeps them.
pub(crate) struct Deriver {
    /// Whether preference and events matter, or only the language.
    ordered: bool,
    known: Vec<Option<(u32, u32)>>,
    pub moves: Vec<Move>,
    marks: ListInterner<Effect>,
    /// The work that may still be done, here and by the caller.
    pub fuel: usize,
    depth: u32,
    rests: Interner<Term>,
}

impl Deriver {
    pub fn new(ordered: bool) -> Self {
        let mut marks = ListInterner::default();
        marks.insert(&[]);
        Self {
            ordered,
            known: Vec::new(),
            moves: Vec::new(),
            marks,
            fuel: 0,
            depth: 0,
            rests: Interner::default(),
        }
    }

    pub fn effects(&self, marks: Marks) -> &[Effect] {
        self.marks.get(marks.0)
    }

    /// Whether a move keeps count. It may fail then, and no other can stand in for it.
    pub fn counts(&self, Marks(marks): Marks) -> bool {
        marks != 0
            && self.marks.get(marks).iter().any(|effect| !matches!(effect, Effect::Report(_)))
    }

    pub fn burn(&mut self, work: usize) -> Option<()> {
        let left = self.fuel.checked_sub(work);
        self.fuel = left.unwrap_or(0);
        left.map(drop)
    }

    /// The term's moves, as indexes into `self.moves`, unless the fuel runs out.
    pub fn derive(
        &mut self,
        terms: &mut Terms,
        rules: &dyn Definitions,
        term: Term,
    ) -> Option<Range<usize>> {
        if let Some(&Some((start, end))) = self.known.get(term.index()) {
            return Some(start as usize..end as usize);
        } else if self.depth == MAX_DEPTH {
            return None;
        }
        self.depth += 1;
        let moves = self.work_out(terms, rules, term);
        self.depth -= 1;
        let start = self.moves.len();
        self.store(moves?)?;
        if self.known.len() <= term.index() {
            self.known.resize(term.index() * 2 + 1, None);
        }
        self.known[term.index()] = Some((start as u32, self.moves.len() as u32));
        Some(start..self.moves.len())
    }

    fn work_out(
        &mut self,
        terms: &mut Terms,
        rules: &dyn Definitions,
        term: Term,
    ) -> Option<Vec<Move>> {
        let plain = |step, rest| Move { marks: Marks::NONE, step, rest };
        let only = |step| Some(vec![plain(step, Term::EMPTY)]);
        match terms.node(term) {
            Node::Fail => Some(Vec::new()),
            Node::Mark(event) if self.ordered => Some(self.only(Effect::Report(event))),
            Node::Count(effect) => Some(self.only(effect)),
            Node::Empty | Node::Mark(_) => only(Step::Done),
            Node::Byte(set) => only(Step::Read(terms.set(set))),
            Node::Hook(hook, guard) => only(Step::Hook(hook, guard)),
            Node::Nest(region) => only(Step::Nest(region)),
            Node::HandOver(guard) => only(Step::HandOver(guard)),
            Node::State(rule, state) => Some(
                rules
                    .state(terms, rule, state)
                    .into_iter()
                    .map(|(step, rest)| plain(step, rest))
                    .collect(),
            ),
            Node::Rule(rule) => {
                let (body, tag) = rules.rule(terms, rule);
                let body = tag.map_or(body, |tag| terms.tagged(tag, body));
                self.derive(terms, rules, body).map(|moves| self.moves[moves].to_vec())
            }
            Node::Choice(list) => {
                let mut all = Vec::new();
                for index in 0..terms.list(list).len() {
                    let moves = self.derive(terms, rules, terms.list(list)[index])?;
                    self.burn(moves.len())?;
                    all.extend_from_slice(&self.moves[moves]);
                }
                Some(all)
            }
            Node::Then(first, second) => self.sequence(terms, rules, first, second, true),
            Node::Repeat { min, max, body } => {
                let moves = self.derive(terms, rules, body)?;
                let nullable = self.moves[moves]
                    .iter()
                    .any(|next| next.step == Step::Done && !self.counts(next.marks));
                let min = if nullable && !self.ordered { 0 } else { min };
                let rest = terms.repeat(min.saturating_sub(1), max.map(|max| max - 1), body);
                // An iteration past the minimum is never empty.
                let mut all = self.sequence(terms, rules, body, rest, min > 0)?;
                all.extend((min == 0).then(|| plain(Step::Done, Term::EMPTY)));
                Some(all)
            }
        }
    }

    fn only(&mut self, effect: Effect) -> Vec<Move> {
        vec![Move {
            marks: Marks(self.marks.insert(&[effect]).0),
            step: Step::Done,
            rest: Term::EMPTY,
        }]
    }

    fn sequence(
        &mut self,
        terms: &mut Terms,
        rules: &dyn Definitions,
        first: Term,
        second: Term,
        may_be_empty: bool,
    ) -> Option<Vec<Move>> {
        let mut all = Vec::new();
        for index in self.derive(terms, rules, first)? {
            let next = self.moves[index];
            if next.step != Step::Done {
                all.push(Move { rest: terms.then(next.rest, second), ..next });
            } else if may_be_empty {
                for index in self.derive(terms, rules, second)? {
                    let then = self.moves[index];
                    all.push(Move { marks: self.join(next.marks, then.marks)?, ..then });
                }
            }
        }
        Some(all)
    }

    fn join(&mut self, first: Marks, second: Marks) -> Option<Marks> {
        if first == Marks::NONE {
            return Some(second);
        }
        let both = [self.effects(first), self.effects(second)].concat();
        self.burn(both.len())?;
        Some(Marks(self.marks.insert(&both).0))
    }

    /// Keeps moves, without those that an earlier one makes pointless.
    fn store(&mut self, moves: Vec<Move>) -> Option<()> {
        self.burn(moves.len() + 1)?;
        if moves.len() < 2 {
            self.moves.extend(moves);
            return Some(());
        }
        self.rests.clear();
        // For each rest, the latest move that reads its way there.
        let mut latest: Vec<usize> = Vec::new();
        let mut done = false;
        for next in moves {
            match next.step {
                _ if next.marks.0 != 0 && self.counts(next.marks) => {}
                Step::Done if std::mem::replace(&mut done, true) => continue,
                Step::Read(set) => {
                    let (rest, new) = self.rests.insert(next.rest);
                    if new {
                        latest.push(self.moves.len());
                    } else {
                        let index = latest[rest as usize];
                        let adjacent =
                            index + 1 == self.moves.len() && self.moves[index].marks == next.marks;
                        if let Step::Read(earlier) = &mut self.moves[index].step
                            && (adjacent || !self.ordered || earlier.includes(set))
                        {
                            *earlier |= set;
                            continue;
                        }
                        latest[rest as usize] = self.moves.len();
                    }
                }
                _ => {}
            }
            self.moves.push(next);
        }
        Some(())
    }
}

/// Splits overlapping sets into disjoint parts, each with the indexes of the sets that hold it.
pub(crate) fn partition(sets: impl IntoIterator<Item = ByteSet>) -> Vec<(ByteSet, Vec<usize>)> {
    let mut parts: Vec<(ByteSet, Vec<usize>)> = Vec::new();
    let mut covered = ByteSet::EMPTY;
    for (index, set) in sets.into_iter().enumerate() {
        let mut shared = set & covered;
        let mut part = 0;
        while !shared.is_empty() {
            let common = parts[part].0 & shared;
            if !common.is_empty() {
                let others = parts[part].0 - common;
                if !others.is_empty() {
                    parts.push((others, parts[part].1.clone()));
                }
                parts[part].0 = common;
                parts[part].1.push(index);
                shared = shared - common;
            }
            part += 1;
        }
        let own = set - covered;
        if !own.is_empty() {
            parts.push((own, vec![index]));
            covered |= own;
        }
    }
    parts
}
