//! Every rule of every namespace, each merged from its definitions.

use std::collections::{HashMap, HashSet};

use super::{Bindings, Case, Origin, RuleId};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::{Comment, Span};
use crate::syntax::{Definition, Name, Node};

/// An index into [`Table::namespaces`]: the own rules, then each import, then each document of
/// the library, then the core rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NamespaceId(pub usize);

pub(crate) const OWN: NamespaceId = NamespaceId(0);

pub(super) struct Namespace {
    pub origin: Origin,
    /// An import's file name without its extension.
    pub stem: String,
    /// Whether it is a document of the library, which only bindings and labels lead to.
    pub cited: bool,
    by_name: HashMap<String, RuleId>,
    by_lower_case: HashMap<String, RuleId>,
}

/// A rule whose references are still names.
pub(super) struct Entry {
    pub name: Name,
    pub namespace: NamespaceId,
    pub span: Span,
    /// The base, then each extension. A rule that only a hook supplies has none.
    pub parts: Vec<Part>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether a patch or a hook added it, so that it may fill a gap in any namespace.
    pub supplied: bool,
    /// Whether all its definitions are [doubtful](Definition::doubtful).
    pub doubtful: bool,
    /// The error for extensions that have no base, as long as none is found.
    pub baseless: Option<Diagnostic>,
}

/// One definition of a rule.
#[derive(Clone)]
pub(super) struct Part {
    /// Where its names are looked up.
    pub namespace: NamespaceId,
    pub body: Node,
    pub text: String,
    pub comments: Vec<Comment>,
    pub from_patch: bool,
}

/// Here a [`RuleId`] is an index into `entries`; the grammar numbers the rules that it keeps anew.
#[derive(Default)]
pub(super) struct Table {
    pub namespaces: Vec<Namespace>,
    pub entries: Vec<Entry>,
    /// Names, in lower case, whose definitions may lie in garbled text.
    pub swallowed: HashSet<String>,
    pub bindings: Bindings,
}

impl std::ops::Index<RuleId> for Table {
    type Output = Entry;

    fn index(&self, id: RuleId) -> &Entry {
        &self.entries[id.index()]
    }
}

impl Entry {
    /// The body, if there is just one definition.
    pub fn sole_body(&self) -> Option<&Node> {
        if let [only] = &self.parts[..] { Some(&only.body) } else { None }
    }

    pub fn push(&mut self, definition: Definition, from_patch: bool) {
        let Definition { body, text, comments, diagnostics, .. } = definition;
        self.parts.push(Part { namespace: self.namespace, body, text, comments, from_patch });
        self.diagnostics.extend(diagnostics);
    }
}

impl Table {
    pub fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.entries.len() as u32).map(RuleId)
    }

    pub fn core(&self) -> NamespaceId {
        NamespaceId(self.namespaces.len() - 1)
    }

    /// Each import and its label.
    pub fn imports(&self) -> impl Iterator<Item = (NamespaceId, &str)> {
        self.namespaces.iter().enumerate().filter_map(|(index, namespace)| {
            match &namespace.origin {
                Origin::Imported(label) => Some((NamespaceId(index), label.as_str())),
                _ => None,
            }
        })
    }

    pub fn origin(&self, id: RuleId) -> &Origin {
        &self.namespaces[self[id].namespace.0].origin
    }

    /// The name for a message: `LABEL:name` for an imported rule.
    pub fn qualified_name(&self, id: RuleId) -> String {
        match self.origin(id) {
            Origin::Imported(label) => format!("{label}:{}", brief(&self[id].name.text)),
            _ => brief(&self[id].name.text),
        }
    }

    /// The rule of that name in one namespace. The name's label plays no part.
    pub fn get(&self, namespace: NamespaceId, name: &Name) -> Option<RuleId> {
        let namespace = &self.namespaces[namespace.0];
        let any_case = || match name.case {
            Case::Insensitive => namespace.by_lower_case.get(&name.text.to_ascii_lowercase()),
            Case::Sensitive => None,
        };
        namespace.by_name.get(&name.text).or_else(any_case).copied()
    }

    /// Adds a rule that has no definition yet.
    pub fn declare(&mut self, namespace: NamespaceId, name: &Name, span: Span) -> RuleId {
        let id = RuleId(self.entries.len() as u32);
        let names = &mut self.namespaces[namespace.0];
        names.by_name.insert(name.text.clone(), id);
        names.by_lower_case.entry(name.text.to_ascii_lowercase()).or_insert(id);
        self.entries.push(Entry {
            name: Name { label: None, ..name.clone() },
            namespace,
            span,
            parts: Vec::new(),
            diagnostics: Vec::new(),
            supplied: false,
            doubtful: false,
            baseless: None,
        });
        id
    }

    /// Makes each name that meant one rule mean another.
    pub fn redirect(&mut self, from: RuleId, to: RuleId) {
        let key = self[from].name.text.to_ascii_lowercase();
        for Namespace { by_name, by_lower_case, .. } in &mut self.namespaces {
            if by_lower_case.get(&key) == Some(&from) {
                by_name
                    .values_mut()
                    .chain(by_lower_case.values_mut())
                    .filter(|id| **id == from)
                    .for_each(|id| *id = to);
            }
        }
    }

    pub fn note_swallowed(&mut self, definition: &Definition) {
        self.swallowed.extend(definition.swallowed.iter().map(|name| name.to_ascii_lowercase()));
    }

    pub fn add_namespace(&mut self, origin: Origin, stem: String, definitions: Vec<Definition>) {
        let namespace = NamespaceId(self.namespaces.len());
        let (by_name, by_lower_case) = Default::default();
        self.namespaces.push(Namespace { origin, stem, cited: false, by_name, by_lower_case });
        let first = self.entries.len();
        let mut groups: Vec<Vec<Definition>> = Vec::new();
        for definition in definitions {
            self.note_swallowed(&definition);
            let id = self.get(namespace, &definition.name).unwrap_or_else(|| {
                groups.push(Vec::new());
                self.declare(namespace, &definition.name, definition.span)
            });
            groups[id.index() - first].push(definition);
        }
        for (entry, group) in self.entries[first..].iter_mut().zip(groups) {
            merge(entry, group);
        }
    }
}

