//! The heads of RFC 3261's messages.

use abnf_runtime::abnf;

// The patches stand for two rules that the RFC takes from other documents.
#[abnf(
    file = "../../../shared/corpus/rfcs/rfc3261.txt",
    section = "25.1",
    patch = r#"
        telephone-subscriber = "+" 1*DIGIT
        digest-uri-value = Request-URI
    "#
)]
mod rfc3261 {
    use std::borrow::Cow;

    use abnf_runtime::coding::Percent;

    #[abnf(rule = "Request-Line *message-header CRLF / Status-Line *message-header CRLF")]
    #[derive(Debug, PartialEq)]
    pub struct Head<'a> {
        pub start: Start<'a>,
        pub fields: Vec<Header<'a>>,
    }

    #[abnf(rule = "Request-Line / Status-Line")]
    #[derive(Debug, PartialEq)]
    pub enum Start<'a> {
        RequestLine { method: Method<'a>, uri: Uri<'a> },
        StatusLine { status_code: u16, reason_phrase: &'a [u8] },
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Method<'a> {
        Invite,
        Ack,
        Options,
        Bye,
        Cancel,
        Register,
        #[abnf(other)]
        Extension(&'a str),
    }

    #[abnf(rule = "SIP-URI / SIPS-URI / absoluteURI")]
    #[derive(Debug, PartialEq)]
    pub enum Uri<'a> {
        #[abnf(rule = "SIP-URI / SIPS-URI")]
        Sip {
            sips: bool,
            #[abnf(coding = Percent)]
            user: Option<Cow<'a, [u8]>>,
            #[abnf(rule = "hostport.host")]
            host: &'a str,
            #[abnf(default = 5060)]
            port: u16,
        },
        #[abnf(other)]
        Other(&'a str),
    }

    #[abnf(rule = "message-header")]
    #[derive(Debug, PartialEq)]
    pub enum Header<'a> {
        Via(Vec<Hop<'a>>),
        From(Party<'a>),
        To(Party<'a>),
        CallId {
            callid: &'a str,
        },
        CSeq(u64, Method<'a>),
        MaxForwards(u8),
        #[abnf(rule = "Content-Length.1*DIGIT")]
        ContentLength(usize),
        Contact {
            star: bool,
            uris: Vec<Uri<'a>>,
        },
        ExtensionHeader {
            header_name: &'a str,
            header_value: &'a [u8],
        },
        #[abnf(other)]
        Other(&'a [u8]),
    }

    #[abnf(rule = "via-parm")]
    #[derive(Debug, PartialEq)]
    pub struct Hop<'a> {
        pub transport: &'a str,
        pub sent_by: &'a str,
        #[abnf(rule = "via-branch.token")]
        pub branch: Vec<&'a str>,
    }

    #[abnf(rule = "From / To")]
    #[derive(Debug, PartialEq)]
    pub struct Party<'a> {
        pub display_name: Option<&'a [u8]>,
        pub uri: Uri<'a>,
        #[abnf(rule = "tag-param.token")]
        pub tag: Vec<&'a str>,
    }
}

use rfc3261::*;

#[test]
fn a_request_has_typed_fields() {
    let head = Head::parse(concat!(
        "BYE sips:a%20b@h.example:7 SIP/2.0\r\n",
        "v: SIP/2.0/TCP p.example;branch=z9x, SIP/2.0/UDP q.example\r\n",
        "To: <tel:1>;tag=t\r\n",
        "f: Ann <sip:h.example>\r\n",
        "CSeq: 12 PUBLISH\r\n",
        "Max-Forwards: 9\r\n",
        "Subject: x\r\n",
        "m: *\r\n",
        "X-A: b\r\n",
        "l: 0\r\n\r\n",
    ));
    let uri = Uri::Sip { sips: true, user: Some(b"a b".into()), host: "h.example", port: 7 };
    let own = Uri::Sip { sips: false, user: None, host: "h.example", port: 5060 };
    let hop = |transport, sent_by, branch| Hop { transport, sent_by, branch };
    let fields = vec![
        Header::Via(vec![hop("TCP", "p.example", vec!["z9x"]), hop("UDP", "q.example", vec![])]),
        Header::To(Party { display_name: None, uri: Uri::Other("tel:1"), tag: vec!["t"] }),
        Header::From(Party { display_name: Some(b"Ann "), uri: own, tag: vec![] }),
        Header::CSeq(12, Method::Extension("PUBLISH")),
        Header::MaxForwards(9),
        Header::Other(b"Subject: x\r\n"),
        Header::Contact { star: true, uris: vec![] },
        Header::ExtensionHeader { header_name: "X-A", header_value: b"b" },
        Header::ContentLength(0),
    ];
    assert_eq!(head, Ok(Head { start: Start::RequestLine { method: Method::Bye, uri }, fields }));
}

/// RFC 4475, section 3.1.1.
#[test]
fn the_heads_of_the_valid_torture_messages_parse() {
    let names = "wsinv intmeth esc01 escnull esc02 lwsdisp longreq dblreq semiuri transports mpart01 unreason noreason";
    for name in names.split(' ') {
        let message =
            std::fs::read(abnf_conformance::path(&format!("messages/sip/{name}.dat"))).unwrap();
        let (head, len) =
            Head::parse_prefix(&message).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            message.windows(4).position(|four| four == b"\r\n\r\n"),
            Some(len - 4),
            "{name}"
        );
        let count =
            |test: fn(&Header<'_>) -> bool| head.fields.iter().filter(|field| test(field)).count();
        assert_eq!(
            count(|field| matches!(field, Header::CSeq(..) | Header::CallId { .. })),
            2,
            "{name}"
        );
    }
}
