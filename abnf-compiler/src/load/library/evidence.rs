//! Which document a text gives a name to. Without evidence there is no binding.

use std::collections::BTreeMap;
use std::ops::Range;

use super::works::{Opened, Works};
use crate::document::{Cite, Sentence};
use crate::grammar::{Citation, NamespaceId, is_abnf_itself, is_core_name};
use crate::source::Span;
use crate::syntax::{Definition, NodeKind};

/// How many documents a name is followed through.
const MAX_HOPS: usize = 4;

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

/// The kinds of evidence, the strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    AtTheRule,
    /// A sentence says that the name is defined in the document.
    Named,
    /// One has both, and speaks of grammar.
    Mentioned,
    Blanket,
    Reused,
    Updated,
    Normative,
    Sole,
}

impl Evidence {
    pub fn describe(self) -> &'static str {
        match self {
            Self::AtTheRule => "prose or a comment at the rule cites it",
            Self::Named | Self::Mentioned => "a sentence names the rule and the document",
            Self::Blanket => "a sentence gives it the rules that are not defined",
            Self::Reused => "a sentence says that the grammar rests on it",
            Self::Updated => "this document updates it",
            Self::Normative => {
                "it is the only normative reference in the library that defines the name"
            }
            Self::Sole => "it is the only cited document in the library that defines the name",
        }
    }
}

/// A name to find.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub from: NamespaceId,
    /// In lower case.
    pub key: &'a str,
    /// The weakest evidence that will do.
    pub weakest: Evidence,
}

pub(super) enum Answer {
    Found(NamespaceId, Evidence, Option<Span>),
    /// The evidence for these is equal, and their definitions differ.
    Tied(Vec<NamespaceId>),
    /// The text gives it to these documents, and the library lacks them.
    Missing(Vec<String>, Span),
    /// No cited document that is there defines it. These are not there.
    Nowhere(Vec<String>),
}

/// A place that may give a name to a document.
struct Lead {
    span: Option<Span>,
    /// The first that defines the name is meant.
    cites: Vec<Cite>,
    /// Whether nothing weaker may count if the library lacks the first.
    firm: bool,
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
    pub fn find(&mut self, query: Query<'_>) -> Answer {
        self.search(query, &mut Vec::new())
    }

    /// A document that the library lacks, and that the text points to, if `found` is no more than
    /// a place in the references.
    pub fn absent_rival(&mut self, query: Query<'_>, found: Evidence) -> Option<String> {
        let kinds =
            [Evidence::AtTheRule, Evidence::Named, Evidence::Blanket, Evidence::Reused].into_iter();
        let leads = Vec::from_iter(
            kinds.filter(|_| found >= Evidence::Normative).flat_map(|kind| self.leads(query, kind)),
        );
        let mut cites = leads
            .iter()
            .filter_map(|lead| lead.cites.first())
            .filter(|cite| cite.name.starts_with("rfc") && !is_abnf_itself(&cite.name));
        cites
            .find(|cite| matches!(self.open(cite, Some(query.key)), Opened::Missing))
            .map(Cite::title)
    }

    /// Finds a name that prose cites a document for.
    pub fn find_cited(&mut self, query: Query<'_>, citation: &Citation, span: Span) -> Answer {
        let said = self.said(query.from);
        let cites =
            citation.documents.iter().flat_map(|label| said.references.each(label, 0)).collect();
        let lead = Lead { span: Some(span), cites, firm: true };
        let answer = self.weigh(query, Evidence::AtTheRule, &[lead], &mut vec![query.from]);
        answer.unwrap_or(Answer::Nowhere(Vec::new()))
    }

    /// `trail` has the documents that the name has been followed through.
    fn search(&mut self, query: Query<'_>, trail: &mut Vec<NamespaceId>) -> Answer {
        use Evidence::*;
        trail.push(query.from);
        let (mut tied, mut absent) = (None::<(Vec<NamespaceId>, Evidence)>, Vec::new());
        for evidence in [AtTheRule, Named, Mentioned, Blanket, Reused, Updated, Normative, Sole]
            .into_iter()
            .filter(|&kind| kind <= query.weakest)
        {
            let leads = self.leads(query, evidence);
            // Weaker evidence can still decide between equals.
            match (self.weigh(query, evidence, &leads, trail), &tied) {
                (Some(Answer::Found(id, _, span)), Some((equals, first)))
                    if equals.contains(&id) =>
                {
                    return Answer::Found(id, *first, span);
                }
                (Some(Answer::Tied(equals)), None) => tied = Some((equals, evidence)),
                (Some(answer), None) => return answer,
                _ => {}
            }
            let cites = leads.iter().flat_map(|lead| &lead.cites).filter(|_| evidence == Sole);
            absent.extend(
                cites
                    .filter(|cite| {
                        cite.name.starts_with("rfc")
                            && matches!(self.open(cite, Some(query.key)), Opened::Missing)
                    })
                    .map(Cite::title),
            );
        }
        tied.map_or(Answer::Nowhere(absent), |(equals, _)| Answer::Tied(equals))
    }

