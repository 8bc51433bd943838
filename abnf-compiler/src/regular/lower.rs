//! From expressions to terms.

use std::collections::hash_map::{Entry, HashMap};

use abnf_format::{ByteSet, Encoding, Event, EventKind, Tally};

use super::exception::subtract;
use super::moves::Definitions;
use super::term::{Effect, Node, Term, Terms};
use crate::grammar::{Case, Counting, Expr, ExprKind, Grammar, RuleId};
use crate::source::Span;

/// What terms are made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// They read input as it is encoded, and keep the order of preference.
    Engines,
    /// Only their languages matter. Under every encoding they spell values in UTF-8, which keeps
    /// the order of values and has bytes to spare.
    Questions,
}

impl Purpose {
    /// The most states of one exception. Those of the engines end up in a user's binary.
    pub fn max_states(self) -> usize {
        if self == Self::Engines { 10_000 } else { 200_000 }
    }
}

/// The place of an exception that takes too many states.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge(pub Span);

/// First the grammar's rules, under their ids, then those that exceptions and counted data need.
pub(crate) struct Rules {
    pub bodies: Vec<Term>,
    /// For each rule, the tag of its nodes in a tree.
    pub tags: Vec<Option<u32>>,
}

impl Rules {
    /// Adds a rule that gives no node.
    pub fn add(&mut self, body: Term) -> Node {
        self.bodies.push(body);
        self.tags.push(None);
        Node::Rule(RuleId(self.bodies.len() as u32 - 1))
    }
}

impl Definitions for Rules {
    fn rule(&self, _: &mut Terms, rule: RuleId) -> (Term, Option<u32>) {
        (self.bodies[rule.index()], self.tags[rule.index()])
    }
}

/// Makes the terms of one grammar's expressions.
pub(crate) struct Lowering {
    pub terms: Terms,
    pub rules: Rules,
    /// For each of the grammar's rules, the term that takes the place of a call.
    pub inlined: Vec<Option<Term>>,
    purpose: Purpose,
    /// How values are spelled, and the last that the grammar's own encoding has.
    spelling: (Encoding, u32),
    /// Each exception so far, by its two sides.
    exceptions: HashMap<(Term, Term), Term>,
    /// Whether the expression lies in a run of counted data.
    in_run: bool,
}

impl Lowering {
    /// No rule has a body or a tag yet.
    pub fn new(grammar: &Grammar, purpose: Purpose) -> Self {
        let count = grammar.rules.len();
        let last = if grammar.encoding == Encoding::Bytes { 0xFF } else { char::MAX.into() };
        let encoding = if purpose == Purpose::Engines { grammar.encoding } else { Encoding::Utf8 };
        Self {
            terms: Terms::new(),
            rules: Rules { bodies: vec![Term::FAIL; count], tags: vec![None; count] },
            inlined: vec![None; count],
            purpose,
            spelling: (encoding, last),
            exceptions: HashMap::new(),
            in_run: false,
        }
    }

