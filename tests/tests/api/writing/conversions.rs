//! Writing numbers, codings and other people's types.

use std::net::Ipv4Addr;
use std::num::NonZeroU8;
use std::time::Duration;

use abnf_runtime::WriteErrorKind::{Mismatch, Misread};
use abnf_runtime::abnf;
use abnf_runtime::coding::{Hex, Percent, Quoted};

use super::{refusal, rewrites};

/// Asserts what a value of a type is written as under a rule, where "" is a refusal.
macro_rules! writes {
    ($($rule:literal, $(#[$option:meta])? $type:ty: $($value:expr => $text:literal),+;)*) => {$({
        #[abnf(write, grammar = concat!("item = ", $rule))]
        struct Item($(#[$option])? $type);
        $(assert_eq!(Item($value).to_text().unwrap_or_default(), $text, "{}", $rule);)+
    })*};
}

#[test]
fn a_number_takes_its_shortest_form_that_fits() {
    writes! {
        "2DIGIT", u8: 7 => "07", 100 => "";
        "DIGIT / 3DIGIT", u16: 7 => "7", 12 => "012";
        "[ \"-\" ] 3DIGIT", i16: -7 => "-007", 7 => "007";
        "( \"+\" / \"-\" ) 2DIGIT", i8: 7 => "+07", -12 => "-12", i8::MIN => "";
        "%x31-39 *DIGIT", u128: 0 => "", u128::MAX => "340282366920938463463374607431768211455";
        "2*DIGIT", NonZeroU8: NonZeroU8::MIN => "01";
        "[ \"-\" ] 1*DIGIT \".\" 1*3DIGIT", f64: 1.0 => "1.0", -0.25 => "-0.25", 0.0001 => "", f64::NAN => "";
        "2DIGIT \".\" 2DIGIT", f32: 1.5 => "01.50";
        "1*DIGIT [ \"e\" 1*DIGIT ]", f64: 1000.0 => "1000", 1e300 => "1e300";
        "\".\" 1*DIGIT", f64: 0.52 => ".52", 0.0 => ".0";
        "DIGIT \".\" 1*DIGIT %s\"E\" ( \"+\" / \"-\" ) 2DIGIT", f64: 1000.0 => "1.0E+03", 0.015 => "1.5E-02";
        "%s\"True\" / %s\"False\"", bool: true => "True", false => "False";
    }
}

#[test]
fn a_coding_escapes_just_what_its_rule_cannot_hold() {
    writes! {
        "ALPHA *( ALPHA / DIGIT / \"%\" 2HEXDIG )", #[abnf(coding = Percent)] String:
            "a1 b%".into() => "a1%20b%25", "1".into() => "";
        "1*ALPHA / DQUOTE *( ALPHA / SP / \"\\\" VCHAR ) DQUOTE", #[abnf(coding = Quoted)] String:
            "a".into() => "a", "".into() => "\"\"", "a $\"".into() => r#""a \$\"""#, "\n".into() => "",
            "a1".into() => r#""a\1""#;
        "4HEXDIG", #[abnf(coding = Hex)] u32: 0xAB => "00AB", 0x10000 => "";
        "*( DIGIT / %x61-66 )", #[abnf(coding = Hex)] Vec<u8>: vec![1, 0xFE] => "01fe";
    }
}

#[test]
fn other_types_are_displayed_and_read_back() {
    fn read(digits: &str) -> Option<Duration> {
        digits.parse().ok().map(Duration::from_secs)
    }
    #[abnf(write, grammar = "lease = host SP time\nhost = 1*VCHAR\ntime = 3*DIGIT")]
    struct Lease {
        host: Ipv4Addr,
        #[abnf(with = read, write_with = Duration::as_secs)]
        time: Duration,
    }
    rewrites!(Lease: "10.0.0.1 060");
    assert_eq!(
        refusal(Lease { host: Ipv4Addr::LOCALHOST, time: Duration::from_millis(1500) }.to_text()),
        ("time", Misread)
    );
}

#[test]
fn a_type_of_another_declaration_writes_itself() {
    #[abnf(write, grammar = "version = major \".\" minor\nmajor = 1*DIGIT\nminor = 1*DIGIT")]
    struct Version {
        major: u8,
        minor: u8,
    }
    #[abnf(write, grammar = "needs = 1#version\nversion = DIGIT \".\" 1*DIGIT")]
    struct Needs {
        version: Vec<Version>,
    }
    rewrites!(Needs: "1.02 , 3.4" => "1.2,3.4");
    assert_eq!(
        refusal(Needs { version: vec![Version { major: 10, minor: 0 }] }.to_text()),
        ("version", Mismatch)
    );
}

#[test]
fn a_panic_of_the_users_leaves_the_output_as_it_was() {
    fn fail(_: &u8) -> &str {
        panic!("as meant")
    }
    #[abnf(write, grammar = "pair = \"<\" DIGIT")]
    struct Pair {
        #[abnf(write_with = fail)]
        digit: u8,
    }
    let mut output = b"before".to_vec();
    let write = std::panic::AssertUnwindSafe(|| Pair { digit: 1 }.write_to(&mut output));
    assert!(std::panic::catch_unwind(write).is_err());
    assert_eq!(output, b"before");
}
