//! Data that is as long as a number before it says.

use abnf_runtime::ErrorKind::{Incomplete, Limit, Mismatch};
use abnf_runtime::{Progress, abnf};
use abnf_tests::{answer, by_every_engine, check, hands_over, search_steps, steps, tree};

macro_rules! counted {
    ($({ $($options:tt)* } $item:item)*) => {$(
        #[abnf(
            file = "grammars/counted.abnf",
            counted(data = "size", body = "width", "2*3%x61-7A" = "size"),
            $($options)*
        )]
        $item
    )*};
}

counted! {
    { __tuning(direct_in_debug) } struct Counts;
    { encoding = "utf-16", rules = ["put", "chunks"] } struct Wide;

    { __tuning(direct_in_debug) }
    mod types {
        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct Note<'a> {
            pub size: Size,
            pub tail: Tail<'a>,
        }

        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct Size {
            pub digit: Vec<char>,
        }

        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct Tail<'a> {
            pub data: &'a str,
        }

        #[abnf]
        #[derive(Debug, PartialEq)]
        pub enum Value<'a> {
            #[abnf(rule = "size ..")]
            Text { data: &'a str },
            L(Vec<Value<'a>>),
        }
    }
}

#[test]
fn data_is_as_long_as_its_size_and_its_bytes_are_checked() {
    let cases = [
        ("PUT {3}a.b.x", Ok(())),
        ("PUT {0}.", Ok(())),
        ("PUT {003}....", Ok(())),
        ("PUT {2}a.b.x", Err((9, Mismatch))),
        ("PUT {3}a\tb.", Err((8, Mismatch))),
        ("PUT {4}a.b", Err((10, Incomplete))),
        ("PUT {9223372036854775807}a.", Err((27, Incomplete))),
        ("PUT {9223372036854775808}a.", Err((25, Limit))),
        ("PUT {99999999999999999999999}a.", Err((29, Limit))),
    ];
    for (input, expected) in cases {
        assert_eq!(check(Counts::PUT, input), expected, "{input}");
        assert_eq!(tree(Counts::PUT, input).map(drop), expected, "{input}");
        assert!(!hands_over(Counts::PUT, input.as_bytes()));
    }
    // Alone, the rule has no size.
    assert_eq!(check(Counts::DATA, "any length"), Ok(()));
}

#[test]
fn a_size_with_letters_is_hexadecimal() {
    assert_eq!(check(Counts::CHUNKS, "A:0123456789;b;x:;;;;;;;;;;;;0:"), Ok(()));
    assert_eq!(check(Counts::CHUNKS, "10:0123456789;0:"), Err((16, Incomplete)));
    assert_eq!(by_every_engine(Counts::CHUNKS, b"1:a;0:;").1, Ok(6));
    assert!(!hands_over(Counts::CHUNKS, b"01:a;0:"));
}

#[test]
fn each_part_takes_the_latest_of_its_own_sizes() {
    assert_eq!(check(Counts::PAIR, "2,3=abcde"), Ok(()));
    assert_eq!(check(Counts::PAIR, "2,3=abcdef"), Err((9, Mismatch)));
    assert_eq!(check(Counts::TABLE, "2|a||||||cd|"), Err((10, Mismatch)));
    assert_eq!(check(Counts::TABLE, "2|a|||||cd|"), Ok(()));
    assert_eq!(check(Counts::TABLE, "0|||"), Ok(()));
    assert_eq!(check(Counts::LATEST, "9 1 2 !ab"), Ok(()));
    assert_eq!(check(Counts::NOTE, "#2(a(b)):..."), Ok(()));
    assert!(!hands_over(Counts::NOTE, b"#2(a(b)):..."));
}

#[test]
fn the_bounds_of_the_repetition_still_hold() {
    assert_eq!(check(Counts::SHORT, "3:abc"), Ok(()));
    assert_eq!(check(Counts::SHORT, "1:a"), Err((2, Mismatch)));
    assert_eq!(check(Counts::SHORT, "4:abcd"), Err((2, Mismatch)));
}

#[test]
fn paths_that_disagree_on_the_size_each_keep_their_own() {
    assert!(hands_over(Counts::UNCLEAR, b"12:ab"));
    assert_eq!(tree(Counts::UNCLEAR, "12:ab").unwrap(), "(unclear 0 5 (size 1 2) (data 3 5))");
    assert_eq!(check(Counts::UNCLEAR, "12:abcdefghijkl"), Ok(()));
    assert_eq!(check(Counts::UNCLEAR, "12:abc"), Err((6, Incomplete)));
}

#[test]
fn counted_data_lies_in_any_recursion() {
    assert_eq!(check(Counts::VALUE, "l1:ell0:e2:leee"), Ok(()));
    assert_eq!(check(Counts::SUM, "z+2:+1+1:+"), Ok(()));
    assert_eq!(check(Counts::VALUES, &["1:,"; 1000].join(",")), Ok(()));
}

#[test]
fn fields_lie_inside_and_round_it() {
    use types::*;
    let note = Note { size: Size { digit: vec!['0', '2'] }, tail: Tail { data: ".." } };
    assert_eq!(Note::parse("#02:..."), Ok(note));
    let text = |data| Value::Text { data };
    let list = Value::L(vec![text("e"), Value::L(vec![text("")])]);
    assert_eq!(Value::parse_prefix("l1:el0:eee"), Ok((list, 9)));
    assert_eq!(answer(Value::parse("99999999999999999999:")), Err((21, Limit)));
}

#[test]
fn a_size_counts_units_of_the_encoding() {
    #[abnf(grammar = r#"text = 1*DIGIT ":" *%x20-10FFFF ".""#, counted("*%x20-10FFFF" = "1*DIGIT"))]
    struct Texts;

    assert_eq!(check(Texts::TEXT, "6:aé€."), Ok(()));
    assert_eq!(check(Texts::TEXT, "2:aé."), Err((5, Mismatch)));
    assert_eq!(check(Texts::TEXT, b"2:\xC3(."), Err((2, Mismatch)));
    let wide = |text: &str| text.encode_utf16().collect::<Vec<_>>();
    assert_eq!(answer(Wide::CHUNKS.check(&wide("2:é;;0:"))), Ok(()));
    assert_eq!(answer(Wide::PUT.check(&wide("PUT {2}a.b.x"))), Err((9, Mismatch)));
}

#[test]
fn long_data_takes_no_more_steps_than_short() {
    let put = |len: usize| format!("PUT {{{len:07}}}{}.", "x".repeat(len)).into_bytes();
    assert_eq!(steps(Counts::PUT, &put(1_000_000)), steps(Counts::PUT, &put(10)));
    assert_eq!(search_steps(Counts::PUT, &put(1_000_000)), 0);
}

#[test]
fn a_stream_keeps_none_of_the_data() {
    #[abnf(
        grammar = "tuned = 1*DIGIT \":\" *OCTET \",\"\ngeneral = tuned / general general \"!\" general",
        counted("*OCTET" = "1*DIGIT"),
        max_memory = 65536
    )]
    struct Small;

    let (chunk, len) = (vec![b','; 1 << 20], 5_usize << 30);
    for (rule, end) in [(Small::TUNED, ","), (Small::GENERAL, ",?")] {
        let mut stream = rule.stream();
        assert_eq!(stream.feed(&format!("{len}:")), Ok(Progress::NeedMore));
        (0..5 << 10).for_each(|_| assert_eq!(stream.feed(&chunk), Ok(Progress::NeedMore)));
        assert_eq!(stream.feed(end), Ok(Progress::Done(len + 12)));
    }
}