    /// The term of an expression. Each rule that an exception in it reaches must be lowered already.
    pub fn term(&mut self, expr: &Expr) -> Result<Term, TooLarge> {
        if let ExprKind::Counting(part, body) = &expr.kind {
            return self.counting(*part, body);
        }
        let mut parts = Vec::new();
        for part in expr.parts() {
            parts.push(self.term(part)?);
        }
        let (terms, (encoding, last)) = (&mut self.terms, self.spelling);
        let range = |terms: &mut Terms, low, high: u32| range(terms, encoding, low, high.min(last));
        Ok(match &expr.kind {
            ExprKind::Text(text, case) => {
                parts.extend(text.chars().map(|char| match case {
                    Case::Insensitive if char.is_ascii_alphabetic() => {
                        letter(terms, encoding, char as u8)
                    }
                    _ => range(terms, char.into(), char.into()),
                }));
                terms.sequence(&parts)
            }
            ExprKind::Values(values) => {
                parts.extend(values.iter().map(|&value| range(terms, value, value)));
                terms.sequence(&parts)
            }
            ExprKind::Range(low, high) => range(terms, *low, *high),
            ExprKind::Rule(rule) => {
                self.inlined[rule.index()].unwrap_or_else(|| terms.leaf(Node::Rule(*rule)))
            }
            ExprKind::Concatenation(_) => terms.sequence(&parts),
            ExprKind::Alternation(_) => terms.choice(&parts),
            ExprKind::Repetition { min, max, .. } => terms.repeat(*min, *max, parts[0]),
            ExprKind::Exception(..) => match self.exceptions.entry((parts[0], parts[1])) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    let term = subtract(terms, &mut self.rules, *new.key(), self.purpose);
                    *new.insert(term.ok_or(TooLarge(expr.span))?)
                }
            },
            ExprKind::Unknown if self.purpose == Purpose::Questions => Term::FAIL,
            ExprKind::Unknown => {
                let any = terms.byte(ByteSet::ALL);
                terms.repeat(0, None, any)
            }
            ExprKind::Capture(tag, _) => terms.tagged(tag.0, parts[0]),
            ExprKind::Mark(tag) => terms.leaf(Node::Mark(Event::new(EventKind::OpenLast, tag.0))),
            ExprKind::Counting(..) => unreachable!("that has been dealt with"),
        })
    }

    fn counting(&mut self, part: Counting, expr: &Expr) -> Result<Term, TooLarge> {
        let tally = |terms: &mut Terms, tally| terms.effect(Effect::Tally(tally));
        match (part, &expr.kind) {
            // As a rule of its own, a run is never cut by a bracket or turned into a loop.
            (Counting::Run(size), _) => {
                let is_outermost = !std::mem::replace(&mut self.in_run, true);
                let (run, release) =
                    (self.term(expr)?, tally(&mut self.terms, Tally::Release(size)));
                let run = self.terms.then(run, release);
                self.in_run = !is_outermost;
                Ok(if is_outermost { self.terms.leaf(self.rules.add(run)) } else { run })
            }
            (Counting::Size(size, radix), _) => {
                let (digits, terms) = (self.term(expr)?, &mut self.terms);
                let digit = tally(terms, Tally::Digit(size, radix));
                let (reset, digits) =
                    (tally(terms, Tally::Reset(size)), before_each_digit(terms, digits, digit));
                Ok(terms.then(reset, digits))
            }
            (Counting::Data(size), &ExprKind::Repetition { min, max, ref body }) => {
                let (class, terms, width) =
                    (self.term(body)?, &mut self.terms, self.spelling.0.width() as u8);
                let more = terms.effect(Effect::More);
                let (start, step) =
                    (Tally::Start { size, min, max, width }, terms.then(more, class));
                let parts =
                    [tally(terms, start), terms.repeat(0, None, step), tally(terms, Tally::Finish)];
                Ok(terms.sequence(&parts))
            }
            (Counting::Data(_), _) => unreachable!("data is a repetition"),
        }
    }
}

/// The zero that follows each digit in UTF-16 is left as it is.
fn before_each_digit(terms: &mut Terms, term: Term, effect: Term) -> Term {
    match terms.node(term) {
        Node::Byte(set) if !terms.set(set).contains(0) => terms.then(effect, term),
        _ => terms.map(term, |terms, part| before_each_digit(terms, part, effect)),
    }
}

/// One terminal value from `low` to `high`.
fn range(terms: &mut Terms, encoding: Encoding, low: u32, high: u32) -> Term {
    if high < 0x80 && encoding != Encoding::Utf16 {
        return terms.byte((low as u8..=high as u8).collect());
    }
    let row = |sets: Vec<ByteSet>| {
        let bytes: Vec<Term> = sets.into_iter().map(|set| terms.byte(set)).collect();
        terms.sequence(&bytes)
    };
    let rows: Vec<Term> = encoding.rows(low, high).into_iter().map(row).collect();
    terms.choice(&rows)
}

/// One ASCII letter, in either case.
fn letter(terms: &mut Terms, encoding: Encoding, letter: u8) -> Term {
    let letter = terms.byte(ByteSet::either_case(letter));
    let high = if encoding == Encoding::Utf16 { terms.byte(ByteSet::of(0)) } else { Term::EMPTY };
    terms.then(letter, high)
}
