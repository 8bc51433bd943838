//! Which document a text gives a name to. Without evidence there is no binding.

use super::leads::{Lead, mentions};
use super::works::{Opened, Works};
use crate::document::Cite;
use crate::grammar::{Citation, NamespaceId, is_abnf_itself, is_core_name};
use crate::source::Span;
use crate::syntax::{Definition, NodeKind};

/// How many documents a name is followed through.
const MAX_HOPS: usize = 4;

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

fn only_cites(rule: &Definition) -> bool {
    matches!(&rule.body.kind, NodeKind::Prose(prose) if Citation::read(prose, |_| false).is_some())
}
