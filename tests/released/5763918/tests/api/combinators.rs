//! Matchers written by hand.

use std::ops::Bound;
use std::sync::LazyLock;

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::combinators::{
    Matcher, Pattern, alternation, char_range, exact, literal, optional, range, repeat, rule,
    sequence,
};
use abnf_runtime::{Hook, abnf};

use crate::support::{assert_limit, fault, nest};

#[track_caller]
fn assert_takes(pattern: Pattern, yes: &[&str], no: &[&str]) {
    let matcher = Matcher::new(&pattern);
    yes.iter().for_each(|input| assert!(matcher.is_match(input), "{input:?}"));
    no.iter().for_each(|input| assert!(!matcher.is_match(input), "{input:?}"));
}

#[test]
fn terminals() {
    assert_takes(literal("aé"), &["aé", "Aé"], &["aÉ", "a"]);
    assert_takes(exact("aB"), &["aB"], &["ab"]);
    assert_takes(exact(b"\r\n"), &["\r\n"], &["\n"]);
    assert_takes(range(b'0'..=b'3'), &["0", "3"], &["4", "00"]);
    assert_takes(char_range('α'..='😀'), &["α", "€", "😀"], &["a", "😁"]);
}

#[test]
fn sequences_and_choices() {
    let choice = alternation(["a", "ab"].into_iter().map(literal));
    assert_takes(sequence(vec![choice, literal("c")]), &["ac", "abc"], &["ab", "c"]);
    assert_takes(optional(literal("a")), &["", "a"], &["aa"]);
    assert_takes(sequence([]), &[""], &["a"]);
    assert_takes(alternation([]), &[], &["", "a"]);
}

#[test]
fn repeats_take_any_range() {
    let counts = |pattern| {
        let matcher = Matcher::new(&pattern);
        (0..5).filter(|&count| matcher.is_match(&"a".repeat(count))).collect::<Vec<_>>()
    };
    assert_eq!(counts(repeat(.., literal("a"))), [0, 1, 2, 3, 4]);
    assert_eq!(counts(repeat(3.., literal("a"))), [3, 4]);
    assert_eq!(counts(repeat(..2, literal("a"))), [0, 1]);
    assert_eq!(counts(repeat(..=2, literal("a"))), [0, 1, 2]);
    assert_eq!(counts(repeat(1..3, literal("a"))), [1, 2]);
    assert_eq!(counts(repeat(1..=3, literal("a"))), [1, 2, 3]);
    assert_eq!(counts(repeat((Bound::Excluded(2), Bound::Unbounded), literal("a"))), [3, 4]);
    assert!(counts(repeat(0..0, literal("a"))).is_empty());
}

#[test]
fn a_matcher_answers_as_a_rule_does() {
    let pattern = sequence([repeat(.., range(b'0'..=b'9')), literal("0"), optional(literal("px"))]);
    let tens = Matcher::new(&pattern.clone());
    assert_eq!((tens.check("120PX"), tens.prefix("1203")), (Ok(()), Ok(3)));
    assert_eq!(fault(tens.check("12px")), (Mismatch, 2));
    assert_eq!(fault(tens.prefix("12")), (Incomplete, 2));
    assert!(!format!("{pattern:?}").is_empty() && !format!("{tens:?}").is_empty());
}

#[test]
fn generated_rules_are_parts_with_their_hooks_and_limits() {
    static WORD: LazyLock<Matcher> =
        LazyLock::new(|| Matcher::new(&repeat(1.., range(b'a'..=b'z'))));
    fn word(input: &[u8], more: bool) -> Hook {
        WORD.hook(input, more)
    }
    #[abnf(grammar = "call = word \"()\"", hooks(word = word))]
    struct Calls;
    #[abnf(file = "grammars/nested.abnf", rules = ["nest"], max_depth = 4)]
    struct Nested;

    let both = sequence([rule(Calls::CALL), literal(" "), rule(Nested::NEST)]);
    assert_takes(both, &["main() (())"], &["Main() ()", "main() (()"]);
    let nested = Matcher::new(&rule(Nested::NEST));
    assert_limit(nested.check(&nest(9)));
    assert_eq!(nested.hook(nest(9).as_bytes(), false), Hook::Mismatch);

    assert_eq!(word(b"ab(", true), Hook::Match(2));
    assert_eq!(word(b"ab", true), Hook::NeedMore);
    assert_eq!(word(b"ab", false), Hook::Match(2));
    assert_eq!(word(b"(", true), Hook::Mismatch);
}
