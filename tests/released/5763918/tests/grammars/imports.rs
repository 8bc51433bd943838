//! Imports, the prose that cites them, and patches.

use abnf_runtime::abnf;

use crate::support::{Cases, assert_both, run};

const NET: &str = "NET=grammars/imports/net.abnf";
const RFC: &str = "RFC99901=grammars/imports/rfc99901.abnf";

const CITING: &[Cases] = &[
    ("server", &["a.b:80", "a.^:80", "^#1:80"]),
    ("stamp", &["12:30", "12:3^"]),
    ("number", &["#12", "^own"]),
    ("inline", &["@abc", "@^#1"]),
    ("tagged", &["<#1>own", "<^own>own", "<#1>^abc"]),
];

#[test]
fn prose_finds_an_import_by_its_label() {
    #[abnf(
        file = "grammars/imports/citing.abnf",
        import(NET = "grammars/imports/net.abnf", RFC99901 = "grammars/imports/rfc99901.abnf")
    )]
    struct Citing;
    assert_both::<Citing>(
        &["grammars/imports/citing.abnf", "--import", NET, "--import", RFC],
        CITING,
    );

    // A rule that is just prose gives one node, under its local name.
    let tree = Citing::SERVER.parse("a.b:80").unwrap();
    let names: Vec<_> = tree.root().descendants().map(|node| node.rule().name()).collect();
    assert_eq!(names, ["host", "NET:label", "NET:label", "NET:port"]);
}

#[test]
fn prose_finds_an_import_by_its_files_name() {
    #[abnf(
        file = "grammars/imports/citing.abnf",
        import(A = "grammars/imports/net.abnf"),
        import(B = "grammars/imports/rfc99901.abnf")
    )]
    struct Citing;
    let (a, b) = ("A=grammars/imports/net.abnf", "B=grammars/imports/rfc99901.abnf");
    assert_both::<Citing>(&["grammars/imports/citing.abnf", "--import", a, "--import", b], CITING);
}

#[test]
fn prose_finds_the_one_import_that_has_the_rule() {
    #[abnf(
        file = "grammars/imports/uncited.abnf",
        import(NET = "grammars/imports/net.abnf", RFC99901 = "grammars/imports/rfc99901.abnf")
    )]
    struct Uncited;
    assert_both::<Uncited>(
        &["grammars/imports/uncited.abnf", "--import", NET, "--import", RFC],
        &[("when", &["09:15", "9^:15"])],
    );
}

#[test]
fn an_import_may_be_a_section_of_a_document_or_in_ebnf() {
    #[abnf(
        file = "grammars/abnf.grammar",
        grammar = "all = code square odd",
        import(
            CODES = "grammars/documents/rivals.txt#2",
            CHESS = "grammars/documents/notes.md#board",
            ISO = "grammars/iso.ebnf",
        )
    )]
    struct Mixed;
    let grammar = [
        "grammars/abnf.grammar",
        "--grammar=all = code square odd",
        "--import=CODES=grammars/documents/rivals.txt#2",
        "--import=CHESS=grammars/documents/notes.md#board",
        "--import=ISO=grammars/iso.ebnf",
    ];
    assert_both::<Mixed>(&grammar, &[("all", &["abce47", "^12e47", "abce4^8"])]);
}

#[test]
fn prose_with_a_condition_needs_a_patch() {
    #[abnf(
        file = "grammars/imports/conditional.abnf",
        import(NET = "grammars/imports/net.abnf"),
        patch = "host = label \".\" NET:host"
    )]
    struct Patched;
    let grammar = ["grammars/imports/conditional.abnf", "--import", NET];
    run(&[&["check"], &grammar[..]].concat()).exits(1);
    assert_both::<Patched>(
        &[&grammar[..], &["--patch", "host = label \".\" NET:host"]].concat(),
        &[("host", &["a.b.c", "a^"])],
    );
}

/// A test that a file with these imports and patches gives these answers.
macro_rules! patched {
    ($test:ident: $file:literal, [$($label:ident = $path:literal),*], [$($patch:literal),*], $table:expr) => {
        #[test]
        fn $test() {
            #[abnf(file = $file $(, import($label = $path))* $(, patch = $patch)*)]
            struct Patched;
            let grammar = [
                $file
                $(, "--import", concat!(stringify!($label), "=", $path))*
                $(, "--patch", $patch)*
            ];
            assert_both::<Patched>(&grammar, &$table);
        }
    };
}

patched!(a_patch_replaces_extends_and_adds: "grammars/imports/net.abnf", [],
    ["label = 2letter\nletter = %x61-7A", "port =/ \"*\""],
    [("host", &["ab.cd", "ab^c", "^AB"]), ("port", &["80", "*", "*^0"]), ("letter", &["a"])]);

patched!(a_later_patch_wins: "grammars/imports/net.abnf", [],
    ["port = \"1\"", "port = \"2\""],
    [("port", &["2", "^1"])]);

patched!(a_patch_mends_a_fault: "grammars/faulty.abnf", [],
    ["absent = \"!\""],
    [("unsound", &["1!", "1^"])]);

patched!(a_patch_extends_a_core_rule: "grammars/imports/net.abnf", [],
    ["ALPHA =/ \"_\""],
    [("host", &["a_b._", "a^-b"])]);

patched!(a_core_rule_is_replaced_for_the_own_rules_only: "grammars/imports/uncited.abnf",
    [CLOCK = "grammars/imports/rfc99901.abnf"],
    ["DIGIT = \"x\"", "both = DIGIT when"],
    [("both", &["x12:30", "^112:30", "x^xx:xx"])]);

patched!(patches_reach_into_imports: "grammars/imports/citing.abnf",
    [NET = "grammars/imports/net.abnf", RFC99901 = "grammars/imports/rfc99901.abnf"],
    ["NET:label = 1*BIT", "port = \"p\"", "label = RFC99901:label"],
    [("server", &["0.1:p", "^a:p", "0:^80"]), ("tagged", &["<#1>#2", "<#1>^own"])]);

patched!(a_patch_of_ebnf_is_in_either_notation: "grammars/special.ebnf", [],
    ["letter = 'a' | 'b';", "end = %x2E"],
    [("word", &["ab.", "a^B.", "ab^"])]);
