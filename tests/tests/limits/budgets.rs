//! `max_work` and `max_memory`.

use abnf_runtime::abnf;
use abnf_tests::{answer, steps, streamed};

#[abnf(grammar = r#"pairs = pairs pairs / "a""#, max_work = 50, max_depth = 1_000_000)]
struct LittleWork;

#[test]
fn work_stops_within_its_budget() {
    assert!(LittleWork::PAIRS.parse("aaaaaaaa").is_ok());
    let input = "a".repeat(1_000_000);
    let error = LittleWork::pairs(&input).unwrap_err();
    assert!(error.to_string().ends_with("more work than max_work allows") && error.offset() < 1000);
    assert!(steps(LittleWork::PAIRS, input.as_bytes()) < 50 * 1000);
}

#[test]
fn a_limit_depends_neither_on_chunks_nor_on_earlier_matches() {
    let input = "a".repeat(1000);
    let first = answer(LittleWork::PAIRS.prefix(&input));
    for size in [1, 7, 1000] {
        assert_eq!(streamed(LittleWork::PAIRS.stream(), input.as_bytes().chunks(size)), first);
    }
}

#[test]
fn memory_stops_a_match_that_must_remember_too_much() {
    #[abnf(
        grammar = r#"round = "(" round ")" / "x""#,
        max_memory = 100_000,
        max_depth = 1_000_000,
        __tuning(states = 0)
    )]
    struct LittleMemory;

    let error = LittleMemory::round(&"(".repeat(1_000_000)).unwrap_err();
    assert!(error.to_string().ends_with("max_memory allows") && error.offset() < 10_000, "{error}");
    assert!(LittleMemory::ROUND.is_match("((x))"));
}

#[test]
fn memory_that_is_no_longer_needed_does_not_count() {
    #[abnf(
        grammar = r#"list = "(" *( list / 1*200000DIGIT ";" ) ")""#,
        max_memory = 100_000,
        __tuning(states = 0)
    )]
    struct Counting;

    assert_eq!(Counting::list(&format!("((({};)()))", "1".repeat(50_000))), Ok(()));
}

#[test]
fn memory_stops_a_tree() {
    #[abnf(file = "grammars/nesting.abnf", rules = ["left"], max_memory = 100_000)]
    struct Lists;

    let input = format!("x{}", ",x".repeat(100_000));
    assert!(Lists::LEFT.is_match(&input));
    assert!(Lists::LEFT.parse(&input).unwrap_err().to_string().ends_with("max_memory allows"));
}

#[test]
fn the_tuned_path_needs_no_budget() {
    #[abnf(file = "grammars/data.abnf", rules = ["value"], max_work = 0, max_memory = 0)]
    struct Data;

    assert_eq!(Data::value("[[1], {}]"), Ok(()));
}
