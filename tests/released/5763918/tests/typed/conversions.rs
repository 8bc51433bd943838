//! What a match becomes.

use std::borrow::Cow;
use std::net::Ipv4Addr;
use std::num::{NonZero, NonZeroU8, ParseIntError};
use std::ops::Range;
use std::str::FromStr;

use abnf_runtime::ErrorKind::{Convert, Incomplete, Mismatch};
use abnf_runtime::abnf;
use abnf_runtime::with::hex;
use arrayvec::{ArrayString, ArrayVec};

use crate::support::fault;

/// An error type with no traits.
struct Refusal;

#[test]
fn text_bytes_and_spans() {
    #[abnf(grammar = "all = c c c c c c c\nc = 2OCTET")]
    struct All<'a> {
        #[abnf(rule = "c")]
        text: &'a str,
        #[abnf(rule = "c")]
        bytes: &'a [u8],
        #[abnf(rule = "c")]
        cow: Cow<'a, str>,
        #[abnf(rule = "c")]
        string: String,
        #[abnf(rule = "c")]
        boxed_text: Box<str>,
        #[abnf(rule = "c")]
        boxed_bytes: Box<[u8]>,
        #[abnf(rule = "c")]
        span: Range<usize>,
    }
    let input = b"aa\xFF\xFEccddee\xFFfgg".to_vec();
    let all = All::parse(&input).unwrap();
    assert_eq!((all.text, all.bytes), ("aa", &b"\xFF\xFE"[..]));
    assert_eq!((all.text.as_ptr(), all.bytes.as_ptr()), (input.as_ptr(), input[2..].as_ptr()));
    assert!(matches!(all.cow, Cow::Borrowed("cc")));
    assert_eq!((&*all.string, &*all.boxed_text), ("dd", "ee"));
    assert_eq!((&*all.boxed_bytes, all.span), (&b"\xFFf"[..], 12..14));

    for offset in [0, 4, 6, 8] {
        let mut input = input.clone();
        input[offset + 1] = 0xFF;
        assert_eq!(fault(All::parse(&input)), (Convert, offset));
    }
    assert_eq!(fault(All::parse("aébccddeeffgg")), (Convert, 0));
}

#[test]
fn every_integer() {
    macro_rules! integers {
        ($($type:ident)*) => {$({
            #[abnf(grammar = "n = [ \"-\" / \"+\" ] 1*DIGIT")]
            struct N($type);
            for value in [$type::MIN, 7, $type::MAX] {
                assert_eq!(N::parse(&value.to_string()).unwrap().0, value);
            }
            assert_eq!((N::parse("+7").unwrap().0, N::parse("0000000000007").unwrap().0), (7, 7));
            assert_eq!(fault(N::parse(&format!("{}0", $type::MAX))), (Convert, 0));
        })*};
    }
    integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
}

#[test]
fn any_from_str_type() {
    #[derive(Debug, PartialEq)]
    struct Shout(String);
    impl FromStr for Shout {
        type Err = Refusal;

        fn from_str(text: &str) -> Result<Self, Refusal> {
            if text == "no" { Err(Refusal) } else { Ok(Self(text.to_uppercase())) }
        }
    }
    #[abnf(grammar = "all = n SP n SP w SP w SP w SP w SP w SP w\nn = 1*DIGIT\nw = 1*VCHAR")]
    struct All {
        #[abnf(rule = "n")]
        small: NonZeroU8,
        #[abnf(rule = "n")]
        large: NonZero<u64>,
        #[abnf(rule = "w")]
        own: Shout,
        #[abnf(rule = "w")]
        single: f32,
        #[abnf(rule = "w")]
        #[allow(clippy::redundant_allocation)]
        double: Box<Box<f64>>,
        #[abnf(rule = "w")]
        letter: char,
        #[abnf(rule = "w")]
        address: Ipv4Addr,
        #[abnf(rule = "w")]
        short: ArrayString<4>,
    }
    let all = All::parse("1 2 hi 0.5 1e3 x 192.0.2.1 abcd").unwrap();
    assert_eq!((all.small.get(), all.large.get(), all.own), (1, 2, Shout("HI".into())));
    assert_eq!((all.single, **all.double, all.letter), (0.5, 1000.0, 'x'));
    assert_eq!((all.address.octets(), &*all.short), ([192, 0, 2, 1], "abcd"));
    assert_eq!(fault(All::parse("0 2 hi 0.5 1e3 x 192.0.2.1 abcd")), (Convert, 0));
    assert_eq!(fault(All::parse("1 2 no 0.5 1e3 x 192.0.2.1 abcd")), (Convert, 4));
}

#[test]
fn a_grammar_error_wins_and_then_the_leftmost_failure() {
    #[abnf(grammar = "pair = a \",\" b \";\"\na = 1*DIGIT\nb = 1*DIGIT")]
    #[derive(Debug, PartialEq)]
    struct Pair {
        b: u8,
        a: u8,
    }
    assert_eq!(Pair::parse("1,2;"), Ok(Pair { a: 1, b: 2 }));
    assert_eq!(fault(Pair::parse("1,256;")), (Convert, 2));
    assert_eq!(fault(Pair::parse_prefix("1,256;x")), (Convert, 2));
    assert_eq!(fault(Pair::parse("256,256;")), (Convert, 0));
    assert_eq!(fault(Pair::parse("256,256!")), (Mismatch, 7));
    assert_eq!(fault("256,256".parse::<Pair>()), (Incomplete, 7));
}

