//! Opens the texts that the options name, and finds out what each is.

use std::path::{Path, PathBuf};

use super::files;
use crate::diagnostic::{Code, Culprit, Diagnostic};
use crate::document::{Document, Format, Part};
use crate::options::{Input, Notation, Options};
use crate::source::{Decoded, Excerpt, SourceId, Sources};

/// A text that is ready to be parsed.
pub(super) struct Text {
    pub source: SourceId,
    /// The option that names it.
    pub culprit: Culprit,
    pub content: Content,
    /// Whether its characters beyond ASCII are a guess.
    pub guessed: bool,
}

pub(super) enum Content {
    Grammar(Excerpt, Notation),
    /// Text in place beside an EBNF grammar. It is ABNF if only that reading is sound, since ABNF
    /// can state what EBNF leaves to prose.
    EbnfOrAbnf(Excerpt),
    Document(Box<Document>, Part),
}

impl Text {
    /// Its sentences, with any rules among them.
    pub fn prose(&self) -> &Excerpt {
        match &self.content {
            Content::Grammar(excerpt, _) | Content::EbnfOrAbnf(excerpt) => excerpt,
            Content::Document(document, _) => &document.prose,
        }
    }

    /// The parts that are to be tried as EBNF.
    pub fn ebnf(&self) -> Vec<&Excerpt> {
        match &self.content {
            Content::Grammar(excerpt, Notation::Ebnf) | Content::EbnfOrAbnf(excerpt) => {
                vec![excerpt]
            }
            Content::Document(document, _) if document.notation == Notation::Ebnf => {
                document.excerpts().collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Every text that could be opened: the inputs, the imports, the patches and what is
/// read of the library, in that order.
#[derive(Default)]
pub(super) struct Texts {
    pub texts: Vec<Text>,
    pub sources: Sources,
    pub files: Vec<PathBuf>,
    /// Why the others could not.
    pub errors: Vec<Diagnostic>,
}

type Opened = Result<Text, Box<Diagnostic>>;

impl Texts {
    pub fn open(options: &Options) -> Self {
        let mut all = Self::default();
        let is_text = |input: &&Input| matches!(input, Input::Text(_));
        let several = options.inputs.iter().filter(is_text).count() > 1;
        let mut in_place = 0;
        for (index, input) in options.inputs.iter().enumerate() {
            let culprit = Culprit::Input(index);
            let opened = match input {
                Input::File(path) => all.file(path, options.section.as_deref(), options, culprit),
                Input::Text(text) => {
                    in_place += 1;
                    let name =
                        if several { format!("<grammar {in_place}>") } else { "<grammar>".into() };
                    all.in_place(name, text, options.notation, options, culprit)
                }
            };
            all.keep(opened, culprit);
        }
        for (index, import) in options.imports.iter().enumerate() {
            let culprit = Culprit::Import(index);
            let (path, section) = import.split(&options.base);
            let opened = all.file(path, section, options, culprit);
            all.keep(opened, culprit);
        }
        for (index, patch) in options.patches.iter().enumerate() {
            let (name, culprit) = (format!("<patch {}>", index + 1), Culprit::Patch(index));
            let opened = all.in_place(name, patch, None, options, culprit);
            all.keep(opened, culprit);
        }
        all
    }

    fn keep(&mut self, opened: Opened, culprit: Culprit) {
        match opened {
            Ok(text) => self.texts.push(text),
            Err(error) => self.errors.push(error.blame(culprit)),
        }
    }

    pub fn add_source(&mut self, name: String, text: String) -> Excerpt {
        let id = self.sources.add(name, text);
        Excerpt::whole(id, self.sources[id].text())
    }

    fn file(
        &mut self,
        written: &str,
        section: Option<&str>,
        options: &Options,
        culprit: Culprit,
    ) -> Opened {
        let path = files::full_path(&options.base, written);
        let read = files::read(&path, written);
        self.track(path);
        self.decoded(written, read?, section, options, culprit)
    }

    /// Notes a file whose content bears on the grammar.
    pub fn track(&mut self, path: PathBuf) {
        if path.is_file() && !self.files.contains(&path) {
            self.files.push(path);
        }
    }

    pub fn decoded(
        &mut self,
        written: &str,
        Decoded { text, guessed }: Decoded,
        section: Option<&str>,
        options: &Options,
        culprit: Culprit,
    ) -> Opened {
        let extension = extension(written);
        let notation = match culprit {
            Culprit::Input(_) => options.notation.or(notation_of(&extension)),
            _ => notation_of(&extension),
        };
        let format = Format::detect(&extension, &text, notation);
        let whole = self.add_source(written.to_owned(), text);
        let source = whole.source();
        let content = match format {
            Some(format) => {
                let default =
                    if let Culprit::Input(_) = culprit { Part::Default } else { Part::Cited };
                let part = section.map_or(default, |section| Part::Named(section.to_owned()));
                Content::Document(Box::new(Document::read(format, &whole, notation)?), part)
            }
            None if section.is_some() && matches!(culprit, Culprit::Import(_)) => {
                let error =
                    Diagnostic::new(Code::InvalidOption, "`#section` needs a whole document");
                return Err(error.help("remove it from the import's path").into());
            }
            None => {
                Content::Grammar(whole, notation.or(options.notation).unwrap_or(Notation::Abnf))
            }
        };
        Ok(Text { source, culprit, content, guessed })
    }

    fn in_place(
        &mut self,
        name: String,
        text: &str,
        notation: Option<Notation>,
        options: &Options,
        culprit: Culprit,
    ) -> Opened {
        files::check_size(text.len(), &name)?;
        let whole = self.add_source(name, Decoded::from_text(text).text);
        let source = whole.source();
        let beside_ebnf = || {
            let is_ebnf =
                |input: &Input| matches!(input, Input::File(path) if extension(path) == "ebnf");
            let mut inputs =
                self.texts.iter().filter(|text| matches!(text.culprit, Culprit::Input(_)));
            options.inputs.iter().any(is_ebnf) && options.notation.is_none()
                || inputs.any(|text| !text.ebnf().is_empty())
        };
        let content = match notation {
            None if beside_ebnf() => Content::EbnfOrAbnf(whole),
            _ => Content::Grammar(whole, notation.unwrap_or(Notation::Abnf)),
        };
        Ok(Text { source, culprit, content, guessed: false })
    }
}

fn extension(path: &str) -> String {
    Path::new(path).extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn notation_of(extension: &str) -> Option<Notation> {
    match extension {
        "abnf" => Some(Notation::Abnf),
        "ebnf" => Some(Notation::Ebnf),
        _ => None,
    }
}
