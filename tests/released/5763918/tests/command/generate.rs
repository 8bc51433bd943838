//! `abnf generate`. Which sentences a seed gives may change between releases.

use crate::support::{run, run_with};

fn generate(rule: &str, flags: &[&str]) -> String {
    run(&[&["generate", "grammars/standard.abnf", rule], flags].concat()).exits(0).out
}

#[test]
fn sentences_match_and_are_as_many_as_asked_for() {
    for (flags, count) in [(&[][..], 10), (&["--count", "25", "--seed", "7"], 25)] {
        let sentences = generate("counts", flags);
        assert_eq!(sentences.lines().count(), count);
        run_with(&["match", "grammars/standard.abnf", "counts", "--lines"], sentences).exits(0);
    }
    assert_eq!(generate("counts", &["--count", "0"]), "");
}

#[test]
fn the_seed_decides_and_is_0_by_default() {
    assert_eq!(generate("counts", &[]), generate("counts", &["--seed", "0"]));
    assert_ne!(generate("counts", &[]), generate("counts", &["--seed", "18446744073709551615"]));
}

#[test]
fn cover_uses_every_alternative_and_each_option_both_ways() {
    let colours = generate("colour", &["--cover"]).to_lowercase();
    for colour in ["red", "green", "blue", "grey"] {
        assert!(colours.lines().any(|line| line == colour), "{colours}");
    }
    let lists = generate("right", &["--cover"]);
    assert!(lists.contains(','));
    assert_eq!(generate("colour", &["--cover", "--count", "30"]).lines().count(), 30);
}

#[test]
fn what_does_not_fit_on_a_line_comes_as_json() {
    let call = run(&["generate", "grammars/iso.ebnf", "line"]).exits(0);
    assert!(call.objects().iter().all(|object| object["input"].text().ends_with("\r\n")));
    run_with(&["match", "grammars/iso.ebnf", "line", "--json-lines"], call.out).exits(0);

    let raw =
        run(&["generate", "grammars/latin.abnf", "word", "--patch=word = %x61.FF", "--count=1"]);
    assert_eq!(raw.exits(0).object()["input_hex"], "61ff");
}

#[test]
fn format_chooses_the_form() {
    let json = run(&["generate", "grammars/standard.abnf", "values", "--format=json", "--count=1"]);
    assert_eq!(json.exits(0).object()["input"], "ABCDEF");

    let text = run(&["generate", "grammars/latin.abnf", "word", "--format", "TEXT"]).exits(0).out;
    assert_eq!(text.lines().count(), 10);
    assert!(text.lines().all(|line| line.bytes().all(|byte| byte.is_ascii_alphabetic())));
    run(&["generate", "grammars/iso.ebnf", "line", "--format", "text"]).exits(1);
}

#[test]
fn sentences_keep_to_limits_encodings_and_exceptions() {
    let table = [
        ["grammars/nested.abnf", "nest", "--max-depth=2"],
        ["grammars/wide.abnf", "word", "--encoding=utf-16"],
        ["grammars/iso.ebnf", "identifier", "--notation=ebnf"],
    ];
    for grammar in table {
        let sentences = run(&[&["generate", "--format=json"], &grammar[..]].concat()).exits(0).out;
        run_with(&[&["match", "--json-lines"], &grammar[..]].concat(), sentences).exits(0);
    }
}
