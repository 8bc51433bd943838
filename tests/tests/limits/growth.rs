//! Ten times the input costs the general engine at most 15 times the steps.
//!
//! The tuned path has no steps to count: an automaton reads each byte once.

use abnf_runtime::{Grammar, Rule, abnf};
use abnf_tests::{chart_steps, search_steps, steps, typed_steps};

use crate::nested;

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

/// A match and a tree. The search reads each byte once for nothing, which is counted here.
fn linear_to_parse<G: Grammar>(rule: Rule<G>, shape: Shape) {
    assert_linear(shape, |valid| steps(rule, valid));
    assert_linear(shape, |valid| search_steps(rule, valid) + valid.len() as u64);
    assert_linear(shape, |valid| steps(rule, &[&valid[..valid.len() - 1], b"\xFF"].concat()));
}

/// The chart, which builds the trees of left-recursive rules, is linear too.
fn linear<G: Grammar>(rule: Rule<G>, shape: Shape) {
    linear_to_parse(rule, shape);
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
    linear_to_parse(Ambiguous::PADDED, ["[", " ", "[]]"]);
    linear_to_parse(Ambiguous::PADDED, ["[[]", " ", "]"]);
    linear_to_parse(Ambiguous::PADDED, ["[[],", " ", "[]]"]);
    linear_to_parse(Ambiguous::PADDED, ["[", " [] ,", "[]]"]);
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

#[test]
fn alternatives_that_begin_alike_do_not_multiply_with_depth() {
    let cost = |levels| {
        let input = nested("[ ", "1", " ]", levels);
        search_steps(Ambiguous::ARRAY, input.as_bytes())
    };
    assert!(0 < cost(20) && cost(200) <= 15 * cost(20), "{} {}", cost(20), cost(200));
    linear_to_parse(Ambiguous::ARRAY, ["[", "[[[[[1,2]]]]] , ", "3]"]);
    linear_to_parse(Ambiguous::ARRAY, ["[[[[[", "1, ", "2]]]]]"]);
    linear_to_parse(Ambiguous::ARRAY, ["[[[[[1]", " ", "]]]]"]);
}

#[test]
fn a_hard_spot_costs_the_same_whatever_comes_before_it() {
    #[abnf(grammar = r#"
        text  = *( word / sum / array )
        word  = 1*ALPHA SP
        sum   = sum "+" DIGIT / "=" DIGIT
        array = "[" [ items ] "]"
        items = array "," items / array
    "#)]
    struct Spots;

    for spot in ["=1+2+3+4", &nested("[", "", "]", 40)] {
        let cost = |words: usize| {
            let input = "ab ".repeat(words) + spot + &"cd ".repeat(words);
            search_steps(Spots::TEXT, input.as_bytes())
        };
        assert!(0 < cost(100) && cost(100_000) <= 2 * cost(100), "{} {}", cost(100), cost(100_000));
    }
}

#[abnf(file = "grammars/ambiguous.abnf")]
#[allow(dead_code, reason = "only the steps count")]
mod types {
    #[abnf]
    pub struct Addresses<'a> {
        address: Vec<Address<'a>>,
    }

    #[abnf]
    struct Address<'a> {
        word: Vec<&'a str>,
        comment: Vec<&'a str>,
    }

    #[abnf]
    pub struct Array {
        element: Vec<Element>,
    }

    #[abnf]
    struct Element {
        array: Option<Array>,
    }

    #[abnf]
    pub struct Padded {
        padded: Vec<Padded>,
    }
}

#[test]
fn typed_values_are_linear() {
    use types::{Addresses, Array, Padded};
    assert_linear(["", "a((((b))))<c@d> ,", "a@b"], |input| typed_steps::<Addresses<'_>>(input));
    assert_linear(["a", " (b)", "<a@b>"], |input| typed_steps::<Addresses<'_>>(input));
    assert_linear(["[", "[[[[[1,2]]]]] , ", "3]"], |input| typed_steps::<Array>(input));
    assert_linear(["[[[[[]", " ", "]]]]"], |input| typed_steps::<Padded>(input));
    assert_linear(["[", " [[[[]]]] ,", "[]]"], |input| typed_steps::<Padded>(input));
}
