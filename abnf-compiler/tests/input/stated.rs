//! Misuses of `counted` and `only_unknown`.

use abnf_compiler::{Counted, Encoding, Options, load};

use crate::{assert_errors, places, text};

fn counted(data: &str, size: &str, rules: &str) -> Options {
    let counted = vec![Counted { data: data.into(), size: size.into() }];
    Options { counted, ..text(&format!("{rules}\nn = 1*DIGIT\nd = *OCTET")) }
}

#[test]
fn each_misuse_of_counted_says_what_to_write() {
    let cases = [
        ("d", "m", "a = n d", "unknown-rule", "no rule `m`"),
        ("a", "n", "a = n d", "invalid-option", "stands in no rule"),
        ("n", "n", "a = n d", "invalid-option 1:5", "named twice"),
        ("d", "n", "a = n\nb = d", "invalid-option", "no rule holds"),
        ("d", "n", "a = d n", "invalid-option 1:5", "in this order"),
        ("d", "n", "a = [ n ] d", "invalid-option 1:5", "size is optional"),
        ("d SP", "n", "a = n d SP", "invalid-option 1:7", "several elements"),
        ("w", "n", "a = n w\nw = *CRLF", "invalid-option 1:7", "one class"),
        ("d", "s", "a = s d\ns = [ \"-\" ] n", "invalid-option 1:5", "it can hold '-'"),
        ("d", "s", "a = s d\ns = *DIGIT", "invalid-option 1:5", "can be empty"),
        ("d", "s", "a = s d\ns = DIGIT [ s ]", "invalid-option 1:5", "plain digits"),
        ("d", "n", "a = n [ \"(\" a \")\" ] d", "invalid-option 1:13", "can stand again"),
        ("d", "n", "a = n b d\nb = n / \"(\" b \")\"", "invalid-option 1:7", "is recursive"),
        ("d", "b.n", "a = b c d\nb = v\nc = v\nv = n", "invalid-option", "uses too"),
    ];
    for (data, size, rules, place, advice) in cases {
        assert_errors(&counted(data, size, rules), place, advice);
    }
    let patches = vec!["b = a - \"0\"".to_owned()];
    assert_errors(
        &Options { patches, ..counted("d", "n", "a = n d") },
        "inexact-exception 1:5",
        "is counted",
    );
    let bounded =
        Options { encoding: Some(Encoding::Utf8), ..counted("2*OCTET", "n", "a = n 2*OCTET") };
    assert_errors(&bounded, "invalid-option 1:7", "bounds in characters");
}

#[test]
fn data_that_is_also_used_without_a_size_gets_a_warning() {
    let rules = "a = n d\nb = SP d";
    assert_eq!(places(&load(&counted("d", "n", rules))), "uncounted 2:8");
    assert_eq!(places(&load(&counted("a.d", "n", rules))), "");
    let only_a = Options { rules: Some(vec!["a".into()]), ..counted("d", "n", rules) };
    assert_eq!(places(&load(&only_a)), "");
    let shared = "a = n body\nb = SP body\nbody = d SP";
    assert_eq!(places(&load(&counted("d", "n", shared))), "uncounted 2:8");
}

#[test]
fn the_selector_of_a_type_is_no_further_use_of_counted_data() {
    let with_type = |selector: &str, data, rules| {
        let options = Options { selectors: true, ..counted(data, "n", rules) };
        places(&load(&Options { rules: Some(vec!["a".into(), selector.into()]), ..options }))
    };
    assert_eq!(with_type("1*OCTET", "1*OCTET", "a = n SP 1*OCTET"), "");
    assert_eq!(with_type("SP ..", "d", "a = n SP d"), "");
    assert_eq!(with_type("SP body", "a.d", "a = n SP body\nbody = d HTAB"), "");
    // Here it is a part of a rule that has no size.
    assert_eq!(with_type("SP d", "d", "a = n d\nb = SP d"), "uncounted 2:8");
}

#[test]
fn a_size_that_may_be_of_another_base_gets_a_warning() {
    for digits in ["1*BIT", "1*%x30-37", "n [ \"B\" ]"] {
        let rules = format!("a = s d\ns = {digits}");
        assert_eq!(places(&load(&counted("d", "s", &rules))), "doubtful-size 1:5");
    }
}

#[test]
fn a_catch_all_that_also_stands_alone_gets_a_warning() {
    let rules = "a = \"k\" / o\nb = SP *o\no = 1*ALPHA";
    let barring = |name: &str| Options { only_unknown: vec![name.into()], ..text(rules) };
    assert_eq!(places(&load(&barring("o"))), "unbarred 2:9");
    assert_eq!(places(&load(&barring("a.o"))), "");
}

#[test]
fn each_misuse_of_only_unknown_says_what_to_write() {
    let cases = [
        ("a = \"k\" / o\no = 1*ALPHA", "p", "unknown-rule", "no rule `p`"),
        ("a = \"k\" o\no = 1*ALPHA", "o", "invalid-option 1:9", "nowhere a whole alternative"),
        ("a = 1*DIGIT / o\no = 1*ALPHA", "o", "invalid-option 1:15", "no sibling"),
        ("a = \"k\" / o\no = w SP\nw = ALPHA [ w ]", "o", "invalid-option 2:5", "is recursive"),
    ];
    for (rules, name, place, advice) in cases {
        assert_errors(&Options { only_unknown: vec![name.into()], ..text(rules) }, place, advice);
    }
}
