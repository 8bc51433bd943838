//! Types inside other types.

use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Mismatch};
use abnf_runtime::abnf;

use crate::support::{assert_limit, fault, nest};

#[abnf(file = "grammars/link.abnf", file = "grammars/route.abnf")]
mod links {
    use arrayvec::ArrayVec;

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Route<'a> {
        #[abnf(rule = "link")]
        pub links: ArrayVec<Link<'a>, 2>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Link<'a> {
        pub host: self::Host<'a>,
        pub port: Option<Box<Port>>,
    }

    #[derive(Debug, PartialEq)]
    #[abnf_runtime::abnf]
    pub enum Host<'a> {
        DotPair(Pair),
        Name(&'a str),
    }

    #[abnf(rule = "dot-pair")]
    #[derive(Debug, PartialEq)]
    pub struct Pair {
        #[abnf(rule = "number")]
        pub left: u8,
        #[abnf(rule = "number")]
        pub right: u8,
    }

    #[abnf()]
    #[derive(Debug, PartialEq)]
    pub struct Port(pub u16);

    /// Its sibling field looks into the nested type's span.
    #[abnf(rule = "link")]
    pub struct Overlap<'a> {
        pub host: Host<'a>,
        pub number: Vec<&'a str>,
    }

    #[cfg(test)]
    #[abnf]
    pub struct Scheme {
        #[cfg(not(test))]
        pub absent: Absent,
        pub alpha: Vec<char>,
    }

    #[cfg(not(test))]
    #[abnf]
    pub struct Absent(u8);

    /// Other items are left alone.
    pub struct Unmarked(pub u16);

    impl Link<'_> {
        pub fn port_or_default(&self) -> Unmarked {
            Unmarked(self.port.as_ref().map_or(80, |port| port.0))
        }
    }

    /// A unit struct has a grammar of its own.
    #[abnf_runtime::abnf(grammar = "bit-1 = BIT")]
    pub struct Bits;
}

#[test]
fn types_nest() {
    use links::{Host, Link, Pair, Port, Route};
    let route = Route::parse("a://1.2:8 b://north").unwrap();
    let first =
        Link { host: Host::DotPair(Pair { left: 1, right: 2 }), port: Some(Box::new(Port(8))) };
    assert_eq!(route.links[..], [first, Link { host: Host::Name("north"), port: None }]);
    assert_eq!(route.links[1].port_or_default().0, 80);
    assert_eq!(fault(Route::parse("a://b c://1.256")), (Convert, 12));
    assert_limit(Route::parse("a://b a://b a://b"));

    assert_eq!("3.4".parse(), Ok(Pair { left: 3, right: 4 }));
    assert_eq!(Port::stream().feed("80/"), Ok(abnf_runtime::Progress::Done(2)));
    assert_eq!(links::Scheme::parse("go").unwrap().alpha, ['g', 'o']);
    assert!(links::Bits::BIT_1.is_match("1"));
}

#[test]
fn fields_overlap() {
    let overlap = links::Overlap::parse("a://1.02").unwrap();
    assert_eq!(overlap.host, links::Host::DotPair(links::Pair { left: 1, right: 2 }));
    assert_eq!(overlap.number, ["1", "02"]);
}

#[abnf(
    grammar = r#"
        item  = word / list / maybe
        list  = "(" [ item *( SP item ) ] ")"
        maybe = "<" [ item ] ">"
        word  = 1*ALPHA
        sum   = sum "+" n / n
        chain = n [ "," chain ]
        n     = 1*DIGIT
        value = n / group
        group = "{" *entry "}"
        entry = word "=" value ";"
    "#,
    max_depth = 8
)]
mod recursive {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Item<'a> {
        Word(&'a str),
        List(Vec<Item<'a>>),
        Maybe(Option<Box<Self>>),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Sum {
        pub sum: Option<Box<Sum>>,
        pub n: u8,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Chain {
        pub n: u8,
        pub chain: Option<Box<Self>>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Value<'a> {
        N(u8),
        Group(Vec<Entry<'a>>),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Entry<'text> {
        pub word: &'text str,
        pub value: Value<'text>,
    }
}

#[test]
fn types_recurse() {
    use recursive::Item::{self, List, Maybe, Word};
    use recursive::{Chain, Entry, Sum, Value};
    let items = vec![Word("a"), List(vec![]), Maybe(Some(Box::new(Word("b")))), Maybe(None)];
    assert_eq!(Item::parse("(a () <b> <>)"), Ok(List(items)));
    assert_eq!(fault(Item::parse("(a <b)")), (Mismatch, 5));

    assert_eq!("1+2".parse(), Ok(Sum { sum: Some(Box::new(Sum { sum: None, n: 1 })), n: 2 }));
    assert_eq!(
        "1,2".parse(),
        Ok(Chain { n: 1, chain: Some(Box::new(Chain { n: 2, chain: None })) })
    );

    let group = |word, value| Value::Group(vec![Entry { word, value }]);
    assert_eq!(Value::parse("{a={b=1;};}"), Ok(group("a", group("b", Value::N(1)))));
}

#[test]
fn recursive_values_stop_at_max_depth() {
    assert!(recursive::Item::parse(&nest(8)).is_ok());
    assert_limit(recursive::Item::parse(&nest(20)));
    assert_limit(recursive::Chain::parse(&("1,".repeat(20) + "1")));
}

#[test]
fn a_type_declared_elsewhere_parses_its_span_again() {
    #[abnf(grammar = "size = n unit\nn = 1*DIGIT\nunit = \"px\" / \"em\"")]
    #[derive(Debug, PartialEq)]
    struct Size {
        n: u8,
        unit: Range<usize>,
    }
    #[abnf(
        grammar = "all = size *( SP size ) \"@\" host\nsize = 1*( DIGIT / ALPHA )\nhost = 1*VCHAR"
    )]
    struct All<'a> {
        size: Vec<Size>,
        host: Box<links::Host<'a>>,
    }
    let all = All::parse("1px 20em@north").unwrap();
    assert_eq!(all.size, [Size { n: 1, unit: 1..3 }, Size { n: 20, unit: 6..8 }]);
    assert_eq!(*all.host, links::Host::Name("north"));
    assert_eq!(fault(All::parse("1px 2pt@a")), (Convert, 4));
    assert_eq!(fault(All::parse("1px@1.256")), (Convert, 6));
}

#[test]
fn types_recurse_through_separate_declarations() {
    #[abnf(
        grammar = "round = \"(\" [ square ] \")\"\nsquare = \"[\" [ round ] \"]\"",
        max_depth = 8
    )]
    struct Round {
        square: Option<Box<Square>>,
    }
    #[abnf(
        grammar = "round = \"(\" [ square ] \")\"\nsquare = \"[\" [ round ] \"]\"",
        max_depth = 8
    )]
    struct Square {
        round: Option<Round>,
    }
    let round = Round::parse("([()])").unwrap();
    assert!(round.square.unwrap().round.unwrap().square.is_none());
    assert_limit(Round::parse(&("([".repeat(20) + &"])".repeat(20))));
}
