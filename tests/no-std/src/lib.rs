//! Generated code without `std`. `./run` tries each set of features.
#![no_std]
#![forbid(unsafe_code)]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(test)]
mod tests;

use abnf_runtime::abnf;
use arrayvec::ArrayVec;

#[abnf(file = "../grammars/data.abnf", __tuning(direct_in_debug))]
pub struct Data;

#[abnf(file = "../grammars/data.abnf", encoding = "utf-16", rules = ["list"])]
pub struct Wide;

/// The rule that needs the general engine is not listed.
#[abnf(grammar = "word = 1*ALPHA\npairs = pairs pairs pairs / word", rules = ["word"])]
pub struct Words;

#[abnf(file = "../grammars/link.abnf", __tuning(direct_in_debug))]
pub mod links {
    #[abnf]
    pub struct Link<'a> {
        pub host: Host<'a>,
        pub port: Option<super::Port>,
        pub segment: super::ArrayVec<&'a str, 2>,
    }

    #[abnf]
    pub enum Host<'a> {
        Ipv4Address(core::net::Ipv4Addr),
        Name(&'a [u8]),
    }
}

#[abnf(file = "../grammars/link.abnf")]
pub struct Port(pub u16);

#[abnf(file = "../grammars/data.abnf", encoding = "utf-16")]
pub struct Entry<'a> {
    pub string: &'a [u16],
    pub value: core::ops::Range<usize>,
}

#[abnf(
    grammar = r#"order = "SET" 2( SP 1*HEXDIG ) [ SP host ] / "?" "#,
    grammar = "host = 1*VCHAR"
)]
#[derive(Debug, PartialEq)]
pub enum Order {
    Set(#[abnf(coding = abnf_runtime::coding::Hex)] [u8; 2], Option<core::net::Ipv4Addr>),
    #[abnf(other)]
    Other,
}

#[cfg(feature = "general")]
#[abnf(grammar = r#"pairs = pairs pairs pairs / "a""#)]
pub struct Pairs;

#[cfg(feature = "owned")]
#[abnf(into_owned, grammar = "count = 1*DIGIT")]
pub struct Count(pub u8);

#[cfg(feature = "alloc")]
#[abnf(file = "../grammars/data.abnf")]
pub struct List {
    pub string: alloc::vec::Vec<alloc::string::String>,
    pub list: alloc::vec::Vec<List>,
}

#[abnf(grammar = r#"netstring = 1*DIGIT ":" *OCTET ",""#, counted("*OCTET" = "1*DIGIT"), write)]
pub struct Netstring<'a> {
    #[abnf(rule = "*OCTET")]
    pub data: &'a [u8],
}

/// Newtypes of integers add nothing that an automaton must wait for, and ask no more of it than a match.
#[abnf(grammar = r#"
    host  = quad / 1*( ALPHA / DIGIT / "." )
    quad  = a "." b "." c "." d
    a     = part
    b     = part
    c     = part
    d     = part
    part  = 1*3DIGIT
    count = count DIGIT / DIGIT
    wide  = *DIGIT "1" 11DIGIT
"#)]
pub mod numbers {
    #[abnf]
    pub enum Host {
        Quad(Quad),
        #[abnf(other)]
        Name,
    }

    #[abnf]
    pub struct Quad {
        pub a: Part,
        pub b: Part,
        pub c: Part,
        pub d: Part,
    }

    #[abnf]
    pub struct Part(pub u8);

    #[abnf]
    pub struct Count(pub u64);

    #[abnf]
    pub struct Wide(pub u64);
}
