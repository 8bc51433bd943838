//! The values of literals and classes.

use std::iter::Peekable;
use std::str::Chars;

use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::Span;
use crate::syntax::{Node, NodeKind};

type Result<T> = std::result::Result<T, Box<Diagnostic>>;
type Text<'a> = Peekable<Chars<'a>>;

/// Up to `most` digits.
fn number(text: &mut Text<'_>, radix: u32, most: usize, span: Span) -> Result<u32> {
    let digits: String =
        std::iter::from_fn(|| text.next_if(|char| char.is_digit(radix))).take(most).collect();
    u32::from_str_radix(&digits, radix).map_err(|_| {
        let error = Diagnostic::new(
            Code::InvalidNumber,
            format!("`{}` is no value of a character", brief(&digits)),
        );
        error.at(span).help("write one as in `#x20`").into()
    })
}

/// `#x20` or `0x20`.
pub(super) fn value(written: &str, span: Span) -> Result<u32> {
    number(&mut written[2..].chars().peekable(), 16, usize::MAX, span)
}

/// The value of what follows a backslash.
fn escape(text: &mut Text<'_>, span: Span) -> Result<u32> {
    if text.peek().is_some_and(|char| char.is_digit(8)) {
        return number(text, 8, 3, span);
    }
    match text.next().unwrap_or('\\') {
        'x' => number(text, 16, 2, span),
        'u' if text.next_if_eq(&'{').is_some() => {
            let value = number(text, 16, 6, span);
            text.next_if_eq(&'}');
            value
        }
        'u' => number(text, 16, 4, span),
        'U' => number(text, 16, 8, span),
        other if !other.is_alphanumeric() => Ok(other.into()),
        letter => (7..)
            .zip("abtnvfr".chars())
            .find_map(|(value, own)| (own == letter).then_some(value))
            .ok_or_else(|| {
                let error = Diagnostic::new(
                    Code::Syntax,
                    format!("`\\{letter}` is no escape of one character"),
                );
                error.at(span).help("write the characters out, as in `[0-9]` or `#x5C`").into()
            }),
    }
}

/// A literal with its quotes.
pub(super) fn literal(written: &str, escapes: bool, span: Span) -> Result<Vec<u32>> {
    let (mut text, mut values) = (written[1..written.len() - 1].chars().peekable(), Vec::new());
    while let Some(char) = text.next() {
        let is_escape = char == '\\' && escapes && !written.starts_with('`');
        values.push(if is_escape { escape(&mut text, span)? } else { char.into() });
    }
    Ok(values)
}

pub(super) fn range(low: u32, high: u32, span: Span) -> Result<NodeKind> {
    if low > high {
        let error = Diagnostic::new(Code::ReversedBounds, "this range runs backwards");
        return Err(error.at(span).help("the lower end comes first").into());
    }
    Ok(if low == high { NodeKind::Values(vec![low]) } else { NodeKind::Range(low, high) })
}

/// A class with its brackets.
pub(super) fn class(written: &str, escapes: bool, span: Span) -> Result<Node> {
    let (mut text, mut ranges) = (written[1..written.len() - 1].chars().peekable(), Vec::new());
    let negated = written.len() > 3 && text.next_if_eq(&'^').is_some();
    let member = |char, text: &mut Text<'_>| match char {
        '\\' if escapes => escape(text, span),
        '#' if text.clone().nth(1).is_some_and(|digit| digit.is_ascii_hexdigit())
            && text.next_if_eq(&'x').is_some() =>
        {
            number(text, 16, usize::MAX, span)
        }
        _ => Ok(char.into()),
    };
    while let Some(char) = text.next() {
        let low = member(char, &mut text)?;
        let last = (text.peek() == Some(&'-') && text.clone().nth(1).is_some())
            .then(|| text.nth(1))
            .flatten();
        let high = last.map_or(Ok(low), |char| member(char, &mut text))?;
        range(low, high, span)?;
        ranges.push((low, high));
    }
    if negated {
        ranges.sort_unstable();
        let (mut next, end) = (0, u32::from(char::MAX) + 1);
        let gap = |(low, high): (u32, u32)| {
            let start = next;
            next = next.max(high.saturating_add(1));
            (start < low.min(end)).then(|| (start, low.min(end) - 1))
        };
        ranges = ranges.into_iter().chain([(end, end)]).filter_map(gap).collect();
    }
    if ranges.is_empty() {
        return Err(Diagnostic::new(Code::Syntax, "this class has no character")
            .at(span)
            .help("write `]` as `#x5D`")
            .into());
    }
    let parts =
        ranges.into_iter().map(|(low, high)| Ok(Node { kind: range(low, high, span)?, span }));
    Ok(Node::combine(parts.collect::<Result<_>>()?, NodeKind::Alternation))
}
