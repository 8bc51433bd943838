//! What to read, and how.

use std::path::{Path, PathBuf};

use abnf_format::Encoding;

/// The options of the attribute that decide what the grammar is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    /// Where relative paths start.
    pub base: PathBuf,
    /// The texts that together form the grammar, in order.
    pub inputs: Vec<Input>,
    /// Other grammars, each with its own namespace.
    pub imports: Vec<Import>,
    /// A folder of documents, in which those that the grammar cites are looked for.
    pub library: Option<String>,
    /// Texts whose rules replace, extend or add to those of the inputs and imports, in order.
    pub patches: Vec<String>,
    /// The names of the rules that Rust functions stand for.
    pub hooks: Vec<String>,
    /// The parts that are as long as a size before them says.
    pub counted: Vec<Counted>,
    /// Selectors of the alternatives that take only what their siblings do not know.
    pub only_unknown: Vec<String>,
    /// The names of the roots; by default every own rule.
    pub rules: Option<Vec<String>>,
    /// Whether each of `rules` is a [selector](crate::grammar::selector), as that of a type is.
    pub selectors: bool,
    /// What a terminal value is; by default it follows from the values that the grammar names.
    pub encoding: Option<Encoding>,
    /// The part to read of each input that is a whole document.
    pub section: Option<String>,
    /// How the inputs are written; by default as a file's extension says, else ABNF.
    pub notation: Option<Notation>,
    /// How `#` is read.
    pub lists: Lists,
    /// Whether tolerated forms are errors.
    pub strict: bool,
}

/// One text of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// The path of a grammar or of a whole document.
    File(String),
    /// Grammar text in place.
    Text(String),
}

/// A grammar whose rules others may use.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    /// What prose cites it as, and the `LABEL` of `LABEL:name`.
    pub label: String,
    /// The path of a grammar or of a whole document.
    pub path: String,
}

impl Import {
    /// Its file, and any section after a `#`. If a file has the whole path, that is meant.
    pub(crate) fn split(&self, base: &Path) -> (&str, Option<&str>) {
        let parts = self.path.rsplit_once('#').filter(|_| !base.join(&self.path).exists());
        parts.map_or((&self.path, None), |(file, section)| (file, Some(section)))
    }

    /// The name of its file, without the extension.
    pub(crate) fn stem(&self, base: &Path) -> String {
        Path::new(self.split(base).0).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}

/// Counted data, as two selectors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counted {
    /// The data.
    pub data: String,
    /// The number before it.
    pub size: String,
}

/// A way of writing grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// RFC 5234 and RFC 7405.
    Abnf,
    /// ISO/IEC 14977, Wirth's form, or that of the W3C or of Go.
    Ebnf,
}

/// The two readings of a `#` list (RFC 9110, section 5.6.1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lists {
    /// Empty elements are skipped and not counted.
    #[default]
    Recipient,
    /// There are no empty elements.
    Sender,
}
