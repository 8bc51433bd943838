//! White space, as editors and web pages leave it.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

const TAB_STOP: usize = 8;

/// Whether a character is read as a space. The pest grammars list the same.
pub(crate) fn is_space(character: char) -> bool {
    matches!(
        character,
        ' ' | '\t' | '\u{B}' | '\u{C}' | '\u{A0}' | '\u{2000}'
            ..='\u{200B}' | '\u{202F}' | '\u{205F}' | '\u{3000}' | '\u{FEFF}'
    )
}

/// The column, from 0, after a character that stands in `column`.
fn advance(column: usize, character: char) -> usize {
    match character {
        '\t' => column + TAB_STOP - column % TAB_STOP,
        '\u{C}' | '\u{200B}' | '\u{FEFF}' => column,
        _ => column + 1,
    }
}

/// A line, split after its indentation.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    /// Where the line starts.
    pub start: usize,
    /// Where its content starts.
    pub at: usize,
    /// The width of its indentation.
    pub indent: usize,
    /// The rest, without the line end.
    pub content: &'a str,
}

impl Line<'_> {
    /// Where the content ends.
    pub fn end(&self) -> usize {
        self.at + self.content.len()
    }

    pub fn is_blank(&self) -> bool {
        self.content.is_empty()
    }
}

pub(crate) fn lines(text: &str) -> Vec<Line<'_>> {
    let mut next = 0;
    let split = |line| {
        let content = str::trim_start_matches(line, is_space);
        let spaces = &line[..line.len() - content.len()];
        let start = next;
        next += line.len() + 1;
        Line { start, at: start + spaces.len(), indent: spaces.chars().fold(0, advance), content }
    };
    text.split_terminator('\n').map(split).collect()
}

/// The lines moved left by up to `margin` columns.
pub(super) fn unindent(lines: &[Line<'_>], margin: usize) -> String {
    let moved = |line: &Line<'_>| match line.content.trim_end_matches(is_space) {
        "" => String::new(),
        content => " ".repeat(line.indent.saturating_sub(margin)) + &plain_spaces(content),
    };
    lines.iter().map(moved).collect::<Vec<_>>().join("\n")
}

pub(super) fn plain_spaces(text: &str) -> String {
    text.replace('\u{A0}', " ")
}

/// The words of a text, with one space between them.
pub(crate) fn squeeze(text: &str) -> String {
    let words = text.split(|character| character == '\n' || is_space(character));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(super) fn unusual_space(character: char, span: Span) -> Diagnostic {
    let kind = match character {
        '\u{A0}' | '\u{202F}' => "a no-break space",
        _ => "an unusual space",
    };
    let message = format!("{kind} (U+{:04X}) stands for a space", u32::from(character));
    Diagnostic::new(Code::UnusualSpace, message).at(span).help("write an ordinary space")
}
