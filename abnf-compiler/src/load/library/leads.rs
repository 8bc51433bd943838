//! Reading a document's English for the places that give a name to another document.

use std::collections::BTreeMap;
use std::ops::Range;

use super::evidence::{Evidence, Query};
use super::works::Works;
use crate::document::{Cite, Sentence};
use crate::grammar::{is_abnf_itself, is_core_name};
use crate::source::Span;
use crate::syntax::{Definition, NodeKind};

/// Words that show a sentence to be about grammar, and those that say where something comes from.
const GRAMMAR: &[&str] =
    &["abnf", "bnf", "grammar", "production", "non-terminal", "nonterminal", "formal syntax"];
const PARTS: &[&str] = &["rule", "syntax", "terminal", "element", "token", "symbol", "definition"];
const ORIGIN: &[&str] = &[
    "defin", "specif", "import", "from ", "see ", "taken", "borrow", "describ", "found ", "given ",
];
const REST: &[&str] = &[
    "not defined",
    "undefined",
    "not otherwise",
    "not explicitly",
    "not specified",
    "not expanded",
    "remaining",
    "all other",
    "other rules",
    "any other",
    "defined elsewhere",
];
const REUSE: &[&str] = &[
    "extend",
    "extension",
    "import",
    "inherit",
    "borrow",
    "reuse",
    "re-use",
    "uses ",
    "use ",
    "based on",
    "taken",
    "augments",
    "defined in",
    "defined therein",
    "used in",
    "draws",
    "update",
    "from ",
];

/// A place that may give a name to a document.
pub(super) struct Lead {
    pub span: Option<Span>,
    /// The first that defines the name is meant.
    pub cites: Vec<Cite>,
    /// Whether nothing weaker may count if the library lacks the first.
    pub firm: bool,
}

impl Lead {
    /// The citations of a sentence that may be for the name at `at`, the likeliest first.
    fn near(sentence: &Sentence, at: usize, firm: bool) -> Vec<Self> {
        let lead = |cites| Self { span: Some(sentence.span), cites, firm };
        if sentence.has(&["respectively"]) {
            return sentence.cites.iter().map(|cite| lead(vec![cite.clone()])).collect();
        }
        let (before, mut after) =
            sentence.cites.split_at(sentence.cites.partition_point(|cite| cite.at < at));
        let says = |range: Range<usize>, words: &[&str]| {
            words.iter().any(|word| sentence.lower[range.clone()].contains(word))
        };
        if after.first().is_some_and(|next| {
            says(at..next.at, &[" is not the ", " is not defined in", " differs from", " unlike "])
        }) {
            after = &after[1..];
        }
        let is_subject =
            before.last().is_some_and(|last| says(last.at..at, &[" defines ", " specifies "]));
        let (before, after) = (Vec::from_iter(before.iter().rev().cloned()), after.to_vec());
        vec![lead(if is_subject { [before, after] } else { [after, before] }.concat())]
    }
}

