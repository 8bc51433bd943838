//! The grammars at hand: the own one, the imports, and the documents of the library as they are needed.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use super::shelf::{Shelf, possible_names};
use crate::diagnostic::{Culprit, Diagnostic};
use crate::document::{Cite, References, Sentence, sentences};
use crate::grammar::{Definitions, NamespaceId, OWN, label_key};
use crate::load::texts::Texts;
use crate::load::{files, parse};
use crate::options::{Input, Options};
use crate::source::Decoded;
use crate::syntax::Definition;

/// One grammar. Its place among the works is its namespace.
pub(super) struct Work {
    pub label: String,
    /// Its texts, as indexes.
    pub texts: Vec<usize>,
    pub rules: Rc<[Definition]>,
    by_name: HashMap<String, Vec<usize>>,
    said: OnceCell<Rc<Said>>,
}

/// What a work says of other documents.
#[derive(Default)]
pub(super) struct Said {
    pub references: References,
    pub sentences: Vec<Sentence>,
}

/// A document of the library.
enum Volume {
    Missing,
    /// It has been read, and not yet parsed.
    Closed(String, Decoded, HashSet<String>),
    Open(NamespaceId),
}

/// What a cited document is to a name.
pub(super) enum Opened {
    Missing,
    /// It cannot have the name.
    Silent,
    Work(NamespaceId),
}

pub(super) struct Works<'a> {
    pub all: Vec<Work>,
    pub texts: &'a mut Texts,
    pub options: &'a Options,
    pub shelf: Option<Shelf>,
    pub errors: Vec<Diagnostic>,
    core: Vec<Definition>,
    volumes: HashMap<String, Volume>,
    /// The files of the inputs and imports, which the library may hold too.
    given: Vec<(PathBuf, NamespaceId)>,
}

impl Work {
    fn new(label: String, texts: Vec<usize>, rules: Vec<Definition>) -> Self {
        let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
        for (at, rule) in rules.iter().enumerate() {
            by_name.entry(rule.name.text.to_ascii_lowercase()).or_default().push(at);
        }
        Self { label, texts, rules: rules.into(), by_name, said: OnceCell::new() }
    }

    /// The definitions of a name in lower case. A doubtful one counts only if there is no other.
    pub fn definitions(&self, key: &str) -> Vec<&Definition> {
        let mut all =
            Vec::from_iter(self.by_name.get(key).into_iter().flatten().map(|&at| &self.rules[at]));
        if all.iter().any(|rule| !rule.doubtful && !rule.extends) {
            all.retain(|rule| !rule.doubtful || rule.extends);
        }
        all
    }

    pub fn defines(&self, key: &str) -> bool {
        self.by_name.contains_key(key)
    }
}

impl std::ops::Index<NamespaceId> for Works<'_> {
    type Output = Work;

    fn index(&self, id: NamespaceId) -> &Work {
        &self.all[id.0]
    }
}

impl<'a> Works<'a> {
    /// Takes the own and the imported rules out of `definitions`.
    pub fn new(texts: &'a mut Texts, definitions: &mut Definitions, options: &'a Options) -> Self {
        let named = |test: &dyn Fn(Culprit) -> bool| {
            (0..texts.texts.len()).filter(|&at| test(texts.texts[at].culprit)).collect()
        };
        let own = named(&|culprit| matches!(culprit, Culprit::Input(_)));
        let mut all = vec![Work::new(String::new(), own, std::mem::take(&mut definitions.own))];
        for (index, (import, rules)) in
            options.imports.iter().zip(definitions.imports.drain(..)).enumerate()
        {
            all.push(Work::new(
                import.label.clone(),
                named(&|culprit| culprit == Culprit::Import(index)),
                rules,
            ));
        }
        let inputs = options.inputs.iter().filter_map(|input| {
            if let Input::File(path) = input { Some((&**path, OWN)) } else { None }
        });
        let imports = options
            .imports
            .iter()
            .zip(1..)
            .map(|(import, id)| (import.split(&options.base).0, NamespaceId(id)));
        let real =
            |(path, id)| Some((files::full_path(&options.base, path).canonicalize().ok()?, id));
        let (given, mut errors) = (inputs.chain(imports).filter_map(real).collect(), Vec::new());
        let shelf = options.library.as_ref().and_then(|path| {
            Shelf::new(&options.base, path).map_err(|error| errors.push(*error)).ok()
        });
        Self {
            all,
            texts,
            options,
            shelf,
            errors,
            core: definitions.core.clone(),
            volumes: HashMap::new(),
            given,
        }
    }

