//! The values of numbers and counts, and the errors for tokens that are not ABNF.

use std::num::IntErrorKind;

use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::Span;
use crate::syntax::{Bounds, NodeKind, lookalike, too_large};

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

/// Reads `%x41`, `%d13.10`, `%b0-1` and their like.
pub(crate) fn number(written: &str, span: Span) -> Result<NodeKind> {
    let invalid = |cause: &str, help: &str| {
        let message = format!("`{}` {cause}", brief(written));
        Box::new(Diagnostic::new(Code::InvalidNumber, message).at(span).help(help))
    };
    let (prefix, digits) = written.split_at(written.len().min(2));
    let (radix, base) = match prefix {
        "%b" | "%B" => (2, "binary"),
        "%d" | "%D" => (10, "decimal"),
        "%x" | "%X" => (16, "hexadecimal"),
        _ => {
            let help = "`%b`, `%d` and `%x` start a number, and `%s\"` and `%i\"` a string";
            return Err(invalid("has no base", help));
        }
    };
    if digits.contains('%') {
        return Err(invalid("gives its base twice", "a range is written as in `%x30-39`"));
    }
    if digits.contains('-') && digits.matches(['-', '.']).count() > 1 {
        let help = "a value is one range or one series: write them apart, as in `%x30-39 %x41`";
        return Err(invalid("mixes a range with further values", help));
    }
    let value = |digits: &str| {
        u32::from_str_radix(digits, radix).map_err(|error| match error.kind() {
            IntErrorKind::PosOverflow => Box::new(too_large(digits, span)),
            IntErrorKind::Empty => {
                invalid("lacks digits", "write values with no spaces, as in `%x30-39` or `%d13.10`")
            }
            _ => invalid(
                &format!("has a digit that is not {base}"),
                "`%b` is binary, `%d` decimal and `%x` hexadecimal",
            ),
        })
    };
    let Some((first, last)) = digits.split_once('-') else {
        return Ok(NodeKind::Values(digits.split('.').map(value).collect::<Result<_>>()?));
    };
    match (value(first)?, value(last)?) {
        (low, high) if low <= high => Ok(NodeKind::Range(low, high)),
        _ => {
            let message = format!("the range `{}` runs backwards", brief(written));
            let help = format!("write `{}`", brief(&format!("{prefix}{last}-{first}")));
            Err(Diagnostic::new(Code::ReversedBounds, message).at(span).help(help).into())
        }
    }
}

/// Reads `3`, `*`, `1*2`, `1#` and their like.
pub(crate) fn bounds(written: &str, span: Span) -> Result<Bounds> {
    let count = |digits: &str| match digits {
        "" => Ok(None),
        _ => digits.parse().map(Some).map_err(|_| Box::new(too_large(digits, span))),
    };
    let (least, most) = written.split_once(['*', '#']).unwrap_or((written, written));
    match (count(least)?.unwrap_or(0), count(most)?) {
        (min, Some(max)) if min > max => {
            let operator = &written[least.len()..=least.len()];
            let message = format!("`{}` asks for at least {min} but at most {max}", brief(written));
            let help = format!("the minimum comes first: write `{max}{operator}{min}`");
            Err(Diagnostic::new(Code::ReversedBounds, message).at(span).help(help).into())
        }
        (min, max) => Ok(Bounds { min, max }),
    }
}

pub(super) fn lone_repeat(written: &str, span: Span) -> Diagnostic {
    let help = match written {
        "#" => "a comment starts with `;`, and a list is written as in `1#element`",
        _ => "a count stands directly before one element, as in `1*DIGIT` or `2( 3ALPHA )`",
    };
    let message = format!("`{}` is not followed by an element to repeat", brief(written));
    Diagnostic::new(Code::Syntax, message).at(span).help(help)
}

pub(super) fn lone_minus(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, "this `-` does not stand between two elements")
        .at(span)
        .help("an exception is written as in `token - ( \"a\" / \"b\" )`")
}

