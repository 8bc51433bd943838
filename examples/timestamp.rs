//! Reads timestamps into numbers.
//!
//! `cargo run --example timestamp -- 2026-12-20T09:30:00.25+01:00`

use std::process::ExitCode;

use abnf_runtime::abnf;

#[abnf(file = "grammars/timestamp.abnf")]
mod types {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Timestamp {
        pub year: u16,
        pub month: u8,
        pub day: u8,
        // `zone` takes the offset's own hour and minute, so these are the clock's.
        pub hour: u8,
        pub minute: u8,
        pub second: u8,
        #[abnf(rule = "fraction", with = super::nanoseconds)]
        pub nanosecond: Option<u32>,
        pub zone: Zone,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Zone {
        Z,
        Offset(Offset),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Offset {
        pub minus: bool,
        pub hour: u8,
        pub minute: u8,
    }
}

/// The first nine places of a decimal fraction.
fn nanoseconds(digits: &[u8]) -> u32 {
    let padded = digits.iter().chain(std::iter::repeat(&b'0')).take(9);
    padded.fold(0, |number, digit| number * 10 + u32::from(digit - b'0'))
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for argument in std::env::args_os().skip(1) {
        let input = argument.as_encoded_bytes();
        match types::Timestamp::parse(input) {
            Ok(timestamp) => println!("{timestamp:?}"),
            Err(error) => {
                eprintln!("{}", error.render(input));
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

#[test]
fn the_clock_and_the_offset_keep_their_own_hours() {
    let time: types::Timestamp = "2026-12-20T09:30:00.25-01:45".parse().unwrap();
    assert_eq!(
        (time.year, time.hour, time.minute, time.nanosecond),
        (2026, 9, 30, Some(250_000_000))
    );
    assert_eq!(time.zone, types::Zone::Offset(types::Offset { minus: true, hour: 1, minute: 45 }));
    assert_eq!("2026-13-01T00:00:00Z".parse::<types::Timestamp>().unwrap_err().offset(), 6);
}
