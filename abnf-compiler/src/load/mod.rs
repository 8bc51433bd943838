//! The front end as one call: from options to a grammar, or to every reason why there is none.

mod conclude;
mod files;
mod parse;
mod texts;

use std::path::PathBuf;

use crate::diagnostic::Diagnostic;
use crate::grammar::{self, Grammar};
use crate::options::{Notation, Options};
use crate::source::{Comment, Sources};
use crate::stack::with_deep_stack;
use texts::Texts;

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
}

/// Reads, resolves and checks the grammar that the options describe.
pub fn load(options: &Options) -> Loaded {
    with_deep_stack(|| {
        let mut opened = Texts::open(options);
        let (definitions, mut loose) = parse::definitions(&mut opened, options);
        let comments = std::mem::take(&mut loose.comments);
        let is_ebnf = opened.texts.first().is_some_and(|text| !text.ebnf().is_empty());
        let resolved = grammar::resolve(definitions, options);
        let diagnostics =
            conclude::diagnostics(resolved.diagnostics, loose, &opened.texts, options);
        let sound = !diagnostics.iter().any(Diagnostic::is_error);
        Loaded {
            grammar: resolved.grammar.filter(|_| sound),
            diagnostics,
            sources: opened.sources,
            files: opened.files,
            names: resolved.names,
            comments,
            notation: if is_ebnf { Notation::Ebnf } else { Notation::Abnf },
        }
    })
}
