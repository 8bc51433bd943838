//! EBNF, in the standard's form and in Wirth's.

use abnf_compiler::{Encoding, Notation, Options, load};

use crate::support::{grammar, strings};
use crate::{assert_errors, meaning, places, saved, text, texts};

fn ebnf(written: &str) -> Options {
    Options { notation: Some(Notation::Ebnf), ..text(written) }
}

#[test]
fn both_forms_are_read() {
    let table = [
        (r#"a = "x", 'y' | "z";"#, "a = (('x' 'y') / 'z')"),
        ("a = ['x'], {'y'}, ('z' | 'w'), 3 * 'v'.", "a = (['x'] 0*'y' ('z' / 'w') 3*3'v')"),
        ("a = (/ 'x' /), (: 'y' :) / 'z' ! 'w';", "a = ((['x'] 0*'y') / 'z' / 'w')"),
        ("a = 'x' | ; b = ;", "a = ('x' / ''); b = ''"),
        ("(* a (* nested *) = note *) a (* ; *) = '(*' (* ' *);", "a = '(*'"),
        (r#"a = '"', "'", "\", """";"#, r#"a = ('"' ''' '\' '"')"#),
        (
            "a = big  number, big\n number; big number = '1';",
            "a = (big number big number); big number = '1'",
        ),
        ("a = part 2, 2 * part 2; part 2 = 'x';", "a = (part 2 2*2part 2); part 2 = 'x'"),
        ("a = b c {b}.\nb = 'x'.\nc = 'y'.", "a = (b c 0*b); b = 'x'; c = 'y'"),
        ("a = b big one b. b = 'x'. big one = 'y'.", "a = (b big one b); b = 'x'; big one = 'y'"),
        ("a = b b - c c. b = 'x'. c = 'y'.", "a = (b (b - c) c); b = 'x'; c = 'y'"),
        (
            "a = b-c, d-e; b-c = 'x'; d = 'y'; e = 'z';",
            "a = (b-c (d - e)); b-c = 'x'; d = 'y'; e = 'z'",
        ),
        ("a = {'x'}-, 2 * 'y' - 'yy';", "a = ((0*'x' - '') (2*2'y' - 'yy'))"),
        ("a = 'x' - 'y', [a];", "a = (('x' - 'y') [a])"),
        ("größe = 'é' | DIGIT;", "größe = ('é' / DIGIT)"),
        ("a = ? %x0D.0A ?, ?%d48-57?;", "a = (%x0D.0A %x30-39)"),
        ("a = 3 * ['x'];", "a = 0*3'x'"),
        ("a = 0 * ? anything ?;", r#"a = """#),
    ];
    for (written, expected) in table {
        assert_eq!(meaning(&Options { strict: true, ..ebnf(written) }), expected, "{written}");
    }
}

#[test]
fn evident_departures_are_tolerated() {
    let table = [
        ("a ::= 'x';", "definition-operator 1:3"),
        ("a = 'x'\n", "missing-terminator 1:8"),
        ("a =\u{A0}'x';", "unusual-space 1:4"),
    ];
    for (written, warning) in table {
        assert_eq!(meaning(&ebnf(written)), "a = 'x'");
        assert_eq!(places(&load(&ebnf(written))), warning);
    }
}

#[test]
fn each_fault_has_one_error() {
    let table = [
        ("a = Name; name = 'x';", "undefined-rule 1:5", "did you mean `name`?"),
        ("a = digit;", "undefined-rule 1:5", "did you mean `DIGIT`?"),
        ("a = 'x', big numbr; big number = '1';", "undefined-rule 1:10", "`big number`?"),
        ("a = b lost. b = 'x'.", "undefined-rule 1:7", "`lost`"),
        ("a = b c; b c = 'x'; b = 'y'; c = 'z';", "ambiguous-name 1:5", "`b c` or `b, c`"),
        ("a = b-c; b-c = 'x'; b = 'y'; c = 'z';", "ambiguous-name 1:5", "`b-c` or `b - c`"),
        ("a = 'x'; A = 'y';", "name-clash 1:10", "the Rust name `a`"),
        ("a = 'x'; a = 'X';", "redefinition 1:10", "with `|`"),
        ("a = ? any letter ?;", "unbound-prose 1:5", "`hooks`"),
        ("a = b - 'x'; b = 'x', [b];", "inexact-exception 1:5", "`b` is recursive"),
        ("a = 'x' - c; c = b; b = ['x', b];", "inexact-exception 1:5", "`b` is recursive"),
        ("a = ('x';\nb = a;", "syntax 1:5", "add `)`"),
        ("a = {'x'];", "syntax 1:9", "write `}`"),
        ("a = 'x;\nb = a;", "syntax 1:5", "not closed"),
        ("a = - 'x';", "syntax 1:5", "to its left"),
        ("a = 3 * ;", "syntax 1:5", "nothing to repeat"),
        ("a = 99999999999 * 'x';", "invalid-number 1:5", "too large"),
        ("a = “x”;", "non-ascii 1:5", "curly quote"),
        ("a = b; (* note\nb = 'x';", "syntax 1:8", "never closed"),
    ];
    for (written, expected, offer) in table {
        assert_errors(&ebnf(written), expected, offer);
    }
    let hooked = Options { hooks: strings(&["b"]), ..ebnf("a = b - 'x'; b = 'y';") };
    assert_errors(&hooked, "inexact-exception 1:5", "`b` has a hook");
}

#[test]
fn the_extension_tells_the_notation_and_a_patch_may_be_in_either() {
    let options =
        saved("word.ebnf", "word = {one letter}; one letter = ? a to z ?; end = ? dot ?;");
    let patches = strings(&["one letter = 'a' | 'é';", "end = %x2E"]);
    let options = Options { patches, ..options };
    assert_eq!(meaning(&options), "word = 0*one letter; one letter = ('a' / 'é'); end = %x2E");
    assert_eq!(grammar(&options).encoding, Encoding::Utf8);
}

#[test]
fn a_rule_keeps_its_text_and_comments() {
    let written =
        "(* title *)\n\n  (* above *)\n  a = 'x' (* inside *)\n    | b; (* beside *)\n  b = 'y';";
    let grammar = grammar(&ebnf(written));
    assert_eq!(grammar.rules[0].text, "(* above *)\na = 'x' (* inside *)\n  | b; (* beside *)");
    assert_eq!(texts(&grammar.rules[0].comments), ["above", "inside", "beside"]);
    assert_eq!(grammar.rules[1].text, "b = 'y';");
    assert_eq!(texts(&load(&ebnf(written)).comments), ["title"]);
}