#[test]
fn with_takes_each_argument() {
    fn same<T>(value: T) -> T {
        value
    }
    fn tail(text: &str) -> &str {
        &text[1..]
    }
    fn double(number: u8) -> u16 {
        u16::from(number) * 2
    }
    fn inner(value: Inner<'_>) -> &str {
        value.0
    }
    #[abnf(grammar = "inner = 2DIGIT")]
    struct Inner<'a>(&'a str);

    #[abnf(grammar = "all = c c c c c c c c c\nc = 2DIGIT")]
    struct All<'a> {
        #[abnf(rule = "c", with = tail)]
        text: &'a str,
        #[abnf(rule = "c", with = <[u8]>::len)]
        bytes: usize,
        #[abnf(with = Cow::<str>::into_owned, rule = "c")]
        cow: String,
        #[abnf(rule = "c", with = "String::into_boxed_str")]
        string: Box<str>,
        #[abnf(rule = "c")]
        #[abnf(with = str::into_string)]
        boxed_text: String,
        #[abnf(rule = "c", with = same::<Box<[u8]>>)]
        boxed_bytes: Box<[u8]>,
        #[abnf(rule = "c", with = same::<Range<usize>>)]
        span: Range<usize>,
        #[abnf(rule = "c", with = double)]
        number: u16,
        #[abnf(rule = "c", with = inner)]
        typed: &'a str,
    }
    let all = All::parse("011223344556677889").unwrap();
    assert_eq!((all.text, all.bytes, &*all.cow, &*all.string), ("1", 2, "23", "34"));
    assert_eq!((&*all.boxed_text, &*all.boxed_bytes, all.span), ("45", &b"56"[..], 12..14));
    assert_eq!((all.number, all.typed), (156, "89"));
}

#[test]
fn with_returns_a_value_an_option_or_a_result() {
    fn octal(text: &str) -> Result<u8, ParseIntError> {
        u8::from_str_radix(text, 8)
    }
    fn even(text: &str) -> Option<u8> {
        text.parse().ok().filter(|number| number % 2 == 0)
    }
    fn is_one(text: &str) -> Result<bool, Refusal> {
        if text == "9" { Err(Refusal) } else { Ok(text == "1") }
    }
    #[abnf(grammar = r#"
        all = a b c [ "?" d ] *( "," e ) *( ";" f )
        a = DIGIT
        b = DIGIT
        c = DIGIT
        d = DIGIT
        e = 1*DIGIT
        f = 1*DIGIT
    "#)]
    #[derive(Debug, PartialEq)]
    struct All {
        #[abnf(with = octal)]
        a: u8,
        #[abnf(with = even)]
        b: u8,
        #[abnf(with = is_one)]
        c: bool,
        #[abnf(with = even)]
        d: Option<u8>,
        #[abnf(with = octal)]
        e: Vec<u8>,
        #[abnf(with = str::len)]
        f: ArrayVec<usize, 1>,
    }
    let all = All { a: 7, b: 2, c: true, d: Some(4), e: vec![8, 9], f: [3].into() };
    assert_eq!(All::parse("721?4,10,11;000"), Ok(all));
    assert_eq!(All::parse("720").unwrap().d, None);
    for (input, offset) in [("821", 0), ("731", 1), ("729", 2), ("721?3", 4), ("721,1,8", 6)] {
        assert_eq!(fault(All::parse(input)), (Convert, offset));
    }
}

#[test]
fn with_makes_a_whole_list_of_a_rule_that_occurs_once() {
    fn two(bytes: &[u8]) -> Option<ArrayVec<u8, 2>> {
        bytes.try_into().ok()
    }
    #[abnf(grammar = "all = a \",\" b\na = *ALPHA\nb = *ALPHA")]
    struct All {
        #[abnf(with = <[u8]>::to_vec)]
        a: Vec<u8>,
        #[abnf(with = two)]
        b: ArrayVec<u8, 2>,
    }
    let all = All::parse("abc,de").unwrap();
    assert_eq!((&*all.a, &*all.b), (&b"abc"[..], &b"de"[..]));
    assert_eq!(fault(All::parse("a,bcd")), (Convert, 2));
}

#[test]
fn hexadecimal() {
    #[abnf(grammar = "size = 1*HEXDIG")]
    struct Size(#[abnf(with = abnf_runtime::with::hex)] u16);
    assert_eq!(Size::parse("1fF").unwrap().0, 511);
    assert_eq!(fault(Size::parse("10000")), (Convert, 0));

    assert_eq!((hex::<i8>("7F"), hex::<i8>("80")), (Some(127), None));
    assert_eq!(hex(&"f".repeat(32)), Some(u128::MAX));
    assert_eq!(["", "+1", "-1", "0x1", " 1", "g"].map(hex::<i32>), [None; 6]);
}