    pub fn imports(&self) -> impl Iterator<Item = NamespaceId> + use<> {
        (1..=self.options.imports.len()).map(NamespaceId)
    }

    pub fn is_cited(&self, id: NamespaceId) -> bool {
        id.0 > self.options.imports.len()
    }

    /// The name of its first file.
    pub fn path(&self, id: NamespaceId) -> &str {
        self[id]
            .texts
            .first()
            .map_or("", |&at| self.texts.sources[self.texts.texts[at].source].name())
    }

    pub fn said(&self, id: NamespaceId) -> Rc<Said> {
        let read = || {
            let mut said = Said::default();
            for &text in self[id].texts.iter().rev() {
                let (references, found) =
                    sentences(self.texts.texts[text].prose(), &self[id].rules);
                said.sentences.extend(found);
                said.references.append(references);
            }
            Rc::new(said)
        };
        self[id].said.get_or_init(read).clone()
    }

    /// The import that has a citation's label or its document's name.
    pub fn import(&self, cite: &Cite) -> Option<NamespaceId> {
        let wanted = [label_key(&cite.label), label_key(&cite.name)];
        self.imports().zip(&self.options.imports).find_map(|(id, import)| {
            [&import.label, &import.stem(&self.options.base)]
                .iter()
                .any(|name| wanted.contains(&label_key(name)))
                .then_some(id)
        })
    }

    /// Opens a cited document, unless a quick look shows that it does not define `key`.
    pub fn open(&mut self, cite: &Cite, key: Option<&str>) -> Opened {
        if let Some(import) = self.import(cite) {
            return Opened::Work(import);
        }
        let volume = self.volumes.remove(&cite.name).unwrap_or_else(|| self.fetch(&cite.name));
        let volume = match volume {
            Volume::Closed(shown, text, names) if key.is_none_or(|key| names.contains(key)) => {
                self.parse(&cite.name, &shown, text)
            }
            volume => volume,
        };
        match self.volumes.entry(cite.name.clone()).or_insert(volume) {
            Volume::Missing => Opened::Missing,
            Volume::Closed(..) => Opened::Silent,
            Volume::Open(id) => Opened::Work(*id),
        }
    }

    fn fetch(&mut self, name: &str) -> Volume {
        let Some((path, shown)) = self.shelf.as_ref().and_then(|shelf| shelf.find(name)) else {
            return Volume::Missing;
        };
        if let Some(&(_, id)) = self.given.iter().find(|given| given.0 == path) {
            return Volume::Open(id);
        }
        let read = files::read(&path, &shown);
        self.texts.track(path);
        match read {
            Ok(text) => {
                let names = possible_names(&text.text);
                Volume::Closed(shown, text, names)
            }
            Err(error) => self.refuse(*error),
        }
    }

    fn parse(&mut self, name: &str, shown: &str, text: Decoded) -> Volume {
        let text =
            match self.texts.decoded(shown, text, None, &Options::default(), Culprit::Library) {
                Ok(text) => text,
                Err(error) => return self.refuse(*error),
            };
        let (rules, label) =
            (parse::cited(&text, &self.core), name.replace("rfc", "RFC").replace('.', "-"));
        self.all.push(Work::new(label, vec![self.texts.texts.len()], rules));
        self.texts.texts.push(text);
        Volume::Open(NamespaceId(self.all.len() - 1))
    }

    /// A document that cannot be read may be the one that defines a name.
    fn refuse(&mut self, error: Diagnostic) -> Volume {
        self.errors.push(error.blame(Culprit::Library));
        Volume::Missing
    }
}
