//! Generated code, with its vector skips, against the general engine, on any input.

#![no_main]

use std::ops::Range;

use abnf_runtime::{ErrorKind, Grammar, Hook, Rule, abnf};
use abnf_tests::{answer, by_every_engine};

#[abnf(file = "../examples/grammars/uri.abnf", rules = ["URI"], __tuning(direct_in_debug))]
struct Uris;

#[abnf(file = "../examples/grammars/json.abnf", rules = ["document"], __tuning(direct_in_debug))]
struct Json;

#[abnf(file = "../examples/grammars/mailbox.abnf", rules = ["command"], hooks(literal = counted), __tuning(direct_in_debug))]
struct Mailbox;

#[abnf(file = "../examples/grammars/http.abnf", import(URI = "../examples/grammars/uri.abnf"), rules = ["head"], __tuning(direct_in_debug))]
struct Http;

#[abnf(
    file = "../examples/grammars/http.abnf",
    import(URI = "../examples/grammars/uri.abnf"),
    __tuning(direct_in_debug)
)]
struct Head<'a> {
    target: &'a str,
    name: Vec<&'a str>,
    value: Vec<Range<usize>>,
}

#[abnf(
    grammar = r#"
        mixed = *( sum / mirror / text )
        sum   = sum "+" sum / 1*DIGIT / "(" mixed ")"
        mirror = "a" [ mirror ] "a" / "b" [ mirror ] "b"
        text  = "<" *( %x20-3D / %x3F-10FFFF / text ) ">"
    "#,
    __tuning(direct_in_debug)
)]
struct Hard;

/// `{`, a digit, and that many bytes.
fn counted(input: &[u8], _more: bool) -> Hook {
    match input.get(1) {
        Some(digit @ b'0'..=b'9') => Hook::Match(2 + usize::from(digit - b'0')),
        Some(_) => Hook::Mismatch,
        None => Hook::NeedMore,
    }
}

fn compare<G: Grammar>(rule: Rule<G>, input: &[u8]) {
    // The engines may differ in limits.
    let limited =
        |result: Result<(), (usize, ErrorKind)>| matches!(result, Err((_, ErrorKind::Limit)));
    if !limited(abnf_tests::check_generally(rule, input))
        && !limited(abnf_tests::tree(rule, input).map(drop))
    {
        let _ = by_every_engine(rule, input);
    }
    if let Err(error) = rule.check(input) {
        assert!(
            !error
                .render(input)
                .to_string()
                .contains(|char: char| char.is_control() && char != '\n')
        );
    }
}

/// A typed value has the spans that the tree has.
fn compare_head(input: &[u8]) {
    let (head, len) = match Head::parse_prefix(input) {
        Ok(parsed) => parsed,
        Err(error) => return assert_eq!(answer(Err(error)), answer(Http::HEAD.prefix(input))),
    };
    let tree = Http::HEAD.parse(&input[..len]).unwrap();
    let nodes = |rule| tree.root().find_all(rule);
    assert!(nodes(Http::TARGET).map(|node| node.as_str()).eq([Some(head.target)]));
    assert!(nodes(Http::NAME).map(|node| node.as_str()).eq(head.name.into_iter().map(Some)));
    assert!(nodes(Http::VALUE).map(|node| node.span()).eq(head.value));
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    compare(Uris::URI, input);
    compare(Json::DOCUMENT, input);
    compare(Mailbox::COMMAND, input);
    compare(Http::HEAD, input);
    compare(Hard::MIXED, &input[..input.len().min(60)]);
    compare_head(input);
});
