//! EBNF's exception, `a - b`, spelled out in the forms that ABNF has.

use std::collections::{BTreeSet, HashSet};

use abnf_format::Interner;

use super::subsets::{self, Subsets};
use super::{Fuel, Languages, TooLarge};
use crate::alphabet::{Alphabet, Interval};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Case, Expr, ExprKind, Grammar, Rule, RuleId};
use crate::graph;
use crate::source::Span;

/// The steps that one exception may take.
const FUEL: Fuel = Fuel(10_000_000);

/// The first value that no encoding carries.
const NO_VALUE: u32 = 0x11_0000;

/// Whether neighbouring values with the same future become one range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranges {
    /// They do, which reads better.
    Joined,
    /// Not across the ends of a range in the kept side, so that its alternatives stay apart.
    Apart,
}

/// The same language without exceptions. Rules keep their ids.
///
/// An exception becomes an automaton, with a new rule for each state that needs one. A new rule has
/// the name, origin and span of the rule that it serves.
///
/// # Errors
///
/// If an exception's automaton is too large.
pub fn without_exceptions(grammar: &Grammar, ranges: Ranges) -> Result<Grammar, Box<Diagnostic>> {
    let mut found = false;
    for rule in &grammar.rules {
        rule.body.walk(&mut |expr| found |= matches!(expr.kind, ExprKind::Exception(..)));
    }
    if !found {
        return Ok(grammar.clone());
    }
    let rewrite_all = |languages| {
        let plain = grammar.clone();
        let mut rewriter = Rewriter { grammar, languages, ranges, plain, failed: None };
        for (index, rule) in grammar.rules.iter().enumerate() {
            rewriter.plain.rules[index].body = rewriter.rewrite(&rule.body, rule);
        }
        rewriter.failed.map_or(Ok(rewriter.plain), Err)
    };
    Languages::new(grammar).and_then(rewrite_all).map_err(|TooLarge(span)| {
        let error = Diagnostic::new(Code::Limit, "this exception is too large to spell out");
        error.at(span).help("simplify one side").into()
    })
}

struct Rewriter<'a> {
    grammar: &'a Grammar,
    languages: Languages,
    ranges: Ranges,
    plain: Grammar,
    failed: Option<TooLarge>,
}

struct State {
    accepts: bool,
    /// Each next state, with the values that lead there.
    edges: Vec<(usize, Vec<Interval>)>,
}

/// The first value of each range that an expression reaches, and the value after its last.
fn bounds(grammar: &Grammar, expr: &Expr) -> BTreeSet<u32> {
    let (mut bounds, mut seen, mut todo) = (BTreeSet::new(), HashSet::new(), vec![expr]);
    while let Some(expr) = todo.pop() {
        let values = Alphabet::full(grammar.encoding).spell(expr).unwrap_or_default();
        bounds.extend(values.into_iter().flatten().flat_map(|(low, high)| [low, high + 1]));
        match expr.kind {
            ExprKind::Rule(rule) => todo.extend(seen.insert(rule).then(|| &grammar[rule].body)),
            _ => todo.extend(expr.parts()),
        }
    }
    bounds
}

/// The states that `start` leads to, itself first. No edge leads where a match cannot end.
fn automaton(
    subsets: &mut Subsets,
    start: subsets::State,
    cuts: &BTreeSet<u32>,
) -> Option<Vec<State>> {
    let (mut found, mut states) = (Interner::default(), Vec::new());
    found.insert(start);
    while let Some(&state) = found.values().get(states.len()) {
        let steps = subsets.steps(state, cuts)?.into_iter();
        let mut steps: Vec<_> =
            steps.map(|(interval, to)| (found.insert(to).0, interval)).collect();
        steps.sort_unstable();
        let edges = steps.chunk_by(|a, b| a.0 == b.0);
        let edges =
            edges.map(|edge| (edge[0].0 as usize, edge.iter().map(|step| step.1).collect()));
        states
            .push(State { accepts: subsets.row(state)?.winner.is_some(), edges: edges.collect() });
    }
    let targets = |state: &State| state.edges.iter().map(|edge| edge.0).collect();
    let sources = graph::reversed(&states.iter().map(targets).collect::<Vec<_>>());
    let live = graph::reachable(&sources, (0..states.len()).filter(|&at| states[at].accepts));
    states.iter_mut().for_each(|state| state.edges.retain(|edge| live[edge.0]));
    Some(states)
}

