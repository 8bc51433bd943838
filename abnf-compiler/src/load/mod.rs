//! The front end as one call: from options to a grammar, or to every reason why there is none.

mod conclude;
mod files;
mod implied;
mod library;
mod parse;
mod texts;

use std::path::PathBuf;

use crate::diagnostic::{Culprit, Diagnostic};
use crate::document::Part;
use crate::grammar::{self, Grammar};
use crate::options::{Notation, Options};
use crate::source::{Comment, SourceId, Sources};
use crate::stack::with_deep_stack;
pub use library::Binding;
use texts::{Content, Texts};

/// The outcome of [`load`].
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The grammar, unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    /// The errors and then the warnings, each in the order of the texts.
    pub diagnostics: Vec<Diagnostic>,
    /// The texts that spans point into.
    pub sources: Sources,
    /// The absolute paths of the files that were read.
    pub files: Vec<PathBuf>,
    /// The names of the own rules, even if there are errors. No two give one Rust name.
    pub names: Vec<String>,
    /// The comments that belong to no rule.
    pub comments: Vec<Comment>,
    /// How the first input is written.
    pub notation: Notation,
    /// The names that a document's text has given to another.
    pub bindings: Vec<Binding>,
    /// The texts that are not Unicode, and were read as Windows-1252.
    pub guessed: Vec<SourceId>,
}

/// Reads, resolves and checks the grammar that the options describe.
pub fn load(options: &Options) -> Loaded {
    with_deep_stack(|| match attempt(options, Part::Default) {
        (loaded, true) if loaded.grammar.is_none() => {
            let errors = |loaded: &Loaded| {
                loaded.diagnostics.iter().filter(|found| found.is_error()).count()
            };
            let formal = attempt(options, Part::Formal).0;
            if errors(&formal) < errors(&loaded) && !is_cut_short(&formal) {
                formal
            } else {
                loaded
            }
        }
        (loaded, _) => loaded,
    })
}

/// Whether a rule that was asked for lies outside the part that was read.
fn is_cut_short(loaded: &Loaded) -> bool {
    loaded.diagnostics.iter().any(|found| found.is_error() && found.span().is_none())
}

/// Reads `part` of each input that has no `section`, and says whether one has a formal syntax.
fn attempt(options: &Options, part: Part) -> (Loaded, bool) {
    let (mut opened, mut has_formal) = (Texts::open(options), false);
    for text in &mut opened.texts {
        if let (Content::Document(document, own @ Part::Default), Culprit::Input(_)) =
            (&mut text.content, text.culprit)
        {
            has_formal |= document.has_formal_syntax();
            *own = part.clone();
        }
    }
    let (mut definitions, mut loose) = parse::definitions(&mut opened, options);
    let bindings = library::bind(&mut opened, &mut definitions, &mut loose.others, options);
    let comments = std::mem::take(&mut loose.comments);
    let is_ebnf = opened.texts.first().is_some_and(|text| !text.ebnf().is_empty());
    let resolved = grammar::resolve(definitions, options);
    let diagnostics = conclude::diagnostics(resolved.diagnostics, loose, &opened.texts, options);
    let sound = !diagnostics.iter().any(Diagnostic::is_error);
    let loaded = Loaded {
        grammar: resolved.grammar.filter(|_| sound),
        diagnostics,
        guessed: opened.texts.iter().filter(|text| text.guessed).map(|text| text.source).collect(),
        sources: opened.sources,
        files: opened.files,
        names: resolved.names,
        comments,
        notation: if is_ebnf { Notation::Ebnf } else { Notation::Abnf },
        bindings,
    };
    (loaded, has_formal)
}
