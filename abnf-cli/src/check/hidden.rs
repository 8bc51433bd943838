//! Alternatives that no preferred parse uses, because earlier ones match all that they do.

use std::collections::HashSet;
use std::ops::Range;

use abnf_compiler::Grammar;
use abnf_compiler::diagnostic::brief;
use abnf_compiler::grammar::{Case, Expr, ExprKind, Origin, Rule, RuleId};
use abnf_compiler::regular::Languages;
use abnf_compiler::sentence::Generator;

use super::{FUEL_EACH, FUEL_IN_ALL, MAX_FINDINGS, generator};
use crate::finding::Finding;
use crate::interpreter::Interpreter;
use crate::text::quoted;

/// An alternation with alternatives that are proved hidden.
struct Suspect<'a> {
    owner: &'a Rule,
    alternatives: &'a [Expr],
    hidden: Vec<usize>,
}

/// Each finding has an input that the engine takes both for the alternative and for an earlier one.
pub(super) fn find(grammar: &Grammar) -> Vec<Finding> {
    let suspects = suspects(grammar);
    if suspects.is_empty() {
        return Vec::new();
    }
    // The engine runs rules, so each alternative becomes one.
    let mut probe = grammar.clone();
    let mut add = |suspect: &Suspect<'_>| {
        let first = probe.rules.len() as u32;
        probe
            .rules
            .extend(suspect.alternatives.iter().map(|body| suspect.owner.helper(body.clone())));
        first
    };
    let firsts: Vec<u32> = suspects.iter().map(&mut add).collect();
    let Some(generator) = generator(&probe) else {
        return Vec::new();
    };
    let places = suspects.iter().zip(firsts).flat_map(|(suspect, first)| {
        let describe = move |&place: &usize| {
            (first..first + place as u32, respells(suspect.alternatives, place))
        };
        suspect.hidden.iter().map(describe)
    });
    let finding = |(earlier, respells)| {
        Some(witness(&probe, &generator, earlier)?.help(match respells {
            true => "a string matches in any letter case; further such pairs are not reported",
            false => "what matches is the same either way; to see it in a parse, move it forward",
        }))
    };
    places.take(MAX_FINDINGS).filter_map(finding).collect()
}

fn suspects(grammar: &Grammar) -> Vec<Suspect<'_>> {
    let Ok(mut languages) = Languages::new(grammar) else { return Vec::new() };
    let (mut suspects, mut seen, mut fuel) = (Vec::new(), HashSet::new(), FUEL_IN_ALL);
    let mut has_respelling = false;
    let is_written_out = |rule: &&Rule| rule.origin == Origin::Own && rule.hook.is_none();
    for owner in grammar.rules.iter().filter(is_written_out) {
        owner.body.walk(&mut |expr| {
            let ExprKind::Alternation(alternatives) = &expr.kind else {
                return;
            };
            // A list or an alias holds copies of what was written once.
            let written = (expr.span, alternatives.len());
            if fuel == 0 || suspects.len() == MAX_FINDINGS || !seen.insert(written) {
                return;
            }
            let mut left = FUEL_EACH;
            let hidden = languages.hidden(alternatives, &mut left).unwrap_or_default();
            // A grammar that writes `"a" / "A"` once does so throughout, and one warning tells it.
            let is_news = |&place: &usize| {
                !respells(alternatives, place) || !std::mem::replace(&mut has_respelling, true)
            };
            let hidden: Vec<usize> = hidden.into_iter().filter(is_news).collect();
            fuel = fuel.saturating_sub(FUEL_EACH.0 - left.0);
            // The proof knows nothing of sizes.
            let is_counted =
                || grammar.counted.iter().any(|counted| counted.lies_in(expr, grammar));
            if let Some(&last) = hidden.last().filter(|_| !is_counted()) {
                suspects.push(Suspect { owner, alternatives: &alternatives[..=last], hidden });
            }
        });
    }
    suspects
}

/// Whether an alternative is the string just before it in another letter case.
fn respells(alternatives: &[Expr], place: usize) -> bool {
    match (&alternatives[place.saturating_sub(1)].kind, &alternatives[place].kind) {
        (ExprKind::Text(first, Case::Insensitive), ExprKind::Text(second, _)) => {
            first != second && first.eq_ignore_ascii_case(second)
        }
        _ => false,
    }
}

/// The finding for the alternative that follows the `earlier` rules of the probe.
fn witness(
    probe: &Grammar,
    generator: &Generator<Interpreter>,
    earlier: Range<u32>,
) -> Option<Finding> {
    let hidden = RuleId(earlier.end);
    let input = generator.shortest(hidden).ok()?;
    let takes = |&rule: &RuleId| generator.engine().check(rule, &input).is_ok();
    let winner = earlier.map(RuleId).find(takes)?;
    let (name, input) = (brief(&probe[hidden].name), brief(&quoted(&input, probe.encoding)));
    let message =
        format!("an alternative of `{name}` is hidden: earlier ones match all that it does");
    let finding = Finding::warning("hidden-alternative", message)
        .at(probe[hidden].body.span, "this is never chosen")
        .at(probe[winner].body.span, format!("this takes {input} first"));
    Some(finding)
}
