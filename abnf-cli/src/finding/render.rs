//! Findings as text and as JSON.

use std::iter::repeat;

use abnf_compiler::diagnostic::{escape, is_unprintable};
use abnf_compiler::{Label, Sources};
use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use serde_json::{Value, json};

use super::Finding;

/// The longest line that is shown, in bytes. A longer one is named by its place alone.
const MAX_LINE: usize = 4096;

impl Finding {
    /// The finding with its source lines, in colour.
    pub fn render(&self, sources: &Sources) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut title = level.primary_title(escape(&self.message));
        if let Some(code) = self.code {
            title = title.id(code);
        }
        let kinds = [AnnotationKind::Primary].into_iter().chain(repeat(AnnotationKind::Context));
        let places = self.labels.iter().zip(kinds).map(|(label, kind)| place(label, kind, sources));
        let help = self.help.iter().map(|help| Level::HELP.message(escape(help)));
        let text =
            Renderer::styled().render(&[Group::with_title(title).elements(places).elements(help)]);
        if self.labels.is_empty() { text } else { text + "\n" }
    }

    /// The finding for other programs.
    pub fn to_json(&self, sources: &Sources) -> Value {
        let label = |Label { span, text }: &Label| {
            let source = &sources[span.source];
            let (start, end) = (source.position(span.start), source.position(span.end));
            json!({
                "file": source.name(),
                "line": start.line,
                "column": start.column,
                "end_line": end.line,
                "end_column": end.column,
                "text": text,
            })
        };
        json!({
            "severity": if self.is_error() { "error" } else { "warning" },
            "code": self.code,
            "message": self.message,
            "labels": self.labels.iter().map(label).collect::<Vec<_>>(),
            "help": self.help,
        })
    }
}

/// A label under the first line of its span.
fn place(label: &Label, kind: AnnotationKind, sources: &Sources) -> Element<'static> {
    let source = &sources[label.span.source];
    let (start, end) = (source.position(label.span.start), source.position(label.span.end));
    let (name, line) = (escape(source.name()), source.line(start.line));
    if line.len() > MAX_LINE {
        return Origin::path(name).line(start.line).char_column(start.column).into();
    }
    // One character stands for one, so that the columns stay true.
    let hide = |char| if char != '\t' && is_unprintable(char) { '\u{FFFD}' } else { char };
    let line: String = line.chars().map(hide).collect();
    let offset = |column: usize| line.char_indices().nth(column - 1).map_or(line.len(), |at| at.0);
    let last = if end.line == start.line { offset(end.column) } else { line.len() };
    let text = (!label.text.is_empty()).then(|| escape(&label.text));
    let annotation = kind.span(offset(start.column)..last).label(text);
    Snippet::source(line)
        .line_start(start.line)
        .path(name)
        .fold(false)
        .annotation(annotation)
        .into()
}
