//! xml2rfc XML, versions 2 and 3: its sections, and its `sourcecode` and `artwork`.

use std::ops::Range;

use xmlparser::{ElementEnd, EntityDefinition, StrSpan, Token, Tokenizer};

use super::entities::{Entities, Refusal, reference_name};
use super::outline::{Numbering, Outline, Section};
use super::{Contents, Passage, marked_notation};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::Excerpt;
use crate::syntax::spacing::squeeze;

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

pub(super) fn read(whole: &Excerpt) -> Result<Contents> {
    let (entities, numbering, sections, passages, open) = Default::default();
    let tag = Tag { name: "".into(), attributes: Vec::new() };
    let prose = Excerpt::empty(whole.source());
    let mut reader = Reader {
        whole,
        prose,
        entities,
        numbering,
        sections,
        passages,
        tag,
        open,
        depth: 0,
        code: None,
    };
    let mut tokens = Tokenizer::from(whole.text());
    loop {
        let at = tokens.stream().pos();
        match tokens.next() {
            Some(Ok(token)) => reader.token(token)?,
            Some(Err(error)) => return Err(reader.malformed(&error.to_string(), at..at)),
            None => break,
        }
    }
    match reader.open.last() {
        Some(name) => Err(reader.malformed("this element is never closed", name.range())),
        None => Ok(Contents {
            outline: Outline(reader.sections),
            passages: reader.passages,
            prose: reader.prose,
        }),
    }
}

/// A start tag.
struct Tag<'a> {
    name: StrSpan<'a>,
    attributes: Vec<(&'a str, &'a str)>,
}

impl<'a> Tag<'a> {
    fn get(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|&(_, value)| value)
    }
}

/// A passage whose element is still open.
struct OpenCode {
    passage: Passage,
    /// How many elements are open round it.
    level: usize,
    /// The element's name, if it says that its content is in another file.
    external: Option<Range<usize>>,
}

struct Reader<'a> {
    whole: &'a Excerpt,
    entities: Entities<'a>,
    numbering: Numbering,
    sections: Vec<Section>,
    passages: Vec<Passage>,
    prose: Excerpt,
    tag: Tag<'a>,
    open: Vec<StrSpan<'a>>,
    /// How many sections are open.
    depth: usize,
    code: Option<OpenCode>,
}

fn is_section(name: &str) -> bool {
    matches!(name, "section" | "appendix")
}

impl<'a> Reader<'a> {
    fn token(&mut self, token: Token<'a>) -> Result<()> {
        match token {
            Token::EntityDeclaration { name, definition, .. } => {
                let value = match definition {
                    EntityDefinition::EntityValue(value) => Some(value.as_str()),
                    EntityDefinition::ExternalId(_) => None,
                };
                self.entities.declare(name.as_str(), value);
            }
            Token::ElementStart { local, .. } => self.tag = Tag { name: local, attributes: vec![] },
            Token::Attribute { local, value, .. } => {
                self.tag.attributes.push((local.as_str(), value.as_str()));
            }
            Token::ElementEnd { end: ElementEnd::Open, .. } => self.start(),
            Token::ElementEnd { end: ElementEnd::Empty, .. } => {
                self.start();
                self.cross_reference();
                self.end(self.tag.name)?;
            }
            Token::ElementEnd { end: ElementEnd::Close(_, name), .. } => self.end(name)?,
            Token::Cdata { text, .. } => {
                if let Some(code) = &mut self.code {
                    code.passage.excerpt.push_verbatim(text.as_str(), text.start());
                }
            }
            Token::Text { text } if self.code.is_some() => self.code_text(text)?,
            Token::Text { text } => {
                self.title_text(text.as_str());
                self.sentence_text(text);
            }
            _ => {}
        }
        Ok(())
    }

