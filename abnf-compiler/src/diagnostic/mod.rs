//! Errors and warnings about a grammar.

mod code;
mod render;

pub use code::Code;
pub use render::{escape, is_unprintable};

use crate::source::Span;

/// One fault or doubtful form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// Its kind.
    pub code: Code,
    /// The cause, in one line.
    pub message: String,
    /// The places concerned, the main one first. A fault in the options has none.
    pub labels: Vec<Label>,
    /// What to write.
    pub help: Option<String>,
    /// The option that brought the fault in.
    pub culprit: Culprit,
}

/// How grave a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// There is no grammar.
    Error,
    /// The grammar was read all the same.
    Warning,
}

/// A place that a diagnostic points at.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// Its part in the fault; empty where the message says it all.
    pub text: String,
}

/// An option of the attribute. An index counts in that list of [`Options`](crate::options::Options).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Culprit {
    /// A `file` or `grammar`.
    Input(usize),
    /// An entry of `import`.
    Import(usize),
    /// The `library`.
    Library,
    /// A `patch`.
    Patch(usize),
    /// An entry of `hooks`.
    Hook(usize),
    /// An entry of `counted`.
    Counted(usize),
    /// An entry of `only_unknown`.
    OnlyUnknown(usize),
    /// An entry of `rules`.
    Rule(usize),
    /// The `section`.
    Section,
    /// No option in particular.
    Attribute,
}

impl Diagnostic {
    /// A diagnostic with its code's usual severity, and no place yet.
    pub fn new(code: Code, message: impl Into<String>) -> Self {
        Self {
            severity: code.severity(),
            code,
            message: message.into(),
            labels: Vec::new(),
            help: None,
            culprit: Culprit::Attribute,
        }
    }

    /// Adds a place that needs no words.
    pub fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Says what to write.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn blame(self, culprit: Culprit) -> Self {
        Self { culprit, ..self }
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The main place, if there is one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

/// A piece of the user's text, short enough to quote in a message.
pub fn brief(text: &str) -> String {
    const LONGEST: usize = 80;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

/// The first few items, joined as in "a, b and c".
pub fn enumerate(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MOST: usize = 12;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST {
        let others = items.split_off(MOST - 1).len();
        items.push(format!("{others} others"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}
