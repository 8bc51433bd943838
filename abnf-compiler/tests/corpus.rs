//! Published grammars and documents, read in place from the folder that `ABNF_SHARED` names.
//!
//! Run with `cargo test -p abnf-compiler --test corpus -- --ignored`.

mod support;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use abnf_compiler::grammar::Origin;
use abnf_compiler::{Code, Encoding, Options, load};
use support::{definition, file, grammar, imports, rendered, strings};

/// Each file, read alone, and its errors. One with none loads.
const GRAMMARS: [(&str, &str); 80] = [
    ("antlr-iri", "6 undefined-rule"),
    ("antlr-postal", ""),
    ("apg7-sip-0", "1 foreign-operator"),
    ("apgex-anbncn", "1 foreign-operator"),
    ("apgjs-scanner-grammar", ""),
    ("cameronelliott-sdp", ""),
    ("cddl", ""),
    ("dhall", ""),
    ("goabnf-fixed-abnf", ""),
    ("iriuri-rfc3987", ""),
    ("jitome", "2 invalid-number, 2 syntax, 3 undefined-rule"),
    ("parsec-dhall", ""),
    ("quint-rfc8259", ""),
    ("rfc2045", "4 unbound-prose, 1 undefined-rule"),
    ("rfc2327", "3 unbound-prose"),
    ("rfc2822", ""),
    ("rfc3339", ""),
    ("rfc3501", "1 unbound-prose"),
    ("rfc3605", "5 undefined-rule"),
    ("rfc3629", ""),
    ("rfc3986", ""),
    ("rfc4145", "6 undefined-rule"),
    ("rfc4288", ""),
    ("rfc4466", "1 missing-base, 20 undefined-rule"),
    ("rfc4566", "2 undefined-rule"),
    ("rfc4585", "4 undefined-rule"),
    ("rfc4647", ""),
    ("rfc5234", ""),
    ("rfc5285", "2 unbound-prose"),
    ("rfc5288", ""),
    ("rfc5322", ""),
    ("rfc5545", "3 unbound-prose, 6 undefined-rule"),
    ("rfc5646", ""),
    ("rfc5888", "1 undefined-rule"),
    ("rfc6236", ""),
    ("rfc6749", "1 undefined-rule"),
    ("rfc6904", "1 missing-base, 3 undefined-rule"),
    ("rfc7046", "1 undefined-rule"),
    ("rfc7064", "2 undefined-rule"),
    ("rfc7230", "11 unbound-prose"),
    ("rfc7950", "35 unbound-prose, 2 undefined-rule"),
    ("rfc8122", "1 missing-base, 1 undefined-rule"),
    ("rfc8474", "7 missing-base, 1 undefined-rule"),
    ("rfc8580", "2 undefined-rule"),
    ("rfc8829", "1 no-rules"),
    ("rfc8830", "1 undefined-rule"),
    ("rfc8839", "3 undefined-rule"),
    ("rfc8842", ""),
    ("rfc8851", "2 unbound-prose"),
    ("rfc8853", "1 undefined-rule"),
    ("rfc8941", "2 undefined-rule"),
    ("rfc9042", "1 missing-base, 1 undefined-rule"),
    ("rfc9051", "4 unbound-prose"),
    ("rfc9110", "12 unbound-prose"),
    ("rfc9112", "15 unbound-prose"),
    ("rfc9165", ""),
    ("rfc9193", ""),
    ("rfc9254", "1 undefined-rule"),
    ("rfc9271", "1 undefined-rule"),
    ("rfc9309", ""),
    ("rfc9394", "5 missing-base, 2 undefined-rule"),
    ("rfc9399", "1 undefined-rule"),
    ("rfc9402", ""),
    ("rfc9421", "4 undefined-rule"),
    ("rfc9422", ""),
    ("rfc9449", "1 undefined-rule"),
    ("rfc9460", ""),
    ("rfc9477", "1 missing-base, 3 undefined-rule"),
    ("rfc9484", "3 undefined-rule"),
    ("rfc9485", ""),
    ("rfc9495", ""),
    ("rfc9517", ""),
    ("rfc9535", ""),
    ("scim-filter", ""),
    ("snomed-ecl-abnf-brief", ""),
    ("syslog-rfc5424", "4 undefined-rule"),
    ("tabnas-arith-leftrec", ""),
    ("tenyr", "8 single-quotes"),
    ("toml", ""),
    ("unicode-mf2-message", ""),
];

fn corpus() -> PathBuf {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    workspace.join(std::env::var_os("ABNF_SHARED").unwrap_or("../shared".into())).join("corpus")
}

fn published(name: &str) -> Options {
    file(corpus().join("grammars"), &format!("{name}.abnf"))
}

fn document(name: &str, section: Option<&str>) -> Options {
    let inputs = file("", &format!("../documents/{name}")).inputs;
    Options { inputs, section: section.map(Into::into), ..published("") }
}

fn errors(options: &Options) -> String {
    let mut counts = BTreeMap::new();
    for error in load(options).diagnostics.iter().filter(|found| found.is_error()) {
        *counts.entry(error.code.name()).or_insert(0) += 1;
    }
    counts.iter().map(|(code, count)| format!("{count} {code}")).collect::<Vec<_>>().join(", ")
}

/// With what RFC 9110 cites.
fn with_http_imports(options: Options) -> Options {
    let imports = imports(&[
        ("URI", "rfc3986.abnf"),
        ("RFC4647", "rfc4647.abnf"),
        ("RFC5322", "rfc5322.abnf"),
        ("RFC5646", "rfc5646.abnf"),
    ]);
    Options { imports, ..options }
}

