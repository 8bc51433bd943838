//! `abnf match`.

use crate::support::{Json, Run, nest, run, run_with, utf16};

fn link(flags: &[&str], input: &str) -> Run {
    run_with(&[&["match", "grammars/link.abnf", "link"], flags].concat(), input)
}

#[test]
fn inputs_are_texts_and_files_or_else_standard_input() {
    let flags = ["inputs/link.txt", "-", "--text", "a://b", "--text", "-x", "--format", "JSON"];
    let answers = link(&flags, "c://d").exits(1).objects();
    let found: Vec<_> =
        answers.iter().map(|one| (one["source"].text(), one["match"] == true)).collect();
    assert_eq!(
        found,
        [("<text>", true), ("<text>", false), ("inputs/link.txt", true), ("<stdin>", true)]
    );
    assert!(answers.iter().all(|answer| answer["line"] == Json::Null));

    link(&[], "a://b").exits(0);
    link(&["--text", "a://b"], "not read").exits(0);
    link(&["inputs/absent.txt"], "").exits(2);
}

#[test]
fn text_has_a_line_for_each_input() {
    let call = link(&["inputs/links.txt", "--lines", "--format", "text"], "").exits(1);
    let lines: Vec<_> = call.out.lines().collect();
    assert_eq!(lines.len(), 3);
    assert!(lines[0].contains("inputs/links.txt") && !lines[0].contains("mismatch"));
    assert!(lines[1].contains("mismatch") && !call.err.is_empty());
}

#[test]
fn lines_lose_their_ends() {
    let answers = link(&["inputs/links.txt", "--lines", "--format", "json"], "").exits(1).objects();
    let found: Vec<_> =
        answers.iter().map(|one| (one["line"].number(), one["match"] == true)).collect();
    assert_eq!(found, [(1, true), (2, false), (3, true)]);
    assert_eq!(answers[1]["offset"], 4);
    link(&["--lines"], "a://b\nc://d").exits(0);
}

#[test]
fn json_lines_hold_text_or_bytes() {
    let arguments = ["match", "grammars/latin.abnf", "word", "--json-lines", "--format", "json"];
    let input = "{\"input\": \"a\\u0062\"}\n{\"input_hex\": \"61e9\"}\n{\"input_hex\":\"61FF\"}\n";
    let answers = run_with(&arguments, input).exits(1).objects();
    assert_eq!(
        answers.iter().map(|one| one["match"] == true).collect::<Vec<_>>(),
        [true, true, false]
    );
    assert_eq!((answers[2]["line"].number(), answers[2]["offset"].number()), (3, 1));
    run_with(&arguments, "not JSON\n").exits(2);
}

#[test]
fn a_refusal_says_why() {
    let answer = link(&["--format", "json"], "a://b\n").exits(1).object();
    assert_eq!((answer["kind"].text(), answer["offset"].number()), ("mismatch", 5));
    assert!(["expected", "message", "hint"].iter().all(|key| !answer[key].text().is_empty()));

    let answer = link(&["--format", "json"], "a:/").exits(1).object();
    assert_eq!((answer["kind"].text(), answer["offset"].number()), ("incomplete", 3));
    assert!(matches!(answer["hint"], Json::Null | Json::Text(_)));
    assert!(!link(&[], "a\x1B[2J").exits(1).err.contains('\x1B'));
}

#[test]
fn each_limit() {
    let (deep, long) = (nest(9), "a".repeat(200));
    let table = [
        ("nest", &deep, "--max-depth=3"),
        ("mirror", &long, "--max-work=1"),
        ("mirror", &long, "--max-memory=16"),
    ];
    for (rule, input, limit) in table {
        let arguments = ["match", "grammars/nested.abnf", rule, "--format=json", limit];
        run_with(&arguments[..4], input).exits(0);
        assert_eq!(run_with(&arguments, input).exits(1).object()["kind"], "limit");
    }
}

/// A node as `rule start..end(children)`, or for a leaf `rule start..end'text'`.
fn outline(node: &Json) -> String {
    let head =
        format!("{} {}..{}", node["rule"].text(), node["start"].number(), node["end"].number());
    match &*node["children"].items().iter().map(outline).collect::<Vec<_>>() {
        [] => format!("{head}'{}'", node["text"].text()),
        children => format!("{head}({})", children.join(" ")),
    }
}

#[test]
fn a_tree_is_the_preferred_parse() {
    let answer = link(&["--tree", "--format", "json"], "go://1.2/").exits(0).object();
    assert_eq!(
        outline(&answer["tree"]),
        "link 0..9(scheme 0..2'go' Host 5..8(dot-pair 5..8(number 5..6'1' number 7..8'2')) segment 9..9'')"
    );
    let text = link(&["--tree"], "go://north").exits(0).out;
    assert!(
        text.lines().any(|line| ["name", "5..10", "north"].iter().all(|part| line.contains(part)))
    );

    let raw =
        run_with(&["match", "grammars/latin.abnf", "word", "--tree", "--format=json"], b"\xE9");
    assert_eq!(raw.exits(0).object()["tree"].get("text"), None);
}

#[test]
fn utf_16_input_is_utf_8_or_marked_and_counts_units() {
    let arguments = [
        "match",
        "grammars/wide.abnf",
        "word",
        "--encoding",
        "utf-16",
        "--tree",
        "--format",
        "json",
    ];
    let marked =
        |bytes: fn(u16) -> [u8; 2]| utf16("\u{FEFF}α😀").into_iter().flat_map(bytes).collect();
    for input in [Vec::from("α😀"), marked(u16::to_le_bytes), marked(u16::to_be_bytes)] {
        let answer = run_with(&arguments, input).exits(0).object();
        assert_eq!(outline(&answer["tree"]), "word 0..3(greek 0..1'α' face 1..3'😀')");
    }
    assert_eq!(run(&[&arguments[..], &["--text", "😀!"]].concat()).exits(1).object()["offset"], 2);
}
