//! `max_work` and `max_memory`.

use abnf_runtime::{Error, abnf};
use abnf_runtime::{Grammar, Rule};
use abnf_tests::{answer, forget, steps, streamed};

use crate::varied;

#[abnf(grammar = r#"pairs = pairs pairs pairs / "a""#, max_work = 50, max_depth = 1_000_000)]
struct LittleWork;

#[test]
fn work_stops_within_its_budget() {
    assert!(LittleWork::PAIRS.parse("aaaaaaa").is_ok());
    let input = "a".repeat(1_000_000);
    let error = LittleWork::pairs(&input).unwrap_err();
    assert!(error.to_string().ends_with("more work than max_work allows") && error.offset() < 1000);
    assert!(steps(LittleWork::PAIRS, input.as_bytes()) < 50 * 1000);
}

#[test]
fn a_limit_depends_neither_on_chunks_nor_on_earlier_matches() {
    let input = "a".repeat(1000);
    let first = answer(LittleWork::PAIRS.prefix(&input));
    assert_eq!(first.unwrap_err().1, abnf_runtime::ErrorKind::Limit);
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

fn is_work(error: &Error) -> bool {
    error.to_string().ends_with("more work than max_work allows")
}

#[test]
fn cheap_input_saves_up_only_so_much() {
    #[abnf(grammar = "t = *SP e\ne = e e e / \"a\"", max_work = 50, max_depth = 1_000_000)]
    struct Late;

    let input = |spaces: usize| " ".repeat(spaces) + &"a".repeat(10_001);
    let hard_bytes = |spaces| {
        let error = Late::t(&input(spaces)).unwrap_err();
        assert!(is_work(&error), "{error}");
        error.offset() - spaces
    };
    assert!(hard_bytes(10_000) < 500);
    assert_eq!(hard_bytes(100_000), hard_bytes(10_000));
}

#[test]
fn a_trees_limit_lies_at_the_hard_spot() {
    // The matcher reads this as a loop, and the tree needs a chart.
    #[abnf(grammar = "t = *SP e\ne = e \"+\" e / e \"*\" e / \"a\"", max_work = 200)]
    struct Sums;

    let input = " ".repeat(100_000) + &"a+a*".repeat(1000) + "a";
    assert_eq!(Sums::t(&input), Ok(()));
    let error = Sums::T.parse(&input).unwrap_err();
    assert!(is_work(&error) && (100_000..101_000).contains(&error.offset()), "{error}");
}

/// Each input's answer after a fresh start, and after each other input.
fn assert_independent<T: PartialEq + std::fmt::Debug>(
    inputs: &[String],
    forget: impl Fn(),
    answer: impl Fn(&str) -> T,
) {
    for input in inputs {
        forget();
        let fresh = answer(input);
        for earlier in inputs {
            answer(earlier);
            assert_eq!(answer(input), fresh, "{input:.60} after {earlier:.60}");
        }
    }
}

#[test]
fn no_answer_depends_on_earlier_input() {
    /// Says how many of the inputs are a limit for a tree.
    fn limited<G: Grammar>(rule: Rule<G>, inputs: &[String]) -> usize {
        assert_independent(inputs, forget::<G>, |input| rule.check(input));
        assert_independent(inputs, forget::<G>, |input| {
            rule.parse(input).map(|tree| format!("{tree:?}"))
        });
        inputs.iter().filter(|input| rule.parse(*input).is_err()).count()
    }

    #[abnf(file = "grammars/data.abnf", rules = ["value"], max_memory = 20_000, __tuning(states = 0))]
    struct Ample;
    #[abnf(file = "grammars/data.abnf", rules = ["value"], max_memory = 5_000, __tuning(states = 0))]
    struct Scarce;

    let flat = |count| format!("[{}0]", r#"{"id": 12, "name": "x"},"#.repeat(count));
    let inputs = [varied(1, 40), varied(12, 30), varied(1, 250), flat(0), flat(150)];
    assert_eq!(limited(Ample::VALUE, &inputs), 0);
    assert_ne!(limited(Scarce::VALUE, &inputs), 0);
}

#[test]
fn an_automaton_that_outgrows_its_cache_changes_no_answer() {
    #[abnf(grammar = "late = *x \"a\" 12x\nx = \"a\" / \"b\"", rules = ["late"], max_memory = 200_000)]
    struct Late;

    let input = |(seed, len)| {
        let mut random = fastrand::Rng::with_seed(seed);
        (0..len).map(|_| random.char('a'..='b')).collect::<String>() + "abbbbbbbbbbbb"
    };
    let inputs = [(1, 200), (2, 200), (3, 400), (4, 600), (5, 5000)].map(input);
    let nodes = |input: &str| Late::LATE.parse(input).map(|tree| tree.root().descendants().len());
    assert_independent(&inputs, forget::<Late>, nodes);
    assert!(nodes(&inputs[0]) == Ok(212) && nodes(&inputs[4]).is_err());
}