#[test]
#[ignore = "needs the corpus"]
fn each_grammar_loads_or_reports_its_causes() {
    assert_eq!(corpus().join("grammars").read_dir().unwrap().count(), GRAMMARS.len());
    for (name, expected) in GRAMMARS {
        let loaded = load(&published(name));
        assert_eq!(errors(&published(name)), expected, "{name}\n{}", rendered(&loaded));
        assert_eq!(loaded.grammar.is_some(), expected.is_empty(), "{name}");

        let has_no_base = |code| matches!(code, Code::UndefinedRule | Code::MissingBase);
        for error in loaded.diagnostics.iter().filter(|found| has_no_base(found.code)) {
            let span = error.span().unwrap();
            let text = loaded.sources[span.source].text();
            let missing = &text[span.start as usize..span.end as usize];
            let mut definitions = text.lines().filter_map(|line| line.split_once('='));
            let defines = |(head, body): (&str, &str)| {
                head.trim().eq_ignore_ascii_case(missing) && !body.starts_with('/')
            };
            assert!(!definitions.any(defines), "{name} does define {missing}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn each_suite_has_a_grammar_that_loads() {
    let suites: Vec<_> = corpus().join("suites").read_dir().unwrap().collect();
    assert_eq!(suites.len(), 12);
    for suite in suites {
        assert_eq!(errors(&file(suite.unwrap().path(), "grammar.abnf")), "");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn http_loads_with_its_imports() {
    let semantics = grammar(&with_http_imports(published("rfc9110")));
    assert_eq!(semantics.encoding, Encoding::Bytes);

    let imports = imports(&[("HTTP", "rfc9110.abnf"), ("URI", "rfc3986.abnf")]);
    let messages = grammar(&Options { imports, ..published("rfc9112") });
    for grammar in [semantics, messages] {
        let host = definition(&grammar, &grammar[grammar.find("uri-host").unwrap()]);
        assert!(host.contains("URI:reg-name"), "{host}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn imap_loads_with_an_import_patches_and_a_hook() {
    let options = Options {
        imports: imports(&[("RFC3629", "rfc3629.abnf")]),
        patches: strings(&[
            "TEXT-CHAR = %x01-09 / %x0B-0C / %x0E-7F",
            "ATOM-CHAR = %x21 / %x23-24 / %x26-27 / %x2B-5B / %x5E-7A / %x7C-7E",
            "tag = 1*(%x21 / %x23-24 / %x26-27 / %x2C-5B / %x5D-7A / %x7C-7E)",
            "QUOTED-CHAR = %x01-09 / %x0B-0C / %x0E-21 / %x23-5B / %x5D-7F
                 / %x5C quoted-specials / UTF8-2 / UTF8-3 / UTF8-4",
            "resp-text-code = atom [SP 1*(%x01-09 / %x0B-0C / %x0E-5C / %x5E-7F)]",
        ]),
        hooks: strings(&["literal"]),
        ..published("rfc9051")
    };
    let grammar = grammar(&options);
    let hooked = grammar.rules.iter().filter(|rule| rule.hook.is_some());
    assert_eq!(hooked.map(|rule| &rule.name).collect::<Vec<_>>(), ["literal"]);
}

fn own_rules(options: &Options) -> Vec<String> {
    let grammar = grammar(options);
    let own = grammar.rules.iter().filter(|rule| rule.origin == Origin::Own);
    let sorted: BTreeSet<_> = own.map(|rule| definition(&grammar, rule)).collect();
    sorted.into_iter().collect()
}

#[test]
#[ignore = "needs the corpus"]
fn documents_agree_with_the_files_extracted_from_them() {
    let as_it_is: fn(Options) -> Options = |options| options;
    // A hook excuses a rule's prose and keeps the rest of its definition for comparison.
    let with_imap_prose_hooked = |options| Options {
        imports: imports(&[("RFC3629", "rfc3629.abnf")]),
        hooks: strings(&["ATOM-CHAR", "QUOTED-CHAR", "TEXT-CHAR", "resp-text-code", "tag"]),
        ..options
    };
    let table = [
        // Appendix A is a second grammar.
        ("rfc3339.txt", Some("5.6"), as_it_is),
        ("rfc3986.txt", None, as_it_is),
        // The extracted file has the core rules, and not the grammar of ABNF in section 4.
        ("rfc5234.txt", Some("B.1"), as_it_is),
        ("rfc5322.txt", None, as_it_is),
        ("rfc9051.txt", None, with_imap_prose_hooked),
        ("rfc9110.xml", None, with_http_imports),
    ];
    for (name, section, complete) in table {
        let extracted = own_rules(&complete(published(&name[..7])));
        assert_eq!(own_rules(&complete(document(name, section))), extracted, "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn other_parts_of_the_documents_load() {
    let cookies = Options {
        imports: imports(&[("HTTP", "rfc9110.abnf")]),
        patches: strings(&["domain-value = 1*(ALPHA / DIGIT / \"-\" / \".\")"]),
        ..document("draft-ietf-httpbis-rfc6265bis.md", None)
    };
    let table = [
        (document("rfc3339.txt", Some("A")), 54),
        (document("rfc5234.txt", Some("4")), 21),
        (document("rfc9110.xml", Some("5.5, 5.6")), 36),
        (Options { section: Some("5.1.1".to_owned()), ..cookies.clone() }, 13),
        (cookies, 35),
    ];
    for (options, rules) in table {
        assert_eq!(grammar(&options).roots.len(), rules, "{options:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_document_with_two_grammars_asks_for_a_section() {
    let options = document("rfc3339.txt", None);
    assert_eq!(errors(&options), "2 redefinition");
    assert!(rendered(&load(&options)).contains("`section = \"5.6\"` or `section = \"A\"`"));
}
