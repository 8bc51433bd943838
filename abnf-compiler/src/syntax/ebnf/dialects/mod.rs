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

/// Reads every definition in a text, and says whether that has any sign which only these dialects have.
pub(super) fn parse(
    excerpt: &Excerpt,
    vocabulary: &Vocabulary,
    author: Author,
    guessed: bool,
) -> (Parsed, bool) {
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
    let is_w3c = has(&|token| token == "::=");
    let undecided = faults(&plain) == faults(&escaped) && !is_go;
    let escapes = if undecided { !is_w3c } else { faults(&escaped) <= faults(&plain) };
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
        warn(
            &mut parsed,
            warning
                .at(excerpt.span(token.range.clone()))
                .help("write such characters as in `#x5C` or `#x0A`"),
        );
    }
    for token in tokens.iter().filter(|token| token.kind == Kind::Class) {
        let inside = &text[token.range.start + 1..token.range.end - 1];
        if is_name(inside) || !is_w3c && inside.len() > 2 && lexer::is_wordlike(inside) {
            let warning = Diagnostic::new(
                Code::DoubtfulClass,
                "this is read as a class of characters, and may be an option",
            );
            warn(
                &mut parsed,
                warning
                    .at(excerpt.span(token.range.clone()))
                    .help("write an option as `x?`, and a class as literals with `|` between"),
            );
        }
    }
    (parsed, tokens.iter().any(|token| lexer::is_sign(token, text)))
}

/// Gives a warning to the rule that it lies in.
fn warn(parsed: &mut Parsed, warning: Diagnostic) {
    if let Some(rule) =
        parsed.definitions.iter_mut().rfind(|rule| Some(rule.span) <= warning.span())
    {
        rule.diagnostics.push(warning);
    }
}
