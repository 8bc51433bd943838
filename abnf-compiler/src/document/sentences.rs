//! The sentences of a document that may say where rules come from.

use super::references::{Cite, References};
use crate::source::{Excerpt, Span};
use crate::syntax::Definition;
use crate::syntax::spacing::{self, Line};

/// The most paragraphs of a list that count as the rest of the sentence before it.
const MAX_ITEMS: usize = 24;

/// The paragraphs that may be those of a front page.
const FRONT: usize = 12;

/// A sentence that cites a document, or speaks of what is implied.
#[derive(Clone, Debug)]
pub(crate) struct Sentence {
    pub text: String,
    /// The same, with ASCII in lower case.
    pub lower: String,
    /// The start of its paragraph.
    pub span: Span,
    pub cites: Vec<Cite>,
}

impl Sentence {
    pub fn new(text: &str, span: Span, references: &References) -> Self {
        Self {
            text: text.to_owned(),
            lower: text.to_ascii_lowercase(),
            span,
            cites: references.cites(text),
        }
    }

    /// Each place at which it has a name as a word of its own.
    pub fn places(&self, key: &str) -> impl Iterator<Item = usize> {
        let in_name = |char: char| char.is_alphanumeric() || "-_".contains(char);
        let found = self.lower.match_indices(key).map(|found| found.0);
        found.filter(move |&at| {
            !self.lower[..at].ends_with(|char| in_name(char) || char == '[')
                && !self.lower[at + key.len()..].starts_with(in_name)
        })
    }

    /// Whether some word begins with one of these.
    pub fn has(&self, starts: &[&str]) -> bool {
        let begins = |at: usize| !self.lower[..at].ends_with(char::is_alphanumeric);
        starts.iter().any(|start| self.lower.match_indices(start).any(|found| begins(found.0)))
    }
}

/// The references and the sentences of `prose`, outside the code of `rules` but with their comments.
pub(crate) fn sentences(prose: &Excerpt, rules: &[Definition]) -> (References, Vec<Sentence>) {
    let own = || rules.iter().filter(|rule| rule.span.source == prose.source());
    let mut code: Vec<Span> =
        own().filter(|rule| !rule.doubtful).map(|rule| rule.span.to(rule.body.span)).collect();
    code.sort_unstable();
    let (mut references, mut paragraphs) = (References::default(), Vec::<(String, Span)>::new());
    let lines = spacing::lines(prose.text());
    let is_gap = |line: &Line<'_>| line.content.trim_start_matches(';').trim().is_empty();
    for lines in lines.split(is_gap).filter(|lines| !lines.is_empty()) {
        let (span, mut text) = (prose.span(lines[0].at..lines[0].end()), String::new());
        let rule_at = |span: Span| {
            code.get(code.partition_point(|rule| rule.end <= span.start))
                .filter(|rule| rule.start <= span.end)
        };
        let has_code =
            rule_at(span.to(prose.span(lines[lines.len() - 1].at..lines[lines.len() - 1].end())))
                .is_some();
        for line in lines {
            if has_code && rule_at(prose.span(line.at..line.end())).is_some() {
                continue;
            }
            if paragraphs.len() < FRONT {
                references.note_field(line.content);
            }
            // A name may be broken at its hyphen.
            text += if text.is_empty() || text.ends_with('-') { "" } else { " " };
            text += line.content.trim_start_matches([';', ' ']).trim_end();
        }
        match paragraphs.last_mut() {
            // A page break may lie inside a sentence.
            Some((last, _))
                if !has_code
                    && last.ends_with(|char: char| char.is_lowercase() || char == ',')
                    && text.starts_with(char::is_lowercase) =>
            {
                *last += &format!(" {text}");
            }
            _ => paragraphs.push((text, span)),
        }
    }
    paragraphs.retain(|paragraph| !references.note(&paragraph.0));
    let listed = paragraphs.len();
    for rule in own().filter(|rule| !rule.comments.is_empty()) {
        paragraphs.push((comments(rule), rule.comments[0].span));
    }

    let mut all = Vec::new();
    for (at, (text, span)) in paragraphs.iter().enumerate() {
        if !text.contains('[')
            && !text.contains("RFC")
            && !text.contains("{{")
            && !text.contains("mplied")
        {
            continue;
        }
        let mut text = text.clone();
        if text.ends_with(':') && at < listed {
            let items = paragraphs[at + 1..listed].iter().take(MAX_ITEMS).map(|item| &item.0);
            let is_item =
                |item: &&String| !item.is_empty() && (!item.contains(". ") && !item.ends_with(':'));
            for item in items.take_while(is_item) {
                text += &format!(" {item}");
                if item.ends_with('.') {
                    break;
                }
            }
        }
        all.extend(split(&text).map(|sentence| Sentence::new(sentence, *span, &references)));
    }
    all.retain(|sentence| !sentence.cites.is_empty() || sentence.has(&["implied"]));
    (references, all)
}

fn comments(rule: &Definition) -> String {
    rule.comments.iter().map(|comment| &*comment.text).collect::<Vec<_>>().join(" ")
}

fn split(paragraph: &str) -> impl Iterator<Item = &str> {
    let is_end = |&at: &usize| {
        let after = &paragraph[at + 1..];
        after.starts_with("  ")
            || after.trim_start().starts_with(char::is_uppercase)
                && !paragraph[..at].ends_with("e.g")
    };
    let ends =
        paragraph.match_indices(". ").map(|found| found.0).filter(is_end).chain([paragraph.len()]);
    ends.scan(0, |start, end| {
        Some(paragraph[std::mem::replace(start, end)..end].trim_start_matches(['.', ' ']))
    })
}
