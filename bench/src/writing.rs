//! Writing values. Ours are checked against the grammar as a whole, and the peers' part by part, when
//! they are made. Only the HTTP peer's checks are timed.

use abnf_conformance::{imap, structured};
use abnf_runtime::abnf;
use imap_codec::decode::Decoder;
use imap_codec::encode::Encoder;
use imap_codec::{CommandCodec, ResponseCodec};
use sfv::FieldType;

use crate::measure::{Size, compare, each, headline};
use crate::race::{Dice, made};

#[abnf(
    file = "../../shared/corpus/grammars/rfc9112.abnf",
    grammar = "head = status-line CRLF *( field-line CRLF ) CRLF",
    import(
        HTTP = "../../shared/corpus/grammars/rfc9110.abnf",
        URI = "../../shared/corpus/grammars/rfc3986.abnf"
    ),
    write,
    spell("HTTP-version" = "HTTP/1.1", r#"field-line.":" OWS"# = ": ")
)]
mod rfc9112 {
    #[abnf]
    pub struct Head<'a> {
        pub status_code: u16,
        pub reason_phrase: Option<&'a str>,
        pub field_line: Vec<FieldLine<'a>>,
    }

    #[abnf]
    pub struct FieldLine<'a> {
        pub field_name: &'a str,
        pub field_value: &'a str,
    }
}

