//! Finds the grammar in a whole document: an RFC as text, xml2rfc XML or Markdown.

mod english;
mod entities;
mod markdown;
mod outline;
mod references;
mod running_text;
mod screen;
mod select;
mod sentences;
mod text;
mod uses;
mod xml;

pub(crate) use outline::Outline;
pub(crate) use references::{Cite, References};
pub(crate) use select::Part;
pub(crate) use sentences::{Sentence, sentences};

use crate::diagnostic::Diagnostic;
use crate::options::Notation;
use crate::source::Excerpt;
use crate::syntax::spacing;
use english::Known;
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
    /// Whether only its indentation sets it off.
    indented: bool,
}

/// What a format's reader finds.
struct Contents {
    outline: Outline,
    passages: Vec<Passage>,
    /// The sentences and the list of references, with a blank line after each paragraph.
    prose: Excerpt,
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
    /// Whether it counts only if it is tied to the other blocks.
    spare: bool,
    /// What was mended in it.
    remarks: Vec<Diagnostic>,
}

impl Block {
    fn marked(excerpt: Excerpt) -> Self {
        Self { excerpt, setting: None, spare: false, remarks: Vec::new() }
    }
}

/// A document's sections, and what may be grammar in it.
pub(crate) struct Document {
    pub outline: Outline,
    pub notation: Notation,
    pub prose: Excerpt,
    blocks: Vec<Block>,
    known: Known,
}

impl Document {
    /// Without a `notation`, it is ABNF unless only EBNF is marked.
    pub fn read(
        format: Format,
        whole: &Excerpt,
        notation: Option<Notation>,
    ) -> Result<Self, Box<Diagnostic>> {
        let Contents { outline, passages, prose } = match format {
            Format::Text => text::read(whole),
            Format::Xml => xml::read(whole)?,
            Format::Markdown => markdown::read(whole),
        };
        let is_marked = |notation| passages.iter().any(|found| found.notation == Some(notation));
        let mut marked = [Notation::Abnf, Notation::Ebnf].into_iter().filter(|&n| is_marked(n));
        let notation = notation.or_else(|| marked.next()).unwrap_or(Notation::Abnf);
        let wanted = Some(notation).filter(|&notation| is_marked(notation));
        let is_searched =
            |passage: &&Passage| passage.notation.is_none() && notation == Notation::Abnf;
        let whole = passages
            .iter()
            .filter(|found| found.notation == wanted && !is_searched(found) && !found.indented);
        let mut blocks: Vec<Block> =
            whole.map(|found| Block::marked(without_markers(&found.excerpt))).collect();

        let (searched, mut known) =
            (Vec::from_iter(passages.iter().filter(is_searched)), Known::default());
        let found =
            running_text::rules(searched.iter().map(|passage| &passage.excerpt), &mut known);
        let has_fenced = searched
            .iter()
            .zip(&found)
            .any(|(passage, found)| !passage.indented && !found.is_empty());
        for (passage, found) in searched.iter().zip(found) {
            let spare = wanted.is_some() || passage.indented && has_fenced;
            blocks.extend(found.into_iter().map(|block| Block { spare, ..block }));
        }
        Ok(Self { outline, notation, prose, blocks, known })
    }

    pub fn excerpts(&self) -> impl Iterator<Item = &Excerpt> {
        self.blocks.iter().map(|block| &block.excerpt)
    }
}

/// A block without `<CODE BEGINS>` and `<CODE ENDS>`.
fn without_markers(block: &Excerpt) -> Excerpt {
    let (mut kept, mut from) = (Excerpt::empty(block.source()), 0);
    for marker in spacing::lines(block.text()).iter().filter(|line| running_text::is_marker(line)) {
        kept.push_part(block, std::mem::replace(&mut from, marker.end())..marker.start);
    }
    kept.push_part(block, from..block.text().len());
    kept
}
