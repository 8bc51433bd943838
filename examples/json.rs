//! Reads JSON from standard input into a recursive value, in one pass.
//!
//! `echo '{"a": [1, true]}' | cargo run --example json`

use std::io::Read;
use std::process::ExitCode;

use abnf_runtime::abnf;

#[abnf(file = "grammars/json.abnf")]
mod json {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Document<'a> {
        pub value: Value<'a>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Value<'a> {
        Null,
        True,
        False,
        Number(f64),
        /// As written, with its quotes and escapes.
        String(&'a str),
        Array(Vec<Value<'a>>),
        Object(Vec<Member<'a>>),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Member<'a> {
        #[abnf(rule = "string")]
        pub key: &'a str,
        pub value: Value<'a>,
    }
}

fn main() -> std::io::Result<ExitCode> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    Ok(match json::Document::parse(&input) {
        Ok(document) => {
            println!("{:#?}", document.value);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&input));
            ExitCode::FAILURE
        }
    })
}

#[test]
fn values_nest() {
    use json::{Document, Member, Value};
    let inner = Value::Array(vec![Value::Number(1.5), Value::Array(vec![]), Value::Null]);
    let expected = Value::Object(vec![Member { key: r#""a""#, value: inner }]);
    assert_eq!(Document::parse(r#" {"a": [1.5, [ ], null]} "#).unwrap().value, expected);
}
