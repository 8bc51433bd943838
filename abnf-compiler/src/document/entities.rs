//! XML's character and entity references. No file is opened, and expansion is bounded.

use std::collections::HashMap;

use xmlparser::{Token, Tokenizer};

/// How deep entities may refer to each other.
const MAX_DEPTH: usize = 16;
/// How many bytes of entities' values a document may expand in all.
const MAX_EXPANDED: usize = 1 << 20;

/// Why a reference has no text.
pub(super) enum Refusal {
    Undeclared,
    External,
    TooLarge,
}

#[derive(Default)]
pub(super) struct Entities<'a> {
    /// An external entity has no value.
    declared: HashMap<&'a str, Option<&'a str>>,
    expanded: usize,
}

/// The name in the reference that `text` starts with.
pub(super) fn reference_name(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('&')?;
    let end = rest.find(|c: char| c.is_whitespace() || "&;".contains(c))?;
    rest[end..].starts_with(';').then(|| &rest[..end])
}

impl<'a> Entities<'a> {
    pub fn declare(&mut self, name: &'a str, value: Option<&'a str>) {
        self.declared.entry(name).or_insert(value);
    }

    /// The text that `&name;` stands for, without any markup.
    pub fn expand(&mut self, name: &str) -> Result<String, Refusal> {
        let mut text = String::new();
        self.push_reference(name, 0, &mut text)?;
        Ok(text)
    }

    /// Text with its references expanded, as far as they can be.
    pub fn expand_all(&mut self, written: &str) -> String {
        let mut text = String::new();
        self.push_text(written, 0, &mut text).map_or_else(|_| written.to_owned(), |()| text)
    }

    fn push_reference(
        &mut self,
        name: &str,
        depth: usize,
        text: &mut String,
    ) -> Result<(), Refusal> {
        let Some(&value) = self.declared.get(name).filter(|_| predefined(name).is_none()) else {
            text.push(predefined(name).or_else(|| from_rfc_dtd(name)).ok_or(Refusal::Undeclared)?);
            return Ok(());
        };
        let value = value.ok_or(Refusal::External)?;
        self.expanded += value.len() + 1;
        if depth == MAX_DEPTH || self.expanded > MAX_EXPANDED {
            return Err(Refusal::TooLarge);
        }
        for token in Tokenizer::from_fragment(value, 0..value.len()) {
            match token.map_err(|_| Refusal::Undeclared)? {
                Token::Text { text: inner } => self.push_text(inner.as_str(), depth + 1, text)?,
                Token::Cdata { text: inner, .. } => text.push_str(inner.as_str()),
                _ => {}
            }
        }
        Ok(())
    }

    fn push_text(
        &mut self,
        mut rest: &str,
        depth: usize,
        text: &mut String,
    ) -> Result<(), Refusal> {
        while let Some(at) = rest.find('&') {
            text.push_str(&rest[..at]);
            let name = reference_name(&rest[at..]).ok_or(Refusal::Undeclared)?;
            self.push_reference(name, depth, text)?;
            rest = &rest[at + name.len() + 2..];
        }
        text.push_str(rest);
        Ok(())
    }
}

fn predefined(name: &str) -> Option<char> {
    let value = match name {
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "amp" => return Some('&'),
        "quot" => return Some('"'),
        "apos" => return Some('\''),
        _ => match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => name.strip_prefix('#')?.parse(),
        },
    };
    // Line ends are LF throughout.
    char::from_u32(value.ok()?).map(|character| if character == '\r' { '\n' } else { character })
}

/// The spacing characters that xml2rfc's own DTD declares, which is never read.
fn from_rfc_dtd(name: &str) -> Option<char> {
    match name {
        "nbsp" => Some('\u{A0}'),
        "nbhy" => Some('\u{2011}'),
        "zwsp" => Some('\u{200B}'),
        _ => None,
    }
}
