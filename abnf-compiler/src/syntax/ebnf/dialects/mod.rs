//! The EBNF of the W3C and of Go's specification, and mixtures of them with `=` and `;`.
//!
//! They differ in two things that only the whole text tells: whether `[…]` is a class or an option,
//! and whether a backslash is an escape. `lexer` settles those, and `rules` is the same for all.

mod characters;
mod lexer;
mod rules;

use std::collections::HashSet;

use super::Vocabulary;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Excerpt;
use crate::syntax::{Author, Parsed};
use lexer::{Dialect, Kind, Token};

/// Reads every definition in a text.
pub(super) fn parse(
    excerpt: &Excerpt,
    vocabulary: &Vocabulary,
    author: Author,
    guessed: bool,
) -> Parsed {
    let text = excerpt.text();
    let defined: HashSet<&str> = text.lines().flat_map(lexer::defined_names).collect();
    let is_name = |name: &str| defined.contains(name) || vocabulary.has(name);
    let lex = |escapes| {
        let classes = lexer::tokens(text, Dialect { escapes, options: false }, &is_name);
        let options = classes.iter().any(|token| lexer::shows_options(token, text, &is_name));
        let dialect = Dialect { escapes, options };
        (dialect, if options { lexer::tokens(text, dialect, &is_name) } else { classes })
    };
    let (plain, escaped) = (lex(false), lex(true));
    let faults = |(_, tokens): &(_, Vec<Token>)| {
        tokens.iter().filter(|token| token.kind == Kind::Invalid).count()
    };
    let has = |test: &dyn Fn(&str) -> bool| {
        escaped
            .1
            .iter()
            .any(|token| token.kind != Kind::Comment && test(&text[token.range.clone()]))
    };
    let is_go = has(&|token| token == "…" || token.starts_with('`'));
    let undecided = faults(&plain) == faults(&escaped) && !is_go;
    let escapes =
        if undecided { !has(&|token| token == "::=") } else { faults(&escaped) <= faults(&plain) };
    let (dialect, tokens) = if escapes { escaped } else { plain };

    let mut parsed = rules::read(excerpt, &tokens, dialect, (author, guessed));
    let has_backslash = |token: &&Token| {
        matches!(token.kind, Kind::Literal | Kind::Class)
            && text[token.range.clone()].contains('\\')
    };
    if let Some(token) = tokens.iter().find(has_backslash).filter(|_| undecided) {
        let reading = if escapes { "an escape" } else { "itself, as the W3C does" };
        let warning = Diagnostic::new(
            Code::Backslash,
            format!("nothing in this file tells what a backslash is, and it is read as {reading}"),
        );
        let span = excerpt.span(token.range.clone());
        let rule = parsed.definitions.iter_mut().rfind(|rule| rule.span <= span);
        rule.into_iter().for_each(|rule| {
            rule.diagnostics
                .push(warning.clone().at(span).help("write such characters as in `#x5C` or `#x0A`"))
        });
    }
    parsed
}
