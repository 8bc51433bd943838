//! Reads text into definitions. A fault stays with the definition that it lies in.

pub(crate) mod abnf;
pub(crate) mod ebnf;
pub(crate) mod spacing;
mod tree;

pub use tree::Case;
pub(crate) use tree::{Bounds, Definition, Name, Node, NodeKind, Parsed};

use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::Span;

/// Who wrote a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Author {
    /// The user, in a patch or a selector. A name may have an import's label in front, and ABNF has
    /// exceptions.
    User,
    Publisher,
}

/// The pest grammars hold the same number, and stop descending there.
const MAX_DEPTH: usize = 256;

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, format!("groups are nested more than {MAX_DEPTH} deep"))
        .at(span)
        .help("move an inner part into a rule of its own")
}

fn too_large(digits: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::InvalidNumber, format!("the number {} is too large", brief(digits)))
        .at(span)
        .help(format!("the largest is {}, or FFFFFFFF in hexadecimal", u32::MAX))
}

fn not_a_name(written: &str, span: Span, help: &str) -> Diagnostic {
    let message = format!("`{}` is not a rule name", brief(written));
    Diagnostic::new(Code::Syntax, message).at(span).help(help)
}

/// The error for a bracket that is closed by something other than `wanted`, or not at all.
fn unbalanced(open: (&str, Span), wanted: &str, close: Option<(&str, Span)>) -> Diagnostic {
    let (opener, open) = open;
    match close {
        Some((closer, close)) => {
            Diagnostic::new(Code::Syntax, format!("`{opener}` is closed by `{closer}`"))
                .at(close)
                .label(open, "opened here")
                .help(format!("write `{wanted}`"))
        }
        None => Diagnostic::new(Code::Syntax, format!("this `{opener}` is never closed"))
            .at(open)
            .help(format!("add `{wanted}` before the rule ends")),
    }
}

fn unopened(closer: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Syntax, format!("this `{closer}` closes nothing"))
        .at(span)
        .help("remove it, or add the opening bracket")
}

/// The error for a character that word processors and input methods put for an ASCII one.
fn lookalike(character: char, span: Span) -> Option<Diagnostic> {
    let (kind, ascii) = match character {
        '“' | '”' | '„' | '«' | '»' => ("a curly quote", '"'),
        '‘' | '’' | '‚' => ("a curly quote", '\''),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("a typographic dash", '-'),
        '\u{FF01}'..='\u{FF5E}' => {
            ("a full-width character", char::from_u32(u32::from(character) - 0xFEE0)?)
        }
        _ => return None,
    };
    let message = format!("`{character}` (U+{:04X}) is {kind}", u32::from(character));
    let help = format!("write the ASCII character `{ascii}`");
    Some(Diagnostic::new(Code::NonAscii, message).at(span).help(help))
}
