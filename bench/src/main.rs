//! Comparisons with other parsers, each as a ratio within one run.
//!
//! `cargo run --release --manifest-path bench/Cargo.toml` runs all groups. Arguments choose some.

mod build_time;
mod documents;
mod forms;
mod growth;
mod http;
mod json;
mod measure;
mod memory;
mod messages;
mod programs;
mod race;
mod uri;
mod values;
mod writing;

const GROUPS: [(&str, fn()); 15] = [
    ("uri", uri::run),
    ("http", http::run),
    ("json", json::run),
    ("formats", programs::formats::run),
    ("values", values::run),
    ("forms", forms::run),
    ("reading", programs::reading::run),
    ("protocols", programs::protocols::run),
    ("messages", messages::run),
    ("writing", writing::run),
    ("toml", documents::toml),
    ("mail", documents::mail),
    ("growth", growth::run),
    ("build", build_time::run),
    ("check", build_time::check_command),
];

fn main() {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if let Some(unknown) = chosen.iter().find(|name| GROUPS.iter().all(|group| group.0 != *name)) {
        eprintln!(
            "no group is called {unknown:?}; there are {}",
            GROUPS.map(|group| group.0).join(", ")
        );
        std::process::exit(2);
    }
    for (name, run) in GROUPS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            run();
        }
    }
}

/// The repository's root.
const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The text of a file in the corpus.
fn corpus(path: &str) -> String {
    let path = format!("{ROOT}/../shared/corpus/{path}");
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
}
