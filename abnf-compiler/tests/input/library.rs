//! Rules from the documents that a grammar cites.

use abnf_compiler::{Import, Input, Options, load};

use crate::{assert_errors, folder, meaning, places, support};

fn rfc(body: &str) -> String {
    format!("Request for Comments: 1\n\n1.  Syntax\n\n{body}\n")
}

/// A document beside RFC 10 and RFC 20, which each define `word`.
fn citing(body: &str) -> Options {
    let files = [
        ("own.txt", rfc(body)),
        ("rfc10.txt", rfc("   word = 1*letter\n\n   The <letter> rule is defined in [RFC0030].\n\n   broken = ( <anything>\n   pair = word \",\" word")),
        ("rfc20.abnf", "word = 1*DIGIT\nWSP = \"_\"\nverb = \"GO\"\norder = verb \"!\"\nloop = back ; see RFC 40".to_owned()),
        ("rfc0030.txt", rfc("   letter = %x61-7A")),
        ("rfc40.txt", rfc("   turn = back\n\n   The rule <back> is defined in RFC 20.")),
        ("draft-words-01.md", "# Words\n\n```abnf\nterm = 2ALPHA\n```\n".to_owned()),
    ];
    let inputs = vec![Input::File("own.txt".into())];
    Options { base: folder(&files), inputs, library: Some(".".into()), ..Options::default() }
}

/// Each binding as `name LABEL`.
fn bindings(options: &Options) -> String {
    let loaded = load(options);
    assert!(loaded.grammar.is_some(), "{}", support::rendered(&loaded));
    let all = loaded.bindings.iter().map(|binding| format!("{} {}", binding.name, binding.label));
    all.collect::<Vec<_>>().join(", ")
}

