//! Errors and warnings, from the compiler and from the command itself.

mod flags;
mod render;

use abnf_compiler::source::Span;
use abnf_compiler::{Code, Culprit, Diagnostic, Label};

use crate::console::Status;

/// One error or warning.
pub struct Finding {
    /// The exit status that it brings. A warning's is success.
    pub status: Status,
    code: Option<&'static str>,
    message: String,
    labels: Vec<Label>,
    help: Option<String>,
}

impl Finding {
    /// An error that has no place yet.
    pub fn error(status: Status, message: impl Into<String>) -> Self {
        Self { status, code: None, message: message.into(), labels: Vec::new(), help: None }
    }

    /// A warning that has no place yet.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self { code: Some(code), ..Self::error(Status::Success, message) }
    }

    /// Adds a place, with its part in the matter. The main one comes first.
    pub fn at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.labels.push(Label { span, text: text.into() });
        self
    }

    /// Says what to do.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Whether it is more than a warning.
    pub fn is_error(&self) -> bool {
        self.status != Status::Success
    }

    /// The main place, if there is one.
    pub fn span(&self) -> Option<Span> {
        self.labels.first().map(|label| label.span)
    }
}

impl From<&Diagnostic> for Finding {
    fn from(diagnostic: &Diagnostic) -> Self {
        let status = match (diagnostic.code, diagnostic.culprit) {
            _ if !diagnostic.is_error() => Status::Success,
            (Code::Unreadable | Code::InvalidOption | Code::UnknownSection, _)
            | (
                Code::UnknownRule | Code::AmbiguousName,
                Culprit::Rule(_) | Culprit::Hook(_) | Culprit::Counted(_) | Culprit::OnlyUnknown(_),
            ) => Status::Trouble,
            _ => Status::Refused,
        };
        Self {
            status,
            code: Some(diagnostic.code.name()),
            message: diagnostic.message.clone(),
            labels: diagnostic.labels.clone(),
            help: diagnostic.help.as_deref().map(flags::reword),
        }
    }
}
