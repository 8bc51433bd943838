//! Diagnostics as plain text.

use super::{Diagnostic, Label};
use crate::source::{Position, Sources};

/// How many characters of a line are shown before the caret, and how many in all.
const BEFORE: usize = 80;
const WINDOW: usize = 120;

impl Diagnostic {
    /// The cause, each place with its line and a caret, and what to write. The severity is left
    /// for the caller to put in front, as the Rust compiler does.
    pub fn render(&self, sources: &Sources) -> String {
        let line_of = |label: &Label| sources[label.span.source].position(label.span.start).line;
        let last_line = self.labels.iter().map(line_of).max().unwrap_or(0);
        let gutter = " ".repeat(last_line.to_string().len());
        let mut lines = vec![escape(&self.message)];
        for label in &self.labels {
            let (line, carets) = underline(label, sources);
            let marks = format!("{gutter} | {carets} {}", escape(&label.text));
            lines.push(format!("{gutter}--> {}", escape(&sources.locate(label.span))));
            lines.push(format!("{:>1$} | {line}", line_of(label), gutter.len()));
            lines.push(marks.trim_end().to_owned());
        }
        if let Some(help) = &self.help {
            lines.push(format!("{gutter} = help: {}", escape(help)));
        }
        lines.join("\n")
    }
}

/// The label's first line, cut to a window round it, and the carets that go below.
fn underline(label: &Label, sources: &Sources) -> (String, String) {
    let source = &sources[label.span.source];
    let Position { line, column } = source.position(label.span.start);
    let end = source.position(label.span.end);
    let marked = column - 1..if end.line == line { end.column - 1 } else { usize::MAX };
    let first = marked.start.saturating_sub(BEFORE);

    let mut shown = String::from(if first > 0 { "…" } else { "" });
    let (mut indent, mut carets) = (shown.chars().count(), 0);
    let mut characters = source.line(line).chars().enumerate().skip(first);
    for (index, character) in characters.by_ref().take(WINDOW) {
        let from = shown.len();
        push_escaped(&mut shown, character);
        let columns: usize = shown[from..].chars().map(width).sum();
        if index < marked.start {
            indent += columns;
        } else if marked.contains(&index) {
            carets += columns;
        }
    }
    if characters.next().is_some() {
        shown.push('…');
    }
    (shown, " ".repeat(indent) + &"^".repeat(carets.max(1)))
}

/// The text on one line, with what is unprintable spelled out.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    text.chars().for_each(|character| push_escaped(&mut escaped, character));
    escaped
}

fn push_escaped(text: &mut String, character: char) {
    match character {
        '\t' => text.push_str("    "),
        _ if is_unprintable(character) => text.extend(character.escape_unicode()),
        _ => text.push(character),
    }
}

/// Whether a character would move a terminal's cursor, reorder the line or not be seen.
pub fn is_unprintable(character: char) -> bool {
    matches!(
        character,
        '\0'..='\u{1F}'
            | '\u{7F}'..='\u{9F}'
            | '\u{AD}'
            | '\u{61C}'
            | '\u{200B}'..='\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}'
            | '\u{FEFF}'
    )
}

/// The columns that a character takes, near enough to place a caret.
fn width(character: char) -> usize {
    match character {
        '\u{300}'..='\u{36F}' => 0,
        '\u{2E80}'..='\u{A4CF}'
        | '\u{AC00}'..='\u{D7A3}'
        | '\u{FF01}'..='\u{FF60}'
        | '\u{1F300}'..='\u{1FAFF}' => 2,
        _ => 1,
    }
}
