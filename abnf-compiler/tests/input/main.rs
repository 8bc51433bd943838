//! From text to the resolved grammar, or to diagnostics.

mod abnf;
mod dialects;
mod documents;
mod ebnf;
mod errors;
mod imports;
mod library;
mod limits;
mod lists;
mod options;
mod prose;
mod running_text;
mod saved;
mod stated;
#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};

use abnf_compiler::grammar::Origin;
use abnf_compiler::source::Comment;
use abnf_compiler::{Input, Loaded, Options, load};

fn text(grammar: &str) -> Options {
    Options { inputs: vec![Input::Text(grammar.to_owned())], ..Options::default() }
}

/// Writes files into a folder that belongs to the running test.
fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> PathBuf {
    let test = std::thread::current().name().unwrap().replace("::", "-");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("input").join(test);
    std::fs::create_dir_all(&folder).unwrap();
    for (name, content) in files {
        std::fs::write(folder.join(name), content).unwrap();
    }
    folder
}

/// Options that read one file.
fn saved(name: &str, content: impl AsRef<[u8]>) -> Options {
    support::file(folder(&[(name, content)]), name)
}

/// The grammar without its core rules, with `; ` between the rules.
#[track_caller]
fn meaning(options: &Options) -> String {
    let grammar = support::grammar(options);
    let rules = grammar.rules.iter().filter(|rule| rule.origin != Origin::Core);
    rules.map(|rule| support::definition(&grammar, rule)).collect::<Vec<_>>().join("; ")
}

fn texts(comments: &[Comment]) -> Vec<&str> {
    comments.iter().map(|comment| comment.text.as_str()).collect()
}

/// Each diagnostic as `code line:column`, with `, ` between them.
fn places(loaded: &Loaded) -> String {
    let place = |found: &abnf_compiler::Diagnostic| match found.span() {
        Some(span) => {
            let position = loaded.sources[span.source].position(span.start);
            format!("{} {}:{}", found.code.name(), position.line, position.column)
        }
        None => found.code.name().to_owned(),
    };
    loaded.diagnostics.iter().map(place).collect::<Vec<_>>().join(", ")
}

/// Checks that there are exactly these errors, and that their text has `offer` in it.
#[track_caller]
fn assert_errors(options: &Options, expected: &str, offer: &str) -> Loaded {
    let mut loaded = load(options);
    loaded.diagnostics.retain(|found| found.is_error());
    let shown = support::rendered(&loaded);
    assert_eq!(places(&loaded), expected, "{shown}");
    assert!(shown.contains(offer), "no {offer:?} in\n{shown}");
    assert!(loaded.grammar.is_none());
    loaded
}
