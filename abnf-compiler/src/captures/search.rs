//! Finding the places that one type's fields take.
//!
//! A rule has one copy for each combination of searches that is still going on where it is called.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::copies::{Copies, MAX_COPIES};
use crate::grammar::selector::{Selector, Step};
use crate::grammar::{Expr, ExprKind, Grammar, Origin, RuleId, Tag};
use crate::graph;

/// What a type or a variant stands for.
#[derive(Clone)]
pub(super) struct Scope {
    /// Any one of these.
    pub parts: Vec<Expr>,
    /// Whether fields lie strictly inside, so that none takes a part as a whole.
    pub inside: bool,
}

/// What one field or variant looks for.
#[derive(Clone, PartialEq)]
pub(super) struct Target {
    pub selector: Selector,
    pub stance: Stance,
    /// For each path, how many sequences and repetitions deep its first step may lie.
    pub reach: Vec<u8>,
}

/// How a target stands to what is round its places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stance {
    /// It takes them, unless they lie in what a sibling takes.
    Plain,
    /// It takes them even there.
    Prying,
    /// It takes a literal only if that is a whole alternative.
    Alone,
    /// It takes the alternative that holds one.
    Holder,
    /// The same, where a choice at the front of a sequence makes an alternative of each of its own.
    Spreader,
}

/// A reach without a limit.
pub(super) const ANY_DEPTH: u8 = u8::MAX;

/// Searches one grammar.
pub(super) struct Finder<'a> {
    pub grammar: &'a Grammar,
    users: Vec<Vec<usize>>,
    /// For each step so far, the rules below which it occurs.
    holders: RefCell<HashMap<Step, Rc<[bool]>>>,
}

/// A path of a target, and how many of its steps lie behind.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cursor {
    target: usize,
    path: usize,
    step: usize,
    reach: u8,
}

struct Search<'a> {
    grammar: &'a Grammar,
    targets: &'a [Option<&'a Target>],
    /// The finder's, for each target, path and step.
    holders: Vec<Vec<Vec<Rc<[bool]>>>>,
    numbers: HashMap<(RuleId, Vec<Cursor>), usize>,
    queue: Vec<(RuleId, Vec<Cursor>)>,
    copies: Copies,
    /// How many captures and calls of copies have been made.
    changes: usize,
    /// A length that the next run may not have.
    barred: usize,
}

impl Scope {
    /// That of a type with this rule.
    pub fn of(grammar: &Grammar, rule: RuleId) -> Self {
        let (body, inside) = (&grammar[rule].body, grammar[rule].origin != Origin::Selected);
        let parts = match inside {
            true => vec![Expr { kind: ExprKind::Rule(rule), span: body.span }],
            false => body.parts().into_iter().cloned().collect(),
        };
        Self { parts, inside }
    }

    pub fn round(parts: Vec<Expr>) -> Self {
        Self { parts, inside: false }
    }

    /// The selector of just its parts.
    pub fn selector(&self) -> Selector {
        Selector::any(self.parts.iter().map(Step::of))
    }
}

impl Target {
    pub fn new(selector: Selector, stance: Stance) -> Self {
        Self { reach: vec![ANY_DEPTH; selector.paths().len()], selector, stance }
    }
}

impl<'a> Finder<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, users: graph::reversed(&grammar.references()), holders: RefCell::default() }
    }

    /// What a target would take if it had no siblings.
    pub fn sites(&self, scope: &Scope, target: &Target) -> Vec<Expr> {
        self.search(scope, &[Some(target)]).map_or(Vec::new(), |copies| copies.sites().remove(0))
    }

    pub fn occurs(&self, scope: &Scope, selector: &Selector) -> bool {
        !self.sites(scope, &Target::new(selector.clone(), Stance::Plain)).is_empty()
    }

    /// The copies for a target of each field, unless there are too many.
    pub fn search(&self, scope: &Scope, targets: &[Option<&Target>]) -> Option<Copies> {
        let (grammar, mut cursors, mut holders) = (self.grammar, Vec::new(), Vec::new());
        for (index, target) in targets.iter().enumerate() {
            let paths = target.iter().flat_map(|target| target.selector.paths());
            holders.push(
                paths.map(|path| path.iter().map(|step| self.holders(step)).collect()).collect(),
            );
            let reach = target.iter().flat_map(|target| &target.reach).enumerate();
            cursors.extend(reach.map(|(path, &reach)| Cursor {
                target: index,
                path,
                step: 0,
                reach,
            }));
        }
        let (base, overlapped) = (grammar.rules.len(), vec![false; targets.len()]);
        let copies = Copies { base, overlapped, ..Copies::default() };
        let (numbers, queue) = Default::default();
        let mut search =
            Search { grammar, targets, holders, numbers, queue, copies, changes: 0, barred: 0 };
        for part in &scope.parts {
            let top = match part.kind {
                ExprKind::Rule(rule) if scope.inside => search.call(rule, cursors.clone(), part),
                _ if scope.inside => search.below(part, &cursors),
                _ => search.copy(part, &cursors, true),
            };
            search.copies.tops.push(top);
        }
        while let Some((rule, cursors)) = search.queue.get(search.copies.rules.len()).cloned() {
            let body = match &grammar[rule].body {
                body if grammar[rule].hook.is_none() => search.copy(body, &cursors, true),
                body => Expr { kind: ExprKind::Rule(rule), span: body.span },
            };
            search.copies.rules.push((rule, body));
            if search.copies.rules.len() > MAX_COPIES {
                return None;
            }
        }
        Some(search.copies)
    }

    fn holders(&self, step: &Step) -> Rc<[bool]> {
        if let Some(known) = self.holders.borrow().get(step) {
            return known.clone();
        }
        let holds = |rule: &usize| {
            let mut found = Vec::new();
            step.sites(&self.grammar.rules[*rule].body, &mut found);
            !found.is_empty()
        };
        let direct = match step.as_rule() {
            Some(rule) => self.users[rule.index()].clone(),
            None => (0..self.users.len()).filter(holds).collect(),
        };
        let holders: Rc<[bool]> = graph::reachable(&self.users, direct).into();
        self.holders.borrow_mut().insert(step.clone(), holders.clone());
        holders
    }
}

