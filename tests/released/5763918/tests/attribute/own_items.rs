//! The user's own functions, traits and names, with which no later generated item may clash.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::str::FromStr;

use abnf_runtime::abnf;

/// Gives a type the functions and traits that its user is likely to have written.
macro_rules! own_items {
    ($type:ty) => {
        impl $type {
            own_items!(@functions new builder rule name grammar generate validate check is_match);
            own_items!(@functions into_owned to_owned write_to write to_bytes to_text to_vec);
            own_items!(@functions as_str as_bytes span from_bytes serialize encode parse_all);
            const RULE: u8 = 7;
            const GRAMMAR: u8 = 7;

            fn assert_own_items(&self) {
                let all = [
                    Self::new, Self::builder, Self::rule, Self::name, Self::grammar, Self::generate,
                    Self::validate, Self::check, Self::is_match, Self::into_owned, Self::to_owned,
                    Self::write_to, Self::write, Self::to_bytes, Self::to_text, Self::to_vec,
                    Self::as_str, Self::as_bytes, Self::span, Self::from_bytes, Self::serialize,
                    Self::encode, Self::parse_all,
                ];
                assert!(all.iter().all(|own| own(self) == Self::RULE) && Self::GRAMMAR == 7);
                assert_eq!(format!("{self} {self:?}"), "shown debugged");
            }
        }

        impl Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("shown")
            }
        }

        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("debugged")
            }
        }

        impl TryFrom<&str> for $type {
            type Error = ();

            fn try_from(_: &str) -> Result<Self, ()> {
                Err(())
            }
        }

        impl TryFrom<&[u8]> for $type {
            type Error = ();

            fn try_from(_: &[u8]) -> Result<Self, ()> {
                Err(())
            }
        }

        impl AsRef<str> for $type {
            fn as_ref(&self) -> &str {
                ""
            }
        }

        impl From<$type> for String {
            fn from(_: $type) -> Self {
                Self::new()
            }
        }
    };
    (@functions $($name:ident)*) => {$(
        #[allow(clippy::wrong_self_convention, clippy::new_ret_no_self)]
        fn $name(&self) -> u8 {
            7
        }
    )*};
}

#[abnf(grammar = "word = 1*ALPHA")]
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Unit;

#[abnf(grammar = "pair = key \"=\" value\nkey = 1*ALPHA\nvalue = 1*DIGIT")]
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair<'a> {
    key: Cow<'a, str>,
    value: u8,
}

#[abnf(grammar = "word = 1*ALPHA")]
struct Word(String);

#[abnf(grammar = "answer = \"yes\" / other\nother = 1*ALPHA")]
mod module {
    #[abnf]
    #[derive(PartialEq)]
    pub enum Answer<'a> {
        Yes,
        Other(&'a str),
    }
}

own_items!(Unit);
own_items!(Pair<'_>);
own_items!(Word);
own_items!(module::Answer<'_>);

/// Only a type without a lifetime is given `FromStr`.
impl FromStr for Pair<'static> {
    type Err = abnf_runtime::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Pair::parse(text).map(|Pair { key, value }| Pair { key: key.into_owned().into(), value })
    }
}

#[test]
fn a_type_keeps_its_own_functions_and_traits() {
    Unit.assert_own_items();
    "a=1".parse::<Pair>().unwrap().assert_own_items();
    module::Answer::parse("no").unwrap().assert_own_items();
    let word = Word::parse("a").unwrap();
    word.assert_own_items();
    assert_eq!(word.0, "a");
}

#[test]
fn a_users_trait_is_not_shadowed() {
    trait Output: Sized {
        fn into_owned(self) -> u8 {
            1
        }
        fn write_to(&self, out: &mut String) {
            out.push('2');
        }
        fn to_bytes(&self) -> u8 {
            3
        }
        fn to_text(&self) -> u8 {
            4
        }
    }
    #[abnf(grammar = "word = 1*ALPHA")]
    struct Word<'a>(&'a str);
    impl Output for Word<'_> {}

    let (word, mut out) = (Word::parse("a").unwrap(), String::new());
    word.write_to(&mut out);
    assert_eq!(
        (word.0, &*out, word.to_bytes(), word.to_text(), word.into_owned()),
        ("a", "2", 3, 4, 1)
    );
}

#[test]
fn a_rule_may_have_any_name() {
    #[abnf(grammar = r#"
        parse = "1"
        stream = "2"
        grammar = "3"
        rules = "4"
        names = "5"
        generate = "6"
        all-rules = "7"
        rule-named = "8"
        general = "9"
    "#)]
    struct Names;
    let functions = [
        Names::parse::<str>,
        Names::stream,
        Names::grammar,
        Names::rules,
        Names::names,
        Names::generate,
        Names::all_rules,
        Names::rule_named,
        Names::general,
    ];
    for (number, function) in (1..).zip(functions) {
        assert_eq!(function(&format!("{number}")), Ok(()));
    }
    assert_eq!((Names::NAMES.name(), Names::GENERAL.name()), ("names", "general"));
    assert_eq!(<Names as abnf_runtime::Grammar>::all_rules().len(), 9);
}

/// Generated code does not depend on what the names of the prelude and of the runtime mean here.
mod shadowed {
    pub struct Error;
    pub struct Result;
    pub struct Rule;
    pub struct Stream;

    /// Docs and other attributes are kept.
    #[abnf_runtime::abnf(grammar = "word = 1*ALPHA")]
    #[non_exhaustive]
    pub struct Grammar;

    #[derive(Debug, PartialEq)]
    #[abnf_runtime::abnf(grammar = "input = *n\nn = DIGIT")]
    #[repr(align(64))]
    pub(crate) struct Input {
        /// So are those of a field.
        pub(crate) n: Vec<u8>,
    }
}

#[test]
fn names_attributes_and_visibility_are_the_users() {
    let _ = (shadowed::Error, shadowed::Result, shadowed::Rule, shadowed::Stream);
    assert!(shadowed::Grammar::word("a").is_ok() && shadowed::Grammar::WORD.is_match("a"));
    assert_eq!(shadowed::Input::parse("12"), Ok(shadowed::Input { n: vec![1, 2] }));
    assert_eq!(align_of::<shadowed::Input>(), 64);
}
