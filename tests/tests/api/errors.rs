//! What an error says, and how it is shown.

use abnf_runtime::{Error, abnf};

use crate::{Data, Links};

#[abnf(grammar = r#"lines = *( *( %x00-09 / %x0B-20 / %x22-10FFFF ) LF )"#)]
struct Lines;

fn rendered(input: impl AsRef<[u8]>) -> String {
    Lines::lines(input.as_ref()).unwrap_err().render(input.as_ref()).to_string()
}

fn excerpt(input: impl AsRef<[u8]>) -> String {
    rendered(input).split_once('\n').unwrap().1.to_owned()
}

#[test]
fn an_error_is_small_and_standard() {
    assert!(size_of::<Result<(), Error>>() <= 64);
    let error: Box<dyn std::error::Error + Send + Sync> = Links::port("8a").unwrap_err().into();
    assert_eq!(error.to_string(), "at offset 1: expected DIGIT or the end of the input");
}

#[test]
fn expectations_are_in_the_grammars_terms() {
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    assert_eq!(message(Links::link("a+")), r#"at offset 1: expected ALPHA, DIGIT or ":""#);
    assert_eq!(message(Links::link("a:/")), r#"at offset 3: the input ended early; expected "/""#);
    assert_eq!(message(Data::list("[1;")), r#"at offset 2: expected DIGIT, SP, "," or "]""#);
    assert_eq!(message(Data::list("[]]")), "at offset 2: expected the end of the input");
}

#[test]
fn expectations_can_be_asked_about() {
    let expected = Links::octet_value("25!").unwrap_err().expected();
    assert!((0..=u8::MAX).filter(|&byte| expected.contains(byte)).eq(b'0'..=b'5'));
    assert!(expected.end_of_input() && !expected.is_empty());
    assert!(!Links::octet_value("").unwrap_err().expected().end_of_input());
}

#[test]
fn render_shows_the_line_and_a_caret() {
    let input = "http://a/b c";
    assert_eq!(
        Links::link(input).unwrap_err().render(input).to_string(),
        "line 1, column 11: expected ALPHA, DIGIT, \".\", \"/\", \"?\" or the end of the input\n  \
         http://a/b c\n            ^"
    );
    assert!(rendered("one\ntwö!\nthree\n").starts_with("line 2, column 4: "));
    assert_eq!(excerpt("one\ntwö!\nthree\n"), "  twö!\n     ^");
    assert_eq!(excerpt("日本!"), "  日本!\n      ^");
    assert_eq!(excerpt("cut"), "  cut\n     ^");
}

#[test]
fn render_escapes_what_a_terminal_or_a_log_would_act_on() {
    assert_eq!(excerpt("\x1B[2J\r!\0"), "  \\u{1b}[2J\\r!\\0\n             ^");
    assert_eq!(excerpt(b"a\xFFb"), "  a\\xFFb\n   ^");
    assert!(rendered("\u{85}\u{9B}\u{202E}\u{2028}\u{2066}\u{FEFF}\x7F!").is_ascii());
}

#[test]
fn render_cuts_a_long_line() {
    let side = "x".repeat(40);
    let shown = excerpt(format!("{0}!{0}", "x".repeat(10_000)));
    assert_eq!(shown, format!("  ...{side}!{side}...\n{:45}^", ""));
}

#[test]
fn render_takes_an_input_that_is_not_the_errors() {
    let error = Links::port("12345x").unwrap_err();
    assert!(error.render("").to_string().ends_with("\n  \n  ^"));
    assert!(error.render("ééé").to_string().ends_with("\n  ééé\n    ^"));
}
