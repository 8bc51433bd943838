//! Checking a type against what its grammar can match.

use super::search::Copies;
use super::selector::{Selector, Step};
use super::shape::{Count, Field, Form, Holder, Item};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::graph;
use crate::source::Sources;

/// What a field is checked against.
pub(super) struct Occurrence<'a> {
    pub count: Count,
    pub selector: &'a Selector,
    /// The field's rule and the type's, as messages show them.
    pub subject: String,
    pub owner: &'a str,
}

/// Checks that a field holds all that can occur, and converts it without misreading.
pub(super) fn field(
    grammar: &Grammar,
    form: Form,
    field: &Field,
    occurrence: &Occurrence<'_>,
) -> Result<(), String> {
    let Occurrence { subject, owner, .. } = occurrence;
    let item = &field.item_type;
    let count = match form {
        _ if occurrence.count.max == 0 && field.item == Item::Unit => {
            return Err(format!(
                "{subject} is neither a rule nor a literal among the alternatives of `{owner}`: rename the variant, or name its rule or literal with `#[abnf(rule = \"...\")]`"
            ));
        }
        _ if occurrence.count.max == 0 => {
            return Err(format!(
                "{subject} cannot occur in `{owner}`: remove `{}`, or name another rule with `#[abnf(rule = \"...\")]`",
                field.name
            ));
        }
        Form::Enum | Form::Whole => Count::ONCE,
        Form::Struct | Form::Payload => occurrence.count,
    };
    match (field.item, field.holder) {
        (Item::Presence, _) if count.min > 0 => Err(format!(
            "{subject} is always present here, so a `bool` would always be true: take `&str`, or read its text with `#[abnf(with = ...)]`"
        )),
        (Item::Presence, Holder::One) => Ok(()),
        (Item::Presence, _) => Err(format!(
            "a `bool` only says whether {subject} is present: write plain `bool`, or read its text with `#[abnf(with = ...)]`"
        )),
        (Item::Integer, Holder::Many | Holder::Bounded) if count == Count::ONCE && item == "u8" => {
            Err(format!(
                "{subject} occurs exactly once, so a list of `u8` would hold one number, not its bytes: write `&[u8]` or `Box<[u8]>`"
            ))
        }
        (_, Holder::One | Holder::Option) if count.max > 1 => Err(format!(
            "{subject} can occur more than once in `{owner}`: write `Vec<{item}>` or `ArrayVec<{item}, N>`"
        )),
        (_, Holder::One) if count.min == 0 => {
            Err(format!("{subject} may be absent from `{owner}`: write `Option<{item}>`"))
        }
        (Item::Integer, _) if matches_letter(grammar, occurrence.selector) => Err(format!(
            "{subject} can match a letter, which `{item}` would not read as a decimal digit: add `#[abnf(with = abnf_runtime::with::hex)]` for hexadecimal, or another `with`"
        )),
        _ => Ok(()),
    }
}

fn matches_letter(grammar: &Grammar, selector: &Selector) -> bool {
    let mut found = false;
    let mut rules = Vec::new();
    for step in selector.iter().filter_map(|path| path.last()) {
        match step {
            Step::Rule(rule) => rules.push(rule.index()),
            Step::Text(text) | Step::Word(text) => {
                found |= text.contains(|char: char| char.is_ascii_alphabetic())
            }
        }
    }
    let letters = |low: u32, high: u32| {
        (low..=high.min(0x7F)).any(|value| (value as u8).is_ascii_alphabetic())
    };
    for (rule, _) in grammar
        .rules
        .iter()
        .zip(graph::reachable(&grammar.references(), rules))
        .filter(|rule| rule.1)
    {
        rule.body.walk(&mut |expr| {
            found |= match &expr.kind {
                ExprKind::Text(text, _) => text.chars().any(|char| char.is_ascii_alphabetic()),
                ExprKind::Values(values) => values.iter().any(|&value| letters(value, value)),
                ExprKind::Range(low, high) => letters(*low, *high),
                _ => false,
            }
        });
    }
    found
}

/// Checks that each match of an enum's rule has just one variant.
pub(super) fn variants(
    grammar: &Grammar,
    sources: &Sources,
    rule: RuleId,
    copies: &Copies,
) -> Result<(), String> {
    let (counts, owner) = (copies.counts(&|_| true), &grammar[rule].name);
    if counts[0].max > 1 {
        return Err(format!(
            "one match of `{owner}` can hold several of these variants: give each alternative one variant, naming a rule that occurs once in it and in no other, or use a struct"
        ));
    } else if counts[0].min > 0 {
        return Ok(());
    }
    let (mut missing, mut todo, mut seen) =
        (Vec::new(), vec![&copies.rules[0].1], vec![false; counts.len()]);
    while let Some(expr) = todo.pop() {
        let count = |expr: &Expr| copies.count(expr, &|_| true, &counts);
        match (&expr.kind, copies.callee(expr)) {
            _ if count(expr).min > 0 => {}
            (ExprKind::Alternation(parts), _) => todo.extend(parts.iter().rev()),
            (_, Some(callee)) if counts[callee].max > 0 => {
                todo.extend(
                    (!std::mem::replace(&mut seen[callee], true))
                        .then_some(&copies.rules[callee].1),
                );
            }
            _ => {
                let text = &sources[expr.span.source].text()
                    [expr.span.start as usize..expr.span.end as usize];
                missing.push(format!(
                    "`{}`",
                    text.split_whitespace()
                        .collect::<Vec<_>>()
                        .join(" ")
                        .replace(char::is_control, " ")
                ));
            }
        }
    }
    Err(format!(
        "`{owner}` can match with none of these variants: add one for {}, named after its rule or literal or with `#[abnf(rule = \"...\")]`",
        missing.join(", and one for ")
    ))
}
