//! The front end as one call: from options to a grammar, or to every reason why there is none.

mod files;
mod read;

use std::path::PathBuf;

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::grammar::{self, Grammar};
use crate::options::Options;
use crate::source::Sources;
use crate::stack::with_deep_stack;
use read::Reading;

/// How many errors are reported, and how many warnings.
const MAX_REPORTED: usize = 200;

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
}

/// Reads, resolves and checks the grammar that the options describe.
pub fn load(options: &Options) -> Loaded {
    with_deep_stack(|| {
        let mut reading = Reading::new(options);
        let definitions = reading.definitions();
        let resolved = grammar::resolve(definitions, options);
        let diagnostics = conclude(&mut reading, resolved.diagnostics, options);
        let sound = !diagnostics.iter().any(Diagnostic::is_error);
        Loaded {
            grammar: resolved.grammar.filter(|_| sound),
            diagnostics,
            sources: reading.sources,
            files: reading.files,
            names: resolved.names,
        }
    })
}

/// Joins the diagnostics of reading and of resolving into what the user sees.
fn conclude(reading: &mut Reading, mut all: Vec<Diagnostic>, options: &Options) -> Vec<Diagnostic> {
    // Text outside any rule matters to a chosen few rules only if it may be one that is missing.
    if options.rules.is_none() || all.iter().any(is_about_a_missing_rule) {
        all.append(&mut reading.strays);
    }
    if !reading.gaps.is_empty() {
        all.retain(|diagnostic| !is_about_a_missing_rule(diagnostic));
    }
    all.append(&mut reading.gaps);
    all.append(&mut reading.notes);
    all.retain_mut(|diagnostic| reading.place(diagnostic));
    for diagnostic in all
        .iter_mut()
        .filter(|found| options.strict && found.code.is_tolerated())
    {
        diagnostic.severity = Severity::Error;
        diagnostic.message += ", which `strict` forbids";
    }
    all.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span()));
    let warnings = all.split_off(all.partition_point(Diagnostic::is_error));
    capped(all, "errors")
        .chain(capped(warnings, "warnings"))
        .collect()
}

fn is_about_a_missing_rule(diagnostic: &Diagnostic) -> bool {
    use Code::{MissingBase, UnboundProse, UndefinedRule, UnknownRule};
    matches!(
        diagnostic.code,
        MissingBase | UnboundProse | UndefinedRule | UnknownRule
    )
}

fn capped(diagnostics: Vec<Diagnostic>, kind: &str) -> impl Iterator<Item = Diagnostic> {
    let summary = diagnostics.get(MAX_REPORTED).map(|first| {
        let message = format!(
            "further {kind} not shown: {}",
            diagnostics.len() - MAX_REPORTED
        );
        Diagnostic {
            severity: first.severity,
            ..Diagnostic::new(Code::Omitted, message)
        }
    });
    diagnostics.into_iter().take(MAX_REPORTED).chain(summary)
}
