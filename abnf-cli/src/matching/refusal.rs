//! Why an input does not match.

use abnf_compiler::Encoding;
use abnf_runtime::{Error, ErrorKind};
use clap::builder::styling::AnsiColor;
use serde_json::{Value, json};

use super::Matcher;
use super::input::{Division, Input};
use crate::text::units;

/// An error, with what it takes to explain it.
pub(super) struct Refusal<'a> {
    error: Error,
    input: &'a Input,
    encoding: Encoding,
    hint: Option<&'static str>,
}

impl<'a> Refusal<'a> {
    pub fn new(matcher: &Matcher, input: &'a Input, error: Error) -> Self {
        let hint = match error.kind() {
            ErrorKind::Limit => {
                Some("`--max-depth`, `--max-work` and `--max-memory` set the limits")
            }
            _ => line_end_hint(matcher, input),
        };
        Self { error, input, encoding: matcher.grammar.encoding, hint }
    }

    fn kind(&self) -> &'static str {
        match self.error.kind() {
            ErrorKind::Incomplete => "incomplete",
            ErrorKind::Limit => "limit",
            _ => "mismatch",
        }
    }

    /// The result, in a few words.
    pub fn summary(&self) -> String {
        format!("{} at offset {}", self.kind(), self.error.offset())
    }

    /// The message, with a caret and in colour. `name` is the source's.
    pub fn render(&self, name: &str) -> String {
        let bytes = &self.input.bytes;
        let shown = match self.encoding {
            Encoding::Utf16 => self.error.render(&units(bytes)).to_string(),
            Encoding::Bytes | Encoding::Utf8 => self.error.render(bytes).to_string(),
        };
        let shown = match (self.input.line, self.input.division) {
            (Some(line), Division::Lines) => shown.replacen("line 1", &format!("line {line}"), 1),
            (Some(line), _) => format!("input {line}, {shown}"),
            (None, _) => shown,
        };
        let [red, cyan] =
            [AnsiColor::BrightRed, AnsiColor::BrightCyan].map(|c| c.on_default().bold());
        let hint = self.hint.map_or(String::new(), |hint| format!("\n{cyan}hint{cyan:#}: {hint}"));
        format!("{red}error{red:#}: {name}, {shown}{hint}")
    }

    /// Adds the same to a JSON object.
    pub fn add_to(&self, object: &mut Value) {
        let expected = self.error.expected();
        object["kind"] = json!(self.kind());
        object["offset"] = json!(self.error.offset());
        object["expected"] = json!((!expected.is_empty()).then(|| expected.to_string()));
        object["message"] = json!(self.error.to_string());
        object["hint"] = json!(self.hint);
    }
}

/// A change to the line ends alone that makes the input match, as tried on the engine.
fn line_end_hint(matcher: &Matcher, input: &Input) -> Option<&'static str> {
    let width = matcher.grammar.encoding.width();
    let (cr, lf) = (&b"\r\0"[..width], &b"\n\0"[..width]);
    let (crlf, given) = ([cr, lf].concat(), &input.bytes[..]);
    let with_crlf = || {
        let mut bytes = Vec::with_capacity(given.len());
        for unit in given.chunks(width) {
            if unit == lf && !bytes.ends_with(cr) {
                bytes.extend(cr);
            }
            bytes.extend(unit);
        }
        bytes
    };
    let unended = |bytes: &[u8]| {
        bytes.strip_suffix(&crlf[..]).or(bytes.strip_suffix(lf)).unwrap_or(bytes).to_vec()
    };
    let repairs: [(&dyn Fn() -> Vec<u8>, &str); 5] = [
        (&|| unended(given), "it matches without its final line end; `--lines` leaves that off"),
        (&with_crlf, "it matches with CRLF in place of LF"),
        (&|| unended(&with_crlf()), "it matches with CRLF in place of LF, and no final line end"),
        (&|| [given, lf].concat(), "it matches with a final LF"),
        (
            &|| [&with_crlf(), &crlf[..]].concat(),
            "it matches if every line ends in CRLF, the last too",
        ),
    ];
    let matches =
        |bytes: &[u8]| bytes != given && matcher.interpreter.check(matcher.rule, bytes).is_ok();
    repairs.into_iter().find(|(repair, _)| matches(&repair())).map(|(_, hint)| hint)
}
