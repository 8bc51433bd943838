//! `abnf check`.

use crate::support::{Json, run, run_with};

#[test]
fn each_grammar_is_checked_alone() {
    let checked = run(&["check", "grammars/link.abnf", "grammars/iso.ebnf"]).exits(0);
    assert!(
        checked.out.contains("grammars/link.abnf") && checked.out.contains("grammars/iso.ebnf")
    );

    let arguments = ["check", "grammars/link.abnf", "grammars/route.abnf", "--format", "json"];
    let [sound, faulty] = run(&arguments).exits(1).objects().try_into().unwrap();
    assert_eq!(sound["grammar"], "grammars/link.abnf");
    assert_eq!((sound["rules"].number(), sound["errors"].number()), (8, 0));
    assert_eq!(faulty["grammar"], "grammars/route.abnf");
    assert!(faulty["errors"].number() > 0);
}

#[test]
fn messages_go_to_standard_error_without_colour() {
    let checked = run(&["check", "grammars/faulty.abnf", "--format", "text"]).exits(1);
    assert!(checked.err.contains("grammars/faulty.abnf:2:17") && !checked.err.contains('\x1B'));
}

#[test]
fn a_diagnostic_has_its_place() {
    let checked = run(&["check", "grammars/faulty.abnf", "--format", "json"]).exits(1);
    let diagnostic = &checked.diagnostics("undefined-rule")[0];
    assert_eq!(diagnostic["severity"], "error");
    assert!(!diagnostic["message"].text().is_empty());
    assert!(matches!(diagnostic["help"], Json::Null | Json::Text(_)));
    let label = &diagnostic["labels"].items()[0];
    assert_eq!(label["file"], "grammars/faulty.abnf");
    let place = ["line", "column", "end_line", "end_column"].map(|key| label[key].number());
    assert_eq!(place, [2, 17, 2, 23]);
    assert!(matches!(label["text"], Json::Text(_)));
}

#[test]
fn warnings_are_counted_and_are_no_failure() {
    let checked = run(&["check", "grammars/lints.abnf", "--format", "json"]).exits(0);
    for (code, line) in [("hidden-alternative", 1), ("core-redefined", 2), ("unused-rule", 3)] {
        let diagnostic = &checked.diagnostics(code)[0];
        assert_eq!(diagnostic["severity"], "warning");
        assert_eq!(diagnostic["labels"].items()[0]["line"], line);
    }
    let report = checked.object();
    let all = report["diagnostics"].items();
    assert_eq!(report["warnings"], all.iter().filter(|one| one["severity"] == "warning").count());
    run(&["check", "grammars/lints.abnf", "--strict"]).exits(0);
}

#[test]
fn rules_ignores_faults_elsewhere_and_finds_what_is_not_reached() {
    run(&["check", "grammars/faulty.abnf", "--rules", "sound,also-sound"]).exits(0);
    run(&["check", "grammars/faulty.abnf", "--rules", "sound", "--rules", "unsound"]).exits(1);
    let checked = run(&["check", "grammars/link.abnf", "--rules", "host", "--format", "json"]);
    assert!(!checked.exits(0).diagnostics("unused-rule").is_empty());
}

#[test]
fn faults_have_their_codes() {
    let table = [
        ("a = ( \"x\"", "syntax"),
        ("a = %x39-30", "reversed-bounds"),
        ("a = %xZZ", "invalid-number"),
        ("a = <some words>", "unbound-prose"),
        ("a =/ \"x\"", "missing-base"),
        ("a = \"x\"\na = \"y\"", "redefinition"),
        ("a = \"x\" a", "endless-recursion"),
        ("a-b = \"x\"\na_b = \"y\"", "name-clash"),
    ];
    for (text, code) in table {
        let checked =
            run(&["check", "grammars/abnf.grammar", "--grammar", text, "--format", "json"]);
        assert_eq!(checked.exits(1).diagnostics(code)[0]["severity"], "error", "{text}");
    }
}

#[test]
#[cfg(unix)]
fn a_dash_is_standard_input() {
    let checked = run_with(&["check", "-", "--format", "json"], "a = b\nb = DIGIT\n").exits(0);
    assert_eq!(checked.object()["rules"], 2);
    run_with(&["match", "-", "a", "--text", "1"], "a = DIGIT\n").exits(0);
}