impl Rewriter<'_> {
    fn rewrite(&mut self, expr: &Expr, owner: &Rule) -> Expr {
        let (ExprKind::Exception(kept, _), None) = (&expr.kind, self.failed) else {
            return expr.map(|part| self.rewrite(part, owner));
        };
        let cuts = match self.ranges {
            Ranges::Joined => BTreeSet::new(),
            Ranges::Apart => bounds(self.grammar, kept),
        };
        let search = |subsets: &mut Subsets, start| automaton(subsets, start, &cuts);
        let Ok(states) = self.languages.ask([expr], &mut { FUEL }, search) else {
            self.failed = Some(TooLarge(expr.span));
            return expr.clone();
        };
        self.spell(&states, owner, expr.span)
    }

    fn spell(&mut self, states: &[State], owner: &Rule, span: Span) -> Expr {
        let mut rules = vec![None; states.len()];
        let mut helpers = Vec::new();
        for (from, state) in states.iter().enumerate() {
            for &(to, _) in &state.edges {
                if to != from && !states[to].edges.is_empty() && rules[to].is_none() {
                    rules[to] = Some(RuleId((self.plain.rules.len() + helpers.len()) as u32));
                    helpers.push(to);
                }
            }
        }
        let speller = Speller { states, rules: &rules, span };
        self.plain
            .rules
            .extend(helpers.into_iter().map(|state| owner.helper(speller.state(state))));
        speller.state(0)
    }
}

/// Makes expressions that all point at the exception.
struct Speller<'a> {
    states: &'a [State],
    /// The rule for each state that has one.
    rules: &'a [Option<RuleId>],
    span: Span,
}

impl Speller<'_> {
    fn state(&self, place: usize) -> Expr {
        let State { accepts, edges } = &self.states[place];
        let (mut sequence, mut exits) = (Vec::new(), Vec::new());
        for (to, intervals) in edges {
            let values = intervals.iter().map(|&(low, high)| self.expr(ExprKind::Range(low, high)));
            let values = self.group(ExprKind::Alternation, values.collect());
            if *to == place {
                sequence.push(self.optional(None, values));
            } else {
                let next = self.rules[*to].map(|rule| self.expr(ExprKind::Rule(rule)));
                let parts = [values].into_iter().chain(next).collect();
                exits.push(self.group(ExprKind::Concatenation, parts));
            }
        }
        if !exits.is_empty() {
            let exit = self.group(ExprKind::Alternation, exits);
            sequence.push(if *accepts { self.optional(Some(1), exit) } else { exit });
        }
        match (sequence.is_empty(), accepts) {
            (true, true) => self.expr(ExprKind::Text(String::new(), Case::Sensitive)),
            // A value that no encoding carries is the only way to write what never matches.
            (true, false) => self.expr(ExprKind::Values(vec![NO_VALUE])),
            (false, _) => self.group(ExprKind::Concatenation, sequence),
        }
    }

    fn expr(&self, kind: ExprKind) -> Expr {
        Expr { kind, span: self.span }
    }

    fn optional(&self, max: Option<u32>, body: Expr) -> Expr {
        self.expr(ExprKind::Repetition { min: 0, max, body: Box::new(body) })
    }

    fn group(&self, kind: fn(Vec<Expr>) -> ExprKind, mut parts: Vec<Expr>) -> Expr {
        if parts.len() == 1 { parts.remove(0) } else { self.expr(kind(parts)) }
    }
}
