//! `Reader`, and the features `bytes` and `tokio`.

use std::cell::Cell;
use std::io;

use abnf_runtime::ErrorKind::{Convert, Incomplete, Limit, Mismatch};
use abnf_runtime::tokio::Codec;
use abnf_runtime::{Hook, Reader, WriteError, abnf};
use abnf_tests::answer;
use bytes::{Bytes, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use crate::allocation::peak_memory;

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

/// `#`, a digit, and that many bytes.
fn tagged(input: &[u8], _more: bool) -> Hook {
    CALLS.set(CALLS.get() + 1);
    input.get(1).map_or(Hook::NeedMore, |digit| Hook::Match(2 + usize::from(digit % 16)))
}

macro_rules! on_each_engine {
    ($($engine:ident: $tuning:tt,)*) => {$(
        mod $engine {
            use super::*;

            #[abnf(
                grammar = r##"
                    line   = verb [ SP size ":" data / SP tagged / "=" number ] LF
                    verb   = 1*ALPHA
                    size   = 1*DIGIT
                    data   = *%x01-7F
                    tagged = "#" DIGIT
                    number = 1*DIGIT
                "##,
                counted(data = "size"),
                hooks(tagged = tagged),
                __tuning $tuning
            )]
            #[derive(Debug, PartialEq)]
            struct Line<'a> {
                verb: &'a str,
                data: Option<&'a [u8]>,
                number: Option<u8>,
            }

            #[test]
            fn messages_follow_each_other_however_they_are_split() {
                let (input, mut reader) = (b"PUT 3:a\nb\nGO\n", Reader::<Line>::new());
                for end in 0..10 {
                    assert_eq!(reader.read(&input[..end]), Ok(None));
                }
                assert_eq!(reader.read(input), Ok(Some((Line::parse("PUT 3:a\nb\n").unwrap(), 10))));
                assert_eq!(reader.read(&input[10..]), Ok(Some((Line::parse("GO\n").unwrap(), 3))));
                assert_eq!(answer(reader.read("A=256\n")), Err((2, Convert)));
                assert_eq!(answer(reader.finish("GO")), Err((2, Incomplete)));
            }

            #[test]
            fn a_whole_message_is_read_once() {
                for input in ["A #1x\n", "A #1x\nB"] {
                    CALLS.set(0);
                    assert_eq!((Reader::<Line>::new().read(input).unwrap().unwrap().1, CALLS.get()), (6, 1));
                }
            }

            #[test]
            fn what_is_announced_is_awaited() {
                let cases = [("A 40", None), ("A 40:", Some(40)), ("A 40:abc", Some(37)), ("A 1:a", None), ("A #", None), ("A #5ab", Some(3))];
                for (input, awaited) in cases {
                    let mut reader = Reader::<Line>::new();
                    assert_eq!((reader.read(input), reader.awaited()), (Ok(None), awaited), "{input}");
                }
            }

            #[test]
            fn a_limit_comes_as_soon_as_a_message_must_be_longer() {
                let read = |input: &str| answer(Reader::<Line>::new().max_len(8).read(input)).map(|read| read.map(|read| read.1));
                assert_eq!(["ABCDEFG\n", "ABCDEFG", "A 3:"].map(read), [Ok(Some(8)), Ok(None), Ok(None)]);
                assert_eq!(["ABCDEFGH", "ABCDEFGH\n", "A 9:", "A 9:a\0", "A #9"].map(read), [Err((8, Limit)); 5]);
                assert_eq!(read("A 3:a\0"), Err((5, Mismatch)));
            }
        }
    )*};
}

on_each_engine! {
    direct: (direct_in_debug),
    table: (direct_states = 0),
    general: (states = 0),
}

#[test]
fn a_message_that_could_grow_waits_for_the_end() {
    #[abnf(grammar = "number = 1*DIGIT [ \".\" 1*DIGIT ]", __tuning(direct_in_debug))]
    #[derive(Debug, PartialEq)]
    struct Number(f32);

    let mut reader = Reader::<Number>::new();
    let peak = peak_memory(|| {
        assert_eq!((reader.read("12"), reader.read("12.")), (Ok(None), Ok(None)));
        assert_eq!(reader.read("12.x"), Ok(Some((Number(12.0), 2))));
        assert_eq!((reader.read("3"), reader.finish("3")), (Ok(None), Ok(Some((Number(3.0), 1)))));
    });
    assert_eq!(peak, 0);
}

#[test]
fn nothing_is_awaited_once_the_message_could_end() {
    #[abnf(
        grammar = "note = \"n\" [ size \":\" data ]\nsize = DIGIT\ndata = *OCTET",
        counted(data = "size")
    )]
    struct Note {}

    let mut reader = Reader::<Note>::new();
    assert!(reader.read("n3:a").unwrap().is_none());
    assert_eq!(reader.awaited(), None);
}

