//! Matchers written by hand.

use std::ops::Bound;
use std::sync::LazyLock;

use abnf_runtime::ErrorKind::{Incomplete, Limit, Mismatch};
use abnf_runtime::combinators::{
    Matcher, Pattern, alternation, char_range, exact, literal, optional, range, repeat, rule,
    sequence,
};
use abnf_runtime::{Hook, abnf};
use abnf_tests::{Answer, answer};

use crate::{Data, Links};

fn check(pattern: &Pattern, input: impl AsRef<[u8]>) -> Answer<()> {
    answer(Matcher::new(pattern).check(input.as_ref()))
}

#[test]
fn terminals_match_with_and_without_case() {
    assert_eq!(check(&literal("é-a"), "é-A"), Ok(()));
    assert_eq!(check(&exact("é-a"), "é-A"), Err((3, Mismatch)));
    assert_eq!(check(&exact(b"\xC3\xA9"), "è"), Err((1, Mismatch)));
    assert_eq!(check(&range(0x80..=0xFF), b"\xFF"), Ok(()));
    assert_eq!(check(&char_range('α'..='ω'), "ω"), Ok(()));
    assert_eq!(check(&char_range('α'..='ω'), "ϊ"), Err((0, Mismatch)));
}

#[test]
fn alternatives_are_not_ordered_and_repetitions_give_back() {
    let pattern = sequence([
        alternation([literal("a"), literal("ab")]),
        repeat(.., literal("c")),
        optional(literal("c")),
        literal("c"),
    ]);
    assert_eq!((check(&pattern, "abc"), check(&pattern, "ab")), (Ok(()), Err((2, Incomplete))));
    assert_eq!(Matcher::new(&pattern).prefix("accc!"), Ok(4));
}

#[test]
fn repeat_takes_any_range() {
    let counts = |pattern| {
        let matcher = Matcher::new(&pattern);
        (0..6).filter(|&count| matcher.is_match(&"a".repeat(count))).collect::<Vec<_>>()
    };
    let a = || literal("a");
    assert_eq!(counts(repeat(2..=3, a())), [2, 3]);
    assert_eq!(counts(repeat(..2, a())), [0, 1]);
    assert_eq!(counts(repeat(4.., a())), [4, 5]);
    assert_eq!(counts(repeat(0..=0, a())), [0]);
    assert_eq!(counts(repeat((Bound::Excluded(3), Bound::Included(u32::MAX)), a())), [4, 5]);
    assert_eq!(counts(repeat(2..=3, optional(a()))), [0, 1, 2, 3]);
    assert_eq!(counts(repeat(u32::MAX.., optional(a()))), [0, 1, 2, 3, 4, 5]);
    assert_eq!(counts(repeat(0..0, a())), [0; 0]);
}

#[test]
fn a_part_that_matches_nothing_is_no_way_to_go_on() {
    let dead = sequence([literal("ab"), alternation([])]);
    assert_eq!(check(&dead, ""), Err((0, Mismatch)));
    assert_eq!(check(&alternation([dead.clone(), literal("ac")]), "ab"), Err((1, Mismatch)));
    assert_eq!((check(&repeat(.., dead), ""), check(&sequence([]), "")), (Ok(()), Ok(())));
}

#[test]
fn nested_repetitions_stay_within_the_linear_budget() {
    let runs = repeat(1.., repeat(1.., alternation([literal("a"), literal("aa")])));
    let pattern = sequence([repeat(.., runs), literal("!")]);
    assert_eq!(check(&pattern, "a".repeat(100_000)), Err((100_000, Incomplete)));
}

#[test]
fn generated_rules_are_parts_with_their_hooks_and_limits() {
    fn two(_: &[u8], _: bool) -> Hook {
        Hook::Match(2)
    }
    #[abnf(grammar = r#"sum = sum "+" pair / pair"#, hooks(pair = two))]
    struct Sums;

    let pattern =
        sequence([rule(Links::PORT), rule(Data::VALUE), rule(Sums::SUM), rule(Links::PORT)]);
    assert_eq!(check(&pattern, "12ab3"), Ok(()));
    assert_eq!(check(&pattern, "1[[]]+++++3"), Ok(()));
    assert_eq!(check(&pattern, "1[[]!"), Err((4, Mismatch)));
    assert_eq!(check(&pattern, format!("1{}", "[".repeat(300))).unwrap_err().1, Limit);
}

#[test]
fn a_matcher_as_a_hook_gives_its_longest_match() {
    fn word(input: &[u8], more: bool) -> Hook {
        static WORD: LazyLock<Matcher> =
            LazyLock::new(|| Matcher::new(&repeat(1.., literal("ab"))));
        WORD.hook(input, more)
    }
    #[abnf(grammar = r#"r = word [ "a" / "abc" ]"#, hooks(word = word))]
    struct Words;

    assert_eq!(abnf_tests::check(Words::R, "ababa"), Ok(()));
    assert_eq!(abnf_tests::check(Words::R, "ababc"), Err((4, Mismatch)));
    assert_eq!(abnf_tests::check(Words::R, "a"), Err((1, Incomplete)));
    assert_eq!(abnf_tests::check(Words::R, "b"), Err((0, Mismatch)));
}
