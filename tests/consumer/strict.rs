//! Generated code under the strictest lints, with the runtime renamed and no prelude to lean on.

#![forbid(unsafe_code)]
#![deny(missing_docs, warnings, clippy::pedantic, rust_2018_idioms, unused_qualifications)]

use renamed::{Hook, abnf};

/// Names that generated code must not take for the standard ones.
pub mod shadows {
    /// Not the standard one.
    pub struct Option;
    /// Not the standard one.
    pub struct Result;
    /// Not the standard one.
    pub struct Vec;

    /// A pair.
    #[renamed::abnf(grammar = "pair = key \"=\" *VCHAR\nkey = 1*ALPHA", crate = renamed)]
    pub struct Pair<'a> {
        /// The key.
        pub key: &'a str,
    }
}

/// The first grammar of this module.
#[abnf(file = "grammars/uri.abnf", rules = ["URI", "host"], crate = renamed)]
pub struct Uris;

/// The second, with rules of the same names.
#[abnf(grammar = "URI = host / URI URI \"!\" / type\nhost = 1*ALPHA\ntype = <a hook>", hooks(type = one), crate = renamed)]
pub struct Others;

/// The third, over UTF-16.
#[abnf(file = "grammars/json.abnf", rules = ["document"], encoding = "utf-16", crate = renamed)]
pub struct Wide;

fn one(_: &[u8], _: bool) -> Hook {
    Hook::Match(1)
}

/// Typed values.
#[abnf(file = "grammars/json.abnf", crate = renamed)]
pub mod json {
    /// A value.
    #[abnf]
    #[derive(Debug)]
    pub enum Value<'a> {
        /// A word.
        #[abnf(rule = "\"true\" / \"false\" / \"null\"")]
        Word,
        /// A number.
        Number(Number),
        /// A string.
        String(&'a str),
        /// An array.
        Array(Vec<Value<'a>>),
        /// An object.
        Object(Vec<Member<'a>>),
    }

    /// A member.
    #[abnf]
    #[derive(Debug)]
    pub struct Member<'a> {
        /// Its key.
        pub string: String,
        /// Its value.
        pub value: Box<Value<'a>>,
    }

    /// A number.
    #[abnf]
    #[derive(Debug)]
    pub struct Number(pub f64);
}

/// Values that are written.
#[abnf(write, crate = renamed, grammar = "list = word *( SP word ) [ \"=\" number ]\nword = 1*( ALPHA / \"%\" 2HEXDIG )\nnumber = 2DIGIT")]
#[derive(Debug)]
pub struct List<'a> {
    /// Its words.
    #[abnf(coding = renamed::coding::Percent)]
    pub word: Vec<std::borrow::Cow<'a, str>>,
    /// Its number.
    pub number: Option<u8>,
}
