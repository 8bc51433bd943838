//! EBNF: ISO/IEC 14977, Wirth's form without commas, and in `dialects` those of the W3C and of Go.

mod dialects;
mod expressions;
mod tokens;
mod vocabulary;

pub(crate) use vocabulary::Vocabulary;

use std::collections::HashSet;

use pest::Parser;

use super::spacing::{self, squeeze};
use super::{Author, Case, Definition, Name, NodeKind, Parsed};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Comment, Excerpt};
use expressions::Reader;

#[derive(pest_derive::Parser)]
#[grammar = "syntax/ebnf/ebnf.pest"]
struct Ebnf;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// What holds for all the rules of a text.
#[derive(Clone, Copy)]
struct Context<'a> {
    excerpt: &'a Excerpt,
    vocabulary: &'a Vocabulary,
    author: Author,
    /// The text has commas, so words that fit no known name are more likely one name than several.
    has_commas: bool,
    /// The file is not Unicode, so what a literal holds beyond ASCII is not known.
    guessed: bool,
}

/// The names that a text defines. They must be known before any text that uses them is parsed.
pub(crate) fn defined_names(excerpt: &Excerpt) -> Vec<String> {
    let pairs = Ebnf::parse(Rule::text, excerpt.text()).into_iter().flatten();
    let productions = pairs.filter(|pair| pair.as_rule() == Rule::production);
    let heads = productions.filter_map(|production| production.into_inner().next());
    heads.map(|head| Name::new(&squeeze(head.as_str()), Case::Sensitive).text).collect()
}

/// Reads every definition in a text, in the dialect that leaves the least unexplained.
pub(crate) fn parse(
    excerpt: &Excerpt,
    vocabulary: &Vocabulary,
    author: Author,
    guessed: bool,
) -> Parsed {
    let mut standard = standard(excerpt, vocabulary, author, guessed);
    let faults = unexplained(&standard, vocabulary);
    let is_too_deep = standard.fatal.as_ref().is_some_and(|fatal| fatal.code == Code::Limit);
    if faults > 0 && !is_too_deep {
        let (other, has_signs) = dialects::parse(excerpt, vocabulary, author, guessed);
        // A misspelt name in an option is no reason to read that as a class.
        let others = unexplained(&other, vocabulary);
        if has_signs && others <= faults || standard.has_errors() && others < faults {
            return other;
        }
    }
    standard.definitions.iter_mut().for_each(warn_of_escapes);
    standard
}

/// The standard has no escapes, and a text that is sound by it may still be meant as Go's.
fn warn_of_escapes(rule: &mut Definition) {
    let mut place = None;
    rule.body.walk(&mut |node| {
        if matches!(&node.kind, NodeKind::Text(text, _) if ["\\n", "\\r", "\\t"].contains(&&**text))
        {
            place.get_or_insert(node.span);
        }
    });
    let warning = Diagnostic::new(
        Code::Backslash,
        "this is read as a backslash and a letter, as the standard has no escapes",
    );
    let help = "write a control character as in `? %x0A ?`, and the two characters as two literals";
    rule.diagnostics.extend(place.map(|place| warning.at(place).help(help)));
}

/// How many errors, undefined names and pieces of prose a reading has.
fn unexplained(parsed: &Parsed, vocabulary: &Vocabulary) -> usize {
    let defined: HashSet<&str> = parsed.definitions.iter().map(|rule| &*rule.name.text).collect();
    let diagnostics =
        parsed.definitions.iter().flat_map(|rule| &rule.diagnostics).chain(&parsed.strays);
    // A name with two readings is explained, though an error.
    let errors = diagnostics.filter(|found| found.is_error() && found.code != Code::AmbiguousName);
    let errors = errors.count() + usize::from(defined.is_empty());
    // An error hides the names round it, and a fatal one all after it.
    let mut count = 4 * errors + if parsed.fatal.is_some() { usize::MAX / 2 } else { 0 };
    for rule in &parsed.definitions {
        rule.body.walk(&mut |node| match &node.kind {
            NodeKind::Name(name) => {
                count += usize::from(!defined.contains(&*name.text) && !vocabulary.has(&name.text))
            }
            NodeKind::Prose(_) => count += 1,
            _ => {}
        });
    }
    count
}

