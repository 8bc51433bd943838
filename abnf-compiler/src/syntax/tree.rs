//! What was written, in either notation, before any name is resolved.

use std::fmt::Write;

use crate::diagnostic::Diagnostic;
use crate::source::{Comment, Span};

/// Whether a string's ASCII letters match in either case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// Only as written.
    Sensitive,
    /// In either case.
    Insensitive,
}

/// What a text holds.
#[derive(Debug, Default)]
pub(crate) struct Parsed {
    pub definitions: Vec<Definition>,
    /// Diagnostics about text that belongs to no rule.
    pub strays: Vec<Diagnostic>,
    /// The comments that belong to no rule.
    pub comments: Vec<Comment>,
    /// An error that hid the rest of the text, so that any rule may be missing.
    pub fatal: Option<Diagnostic>,
}

/// One `name = …` or `name =/ …`.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub name: Name,
    /// Where the name is.
    pub span: Span,
    /// Whether it adds alternatives to another definition.
    pub extends: bool,
    pub body: Node,
    /// As written, with its comments, unindented.
    pub text: String,
    pub comments: Vec<Comment>,
    /// These count only if the rule is used.
    pub diagnostics: Vec<Diagnostic>,
    /// Names that seem to be defined inside a garbled body. Their absence is no further error.
    pub swallowed: Vec<String>,
    /// Whether it was found in running text, and may be a formula, a legend or code. If it has a
    /// fault and no certain rule needs it, it is left out.
    pub doubtful: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// The import that a patch names with `LABEL:`.
    pub label: Option<String>,
    pub text: String,
    /// ABNF's names are insensitive, EBNF's sensitive.
    pub case: Case,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum NodeKind {
    Text(String, Case),
    Values(Vec<u32>),
    Range(u32, u32),
    Name(Name),
    /// Without its delimiters, and with single spaces between its words.
    Prose(String),
    Concatenation(Vec<Node>),
    Alternation(Vec<Node>),
    Repetition(Bounds, Box<Node>),
    /// `min#max element`.
    List(Bounds, Box<Node>),
    Exception(Box<Node>, Box<Node>),
    /// Text for which the definition has an error.
    Invalid,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub min: u32,
    pub max: Option<u32>,
}

impl Bounds {
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const ANY: Self = Self { min: 0, max: None };
}

impl Parsed {
    pub fn append(&mut self, other: Parsed) {
        self.definitions.extend(other.definitions);
        self.strays.extend(other.strays);
        self.comments.extend(other.comments);
        self.fatal = self.fatal.take().or(other.fatal);
    }

    pub fn has_errors(&self) -> bool {
        self.fatal.is_some()
            || self.strays.iter().any(Diagnostic::is_error)
            || self.definitions.iter().any(Definition::has_errors)
    }
}

impl Definition {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Its lines without their comments.
    pub fn code(&self) -> impl Iterator<Item = &str> {
        self.text.lines().map(|line| {
            let mut quoted = false;
            let is_comment = |char| {
                quoted ^= char == '"';
                char == ';' && !quoted
            };
            line.split(is_comment).next().unwrap_or_default()
        })
    }
}

impl Name {
    /// Reads `name` or `LABEL:name`.
    pub fn new(written: &str, case: Case) -> Self {
        let (label, text) = match written.split_once(':') {
            Some((label, text)) => (Some(label.to_owned()), text),
            None => (None, written),
        };
        Self { label, text: text.to_owned(), case }
    }

    /// Equal for two names in one notation that mean the same rule.
    pub fn key(&self) -> String {
        match self.case {
            Case::Sensitive => self.text.clone(),
            Case::Insensitive => self.text.to_ascii_lowercase(),
        }
    }
}

impl Node {
    /// Combines parts, of which there must be at least one. A single part stands for itself.
    pub fn combine(mut parts: Vec<Node>, kind: fn(Vec<Node>) -> NodeKind) -> Node {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        Node { kind: kind(parts), span }
    }

    /// Visits this node and all those inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        match &self.kind {
            NodeKind::Concatenation(parts) | NodeKind::Alternation(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            NodeKind::Repetition(_, body) | NodeKind::List(_, body) => body.walk(visit),
            NodeKind::Exception(left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
            _ => {}
        }
    }

    /// Whether this node or one inside it passes the test.
    pub fn contains(&self, test: impl Fn(&NodeKind) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |node| found |= test(&node.kind));
        found
    }

    /// Equal for two nodes that differ only in layout, comments, needless parentheses round one
    /// element, the base of numbers, or letter case that has no meaning.
    pub fn fingerprint(&self) -> String {
        let mut print = String::new();
        self.walk(&mut |node| {
            let written = match &node.kind {
                NodeKind::Text(text, Case::Insensitive) => {
                    write!(print, "i{:?};", text.to_ascii_lowercase())
                }
                NodeKind::Name(name) => write!(print, "n{:?}{};", name.label, name.key()),
                NodeKind::Concatenation(parts) => write!(print, "c{};", parts.len()),
                NodeKind::Alternation(parts) => write!(print, "a{};", parts.len()),
                NodeKind::Repetition(bounds, _) => write!(print, "r{bounds:?};"),
                NodeKind::List(bounds, _) => write!(print, "l{bounds:?};"),
                NodeKind::Exception(..) => write!(print, "e;"),
                leaf => write!(print, "{leaf:?};"),
            };
            written.expect("writing to a string cannot fail");
        });
        print
    }
}