/// Fills an entry from all the definitions of its name.
fn merge(entry: &mut Entry, mut group: Vec<Definition>) {
    entry.doubtful = group.iter().all(|definition| definition.doubtful);
    if group.iter().any(|definition| !definition.doubtful && !definition.extends) {
        let certain = group.iter().filter(|definition| !definition.doubtful);
        let prints: Vec<String> = certain.map(|definition| definition.body.fingerprint()).collect();
        for other in group.extract_if(.., |other| other.doubtful && !other.extends) {
            let differs = !prints.contains(&other.body.fingerprint());
            entry.diagnostics.extend(differs.then(|| not_a_rule(&other.name, other.span)));
        }
        (entry.name, entry.span) = (group[0].name.clone(), group[0].span);
    }
    match group.iter().position(|definition| !definition.extends) {
        Some(0) => {}
        Some(base) => {
            entry.diagnostics.push(extension_first(&group[0], &group[base]));
            group[..=base].rotate_right(1);
            entry.span = group[0].span;
        }
        None => entry.baseless = Some(missing_base(&group[0])),
    }
    if group.len() == 1 {
        return entry.push(group.remove(0), false);
    }
    let base_is_sound = !group[0].has_errors();
    let mut seen = HashMap::new();
    for (index, definition) in group.into_iter().enumerate() {
        let print = (definition.extends, definition.body.fingerprint());
        if let Some(&earlier) = seen.get(&print).filter(|_| !definition.has_errors()) {
            entry.diagnostics.push(repeated(&definition, earlier));
            continue;
        }
        seen.insert(print, definition.span);
        if index == 0 || definition.extends {
            entry.push(definition, false);
        } else if definition.has_errors() {
            entry.diagnostics.extend(definition.diagnostics);
        } else if base_is_sound {
            entry.diagnostics.push(redefinition(entry, &definition));
        }
    }
}

/// The warning for a doubtful definition that is left out.
pub(super) fn not_a_rule(name: &Name, span: Span) -> Diagnostic {
    let message = format!(
        "`{} =` is taken for a formula, a legend or code, and not a rule",
        brief(&name.text)
    );
    Diagnostic::new(Code::LeftOut, message).at(span).help("if it is one, write it with `patch`")
}

pub(super) fn missing_base(extension: &Definition) -> Diagnostic {
    let name = brief(&extension.name.text);
    Diagnostic::new(Code::MissingBase, format!("`=/` extends `{name}`, which has no definition"))
        .at(extension.span)
        .help(format!(
            "name the grammar that defines `{name}` in `import` or as another `file`, or write `=`"
        ))
}

fn extension_first(extension: &Definition, base: &Definition) -> Diagnostic {
    let message = format!("`=/` extends `{}` before it is defined", brief(&extension.name.text));
    Diagnostic::new(Code::ExtensionFirst, message)
        .at(extension.span)
        .label(base.span, "defined here")
        .help("put the definition with `=` first")
}

fn repeated(definition: &Definition, earlier: Span) -> Diagnostic {
    let message = format!("the definition of `{}` is repeated", brief(&definition.name.text));
    Diagnostic::new(Code::RepeatedDefinition, message)
        .at(definition.span)
        .label(earlier, "first written here")
        .help("remove one of them")
}

fn redefinition(entry: &Entry, second: &Definition) -> Diagnostic {
    let help = if entry.span.source != second.span.source {
        "give one of the files its own namespace with `import`, or choose with `patch`"
    } else if second.name.case == Case::Sensitive {
        "rename one, join them with `|`, or choose with `patch`"
    } else {
        "rename one, write `=/` to add alternatives, or choose with `patch`"
    };
    defined_twice((&entry.name, entry.span), second, help)
}

/// The error for a definition that differs from the `first` of its rule.
pub(super) fn defined_twice(first: (&Name, Span), second: &Definition, help: &str) -> Diagnostic {
    let (name, other) = (brief(&first.0.text), brief(&second.name.text));
    let mut message = format!("`{name}` has two different definitions");
    if name != other {
        message += &format!(": names ignore case, so `{other}` is the same rule");
    }
    Diagnostic::new(Code::Redefinition, message)
        .label(second.span, "defined again here")
        .label(first.1, "first defined here")
        .help(help)
}
