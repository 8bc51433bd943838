//! The exact signature of each function. These are tests by compiling.

// The types are what is tested, so they are written out.
#![allow(clippy::type_complexity)]

use std::fmt::Display;
use std::ops::{Range, RangeFull, RangeInclusive};
use std::str::FromStr;

use abnf_runtime::combinators::{self, Matcher, Pattern};
use abnf_runtime::{
    Error, ErrorKind, Expected, Grammar, Hook, Node, Progress, Rule, RuleOf, Stream, Tree, abnf,
};

#[abnf(grammar = "word = 1*ALPHA")]
struct Bytes;

#[abnf(grammar = "word = 1*ALPHA", encoding = "utf-16")]
struct Units;

#[abnf(grammar = "borrowed = 1*ALPHA")]
struct Borrowed<'a>(&'a str);

#[abnf(grammar = "owned = 1*ALPHA")]
struct Owned(String);

#[abnf(grammar = "wide = 1*ALPHA", encoding = "utf-16")]
struct Wide<'a>(&'a [u16]);

#[test]
fn rules() {
    const WORD: Rule<Bytes> = Bytes::WORD;
    static RULES: [Rule<Bytes>; 1] = [WORD];
    let _: RuleOf<_> = RULES[0];

    let _: fn(&str) -> Result<(), Error> = Bytes::word::<str>;
    let _: fn(&[u16]) -> Result<(), Error> = Units::word::<[u16]>;
    let _: fn(&str) -> Option<Rule<Bytes>> = <Bytes as Grammar>::rule_named;
    let _: fn() -> &'static [Rule<Bytes>] = <Bytes as Grammar<u8>>::all_rules;
    let _: fn(&str) -> Option<Rule<Units>> = <Units as Grammar<u16>>::rule_named;
    let _: fn() -> &'static [Rule<Units>] = <Units as Grammar<u16>>::all_rules;

    let _: fn(Rule<Bytes>) -> &'static str = Rule::<Bytes>::name;
    let _: fn(Rule<Bytes>, &str) -> bool = Rule::<Bytes>::is_match::<str>;
    let _: fn(Rule<Bytes>, &[u8]) -> Result<(), Error> = Rule::<Bytes>::check::<[u8]>;
    let _: fn(Rule<Units>, &[u16]) -> Result<usize, Error> = Rule::<Units>::prefix::<[u16]>;
    let _: for<'a> fn(Rule<Bytes>, &'a str) -> Result<Tree<'a, Bytes>, Error> =
        Rule::<Bytes>::parse::<str>;
    let _: fn(Rule<Bytes>) -> Stream<Bytes> = Rule::<Bytes>::stream;
}

#[test]
fn streams_and_hooks() {
    let _: fn(&mut Stream<Bytes>, &str) -> Result<Progress, Error> = Stream::<Bytes>::feed::<str>;
    let _: fn(&mut Stream<Units>, &[u16]) -> Result<Progress, Error> = Stream::feed;
    let _: fn(&mut Stream<Owned>) -> Result<usize, Error> = Stream::finish;
    let _: fn(usize) -> Progress = Progress::Done;
    let _: fn(usize) -> Hook = Hook::Match;
    const _: [Hook; 3] = [Hook::Match(1), Hook::Mismatch, Hook::NeedMore];
}

#[test]
fn errors() {
    let _: fn(&Error) -> usize = Error::offset;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> Expected = Error::expected;
    let _: fn(&Expected, u8) -> bool = Expected::contains;
    let _: fn(&Expected) -> bool = Expected::end_of_input;
    let _: fn(&Expected) -> bool = Expected::is_empty;

    // The result borrows the input and not the error.
    fn render(error: Error, input: &str) -> impl Display + Send + Sync + Unpin {
        error.render::<u8, str>(input)
    }
    assert!(!render(Bytes::word("1").unwrap_err(), "1").to_string().is_empty());
}

