//! Every type of input, in every place that takes one.

use std::borrow::Cow;

use abnf_runtime::combinators::{Matcher, exact};
use abnf_runtime::{Input, Progress, abnf};

#[abnf(grammar = "word = 1*ALPHA")]
struct Bytes;

#[abnf(grammar = "word = 1*ALPHA")]
struct Word<'a>(&'a str);

#[abnf(grammar = "word = 1*ALPHA", encoding = "utf-16")]
struct Units;

#[abnf(grammar = "wide = 1*ALPHA", encoding = "utf-16")]
struct Wide<'a>(&'a [u16]);

/// The input is `ab`.
fn bytes<I: Input + ?Sized>(input: &I) {
    assert_eq!(Bytes::word(input), Ok(()));
    assert!(Bytes::WORD.is_match(input));
    assert_eq!((Bytes::WORD.check(input), Bytes::WORD.prefix(input)), (Ok(()), Ok(2)));
    assert_eq!(Bytes::WORD.parse(input).unwrap().root().as_bytes(), b"ab");
    assert_eq!(Bytes::WORD.stream().feed(input), Ok(Progress::NeedMore));
    assert_eq!(Word::parse(input).unwrap().0, "ab");
    assert_eq!(Word::parse_prefix(input).unwrap().1, 2);
    assert!(Bytes::word("a1").unwrap_err().render(input).to_string().contains("ab"));
    let matcher = Matcher::new(&exact(input));
    assert!(matcher.is_match(input));
    assert_eq!((matcher.check(input), matcher.prefix(input)), (Ok(()), Ok(2)));
}

fn units<I: Input<u16> + ?Sized>(input: &I) {
    assert_eq!(Units::word(input), Ok(()));
    assert!(Units::WORD.is_match(input));
    assert_eq!((Units::WORD.check(input), Units::WORD.prefix(input)), (Ok(()), Ok(2)));
    assert_eq!(Units::WORD.parse(input).unwrap().root().as_units(), [97, 98]);
    assert_eq!(Units::WORD.stream().feed(input), Ok(Progress::NeedMore));
    assert_eq!(Wide::parse(input).unwrap().0, [97, 98]);
    assert_eq!(Wide::parse_prefix(input).unwrap().1, 2);
    assert!(Units::word(&[97, 49]).unwrap_err().render(input).to_string().contains("ab"));
}

#[test]
fn text() {
    bytes::<str>("ab");
    bytes::<&str>(&"ab");
    bytes::<String>(&"ab".into());
    bytes::<&&String>(&&&"ab".into());
    bytes::<Box<str>>(&"ab".into());
    bytes::<Box<String>>(&Box::new("ab".into()));
    bytes::<Cow<str>>(&"ab".into());
}

#[test]
fn octets() {
    bytes::<[u8]>(b"ab");
    bytes::<[u8; 2]>(b"ab");
    bytes::<&[u8]>(&&b"ab"[..]);
    bytes::<Vec<u8>>(&b"ab".into());
    bytes::<Box<[u8]>>(&b"ab"[..].into());
    bytes::<Cow<[u8]>>(&b"ab".into());
}

#[test]
fn utf_16() {
    units::<[u16]>(&[97, 98]);
    units::<[u16; 2]>(&[97, 98]);
    units::<&[u16]>(&&[97, 98][..]);
    units::<Vec<u16>>(&vec![97, 98]);
    units::<Box<[u16]>>(&[97, 98].into());
    units::<Cow<[u16]>>(&vec![97, 98].into());
}

#[test]
fn the_unit_of_a_literal_is_inferred() {
    assert!(Bytes::WORD.is_match(&[97, 98]) && Units::WORD.is_match(&[97, 98]));
    assert!(!Bytes::WORD.is_match(&[]) && !Units::WORD.is_match(&Vec::new()));
}
