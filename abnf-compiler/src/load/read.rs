//! Reads every text that the options name into definitions.

use std::path::PathBuf;

use super::files;
use crate::diagnostic::{Code, Culprit, Diagnostic};
use crate::grammar::{CORE_RULES, Definitions};
use crate::options::{Input, Options};
use crate::source::{Decoded, Excerpt, Sources};
use crate::syntax::{Definition, Labels, abnf};

pub(super) struct Reading<'a> {
    options: &'a Options,
    pub sources: Sources,
    pub files: Vec<PathBuf>,
    /// Errors after which any rule may be missing.
    pub gaps: Vec<Diagnostic>,
    /// Errors in the inputs that belong to no rule.
    pub strays: Vec<Diagnostic>,
    /// Diagnostics that count whichever rules are used.
    pub notes: Vec<Diagnostic>,
    culprits: Vec<Culprit>,
}

impl<'a> Reading<'a> {
    pub fn new(options: &'a Options) -> Self {
        let (sources, files, gaps, strays, notes, culprits) = Default::default();
        Self {
            options,
            sources,
            files,
            gaps,
            strays,
            notes,
            culprits,
        }
    }

    pub fn definitions(&mut self) -> Definitions {
        let options = self.options;
        let mut own = Vec::new();
        for (index, input) in options.inputs.iter().enumerate() {
            let culprit = Culprit::Input(index);
            own.extend(match input {
                Input::File(path) => self.file(path, culprit),
                Input::Text(text) => self.text("<grammar>".to_owned(), text, culprit),
            });
        }
        if own.is_empty() && self.gaps.is_empty() {
            self.gaps
                .push(Diagnostic::new(Code::NoRules, "the grammar has no rules"));
        }
        let imports = options.imports.iter().enumerate();
        let imports = imports
            .map(|(i, import)| self.file(&import.path, Culprit::Import(i)))
            .collect();
        let patches = options.patches.iter().enumerate();
        let patches = patches
            .map(|(i, patch)| self.text(format!("<patch {}>", i + 1), patch, Culprit::Patch(i)))
            .collect();
        let core = self.text("<core rules>".to_owned(), CORE_RULES, Culprit::Attribute);
        Definitions {
            own,
            imports,
            patches,
            core,
        }
    }

    /// Blames the option that a diagnostic's text came from, and says whether it is to be shown.
    pub fn place(&self, diagnostic: &mut Diagnostic) -> bool {
        if let Some(span) = diagnostic.span() {
            diagnostic.culprit = self.culprits[span.source.0 as usize];
        }
        true
    }

    fn file(&mut self, written: &str, culprit: Culprit) -> Vec<Definition> {
        let path = files::full_path(&self.options.base, written);
        match files::read(&path, written) {
            Ok(decoded) => {
                self.files.push(path);
                self.text(written.to_owned(), &decoded.text, culprit)
            }
            Err(error) => {
                self.gaps.push(error.blame(culprit));
                Vec::new()
            }
        }
    }

    fn text(&mut self, name: String, text: &str, culprit: Culprit) -> Vec<Definition> {
        let id = self.sources.add(name, Decoded::from_text(text).text);
        self.culprits.push(culprit);
        let labels = if let Culprit::Patch(_) = culprit {
            Labels::Allowed
        } else {
            Labels::Refused
        };
        let parsed = abnf::parse(&Excerpt::whole(id, self.sources[id].text()), labels);
        self.strays.extend(parsed.strays);
        parsed.definitions
    }
}