/// Races the writing of each side's values of the same texts. Both must give texts of about the same length.
fn race<'a, A, B>(
    name: &str,
    texts: &'a [String],
    (our_value, mut ours): (impl Fn(&'a str) -> A, impl FnMut(&A, &mut Vec<u8>)),
    (their_value, mut theirs): (impl Fn(&'a str) -> B, impl FnMut(&B, &mut Vec<u8>)),
) -> f64 {
    let (own, other): (Vec<A>, Vec<B>) =
        texts.iter().map(|text| (our_value(text), their_value(text))).unzip();
    let (own, other) = (Vec::from_iter(&own), Vec::from_iter(&other));
    let (mut a, mut b) = (Vec::new(), Vec::new());
    let (mut ours, mut theirs) = (
        move |value| {
            a.clear();
            ours(value, &mut a);
            std::hint::black_box(&a).len()
        },
        move |value| {
            b.clear();
            theirs(value, &mut b);
            std::hint::black_box(&b).len()
        },
    );
    for ((text, own), other) in texts.iter().zip(&own).zip(&other) {
        // IMAP has forms to choose from, which differ by a pair of quotes or parentheses.
        assert!(ours(own).abs_diff(theirs(other)) <= 2, "{name}: {text}");
    }
    compare(
        name,
        Size::Items(texts.len()),
        vec![each("ours", &own, ours), each("the peer", &other, theirs)],
    )
}

fn bare_item(dice: &mut Dice) -> String {
    match dice.below(10) {
        0..3 => dice.below(100_000).to_string(),
        3..6 => dice.word(2, 12),
        6 | 7 => format!("\"{}\"", dice.list(1, 3, " ", |dice| dice.word(2, 9))),
        8 => format!("{}.{}", dice.below(10), 1 + dice.below(9)),
        _ => format!(":{}:", dice.list(4, 11, "", |dice| dice.word(4, 4))),
    }
}

fn member(dice: &mut Dice) -> String {
    let parameters = (0..dice.below(3))
        .map(|number| format!(";{}{number}={}", dice.word(1, 6), bare_item(dice)));
    let parameters: String = parameters.collect();
    match dice.below(6) {
        0 => format!("({}){parameters}", dice.list(1, 4, " ", bare_item)),
        _ => bare_item(dice) + &parameters,
    }
}

/// Each side makes a new `String`, as that is all that sfv's types offer.
fn structured_fields() -> [f64; 2] {
    let lists = made(1000, |dice| dice.list(1, 5, ", ", member));
    let dictionaries = made(1000, |dice| {
        dice.list(1, 5, ", ", |dice| format!("{}={}", dice.word(5, 9), member(dice)))
    });
    [
        race(
            "Structured Fields, lists, to sfv",
            &lists,
            (
                |text| structured::List::parse(text).unwrap(),
                |list, out| *out = list.to_text().unwrap().into(),
            ),
            (
                |text| sfv::Parser::new(text).parse::<sfv::List>().unwrap(),
                |list, out| *out = list.serialize().unwrap().into(),
            ),
        ),
        race(
            "Structured Fields, dictionaries, to sfv",
            &dictionaries,
            (
                |text| structured::Dictionary::parse(text).unwrap(),
                |map, out| *out = map.to_text().unwrap().into(),
            ),
            (
                |text| sfv::Parser::new(text).parse::<sfv::Dictionary>().unwrap(),
                |map, out| *out = map.serialize().unwrap().into(),
            ),
        ),
    ]
}

fn imap() -> [f64; 2] {
    let commands = made(1000, |dice| {
        let order = match dice.below(5) {
            0 => format!("LOGIN {} \"{} {}\"", dice.word(3, 9), dice.word(4, 8), dice.word(4, 8)),
            1 => format!("SELECT {}", dice.word(6, 12)),
            2 => format!(
                "FETCH {}:{} (UID FLAGS BODY.PEEK[HEADER])",
                1 + dice.below(99),
                100 + dice.below(999)
            ),
            3 => format!(
                "SEARCH OR FROM {} (SEEN SUBJECT {}) NOT DELETED",
                dice.word(3, 9),
                dice.word(3, 19)
            ),
            _ => "NOOP".into(),
        };
        format!("a{} {order}\r\n", dice.below(999))
    });
    let who = |dice: &mut Dice| {
        format!(
            "((\"{} {}\" NIL \"{}\" \"{}.org\"))",
            dice.word(3, 8),
            dice.word(3, 8),
            dice.word(3, 8),
            dice.word(4, 9)
        )
    };
    let responses = made(500, |dice| {
        let number = 1 + dice.below(9999);
        match dice.below(4) {
            0 => format!(
                "* {number} FETCH (UID {} FLAGS (\\Seen \\Answered) RFC822.SIZE {})\r\n",
                1 + dice.below(99_999),
                dice.below(99_999)
            ),
            1 => format!(
                "* {number} FETCH (ENVELOPE (\"Wed, 17 Jul 2024 02:23:25 -0700\" \"{}\" {} NIL NIL {} NIL NIL NIL \"<{}@example.org>\"))\r\n",
                dice.list(2, 8, " ", |dice| dice.word(2, 9)),
                who(dice),
                who(dice),
                dice.word(12, 20)
            ),
            2 => {
                let text = dice.list(20, 200, " ", |dice| dice.word(2, 9));
                format!("* {number} FETCH (BODY[] {{{}}}\r\n{text})\r\n", text.len())
            }
            _ => format!("a{number} OK [READ-WRITE] {} completed\r\n", dice.word(4, 8)),
        }
    });
    [
        race(
            "IMAP commands, to imap-codec",
            &commands,
            (
                |text| imap::Command::parse(text).unwrap(),
                |command, out| *out = command.to_bytes().unwrap(),
            ),
            (
                |text: &str| CommandCodec::default().decode(text.as_bytes()).unwrap().1,
                |command, out| *out = CommandCodec::default().encode(command).dump(),
            ),
        ),
        race(
            "IMAP responses, to imap-codec",
            &responses,
            (
                |text| imap::Response::parse(text).unwrap(),
                |response, out| *out = response.to_bytes().unwrap(),
            ),
            (
                |text: &str| ResponseCodec::default().decode(text.as_bytes()).unwrap().1,
                |response, out| *out = ResponseCodec::default().encode(response).dump(),
            ),
        ),
    ]
}

/// Both sides append to a buffer that they keep.
fn http() -> f64 {
    let names = [
        "Content-Type",
        "Date",
        "Server",
        "Cache-Control",
        "ETag",
        "Vary",
        "Set-Cookie",
        "X-Request-Id",
    ];
    let heads = made(1000, |dice| {
        let field = |dice: &mut Dice| {
            format!("{}: {}\r\n", dice.pick(&names), dice.list(1, 5, " ", |dice| dice.word(3, 9)))
        };
        format!(
            "HTTP/1.1 {}\r\n{}\r\n",
            dice.pick(&["200 OK", "404 Not Found", "302 Found"]),
            dice.list(3, 10, "", field)
        )
    });
    let value = |text| rfc9112::Head::parse(text).unwrap();
    let by_http = |head: &rfc9112::Head<'_>, out: &mut Vec<u8>| {
        let status = http::StatusCode::from_u16(head.status_code).unwrap();
        for piece in ["HTTP/1.1 ", status.as_str(), " ", status.canonical_reason().unwrap(), "\r\n"]
        {
            out.extend_from_slice(piece.as_bytes());
        }
        for field in &head.field_line {
            let name = http::HeaderName::from_bytes(field.field_name.as_bytes()).unwrap();
            let value = http::HeaderValue::from_str(field.field_value).unwrap();
            for piece in [name.as_str().as_bytes(), b": ", value.as_bytes(), b"\r\n"] {
                out.extend_from_slice(piece);
            }
        }
        out.extend_from_slice(b"\r\n");
    };
    race(
        "HTTP response heads, to http",
        &heads,
        (value, |head, out| head.write_to(out).unwrap()),
        (value, by_http),
    )
}

pub fn run() {
    let mean = |[a, b]: [f64; 2]| (a * b).sqrt();
    headline("Writing, to each format's crate", &[mean(structured_fields()), mean(imap()), http()]);
}
