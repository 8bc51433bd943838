//! Session descriptions and the headers of mail, into types.

use abnf_runtime::abnf;

use crate::measure::headline;
use crate::race::{Dice, keep, made, race};

#[abnf(
    file = "../../shared/corpus/grammars/rfc4566.abnf",
    import(
        RFC3986 = "../../shared/corpus/grammars/rfc3986.abnf",
        RFC2822 = "../../shared/corpus/grammars/rfc5322.abnf"
    )
)]
#[allow(dead_code, reason = "the values are only counted")]
mod sdp {
    #[abnf]
    pub struct SessionDescription<'a> {
        origin_field: OriginField<'a>,
        #[abnf(rule = "session-name-field.text")]
        name: &'a str,
        connection_field: ConnectionField<'a>,
        start_time: Vec<u64>,
        stop_time: Vec<u64>,
        attribute: Vec<Attribute<'a>>,
        pub section: Vec<Section<'a>>,
    }

    #[abnf]
    struct OriginField<'a> {
        username: &'a str,
        sess_id: &'a str,
        sess_version: u64,
        nettype: &'a str,
        addrtype: &'a str,
        unicast_address: &'a str,
    }

    #[abnf]
    struct ConnectionField<'a> {
        addrtype: Option<&'a str>,
        connection_address: Option<&'a str>,
    }

    #[abnf(rule = "media-field ..")]
    pub struct Section<'a> {
        media: &'a str,
        port: u16,
        proto: &'a str,
        fmt: Vec<&'a str>,
        connection_address: Vec<&'a str>,
        bandwidth: Vec<u64>,
        pub attribute: Vec<Attribute<'a>>,
    }

    #[abnf]
    pub struct Attribute<'a> {
        att_field: &'a str,
        att_value: Option<&'a str>,
    }
}

// Every field is also an `optional-field`, and white space can belong to either side of anything.
#[abnf(file = "../../shared/corpus/grammars/rfc5322.abnf")]
#[allow(dead_code, reason = "the values are only counted")]
mod mail {
    #[abnf]
    pub struct Fields<'a> {
        orig_date: Vec<DateTime<'a>>,
        from: Vec<Mailbox<'a>>,
        pub to: Vec<Mailbox<'a>>,
        cc: Vec<Mailbox<'a>>,
        #[abnf(rule = "message-id.msg-id")]
        id: Vec<&'a str>,
        #[abnf(rule = "references.msg-id")]
        references: Vec<&'a str>,
        #[abnf(rule = "subject.unstructured")]
        subject: Vec<&'a str>,
        optional_field: Vec<OptionalField<'a>>,
    }

    #[abnf]
    struct DateTime<'a> {
        day: &'a str,
        month: &'a str,
        year: &'a str,
        hour: &'a str,
        minute: &'a str,
        second: Option<&'a str>,
        zone: &'a str,
    }

    #[abnf]
    pub struct Mailbox<'a> {
        display_name: Option<&'a str>,
        local_part: &'a str,
        #[abnf(rule = "addr-spec.domain")]
        domain: &'a str,
    }

    #[abnf]
    struct OptionalField<'a> {
        field_name: &'a str,
        unstructured: &'a str,
    }
}

fn session(d: &mut Dice) -> String {
    let address = |d: &mut Dice| format!("IN IP4 192.0.2.{}", d.below(255));
    let section = |d: &mut Dice| {
        let formats = d.list(1, 4, " ", |d| (96 + d.below(30)).to_string());
        let maps = formats.split(' ').map(|format| {
            format!("a=rtpmap:{format} {}\r\n", d.pick(&["opus/48000/2", "PCMU/8000", "VP8/90000"]))
        });
        let maps: String = maps.collect();
        format!(
            "m={} {} RTP/AVP {formats}\r\nc={}\r\n{}{maps}a=mid:{}\r\na={}\r\n",
            d.pick(&["audio", "video"]),
            1024 + d.below(60_000),
            address(d),
            d.pick(&["", "b=AS:256\r\n"]),
            d.word(1, 6),
            d.pick(&["sendrecv", "recvonly", "rtcp-mux"]),
        )
    };
    format!(
        "v=0\r\no={} {} {} {}\r\ns={}\r\nt=0 0\r\na=ice-ufrag:{}\r\na=ice-pwd:{}\r\n{}",
        d.word(1, 8),
        d.below(1 << 30),
        d.below(9),
        address(d),
        d.list(1, 3, " ", |d| d.word(2, 9)),
        d.word(4, 8),
        d.word(22, 32),
        d.list(1, 3, "", section),
    )
}

