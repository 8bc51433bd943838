//! Bytes, UTF-8 and UTF-16.

use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Incomplete, Mismatch};
use abnf_runtime::{Grammar, Hook, Progress, abnf};
use abnf_tests::{answer, check};

use crate::Data;

#[abnf(file = "grammars/data.abnf", encoding = "bytes")]
struct Bytes;

#[abnf(file = "grammars/data.abnf", encoding = "utf-16", __tuning(direct_in_debug))]
struct Wide;

#[abnf(file = "grammars/data.abnf", encoding = "utf-16", __tuning(states = 0))]
struct WideGeneral;

fn wide(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

#[test]
fn one_grammar_compiles_for_each_encoding() {
    assert_eq!(check(Bytes::STRING, b"\"\xE9\""), Ok(()));
    assert_eq!(check(Data::STRING, b"\"\xE9\""), Err((1, Mismatch)));
    assert_eq!(check(Data::LIST, "[\"é😀\"!"), Err((9, Mismatch)));
    assert_eq!(answer(Wide::list(&wide("[\"é😀\"!"))), Err((6, Mismatch)));
}

#[test]
fn the_default_follows_all_own_rules_whichever_are_listed() {
    #[abnf(grammar = "high = %xE9")]
    struct Narrow;
    #[abnf(grammar = "high = %xE9\nother = %x100", rules = ["high"])]
    struct Unicode;

    assert!(Narrow::HIGH.is_match(b"\xE9") && !Narrow::HIGH.is_match("é"));
    assert!(Unicode::HIGH.is_match("é") && !Unicode::HIGH.is_match(b"\xE9"));
}

#[test]
fn malformed_utf8_is_refused_at_the_characters_start() {
    let overlong_surrogate_too_high_and_stray: [&[u8]; 4] =
        [b"\xE0\x80\xA1", b"\xED\xA0\x80", b"\xF4\x90\x80\x80", b"\x80"];
    for bytes in overlong_surrogate_too_high_and_stray {
        assert_eq!(check(Data::STRING, &["\"é".as_bytes(), bytes].concat()), Err((3, Mismatch)));
    }
    assert_eq!(check(Data::STRING, b"\"\xF0\x9F\x98"), Err((1, Incomplete)));
}

fn reads_units<G: Grammar<u16>>() {
    let [string, value] = ["string", "value"].map(|name| G::rule_named(name).unwrap());
    assert_eq!(answer(string.check(&[0x22, 0xD83D, 0x22])), Err((1, Mismatch)));
    assert_eq!(answer(string.check(&[0x22, 0xDE00, 0x22])), Err((1, Mismatch)));
    assert_eq!(answer(string.check(&[0x22, 0xD83D])), Err((1, Incomplete)));
    assert_eq!(answer(value.check(&wide("NUll"))), Ok(()));

    // The low byte of U+016C is that of "l".
    assert_eq!(answer(value.check(&wide("nu\u{16C}l"))), Err((2, Mismatch)));
    let error = value.check(&wide("nu!")).unwrap_err();
    assert_eq!(error.to_string(), r#"at offset 2: expected "L" or "l""#);

    let (input, mut stream) = (wide("[\"😀\"]]"), value.stream());
    let answers: Vec<_> = input.chunks(1).map(|unit| stream.feed(unit).unwrap()).collect();
    assert_eq!(answers[4..], [Progress::NeedMore, Progress::Done(6), Progress::Done(6)]);
}

#[test]
fn utf16_counts_units_and_refuses_lone_surrogates() {
    reads_units::<Wide>();
    reads_units::<WideGeneral>();
}

#[test]
fn utf16_has_trees_and_rendered_errors() {
    let input = wide("[\"😀\",7]");
    let tree = Wide::LIST.parse(&input).unwrap();
    let number = tree.root().find(Wide::NUMBER).unwrap();
    assert_eq!((number.span(), number.as_units()), (6..7, &[0x37][..]));

    let shown = Wide::string(&input[1..]).unwrap_err().render(&input[1..]).to_string();
    assert_eq!(shown, "line 1, column 4: expected the end of the input\n  \"😀\",7]\n      ^");
}

#[test]
fn utf16_fills_typed_values() {
    #[abnf(file = "grammars/data.abnf", encoding = "utf-16")]
    #[derive(Debug, PartialEq)]
    struct List<'a> {
        string: Vec<&'a [u16]>,
        number: Vec<Number>,
        table: Vec<Range<usize>>,
    }
    #[abnf(file = "grammars/data.abnf", encoding = "utf-16")]
    #[derive(Debug, PartialEq)]
    struct Number(u8);
    #[abnf(file = "grammars/data.abnf", encoding = "utf-16")]
    struct Entry {
        string: String,
        #[abnf(reparse)]
        value: Number,
    }

    let input = wide("[\"😀\",7,{},{}]!");
    let list =
        List { string: vec![&input[1..5]], number: vec![Number(7)], table: vec![8..10, 11..13] };
    assert_eq!(List::parse_prefix(&input), Ok((list, 14)));
    assert_eq!(answer(List::parse(&wide("[\"😀\",256]"))), Err((6, Convert)));
    let entry: Entry = "\"😀\":1".parse().unwrap();
    assert_eq!((&entry.string[..], entry.value), ("\"😀\"", Number(1)));
}

#[test]
fn a_utf16_hook_sees_and_counts_units() {
    fn through_bang(input: &[u16], _more: bool) -> Hook {
        input.iter().position(|&unit| unit == 0x21).map_or(Hook::NeedMore, |at| Hook::Match(at + 1))
    }
    #[abnf(grammar = r#"r = "<" data ">""#, encoding = "utf-16", hooks(data = through_bang))]
    struct Hooked;

    let (input, mut stream) = (wide("<Ā😀!>"), Hooked::R.stream());
    assert_eq!(Hooked::R.prefix(&input), Ok(6));
    assert_eq!(input.chunks(1).map(|unit| stream.feed(unit)).last(), Some(Ok(Progress::Done(6))));
    assert_eq!(answer(Hooked::r(&input[..4])), Err((4, Incomplete)));
}
