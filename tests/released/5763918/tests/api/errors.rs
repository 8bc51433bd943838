//! What an error tells.

use abnf_runtime::{ErrorKind, abnf};

use crate::support::{nest, utf16};

#[abnf(grammar = "size = 1*DIGIT [ \"px\" ]\nnest = \"(\" [ nest ] \")\"", max_depth = 2)]
struct Sizes;

#[abnf(grammar = "small = 1*DIGIT")]
#[derive(Debug)]
struct Small(u8);

#[test]
fn each_kind() {
    let name = |kind| match kind {
        ErrorKind::Mismatch => "mismatch",
        ErrorKind::Incomplete => "incomplete",
        ErrorKind::Limit => "limit",
        ErrorKind::Convert => "convert",
        _ => "a later kind",
    };
    assert_eq!(Small::parse("255").unwrap().0, 255);
    let errors = [
        Sizes::size("1q").unwrap_err(),
        Sizes::size("1p").unwrap_err(),
        Sizes::nest(&nest(9)).unwrap_err(),
        Small::parse("256").unwrap_err(),
    ];
    let kinds = errors.each_ref().map(|error| name(error.kind()));
    assert_eq!(kinds, ["mismatch", "incomplete", "limit", "convert"]);
    assert_eq!(
        errors.each_ref().map(|error| error.expected().is_empty()),
        [false, false, true, true]
    );
    for error in errors {
        assert!(!error.to_string().is_empty() && !format!("{error:?}").is_empty());
    }
}

#[test]
fn what_was_expected() {
    let expected = Sizes::size("1q").unwrap_err().expected();
    let bytes: Vec<u8> = (0..=255).filter(|&byte| expected.contains(byte)).collect();
    assert_eq!(bytes, b"0123456789Pp");
    assert!(expected.end_of_input());
    assert!(!expected.to_string().is_empty() && !format!("{expected:?}").is_empty());

    let other = Sizes::size("1p").unwrap_err().expected();
    assert!(other.contains(b'x') && !other.contains(b'1') && !other.end_of_input());
    assert_ne!(expected, other);
    assert_eq!(expected, Sizes::size("123!").unwrap_err().expected());
}

#[test]
fn under_utf_16_only_ascii_is_known_to_be_expected() {
    #[abnf(grammar = "letter = %x61 / %xE9", encoding = "utf-16")]
    struct Wide;
    let expected = Wide::letter(&utf16("b")).unwrap_err().expected();
    assert!(expected.contains(b'a') && !expected.contains(b'b') && !expected.contains(0xE9));
}

#[test]
fn errors_compare_and_travel() {
    fn boxed(input: &str) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(Sizes::size(input)?)
    }
    let error = Sizes::size("1q").unwrap_err();
    assert_eq!(boxed("1q").unwrap_err().downcast_ref(), Some(&error.clone()));
    assert_ne!(error, Sizes::size("12q").unwrap_err());
}

#[test]
fn a_rendered_error_shows_its_line_and_is_safe_to_log() {
    let render = |input: &[u8]| Sizes::size(input).unwrap_err().render(input).to_string();
    let shown = render(b"4711\x1B[2J\xFF\r\nsecond");
    assert!(shown.contains("4711") && shown.contains('^'));
    assert!(!shown.contains(|char: char| char.is_control() && char != '\n'));
    assert!(render(("1".repeat(50_000) + "q").as_bytes()).len() < 5_000);
}
