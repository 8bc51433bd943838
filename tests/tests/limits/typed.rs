//! Typed values convert each field once, share one budget, and do not recurse natively.

use std::cell::Cell;
use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Limit};
use abnf_runtime::abnf;
use abnf_tests::answer;

use crate::{nested, on_a_small_stack, on_both_engines};

thread_local!(static CONVERTED: Cell<usize> = const { Cell::new(0) });

fn counted(text: &str) -> usize {
    CONVERTED.set(CONVERTED.get() + 1);
    text.len()
}

fn conversions<T>(parse: impl FnOnce() -> T) -> usize {
    CONVERTED.set(0);
    parse();
    CONVERTED.get()
}

// The numbers stay undecided, so the automaton hands over after it has reported some fields.
on_both_engines! {
    #[grammar(file = "grammars/undecided.abnf")]
    mod together {
        #[abnf]
        pub struct List {
            #[abnf(with = crate::typed::counted)]
            pub name: Vec<usize>,
            pub item: Vec<Item>,
            pub hex: Vec<String>,
        }

        #[abnf]
        pub struct Item(pub List);
    }

    #[grammar(file = "grammars/undecided.abnf")]
    struct List {
        #[abnf(with = counted)]
        name: Vec<usize>,
        item: Vec<Item>,
        hex: Vec<String>,
    }

    #[grammar(file = "grammars/undecided.abnf")]
    struct Item {
        list: Box<List>,
    }

    #[grammar(grammar = "words = *( word \",\" )\nword = 1*ALPHA")]
    struct Words {
        #[abnf(with = counted)]
        word: Vec<usize>,
    }

    #[grammar(grammar = "item = word / list\nlist = \"(\" [ item *( SP item ) ] \")\"\nword = 1*ALPHA")]
    mod overlapping {
        #[abnf]
        pub enum Item<'a> {
            Word(&'a str),
            List(List<'a>),
        }

        #[abnf]
        pub struct List<'a> {
            pub item: Vec<Item<'a>>,
            pub word: Vec<&'a str>,
        }
    }

    tests {
        fn input(levels: usize) -> String {
            nested("(n", "", &(" 1".repeat(18) + ")"), levels)
        }

        #[test]
        fn each_field_of_a_module_is_converted_once() {
            on_a_small_stack(|| {
                assert_eq!(conversions(|| together::List::parse(&input(200)).unwrap()), 200);
            });
            let list = together::List::parse("(n(nn Ah) 1)").unwrap();
            let inner = &list.item[0].0;
            assert_eq!((list.name, list.hex.len(), &inner.name, &inner.hex[0][..]), (vec![1], 0, &vec![1, 1], "A"));
        }

        #[test]
        fn so_is_each_of_separate_declarations() {
            assert_eq!(conversions(|| List::parse(&input(60)).unwrap()), 60);
            let list = List::parse("(n(nn Ah) 1)").unwrap();
            assert_eq!((list.name, list.hex.len(), list.item[0].list.hex.len()), (vec![1], 0, 1));
        }

        #[test]
        fn so_is_each_before_the_end_of_a_prefix_and_none_after() {
            assert_eq!(conversions(|| Words::parse_prefix("a,bc,def!").unwrap()), 2);
            assert_eq!(Words::parse_prefix("a,bc,def!").map(|(words, len)| (words.word, len)), Ok((vec![1, 2], 5)));
        }

        #[test]
        fn overlapping_fields_do_not_recurse_natively() {
            use overlapping::Item;
            on_a_small_stack(|| {
                let input = nested("(b ", "a", ")", 256);
                let (item, mut words) = (Item::parse(&input).unwrap(), Vec::new());
                let mut next = &item;
                while let Item::List(list) = next {
                    words.push(list.word.len());
                    next = &list.item[1];
                }
                assert!(matches!(next, Item::Word("a")) && words.into_iter().eq((2..=257).rev()));
                assert_eq!(answer(Item::parse(&format!("({input})")).map(drop)).unwrap_err().1, Limit);
            });
        }
    }
}

#[test]
fn a_nested_value_is_its_subtree_in_a_cyclic_grammar() {
    // Alone, `b` would take `a` first, and so on for ever.
    #[abnf(grammar = "a = b / x\nb = a / x\nx = \"x\"")]
    mod cyclic {
        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct A {
            pub b: Option<Box<B>>,
            #[abnf(rule = "b.x")]
            pub x: Vec<super::Range<usize>>,
        }

        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct B {
            pub a: Option<Box<A>>,
        }
    }

    let a = cyclic::A::parse("x").unwrap();
    assert_eq!((a.b, a.x.len()), (Some(Box::new(cyclic::B { a: None })), 1));
    assert!(cyclic::B::parse("x").unwrap().a.is_some());
}

#[test]
fn a_recursive_newtype_of_a_wider_rule_is_parsed_again() {
    #[abnf(grammar = "list = \"(\" *item \")\"\nitem = list / \"x\"")]
    mod wider {
        #[abnf]
        pub struct List {
            pub item: Vec<Item>,
        }

        #[abnf]
        pub struct Item(#[abnf(reparse)] pub List);
    }

    on_a_small_stack(|| {
        let list = wider::List::parse(&nested("(", "", ")", 250)).unwrap();
        let levels = std::iter::successors(Some(&list), |list| Some(&list.item.first()?.0));
        assert_eq!(levels.count(), 250);
        assert_eq!(answer(wider::List::parse("(()(x))").map(drop)), Err((4, Convert)));
    });
}

#[test]
fn newtypes_of_each_other_are_a_limit() {
    #[abnf(grammar = "a = \"x\"")]
    #[allow(dead_code, reason = "no value can be made")]
    mod endless {
        #[abnf]
        pub struct A(Box<B>);

        #[abnf(rule = "a")]
        pub struct B(Box<A>);
    }

    on_a_small_stack(|| assert_eq!(answer(endless::A::parse("x").map(drop)), Err((0, Limit))));
}

/// Each level holds the next twice, so a value is exponential in its input.
#[test]
fn second_parses_share_one_budget() {
    #[abnf(grammar = "list = *SP \"(\" [ item ] \")\"\nitem = list", max_work = 100)]
    struct List {
        item: Option<Item>,
        #[abnf(rule = "item.list")]
        list: Option<Box<List>>,
    }

    #[abnf(grammar = "list = *SP \"(\" [ item ] \")\"\nitem = list", max_work = 100)]
    struct Item {
        list: Box<List>,
    }

    #[abnf(grammar = "list = *SP \"(\" [ item ] \")\"\nitem = list", max_work = 100)]
    #[allow(dead_code, reason = "only the errors count")]
    mod together {
        #[abnf]
        pub struct List {
            item: Option<Box<Item>>,
            #[abnf(rule = "item.list")]
            list: Option<Box<List>>,
        }

        #[abnf]
        pub struct Item {
            list: List,
        }
    }

    let small = List::parse("((()))").unwrap();
    assert!(small.item.is_some_and(|item| item.list.item.is_some()) && small.list.is_some());
    assert!(together::List::parse("((()))").is_ok());
    // The spaces earn nothing for what follows them.
    let input = " ".repeat(1_000_000) + &nested("(", "", ")", 60);
    for error in [List::parse(&input).err(), together::List::parse(&input).err()] {
        let error = error.unwrap();
        assert!(error.to_string().ends_with("max_work allows") && error.offset() > 1_000_000);
    }
}
