//! The exception, `a - b`, spelled out in the forms that ABNF has.

use std::collections::{BTreeSet, HashSet};

use abnf_format::Interner;

use super::subsets::State;
use super::{Fuel, Languages, TooLarge};
use crate::alphabet::{Alphabet, Interval};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Case, Expr, ExprKind, Grammar, Rule, RuleId};
use crate::graph;
use crate::source::Span;

/// The steps that one exception may take.
const FUEL: Fuel = Fuel(10_000_000);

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
    let too_large = |TooLarge(span)| {
        let error = Diagnostic::new(Code::Limit, "this exception is too large to spell out");
        Box::new(error.at(span).help("simplify one side"))
    };
    let languages = Languages::new(grammar).map_err(too_large)?;
    let mut speller = Speller { grammar, languages, ranges, plain: grammar.clone(), failed: None };
    for (index, rule) in grammar.rules.iter().enumerate() {
        speller.plain.rules[index].body = speller.rewrite(&rule.body, rule);
    }
    speller.failed.map(too_large).map_or(Ok(speller.plain), Err)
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

/// Whether a state accepts, and its steps in the order of the states that they lead to.
type Row = (bool, Vec<(usize, Interval)>);

/// The states that `start` leads to, itself first. No step leads where a match cannot end.
fn automaton(languages: &mut Languages, start: State, cuts: &BTreeSet<u32>) -> Option<Vec<Row>> {
    let (mut found, mut rows) = (Interner::default(), Vec::<Row>::new());
    found.insert(start);
    while let Some(&state) = found.values().get(rows.len()) {
        let mut steps = Vec::new();
        for ((mut low, high), to) in languages.steps(state, 0)? {
            let to = found.insert(to).0 as usize;
            for &cut in cuts.range(low + 1..high + 1).chain([&(high + 1)]) {
                steps.push((to, (std::mem::replace(&mut low, cut), cut - 1)));
            }
        }
        languages.deriver.burn(steps.len())?;
        steps.sort_unstable();
        rows.push((languages.row(state)?.winner.is_some(), steps));
    }
    let targets = |row: &Row| row.1.iter().map(|step| step.0).collect();
    let sources = graph::reversed(&rows.iter().map(targets).collect::<Vec<_>>());
    let live = graph::reachable(&sources, (0..rows.len()).filter(|&at| rows[at].0));
    rows.iter_mut().for_each(|row| row.1.retain(|step| live[step.0]));
    Some(rows)
}

struct Speller<'a> {
    grammar: &'a Grammar,
    languages: Languages,
    ranges: Ranges,
    plain: Grammar,
    failed: Option<TooLarge>,
}

impl Speller<'_> {
    fn rewrite(&mut self, expr: &Expr, owner: &Rule) -> Expr {
        let (ExprKind::Exception(kept, _), None) = (&expr.kind, self.failed) else {
            return expr.map(|part| self.rewrite(part, owner));
        };
        let cuts = match self.ranges {
            Ranges::Joined => BTreeSet::new(),
            Ranges::Apart => bounds(self.grammar, kept),
        };
        let search = |this: &mut Languages, start| automaton(this, start, &cuts);
        let Ok(rows) = self.languages.ask([expr], &mut { FUEL }, search) else {
            self.failed = Some(TooLarge(expr.span));
            return expr.clone();
        };
        let (mut rules, mut helpers) = (vec![None; rows.len()], Vec::new());
        for (from, (_, steps)) in rows.iter().enumerate() {
            for &(to, _) in steps {
                if to != from && !rows[to].1.is_empty() && rules[to].is_none() {
                    rules[to] = Some(RuleId((self.plain.rules.len() + helpers.len()) as u32));
                    helpers.push(to);
                }
            }
        }
        let spell = |place: usize| spell(place, &rows[place], &rules, expr.span);
        self.plain.rules.extend(helpers.into_iter().map(|place| owner.helper(spell(place))));
        spell(0)
    }
}

/// The expression for the state at `place`, given the rule for each state that has one.
fn spell(place: usize, (accepts, steps): &Row, rules: &[Option<RuleId>], span: Span) -> Expr {
    let expr = |kind| Expr { kind, span };
    let optional = |max, body| expr(ExprKind::Repetition { min: 0, max, body: Box::new(body) });
    let group = |kind: fn(Vec<Expr>) -> ExprKind, mut parts: Vec<Expr>| {
        if parts.len() == 1 { parts.remove(0) } else { expr(kind(parts)) }
    };
    let (mut sequence, mut exits) = (Vec::new(), Vec::new());
    for edge in steps.chunk_by(|a, b| a.0 == b.0) {
        let values = edge.iter().map(|&(_, (low, high))| expr(ExprKind::Range(low, high)));
        let (to, values) = (edge[0].0, group(ExprKind::Alternation, values.collect()));
        if to == place {
            sequence.push(optional(None, values));
        } else {
            let next = rules[to].map(|rule| expr(ExprKind::Rule(rule)));
            exits.push(group(ExprKind::Concatenation, [values].into_iter().chain(next).collect()));
        }
    }
    if !exits.is_empty() {
        let exit = group(ExprKind::Alternation, exits);
        sequence.push(if *accepts { optional(Some(1), exit) } else { exit });
    }
    match (sequence.is_empty(), accepts) {
        (true, true) => expr(ExprKind::Text(String::new(), Case::Sensitive)),
        // A value that no encoding carries is the only way to write what never matches.
        (true, false) => expr(ExprKind::Values(vec![u32::from(char::MAX) + 1])),
        (false, _) => group(ExprKind::Concatenation, sequence),
    }
}
