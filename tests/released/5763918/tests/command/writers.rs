//! `abnf explain`, `diagram`, `convert` and `expand`.

use crate::support::{Cases, Run, assert_command, run};

#[test]
fn explain_describes_each_rule() {
    let rules = run(&["explain", "grammars/nested.abnf", "--format", "json"]).exits(0).objects();
    let names: Vec<_> = rules.iter().map(|rule| rule["rule"].text()).collect();
    assert_eq!(names, ["nest", "mirror", "sum"]);
    for rule in &rules {
        assert_eq!(rule["encoding"], "bytes");
        assert!(["tuned", "both", "general"].contains(&rule["engine"].text()));
        let _ = (rule["states"].number(), rule["frames"].number());
        let reasons: Vec<_> = rule["reasons"].items().iter().map(|reason| reason.text()).collect();
        assert_eq!(reasons.is_empty(), rule["engine"] == "tuned");
    }

    let one =
        run(&["explain", "grammars/wide.abnf", "greek", "--format", "Json"]).exits(0).object();
    assert_eq!((one["rule"].text(), one["encoding"].text()), ("greek", "utf-8"));
    let text = run(&["explain", "grammars/nested.abnf", "--format", "text"]).exits(0).out;
    assert!(names.iter().all(|name| text.contains(name)));
}

#[test]
fn diagram_draws_a_page_or_one_rule() {
    let page = run(&["diagram", "grammars/link.abnf"]).exits(0).out.to_lowercase();
    assert!(["<html", "<svg", "dot-pair", "segment"].iter().all(|part| page.contains(part)));
    assert!(!page.contains("<script"));

    let picture = run(&["diagram", "grammars/link.abnf", "dot-pair"]).exits(0).out;
    assert!(picture.contains("<svg") && picture.trim_end().ends_with("</svg>"));
    assert!(picture.contains("number") && !picture.contains("<html"));
}

/// Converts a grammar, and asserts that the result is strict and gives these answers.
#[track_caller]
fn assert_converts(name: &str, grammar: &[&str], to: &str, table: &[Cases]) -> Run {
    let converted = run(&[&["convert", "--to", to], grammar].concat()).exits(0);
    let folder = env!("CARGO_TARGET_TMPDIR");
    let path = format!("{folder}/5763918-{}-{name}.{}", std::process::id(), to.to_lowercase());
    std::fs::write(&path, &converted.out).unwrap();
    run(&["check", &path, "--strict"]).exits(0);
    assert_command(&[&path], table);
    std::fs::remove_file(path).unwrap();
    converted
}

#[test]
fn convert_keeps_the_language() {
    for to in ["abnf", "EBNF"] {
        let standard: [Cases; 3] = [
            ("strings", &["ABCdEfGH", "ab^cdefGh"]),
            ("counts", &["aabbcdddee", "aabb^bdd"]),
            ("colour", &["red", "BLUE", "gre^d"]),
        ];
        assert_converts("standard", &["grammars/standard.abnf"], to, &standard);
        assert_converts("lists", &["grammars/lists.abnf"], to, &[("some", &[",a ,,b", ",^"])]);
        assert_converts(
            "iso",
            &["grammars/iso.ebnf"],
            to,
            &[("identifier", &["iff", "IF", "if^"])],
        );
        let latin = ["grammars/latin.abnf", "--encoding", "utf-8"];
        assert_converts("latin", &latin, to, &[("word", &["café", "caf^è"])]);
    }
}

#[test]
fn convert_extracts_a_document_with_its_comments() {
    let grammar = ["grammars/documents/memo.txt", "--section", "2", "--patch", "cups = DIGIT"];
    let table: [Cases; 1] = [("order", &["BREW white 1", "BREW white 1^2"])];
    let text = assert_converts("memo", &grammar, "abnf", &table).out;
    assert!(text.contains("one pot") && !text.contains("minutes"));
}

#[test]
fn convert_renames_what_it_must() {
    let grammar = [
        "grammars/imports/citing.abnf",
        "--import=NET=grammars/imports/net.abnf",
        "--import=RFC99901=grammars/imports/rfc99901.abnf",
    ];
    let table: [Cases; 3] =
        [("server", &["a.b:80"]), ("label", &["own", "^abc"]), ("NET-label", &["abc", "^#1"])];
    assert!(assert_converts("citing", &grammar, "abnf", &table).err.contains("renamed"));
    assert_converts("link", &["grammars/link.abnf"], "ebnf", &[("dot_pair", &["1.2", "1.^"])]);
}

#[test]
fn convert_warns_of_what_the_text_cannot_say() {
    let special = run(&["convert", "grammars/latin.abnf", "--to", "ebnf"]).exits(0);
    assert!(special.err.contains("special-sequence"));
    let wide = run(&["convert", "grammars/wide.abnf", "--to=abnf", "--encoding=utf-16"]).exits(0);
    assert!(wide.err.contains("needs-option") && wide.out.contains("--encoding"));
}

#[test]
fn expand_uses_the_names_given() {
    let expand =
        |flags: &[&str]| run(&[&["expand", "grammars/frame.abnf"], flags].concat()).exits(0).out;
    assert!(expand(&["--hook", "data"]).contains("pub struct Grammar;"));
    let named =
        expand(&["--hook", "data=own::counted", "--name", "Frames", "--crate", "own::runtime"]);
    for part in ["pub struct Frames;", "own::counted", "own::runtime", "FRAME"] {
        assert!(named.contains(part), "{part}");
    }
}
