//! `abnf check`.

use serde_json::{Value, json};

use crate::{Folder, LIST};

/// Each warning as `code line:column`, then the texts of its labels.
fn warnings(name: &str, grammar: &str) -> Vec<String> {
    let report = Folder::new(&[(name, grammar)]).run(&format!("check {name} --format json"));
    let describe = |found: &Value| {
        let (code, labels) = (found["code"].as_str().unwrap(), found["labels"].as_array().unwrap());
        let text = labels.last().unwrap()["text"].as_str().unwrap();
        format!("{code} {}:{} {text}", labels[0]["line"], labels[0]["column"]).trim().to_owned()
    };
    report.exits(0).json()[0]["diagnostics"].as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn each_grammar_gets_a_summary_and_the_gravest_status_wins() {
    let folder = Folder::new(&[("good.abnf", LIST), ("bad.abnf", "a = \"x\" b\n")]);
    assert_eq!(folder.run("check good.abnf").exits(0).err, "");
    let both = folder.run("check bad.abnf good.abnf").exits(1);
    let both = both.says("bad.abnf:1:9\n  |\n1 | a = \"x\" b\n  |         ^\n");
    let summaries =
        "bad.abnf: 1 rule, 1 error, 0 warnings\ngood.abnf: 4 rules, 0 errors, 0 warnings\n";
    assert_eq!(both.out, summaries);
    folder.run("check absent.abnf bad.abnf").exits(2).prints("bad.abnf: 1 rule");
}

#[test]
fn a_tolerated_form_is_a_warning_and_under_strict_an_error() {
    let folder = Folder::abnf("a = \"x\" | \"y\"\n");
    folder.run("check g.abnf").exits(0).says("warning[bar]");
    let strict = folder.run("check g.abnf --strict --format json").exits(1);
    let found = &strict.json()[0]["diagnostics"][0];
    let place = json!({
        "file": "g.abnf", "line": 1, "column": 9, "end_line": 1, "end_column": 10, "text": "",
    });
    assert_eq!((&found["severity"], &found["labels"][0]), (&json!("error"), &place));
    assert_eq!(strict.err, "");
}

#[test]
fn only_a_rule_without_ties_is_unused() {
    assert_eq!(warnings("g.abnf", &format!("{LIST}stray = 1*DIGIT\n")), ["unused-rule 6:1"]);
    let case_counts = "a = b; b = 'x';\ndigit = '0';\n";
    assert_eq!(warnings("g.ebnf", case_counts), ["unused-rule 2:1"]);
    let quiet = [
        &format!("{LIST}pair = word \"=\" item\nSP = %x20\nBIT = %x30-31\n"),
        "year = 4DIGIT\ntag = 1*ALPHA\ncode = 3HEXDIG\n",
    ];
    for grammar in quiet {
        assert_eq!(warnings("g.abnf", grammar), [""; 0], "{grammar}");
    }
    Folder::abnf(LIST).run("check g.abnf --rules word,number").says("do not use `list` or `item`");
}

#[test]
fn a_core_rule_counts_as_redefined_only_with_another_meaning() {
    let table = [
        ("DIGIT = %x31-39", r#"does not match "0", which the core rule does"#),
        ("crlf = [CR] LF", r#"matches "\n", which the core rule does not"#),
        (r#"bit = "(" bit ")" / "[]""#, r#"matches "[]", which the core rule does not"#),
    ];
    for (grammar, label) in table {
        assert_eq!(warnings("g.abnf", grammar), [format!("core-redefined 1:1 {label}")]);
    }
    let same = "HEXDIG = %x30-39 / %x41-46 / %x61-66\nLWSP = *([CRLF] WSP)\nalpha = ALPHA";
    assert_eq!(warnings("g.abnf", same), [""; 0]);
    assert_eq!(warnings("g.ebnf", "digit = '1';"), [""; 0]);
}

#[test]
fn a_hidden_alternative_comes_with_an_input() {
    let table = [
        ("a = 1*(ALPHA / DIGIT) / 2DIGIT", "1:25", "00"),
        (r#"a = "x" / "X" / "y" / "Y""#, "1:11", "x"),
        ("a = %x30-34 / %x35-39 / DIGIT", "1:25", "0"),
        (r#"a = "(" *a ")" / "(" a ")""#, "1:18", "(())"),
        ("a = *\"x\"\na =/ \"xx\"", "2:6", "xx"),
        ("a = 1#(1*ALPHA / \"on\")", "1:18", "on"),
    ];
    for (grammar, place, input) in table {
        let mut found = warnings("g.abnf", grammar);
        found.retain(|warning| !warning.starts_with("list"));
        assert_eq!(found, [format!("hidden-alternative {place} this takes {input:?} first")]);
    }
}

#[test]
fn an_alternative_that_some_input_needs_is_not_hidden() {
    let grammars = [
        r#"a = "x" / "xy" / 1*"x" / %s"Z" / "z""#,
        "a = 2DIGIT / 1*(ALPHA / DIGIT)",
        r#"a = a / a "x" / "x""#,
        "a = %x100-200 / %xD800",
        "a = 1*4000000000DIGIT / 1*4000000001DIGIT",
        "a = *BIT \"0\" 40BIT / *BIT \"0\" 40BIT [\"1\"]",
    ];
    for grammar in grammars {
        assert_eq!(warnings("g.abnf", grammar), [""; 0], "{grammar}");
    }
    assert_eq!(warnings("g.ebnf", "a = DIGIT - '0' | '0';"), [""; 0]);
}

#[test]
fn a_fault_in_a_long_line_is_shown_briefly() {
    for count in [100, 5000] {
        let wide = "'漢é', ".repeat(count);
        let folder = Folder::new(&[("g.ebnf", &format!("a = {wide}b, {wide}'x';"))]);
        let run = folder.run("check g.ebnf").exits(1).says(&format!("g.ebnf:1:{}", 5 + 6 * count));
        assert!(run.err.len() < 1000, "{}", run.err);
    }
}

#[test]
fn each_binding_to_the_library_is_listed() {
    let folder =
        Folder::new(&[("g.abnf", "a = 2word ; see RFC 7"), ("rfc7.abnf", "word = 1*ALPHA")]);
    let line = "g.abnf:1:6: `word` is RFC7's, in ./rfc7.abnf: prose or a comment at the rule cites it, at g.abnf:1:11";
    folder.run("check g.abnf --library .").exits(0).prints(line);
    let report = folder.run("check g.abnf --library . --format json").exits(0).json();
    assert_eq!(report[0]["bindings"][0]["label"], "RFC7");
    folder.run("check g.abnf").exits(1).says("`--library`");
}
