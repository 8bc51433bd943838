//! Exceptions in patches, and prose that has one reading.

use abnf_compiler::{Options, load};

use crate::{assert_errors, meaning, places, support, text};

fn patched(patch: &str) -> Options {
    Options { patches: vec![patch.to_owned()], ..text("a = 1*ALPHA") }
}

#[test]
fn an_exception_binds_tighter_than_a_sequence_and_looser_than_a_count() {
    let cases = [
        (r#"b = a - "x""#, r#"(a - "x")"#),
        (r#"b = SP a -"x" SP / a"#, r#"((SP (a - "x") SP) / a)"#),
        (r#"b = 1*a - 2"x" - "y""#, r#"((1*a - 2*2"x") - "y")"#),
    ];
    for (patch, expected) in cases {
        assert_eq!(
            meaning(&Options { strict: true, ..patched(patch) }),
            format!("a = 1*ALPHA; b = {expected}")
        );
    }
}

#[test]
fn a_misused_exception_says_what_to_write() {
    assert_errors(&patched("b = - a"), "syntax 1:5", "between two elements");
    assert_errors(&patched("b = a - / a"), "syntax 1:7", "between two elements");
    assert_errors(&patched(r#"b = "a" - "z""#), "syntax 1:5", "write `%x61-7A`");
    assert_errors(
        &patched(r#"a = a - "x" / SP"#),
        "inexact-exception 1:5",
        "means the new definition",
    );
    assert_errors(&text(r#"a = ALPHA - "x""#), "syntax 1:11", "only a `patch`");
}

#[test]
fn prose_with_one_reading_is_tolerated() {
    let cases = [
        ("any CHAR except CR and LF", "CHAR - ( CR / LF )"),
        ("any (US-ASCII) CHAR excluding SP, CTLs, or marks", "CHAR - ( SP / CTL / marks )"),
        (r#"any marks other than <">, ">" & %x41"#, r#"marks - ( %x22 / ">" / %x41 )"#),
        (r#"any word but not "NIL""#, r#"word - "NIL""#),
        ("\"", "%x22"),
        ("any US-ASCII character (octets 0 - 127)", "%x00-7F"),
        (r#"any US-ASCII uppercase letter "A".."Z""#, "%x41-5A"),
        ("any US-ASCII control character (octets 0 - 31) and DEL (127)", "( %x00-1F / %x7F )"),
        ("US-ASCII CR, carriage return (13)", "%x0D"),
    ];
    for (prose, reading) in cases {
        let rules = |a: &str| format!("a = {a}\nmarks = %x22-41\nword = 1*ALPHA");
        let options = text(&rules(&format!("<{prose}>")));
        let loaded = load(&options);
        assert_eq!(places(&loaded), "evident-prose 1:5", "{prose}");
        assert!(support::rendered(&loaded).contains(&format!("read as `{reading}`")), "{prose}");
        assert_eq!(
            meaning(&options),
            meaning(&Options { patches: vec![format!("a = {reading}")], ..options.clone() })
        );
        assert_errors(
            &Options { strict: true, ..options },
            "evident-prose 1:5",
            "`strict` forbids",
        );
    }
}

#[test]
fn prose_with_a_word_to_spare_or_two_readings_stays_prose() {
    let cases = [
        "any CHAR except CR and LF, but including WSP",
        "any CHAR except unescaped CR",
        "any CHAR except CR LF",
        "any CHARs except CR and LF",
        "any digits",
        "any ASCII characters (32-126)",
        "any CHAR except CRLF",
        "any CHAR except unknown",
        r#"any word except ";""#,
        "any a except CR",
        "any US-ASCII character (octets 0 - 255)",
        "any even digit (48 - 57)",
        "US-ASCII CR (015)",
        "any CHAR except",
    ];
    for prose in cases {
        assert_errors(
            &text(&format!("a = <{prose}>\nword = 1*ALPHA")),
            "unbound-prose 1:5",
            "patch",
        );
    }
}
