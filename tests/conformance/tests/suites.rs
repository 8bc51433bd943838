//! Every verdict, offset and tree of the suites and the small cases, with the grammars untouched.

use abnf_conformance::{case, read};
use abnf_runtime::{Grammar, abnf};
use serde_json::Value;

/// Runs a suite of `len` cases, and gives the number that handed over.
fn suite<G: Grammar>(name: &str, len: usize) -> usize {
    let lines = read(&format!("suites/{name}/cases.jsonl"));
    assert_eq!(lines.lines().count(), len);
    let handed =
        lines.lines().filter(|line| case::<G>(&serde_json::from_str(line).unwrap())).count();
    println!("{name}: {handed} of {len} inputs hand over");
    handed
}

fn small<G: Grammar>(line: &str) {
    let entry: Value = serde_json::from_str(line).unwrap();
    for one in entry["cases"].as_array().unwrap() {
        case::<G>(one);
    }
}

include!(concat!(env!("OUT_DIR"), "/small.rs"));

macro_rules! suites {
    ($($test:ident: $name:literal, $file:literal, $len:literal, at most $handed:literal;)*) => {$(
        #[test]
        fn $test() {
            #[abnf(file = $file, __tuning(direct_in_debug))]
            struct Direct;
            #[abnf(file = $file, __tuning(direct_states = 0))]
            struct Table;
            let handed = suite::<Direct>($name, $len);
            assert!((0..=$handed).contains(&handed), "{handed} inputs hand over");
            assert_eq!(suite::<Table>($name, $len), handed);
        }
    )*};
}

suites! {
    // Dhall is not for the tuned path, and has no bound.
    dhall: "dhall", "../../../shared/corpus/suites/dhall/grammar.abnf", 395, at most 395;
    format_datetime: "format-datetime", "../../../shared/corpus/suites/format-datetime/grammar.abnf", 189, at most 0;
    format_email: "format-email", "../../../shared/corpus/suites/format-email/grammar.abnf", 21, at most 0;
    format_iri: "format-iri", "../../../shared/corpus/suites/format-iri/grammar.abnf", 25, at most 0;
    format_json_pointer: "format-json-pointer", "../../../shared/corpus/suites/format-json-pointer/grammar.abnf", 34, at most 0;
    format_uri: "format-uri", "../../../shared/corpus/suites/format-uri/grammar.abnf", 133, at most 0;
    format_uuid: "format-uuid", "../../../shared/corpus/suites/format-uuid/grammar.abnf", 22, at most 0;
    isemail: "isemail", "../../../shared/corpus/suites/isemail/grammar.abnf", 443, at most 0;
    json: "json", "../../../shared/corpus/suites/json/grammar.abnf", 281, at most 0;
    jsonpath: "jsonpath", "../../../shared/corpus/suites/jsonpath/grammar.abnf", 703, at most 39;
    toml_1_0_0: "toml-1.0.0", "../../../shared/corpus/suites/toml-1.0.0/grammar.abnf", 709, at most 0;
    uri_template: "uri-template", "../../../shared/corpus/suites/uri-template/grammar.abnf", 270, at most 0;
}