/// The error for `"a" - "z"`, which as an exception would take nothing away.
pub(super) fn spaced_range(kept: &NodeKind, refused: &NodeKind, span: Span) -> Option<Diagnostic> {
    let value = |kind: &NodeKind| match kind {
        NodeKind::Text(text, _) if text.len() == 1 => text.chars().next().map(u32::from),
        NodeKind::Values(values) if values.len() == 1 => Some(values[0]),
        _ => None,
    };
    let (low, high) = (value(kept)?, value(refused)?);
    let is_same_letter = (0x41..=0x5A).contains(&low) && high == low + 0x20;
    (low < high && !is_same_letter).then(|| {
        Diagnostic::new(Code::Syntax, "this is an exception, and not a range")
            .at(span)
            .help(format!("write `%x{low:02X}-{high:02X}`"))
    })
}

pub(super) fn postfix(written: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, format!("`{}` stands after its element", brief(written)))
        .at(span)
        .help("in ABNF a count comes first: `*x` is any number, `1*x` one or more")
}

pub(super) fn single_quoted(written: &str, span: Span) -> Diagnostic {
    let content = brief(written.split('\'').nth(1).unwrap_or_default());
    let help = if content.contains('"') {
        "use double quotes, and write a double quote itself as `DQUOTE`".to_owned()
    } else {
        format!(
            "tools disagree on their case: write `%s\"{content}\"` to match this case only, \
             or `\"{content}\"` for any"
        )
    };
    Diagnostic::new(Code::SingleQuotes, "single quotes are not ABNF").at(span).help(help)
}

pub(super) fn foreign(written: &str, span: Span) -> Diagnostic {
    let meaning = match written {
        "&" | "!" => "look-ahead",
        "&&" | "!!" => "look-behind",
        "%^" | "%$" => "anchor",
        _ => "back reference",
    };
    let message = format!("`{}` is APG's {meaning}, which is not ABNF", brief(written));
    Diagnostic::new(Code::ForeignOperator, message).at(span).help(
        "write this rule as a Rust function and name it in `hooks`, or replace it with `patch`",
    )
}

/// `rest` follows the opening quote.
pub(super) fn unclosed_string(rest: &str, span: Span) -> Diagnostic {
    let curly = rest.chars().find(|character| matches!(character, '“' | '”'));
    curly.and_then(|curly| lookalike(curly, span)).unwrap_or_else(|| {
        Diagnostic::new(Code::Syntax, "this string is not closed on its line")
            .at(span)
            .help("add `\"`; a string has no escapes, so a quote itself is `DQUOTE` or `%x22`")
    })
}

pub(super) fn unprintable(character: char, span: Span) -> Diagnostic {
    let value = u32::from(character);
    let mut help = format!("write `%x{value:02X}` outside the quotes");
    if !character.is_ascii() {
        let bytes: Vec<_> = character.to_string().bytes().map(|b| format!("{b:02X}")).collect();
        let bytes = bytes.join(".");
        help += &format!(" with `encoding = \"utf-8\"`, or its bytes in UTF-8, `%x{bytes}`");
    }
    let message =
        format!("a string holds only printable ASCII, which `{character}` (U+{value:04X}) is not");
    Diagnostic::new(Code::NonAscii, message).at(span).help(help)
}

pub(super) fn unexpected(character: char, span: Span) -> Diagnostic {
    if let Some(error) = lookalike(character, span) {
        return error;
    }
    if !character.is_ascii_graphic() {
        let value = u32::from(character);
        let message = format!("`{character}` (U+{value:04X}) may only stand in a comment");
        let help = format!("remove it, or write `%x{value:02X}` to match it");
        return Diagnostic::new(Code::NonAscii, message).at(span).help(help);
    }
    let help = match character {
        '=' => "a definition starts a line of its own, and its name has no spaces".to_owned(),
        '?' => "an option is written `[ x ]`".to_owned(),
        '+' => "one or more is written `1*x`".to_owned(),
        '-' => "a range is written as in `%x30-39`; only a `patch` may have `a - b`".to_owned(),
        ',' | '{' | '}' => format!(
            "write `\"{character}\"` to match it; if this is EBNF, set `notation = \"ebnf\"`"
        ),
        _ => format!("write `\"{character}\"` to match it, or `;` before a comment"),
    };
    Diagnostic::new(Code::Syntax, format!("unexpected `{character}` in a rule")).at(span).help(help)
}
