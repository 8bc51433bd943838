//! Published grammars, unedited, that need imports or counts.

use abnf_runtime::{Grammar, abnf};
use abnf_tests::{by_every_engine, check};

#[abnf(
    file = "../../../shared/corpus/grammars/rfc9110.abnf",
    import(
        URI = "../../../shared/corpus/grammars/rfc3986.abnf",
        RFC4647 = "../../../shared/corpus/grammars/rfc4647.abnf",
        RFC5322 = "../../../shared/corpus/grammars/rfc5322.abnf",
        RFC5646 = "../../../shared/corpus/grammars/rfc5646.abnf",
    )
)]
struct Semantics;

#[test]
fn http_semantics_builds_with_all_its_imports() {
    for (rule, input) in [
        ("Accept-Language", "da, en-GB;q=0.8"),
        ("Content-Language", "sr-Latn-RS, fi"),
        ("From", "Ann (the (only) one) <ann@example.org>"),
        ("Location", "//[2001:db8::7]:8080/a?b#c"),
        ("Date", "Tue, 03 Mar 2020 10:20:30 GMT"),
    ] {
        let rule = Semantics::rule_named(rule).unwrap();
        assert_eq!(check(rule, input), Ok(()), "{rule}");
        assert_eq!(check(rule, &format!("{input}\0")).unwrap_err().0, input.len(), "{rule}");
    }
}

macro_rules! http {
    ($($item:item)*) => {$(
        #[abnf(
            file = "../../../shared/corpus/grammars/rfc9112.abnf",
            import(
                HTTP = "../../../shared/corpus/grammars/rfc9110.abnf",
                URI = "../../../shared/corpus/grammars/rfc3986.abnf",
            ),
            counted(chunk-data = "chunk-size"),
            __tuning(direct_in_debug)
        )]
        $item
    )*};
}

http! {
    struct Messages;

    mod messages {
        #[abnf]
        pub struct HttpMessage<'a> {
            pub request_line: Option<RequestLine<'a>>,
            pub field_line: Vec<FieldLine<'a>>,
            pub message_body: Option<&'a [u8]>,
        }

        #[abnf]
        pub struct RequestLine<'a> {
            pub method: &'a str,
            pub request_target: &'a str,
        }

        #[abnf]
        pub struct FieldLine<'a> {
            pub field_name: &'a str,
            pub field_value: &'a str,
        }
    }
}

#[test]
fn http_messages_give_their_request_lines_and_fields() {
    let input =
        "PUT /a?b HTTP/1.1\r\nHost: example.org\r\nNote: \t two  words \r\nEmpty:\r\n\r\nbody";
    assert_eq!(check(Messages::HTTP_MESSAGE, input), Ok(()));
    assert_eq!(check(Messages::REQUEST_LINE, "PUT /a b HTTP/1.1").unwrap_err().0, 7);

    let message = messages::HttpMessage::parse(input).unwrap();
    let line = message.request_line.unwrap();
    assert_eq!((line.method, line.request_target), ("PUT", "/a?b"));
    let fields = message.field_line.iter().map(|field| (field.field_name, field.field_value));
    assert!(fields.eq([("Host", "example.org"), ("Note", "two  words"), ("Empty", "")]));
    assert_eq!(message.message_body, Some(&b"body"[..]));
}

#[test]
fn a_chunked_body_ends_where_its_sizes_say() {
    let input = "A;x=y\r\n0\r\n\r\n56789\r\n01\r\n\0\r\n000\r\nT: v\r\n\r\n";
    assert_eq!(check(Messages::CHUNKED_BODY, input), Ok(()));
    assert_eq!(check(Messages::CHUNKED_BODY, "2\r\nabc\r\n0\r\n\r\n").unwrap_err().0, 5);
    assert!(!abnf_tests::hands_over(Messages::CHUNKED_BODY, input.as_bytes()));
}

#[abnf(
    file = "../../../shared/corpus/documents/rfc9051.txt",
    import(RFC3629 = "../../../shared/corpus/grammars/rfc3629.abnf"),
    counted("literal.*CHAR8" = "number64", "literal8.*OCTET" = "number64")
)]
struct Imap;

#[test]
fn an_imap_literal_is_counted_bytes_in_any_chunking() {
    let input = b"* 1 FETCH (BODY[] {5}\r\nhe)lo)\r\nA1 OK done\r\n";
    assert_eq!(by_every_engine(Imap::RESPONSE, input), (Ok(()), Ok(input.len())));
    let tree = Imap::RESPONSE.parse(input).unwrap();
    assert_eq!(tree.root().find(Imap::LITERAL).unwrap().as_bytes(), b"{5}\r\nhe)lo");
    assert_eq!(check(Imap::RESPONSE, "* 1 FETCH (BODY[] {2}\r\nhe)lo)\r\n").unwrap_err().0, 26);
}
