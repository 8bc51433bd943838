//! The types that a match can become, and how that can fail.

use std::borrow::Cow;
use std::num::{NonZeroU8, ParseIntError};
use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Limit, Mismatch};
use abnf_runtime::{abnf, with};
use abnf_tests::answer;
use arrayvec::ArrayVec;

#[test]
fn a_match_becomes_any_listed_type() {
    #[abnf(grammar = "all = a b c d e f g h i j\na = DIGIT\nb = DIGIT\nc = DIGIT\nd = DIGIT\n\
                      e = DIGIT\nf = DIGIT\ng = DIGIT\nh = DIGIT\ni = DIGIT\nj = DIGIT")]
    #[derive(Debug)]
    #[allow(dead_code, reason = "the fields are read through `Debug`")]
    struct All<'a, 'b> {
        a: &'a str,
        b: &'b [u8],
        c: String,
        d: Box<[u8]>,
        e: Range<usize>,
        f: i128,
        g: f32,
        h: Box<NonZeroU8>,
        i: Cow<'a, str>,
        j: std::option::Option<char>,
    }

    assert_eq!(
        format!("{:?}", All::parse("0123456789").unwrap()),
        r#"All { a: "0", b: [49], c: "2", d: [51], e: 4..5, f: 5, g: 6.0, h: 7, i: "8", j: Some('9') }"#
    );
}

#[test]
fn text_is_borrowed_and_must_be_utf8() {
    #[abnf(grammar = "pair = head tail\nhead = OCTET\ntail = *OCTET")]
    #[derive(Debug, PartialEq)]
    struct Pair<'a> {
        tail: &'a str,
    }

    let input = "aé";
    assert!(std::ptr::eq(Pair::parse(input).unwrap().tail, &input[1..]));
    assert_eq!(answer(Pair::parse(b"a\xFF")), Err((1, Convert)));
    assert_eq!(answer(Pair::parse("é")), Err((1, Convert)), "the field splits a character");
}

#[test]
fn with_takes_text_or_bytes_and_gives_a_value_an_option_or_a_result() {
    fn octal(digits: &str) -> Result<u8, ParseIntError> {
        u8::from_str_radix(digits, 8)
    }
    fn truth(word: &[u8]) -> bool {
        word == b"y"
    }
    fn inner(quoted: &str) -> &str {
        quoted.trim_matches('\'')
    }
    #[abnf(grammar = r#"
        row = flag octal *( "," hex ) [ "=" raw ] [ quoted ]
        flag = "y" / "n"
        octal = 1*DIGIT
        hex = 1*HEXDIG
        raw = 1*ALPHA
        quoted = "'" *ALPHA "'"
    "#)]
    #[derive(Debug, PartialEq)]
    struct Row<'a> {
        #[abnf(with = truth)]
        flag: bool,
        #[abnf(with = octal)]
        octal: u8,
        #[abnf(with = with::hex)]
        hex: Vec<u16>,
        #[abnf(with = <[u8]>::to_vec)]
        raw: Option<Vec<u8>>,
        #[abnf(with = inner)]
        quoted: Option<&'a str>,
    }

    let row =
        Row { flag: true, octal: 8, hex: vec![255, 1], raw: Some(vec![b'z']), quoted: Some("q") };
    assert_eq!(Row::parse("y10,fF,1=z'q'"), Ok(row));
    assert_eq!(answer(Row::parse("n8")), Err((1, Convert)));
    assert_eq!(answer(Row::parse("n1,1,10000")), Err((5, Convert)));
}

#[test]
fn with_may_make_a_whole_list_from_one_match() {
    fn bytes(text: &str) -> Vec<u8> {
        text.into()
    }
    #[abnf(grammar = "word = 1*ALPHA")]
    struct Word(#[abnf(with = bytes)] Vec<u8>);

    assert_eq!(Word::parse("ab").unwrap().0, b"ab");
}

#[test]
fn hex_reads_only_digits_that_fit() {
    assert_eq!(
        ["0", "fF", "000000000000000000000000000000000001"].map(with::hex),
        [0u8, 255, 1].map(Some)
    );
    assert_eq!(["", "+1", "-0", "100", "g"].map(with::hex::<u8>), [None; 5]);
}

#[abnf(grammar = r#"
    sum  = first *( "+" term ) [ "=" last ]
    first = 1*DIGIT
    term = 1*DIGIT
    last = 1*DIGIT
"#)]
#[derive(Debug, PartialEq)]
struct Sum {
    last: Option<u8>,
    term: ArrayVec<u8, 2>,
    first: u8,
}

#[test]
fn the_leftmost_failure_is_reported_whatever_the_order_of_the_fields() {
    assert_eq!(answer(Sum::parse("256+256=256")), Err((0, Convert)));
    assert_eq!(answer(Sum::parse("1+1+256=256")), Err((4, Convert)));
    let error = Sum::parse("1=256").unwrap_err();
    assert_eq!(
        error.to_string(),
        "at offset 2: not a valid value for `last`: number too large to fit in target type"
    );
    assert!(error.expected().is_empty());
}

#[test]
fn a_grammar_error_wins_over_a_failed_conversion() {
    assert_eq!(answer(Sum::parse("1+256+1+1+1!")), Err((11, Mismatch)));
}

#[test]
fn a_failure_outside_the_preferred_parse_does_not_count() {
    #[abnf(
        grammar = "r = *( small \",\" ) \"!\" / *( large \",\" )\nsmall = 1*DIGIT\nlarge = 1*DIGIT"
    )]
    #[derive(Debug, PartialEq)]
    struct R {
        small: ArrayVec<u8, 1>,
        large: Vec<u16>,
    }

    assert_eq!(R::parse("256,1,1,"), Ok(R { small: ArrayVec::new(), large: vec![256, 1, 1] }));
}

#[test]
fn a_full_array_vec_is_a_limit() {
    assert_eq!(Sum::parse("1+2+3").unwrap().term[..], [2, 3]);
    let error = Sum::parse("1+2+3+4").unwrap_err();
    assert_eq!(
        (error.kind(), error.to_string()),
        (Limit, "at offset 6: more items than `term` holds".into())
    );
}

#[test]
fn floats_are_those_of_the_standard_library() {
    #[abnf(grammar = r#"real = [ "-" ] 1*DIGIT [ "." 1*DIGIT ] [ "e" [ "-" ] 1*DIGIT ]"#)]
    struct Real(f64);

    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20_000 {
        let mut digits =
            |most| String::from_iter((0..random.usize(1..most)).map(|_| random.digit(10)));
        let (whole, fraction) = (digits(12), digits(22));
        for text in
            [format!("-{whole}"), format!("{whole}.{fraction}"), format!("-0.{fraction}e-3")]
        {
            assert_eq!(
                Real::parse(&text).unwrap().0.to_bits(),
                text.parse::<f64>().unwrap().to_bits(),
                "{text}"
            );
        }
    }
}
