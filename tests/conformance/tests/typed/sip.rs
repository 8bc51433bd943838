//! The heads of RFC 3261's messages.

use abnf_runtime::{ErrorKind, abnf};

macro_rules! sip {
    ($({ $($options:tt)* } $item:item)*) => {$(
        #[abnf(
            file = "../../../shared/corpus/rfcs/rfc3261.txt",
            section = "25.1",
            only_unknown = ["extension-header", "generic-param", "absoluteURI"],
            patch = r#"
                ; Two rules that the RFC takes from other documents.
                telephone-subscriber = "+" 1*DIGIT
                digest-uri-value = Request-URI

                ; Section 7.1: there is one version.
                SIP-Version = "SIP/2.0"

                ; Section 19.1.1: a request's own URI has no headers.
                any-uri = SIP-URI / SIPS-URI / absoluteURI
                not-at = OCTET - "@"
                Request-URI = any-uri - ( "sip" [ "s" ] ":" [ *OCTET "@" ] *not-at "?" *not-at )

                ; Section 20.10: a URI with any of these signs stands in angle brackets.
                addr-spec = any-uri - ( *OCTET ( ";" / "," / "?" ) *OCTET )
                name-addr = [ display-name ] LAQUOT any-uri RAQUOT

                ; An erratum, which RFC 4475 notes in section 3.1.1.6: a name may touch the bracket.
                display-name =/ *( token LWS ) token
            "#,
            $($options)*
        )]
        $item
    )*};
}

sip! {
    {
        // Section 18.3: on a stream, each message says how long its body is.
        patch = "framed = ( Request-Line / Status-Line ) *message-header Content-Length CRLF *message-header CRLF message-body",
        counted("framed.message-body" = "Content-Length.1*DIGIT"),
        rules = ["framed"],
    }
    struct Streamed;

    { write, spell(protocol-name = "SIP", protocol-version = "2.0") }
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
            CSeq(u32, Method<'a>),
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

fn message(name: &str) -> Vec<u8> {
    std::fs::read(abnf_conformance::path(&format!("messages/sip/{name}.dat"))).unwrap()
}

/// RFC 4475, section 3.1.1.
const VALID: &str = "wsinv intmeth esc01 escnull esc02 lwsdisp longreq dblreq semiuri transports \
    mpart01 unreason noreason";
/// Sections 3.2 to 3.4, which are well formed and try a server's other layers.
const WELL_FORMED: &str = "badbranch insuf unkscm novelsc unksm2 bext01 invut regaut01 multi01 \
    mcl01 bcast zeromf cparam01 cparam02 regescrt sdp01 inv2543";

/// The tags of the fields with these names, by plain splitting.
fn written_tags(head: &[u8], names: [&str; 2]) -> Vec<String> {
    let head =
        String::from_utf8_lossy(head).replace("\r\n ", "").replace("\r\n\t", "").replace(' ', "");
    let fields = head.lines().filter_map(|line| line.split_once(':'));
    let values = fields.filter(|field| names.contains(&&*field.0.to_lowercase()));
    let parameters = values.flat_map(|field| field.1.rsplit('>').next().unwrap().split(';'));
    parameters.filter_map(|parameter| parameter.strip_prefix("tag=")).map(Into::into).collect()
}

#[test]
fn well_formed_torture_messages_parse_with_their_tags() {
    let mut tags = 0;
    for name in VALID.split(' ').chain(WELL_FORMED.split(' ')) {
        let message = message(name);
        let (head, len) =
            Head::parse_prefix(&message).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            message.windows(4).position(|four| four == b"\r\n\r\n"),
            Some(len - 4),
            "{name}"
        );
        let (mut from, mut to) = (Vec::<&str>::new(), Vec::<&str>::new());
        for field in &head.fields {
            match field {
                Header::From(party) => from.extend(&party.tag),
                Header::To(party) => to.extend(&party.tag),
                _ => {}
            }
        }
        assert_eq!(from, written_tags(&message[..len], ["from", "f"]), "{name}");
        assert_eq!(to, written_tags(&message[..len], ["to", "t"]), "{name}");
        tags += from.len() + to.len();
    }
    assert_eq!(tags, 33);
}

#[test]
fn a_stream_frames_each_valid_message_by_its_length() {
    for name in VALID.split(' ') {
        let message = message(name);
        let (head, len) = Head::parse_prefix(&message).unwrap();
        let body = head.fields.iter().find_map(|field| match field {
            Header::ContentLength(len) => Some(len),
            _ => None,
        });
        let framed = abnf_tests::by_every_engine(Streamed::FRAMED, &message).1;
        assert_eq!(framed, Ok(len + body.unwrap()), "{name}");
    }
}

/// Section 3.1.2 has two more, `mismatch01` and `mismatch02`. Their fault is that CSeq does not
/// repeat the request's method, and no context-free grammar can say that any word comes twice.
#[test]
fn invalid_torture_messages_are_refused() {
    let malformed = "badinv01 ncl quotbal ltgtruri lwsruri lwsstart trws escruri baddate regbadct \
        badaspec baddn badvers bigcode scalarlg";
    let kind = |name| Head::parse_prefix(&message(name)).err().map(|error| error.kind());
    for name in malformed.split(' ') {
        assert_eq!(kind(name), Some(ErrorKind::Mismatch), "{name}");
    }
    assert_eq!(kind("scalar02"), Some(ErrorKind::Convert));
    assert_eq!(
        Streamed::FRAMED.prefix(&message("clerr")).unwrap_err().kind(),
        ErrorKind::Incomplete
    );
}

#[test]
fn well_formed_torture_messages_survive_writing() {
    for name in VALID.split(' ').chain(WELL_FORMED.split(' ')) {
        let message = message(name);
        let head = Head::parse_prefix(&message).unwrap().0;
        let written = head.to_bytes().unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(Head::parse(&written).as_ref(), Ok(&head), "{name}");
    }
}