    /// Only elements end a paragraph, and a reference has no sentences.
    fn sentence_text(&mut self, text: StrSpan<'a>) {
        if !self.open.iter().rev().take(6).any(|open| open.as_str() == "reference") {
            let plain =
                text.as_str().replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"");
            self.prose
                .push_replacement(&plain.replace("&nbsp;", " ").replace('\n', " "), text.range());
        }
    }

    /// Writes what a start tag adds to the text as it is printed.
    fn print(&mut self) {
        let tag = &self.tag;
        let printed = match (tag.name.as_str(), tag.get("name"), tag.get("value")) {
            ("t" | "li" | "dt" | "section" | "preamble" | "postamble" | "tr", ..) => {
                "\n\n".to_owned()
            }
            ("rfc", ..) => format!("Updates: {}\n\n", tag.get("updates").unwrap_or_default()),
            ("references", ..) => format!("\n\n{}", tag.get("title").unwrap_or_default()),
            ("tt" | "spanx", ..) => "`".to_owned(),
            ("xref" | "relref", ..) if self.code.is_none() => {
                format!(" [{}] ", tag.get("target").unwrap_or_default())
            }
            ("reference", ..) => format!("\n\n[{}]  \"\",", tag.get("anchor").unwrap_or_default()),
            ("seriesInfo", Some(name), Some(value)) => format!(" {name} {value},"),
            _ => return,
        };
        self.prose.push_replacement(&printed, tag.name.range());
    }

    fn start(&mut self) {
        self.print();
        let tag = &self.tag;
        match tag.name.as_str() {
            "back" => self.numbering.start_appendices(),
            "sourcecode" | "artwork" if self.code.is_none() => {
                self.code =
                    marked_notation(tag.get("type").unwrap_or_default()).map(|notation| OpenCode {
                        passage: Passage {
                            excerpt: Excerpt::empty(self.whole.source()),
                            notation,
                            indented: false,
                        },
                        level: self.open.len(),
                        external: tag.get("src").and(notation).map(|_| tag.name.range()),
                    });
            }
            name if is_section(name) => {
                self.depth += 1;
                let number = match tag.get("numbered") {
                    Some("false" | "no") => String::new(),
                    _ => self.numbering.next(self.depth),
                };
                self.sections.push(Section {
                    number,
                    title: self.entities.expand_all(tag.get("title").unwrap_or_default()),
                    anchor: tag.get("anchor").unwrap_or_default().to_owned(),
                    depth: self.depth,
                    start: tag.name.start(),
                });
            }
            _ => {}
        }
        self.open.push(tag.name);
    }

    fn end(&mut self, name: StrSpan<'a>) -> Result<()> {
        if self.open.pop().is_none_or(|open| open.as_str() != name.as_str()) {
            return Err(self.malformed("this tag does not close the open element", name.range()));
        }
        if is_section(&name) {
            self.depth -= 1;
        }
        if let ("name", Some(parent), Some(section)) =
            (name.as_str(), self.open.last(), self.sections.last_mut())
            && is_section(parent)
            && section.start == parent.start()
        {
            section.title = squeeze(&section.title);
        }
        let Some(code) = self.code.take_if(|code| code.level == self.open.len()) else {
            return Ok(());
        };
        if let Some(element) =
            code.external.filter(|_| code.passage.excerpt.text().trim().is_empty())
        {
            let message = "this grammar is in another file, and a document never opens one";
            let error = Diagnostic::new(Code::Document, message).at(self.whole.span(element));
            return Err(error.help("name that file itself in `file`").into());
        }
        self.passages.push(code.passage);
        Ok(())
    }

    /// Writes an empty `xref` as it is printed, since prose cites documents that way.
    fn cross_reference(&mut self) {
        let (tag, Some(code)) = (&self.tag, &mut self.code) else {
            return;
        };
        if let ("xref" | "relref", Some(target)) = (tag.name.as_str(), tag.get("target")) {
            let printed = match tag.get("section").or(tag.get("sec")) {
                Some(section) => format!("[{target}], Section {section}"),
                None => format!("[{target}]"),
            };
            code.passage.excerpt.push_replacement(&printed, tag.name.range());
        }
    }

    fn title_text(&mut self, text: &str) {
        let innermost = &self.open[self.open.len().saturating_sub(4)..];
        let in_name = |pair: &[StrSpan<'_>]| is_section(&pair[0]) && pair[1].as_str() == "name";
        if let Some(section) =
            self.sections.last_mut().filter(|_| innermost.windows(2).any(in_name))
        {
            section.title += &self.entities.expand_all(text);
        }
    }

    fn code_text(&mut self, text: StrSpan<'a>) -> Result<()> {
        let Some(OpenCode { passage, .. }) = &mut self.code else {
            return Ok(());
        };
        let mut done = 0;
        for (at, _) in text.match_indices('&') {
            let Some(name) = reference_name(&text[at..]) else {
                continue;
            };
            let place = text.start() + at..text.start() + at + name.len() + 2;
            let expansion = match self.entities.expand(name) {
                Ok(expansion) => expansion,
                // Unmarked artwork is mostly not grammar, and in a rule this character is an error.
                Err(_) if passage.notation.is_none() => '\u{FFFD}'.to_string(),
                Err(refusal) => {
                    return Err(refused(name, &refusal).at(self.whole.span(place)).into());
                }
            };
            passage.excerpt.push_verbatim(&text[done..at], text.start() + done);
            done = at + place.len();
            passage.excerpt.push_replacement(&expansion, place);
        }
        passage.excerpt.push_verbatim(&text[done..], text.start() + done);
        Ok(())
    }

    fn malformed(&self, cause: &str, place: Range<usize>) -> Box<Diagnostic> {
        let message = format!("the XML is not well formed: {}", brief(cause));
        let error = Diagnostic::new(Code::Document, message).at(self.whole.span(place));
        error.help("mend the document, or copy its grammar into a file of its own").into()
    }
}

fn refused(name: &str, refusal: &Refusal) -> Diagnostic {
    let (code, cause) = match refusal {
        Refusal::Undeclared => (Code::Document, "has no usable declaration in this file"),
        Refusal::External => (Code::Document, "is external, and a document never opens a file"),
        Refusal::TooLarge => (Code::Limit, "expands too far"),
    };
    Diagnostic::new(code, format!("the entity `&{};` {cause}", brief(name)))
        .help("write its text in place, or give that text as another `file`")
}
