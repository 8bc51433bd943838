//! Enums and newtypes.

use abnf_runtime::ErrorKind::{Convert, Mismatch};
use abnf_runtime::abnf;

use crate::support::fault;

#[test]
fn variants_name_literals_and_rules() {
    #[abnf(grammar = r#"
        method = %s"GET" / "m-search" / %x50.55.54 / "*" / "+" / "-" / dots / number / token
        dots   = 1*"."
        number = 1*DIGIT
        token  = 1*ALPHA
    "#)]
    #[derive(Debug, PartialEq)]
    enum Method<'a> {
        Get,
        MSearch,
        Put,
        #[abnf(rule = "\"*\"")]
        Any,
        #[abnf(rule = "\"+\" / \"-\"")]
        Sign(char),
        Dots,
        Number(u8),
        #[abnf(rule = "token")]
        Other(&'a str),
    }
    use Method::*;
    let inputs = ["GET", "M-Search", "PUT", "*", "-", "..", "7", "get", "GETS"];
    let values = [Get, MSearch, Put, Any, Sign('-'), Dots, Number(7), Other("get"), Other("GETS")];
    assert_eq!(inputs.map(Method::parse), values.map(Ok));
    assert_eq!(Method::parse_prefix("GET /"), Ok((Get, 3)));
    assert_eq!(fault(Method::parse("256")), (Convert, 0));
    assert_eq!(fault(Method::parse("GET /")), (Mismatch, 3));
}

#[test]
fn options_go_on_a_variant_or_on_its_field() {
    #[abnf(grammar = r##"
        value = "#" hex / "'" word / list / "<" pair
        hex   = 1*HEXDIG
        word  = 1*ALPHA
        list  = "[" "]"
        pair  = n
        n     = DIGIT
    "##)]
    #[derive(Debug, PartialEq)]
    enum Value {
        #[abnf(with = abnf_runtime::with::hex)]
        Hex(u32),
        Text(#[abnf(rule = "word", with = str::to_uppercase)] String),
        List(Box<str>),
        #[abnf(rule = "pair.n")]
        Less(Box<u8>),
    }
    assert_eq!("#ff".parse(), Ok(Value::Hex(255)));
    assert_eq!("'ab".parse(), Ok(Value::Text("AB".into())));
    assert_eq!("[]".parse(), Ok(Value::List("[]".into())));
    assert_eq!("<3".parse(), Ok(Value::Less(Box::new(3))));
}

#[test]
fn discriminants_attributes_and_cfg() {
    #[abnf(grammar = "level = \"low\" / \"high\"")]
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    #[repr(u8)]
    enum Level {
        #[default]
        Low = 3,
        #[cfg(not(test))]
        Absent = 4,
        #[cfg(test)]
        High = 9,
    }
    assert_eq!(Level::parse("LOW"), Ok(Level::default()));
    assert_eq!(Level::parse("high").unwrap() as u8, 9);
}

#[test]
fn a_newtype_holds_the_whole_match() {
    #[abnf(grammar = "quoted = DQUOTE *ALPHA DQUOTE")]
    struct Quoted<'a>(&'a str);
    #[abnf(grammar = "quoted = DQUOTE *ALPHA DQUOTE", rule = "quoted")]
    struct Place(std::ops::Range<usize>);
    #[abnf(grammar = "quoted = DQUOTE *ALPHA DQUOTE", rule = "quoted")]
    struct Bytes(#[abnf(with = <[u8]>::to_vec)] Vec<u8>);
    assert_eq!(Quoted::parse("\"a\"").unwrap().0, "\"a\"");
    assert_eq!(Place::parse_prefix("\"a\" b").unwrap().0.0, 0..3);
    assert_eq!(Bytes::parse("\"\"").unwrap().0, b"\"\"");
    assert_eq!(fault(Quoted::parse("\"a1\"")), (Mismatch, 2));
}
