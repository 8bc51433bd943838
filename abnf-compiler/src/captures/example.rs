//! A shortest input whose parse has some number of captures.

use super::copies::Copies;
use crate::alphabet::plainest;
use crate::grammar::{Expr, ExprKind, Grammar, references_in};
use crate::graph;

/// The most values that are shown.
const LONGEST: usize = 60;

#[derive(Clone, Default, PartialEq)]
struct Sentence {
    len: u64,
    /// The first of them.
    values: Vec<u32>,
    /// The first two captures.
    tags: Vec<usize>,
}

/// The shortest sentences with no capture, with one, and with more.
type Best = [Option<Sentence>; 3];

/// The input in quotes, and the tags of its `captures`, where 2 is two or more. Exceptions and hooks
/// are not asked whether they agree.
pub(super) fn example(
    grammar: &Grammar,
    copies: &Copies,
    captures: usize,
) -> Option<(String, Vec<usize>)> {
    let bodies: Vec<&Expr> = grammar
        .rules
        .iter()
        .map(|rule| &rule.body)
        .chain(copies.rules.iter().map(|copy| &copy.1))
        .collect();
    let calls: Vec<_> = bodies.iter().copied().map(references_in).collect();
    let mut rules = vec![Best::default(); bodies.len()];
    graph::settle(&calls, |index| {
        let now = either(rules[index].clone(), best(bodies[index], &rules));
        std::mem::replace(&mut rules[index], now) != rules[index]
    });
    let all = copies.tops.iter().map(|top| best(top, &rules)).fold(Best::default(), either);
    let Sentence { len, values, tags } = all[captures].clone()?;
    let text: String =
        values.iter().map(|&value| char::from_u32(value).unwrap_or('\u{FFFD}')).collect();
    Some((format!("{text:?}{}", if len > LONGEST as u64 { "…" } else { "" }), tags))
}

fn best(expr: &Expr, rules: &[Best]) -> Best {
    let parts = expr.parts().into_iter().map(|part| best(part, rules));
    match &expr.kind {
        ExprKind::Text(text, _) => only(text.chars().map(u32::from).collect()),
        ExprKind::Values(values) => only(values.clone()),
        ExprKind::Range(low, high) => only(vec![plainest((*low, *high))]),
        ExprKind::Rule(rule) => rules[rule.index()].clone(),
        ExprKind::Alternation(_) => parts.fold(Best::default(), either),
        ExprKind::Exception(kept, _) => best(kept, rules),
        ExprKind::Repetition { min, max, body } => {
            let (body, least) = (best(body, rules), (*min).min(LONGEST as u32 + 1));
            let rows = std::iter::successors(Some(only(Vec::new())), |row| Some(then(row, &body)));
            let more = max.map_or(2, |max| (max - min).min(2));
            rows.skip(least as usize).take(more as usize + 1).fold(Best::default(), either)
        }
        ExprKind::Capture(tag, body) => {
            let mark = Sentence { tags: vec![tag.0 as usize], ..Sentence::default() };
            then(&[None, Some(mark), None], &best(body, rules))
        }
        _ => parts.fold(only(Vec::new()), |row, part| then(&row, &part)),
    }
}

fn only(mut values: Vec<u32>) -> Best {
    let len = values.len() as u64;
    values.truncate(LONGEST);
    [Some(Sentence { len, values, tags: Vec::new() }), None, None]
}

fn either(mut all: Best, others: Best) -> Best {
    others.into_iter().flatten().for_each(|other| offer(&mut all, other));
    all
}

fn then(heads: &Best, tails: &Best) -> Best {
    let mut all = Best::default();
    for head in heads.iter().flatten() {
        for tail in tails.iter().flatten() {
            let values = head.values.iter().chain(&tail.values).copied().take(LONGEST).collect();
            let tags = head.tags.iter().chain(&tail.tags).copied().take(2).collect();
            offer(&mut all, Sentence { len: head.len.saturating_add(tail.len), values, tags });
        }
    }
    all
}

fn offer(all: &mut Best, sentence: Sentence) {
    let place = &mut all[sentence.tags.len()];
    if place.as_ref().is_none_or(|known| sentence.len < known.len) {
        *place = Some(sentence);
    }
}
