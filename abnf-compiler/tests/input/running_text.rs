//! Telling a document's grammar from what looks like one.

use abnf_compiler::{Options, load};

use crate::{assert_errors, meaning, places, saved};

fn rfc(body: &str) -> Options {
    saved(
        "rfc.txt",
        format!(
            "Request for Comments: 1\n\n1.  Syntax\n\n   pair = key \":\"\n   key  = 1*ALPHA\n{body}\n"
        ),
    )
}

const PAIR: &str = r#"pair = (key ":"); key = 1*ALPHA"#;

#[test]
fn what_is_no_grammar_is_left_out_and_reported() {
    let cases = [
        "\n   Then:\n\n      done = false\n\n   Or:\n\n      done = true",
        "\n   Legend:\n\n      KDS = Key Delivery Service",
        "\n   In C:\n\n      key = next / rate;",
        "\n   In ASN.1:\n\n   Key ::= SEQUENCE OF Part\n   Part ::= OCTET STRING -- any",
        "\n   Tags:\n\n   k= The key that was used (plain text; REQUIRED).",
        "\n   As BNF:\n\n   <word> ::= \"a\" key",
        "\n   An example is\n   other=\"a\" key\n   in this paragraph.",
        "\n   Let:\n\n      path := \"/a\"",
    ];
    for body in cases {
        assert_eq!(meaning(&rfc(body)), PAIR, "{body}");
        assert!(places(&load(&rfc(body))).starts_with("left-out"), "{body}");
    }
}

#[test]
fn a_fault_in_the_grammar_stays_an_error() {
    assert_errors(&rfc("   list = pair other"), "undefined-rule 7:16", "`other`");
    assert_errors(
        &rfc("\n   Also:\n\n   list = 1*( pair , key )"),
        "syntax 10:20",
        "unexpected `,`",
    );
    assert_errors(
        &rfc("   list = 1*size\n\n   Where:\n\n   size = the number of pairs"),
        "undefined-rule 11:11, undefined-rule 11:15, undefined-rule 11:22, undefined-rule 11:25",
        "`the`",
    );
}

#[test]
fn a_rule_ends_before_a_caption_and_keeps_its_comment() {
    for body in ["\n             Grammar of a pair", "\n             Pair Syntax", "   <CODE ENDS>"]
    {
        assert_eq!(
            (meaning(&rfc(body)), places(&load(&rfc(body)))),
            (PAIR.into(), String::new()),
            "{body}"
        );
    }
    let wrapped = rfc(
        "          ; More may be\n          added in future\n          ; by others.\n          / \"-\"",
    );
    assert_eq!(meaning(&wrapped), r#"pair = (key ":"); key = (1*ALPHA / "-")"#);
    assert_eq!(places(&load(&wrapped)), "wrapped-comment 8:11");
    assert!(meaning(&rfc("\n          DIGIT SP")).ends_with("key = (1*ALPHA DIGIT SP)"));
}

#[test]
fn the_formal_syntax_is_read_where_the_whole_does_not_load() {
    let formal = "\n2.  Formal Syntax\n\n   pair = key \"=\"";
    assert_eq!(meaning(&rfc(formal)), r#"key = 1*ALPHA; pair = (key "=")"#);
    assert_eq!(places(&load(&rfc(formal))), "left-out 5:4");
    assert!(meaning(&rfc(&formal.replace("pair", "other"))).starts_with(PAIR));
}

#[test]
fn names_in_angle_brackets_are_read_where_most_are_so() {
    let bnf = saved("bnf.txt", "1.  Syntax\n\n   <word> ::= <ALPHA> | <ALPHA><word>\n");
    assert_eq!(meaning(&bnf), "word = (ALPHA / (ALPHA word))");
    assert_eq!(meaning(&rfc("\n   <ALPHA> ::= \"a\"")), PAIR);
}

#[test]
fn unmarked_blocks_are_read_where_they_are_tied_to_marked_ones() {
    let blocks =
        ["verb =/ \"PUT\"", "tail = \"!\"", "line = order CRLF", "apart = \"x\"", "verb = \"no\""];
    let expected =
        r#"order = (verb tail); verb = ("GET" / "PUT"); tail = "!"; line = (order CRLF)"#;
    let artwork = blocks.map(|block| format!("<artwork>\n{block}\n</artwork>")).concat();
    let marked = "order = verb tail\nverb = \"GET\"";
    let xml = saved(
        "a.xml",
        format!("<rfc><artwork type=\"abnf\">\n{marked}\n</artwork>{artwork}</rfc>"),
    );
    let indented = blocks.map(|block| format!("\nText:\n\n    {block}\n")).concat();
    for options in [xml, saved("a.md", format!("```abnf\n{marked}\n```\n{indented}"))] {
        assert_eq!(meaning(&options), expected);
        assert_eq!(load(&options).diagnostics.len(), 1);
    }
}
