//! Input that comes in chunks.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::Progress::{Done, NeedMore};
use abnf_runtime::abnf;
use abnf_tests::answer;

use crate::{Data, Links};

#[test]
fn the_length_counts_from_the_start_and_later_calls_repeat_it() {
    let mut stream = Links::LINK.stream();
    assert_eq!(stream.feed(b"http:/"), Ok(NeedMore));
    assert_eq!(stream.feed("/a b"), Ok(Done(8)));
    assert_eq!((stream.feed("c"), stream.finish(), stream.finish()), (Ok(Done(8)), Ok(8), Ok(8)));
}

#[test]
fn the_length_may_fall_in_an_earlier_chunk() {
    let mut stream = Links::AUTHORITY.stream();
    let progress = ["a", ":", "", "/"].map(|chunk| stream.feed(chunk).unwrap());
    assert_eq!(progress, [NeedMore, NeedMore, NeedMore, Done(1)]);
}

#[test]
fn done_needs_no_byte_beyond_a_match_that_cannot_grow() {
    assert_eq!(Data::LIST.stream().feed("[[1]]"), Ok(Done(5)));
    assert_eq!(Links::OCTET_VALUE.stream().feed("26"), Ok(Done(2)));
    assert_eq!(Links::OCTET_VALUE.stream().feed("25"), Ok(NeedMore));
}

#[test]
fn finish_ends_the_input() {
    let mut stream = Links::PORT.stream();
    assert_eq!((stream.feed("80"), stream.finish()), (Ok(NeedMore), Ok(2)));
    assert_eq!(stream.feed("80"), Ok(Done(2)));
    assert_eq!(answer(Links::PORT.stream().finish()), Err((0, Incomplete)));
}

#[test]
fn an_error_is_final_and_lies_before_a_character_that_chunks_split() {
    let mut stream = Data::STRING.stream();
    assert_eq!((stream.feed(b"\"\xF0"), stream.feed(b"\x9F")), (Ok(NeedMore), Ok(NeedMore)));
    assert_eq!(answer(stream.feed(b"\"")), Err((1, Mismatch)));
    assert_eq!(answer(stream.feed(b"\x98\x80\"")), Err((1, Mismatch)));
    assert_eq!(answer(stream.finish()), Err((1, Mismatch)));
}

#[test]
fn a_stream_moves_between_threads_on_either_engine() {
    #[abnf(grammar = r#"mirror = "a" mirror "a" / "b""#, __tuning(states = 0))]
    struct General;

    let (mut tuned, mut general) = (Data::LIST.stream(), General::MIRROR.stream());
    assert_eq!((tuned.feed("[["), general.feed("aab")), (Ok(NeedMore), Ok(NeedMore)));
    let rest = std::thread::spawn(move || (tuned.feed("]]"), general.feed("aa")));
    assert_eq!(rest.join().unwrap(), (Ok(Done(4)), Ok(Done(5))));
}
