//! EBNF's exception, `a - b`, spelled out in the forms that ABNF has.

use std::collections::HashMap;

use abnf_compiler::grammar::{Case, Expr, ExprKind, Rule, RuleId};
use abnf_compiler::source::Span;
use abnf_compiler::{Code, Diagnostic, Grammar, graph};

use super::{SYMBOLS, Term, Terms, Translation};
use crate::Alphabet;
use crate::alphabet::Interval;

/// The steps that one exception may take.
const FUEL: usize = 10_000_000;

/// Whether neighbouring values with the same future become one range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranges {
    /// They do, which reads better.
    Joined,
    /// They do not, so that an alternative of the grammar stays one.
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
    let mut terms = Terms::new(FUEL);
    let translation = Translation::new(&mut terms, grammar, Alphabet::full(grammar.encoding));
    let mut rewriter =
        Rewriter { terms, translation, ranges, plain: grammar.clone(), failed: None };
    for (index, rule) in grammar.rules.iter().enumerate() {
        rewriter.plain.rules[index].body = rewriter.rewrite(&rule.body, rule);
    }
    match rewriter.failed {
        None => Ok(rewriter.plain),
        Some(span) => {
            let error = Diagnostic::new(Code::Limit, "this exception is too large to spell out");
            Err(error.at(span).help("simplify one side").into())
        }
    }
}

struct Rewriter {
    terms: Terms,
    translation: Translation,
    ranges: Ranges,
    plain: Grammar,
    failed: Option<Span>,
}

struct State {
    accepts: bool,
    /// Each next state, with the values that lead there.
    edges: Vec<(usize, Vec<Interval>)>,
}

impl Rewriter {
    fn rewrite(&mut self, expr: &Expr, owner: &Rule) -> Expr {
        if !matches!(expr.kind, ExprKind::Exception(..)) || self.failed.is_some() {
            return expr.map(|part| self.rewrite(part, owner));
        }
        self.terms.fuel = FUEL;
        let term = self.translation.term(&mut self.terms, expr);
        let Some(states) = self.automaton(term) else {
            self.failed = Some(expr.span);
            return expr.clone();
        };
        self.spell(&states, owner, expr.span)
    }

    /// The states of a term, its own first. No edge leads where a match cannot end.
    fn automaton(&mut self, start: Term) -> Option<Vec<State>> {
        let (mut found, mut places) = (vec![start], HashMap::from([(start, 0)]));
        let mut states = Vec::new();
        while let Some(&term) = found.get(states.len()) {
            let mut steps = Vec::new();
            for (interval, rests) in self.terms.columns(&[term])? {
                let place = *places.entry(rests[0].1).or_insert_with_key(|&rest| {
                    found.push(rest);
                    found.len() - 1
                });
                steps.push((place, interval));
            }
            steps.sort_unstable();
            let edges = steps.chunk_by(|a, b| a.0 == b.0).map(|edge| (edge[0].0, self.join(edge)));
            states.push(State { accepts: self.terms.nullable(term), edges: edges.collect() });
        }
        let targets = |state: &State| state.edges.iter().map(|edge| edge.0).collect();
        let sources = graph::reversed(&states.iter().map(targets).collect::<Vec<_>>());
        let live = graph::reachable(&sources, (0..states.len()).filter(|&at| states[at].accepts));
        states.iter_mut().for_each(|state| state.edges.retain(|edge| live[edge.0]));
        Some(states)
    }

    fn join(&self, steps: &[(usize, Interval)]) -> Vec<Interval> {
        let mut intervals: Vec<Interval> = Vec::new();
        for &(_, (low, high)) in steps {
            match intervals.last_mut() {
                Some(last) if self.ranges == Ranges::Joined && last.1 + 1 == low => last.1 = high,
                _ => intervals.push((low, high)),
            }
        }
        intervals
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
            (true, false) => self.expr(ExprKind::Values(vec![SYMBOLS])),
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
