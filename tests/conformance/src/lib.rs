//! Running the cases of the shared corpus, and the types that the benchmarks use too.

pub mod imap;
pub mod structured;

use std::path::{Path, PathBuf};

use abnf_runtime::{ErrorKind, Grammar};
use serde_json::Value;

/// Where a file or folder of the corpus is.
pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus").join(name)
}

/// The text of a file in the corpus.
pub fn read(name: &str) -> String {
    let path = path(name);
    std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("cannot read {path:?}: {error}"))
}

/// Checks one case on every engine, and says whether the tuned path handed it over.
pub fn case<G: Grammar>(case: &Value) -> bool {
    let rule = G::rule_named(case["rule"].as_str().unwrap_or("r")).expect("the rule exists");
    let input: Vec<u8> = match (case["input"].as_str(), case["input_hex"].as_str()) {
        (Some(text), _) => text.into(),
        (_, Some(hex)) => (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect(),
        _ => panic!("{case} has no input"),
    };
    let (verdict, _) = abnf_tests::by_every_engine(rule, &input);
    assert_eq!(verdict.is_ok(), case["match"], "{case}: {verdict:?}");
    if let Err((offset, kind)) = verdict {
        assert_ne!(kind, ErrorKind::Limit, "{case}");
        assert!(case["offset"].is_null() || case["offset"] == offset, "{case}: {offset}");
    }
    if let Some(tree) = case["tree"].as_str() {
        assert_eq!(abnf_tests::tree(rule, &input).as_deref(), Ok(tree), "{case}");
    }
    abnf_tests::hands_over(rule, &input)
}
