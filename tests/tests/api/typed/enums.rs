//! A variant for each alternative.

use std::net::Ipv4Addr;

use abnf_runtime::ErrorKind::{Convert, Mismatch};
use abnf_runtime::abnf;
use abnf_tests::answer;

#[test]
fn the_preferred_alternative_gives_the_variant() {
    #[abnf(file = "grammars/link.abnf")]
    #[derive(Debug, PartialEq)]
    enum Host<'a> {
        Name(&'a str),
        Ipv4Address(Ipv4Addr),
    }

    assert_eq!(Host::parse("10.0.0.1"), Ok(Host::Ipv4Address(Ipv4Addr::new(10, 0, 0, 1))));
    assert_eq!(Host::parse("10.0.0.1x"), Ok(Host::Name("10.0.0.1x")));
    assert_eq!(Host::parse_prefix("10.0.0.256/"), Ok((Host::Name("10.0.0.256"), 10)));
}

#[test]
fn a_unit_variant_stands_for_a_literal_or_a_rule() {
    #[abnf(grammar = r#"
        method = "GET" / %s"M-SEARCH" / %x50.55.54 / "*" / "+" / number / other
        number = 1*DIGIT
        other  = 1*ALPHA
    "#)]
    #[derive(Debug, PartialEq)]
    enum Method {
        Get,
        MSearch,
        Put,
        #[abnf(rule = r#""*" / "+""#)]
        Any,
        Number,
        #[abnf(rule = "other")]
        Extension(String),
    }

    use Method::*;
    let methods = ["get", "M-SEARCH", "PUT", "+", "12", "put"].map(|text| text.parse().unwrap());
    assert_eq!([Get, MSearch, Put, Any, Number, Extension("put".into())], methods);
    assert_eq!(answer(Method::parse("m-search")), Err((1, Mismatch)));
}

#[test]
fn a_variant_may_lie_inside_its_alternative_and_convert() {
    #[abnf(grammar = r##"
        reference = "&#" ( decimal / "x" hex ) ";"
        decimal = 1*DIGIT
        hex = 1*HEXDIG
    "##)]
    #[derive(Debug, PartialEq)]
    enum Reference {
        Decimal(u8),
        Hex(#[abnf(with = abnf_runtime::with::hex)] u8),
    }

    assert_eq!(Reference::parse("&#10;"), Ok(Reference::Decimal(10)));
    assert_eq!(Reference::parse("&#x10;"), Ok(Reference::Hex(16)));
    assert_eq!(answer(Reference::parse("&#x100;")), Err((3, Convert)));
}

#[test]
fn literals_that_differ_only_in_case_are_told_apart() {
    #[abnf(grammar = r#"unit = %s"m" / %s"M" / """#)]
    #[derive(Debug, PartialEq)]
    enum Unit {
        #[abnf(rule = r#""m""#)]
        Milli,
        #[abnf(rule = r#""M""#)]
        Mega,
        #[abnf(rule = r#""""#)]
        One,
    }

    assert_eq!(["m", "M", ""].map(Unit::parse), [Unit::Milli, Unit::Mega, Unit::One].map(Ok));
}

#[test]
fn a_literal_may_stand_for_the_alternative_that_it_is_part_of() {
    #[abnf(
        grammar = r#"command = "-" ( "[" "]" / "QUIT" *SP / "-" / word )"#,
        grammar = "word = 1*DIGIT"
    )]
    #[derive(Debug, PartialEq)]
    enum Command {
        #[abnf(rule = r#""[""#)]
        Empty,
        Quit,
        #[abnf(rule = r#""-""#)]
        Dash,
        Word(u8),
    }

    let commands = [Command::Empty, Command::Quit, Command::Dash, Command::Word(1)];
    assert_eq!(["-[]", "-quit ", "--", "-1"].map(Command::parse), commands.map(Ok));
}