    fn leads(&self, Query { from, key, .. }: Query<'_>, evidence: Evidence) -> Vec<Lead> {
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

    /// What leads of one kind say, if anything.
    fn weigh(
        &mut self,
        query: Query<'_>,
        evidence: Evidence,
        leads: &[Lead],
        trail: &mut Vec<NamespaceId>,
    ) -> Option<Answer> {
        let (mut found, mut missing) = (Vec::<(NamespaceId, Option<Span>)>::new(), Vec::new());
        for lead in leads {
            // A core rule is another's only by the citation that stands nearest.
            let count = if is_core_name(query.key) { 1 } else { usize::MAX };
            let cites = lead.cites.iter().take(count).filter(|cite| !is_abnf_itself(&cite.name));
            let (mut absent, follows) =
                (None, lead.firm || (Evidence::Blanket..=Evidence::Updated).contains(&evidence));
            let supplier = cites.enumerate().find_map(|(place, cite)| {
                let id = match self.open(cite, Some(query.key).filter(|_| !follows)) {
                    Opened::Work(id) if !trail.contains(&id) => id,
                    Opened::Missing if place == 0 && lead.firm => {
                        absent = lead.span.map(|span| (cite.title(), span));
                        return None;
                    }
                    _ => return None,
                };
                self.supplier(Query { from: id, ..query }, evidence, follows, trail)
            });
            found.extend(
                supplier
                    .filter(|id| found.iter().all(|known| known.0 != *id))
                    .map(|id| (id, lead.span)),
            );
            missing.extend(absent);
        }
        // A document that only extends the rule, or cites another for it, yields to one that has it.
        let has_own = |id: NamespaceId| {
            self[id].definitions(query.key).iter().any(|rule| !rule.extends && !only_cites(rule))
        };
        if found.iter().any(|&(id, _)| has_own(id)) {
            found.retain(|&(id, _)| has_own(id));
        }
        match (found.split_first(), missing.first()) {
            (Some((&(first, span), others)), _)
                if others.iter().all(|other| self.agree([first, other.0], query.key, 0)) =>
            {
                Some(Answer::Found(first, evidence, span))
            }
            (Some(_), _) => Some(Answer::Tied(found.into_iter().map(|found| found.0).collect())),
            (None, Some(&(_, span))) => {
                let mut titles: Vec<String> =
                    missing.into_iter().map(|missing| missing.0).collect();
                titles.dedup();
                Some(Answer::Missing(titles, span))
            }
            (None, None) => None,
        }
    }

    /// The document itself if it defines the name, else if it is one that the search `follows`, the
    /// one that it takes the name from.
    fn supplier(
        &mut self,
        query: Query<'_>,
        evidence: Evidence,
        follows: bool,
        trail: &mut Vec<NamespaceId>,
    ) -> Option<NamespaceId> {
        let work = &self[query.from];
        if work
            .definitions(query.key)
            .iter()
            .any(|rule| !rule.doubtful || evidence <= Evidence::Mentioned && !rule.has_errors())
        {
            return Some(query.from);
        }
        let uses = work.rules.iter().any(|rule| mentions(rule, query.key));
        if !follows
            || !uses && evidence != Evidence::Blanket
            || trail.len() == MAX_HOPS
            || is_core_name(query.key)
        {
            return None;
        }
        let (before, weakest) =
            (trail.len(), if uses { Evidence::Sole } else { Evidence::Blanket });
        let answer = self.search(Query { weakest, ..query }, trail);
        trail.truncate(before);
        if let Answer::Found(id, ..) = answer { Some(id) } else { None }
    }

    /// Whether two documents define a name alike, and so all that it uses.
    fn agree(&self, pair: [NamespaceId; 2], key: &str, depth: usize) -> bool {
        let [first, second] = pair.map(|id| self[id].definitions(key));
        let print = |rule: &&Definition| rule.body.fingerprint();
        let mut agree = depth < MAX_HOPS && first.iter().map(print).eq(second.iter().map(print));
        for rule in first {
            rule.body.walk(&mut |node| {
                if let NodeKind::Name(name) = &node.kind {
                    let key = name.text.to_ascii_lowercase();
                    agree = agree && (is_core_name(&key) || self.agree(pair, &key, depth + 1));
                }
            });
        }
        agree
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

fn only_cites(rule: &Definition) -> bool {
    matches!(&rule.body.kind, NodeKind::Prose(prose) if Citation::read(prose, |_| false).is_some())
}
