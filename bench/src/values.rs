//! Values of a few bytes, where the fixed cost of a call counts most.

#![allow(dead_code, reason = "values are only kept alive")]
#![allow(clippy::enum_variant_names, reason = "they are the names of rules")]

use std::net::SocketAddrV4;
use std::time::{Duration, UNIX_EPOCH};

use abnf_runtime::{abnf, coding};

use crate::measure::headline;
use crate::race::{Dice, keep, made, race};

#[abnf(
    file = "../../shared/corpus/grammars/rfc3986.abnf",
    grammar = r#"socket = IPv4address ":" port"#
)]
struct Socket {
    dec_octet: [u8; 4],
    port: u16,
}

#[abnf(file = "../../shared/corpus/grammars/rfc9110.abnf")]
mod http {
    #[abnf]
    pub struct ImfFixdate<'a> {
        pub day_name: &'a str,
        pub day: u8,
        pub month: &'a str,
        pub year: u16,
        pub hour: u8,
        pub minute: u8,
        pub second: u8,
    }

    #[abnf]
    pub struct RangesSpecifier<'a> {
        pub range_unit: &'a str,
        pub range_spec: Vec<RangeSpec<'a>>,
    }

    #[abnf]
    pub enum RangeSpec<'a> {
        IntRange { first_pos: u64, last_pos: Option<u64> },
        SuffixRange { suffix_length: u64 },
        OtherRange(&'a str),
    }

    #[abnf]
    pub struct ContentLength(pub u64);
}

#[abnf(file = "../../shared/corpus/grammars/rfc5646.abnf")]
struct Langtag<'a> {
    language: &'a str,
    script: Option<&'a str>,
    region: Option<&'a str>,
}

#[abnf(grammar = r#"
    version = major "." minor "." patch [ "-" pre ] [ "+" build ]
    major   = number
    minor   = number
    patch   = number
    number  = "0" / %x31-39 *DIGIT
    pre     = label *( "." label )
    label   = number / *DIGIT ( ALPHA / "-" ) *part
    build   = 1*part *( "." 1*part )
    part    = ALPHA / DIGIT / "-"
"#)]
struct Version<'a> {
    major: u64,
    minor: u64,
    patch: u64,
    pre: Option<&'a str>,
    build: Option<&'a str>,
}

#[abnf(grammar = "mac = octet 5( \":\" octet )\noctet = 2HEXDIG")]
struct Mac {
    #[abnf(coding = coding::Hex)]
    octet: [u8; 6],
}

fn socket(dice: &mut Dice) -> String {
    format!("{}:{}", dice.list(4, 4, ".", |dice| dice.below(256).to_string()), dice.below(1 << 16))
}

fn date(dice: &mut Dice) -> String {
    httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(dice.below(2_000_000_000) as u64))
}

fn range(dice: &mut Dice) -> String {
    let first = 1 + dice.below(100_000);
    match dice.below(4) {
        0 => format!("bytes={first}-"),
        1 => format!("bytes=-{first}"),
        _ => format!("bytes={first}-{}", first + dice.below(1_000_000)),
    }
}

fn tag(dice: &mut Dice) -> String {
    let script = dice.pick(&["", "", "", "-Latn", "-Hant"]);
    format!("{}{script}{}", dice.word(2, 3), dice.pick(&["", "-US", "-CH-1996", "-419"]))
}

fn version(dice: &mut Dice) -> String {
    let rest = dice.pick(&["", "", "", "-alpha.1", "-rc.2+build5"]);
    format!("{}.{}.{}{rest}", dice.below(4), dice.below(30), dice.below(120))
}

fn length(dice: &mut Dice) -> String {
    let bound = 10usize.pow(1 + dice.below(8) as u32);
    dice.below(bound).to_string()
}

pub fn run() {
    let ratios = [
        race(
            "socket addresses, to std",
            &made(4000, socket),
            |text| keep(Socket::parse(text).unwrap(), |socket| socket.port.into()),
            |text| keep(text.parse::<SocketAddrV4>().unwrap(), |socket| socket.port().into()),
        ),
        race(
            "HTTP dates, to httpdate",
            &made(4000, date),
            |text| keep(http::ImfFixdate::parse(text), |date| date.is_ok().into()),
            |text| keep(text.parse::<httpdate::HttpDate>(), |date| date.is_ok().into()),
        ),
        race(
            "byte ranges, to http-range-header",
            &made(4000, range),
            |text| keep(http::RangesSpecifier::parse(text), |ranges| ranges.is_ok().into()),
            |text| {
                keep(http_range_header::parse_range_header(text), |ranges| ranges.is_ok().into())
            },
        ),
        race(
            "language tags, to oxilangtag",
            &made(4000, tag),
            |text| keep(Langtag::parse(text).unwrap(), |tag| tag.language.len()),
            |text| {
                keep(oxilangtag::LanguageTag::parse(text).unwrap(), |tag| tag.full_language().len())
            },
        ),
        race(
            "versions, to semver",
            &made(4000, version),
            |text| keep(Version::parse(text).unwrap(), |version| version.patch as usize),
            |text| keep(semver::Version::parse(text).unwrap(), |version| version.patch as usize),
        ),
        race(
            "MAC addresses, to macaddr",
            &made(4000, |dice| dice.list(6, 6, ":", |dice| format!("{:02x}", dice.below(256)))),
            |text| keep(Mac::parse(text).unwrap(), |mac| mac.octet[5].into()),
            |text| keep(text.parse::<macaddr::MacAddr6>().unwrap(), |mac| mac.as_bytes()[5].into()),
        ),
        race(
            "a bare number, to std",
            &made(4000, length),
            |text| keep(http::ContentLength::parse(text).unwrap(), |length| length.0 as usize),
            |text| keep(text.parse::<u64>().unwrap(), |&length| length as usize),
        ),
    ];
    headline("short values, to their crates", &ratios);
}
