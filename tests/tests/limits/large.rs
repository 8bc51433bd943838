//! Large grammars and counts build, and their matchers are exact.
//!
//! The build script writes the longest of them.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::{Grammar, abnf};
use abnf_tests::{answer, check, tree};

use crate::on_a_small_stack;

include!(concat!(env!("OUT_DIR"), "/large.rs"));

#[test]
fn five_hundred_rules_that_recurse_together() {
    assert_eq!(Wide::all_rules().len(), 500);
    assert_eq!(check(Wide::R0, "0(1(2,3),8)"), Ok(()));
    assert_eq!(check(Wide::R499, "499(0,5)"), Err((6, Mismatch)));
}

#[test]
fn a_chain_of_three_thousand_rules() {
    on_a_small_stack(|| {
        assert_eq!(Chain::R0.parse("a").unwrap().root().descendants().len(), 3000);
        assert_eq!(check(Chain::R0, "b"), Err((0, Mismatch)));
    });
}

#[test]
fn rules_that_each_double_the_next() {
    assert_eq!(check(Doubling::R56, &"a".repeat(256)), Ok(()));
    assert_eq!(check(Doubling::R0, &"a".repeat(1000)), Err((1000, Incomplete)));
}

#[test]
fn rules_that_each_begin_with_the_next_twice() {
    assert_eq!(check(Optional::R0, "aa"), Ok(()));
    assert_eq!(check(Optional::R0, "ab"), Err((1, Mismatch)));
    assert_eq!(check(Either::R0, &format!("a{}", "bc".repeat(32))), Ok(()));
    assert_eq!(check(Either::R0, "abca"), Err((3, Mismatch)));
}

#[test]
fn a_long_literal() {
    assert_eq!(answer(Literal::r(&"aB".repeat(10_000))), Ok(()));
    assert_eq!(answer(Literal::r(&"aB".repeat(10_001))), Err((20_000, Mismatch)));
}

#[test]
fn thousands_of_alternatives() {
    assert_eq!(tree(Keywords::R, "k2999;").unwrap(), "(r 0 6)");
    assert_eq!(check(Keywords::R, "k3000;"), Err((4, Mismatch)));
}

#[abnf(grammar = r#"
    most    = 1*4294967295"a"
    exactly = 4294967295"a"
    nested  = 1000( 1000( 1000"a" ) )
    line    = *9998VCHAR ";"
    hollow  = 4294967295[ "a" ] "b"
    padded  = 3*4294967295x "b"
    pieces  = *100000( 1*"a" ) "b"
    late    = *( "a" / "b" ) "a" 40( "a" / "b" )
    x       = *"a"
"#)]
struct Counts;

#[test]
fn huge_counts_are_counted() {
    let run = "a".repeat(9998);
    assert_eq!(answer(Counts::most(&run)), Ok(()));
    assert_eq!(answer(Counts::exactly(&run)), Err((9998, Incomplete)));
    assert_eq!(answer(Counts::nested(&run)), Err((9998, Incomplete)));
    assert_eq!(answer(Counts::line(&format!("{run};"))), Ok(()));
    assert_eq!(answer(Counts::line(&format!("{run}a;"))), Err((9998, Mismatch)));
}

#[test]
fn a_huge_count_of_what_may_be_empty_costs_nothing_to_match() {
    assert_eq!(answer(Counts::hollow("aaab")), Ok(()));
    assert_eq!(tree(Counts::PADDED, "aab").unwrap(), "(padded 0 3 (x 0 2) (x 2 2) (x 2 2))");
}

#[test]
fn a_large_count_of_what_can_be_cut_anywhere_is_linear() {
    assert_eq!(answer(Counts::pieces(&format!("{}b", "a".repeat(20_000)))), Ok(()));
}

#[test]
fn an_automaton_that_would_be_exponential_hands_over() {
    let input = |mark| format!("{}{mark}{}", "ab".repeat(50), "ba".repeat(20));
    assert!(abnf_tests::hands_over(Counts::LATE, input("a").as_bytes()));
    assert_eq!(check(Counts::LATE, &input("a")), Ok(()));
    assert_eq!(check(Counts::LATE, &input("b")), Err((141, Incomplete)));
}
