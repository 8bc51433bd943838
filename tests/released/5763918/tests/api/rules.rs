//! A unit struct's functions and constants.

use std::collections::{BTreeSet, HashSet};

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::{Grammar, Rule, abnf};

use crate::support::{fault, names, utf16};

#[abnf(file = "grammars/link.abnf")]
struct Links;

#[test]
fn functions_and_constants_match() {
    assert_eq!(Links::link("go://north:80/a/b"), Ok(()));
    assert_eq!(fault(Links::dot_pair("1.2x")), (Mismatch, 3));
    assert!(Links::HOST.is_match("north") && !Links::HOST.is_match("north:"));
    assert_eq!(Links::SEGMENT.check(""), Ok(()));
    assert_eq!(fault(Links::LINK.check("go://a:")), (Incomplete, 7));
}

#[test]
fn a_prefix_is_the_longest() {
    assert_eq!(Links::LINK.prefix("go://a:80 and more"), Ok(9));
    assert_eq!(Links::LINK.prefix("go://a:"), Ok(6));
    assert_eq!(Links::HOST.prefix("1.2.3"), Ok(5));
    assert_eq!(Links::SEGMENT.prefix("1"), Ok(0));
    assert_eq!(fault(Links::LINK.prefix("go:/x")), (Mismatch, 4));
    assert_eq!(fault(Links::LINK.prefix("go:/")), (Incomplete, 4));
}

#[test]
fn rules_are_listed_in_order_and_found_by_name() {
    let all = ["link", "scheme", "Host", "dot-pair", "number", "name", "port", "segment"];
    assert_eq!(names::<Links>(), all);
    assert_eq!(Links::rule_named("DOT-pair"), Some(Links::DOT_PAIR));
    assert_eq!(Links::rule_named("absent"), None);
    assert_eq!(Links::rule_named("ALPHA"), None);
    assert_eq!(format!("{} {:>6}", Links::DOT_PAIR, Links::HOST), "dot-pair   Host");
    assert!(format!("{:?}", Links::HOST).contains("Host"));
}

#[test]
fn rules_are_patterns_and_keys() {
    let kind = |rule| match rule {
        Links::PORT | Links::NUMBER => "digits",
        Links::SCHEME => "letters",
        _ => "other",
    };
    assert_eq!(
        [Links::NUMBER, Links::SCHEME, Links::LINK].map(kind),
        ["digits", "letters", "other"]
    );

    let twice = || Links::all_rules().iter().chain(Links::all_rules()).copied();
    assert_eq!(twice().collect::<HashSet<_>>().len(), 8);
    assert!(twice().collect::<BTreeSet<_>>().iter().eq(Links::all_rules()));
}

#[test]
fn rust_names() {
    #[abnf(grammar = r#"
        IPv4-Address = "1"
        camelCase = "2"
        type = "3"
        self = "4"
        gen = "5"
        under_score = "6"
        union = "7"
    "#)]
    struct Names;
    assert!(Names::ipv4_address("1").is_ok() && Names::IPV4_ADDRESS.is_match("1"));
    assert!(Names::camelcase("2").is_ok() && Names::CAMELCASE.is_match("2"));
    assert!(Names::type_("3").is_ok() && Names::TYPE.is_match("3"));
    assert!(Names::self_("4").is_ok() && Names::SELF.is_match("4"));
    assert!(Names::gen_("5").is_ok() && Names::GEN.is_match("5"));
    assert!(Names::under_score("6").is_ok() && Names::UNDER_SCORE.is_match("6"));
    assert!(Names::union("7").is_ok() && Names::UNION.is_match("7"));

    #[abnf(grammar = "数 = '1';", notation = "ebnf")]
    struct Caseless;
    assert!(Caseless::数("1").is_ok() && Caseless::RULE_数.is_match("1"));
}

#[test]
fn generic_code() {
    fn matching<G: Grammar>(input: &str) -> Vec<Rule<G>> {
        G::all_rules().iter().copied().filter(|rule| rule.is_match(input)).collect()
    }
    fn text<'a, G: Grammar>(name: &str, input: &'a str) -> Option<&'a str> {
        G::rule_named(name)?.parse(input).ok()?.root().as_str()
    }
    fn units<'a, G: Grammar<u16>>(name: &str, input: &'a [u16]) -> Option<&'a [u16]> {
        Some(G::rule_named(name)?.parse(input).ok()?.root().as_units())
    }
    fn first<U, G: Grammar<U>>() -> &'static str {
        G::all_rules()[0].name()
    }
    #[abnf(grammar = "word = 1*ALPHA", encoding = "utf-16")]
    struct Wide;

    assert_eq!(matching::<Links>("80"), [Links::HOST, Links::NUMBER, Links::NAME, Links::PORT]);
    assert_eq!(text::<Links>("port", "80"), Some("80"));
    assert_eq!(units::<Wide>("word", &utf16("ab")), Some(&[97, 98][..]));
    assert_eq!((first::<u8, Links>(), first::<u16, Wide>()), ("link", "word"));
}

#[test]
fn threads_share_a_grammar() {
    #[abnf(file = "grammars/nested.abnf")]
    struct Nested;
    let check = || Nested::mirror("abbabba").is_ok() && Nested::mirror("abbab").is_err();
    for thread in [std::thread::spawn(check), std::thread::spawn(check)] {
        assert!(thread.join().unwrap());
    }
}