impl Works<'_> {
    pub(super) fn leads(
        &self,
        Query { from, key, .. }: Query<'_>,
        evidence: Evidence,
    ) -> Vec<Lead> {
        let said = self.said(from);
        let each = |sentence: &Sentence, firm| {
            let cites = sentence.cites.iter().filter(|cite| !is_abnf_itself(&cite.name));
            Vec::from_iter(cites.map(|cite| Lead {
                span: Some(sentence.span),
                cites: vec![cite.clone()],
                firm,
            }))
        };
        let listed = |mut cites: Vec<Cite>| {
            cites.retain(|cite| !is_abnf_itself(&cite.name));
            cites
                .into_iter()
                .map(|cite| Lead { span: None, cites: vec![cite], firm: false })
                .collect()
        };
        let sentences = said.sentences.iter();
        match evidence {
            Evidence::AtTheRule => {
                let users = self[from]
                    .rules
                    .iter()
                    .filter(|rule| !rule.comments.is_empty() && mentions(rule, key));
                let lead = |rule: &Definition| {
                    let text = rule
                        .comments
                        .iter()
                        .map(|comment| &*comment.text)
                        .collect::<Vec<_>>()
                        .join(" ");
                    let comment = Sentence::new(&text, rule.comments[0].span, &said.references);
                    let at = comment.places(key).next();
                    let is_about_another = rule.body.contains(|kind| {
                        matches!(kind, NodeKind::Name(name) if comment.places(&name.text.to_ascii_lowercase()).any(|at| is_subject(&comment, at + name.text.len())))
                    });
                    (at.is_some() || !is_core_name(key) && !is_about_another).then(|| {
                        Lead::near(&comment, at.unwrap_or(0), at.is_some() && comment.has(ORIGIN))
                    })
                };
                users.filter_map(lead).flatten().collect()
            }
            Evidence::Named | Evidence::Mentioned => {
                let leads = sentences.filter_map(|sentence| naming(sentence, key));
                leads.filter(|lead| lead.0 == evidence).flat_map(|lead| lead.1).collect()
            }
            Evidence::Blanket => {
                let gives_rest = |sentence: &&Sentence| {
                    sentence.has(REST) && (sentence.has(GRAMMAR) || sentence.has(PARTS))
                };
                sentences
                    .filter(gives_rest)
                    .flat_map(|sentence| {
                        each(sentence, sentence.has(GRAMMAR) || sentence.has(&["rule"]))
                    })
                    .collect()
            }
            Evidence::Reused => {
                let reuses = |sentence: &&Sentence| sentence.has(GRAMMAR) && sentence.has(REUSE);
                sentences.filter(reuses).flat_map(|sentence| each(sentence, false)).collect()
            }
            Evidence::Updated => listed(said.references.updated.clone()),
            Evidence::Normative => listed(said.references.normative.clone()),
            Evidence::Sole => {
                let cites = sentences
                    .flat_map(|sentence| sentence.cites.clone())
                    .chain(said.references.all());
                let cites: BTreeMap<_, _> =
                    cites.map(|cite| ((cite.name.len(), cite.name.clone()), cite)).collect();
                listed(cites.into_values().collect())
            }
        }
    }
}

/// The lead of a sentence that has a name, and speaks of it as one.
fn naming(sentence: &Sentence, key: &str) -> Option<(Evidence, Vec<Lead>)> {
    let is_marked = |&at: &usize| {
        let written = &sentence.text[at..at + key.len()];
        sentence.text[..at].ends_with(['<', '"', '\'', '`'])
            || written.contains('-')
            || written[1..].contains(char::is_uppercase)
    };
    let (marked, is_about_rules) =
        (sentence.places(key).find(is_marked), sentence.has(GRAMMAR) || sentence.has(PARTS));
    let at = marked.or_else(|| {
        sentence.places(key).next().filter(|_| !is_core_name(key) && sentence.has(ORIGIN))
    })?;
    // In `date-time values as in [RFC3339]` the word is English.
    let is_quoted = sentence.text[..at].ends_with(['<', '"', '\'', '`']);
    if !is_about_rules && !is_quoted && sentence.lower[at + key.len()..].starts_with(" value") {
        return None;
    }
    let is_firm =
        sentence.has(ORIGIN) && (sentence.has(GRAMMAR) || marked.is_some() && is_about_rules);
    let next = sentence.cites.iter().map(|cite| cite.at).find(|&cite| cite > at).unwrap_or(at);
    let says_defined = ["defined", "specified", "imported"]
        .iter()
        .any(|word| sentence.lower[at..next].contains(word));
    let evidence = if is_firm || says_defined { Evidence::Named } else { Evidence::Mentioned };
    (sentence.has(ORIGIN) || is_about_rules).then(|| (evidence, Lead::near(sentence, at, is_firm)))
}

/// Whether the words from `end` on say where the name before them comes from.
fn is_subject(sentence: &Sentence, end: usize) -> bool {
    let rest = sentence.lower[end..].trim_start_matches(['>', '"', '\'', '`', ' ']);
    ["is ", "as ", "are ", "from ", "defined "].iter().any(|word| rest.starts_with(word))
}

/// Whether a definition uses or extends a name.
pub(super) fn mentions(rule: &Definition, key: &str) -> bool {
    rule.extends && rule.name.text.eq_ignore_ascii_case(key)
        || rule.body.contains(|kind| match kind {
            NodeKind::Name(name) => name.text.eq_ignore_ascii_case(key),
            NodeKind::Prose(prose) => prose.eq_ignore_ascii_case(key),
            _ => false,
        })
}