fn header(d: &mut Dice) -> String {
    let mailbox = |d: &mut Dice| match d.below(3) {
        0 => format!("{}@{}.com", d.word(3, 10), d.word(4, 10)),
        1 => format!(
            "\"{}, {}\" <{}@{}.net>",
            d.word(3, 9),
            d.word(3, 9),
            d.word(3, 10),
            d.word(4, 10)
        ),
        _ => format!(
            "{} {} <{}.{}@{}.org>",
            d.word(3, 9),
            d.word(3, 9),
            d.word(1, 6),
            d.word(3, 9),
            d.word(4, 10)
        ),
    };
    let id = |d: &mut Dice| format!("<{}@{}.com>", d.word(12, 30), d.word(4, 10));
    let text = |d: &mut Dice| d.list(1, 8, " ", |d| d.word(2, 9));
    format!(
        "Date: Tue, {} Mar 2020 {:02}:{:02}:30 +0100\r\nFrom: {}\r\nTo: {}\r\nSubject: {}\r\nMessage-ID: {}\r\n{}{}",
        1 + d.below(28),
        d.below(24),
        d.below(60),
        mailbox(d),
        d.list(1, 3, ",\r\n ", mailbox),
        text(d),
        id(d),
        d.list(0, 1, "", |d| format!("References: {}\r\n", d.list(1, 3, "\r\n ", id))),
        d.list(1, 4, "", |d| format!("X-{}: {}\r\n", d.word(3, 12), text(d))),
    )
}

pub fn run() {
    let sessions = made(500, session);
    let attributes = |text: &str| {
        let count = |session: &sdp::SessionDescription<'_>| {
            session.section.iter().map(|media| media.attribute.len()).sum()
        };
        keep(sdp::SessionDescription::parse(text).unwrap(), count)
    };
    let by_sdp_types = race("SDP, to sdp-types", &sessions, attributes, |text| {
        let count = |session: &sdp_types::Session| {
            session.medias.iter().map(|media| media.attributes.len()).sum()
        };
        keep(sdp_types::Session::parse(text.as_bytes()).unwrap(), count)
    });
    let by_webrtc_sdp = race("SDP, to webrtc-sdp", &sessions, attributes, |text| {
        let count = |session: &webrtc_sdp::SdpSession| {
            session.media.iter().map(|media| media.get_attributes().len()).sum()
        };
        keep(webrtc_sdp::parse_sdp(text, false).unwrap(), count)
    });
    headline("SDP, to the faster peer", &[by_sdp_types.min(by_webrtc_sdp)]);

    let (headers, parser) = (made(500, header), mail_parser::MessageParser::default());
    let recipients =
        |text: &str| keep(mail::Fields::parse(text).unwrap(), |fields| fields.to.len());
    let by_mail_parser = race("Mail headers, to mail-parser", &headers, recipients, |text| {
        keep(parser.parse_headers(text).unwrap(), |message| message.to().unwrap().iter().count())
    });
    let by_mailparse = race("Mail headers, to mailparse", &headers, recipients, |text| {
        let mut count = 0;
        for field in mailparse::parse_headers(text.as_bytes()).unwrap().0 {
            match &*field.get_key_ref() {
                "Date" => _ = keep(mailparse::dateparse(&field.get_value()).unwrap(), |_| 0),
                "From" => _ = keep(mailparse::addrparse_header(&field).unwrap(), |_| 0),
                "To" => {
                    count = keep(mailparse::addrparse_header(&field).unwrap(), |list| list.len())
                }
                _ => {}
            }
        }
        count
    });
    headline("mail headers, to the faster peer", &[by_mail_parser.min(by_mailparse)]);
}
