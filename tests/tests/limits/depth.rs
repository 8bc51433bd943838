//! Nesting stops at `max_depth`, lists do not, and nothing recurses natively.

use abnf_runtime::ErrorKind::Limit;
use abnf_runtime::{Error, ErrorKind, abnf};
use abnf_tests::streamed;

use crate::{nested, on_a_small_stack, on_both_engines};

fn kind<T>(result: Result<T, Error>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

on_both_engines! {
    #[grammar(file = "grammars/data.abnf", rules = ["value"])]
    struct Data;

    #[grammar(file = "grammars/data.abnf")]
    struct List {
        list: Vec<List>,
    }

    #[grammar(file = "grammars/nesting.abnf", max_depth = 3)]
    struct Shallow;

    #[grammar(file = "grammars/nesting.abnf", max_depth = 3)]
    mod lists {
        #[abnf]
        pub struct Left {
            pub item: Vec<char>,
        }

        #[abnf]
        pub struct Right {
            pub item: Vec<char>,
        }

        #[abnf(rule = "right")]
        pub struct Linked {
            pub right: Option<Box<Linked>>,
        }
    }

    #[grammar(file = "grammars/nesting.abnf", rule = "left", max_depth = 3)]
    struct Leaning {
        left: Option<Box<Leaning>>,
    }

    #[grammar(grammar = "signed = \"-\" signed / \"x\"", max_depth = 3)]
    #[derive(Debug, PartialEq)]
    enum Signed {
        Signed(Box<Signed>),
        X,
    }

    #[grammar(file = "grammars/nesting.abnf", rules = ["round", "right"], max_depth = 20_000)]
    struct Deep;

    tests {
        #[test]
        fn a_million_brackets_are_a_limit() {
            on_a_small_stack(|| {
                for input in ["[".repeat(1_000_000), nested("[", "", "]", 1_000_000)] {
                    let error = Data::value(&input).unwrap_err();
                    assert!(error.kind() == Limit && error.offset() <= 257, "{error}");
                    assert_eq!(kind(Data::VALUE.prefix(&input)), Some(Limit));
                    assert_eq!(kind(Data::VALUE.parse(&input)), Some(Limit));
                    assert_eq!(kind(List::parse(&input)), Some(Limit));
                    assert_eq!(kind(List::parse_prefix(&input)), Some(Limit));
                    let stream = streamed(Data::VALUE.stream(), input.as_bytes().chunks(100));
                    assert_eq!(stream.unwrap_err().1, Limit);
                }
            });
        }

        #[test]
        fn the_default_accepts_256_levels() {
            on_a_small_stack(|| {
                let input = nested("[", "[]", "]", 255);
                assert_eq!(Data::VALUE.parse(&input).unwrap().root().find_all(Data::LIST).count(), 255 + 1);
                let list = List::parse(&input).unwrap();
                assert_eq!(std::iter::successors(Some(&list), |outer| outer.list.first()).count(), 256);
                assert_eq!(Data::value(&nested(r#"[{"k":"#, "1", "}]", 128)), Ok(()));
            });
        }

        #[test]
        fn max_depth_is_exact() {
            for (rule, open, close) in [
                (Shallow::ROUND, "(", ")"),
                (Shallow::SUM, "x+(", ")+x"),
                (Shallow::PRODUCT, "x*(", ")*x"),
                (Shallow::UNBRACKETED, "a", "b"),
                (Shallow::OUTER, "(<", ">)"),
            ] {
                assert_eq!(rule.check(&nested(open, "x", close, 3)), Ok(()), "{rule}");
                assert_eq!(kind(rule.parse(&nested(open, "x", close, 3))), None, "{rule}");
                assert_eq!(kind(rule.check(&nested(open, "x", close, 4))), Some(Limit), "{rule}");
            }
        }

        #[test]
        fn each_rule_has_its_own_depth_and_closed_levels_do_not_count() {
            let inner = nested("(", "x", ")", 3);
            assert_eq!(Shallow::square(&nested("[", &inner.repeat(100), "]", 3)), Ok(()));
        }

        #[test]
        fn long_lists_are_no_nesting() {
            on_a_small_stack(|| {
                let input = format!("x{}", ",x".repeat(19_999));
                for rule in [Shallow::LEFT, Shallow::RIGHT, Shallow::LOOPING, Shallow::MUTUAL_LEFT, Shallow::MUTUAL_RIGHT] {
                    let tree = rule.parse(&input).unwrap();
                    assert_eq!(tree.root().find_all(Shallow::ITEM).count(), 20_000, "{rule}");
                }
                assert_eq!(lists::Left::parse(&input).unwrap().item.len(), 20_000);
                assert_eq!(lists::Right::parse(&input).unwrap().item.len(), 20_000);
            });
        }

        #[test]
        fn a_recursive_value_stops_at_max_depth_even_as_a_list() {
            on_a_small_stack(|| {
                assert!(lists::Linked::parse("x,x,x,x").unwrap().right.is_some());
                assert_eq!(kind(lists::Linked::parse("x,x,x,x,x")), Some(Limit));
                let error = lists::Linked::parse(&format!("x{}", ",x".repeat(20_000))).err().unwrap();
                assert_eq!(error.to_string(), "at offset 8: nested deeper than max_depth");
            });
        }

        #[test]
        fn values_that_start_together_are_refused_where_the_limit_is_passed() {
            assert!(Leaning::parse("x,x,x,x").unwrap().left.is_some());
            let error = Leaning::parse("x,x,x,x,x,x,x,x").err().unwrap();
            assert_eq!(error.to_string(), "at offset 7: nested deeper than max_depth");
        }

        #[test]
        fn so_does_a_recursive_enum() {
            assert_eq!(Signed::parse("-x"), Ok(Signed::Signed(Box::new(Signed::X))));
            assert_eq!(kind(Signed::parse("---x")), None);
            assert_eq!(kind(Signed::parse("----x")), Some(Limit));
        }

        #[test]
        fn a_deep_tree_is_built_walked_printed_cloned_and_dropped() {
            on_a_small_stack(|| {
                let input = nested("x,", "x", "", 100_000);
                let tree = Deep::RIGHT.parse(&input).unwrap();
                assert_eq!(tree.clone().root().find_all(Deep::RIGHT).count(), 100_000);
                assert_eq!(format!("{tree:?}").lines().count(), 200_002);
            });
        }

        #[test]
        fn max_depth_may_be_large() {
            on_a_small_stack(|| {
                let input = nested("(", "x", ")", 20_000);
                assert_eq!(Deep::ROUND.parse(&input).unwrap().root().descendants().len(), 20_000);
                assert_eq!(kind(Deep::round(&format!("({input})"))), Some(Limit));
            });
        }
    }
}

#[abnf(file = "grammars/nesting.abnf")]
struct Outer {
    inner: Option<Box<Inner>>,
}

#[abnf(file = "grammars/nesting.abnf")]
struct Inner {
    outer: Outer,
}

/// Each of these parses its span again, in a native call.
#[test]
fn separately_declared_types_nest_to_max_depth_in_all() {
    let outer = Outer::parse(&nested("(<", "x", ">)", 128)).unwrap();
    let levels = std::iter::successors(Some(&outer), |outer| Some(&outer.inner.as_ref()?.outer));
    assert_eq!(levels.count(), 129);
    assert_eq!(kind(Outer::parse(&nested("(<", "x", ">)", 129))), Some(Limit));
}

/// The manual gives the stack that a level takes.
#[test]
fn a_level_of_separately_declared_types_takes_a_bounded_stack() {
    let per_level = if cfg!(debug_assertions) { 6 << 10 } else { 2 << 10 };
    let thread = std::thread::Builder::new().stack_size(256 * per_level);
    let parse = || Outer::parse(&nested("(<", "x", ">)", 128)).is_ok();
    assert!(thread.spawn(parse).unwrap().join().unwrap());
}