impl<'a> Search<'a> {
    fn target(&self, cursor: &Cursor) -> &'a Target {
        self.targets[cursor.target].expect("only a target has cursors")
    }

    /// What is left of a cursor's path.
    fn steps(&self, cursor: &Cursor) -> &'a [Step] {
        &self.target(cursor).selector.paths()[cursor.path][cursor.step..]
    }

    /// `alone` says that `expr` is a whole alternative, or the body of a rule.
    fn copy(&mut self, expr: &Expr, cursors: &[Cursor], alone: bool) -> Expr {
        let holders = if alone { self.holders_of(expr, cursors) } else { Vec::new() };
        if cursors.is_empty() || !holders.is_empty() {
            return self.capture(expr.clone(), &holders, false);
        }
        match expr.elements() {
            items @ [_] => self.run(items, cursors, alone),
            [Expr { kind: ExprKind::Alternation(heads), .. }, rest @ ..]
                if alone && self.spreads(heads, cursors) =>
            {
                let whole = |head: &Expr| Expr {
                    kind: ExprKind::Concatenation([head.elements(), rest].concat()),
                    span: expr.span,
                };
                let parts =
                    heads.iter().map(|head| self.copy(&whole(head), cursors, true)).collect();
                Expr { kind: ExprKind::Alternation(parts), span: expr.span }
            }
            items => self.run(items, &deeper(cursors), false),
        }
    }

    /// Copies an expression that is not to be taken itself.
    fn below(&mut self, expr: &Expr, cursors: &[Cursor]) -> Expr {
        let items @ [first, rest @ ..] = expr.elements() else { return expr.clone() };
        if rest.is_empty() {
            return self.inside(first, cursors.to_vec(), true);
        }
        self.barred = items.len();
        self.run(items, cursors, false)
    }

    /// Whether `( a / b ) c` is to be read as `a c / b c`, which has the same parses in the same order.
    fn spreads(&self, heads: &[Expr], cursors: &[Cursor]) -> bool {
        let mut spreaders =
            cursors.iter().filter(|cursor| self.target(cursor).stance == Stance::Spreader);
        spreaders.any(|cursor| heads.iter().any(|head| holds(head, &self.steps(cursor)[0])))
    }

    /// The targets that take an alternative for what it holds. A keyword gives way to a selector.
    fn holders_of(&self, alternative: &Expr, cursors: &[Cursor]) -> Vec<usize> {
        let holding = cursors.iter().filter(|cursor| {
            matches!(self.target(cursor).stance, Stance::Holder | Stance::Spreader)
                && holds(alternative, &self.steps(cursor)[0])
        });
        let (words, others): (Vec<&Cursor>, Vec<_>) =
            holding.partition(|cursor| matches!(self.steps(cursor)[0], Step::Word(..)));
        let chosen = if others.is_empty() { words } else { others };
        let mut targets: Vec<usize> = chosen.iter().map(|cursor| cursor.target).collect();
        targets.dedup();
        targets
    }

    /// How many of `items` a cursor's next step takes, or 0.
    fn len_at(&self, cursor: &Cursor, items: &[Expr], alone: bool) -> usize {
        let step = &self.steps(cursor)[0];
        match self.target(cursor).stance {
            Stance::Holder | Stance::Spreader => 0,
            Stance::Alone if !alone && step.is_literal() => 0,
            _ => step.len_at(items).unwrap_or(0),
        }
    }

    /// Copies elements in a row. Those that one step takes become a group.
    fn run(&mut self, mut items: &[Expr], cursors: &[Cursor], alone: bool) -> Expr {
        let (mut copied, span) = (Vec::new(), items[0].span.to(items[items.len() - 1].span));
        while !items.is_empty() {
            let barred = std::mem::take(&mut self.barred);
            let lens = cursors.iter().map(|cursor| self.len_at(cursor, items, alone));
            let lens: Vec<usize> = lens.map(|len| if len == barred { 0 } else { len }).collect();
            let len = lens.iter().copied().fold(1, usize::max);
            let (mut takers, mut inner) = (Vec::new(), Vec::new());
            for (&cursor, &own) in cursors.iter().zip(&lens) {
                match self.steps(&cursor).len() {
                    _ if own < len => inner.push(cursor),
                    1 => takers.push(cursor.target),
                    _ => inner.push(Cursor { step: cursor.step + 1, reach: ANY_DEPTH, ..cursor }),
                }
                if own == len && len > 1 {
                    self.note_crossing(cursor.target, items, len, cursors);
                }
            }
            takers.dedup();
            inner.retain(|cursor| {
                let pries = self.target(cursor).stance == Stance::Prying;
                takers.is_empty() || pries && !takers.contains(&cursor.target)
            });
            let before = self.changes;
            let body = match &items[..len] {
                [item] => self.inside(item, inner, alone),
                group => self.run(group, &inner, false),
            };
            let changed = self.changes > before;
            if changed && !takers.is_empty() {
                self.copies.written.insert(body.span, Expr::run(&items[..len]));
            }
            copied.push(self.capture(body, &takers, changed));
            items = &items[len..];
        }
        if copied.len() == 1 {
            copied.remove(0)
        } else {
            Expr { kind: ExprKind::Concatenation(copied), span }
        }
    }

    /// Looks for another target's run that begins in the first `len` items and ends after them.
    fn note_crossing(&mut self, target: usize, items: &[Expr], len: usize, cursors: &[Cursor]) {
        let crosses = |cursor: &&Cursor| {
            cursor.target != target
                && (1..len).any(|at| at + self.len_at(cursor, &items[at..], false) > len)
        };
        if let Some(other) = cursors.iter().find(crosses) {
            self.copies.crossed = Some((target, other.target));
        }
    }

    /// Copies what lies inside one element.
    fn inside(&mut self, expr: &Expr, mut cursors: Vec<Cursor>, alone: bool) -> Expr {
        match &expr.kind {
            &ExprKind::Rule(rule) => {
                cursors.retain(|at| self.holders[at.target][at.path][at.step][rule.index()]);
                if cursors.is_empty() { expr.clone() } else { self.call(rule, cursors, expr) }
            }
            ExprKind::Alternation(_) => expr.map(|part| self.copy(part, &cursors, true)),
            ExprKind::Exception(kept, refused) => {
                let kept = Box::new(self.copy(kept, &cursors, alone));
                Expr { kind: ExprKind::Exception(kept, refused.clone()), span: expr.span }
            }
            _ if expr.elements().len() > 1 => self.copy(expr, &cursors, false),
            _ => {
                let cursors = deeper(&cursors);
                expr.map(|part| self.copy(part, &cursors, false))
            }
        }
    }

    fn call(&mut self, rule: RuleId, cursors: Vec<Cursor>, place: &Expr) -> Expr {
        let next = self.queue.len();
        let number = *self.numbers.entry((rule, cursors.clone())).or_insert(next);
        self.queue.extend((number == next).then_some((rule, cursors)));
        self.changes += 1;
        Expr {
            kind: ExprKind::Rule(RuleId((self.grammar.rules.len() + number) as u32)),
            span: place.span,
        }
    }

    /// `changed` says that siblings look into `body`.
    fn capture(&mut self, mut body: Expr, takers: &[usize], changed: bool) -> Expr {
        for &field in takers.iter().rev() {
            self.copies.overlapped[field] |= takers.len() > 1 || changed;
            self.changes += 1;
            body = Expr {
                span: body.span,
                kind: ExprKind::Capture(Tag(field as u32), Box::new(body)),
            };
        }
        body
    }
}

/// Whether a step names elements that each match of `expr` has.
fn holds(expr: &Expr, step: &Step) -> bool {
    let items = expr.elements();
    (0..items.len())
        .any(|at| step.len_at(&items[at..]).is_some() || items.len() > 1 && holds(&items[at], step))
}

/// The cursors that reach into a sequence or a repetition.
fn deeper(cursors: &[Cursor]) -> Vec<Cursor> {
    let descend = |cursor: &Cursor| match cursor.reach {
        ANY_DEPTH => Some(*cursor),
        reach => Some(Cursor { reach: reach.checked_sub(1)?, ..*cursor }),
    };
    cursors.iter().filter_map(descend).collect()
}
