//! Alternatives that take what a sibling refuses, though it begins with that sibling's word.

use std::collections::HashSet;

use abnf_compiler::Grammar;
use abnf_compiler::diagnostic::brief;
use abnf_compiler::grammar::catch_all::{Candidate, candidates, spelled};
use abnf_compiler::grammar::{Expr, ExprKind, RuleId};
use abnf_compiler::regular::{Fuel, Languages};
use abnf_compiler::sentence::Engine;

use super::{FUEL_EACH, FUEL_IN_ALL, MAX_FINDINGS};
use crate::finding::Finding;
use crate::interpreter::Interpreter;
use crate::text::{argument, quoted};

/// The words that are tried for one alternative.
const MAX_WORDS: usize = 64;

/// An input that seems to be swallowed.
struct Suspect {
    rule: RuleId,
    candidate: usize,
    word: usize,
    input: Vec<u8>,
}

/// Each finding has an input that the engine takes for the catch-all and for none of its siblings.
pub(super) fn find(grammar: &Grammar) -> Vec<Finding> {
    let candidates = candidates(grammar);
    let suspects = suspects(grammar, &candidates);
    if suspects.is_empty() {
        return Vec::new();
    }
    // The engine runs rules, so each suspect's siblings become one.
    let mut probe = grammar.clone();
    let siblings =
        |suspect: &Suspect| grammar[suspect.rule].helper(siblings(&candidates[suspect.candidate]));
    probe.rules.extend(suspects.iter().map(siblings));
    let Ok(engine) = Interpreter::new(&probe, abnf_compiler::Limits::DEFAULT) else {
        return Vec::new();
    };
    let mut seen = HashSet::new();
    let finding = |(Suspect { rule, candidate, word, input }, siblings): (&Suspect, u32)| {
        let is_swallowed = engine.accept(*rule, input).is_ok()
            && engine.accept(RuleId(siblings), input).is_err()
            && probe.reached_hook(RuleId(siblings)).is_none();
        (is_swallowed && seen.insert(*rule)).then(|| {
            let (name, input) = (brief(&grammar[*rule].qualified_name()), brief(&quoted(input, grammar.encoding)));
            let Candidate { alternative, words, .. } = &candidates[*candidate];
            Finding::warning("catch-all", format!("`{name}` is a catch-all: it takes {input}, which begins with a sibling's word"))
                .at(alternative.span, "this takes it")
                .at(words[*word].span, "this has the word, and refuses it")
                .help(format!("to refuse such input, add `only_unknown = [\"{name}\"]`, or here `--only-unknown {}`", argument(&name)))
        })
    };
    suspects.iter().zip(grammar.rules.len() as u32..).filter_map(finding).collect()
}

fn siblings(candidate: &Candidate<'_>) -> Expr {
    let all = candidate.siblings.iter().copied().cloned().collect();
    Expr { kind: ExprKind::Alternation(all), span: candidate.alternative.span }
}

fn suspects(grammar: &Grammar, candidates: &[Candidate<'_>]) -> Vec<Suspect> {
    if candidates.is_empty() {
        return Vec::new();
    }
    let Ok(mut languages) = Languages::new(grammar) else { return Vec::new() };
    let mut left = FUEL_IN_ALL;
    let suspect = |(index, candidate): (usize, &Candidate<'_>)| {
        let ExprKind::Rule(rule) = candidate.alternative.kind else { return None };
        let (head, siblings) = (Expr::run(candidate.head), siblings(candidate));
        let (mut fuel, words) = (Fuel(left.min(FUEL_EACH.0)), candidate.words.iter().enumerate());
        left -= fuel.0;
        let found = words.take(MAX_WORDS).find_map(|(place, word)| {
            let word = &spelled(word);
            languages.includes(&head, word, &mut fuel).ok()?.then_some(())?;
            let known = Expr::run(&[std::slice::from_ref(word), candidate.rest].concat());
            Some((place, languages.difference(&known, &siblings, &mut fuel).ok()??))
        });
        left += fuel.0;
        found.map(|(word, input)| Suspect { rule, candidate: index, word, input })
    };
    candidates.iter().enumerate().filter_map(suspect).take(MAX_FINDINGS).collect()
}
