//! Types inside types: in one module, or declared separately.

use abnf_runtime::ErrorKind::Convert;
use abnf_runtime::abnf;
use abnf_tests::answer;

macro_rules! data {
    ($($module:ident($($tuning:tt)*)),*) => {$(
        #[abnf(file = "grammars/data.abnf", __tuning($($tuning)*))]
        mod $module {
            #[abnf]
            #[derive(Debug, PartialEq)]
            pub struct Document<'a> {
                pub value: Value<'a>,
            }

            #[abnf]
            #[derive(Debug, PartialEq)]
            pub enum Value<'a> {
                Null,
                Number(i8),
                String(Text<'a>),
                List(Vec<Self>),
                Table(Vec<Entry<'a>>),
            }

            #[abnf]
            #[derive(Debug, PartialEq)]
            pub struct Entry<'a> {
                #[abnf(rule = "string")]
                pub key: Text<'a>,
                pub value: Box<Value<'a>>,
            }

            #[abnf(rule = "string")]
            #[derive(Debug, PartialEq)]
            pub struct Text<'a>(#[abnf(with = unquote)] pub &'a str);

            fn unquote(quoted: &str) -> &str {
                quoted.trim_matches('"')
            }

            #[test]
            fn recursive_types_are_filled() {
                use Value::*;
                let entry = Entry { key: Text("k"), value: Box::new(List(vec![Null, String(Text("é"))])) };
                let value = List(vec![Number(-1), Table(vec![entry]), List(vec![])]);
                assert_eq!(Document::parse(r#" [-1, {"k": [null, "é"]}, [ ]] "#), Ok(Document { value }));
                assert_eq!(Value::parse_prefix("[[1]]]"), Ok((List(vec![List(vec![Number(1)])]), 5)));
            }

            #[test]
            fn the_leftmost_failure_is_found_at_any_depth() {
                assert_eq!(super::answer(Value::parse("[1,[[200]],300]")), Err((5, super::Convert)));
            }
        }
    )*};
}

data!(direct(direct_in_debug), table(direct_states = 0), general(states = 0));

#[test]
fn a_left_recursive_type_associates_to_the_left() {
    #[abnf(grammar = r#"
        difference = difference "-" operand / operand
        operand = number / "(" difference ")"
        number = 1*DIGIT
    "#)]
    mod arithmetic {
        #[abnf]
        pub struct Difference {
            difference: Option<Box<Difference>>,
            operand: Operand,
        }

        #[abnf]
        enum Operand {
            Number(i32),
            Difference(Box<Difference>),
        }

        impl Difference {
            pub fn value(&self) -> i32 {
                let right = match &self.operand {
                    Operand::Number(number) => *number,
                    Operand::Difference(inner) => inner.value(),
                };
                self.difference.as_ref().map_or(right, |left| left.value() - right)
            }
        }
    }

    let value = |text| arithmetic::Difference::parse(text).unwrap().value();
    assert_eq!(["9-3-2", "9-(3-2)"].map(value), [4, 8]);
}

#[abnf(file = "grammars/link.abnf")]
#[derive(Debug, PartialEq)]
struct Link<'a> {
    authority: Authority<'a>,
}

#[abnf(file = "grammars/link.abnf")]
#[derive(Debug, PartialEq)]
struct Authority<'a> {
    host: &'a str,
    port: Option<Port>,
    user: Option<std::ops::Range<usize>>,
}

#[abnf(grammar = "port = %x31-39 *DIGIT")]
#[derive(Debug, PartialEq)]
struct Port(u8);

#[test]
fn a_separately_declared_type_counts_from_the_whole_inputs_start() {
    let authority = Authority { host: "h", port: Some(Port(1)), user: Some(4..5) };
    assert_eq!(Link::parse("a://u@h:1/"), Ok(Link { authority }));
    assert_eq!(answer(Link::parse("a://h:256")), Err((6, Convert)));
}

#[test]
fn a_span_that_another_grammar_refuses_is_a_failed_conversion() {
    let error = Link::parse("a://h:01").unwrap_err();
    assert_eq!(error.to_string(), "at offset 6: not a valid value for `port`");
}

#[test]
fn a_nested_type_may_overlap_a_sibling() {
    #[abnf(file = "grammars/link.abnf")]
    mod overlapping {
        #[abnf]
        pub struct Link<'a> {
            pub authority: Authority<'a>,
            pub port: Option<u16>,
        }

        #[abnf]
        pub struct Authority<'a> {
            pub host: &'a str,
        }
    }

    let link = overlapping::Link::parse("a://h:1").unwrap();
    assert_eq!((link.authority.host, link.port), ("h", Some(1)));
}
