//! Ten times the input costs the general engine at most 15 times the steps.
//!
//! The tuned path has no steps to count: an automaton reads each byte once.

use abnf_runtime::{Grammar, Rule, abnf};
use abnf_tests::{chart_steps, steps};

#[abnf(file = "grammars/ambiguous.abnf", max_work = 1000)]
struct Ambiguous;

#[abnf(file = "grammars/nesting.abnf", max_work = 1000)]
struct Nesting;

/// The start, the part that repeats and the end of a valid input.
type Shape = [&'static str; 3];

fn assert_linear([head, middle, tail]: Shape, cost: impl Fn(&[u8]) -> u64) {
    let costs =
        [30, 300, 3000].map(|count| cost([head, &middle.repeat(count), tail].concat().as_bytes()));
    let linear = |pair: &[u64]| pair[0] < pair[1] && pair[1] <= 15 * pair[0];
    assert!(costs.windows(2).all(linear), "{head:?} {middle:?} {tail:?}: {costs:?}");
}

/// A tree is bounded here by `max_work`, which is linear.
fn linear_to_match<G: Grammar>(rule: Rule<G>, shape: Shape) {
    assert_linear(shape, |valid| {
        assert_eq!(rule.parse(valid).err(), None, "{rule} {shape:?}");
        steps(rule, valid)
    });
    assert_linear(shape, |valid| steps(rule, &[&valid[..valid.len() - 1], b"\xFF"].concat()));
}

/// The chart, which builds the trees that the quick way cannot, is linear too.
fn linear<G: Grammar>(rule: Rule<G>, shape: Shape) {
    linear_to_match(rule, shape);
    assert_linear(shape, |valid| chart_steps(rule, valid));
}

#[test]
fn regular_rules_are_linear_however_ambiguous() {
    linear(Ambiguous::DIGITS, ["", "1", "."]);
    linear(Ambiguous::VALUE, ["a", "a", "a"]);
    linear(Ambiguous::VALUE, ["", "ab ", "a"]);
    linear(Ambiguous::TEXT, ["a", " ", "a"]);
    linear(Ambiguous::TEXT, ["", "a \r\n ", "a"]);
}

#[test]
fn ambiguous_space_round_nesting_is_linear() {
    linear(Ambiguous::ADDRESSES, ["", "a((b))<c@d> ,", "a@b"]);
    linear(Ambiguous::ADDRESSES, ["a", " ", "<a@b>"]);
    linear(Ambiguous::ADDRESSES, ["a", " (b)", "<a@b>"]);
    linear(Ambiguous::ADDRESSES, ["", "a", "<a@b>"]);
}

#[test]
fn a_long_run_of_spaces_beside_a_recursive_rule_is_linear() {
    linear_to_match(Ambiguous::PADDED, ["[", " ", "[]]"]);
    linear_to_match(Ambiguous::PADDED, ["[[]", " ", "]"]);
    linear_to_match(Ambiguous::PADDED, ["[[],", " ", "[]]"]);
    linear_to_match(Ambiguous::PADDED, ["[", " [] ,", "[]]"]);
}

#[test]
fn lists_are_linear() {
    for rule in [
        Nesting::LEFT,
        Nesting::RIGHT,
        Nesting::LOOPING,
        Nesting::MUTUAL_LEFT,
        Nesting::MUTUAL_RIGHT,
    ] {
        linear(rule, ["", "x,", "x"]);
    }
    linear(Nesting::SUM, ["", "(x+x)+", "x"]);
    linear(Nesting::PRODUCT, ["", "(x*x)*", "x"]);
}
