//! The EBNF of the W3C and of Go, and their mixtures.

use abnf_compiler::{Options, load};

use crate::{assert_errors, meaning, places, saved};

fn ebnf(text: impl AsRef<[u8]>) -> Options {
    saved("g.ebnf", text)
}

const W3C: &str = "/* Lists */\n[1] list ::= item (',' #x20? item)* [ WFC: Short ]\n\
    [2a] item ::= [a-c_#x30-#x39-]+ - 'no'\n  | '\\' [^#x0-#x40B]\n";

#[test]
fn each_dialect_has_its_reading() {
    let cases = [
        (
            W3C,
            r"list = (item 0*(',' [%x20] item)); item = ((1*(%x61-63 / %x5F / %x30-39 / %x2D) - 'no') / ('\' %x40C-10FFFF))",
        ),
        (
            "a ::= [b|c] ['-'b] {c}\nb ::= /* empty */\nc ::= 'c'+",
            "a = ([(b / c)] [('-' b)] 0*c); b = ''; c = 1*'c'",
        ),
        ("a = [a-z];", "a = %x61-7A"),
        ("a ::= [d] b?\nb ::= \"c\"", "a = (%x64 [b]); b = 'c'"),
        (
            "a = [0-9]+, [ bb ], { bb }; // more\nbb = 'x'{2,3} | \"\\\"\";",
            "a = (1*%x30-39 [bb] 0*bb); bb = (2*3'x' / '\"')",
        ),
        (
            "a = \"a\" … \"f\" [ \"_\" ] b .\nb = `\\` | \"\\x41\\u0042\" .",
            "a = (%x61-66 ['_'] b); b = ('\\' / 'AB')",
        ),
        ("// note\na = 'x'?\nb = a, 'a' .. 'z';", "a = ['x']; b = (a %x61-7A)"),
        // These are sound as the standard has them, and stay so.
        ("a = \"\\d\" [ b ] .\nb = \"x\" .", "a = ('\\d' [b]); b = 'x'"),
        (
            "a = b c | \"x\";\nb c = b, c;\nb = \"b\";\nc = \"c\";",
            "a = (b c / 'x'); b c = (b c); b = 'b'; c = 'c'",
        ),
    ];
    for (text, expected) in cases {
        let options = Options { strict: true, ..ebnf(text) };
        assert_eq!(
            (meaning(&options), places(&load(&options))),
            (expected.into(), String::new()),
            "{text}"
        );
    }
}

#[test]
fn a_file_reads_the_same_however_it_is_saved() {
    let text = format!("{W3C}accent ::= [à-é]");
    let expected = meaning(&ebnf(&text));
    for text in [text.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r")] {
        let units = || format!("\u{FEFF}{text}").encode_utf16().collect::<Vec<_>>().into_iter();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        for bytes in [
            format!("\u{FEFF}{text}").into_bytes(),
            little,
            units().flat_map(u16::to_be_bytes).collect(),
        ] {
            assert_eq!(meaning(&ebnf(bytes)), expected);
        }
    }
    assert_errors(&ebnf(b"a ::= b+\nb ::= [\xE0-\xE9]"), "non-ascii 2:7", "save it as UTF-8");
}

#[test]
fn faults_are_named_in_the_files_own_dialect() {
    let cases = [
        ("[z-a]", "reversed-bounds 1:7", "runs backwards"),
        ("( c", "syntax 1:7", "never closed"),
        ("c ]", "syntax 1:9", "closes nothing"),
        ("'ab' … 'z'", "syntax 1:7", "one character at each end"),
        ("c -", "syntax 1:9", "must follow"),
        ("#x100000000", "invalid-number 1:7", "no value"),
    ];
    for (body, place, cause) in cases {
        assert_errors(&ebnf(format!("a ::= {body}\nb ::= a*\nc ::= 'c'+")), place, cause);
    }
    assert_errors(
        &ebnf(format!("a ::= 'a'{}\nb ::= a*", "?".repeat(5000))),
        "limit 1:266",
        "nested",
    );
    assert_errors(
        &ebnf("a = /* any letter */ .\nb = a | \"0\" … \"9\" ."),
        "unbound-prose 1:5",
        "any letter",
    );
    assert_eq!(places(&load(&ebnf("a ::= '\\n'+"))), "backslash 1:7");
}

#[test]
fn a_slip_is_not_read_as_another_dialect() {
    let cases = [
        ("a = 'x', [sign] ;", "undefined-rule 1:11", "`sign`"),
        ("a = 'x' [ Sign ] 'y'+", "undefined-rule 1:11", "`Sign`"),
        ("a = 'x', [opt-ws], {'y'}, 'z'+ ;", "undefined-rule 1:11", "`opt-ws`"),
        ("a ::= 'x'+ #20 'y'", "syntax 1:12", "`#x20`"),
        ("a ::= 'x'+ *( ',' 'x' )", "syntax 1:12", "after what repeats"),
        ("a ::= \"say \"\"hi\"\"\"+", "syntax 1:13", "no quote is doubled"),
        ("a ::= [a-z]+ ('x'", "syntax 1:14", "never closed"),
        ("a = 'x'+\nb c = 'y'+\nb = 'z'", "syntax 2:1", "one word"),
    ];
    for (text, place, cause) in cases {
        assert_errors(&ebnf(text), place, cause);
    }
    let doubts = [
        ("a = 'x'+ [sign]", "doubtful-class 1:10"),
        ("a ::= 'x'+ [b]\nb ::= 'y'", "doubtful-class 1:12"),
        ("a = 'x' '\\n' .", "backslash 1:9"),
    ];
    for (text, warning) in doubts {
        assert_eq!(places(&load(&ebnf(text))), warning, "{text}");
    }
}
