//! Published grammars and test suites, read in place from the folder that `ABNF_SHARED` names.
//!
//! Run with `cargo test -p abnf-cli --test corpus -- --ignored`.

mod support;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use abnf_compiler::{Grammar, Options, load};
use serde_json::Value;
use support::{Run, assert_same_language, command, file, run};

fn entries(folder: &str) -> Vec<PathBuf> {
    support::corpus().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn abnf(verb: &str, path: &Path, arguments: &[&str], input: &str) -> Run {
    let arguments = [&[verb, path.to_str().unwrap()], arguments].concat();
    run(command(Path::new("."), &arguments), input.as_bytes())
}

fn sound_grammars() -> Vec<(PathBuf, Grammar)> {
    let read = |path: PathBuf| load(&file(&path)).grammar.map(|grammar| (path, grammar));
    let grammars: Vec<_> = entries("grammars").into_iter().filter_map(read).collect();
    assert_eq!(grammars.len(), 36);
    grammars
}

/// A tree as the suites write it.
fn bracketed(node: &Value) -> String {
    let children = node["children"].as_array().unwrap().iter();
    let children: String = children.map(|child| format!(" {}", bracketed(child))).collect();
    let rule = node["rule"].as_str().unwrap().to_lowercase();
    format!("({rule} {} {}{children})", node["start"], node["end"])
}

#[test]
#[ignore = "needs the corpus"]
fn match_gives_every_verdict_offset_and_tree_of_the_suites() {
    let mut count = 0;
    for suite in entries("suites") {
        let mut groups: BTreeMap<(String, bool), Vec<Value>> = BTreeMap::new();
        for line in std::fs::read_to_string(suite.join("cases.jsonl")).unwrap().lines() {
            let case: Value = serde_json::from_str(line).unwrap();
            let key = (case["rule"].as_str().unwrap().to_owned(), case["tree"].is_string());
            groups.entry(key).or_default().push(case);
        }
        for ((rule, has_tree), cases) in groups {
            let mut arguments = vec![rule.as_str(), "--json-lines", "--format=json"];
            arguments.extend(has_tree.then_some("--tree"));
            let input: String = cases.iter().map(|case| format!("{case}\n")).collect();
            let status = i32::from(cases.iter().any(|case| case["match"] == false));
            let answers = abnf("match", &suite.join("grammar.abnf"), &arguments, &input);
            let answers = answers.exits(status).json();
            assert_eq!(answers.len(), cases.len());
            for (case, answer) in cases.iter().zip(answers) {
                assert_eq!(answer["match"], case["match"], "{case}");
                assert_ne!(answer["kind"], "limit", "{case}");
                assert!(case["offset"].is_null() || case["offset"] == answer["offset"], "{case}");
                assert!(!has_tree || bracketed(&answer["tree"]) == case["tree"], "{case}");
                count += 1;
            }
        }
    }
    assert_eq!(count, 3225);
}

#[test]
#[ignore = "needs the corpus"]
fn check_succeeds_on_just_the_grammars_that_load() {
    for path in entries("grammars") {
        abnf("check", &path, &[], "").exits(i32::from(load(&file(&path)).grammar.is_none()));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_rule_gives_sentences_and_every_start_rule_is_covered() {
    for (path, grammar) in sound_grammars() {
        let used = grammar.references().concat();
        for &rule in &grammar.roots {
            let name = grammar[rule].name.as_str();
            let mut arguments = vec![name, "--count=1", "--format=json"];
            let starts = rule.index() == 0 || !used.contains(&rule.index());
            arguments.extend(starts.then_some("--cover"));
            // The command tries each sentence on the engine, and fails if it does not match.
            let Run { status, err, .. } = abnf("generate", &path, &arguments, "");
            let impossible = err.contains("` gives no sentence: it matches nothing");
            assert!(status == 0 || impossible, "{path:?}, {name}: {err}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn convert_keeps_the_language_there_and_back() {
    /// How many rules of each grammar are tried, each with all that it reaches.
    const SAMPLE: usize = 12;
    let folder = tempfile::tempdir().unwrap();
    for (path, original) in sound_grammars() {
        let step = original.roots.len().div_ceil(SAMPLE);
        let convert = |from: &Path, name: &str| {
            let (to, notation) = (folder.path().join(name), name.rsplit('.').next().unwrap());
            std::fs::write(&to, abnf("convert", from, &["--to", notation], "").exits(0).out)
                .unwrap();
            to
        };
        let there = convert(&path, "there.ebnf");
        for result in [convert(&path, "clean.abnf"), convert(&there, "back.abnf"), there] {
            println!("{path:?} as {result:?}");
            let options = Options { strict: true, ..file(&result) };
            assert_ne!(assert_same_language([&file(&path), &options], step, 1)[1], 0);
        }
    }
}

/// Runs the calls of a file in `cases/input`.
fn calls(name: &str) -> usize {
    let folder = entries("../cases/input")[0].with_file_name("");
    let cases = std::fs::read_to_string(folder.join(name)).unwrap();
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let arguments = case["arguments"].as_array().unwrap().iter();
        let arguments: Vec<&str> = arguments.map(|argument| argument.as_str().unwrap()).collect();
        let status = case["status"].as_i64().unwrap() as i32;
        let Run { out, err, .. } = run(command(&folder, &arguments), b"").exits(status);
        let says = case["says"].as_str().unwrap_or("").replace(r"\0", r"\x00");
        let says = regex_lite::Regex::new(&says).unwrap();
        assert!(says.is_match(&format!("{out}{err}")), "{case}\n{out}{err}");
    }
    cases.lines().count()
}

#[test]
#[ignore = "needs the corpus"]
fn what_documents_say_in_words_can_be_stated() {
    assert_eq!(calls("prose.jsonl"), 17);
}

#[test]
#[ignore = "needs the corpus"]
fn documents_are_read_with_what_they_cite() {
    assert_eq!(calls("documents.jsonl"), 29);
}

#[test]
#[ignore = "needs the corpus"]
fn three_in_five_rfcs_load_with_a_library_alone() {
    let folder = entries("rfcs")[0].with_file_name("");
    let sample = std::fs::read_to_string(folder.join("SAMPLE.txt")).unwrap();
    let loads = |name: &&str| {
        let library = Some(folder.display().to_string());
        load(&Options { library, ..file(&folder.join(name)) }).grammar.is_some()
    };
    assert_eq!(sample.lines().count(), 158);
    assert!(sample.lines().filter(loads).count() * 5 >= sample.lines().count() * 3);
}
