//! What a terminal value is.

use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Incomplete, Mismatch};
use abnf_runtime::abnf;

use crate::support::{assert_both, fault, utf16};

#[test]
fn small_values_are_bytes_unless_utf_8_is_asked_for() {
    #[abnf(file = "grammars/latin.abnf")]
    struct Unsaid;
    #[abnf(file = "grammars/latin.abnf", encoding = "utf-8")]
    struct Text;
    assert_both::<Unsaid>(&["grammars/latin.abnf"], &[("word", &["cafe", "caf^é"])]);
    assert_both::<Text>(
        &["grammars/latin.abnf", "--encoding", "utf-8"],
        &[("word", &["café", "caf^è"])],
    );
    assert!(Unsaid::WORD.is_match(b"caf\xE9") && !Text::WORD.is_match(b"caf\xE9"));
}

#[test]
fn a_large_value_makes_it_utf_8() {
    #[abnf(file = "grammars/wide.abnf")]
    struct Wide;
    assert_both::<Wide>(&["grammars/wide.abnf"], &[("word", &["αω😀", "α^ϊ", "α^🙿"])]);
    assert_eq!(fault(Wide::word(b"\xCE\xB1\xF0\x9F")), (Incomplete, 2));
    assert_eq!(fault(Wide::word(b"\xCE\xB1\xFF")), (Mismatch, 2));
}

#[test]
fn bytes_never_match_a_large_value() {
    #[abnf(file = "grammars/latin.abnf", patch = "word =/ %x3B1", encoding = "bytes")]
    struct Bytes;
    let grammar = ["grammars/latin.abnf", "--patch", "word =/ %x3B1", "--encoding", "bytes"];
    assert_both::<Bytes>(&grammar, &[("word", &["a", "^α"])]);
    assert!(Bytes::WORD.is_match(b"\xE9") && !Bytes::WORD.is_match(b"\xB1"));
}

#[test]
fn own_rules_and_reached_imports_decide_the_default() {
    #[abnf(grammar = "e = %xE9\nalpha-1 = %x3B1", rules = ["e"])]
    struct Unlisted;
    #[abnf(grammar = "e = %xE9 / greek", import(WIDE = "grammars/wide.abnf"))]
    struct Reached;
    #[abnf(grammar = "e = %xE9", import(WIDE = "grammars/wide.abnf"))]
    struct Unreached;
    assert!(
        Unlisted::E.is_match("é") && Reached::E.is_match("é") && Unreached::E.is_match(b"\xE9")
    );
}

#[test]
fn utf_16_counts_units() {
    #[abnf(file = "grammars/wide.abnf", encoding = "utf-16")]
    struct Wide;
    let input = utf16("α😀β");
    let tree = Wide::WORD.parse(&input).unwrap();
    let face = tree.root().find(Wide::FACE).unwrap();
    assert_eq!((face.span(), face.as_units()), (1..3, &input[1..3]));
    assert_eq!(Wide::WORD.prefix(&utf16("😀α!")), Ok(3));
    assert_eq!(fault(Wide::word(&utf16("α🙿"))), (Mismatch, 1));
    assert_eq!(fault(Wide::word(&input[..2])), (Incomplete, 1));
    assert_eq!(fault(Wide::word(&input[2..])), (Mismatch, 0));
}

#[test]
fn typed_values_under_utf_16() {
    fn count(units: &[u16]) -> usize {
        units.len()
    }
    #[abnf(grammar = "n = 1*DIGIT", encoding = "utf-16")]
    #[derive(Debug, PartialEq)]
    struct N(u8);

    #[abnf(grammar = "chars = *c\nc = %x80-10FFFF", encoding = "utf-16")]
    struct Chars {
        c: Vec<char>,
    }
    #[abnf(
        grammar = "all = c c c c c c n [ \"!\" ]\nc = %x80-10FFFF\nn = 1*DIGIT",
        encoding = "utf-16"
    )]
    struct All<'a> {
        #[abnf(rule = "c")]
        units: &'a [u16],
        #[abnf(rule = "c")]
        boxed: Box<[u16]>,
        #[abnf(rule = "c")]
        string: String,
        #[abnf(rule = "c")]
        text: Box<str>,
        #[abnf(rule = "c")]
        span: Range<usize>,
        #[abnf(rule = "c", with = count)]
        len: usize,
        n: N,
        #[abnf(rule = "\"!\"")]
        loud: bool,
    }
    let input = utf16("αβ😀δε😀7!");
    let all = All::parse(&input).unwrap();
    assert_eq!((all.units, &*all.boxed), (&[0x3B1][..], &[0x3B2][..]));
    assert_eq!((&*all.string, &*all.text, all.span, all.len), ("😀", "δ", 5..6, 2));
    assert_eq!((all.n, all.loud), (N(7), true));
    assert_eq!(fault(All::parse(&utf16("αβ😀δε😀256"))), (Convert, 8));
    assert_eq!("α😀".parse::<Chars>().unwrap().c, ['α', '😀']);
}
