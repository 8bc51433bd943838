//! Stored grammars in each notation and each way of saving a file.

use abnf_runtime::abnf;

use crate::support::{assert_both, run};

#[test]
fn standard_abnf() {
    #[abnf(file = "grammars/standard.abnf", strict)]
    struct Standard;
    assert_both::<Standard>(
        &["grammars/standard.abnf", "--strict"],
        &[
            ("strings", &["abCdeFGh", "ABCdEfGH", "ab^cdefGh", "abCdef^gh"]),
            ("values", &["ABCDEF", "^aBCDEF", "ABCDE^"]),
            ("series", &["abcdef", "abc^Def"]),
            ("ranges", &["047", "369", "^447", "0^77", "04^6"]),
            (
                "counts",
                &["aabdd", "aabbcdddee", "a^bdd", "aabb^bdd", "aabc^cdd", "aabd^", "aabdd^f"],
            ),
            ("groups", &["af", "bcef", "b^f", "ad^ef"]),
            ("colour", &["red", "GREEN", "blue", "grey", "gre^d"]),
            ("any-case", &["blue!", "blue^"]),
            ("gives-back", &["0", "1200", "12^"]),
            ("unordered", &["ac", "abc", "ab^b"]),
            ("left", &["1", "1+2+3", "1+^+"]),
            ("right", &["1,2,3", "1,^"]),
            ("empties", &["b", "aaab", "aa^c"]),
            ("core", &["a1~\r\r\n\x7F9\"f\t\n\x01 !\t", "a^2", "a1~\r\r\n\x7F9\"^g"]),
            ("folded", &["ab", "a \t\r\n b", "a\r\n^b"]),
        ],
    );
}

#[test]
fn core_rules_and_prose() {
    #[abnf(file = "grammars/readings.abnf")]
    struct Readings;
    assert_both::<Readings>(
        &["grammars/readings.abnf"],
        &[
            ("own", &["0110", "01^2"]),
            ("builtin", &["29af", "2^g"]),
            ("cited", &["a b", "a^\tb", "a ^1"]),
            ("angled", &["1.0", "1.^2"]),
            ("nothing", &["ab", "a^ b"]),
        ],
    );
}

#[test]
fn a_block_indented_without_its_first_rule() {
    #[abnf(file = "grammars/hanging.abnf")]
    struct Hanging;
    assert_both::<Hanging>(&["grammars/hanging.abnf"], &[("third", &["abc", "acb", "ab^a"])]);
}

/// Each of these files has the same `pair`, in one tolerated form with this diagnostic code.
macro_rules! tolerated {
    ($($test:ident: $file:literal, $code:literal;)*) => {$(
        #[test]
        fn $test() {
            #[abnf(file = $file)]
            struct Pairs;
            assert_both::<Pairs>(&[$file], &[("pair", &["a=b", "ab=Cd", "a=^", "a^ =b", "^=b"])]);

            let lenient = run(&["check", $file, "--format", "json"]).exits(0);
            assert_eq!(lenient.diagnostics($code)[0]["severity"], "warning");
            let strict = run(&["check", $file, "--format", "json", "--strict"]).exits(1);
            assert_eq!(strict.diagnostics($code)[0]["severity"], "error");
        }
    )*};
}

tolerated! {
    a_blank_line_in_a_rule: "grammars/tolerated/blank-line.abnf", "blank-line";
    an_unindented_continuation: "grammars/tolerated/unindented.abnf", "indentation";
    a_rule_out_of_line: "grammars/tolerated/out-of-line.abnf", "indentation";
    a_bar: "grammars/tolerated/bar.abnf", "bar";
    other_definition_operators: "grammars/tolerated/operators.abnf", "definition-operator";
    an_underscore: "grammars/tolerated/underscore.abnf", "name-spelling";
    names_in_angle_brackets: "grammars/tolerated/angle-brackets.abnf", "name-spelling";
    elements_that_touch: "grammars/tolerated/touching.abnf", "missing-space";
    prose_over_two_lines: "grammars/tolerated/long-prose.abnf", "multiline-prose";
    unusual_spaces: "grammars/tolerated/spaces.abnf", "unusual-space";
    an_extension_before_its_base: "grammars/tolerated/extension-first.abnf", "extension-first";
    a_repeated_definition: "grammars/tolerated/repeated.abnf", "repeated-definition";
}

/// Each of these files has the same text.
macro_rules! saved {
    ($($test:ident: $file:literal;)*) => {$(
        #[test]
        fn $test() {
            #[abnf(file = $file)]
            struct Pairs;
            assert_both::<Pairs>(&[$file], &[("pair", &["a=b", "ab=Cd!", "a=^!", "a=b!^!"])]);
        }
    )*};
}

saved! {
    crlf: "grammars/saved/crlf.abnf";
    cr: "grammars/saved/cr.abnf";
    no_last_line_end: "grammars/saved/no-last-line-end.abnf";
    utf_8_with_a_mark: "grammars/saved/utf-8-bom.abnf";
    utf_16le: "grammars/saved/utf-16le.abnf";
    utf_16be: "grammars/saved/utf-16be.abnf";
    utf_16le_with_a_mark: "grammars/saved/utf-16le-bom.abnf";
    utf_16be_with_a_mark: "grammars/saved/utf-16be-bom.abnf";
    utf_32le_with_a_mark: "grammars/saved/utf-32le-bom.abnf";
    utf_32be_with_a_mark: "grammars/saved/utf-32be-bom.abnf";
    a_comment_in_a_code_page: "grammars/saved/windows-1252.abnf";
}

