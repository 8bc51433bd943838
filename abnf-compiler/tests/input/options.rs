//! Several inputs, `rules`, `encoding` and `hooks`, and how names are found and given.

use abnf_compiler::grammar::names::{constant_name, function_name};
use abnf_compiler::{Culprit, Encoding, Input, Options, load};

use crate::support::{grammar, strings};
use crate::{assert_errors, meaning, places, text};

fn only(rules: &[&str], written: &str) -> Options {
    Options { rules: Some(strings(rules)), ..text(written) }
}

fn hooked(hooks: &[&str], written: &str) -> Options {
    Options { hooks: strings(hooks), ..text(written) }
}

#[test]
fn inputs_form_one_grammar_in_order() {
    let mut options = text("a = b");
    options.inputs.push(Input::Text("b = SP\na =/ CR".to_owned()));
    assert_eq!(meaning(&options), "a = (b / CR); b = SP");
    options.inputs.push(Input::Text("b = LF".to_owned()));
    let loaded = assert_errors(&options, "redefinition 1:1", "<grammar 2>:1:1");
    assert_eq!(loaded.diagnostics[0].culprit, Culprit::Input(2));
}

#[test]
fn faults_that_the_rules_cannot_reach_are_ignored() {
    let written =
        "title\na = b\nb = SP\nc = (?\nd = <x> y\ne =/ SP\nf = f\ng = SP\ng = CR\nh = SP | CR";
    assert_eq!(meaning(&Options { strict: true, ..only(&["a"], written) }), "a = b; b = SP");
    assert_errors(&only(&["a", "f"], written), "endless-recursion 7:1", "");
}

#[test]
fn there_is_one_root_for_each_name() {
    let grammar =
        grammar(&only(&["RequestLine", "digit", "a", "request_line"], "a = SP\nrequest-line = CR"));
    let roots: Vec<_> = grammar.roots.iter().map(|&id| grammar[id].name.as_str()).collect();
    assert_eq!(roots, ["request-line", "DIGIT", "a", "request-line"]);

    let loaded = assert_errors(&only(&["name", "nmae"], "name = SP"), "unknown-rule", "`name`?");
    assert_eq!(loaded.diagnostics[0].culprit, Culprit::Rule(1));
}

#[test]
fn the_exact_name_is_found_before_a_loose_one() {
    let grammar = grammar(&text("ab-c = SP\na-bc = CR\nabc = LF\nx-yz = SP\nxy-z = SP"));
    let find = |name| grammar.find(name).map(|id| grammar[id].name.as_str());
    assert_eq!((find("ABC"), find("A-BC"), find("sp")), (Ok("abc"), Ok("a-bc"), Ok("SP")));
    assert!(find("Xyz").unwrap_err().starts_with("`Xyz` could be `x-yz` or `xy-z`"));
    assert_eq!(find("abcd").unwrap_err(), "there is no rule `abcd`; did you mean `ab-c`?");
}

#[test]
fn the_default_encoding_follows_all_the_own_rules() {
    let table = [
        (text("a = %x00-FF"), Encoding::Bytes),
        (text("a = %x00-100"), Encoding::Utf8),
        (only(&["a"], "a = SP\nb = %d1.256 missing"), Encoding::Utf8),
        (Options { patches: strings(&["a = SP"]), ..text("a = %x100") }, Encoding::Bytes),
        (Options { encoding: Some(Encoding::Utf16), ..text("a = SP") }, Encoding::Utf16),
    ];
    for (options, expected) in table {
        assert_eq!(grammar(&options).encoding, expected, "{options:?}");
    }
}

#[test]
fn a_hook_stands_for_whatever_its_rule_lacks() {
    let table: [(&[&str], _, _); 8] = [
        (&["b"], "a = b\nb = <counted>", "a = b; b @0 = ?"),
        (&["Far_Rule"], "a = far-rule", "a = far-rule; far-rule @0 = ?"),
        (&["b"], "a = <b>", "a = b; b @0 = ?"),
        (&["b", "a"], "a = b\nb = n <data> lost\nn = SP", "a @1 = b; b @0 = (n ? ?); n = SP"),
        (&["a"], "a = SP a", "a @0 = (SP a)"),
        (&["a"], "a = &SP (", "a @0 = ?"),
        (&["a"], "a = SP b c\nb = CR c\nc = <data>", "a @0 = (SP ? ?)"),
        (&["a"], "a = SP b\nb = CR b", "a @0 = (SP ?)"),
    ];
    for (hooks, written, expected) in table {
        assert_eq!(meaning(&hooked(hooks, written)), expected, "{written}");
    }
    assert_eq!(places(&load(&hooked(&["a"], "a = b\nb = <data>"))), "left-out 2:1");
    assert_errors(&hooked(&["a"], "a = b\nb = <data>\nc = b"), "unbound-prose 2:5", "");
}

#[test]
fn a_hook_needs_a_rule_of_its_own() {
    let loaded = assert_errors(&hooked(&["nmae"], "name = SP"), "unknown-rule", "`name`?");
    assert_eq!(loaded.diagnostics[0].culprit, Culprit::Hook(0));
    let loaded = assert_errors(&hooked(&["a", "A"], "a = SP"), "invalid-option", "two hooks");
    assert_eq!(loaded.diagnostics[0].culprit, Culprit::Hook(1));
}

#[test]
fn rust_names_are_valid_and_distinct() {
    let table = [
        ("IPv4address", "ipv4address", "IPV4ADDRESS"),
        ("IP-literal", "ip_literal", "IP_LITERAL"),
        ("natural number", "natural_number", "NATURAL_NUMBER"),
        ("type", "type_", "TYPE"),
        ("Self", "self_", "SELF"),
        ("gen", "gen_", "GEN"),
        ("größe", "größe", "GRÖSSE"),
        ("数", "数", "RULE_数"),
        ("_", "__", "RULE___"),
    ];
    for (rule, function, constant) in table {
        assert_eq!((&*function_name(rule), &*constant_name(rule)), (function, constant));
    }
}
