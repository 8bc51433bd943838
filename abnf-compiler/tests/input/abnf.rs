//! The forms of ABNF that are accepted or tolerated.

use abnf_compiler::{Options, load};

use crate::support::{definition, grammar};
use crate::{assert_errors, meaning, places, text, texts};

#[test]
fn accepted_forms_pass_even_under_strict() {
    let table = [
        (r#"a = "x" "y" / "z""#, r#"a = (("x" "y") / "z")"#),
        (r#"a = "x" ("y" / "z") ["w"]"#, r#"a = ("x" ("y" / "z") ["w"])"#),
        ("a = *SP 1*SP *2SP 3*4SP 5SP 0SP", "a = (0*SP 1*SP 0*2SP 3*4SP 5*5SP 0*0SP)"),
        (
            "a = %b101 %d13.10 %x30-39 %B1-10 %D9 %Xff",
            "a = (%x05 %x0D.0A %x30-39 %x01-02 %x09 %xFF)",
        ),
        (r#"a = %s"Go" %i"Go" %S"o" %I"o" """#, r#"a = ('Go' "Go" 'o' "o" "")"#),
        (r#"a = ";" "<" "\" "'" "=" ; "x" = <"#, r#"a = (";" "<" "\" "'" "=")"#),
        ("a = SP / CR\na =/ LF / BIT\nA =/ CTL", "a = (SP / CR / LF / BIT / CTL)"),
        ("a=SP/CR", "a = (SP / CR)"),
        ("a ; why\n  ; more\n  = SP\n  CR ; end", "a = (SP CR)"),
        ("a = SP\n  \n  CR", "a = (SP CR)"),
        ("a = b\rb = c\r\nc =\tSP\n\tCR", "a = b; b = c; c = (SP CR)"),
        ("   a = b\n     SP\n   b = CR", "a = (b SP); b = CR"),
        ("a = b\n\n     b = c\n       SP\n     c = CR", "a = b; b = (c SP); c = CR"),
        ("a = Bee bEE\nbee = sp", "a = (bee bee); bee = SP"),
        ("a = SP ; naïve 文法", "a = SP"),
        ("a = char\nchar = \"c\"", r#"a = char; char = "c""#),
        ("a = 0<anything> *0<b> 0(<c> SP)", r#"a = ("" "" "")"#),
        ("a = <b> 2<DIGIT>\nb = SP", "a = (b 2*2DIGIT); b = SP"),
        ("SP = <Defined in RFC 5234>", "SP = %x20"),
        ("CHAR = <defined in [ABNF]>", "CHAR = %x01-7F"),
        ("blank = <SP, see [RFC5234], Appendix B.1>", "blank = %x20"),
        ("digit = DIGIT\nLF = <LF>", "digit = %x30-39; LF = %x0A"),
        ("a = %xD800-DFFF / %x7F-FFFFFFFF", "a = (%xD800-DFFF / %x7F-FFFFFFFF)"),
        ("a = a SP / CR", "a = ((a SP) / CR)"),
        ("a = SP [a]", "a = (SP [a])"),
    ];
    for (written, expected) in table {
        let options = Options { strict: true, ..text(written) };
        assert_eq!(meaning(&options), expected, "{written}");
        assert_eq!(places(&load(&options)), "", "{written}");
    }
}

#[test]
fn tolerated_forms_warn_and_fail_under_strict() {
    let table = [
        ("a = SP\n\n  CR", "a = (SP CR)", "blank-line 2:1"),
        ("a = SP /\nCR\nb = LF", "a = (SP / CR); b = LF", "indentation 2:1"),
        ("a = b\nb = c\n c = SP", "a = b; b = c; c = SP", "indentation 3:2"),
        ("a = SP | CR | LF", "a = (SP / CR / LF)", "bar 1:8"),
        ("a := SP", "a = SP", "definition-operator 1:3"),
        ("a::=SP", "a = SP", "definition-operator 1:2"),
        ("a_b = SP", "a_b = SP", "name-spelling 1:1"),
        ("<a> = SP", "a = SP", "name-spelling 1:1"),
        (r#"a = "x"SP"#, r#"a = ("x" SP)"#, "missing-space 1:8"),
        ("a = SP*CR", "a = (SP 0*CR)", "missing-space 1:7"),
        ("a = 0<one\n  x = two>", r#"a = """#, "multiline-prose 1:6"),
        ("a\u{A0}=\u{A0}SP", "a = SP", "unusual-space 1:2"),
        ("a = \"x\u{A0}y\"", r#"a = "x y""#, "unusual-space 1:7"),
        ("a =/ CR\na = SP", "a = (SP / CR)", "extension-first 1:1"),
        (
            "a = %d32 b\nA = %x20  B ; again\nb = CR",
            "a = (%x20 b); b = CR",
            "repeated-definition 2:1",
        ),
        (
            "a = 1#1BIT",
            "a = ([(1*(0*(%x20 / %x09) ',') 0*(%x20 / %x09))] BIT [(1*(0*(%x20 / %x09) ',') 0*(%x20 / %x09))])",
            "list 1:5",
        ),
    ];
    for (written, expected, warning) in table {
        assert_eq!(meaning(&text(written)), expected, "{written}");
        assert_eq!(places(&load(&text(written))), warning, "{written}");
        assert_errors(&Options { strict: true, ..text(written) }, warning, "`strict` forbids");
    }
}

#[test]
fn core_rules_keep_their_meaning_and_come_last() {
    let grammar = grammar(&text("a = HEXDIG digit\ndigit = \"z\""));
    let rules: Vec<_> = grammar.rules.iter().map(|rule| definition(&grammar, rule)).collect();
    let hexdig = r#"HEXDIG = (DIGIT / "A" / "B" / "C" / "D" / "E" / "F")"#;
    assert_eq!(rules, ["a = (HEXDIG digit)", r#"digit = "z""#, "DIGIT = %x30-39", hexdig]);
}

#[test]
fn a_rule_keeps_its_text_and_comments() {
    let written =
        "  ; title\n\n  ; above\n  a = b ; beside\n      ; below\n  ;; next\n  b = SP\n  a =/ CR";
    let grammar = grammar(&text(written));
    assert_eq!(grammar.rules[0].text, "; above\na = b ; beside\n    ; below\na =/ CR");
    assert_eq!(texts(&grammar.rules[0].comments), ["above", "beside", "below"]);
    assert_eq!(texts(&grammar.rules[1].comments), ["next"]);

    let loaded = load(&text(written));
    assert_eq!(texts(&loaded.comments), ["title"]);
    assert_eq!(loaded.sources.locate(grammar.rules[0].comments[1].span), "<grammar>:4:9");
}
