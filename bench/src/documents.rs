//! TOML, mail addresses and timestamps. Each peer does more than we do, or something else.

use abnf_runtime::abnf;
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use crate::measure::{Size, compare, each, headline};

#[abnf(file = "../../shared/corpus/suites/toml-1.0.0/grammar.abnf", rules = ["toml"])]
struct Toml;

#[abnf(file = "../../shared/corpus/grammars/rfc5322.abnf", rules = ["address-list", "unstructured"])]
pub struct Rfc5322;

#[abnf(file = "../examples/grammars/timestamp.abnf")]
mod times {
    #[abnf]
    pub struct Timestamp {
        pub year: u16,
        pub month: u8,
        pub day: u8,
        pub hour: u8,
        pub minute: u8,
        pub second: u8,
        pub fraction: Option<u32>,
        pub offset: Option<Offset>,
    }

    #[abnf]
    pub struct Offset {
        pub minus: bool,
        pub hour: u8,
        pub minute: u8,
    }
}

pub fn toml() {
    let text = crate::corpus("bench/cargo-web-sys.toml");
    let input = [&*text];
    let ours = each("toml()", &input, |text| Toml::toml(text).unwrap());
    let theirs = each("toml, DeTable", &input, |text| toml::de::DeTable::parse(text).unwrap());
    headline(
        "TOML validation, to the toml crate",
        &[compare("A Cargo manifest", Size::Bytes(text.len()), vec![ours, theirs])],
    );
}

pub fn mail() {
    let list = |n: usize| match n % 4 {
        0 => format!("user{n}@example.com"),
        1 => format!("Team {n} <team.{n}@mail.example.org>"),
        2 => format!("\"Sales, Region {n}\" <sales+{n}@example.net>, info@example.com"),
        _ => format!("Support (tier {n}) <help@example.com>, ops{n}@example.org, <a@example.com>"),
    };
    // Squares, so that the kinds do not simply take turns.
    let lists: Vec<String> = (0..1000).map(|n| list(n * n / 7)).collect();
    let lists: Vec<&str> = lists.iter().map(String::as_str).collect();
    let ours = each("address_list()", &lists, |list| Rfc5322::address_list(list).unwrap());
    let theirs = each("mailparse", &lists, |list| mailparse::addrparse(list).unwrap());
    headline(
        "address lists, to mailparse",
        &[compare("Address lists", Size::Items(lists.len()), vec![ours, theirs])],
    );
}

pub fn time() {
    let stamp = |n: usize| {
        let (fraction, zone) =
            (["", ".250", ".123456"][n % 3], ["Z", "+01:00", "-08:30", "Z", "Z"][n % 5]);
        format!(
            "{}-{:02}-{:02}T{:02}:{:02}:{:02}{fraction}{zone}",
            1970 + n % 61,
            1 + n % 12,
            1 + n % 28,
            n % 23,
            n % 59,
            n % 53
        )
    };
    let stamps: Vec<String> = (0..1000).map(|n| stamp(n * n / 7)).collect();
    let stamps: Vec<&str> = stamps.iter().map(String::as_str).collect();
    for stamp in &stamps {
        let (ours, theirs) = (
            times::Timestamp::parse(stamp).unwrap(),
            OffsetDateTime::parse(stamp, &Rfc3339).unwrap(),
        );
        assert_eq!(
            (ours.year.into(), ours.month, ours.day),
            (theirs.year(), theirs.month().into(), theirs.day())
        );
        assert_eq!((ours.hour, ours.minute, ours.second), theirs.to_hms());
        assert_eq!(ours.fraction.is_some(), theirs.nanosecond() > 0);
        let minutes = |offset: times::Offset| {
            (i16::from(offset.hour) * 60 + i16::from(offset.minute))
                * if offset.minus { -1 } else { 1 }
        };
        assert_eq!(ours.offset.map_or(0, minutes), theirs.offset().whole_minutes());
    }
    let ours = each("Timestamp::parse", &stamps, times::Timestamp::parse);
    let theirs = each("time", &stamps, |stamp| OffsetDateTime::parse(stamp, &Rfc3339));
    headline(
        "timestamps, to the time crate",
        &[compare("Timestamps", Size::Items(stamps.len()), vec![ours, theirs])],
    );
}
