//! The folder of a library. It is never listed: a file is opened only by the name that a citation gives.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Culprit, Diagnostic};
use crate::load::files;

/// In order of preference.
const EXTENSIONS: [&str; 5] = ["abnf", "txt", "xml", "md", "ebnf"];

pub(super) struct Shelf {
    /// With every link resolved.
    root: PathBuf,
    /// As the option spells it.
    written: String,
}

impl Shelf {
    pub fn new(base: &Path, written: &str) -> Result<Self, Box<Diagnostic>> {
        let path = files::full_path(base, written);
        let Some(root) = path.canonicalize().ok().filter(|root| root.is_dir()) else {
            let error = Diagnostic::new(
                Code::Unreadable,
                format!("the library `{written}` is not a folder"),
            );
            return Err(error
                .help(format!("the path tried was `{}`", path.display()))
                .blame(Culprit::Library)
                .into());
        };
        Ok(Self { root, written: written.to_owned() })
    }

    /// The file of a document, and its path as it is shown.
    pub fn find(&self, name: &str) -> Option<(PathBuf, String)> {
        let is_plain = name.starts_with(|char: char| char.is_ascii_alphabetic())
            && name.chars().all(|char| char.is_ascii_alphanumeric() || "-_.".contains(char));
        let mut stems = vec![name.to_owned(), name.to_lowercase()];
        if let Some(number) = name.strip_prefix("rfc").and_then(|digits| digits.parse::<u32>().ok())
        {
            stems.extend([format!("rfc{number:04}"), format!("RFC{number}")]);
        }
        stems.dedup();
        let files = EXTENSIONS
            .iter()
            .flat_map(|extension| stems.iter().map(move |stem| format!("{stem}.{extension}")));
        files.take_while(|_| is_plain).find_map(|file| {
            let path = self.root.join(&file).canonicalize().ok()?;
            let shown = Path::new(&self.written).join(file).to_string_lossy().into_owned();
            (path.starts_with(&self.root) && path.is_file()).then_some((path, shown))
        })
    }
}

/// In lower case, the last word before each `=` of a text. So it has every name that the text defines,
/// and takes far less time than parsing it.
pub(super) fn possible_names(text: &str) -> HashSet<String> {
    let before = text.match_indices('=').map(|(at, _)| {
        let before = text[..at].trim_end_matches([':', '/']).trim_end();
        let before = before.trim_end_matches('>').trim_end_matches("&gt;");
        let name = before
            .rsplit(|char: char| !char.is_alphanumeric() && char != '-' && char != '_')
            .next();
        name.unwrap_or_default().to_ascii_lowercase()
    });
    before.collect()
}