#[test]
fn a_trickle_is_not_read_again_and_again() {
    #[abnf(grammar = "row = *tagged LF\ntagged = \"#\" DIGIT", hooks(tagged = tagged))]
    struct Row {}

    let (input, mut reader) = ("#1x".repeat(1000), Reader::<Row>::new());
    assert!((0..=input.len()).all(|end| reader.read(&input[..end]).unwrap().is_none()));
    assert!(CALLS.get() < 3 * 1000);
}

#[abnf(write, grammar = "said = verb SP text LF\nverb = 1*ALPHA\ntext = *VCHAR")]
#[derive(Debug, PartialEq)]
struct Said {
    verb: String,
    text: Bytes,
}

#[test]
fn bytes_are_shared_where_the_input_is_bytes() {
    let input = Bytes::from(b"SAY hi\n".to_vec());
    assert_eq!(Said::parse(&input).unwrap().text.as_ptr(), input[4..].as_ptr());
    assert_eq!(Said::parse(&BytesMut::from(&input[..])), Said::parse("SAY hi\n"));
}

#[test]
fn a_codec_frames_both_ways() {
    #[abnf(grammar = "verb = 1*ALPHA")]
    struct Verb(String);

    let said = |text| Said { verb: "SAY".into(), text: Bytes::from_static(text) };
    let (mut codec, mut buffer) = (Codec::<Said>::new(16), BytesMut::new());
    codec.encode(&said(b"hi"), &mut buffer).unwrap();
    let refusal = codec.encode(&said(b"a\nb"), &mut buffer).unwrap_err();
    assert_eq!(refusal.downcast::<WriteError>().unwrap().field(), "text");
    buffer.extend(b"SA");
    let text = buffer[4..].as_ptr();
    assert_eq!(codec.decode(&mut buffer).unwrap().map(|said| said.text.as_ptr()), Some(text));
    assert_eq!(codec.decode(&mut buffer).unwrap(), None);
    assert_eq!(codec.decode_eof(&mut buffer).unwrap_err().kind(), io::ErrorKind::InvalidData);

    let mut codec = Codec::<Verb>::new(16);
    assert_eq!(codec.decode_eof(&mut buffer).unwrap().unwrap().0, "SA");
    assert!(codec.decode_eof(&mut buffer).unwrap().is_none());
}

#[test]
fn a_hook_in_a_codec_sees_beyond_the_message() {
    /// A letter, if a `!` follows.
    fn shouted(input: &[u8], more: bool) -> Hook {
        match input.get(1) {
            None if more => Hook::NeedMore,
            Some(b'!') => Hook::Match(1),
            _ => Hook::Mismatch,
        }
    }

    #[abnf(grammar = "call = shouted\nshouted = ALPHA", hooks(shouted = shouted))]
    struct Call {
        shouted: Bytes,
    }

    let mut buffer = BytesMut::from("a!");
    assert_eq!(Codec::<Call>::new(8).decode(&mut buffer).unwrap().unwrap().shouted, "a");
    assert_eq!(buffer, "!");
}

#[test]
fn a_message_may_end_at_the_limit_where_a_hook_could_go_on() {
    fn dot(input: &[u8], _more: bool) -> Hook {
        input.first().map_or(Hook::NeedMore, |&byte| {
            if byte == b'.' { Hook::Match(1) } else { Hook::Mismatch }
        })
    }

    #[abnf(grammar = "dots = 1*dot", hooks(dot = dot), __tuning(states = 0))]
    struct Dots {
        dot: Vec<char>,
    }

    let mut reader = Reader::<Dots>::new().max_len(2);
    assert!(reader.read("..").unwrap().is_none());
    assert_eq!(reader.read("..x").unwrap().unwrap().0.dot.len(), 2);
    assert!(reader.read("...").is_err());
}

#[test]
fn a_message_that_ends_inside_a_run_of_digits_is_converted_once() {
    fn counted(text: &str) -> usize {
        CALLS.set(CALLS.get() + 1);
        text.len()
    }

    #[abnf(grammar = "tail = *( word \",\" ) 2*5DIGIT\nword = 1*ALPHA", __tuning(direct_in_debug))]
    struct Tail {
        #[abnf(with = counted)]
        word: Vec<usize>,
    }

    CALLS.set(0);
    let (tail, len) = Reader::<Tail>::new().read("a,123456").unwrap().unwrap();
    assert_eq!((tail.word, len, CALLS.get()), (vec![1], 7, 1));
}
