//! Input in chunks.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::Progress::{Done, NeedMore};
use abnf_runtime::{Error, Grammar, Stream, Streamable, abnf};

use crate::support::{fault, utf16};

#[abnf(grammar = "line = 1*ALPHA CRLF\nsize = 1*DIGIT [ \"px\" ]")]
struct Lines;

fn read<G: Streamable>(mut stream: Stream<G>, input: &[u8], size: usize) -> Result<usize, Error> {
    for chunk in input.chunks(size) {
        // A match on `Progress` needs no other arm.
        match stream.feed(chunk)? {
            Done(len) => return Ok(len),
            NeedMore => {}
        }
    }
    stream.finish()
}

#[test]
fn done_comes_as_soon_as_it_is_certain_and_is_repeated() {
    let mut stream = Lines::LINE.stream();
    assert_eq!(stream.feed(""), Ok(NeedMore));
    assert_eq!(stream.feed("ab\r"), Ok(NeedMore));
    assert_eq!(stream.feed(b"\n"), Ok(Done(4)));
    assert_eq!((stream.feed("more"), stream.finish()), (Ok(Done(4)), Ok(4)));
    assert!(!format!("{stream:?}").is_empty());
}

#[test]
fn the_end_may_lie_in_an_earlier_chunk() {
    let mut stream = Lines::SIZE.stream();
    assert_eq!((stream.feed("12"), stream.feed("p")), (Ok(NeedMore), Ok(NeedMore)));
    let answer = std::thread::spawn(move || stream.feed("t"));
    assert_eq!(answer.join().unwrap(), Ok(Done(2)));
}

#[test]
fn errors_are_repeated() {
    let mut stream = Lines::LINE.stream();
    assert_eq!(stream.feed("ab"), Ok(NeedMore));
    assert_eq!(fault(stream.feed("c1")), (Mismatch, 3));
    assert_eq!(fault(stream.feed("\r\n")), (Mismatch, 3));
    assert_eq!(fault(stream.finish()), (Mismatch, 3));
    assert_eq!(fault(read(Lines::LINE.stream(), b"ab\r", 2)), (Incomplete, 3));
}

#[test]
fn any_chunks_give_the_answer_of_prefix() {
    fn agree<G: Grammar>(inputs: &[&str]) {
        let plain =
            |result: Result<_, Error>| result.map_err(|error| (error.kind(), error.offset()));
        for (rule, input) in G::all_rules().iter().flat_map(|r| inputs.iter().map(move |i| (r, i)))
        {
            for size in 1..=4 {
                let streamed = read(rule.stream(), input.as_bytes(), size);
                assert_eq!(plain(streamed), plain(rule.prefix(input)), "{rule} on {input}");
            }
        }
    }
    #[abnf(file = "grammars/nested.abnf")]
    struct Nested;
    #[abnf(file = "grammars/wide.abnf")]
    struct Wide;
    agree::<Nested>(&["", "(())x", "(()", "abbab", "1+2+", "1+2+3;"]);
    agree::<Wide>(&["αβ😀!", "😀😀", "Ω", "α🙿"]);
}

#[test]
fn a_typed_value_has_a_stream() {
    #[abnf(grammar = "line = verb CRLF\nverb = 1*ALPHA")]
    struct Line<'a> {
        verb: &'a str,
    }
    let input = b"HELO\r\nQUIT\r\n";
    let len = read(Line::stream(), input, 5).unwrap();
    assert_eq!((len, Line::parse(&input[..len]).unwrap().verb), (6, "HELO"));
}

#[test]
fn utf_16_may_be_cut_inside_a_character() {
    fn read(mut stream: Stream<impl Streamable<u16>>, input: &[u16]) -> Result<usize, Error> {
        input.chunks(1).try_for_each(|chunk| stream.feed(chunk).map(drop))?;
        stream.finish()
    }
    #[abnf(file = "grammars/wide.abnf", encoding = "utf-16")]
    struct Wide;
    assert_eq!(read(Wide::WORD.stream(), &utf16("α😀!")), Ok(3));
    assert_eq!(fault(read(Wide::WORD.stream(), &utf16("🙿"))), (Mismatch, 0));
}
