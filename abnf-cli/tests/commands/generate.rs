//! `abnf generate`.

use std::collections::BTreeSet;

use crate::{Folder, LIST};

/// Makes sentences of the rule `a`, checks that they match, and gives how many there were.
fn round_trip(name: &str, grammar: &str, flags: &str) -> usize {
    let folder = Folder::new(&[(name, grammar)]);
    let made = folder.run(&format!("generate {name} a --format json --cover --count 40 {flags}"));
    let made = made.exits(0).out;
    folder.feed(&format!("match {name} a --json-lines {flags}"), made).exits(0).out.lines().count()
}

#[test]
fn a_seed_names_its_sentences() {
    let folder = Folder::abnf(LIST);
    let make =
        |seed| folder.run(&format!("generate g.abnf list --count 50 --seed {seed}")).exits(0).out;
    let made = make(1);
    assert_eq!((made.lines().count(), &made), (50, &make(1)));
    assert_ne!(made, make(2));
    assert!(made.lines().collect::<BTreeSet<_>>().len() > 20, "{made}");
    folder.feed("match g.abnf list --lines", made).exits(0);
}

#[test]
fn it_ends_and_all_that_it_makes_matches() {
    let grammars = [
        r#"a = a "+" a / "(" a a a ")" / "x""#,
        r#"a = a / a a a / """#,
        r#"a = *( *( *"x" ) ) 4000000000( "" ) *4000000000"y""#,
        "a = 1*( %xD7FE-E001 / %x10FFFE-FFFFFFFF ) [ %xD800 ]",
        "a = *OCTET CRLF 2#3( 1*ALPHA )",
    ];
    for grammar in grammars {
        assert!(round_trip("g.abnf", grammar, "") >= 40, "{grammar}");
    }
    assert_eq!(round_trip("g.abnf", "a = 1*%x00-10FFFF", "--encoding utf-16"), 40);
    assert_eq!(round_trip("g.abnf", r#"a = "(" 1*a ")" / "x""#, "--max-depth 2"), 40);
    assert_eq!(round_trip("g.ebnf", "a = 9 * BIT - (BIT, {'0'} | {BIT}, '1');", ""), 40);
}

#[test]
fn the_grammar_decides_between_lines_and_json() {
    let folder = Folder::abnf("line = \"1\" CRLF\nraw = %xFF\neither = \"1\" / LF");
    assert_eq!(folder.run("generate g.abnf line --count 1").out, "{\"input\":\"1\\r\\n\"}\n");
    assert_eq!(folder.run("generate g.abnf raw --count 1").out, "{\"input_hex\":\"ff\"}\n");
    assert_eq!(folder.run("generate g.abnf either --format text").exits(0).out, "1\n".repeat(10));
    folder.run("generate g.abnf line --format text").exits(1).says("--format json");
}

#[test]
fn cover_reaches_every_alternative() {
    let folder = Folder::new(&[
        (
            "g.abnf",
            "a = \"0\" / \"(\" b \")\"\nb = a / \"1\" [ \"2\" / 40\"3\" c ]\nc = \"4\" / \"5\"",
        ),
        ("g.ebnf", "a = ('1' | '2' | '3' | '4') - '2';"),
    ]);
    let made = folder.run("generate g.abnf a --cover").exits(0);
    assert_eq!(made.err, "");
    assert!(made.out.lines().count() < 8, "{}", made.out);
    ["0", "(1)", "(12)", "34)", "35)"].into_iter().fold(made, |made, part| made.prints(part));

    let made = folder.run("generate g.ebnf a --cover").exits(0).out;
    assert_eq!(made.lines().collect::<BTreeSet<_>>(), ["1", "3", "4"].into());
}

#[test]
fn what_has_no_sentence_is_reported() {
    let folder = Folder::abnf(
        "none = %xD800\nhuge = 4000000000( 4000000000\"x\" )\nsome = \"1\" / none\nmost = \"1\" / huge",
    );
    folder.run("generate g.abnf none").exits(1).says("it matches nothing");
    folder.run("generate g.abnf huge --cover").exits(1).says("beyond the limit");
    folder.run("generate g.abnf some --cover").exits(0).says("g.abnf:3:14").prints("1\n");
    folder.run("generate g.abnf most --cover").exits(1).says("g.abnf:4:14").prints("1\n");
}
