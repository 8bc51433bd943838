//! RFC 4566's session descriptions.

use abnf_runtime::abnf;

#[abnf(
    file = "../../../shared/corpus/grammars/rfc4566.abnf",
    import(
        RFC3986 = "../../../shared/corpus/grammars/rfc3986.abnf",
        RFC2822 = "../../../shared/corpus/grammars/rfc5322.abnf"
    )
)]
mod rfc4566 {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct SessionDescription<'a> {
        #[abnf(rule = "proto-version.1*DIGIT")]
        pub version: u8,
        #[abnf(rule = "session-name-field.text")]
        pub name: &'a str,
        pub connection: Option<Connection<'a>>,
        pub times: Vec<Times>,
        pub attribute: Vec<Attribute<'a>>,
        pub sections: Vec<Section<'a>>,
    }

    #[abnf(rule = "media-field ..")]
    #[derive(Debug, PartialEq)]
    pub struct Section<'a> {
        pub media: &'a str,
        pub port: u16,
        #[abnf(rule = "media-field.integer", default = 1)]
        pub ports: u8,
        pub fmt: Vec<&'a str>,
        pub connections: Vec<Connection<'a>>,
        pub attribute: Vec<Attribute<'a>>,
    }

    #[abnf(rule = "%x63 \"=\" ..")]
    #[derive(Debug, PartialEq)]
    pub struct Connection<'a> {
        pub connection_address: &'a str,
    }

    #[abnf(rule = "start-time SP stop-time")]
    #[derive(Debug, PartialEq)]
    pub struct Times {
        pub start_time: u64,
        pub stop_time: u64,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Attribute<'a> {
        pub att_field: &'a str,
        pub att_value: Option<&'a str>,
    }
}

use rfc4566::*;

#[test]
fn each_media_section_keeps_its_own_lines() {
    let lines = [
        "v=0",
        "o=- 1 2 IN IP4 192.0.2.1",
        "s=Talk",
        "c=IN IP4 192.0.2.2",
        "t=3900000000 0",
        "a=recvonly",
        "m=audio 4000/2 RTP/AVP 0 8",
        "a=ptime:20",
        "m=video 0 RTP/AVP 96",
        "c=IN IP6 2001:db8::1",
    ];
    let connection = |connection_address| Connection { connection_address };
    let attribute = |att_field, att_value| vec![Attribute { att_field, att_value }];
    let audio = Section {
        media: "audio",
        port: 4000,
        ports: 2,
        fmt: vec!["0", "8"],
        connections: vec![],
        attribute: attribute("ptime", Some("20")),
    };
    let video = Section {
        media: "video",
        port: 0,
        ports: 1,
        fmt: vec!["96"],
        connections: vec![connection("2001:db8::1")],
        attribute: vec![],
    };
    let expected = SessionDescription {
        version: 0,
        name: "Talk",
        connection: Some(connection("192.0.2.2")),
        times: vec![Times { start_time: 3_900_000_000, stop_time: 0 }],
        attribute: attribute("recvonly", None),
        sections: vec![audio, video],
    };
    assert_eq!(SessionDescription::parse(&(lines.join("\r\n") + "\r\n")), Ok(expected));
}