/// The same, as the standard or Wirth would have it.
pub(crate) fn standard(
    excerpt: &Excerpt,
    vocabulary: &Vocabulary,
    author: Author,
    guessed: bool,
) -> Parsed {
    let mut parsed = Parsed::default();
    let Ok(pairs) = Ebnf::parse(Rule::text, excerpt.text()) else {
        parsed.fatal =
            Some(Diagnostic::new(Code::Syntax, "this is not EBNF").at(excerpt.span(0..0)));
        return parsed;
    };
    let mut has_commas = false;
    for pair in pairs.clone().flatten() {
        has_commas |= pair.as_rule() == Rule::comma;
        parsed.fatal = parsed.fatal.take().or_else(|| tokens::fatal(excerpt, &pair));
    }
    let context = Context { excerpt, vocabulary, author, has_commas, guessed };
    let mut pairs: Vec<Pair<'_>> = pairs.collect();
    pairs.retain(|pair| matches!(pair.as_rule(), Rule::production | Rule::comment | Rule::stray));
    let last = pairs.iter().rposition(|pair| pair.as_rule() == Rule::production);
    let mut taken = 0;
    for (index, pair) in pairs.iter().enumerate() {
        if pair.as_rule() == Rule::production {
            let first = first_comment_above(excerpt.text(), &pairs, taken, index);
            parsed.comments.extend(comments(excerpt, &pairs[taken..first]));
            taken = end_of_comments_beside(excerpt.text(), &pairs, index);
            let is_last = last == Some(index);
            let mut rule = definition(context, &pairs[first..taken], index - first, is_last);
            // The rule that runs into a fatal error has no other.
            if is_last && parsed.fatal.as_ref().is_some_and(|fatal| lies_in(fatal, excerpt, pair)) {
                rule.diagnostics.clear();
            }
            parsed.definitions.push(rule);
        } else if pair.as_rule() == Rule::stray
            && (index == 0 || pairs[index - 1].as_rule() != Rule::stray)
        {
            parsed.strays.push(tokens::stray(excerpt, pair));
        }
    }
    parsed.comments.extend(comments(excerpt, &pairs[taken..]));
    parsed
}

/// The lines of the comments among `pairs`.
fn comments(excerpt: &Excerpt, pairs: &[Pair<'_>]) -> Vec<Comment> {
    let mut comments = Vec::new();
    for pair in pairs.iter().filter(|pair| pair.as_rule() == Rule::comment) {
        let span = excerpt.span(range(pair));
        let lines = pair.as_str()[2..].trim_end_matches("*)").lines();
        let lines = lines.map(|line| squeeze(line.trim().trim_matches('*')));
        comments.extend(lines.filter(|text| !text.is_empty()).map(|text| Comment { text, span }));
    }
    comments
}

fn range(pair: &Pair<'_>) -> std::ops::Range<usize> {
    pair.as_span().start()..pair.as_span().end()
}

fn lies_in(diagnostic: &Diagnostic, excerpt: &Excerpt, pair: &Pair<'_>) -> bool {
    diagnostic.span().is_some_and(|span| span.start < excerpt.span(range(pair)).end)
}

fn line_breaks_between(text: &str, before: &Pair<'_>, after: &Pair<'_>) -> usize {
    text[range(before).end..range(after).start].matches('\n').count()
}

fn first_comment_above(text: &str, pairs: &[Pair<'_>], taken: usize, rule: usize) -> usize {
    let adjoins = |&at: &usize| {
        pairs[at].as_rule() == Rule::comment
            && line_breaks_between(text, &pairs[at], &pairs[at + 1]) < 2
    };
    (taken..rule).rev().take_while(adjoins).last().unwrap_or(rule)
}

fn end_of_comments_beside(text: &str, pairs: &[Pair<'_>], rule: usize) -> usize {
    let adjoins = |&at: &usize| {
        pairs[at].as_rule() == Rule::comment
            && line_breaks_between(text, &pairs[at - 1], &pairs[at]) == 0
    };
    (rule + 1..pairs.len()).take_while(adjoins).last().unwrap_or(rule) + 1
}

/// `pairs` are a production, at `index`, and the comments round it.
fn definition<'a>(
    context: Context<'a>,
    pairs: &[Pair<'a>],
    index: usize,
    is_last: bool,
) -> Definition {
    let mut reader = Reader::new(context);
    reader.comments.extend(pairs.iter().filter(|pair| pair.as_rule() == Rule::comment).cloned());
    let mut definition = reader.production(pairs[index].clone(), is_last);

    reader.comments.sort_by_key(|comment| range(comment).start);
    definition.comments = comments(context.excerpt, &reader.comments);

    let text = context.excerpt.text();
    let (start, end) = (range(&pairs[0]).start, range(&pairs[pairs.len() - 1]).end);
    let start = text[..start].trim_end_matches([' ', '\t']).len();
    let lines = spacing::lines(text[start..end].trim_end());
    definition.text = spacing::unindent(&lines, lines[0].indent);
    definition
}