#[test]
fn the_saved_files_have_kept_their_bytes() {
    assert!(include_bytes!("../../grammars/saved/crlf.abnf").ends_with(b"\r\n"));
    assert!(include_bytes!("../../grammars/saved/utf-8-bom.abnf").starts_with(b"\xEF\xBB\xBF"));
    assert!(include_bytes!("../../grammars/saved/utf-16le-bom.abnf").ends_with(b"\r\0\n\0"));
}

#[test]
fn lists_for_a_recipient() {
    #[abnf(file = "grammars/lists.abnf")]
    struct Unsaid;
    #[abnf(file = "grammars/lists.abnf", lists = "recipient", rules = ["some"])]
    struct Said;
    let some = ("some", &["a", "a ,\tb", "a,,b", ",a,", ",^", "^", "a ^b"][..]);
    assert_both::<Said>(&["grammars/lists.abnf", "--lists", "recipient"], &[some]);
    assert_both::<Unsaid>(
        &["grammars/lists.abnf"],
        &[
            some,
            ("any", &["", ",", "a,b", "a^;b"]),
            ("two-three", &["a,b", "a,,b,c,", "a,,^", "a,b,c,^d"]),
            ("blanks", &[",", "a,", "a^"]),
        ],
    );
    let strict = run(&["check", "grammars/lists.abnf", "--strict", "--format", "json"]).exits(1);
    assert!(!strict.diagnostics("list").is_empty());
}

#[test]
fn lists_for_a_sender() {
    #[abnf(file = "grammars/lists.abnf", lists = "sender")]
    struct Sent;
    assert_both::<Sent>(
        &["grammars/lists.abnf", "--lists", "sender"],
        &[
            ("some", &["a", "a ,\tb", "a,^,b", "^,a", "a,^"]),
            ("any", &["", "a,b", "^,"]),
            ("two-three", &["a,b,c", "a^", "a,b,c^,d"]),
        ],
    );
}

#[test]
fn lists_use_the_grammars_own_white_space() {
    #[abnf(file = "grammars/lists.abnf", grammar = "OWS = *\"_\"", rules = ["some"])]
    struct Own;
    assert_both::<Own>(
        &["grammars/lists.abnf", "--grammar", "OWS = *\"_\""],
        &[("some", &["a_,__b", "a,^ b"])],
    );
}

#[test]
fn iso_ebnf() {
    #[abnf(file = "grammars/iso.ebnf", strict)]
    struct Iso;
    assert_both::<Iso>(
        &["grammars/iso.ebnf", "--strict"],
        &[
            ("signed number", &["10", "-907", "-^01", "-^"]),
            ("other spellings", &["c", "abbd", "be", "a^ac", "^C"]),
            ("triple", &["xxx", "xxxyy", "xx^y", "xxxyy^y"]),
            ("some", &["x", "xxx", "^"]),
            ("perhaps", &["", "x", "x^x"]),
            ("identifier", &["i", "iff", "IF", "do2", "if^", "do^", "^2"]),
            ("odd", &["7", "^4"]),
            ("quotes", &["\"'\\", "\"^\""]),
            ("line", &["abc\r\n", "ab^d", "a^\n"]),
        ],
    );
    assert_eq!(Iso::natural_number("12"), Ok(()));
    assert_eq!(Iso::KEY_WORD.name(), "key-word");
}

#[test]
fn wirth_ebnf() {
    #[abnf(file = "grammars/wirth.ebnf")]
    struct Wirth;
    assert_both::<Wirth>(
        &["grammars/wirth.ebnf"],
        &[("call", &["a()", "nila(b,\"nil\",l(i))", "nil^()", "a(nil^)", "a(b,^)", "^A()"])],
    );
}

#[test]
fn tolerated_ebnf_beyond_ascii() {
    #[abnf(file = "grammars/loose.ebnf")]
    struct Loose;
    assert_both::<Loose>(&["grammars/loose.ebnf"], &[("pair", &["é=e", "e=é", "é=^è", "é=^"])]);
    assert_eq!(Loose::größe("é"), Ok(()));
    let strict = run(&["check", "grammars/loose.ebnf", "--strict", "--format", "json"]).exits(1);
    assert!(!strict.diagnostics("missing-terminator").is_empty());
}

#[test]
fn the_notation_is_the_options_else_the_extensions_else_abnf() {
    #[abnf(file = "grammars/abnf.grammar")]
    struct Unsaid;
    #[abnf(file = "grammars/ebnf.grammar", notation = "ebnf")]
    struct Ebnf;
    #[abnf(file = "grammars/holds-abnf.ebnf", notation = "abnf")]
    struct Abnf;
    assert_both::<Unsaid>(&["grammars/abnf.grammar"], &[("bits", &["oI", "o^x"])]);
    assert_both::<Ebnf>(
        &["grammars/ebnf.grammar", "--notation", "ebnf"],
        &[("bits", &["oi", "o^I"])],
    );
    assert_both::<Abnf>(
        &["grammars/holds-abnf.ebnf", "--notation", "abnf"],
        &[("bits", &["oI", "^"])],
    );
}

#[test]
fn several_files_and_texts_form_one_grammar() {
    #[abnf(
        file = "grammars/link.abnf",
        file = "grammars/route.abnf",
        grammar = "trip = \"[\" route \"]\"",
        grammar = "port =/ \"*\"",
        rules = ["trip"]
    )]
    struct Trips;
    let files = ["grammars/link.abnf", "--file", "grammars/route.abnf"];
    let texts = ["--grammar", "trip = \"[\" route \"]\"", "--grammar", "port =/ \"*\""];
    assert_both::<Trips>(
        &[&files[..], &texts].concat(),
        &[("trip", &["[a://b:* c://d:1]", "[a://b ^]"])],
    );
}