#[test]
fn trees() {
    type At<'t, 'a> = Node<'t, 'a, Bytes>;

    fn methods<'t, 'a: 't>(_: At<'t, 'a>) {
        let _: fn(&'t Tree<'a, Bytes>) -> At<'t, 'a> = Tree::root;
        let _: fn(At<'t, 'a>) -> Rule<Bytes> = Node::rule;
        let _: fn(At<'t, 'a>) -> Range<usize> = Node::span;
        let _: fn(At<'t, 'a>) -> &'a [u8] = Node::as_bytes;
        let _: fn(At<'t, 'a>) -> Option<&'a str> = Node::as_str;
        let _: fn(Node<'t, 'a, Units>) -> &'a [u16] = Node::as_units;
        let _: fn(At<'t, 'a>, Rule<Bytes>) -> Option<At<'t, 'a>> = Node::find;
        let _: fn(At<'t, 'a>, &str) -> Option<At<'t, 'a>> = Node::find_named;
    }

    fn iterators<'t, 'a>(node: At<'t, 'a>) {
        fn forward<T>(_: T, _: impl Iterator<Item = T> + Clone + Send + Sync + Unpin) {}
        fn exact(_: impl ExactSizeIterator + DoubleEndedIterator) {}
        forward(node, node.children());
        forward(node, node.descendants());
        forward(node, node.find_all(Bytes::WORD));
        exact(node.descendants());
        // The name is not borrowed.
        let named = node.find_all_named(&String::from("word"));
        forward(node, named);
    }

    fn covariant<'s>(
        tree: Tree<'static, Bytes>,
        node: At<'static, 'static>,
    ) -> (Tree<'s, Bytes>, At<'s, 's>) {
        (tree, node)
    }

    let tree = Bytes::WORD.parse("a").unwrap();
    methods(tree.root());
    iterators(tree.root());
    let _ = covariant;
}

#[test]
fn typed_values() {
    fn borrowing<'a>(text: &'a str, units: &'a [u16]) -> (&'a str, &'a [u16]) {
        let parse: fn(&'a str) -> Result<Borrowed<'a>, Error> = Borrowed::parse::<str>;
        let _: fn(&'a [u8]) -> Result<(Borrowed<'a>, usize), Error> =
            Borrowed::parse_prefix::<[u8]>;
        let wide: fn(&'a [u16]) -> Result<Wide<'a>, Error> = Wide::parse::<[u16]>;
        let _: fn() -> Stream<Borrowed<'static>> = Borrowed::<'a>::stream;
        (parse(text).unwrap().0, wide(units).unwrap().0)
    }
    assert_eq!(borrowing("a", &[98]), ("a", &[98][..]));

    let _: fn(&str) -> Result<Owned, Error> = Owned::parse::<str>;
    let _: fn(&[u8]) -> Result<(Owned, usize), Error> = Owned::parse_prefix::<[u8]>;
    let _: fn() -> Stream<Owned> = Owned::stream;
    let from_str: fn(&str) -> Result<Owned, Error> = <Owned as FromStr>::from_str;
    assert_eq!(from_str("a").unwrap().0, "a");
    let _: fn(&str) -> Option<u16> = abnf_runtime::with::hex::<u16>;
}

#[test]
fn combinators() {
    let _: fn(&str) -> Pattern = combinators::literal;
    let _: fn(&[u8]) -> Pattern = combinators::exact::<[u8]>;
    let _: fn(RangeInclusive<u8>) -> Pattern = combinators::range;
    let _: fn(RangeInclusive<char>) -> Pattern = combinators::char_range;
    let _: fn(Vec<Pattern>) -> Pattern = combinators::sequence;
    let _: fn([Pattern; 2]) -> Pattern = combinators::alternation;
    let _: fn(Pattern) -> Pattern = combinators::optional;
    let _: fn(RangeFull, Pattern) -> Pattern = combinators::repeat;
    let _: fn(Range<u32>, Pattern) -> Pattern = combinators::repeat;
    let _: fn(Rule<Bytes>) -> Pattern = combinators::rule::<Bytes>;

    let _: fn(&Pattern) -> Matcher = Matcher::new;
    let _: fn(&Matcher, &str) -> bool = Matcher::is_match::<str>;
    let _: fn(&Matcher, &[u8]) -> Result<(), Error> = Matcher::check::<[u8]>;
    let _: fn(&Matcher, &str) -> Result<usize, Error> = Matcher::prefix::<str>;
    let _: fn(&Matcher, &[u8], bool) -> Hook = Matcher::hook;
}
