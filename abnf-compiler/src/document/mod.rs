//! Finds the grammar in a whole document: an RFC as text, xml2rfc XML or Markdown.

mod entities;
mod markdown;
mod outline;
mod running_text;
mod select;
mod text;
mod xml;

pub(crate) use outline::Outline;

use crate::diagnostic::Diagnostic;
use crate::options::Notation;
use crate::source::Excerpt;
use crate::syntax::spacing;
use running_text::Setting;

/// The kinds of document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Xml,
    Markdown,
}

impl Format {
    /// What a file is, or `None` for a plain grammar. `extension` is in lower case.
    pub fn detect(extension: &str, text: &str, notation: Option<Notation>) -> Option<Self> {
        let starts_as_xml = ["<?xml", "<!DOCTYPE", "<!--", "<rfc "];
        match extension {
            "abnf" | "ebnf" => None,
            "xml" => Some(Self::Xml),
            "md" | "markdown" | "mkd" => Some(Self::Markdown),
            _ if starts_as_xml.iter().any(|start| text.trim_start().starts_with(start)) => {
                Some(Self::Xml)
            }
            _ if markdown::has_grammar(text) => Some(Self::Markdown),
            // An EBNF comment may hold anything, and running text is only searched for ABNF.
            _ if notation == Some(Notation::Ebnf) => None,
            _ => text::is_document(&spacing::lines(text)).then_some(Self::Text),
        }
    }
}

/// Code, or running text, as a format's reader finds it.
struct Passage {
    excerpt: Excerpt,
    /// What the markup says that it holds. Passages marked as anything else are not kept.
    notation: Option<Notation>,
}

/// What a block's type means: `Some(None)` leaves it open, and `None` is no grammar.
fn marked_notation(kind: &str) -> Option<Option<Notation>> {
    match kind.to_ascii_lowercase().as_str() {
        kind if kind.starts_with("abnf") => Some(Some(Notation::Abnf)),
        kind if kind.starts_with("ebnf") => Some(Some(Notation::Ebnf)),
        "" | "text" | "ascii-art" => Some(None),
        _ => None,
    }
}

/// Text to be parsed as grammar.
struct Block {
    excerpt: Excerpt,
    /// How it stood in running text, unless markup vouches for it.
    setting: Option<Setting>,
}

/// A document's sections, and what may be grammar in it.
pub(crate) struct Document {
    pub outline: Outline,
    pub notation: Notation,
    blocks: Vec<Block>,
}

impl Document {
    /// Without a `notation`, it is ABNF unless only EBNF is marked.
    pub fn read(
        format: Format,
        whole: &Excerpt,
        notation: Option<Notation>,
    ) -> Result<Self, Box<Diagnostic>> {
        let (outline, mut passages) = match format {
            Format::Text => text::read(whole),
            Format::Xml => xml::read(whole)?,
            Format::Markdown => markdown::read(whole),
        };
        let is_marked = |notation| passages.iter().any(|found| found.notation == Some(notation));
        let mut marked = [Notation::Abnf, Notation::Ebnf].into_iter().filter(|&n| is_marked(n));
        let notation = notation.or_else(|| marked.next()).unwrap_or(Notation::Abnf);
        // A document that marks some of its grammar is trusted to mark all of it.
        let wanted = Some(notation).filter(|&notation| is_marked(notation));
        passages.retain(|passage| passage.notation == wanted);
        let blocks = passages.into_iter().flat_map(|Passage { excerpt, .. }| {
            if wanted.is_none() && notation == Notation::Abnf {
                running_text::rules(&excerpt)
            } else {
                vec![Block { excerpt, setting: None }]
            }
        });
        Ok(Self { outline, notation, blocks: blocks.collect() })
    }

    pub fn excerpts(&self) -> impl Iterator<Item = &Excerpt> {
        self.blocks.iter().map(|block| &block.excerpt)
    }
}
