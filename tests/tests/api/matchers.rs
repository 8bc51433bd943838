//! Unit structs: what they offer, and what a match means.

use std::borrow::Cow;

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::{Grammar, Rule, abnf};
use abnf_tests::{by_every_engine, check};

use crate::Links;

fn names<G: Grammar>() -> Vec<&'static str> {
    G::all_rules().iter().map(|rule| rule.name()).collect()
}

#[test]
fn each_rule_has_a_function_and_a_constant() {
    assert_eq!(Links::ipv4_address("192.168.0.1"), Ok(()));
    assert_eq!(Links::link("http://a/b c"), Links::LINK.check("http://a/b c"));
    assert_eq!(check(Links::LINK, "http://a/b c"), Err((10, Mismatch)));
    assert_eq!(Links::SCHEME.prefix("http://a/"), Ok(4));
    assert!(!Links::SCHEME.is_match("http:"));
}

#[test]
fn input_may_be_any_kind_of_text_or_bytes() {
    let (string, vector) = (String::from("80"), Vec::from(*b"80"));
    assert!(Links::PORT.is_match(b"80"));
    assert!(Links::PORT.is_match(&vector[..]));
    assert!(Links::PORT.is_match(&vector));
    assert!(Links::PORT.is_match(&string));
    assert!(Links::PORT.is_match(&Cow::from("80")));
    assert!(["80", "443"].iter().all(|port| Links::PORT.is_match(port)));
}

#[test]
fn any_name_makes_a_rust_name() {
    #[abnf(grammar = r#"
        type = "a"
        Self = type
        crate = self
        gen = crate
        names = gen
        general = names
        input = general
        all-rules = input
        Mixed-Case2 = all-rules
    "#)]
    struct Words;

    let functions = [Words::type_, Words::self_, Words::crate_, Words::gen_, Words::input];
    assert!(functions.iter().all(|function| function("a").is_ok()));
    assert_eq!((Words::all_rules("a"), Words::mixed_case2("a")), (Ok(()), Ok(())));
    assert_eq!([Words::TYPE, Words::SELF, Words::NAMES].map(Rule::name), ["type", "Self", "names"]);
    assert!(Words::GENERAL.is_match("a") && Words::MIXED_CASE2.is_match("A"));
    assert_eq!(names::<Words>().len(), 9);
}

#[test]
fn a_rule_is_a_plain_value_and_a_pattern() {
    let kind = |rule| match rule {
        Links::HOST | Links::PORT => "authority",
        _ => "other",
    };
    assert_eq!([Links::PORT, Links::PATH].map(kind), ["authority", "other"]);
    assert_ne!(Links::HOST, Links::PORT);
    assert_eq!(format!("{0:?} {0:>13}", Links::IPV4_ADDRESS), "IPv4-address  IPv4-address");
}

#[test]
fn rules_are_found_by_name_in_any_case() {
    assert_eq!(Links::rule_named("ipV4-ADDRESS"), Some(Links::IPV4_ADDRESS));
    assert_eq!(Links::rule_named("DIGIT"), None);
    assert_eq!(names::<Links>()[..3], ["link", "scheme", "authority"]);
}

#[test]
fn rules_chooses_the_functions_and_ignores_faults_out_of_reach() {
    #[abnf(file = "grammars/link.abnf", grammar = "broken = missing", rules = ["HOST", "port"])]
    struct Hosts;

    assert_eq!(names::<Hosts>(), ["host", "port"]);
    assert_eq!((Hosts::host("a.b"), Hosts::rule_named("name")), (Ok(()), None));
    assert_eq!(check(Hosts::OCTET_VALUE, "256"), Err((2, Mismatch)));
}

#[test]
fn alternatives_are_not_ordered_and_repetitions_give_back() {
    #[abnf(grammar = r#"
        choice = ( "a" / "ab" ) "c"
        greedy = *"a" "ab"
        left   = left "+" "1" / "1"
        hidden = [ "x" ] hidden "b" / "a"
        cycle  = cycle / "a"
        hollow = *( *"a" / "" ) 3[ "b" ]
        mirror = "a" mirror "a" / "b" mirror "b" / ""
    "#)]
    struct Exact;

    for (rule, good, bad, fault) in [
        (Exact::CHOICE, "abc", "abb", (2, Mismatch)),
        (Exact::GREEDY, "aaab", "aaa", (3, Incomplete)),
        (Exact::LEFT, "1+1+1", "1++", (2, Mismatch)),
        (Exact::HIDDEN, "xabb", "xxab", (4, Incomplete)),
        (Exact::CYCLE, "a", "aa", (1, Mismatch)),
        (Exact::HOLLOW, "aabb", "abbbb", (4, Mismatch)),
        (Exact::MIRROR, "abbbba", "abba!", (4, Mismatch)),
    ] {
        assert_eq!((check(rule, good), check(rule, bad)), (Ok(()), Err(fault)), "{rule}");
    }
}

#[test]
fn a_prefix_is_the_longest_even_far_behind_a_failed_attempt() {
    #[abnf(grammar = r#"number = 1*DIGIT [ "." 1*DIGIT "!" ]"#)]
    struct Numbers;

    let input = format!("12.{}?", "3".repeat(100));
    assert_eq!(by_every_engine(Numbers::NUMBER, input.as_bytes()), (Err((103, Mismatch)), Ok(2)));
}

#[test]
fn a_value_that_the_encoding_cannot_carry_is_no_way_to_go_on() {
    #[abnf(grammar = r#"r = "ab" %x100 / "ac""#, grammar = "none = %x100", encoding = "bytes")]
    struct Narrow;

    assert_eq!(check(Narrow::R, "ab"), Err((1, Mismatch)));
    assert_eq!(check(Narrow::NONE, ""), Err((0, Mismatch)));
}

#[test]
fn generated_code_depends_on_no_name_in_scope() {
    #[no_implicit_prelude]
    #[allow(dead_code, non_camel_case_types)]
    mod hostile {
        pub use ::abnf_runtime as renamed;

        pub struct Result;
        pub struct Option;
        pub struct Vec;
        pub struct Error;
        pub struct I(());
        mod core {}

        #[::abnf_runtime::abnf(file = "grammars/data.abnf", crate = self::renamed, __tuning(direct_in_debug))]
        pub struct Data;

        #[::abnf_runtime::abnf(file = "grammars/link.abnf", crate = renamed, __tuning(direct_in_debug))]
        pub struct Authority {
            pub port: ::core::option::Option<u16>,
        }

        #[::abnf_runtime::abnf(file = "grammars/data.abnf", crate = self::renamed)]
        pub mod types {
            #[abnf]
            pub struct List {
                pub list: ::std::vec::Vec<List>,
            }
        }
    }

    assert_eq!(hostile::Data::list("[1]"), Ok(()));
    assert_eq!(hostile::Authority::parse("a:1").unwrap().port, Some(1));
    assert_eq!(hostile::types::List::parse("[[],[]]").unwrap().list.len(), 2);
}