#[test]
fn stronger_evidence_wins() {
    let references = "2.  Normative References\n\n   [LETTERS]  \"Not RFC 20\", RFC 10, May 2020.\n\n\
        3.  Informative References\n\n   [2]  \"Digits\", RFC 20, May 2020.";
    let (letters, digits) = ("word RFC10, letter RFC30", "word RFC20");
    let cases = [
        ("   a = <word, see [2]>\n\n   The rule <word> is defined in RFC 10.", digits),
        ("   a = 2word ; see [2]\n\n   The rule <word> is defined in RFC 10.", digits),
        (
            "   a = 2word\n\n   Here word is defined in [2], and pair in [LETTERS].\n   All other rules are from RFC 10.",
            digits,
        ),
        ("   a = 2word\n\n   These rules are imported from [2]:\n\n      o  word", digits),
        ("   a = 2word\n\n   Rules that are not defined here come from [2].", digits),
        ("   a = 2word\n\n   This extends the ABNF of [2].", digits),
        ("   a = 2word", letters),
        ("   a = 2word\n\n   [2] defines the rule <word>, and [LETTERS] defines pair.", digits),
        ("   a = 2word\n\n   The rule <word> is not the one in RFC 10, but from [2].", digits),
        ("   a = word b ; b is from RFC 10\n   b = SP\n\n   The rule <word> is in [2].", digits),
        ("   a = 2word\n\n   Take word values as specified in [2].", letters),
        (
            "   a = 2word ; word is from [B]\n\n   [B]  \"One\", RFC 30.\n\n        \"Two\", RFC 20.",
            digits,
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(bindings(&citing(&format!("{body}\n\n{references}"))), expected, "{body}");
    }
    assert_eq!(
        bindings(&citing("   a = 2term\n\n   See [W].\n\n   [W]  \"Words\", draft-words-01.")),
        "term draft-words-01"
    );
}

#[test]
fn only_what_is_needed_is_read_and_each_such_file_is_tracked() {
    let options =
        citing("   a = 2pair\n\n   The rule <pair> is defined in RFC 10.  See also RFC 20.");
    let expected = r#"a = 2*2RFC10:pair; RFC10:word = 1*RFC30:letter; RFC10:pair = (RFC10:word "," RFC10:word); RFC30:letter = %x61-7A"#;
    assert_eq!(meaning(&options), expected);
    let files = load(&options).files.into_iter().map(|path| path.file_name().unwrap().to_owned());
    assert!(files.eq(["own.txt", "rfc10.txt", "rfc0030.txt"]));
}

#[test]
fn a_name_is_followed_through_the_document_that_it_is_given_to() {
    assert_eq!(bindings(&citing("   a = 2letter ; letter is defined in RFC 10")), "letter RFC30");
    assert_errors(
        &citing("   a = 2loop\n\n   See RFC 20."),
        "undefined-rule 5:8",
        "`back` is not defined",
    );
}

#[test]
fn without_enough_evidence_there_is_an_error() {
    let tied = citing("   a = 2word\n\n   See RFC 10 and RFC 20.");
    assert_errors(&tied, "ambiguous-name 5:9", "`RFC10:word` or `RFC20:word`");
    assert_eq!(
        bindings(&Options { patches: vec!["word = RFC20:word".into()], ..tied.clone() }),
        ""
    );
    let imports = vec![Import { label: "X".into(), path: "rfc20.abnf".into() }];
    assert_eq!(meaning(&Options { imports, ..tied }), "a = 2*2X:word; X:word = 1*DIGIT");

    let lacking =
        citing("   a = 2word\n\n   The rule <word> is defined in RFC 99.  See also RFC 20.");
    assert_errors(&lacking, "undefined-rule 5:9", "the library lacks RFC 99");
    assert_errors(&citing("   a = 2word"), "undefined-rule 5:9", "no cited document defines it");
    assert_errors(
        &Options { library: Some("own.txt".into()), ..citing("   a = SP") },
        "unreadable",
        "not a folder",
    );
}

#[test]
fn no_citation_leads_out_of_the_folder() {
    let options = citing("   a = <word, see [../rfc20]>\n   b = <word, see [link]>");
    let inner = options.base.join("inner");
    std::fs::create_dir_all(&inner).unwrap();
    #[cfg(unix)]
    drop(std::os::unix::fs::symlink("../rfc20.abnf", inner.join("link.abnf")));
    assert_eq!(inner.join("link.abnf").is_file(), cfg!(unix));
    let options = Options { library: Some("inner".into()), ..options };
    let loaded =
        assert_errors(&options, "undefined-rule 5:8, undefined-rule 6:8", "the library lacks");
    assert_eq!(loaded.files.len(), 1);
}

#[test]
fn an_extension_holds_in_the_other_documents_own_rules() {
    let options =
        citing("   verb =/ \"STOP\" word\n   word = \"?\"\n   a = 2order\n\n   See RFC 20.");
    let expected = r#"verb = ("GO" / ("STOP" word)); word = "?"; a = 2*2RFC20:order; RFC20:order = (verb "!")"#;
    assert_eq!(meaning(&options), expected);
    let imports = vec![Import { label: "RFC20".into(), path: "rfc20.abnf".into() }];
    assert_eq!(meaning(&Options { imports, library: None, ..options }), expected);
    assert_eq!(
        meaning(&citing("   word = word ; from RFC 20\n   a = 2word")),
        "word = 1*DIGIT; a = 2*2word"
    );
}

#[test]
fn a_patch_reaches_the_rules_of_the_library() {
    for patch in ["letter = \"x\"", "RFC30:letter = \"x\""] {
        let options =
            Options { patches: vec![patch.into()], ..citing("   a = 2word ; see RFC 10") };
        assert!(meaning(&options).contains("letter = \"x\""), "{patch}");
        assert!(!meaning(&options).contains("%x61"), "{patch}");
    }
}

#[test]
fn what_may_be_misread_gets_a_warning() {
    let said = citing("   a = WSP word\n\n   The <WSP> and <word> rules are defined in [RFC20].");
    assert_eq!(
        (bindings(&said), places(&load(&said))),
        ("WSP RFC20, word RFC20".into(), String::new())
    );
    let cases = [
        ("   a = WSP word ; see RFC 20", "shadowed-rule 5:8"),
        ("   a = 2order ; see RFC 20\n   verb = \"RUN\"", "shadowed-rule 6:4"),
        ("   a = 2order ; see RFC 99\n\n   See also RFC 20.", "doubtful-citation 5:9"),
        ("   verb = <word, see [RFC20]>", "doubtful-citation 5:11"),
        ("   a = SP SP\n\n   This has the \"implied *LWS\" rule.", "implied-space 7:4"),
        ("   a = SP SP\n\n   It is in the augmented BNF of RFC 822.", "implied-space 7:4"),
        ("   a = SP SP\n\n   The implied *LWS of RFC 2616 does not apply.", ""),
    ];
    for (body, expected) in cases {
        assert_eq!(places(&load(&citing(body))), expected, "{body}");
    }
}
