//! Which rule a name, or a piece of prose, means.

use std::collections::HashSet;

use super::Case;
use super::citation::{Citation, label_key};
use super::table::{NamespaceId, OWN, Table};
use super::{RuleId, Use};
use crate::diagnostic::{Code, Diagnostic, brief, enumerate};
use crate::source::Span;
use crate::syntax::{Name, NodeKind};

pub(super) enum Unresolved {
    Undefined,
    UnknownLabel,
    /// The import that was cited lacks the name.
    NotIn(NamespaceId),
    Ambiguous(Vec<RuleId>),
    /// The library cannot supply it, as this says.
    Library(Box<Diagnostic>),
}

impl Table {
    pub fn labelled(&self, label: &str) -> Option<NamespaceId> {
        let key = label_key(label);
        self.imports().find(|(_, own)| label_key(own) == key).map(|(namespace, _)| namespace)
    }

    /// Resolves a reference that a rule in `from` makes.
    pub fn resolve(
        &self,
        from: NamespaceId,
        in_patch: bool,
        name: &Name,
    ) -> Result<RuleId, Unresolved> {
        if let Some(label) = &name.label {
            let namespace = self.labelled(label).ok_or(Unresolved::UnknownLabel)?;
            return self.get(namespace, name).ok_or(Unresolved::NotIn(namespace));
        }
        let own = || self.get(OWN, name);
        let bound = || in_patch.then(|| self.bound(OWN, name, None)?.ok()).flatten();
        match self.get(from, name).or_else(|| own().filter(|_| in_patch)).or_else(bound) {
            Some(id) => Ok(id),
            None => self
                .resolve_outside(from, name)
                .or_else(|why| own().filter(|&id| self[id].supplied).ok_or(why)),
        }
    }

    /// What a document's text gives a name to, or the citation at `prose`.
    pub fn bound(
        &self,
        from: NamespaceId,
        name: &Name,
        prose: Option<Span>,
    ) -> Option<Result<RuleId, Unresolved>> {
        let used = (!self.bindings.is_empty()).then(|| Use { from, key: name.key(), prose })?;
        Some(match self.bindings.get(&used)? {
            Ok(namespace) => self.get(*namespace, name).ok_or(Unresolved::NotIn(*namespace)),
            Err(error) => Err(Unresolved::Library(Box::new(error.clone()))),
        })
    }

    /// The rule that the text gives that name to, else the core rule, else the one import's.
    pub fn resolve_outside(&self, from: NamespaceId, name: &Name) -> Result<RuleId, Unresolved> {
        if let Some(bound) = self.bound(from, name, None) {
            return bound;
        }
        match self.get(self.core(), name) {
            Some(id) => Ok(id),
            None => self.sole_definer(name, |namespace| namespace != from),
        }
    }

    /// The rule of that name in the one eligible import that defines it.
    pub fn sole_definer(
        &self,
        name: &Name,
        eligible: impl Fn(NamespaceId) -> bool,
    ) -> Result<RuleId, Unresolved> {
        let imports = self
            .imports()
            .filter(|&(namespace, _)| !self.namespaces[namespace.0].cited && eligible(namespace));
        let mut found: Vec<_> = imports.filter_map(|(import, _)| self.get(import, name)).collect();
        found.sort_unstable();
        found.dedup();
        if found.len() > 1 && !found.iter().all(|&id| self.only_cites_itself(id)) {
            found.retain(|&id| !self.only_cites_itself(id));
        }
        match found[..] {
            [] => Err(Unresolved::Undefined),
            [only] => Ok(only),
            _ => Err(Unresolved::Ambiguous(found)),
        }
    }

    /// Whether a rule says no more than that its name is defined elsewhere.
    fn only_cites_itself(&self, id: RuleId) -> bool {
        let entry = &self[id];
        let Some(NodeKind::Prose(prose)) = entry.sole_body().map(|body| &body.kind) else {
            return false;
        };
        self.citation(prose).is_some_and(|citation| {
            citation.name.is_none_or(|name| name.eq_ignore_ascii_case(&entry.name.text))
        })
    }

    pub fn citation(&self, prose: &str) -> Option<Citation> {
        Citation::read(prose, |word| word == "ABNF" || self.labelled(word).is_some())
    }
}

/// Resolves citations.
pub(super) struct Citations<'a> {
    table: &'a Table,
    /// Each namespace with the imports that its prose cites by name. Such an import is known to
    /// be that document, so it is no candidate for another: HTTP's `Host` is not `[URI]`'s `host`.
    identified: HashSet<(NamespaceId, NamespaceId)>,
}

impl<'a> Citations<'a> {
    pub fn new(table: &'a Table) -> Self {
        let mut citations = Self { table, identified: HashSet::new() };
        for entry in &table.entries {
            if let Some(NodeKind::Prose(prose)) = entry.sole_body().map(|body| &body.kind)
                && let Some(import) = table.citation(prose).and_then(|c| citations.cited(&c))
            {
                citations.identified.insert((entry.namespace, import));
            }
        }
        citations
    }

    /// The import whose label, or else whose file name, is cited.
    fn cited(&self, citation: &Citation) -> Option<NamespaceId> {
        let table = self.table;
        let by_file = || {
            let mut imports = table.imports().map(|(namespace, _)| namespace);
            imports.find(|namespace| citation.cites(&table.namespaces[namespace.0].stem))
        };
        let found =
            citation.documents.iter().find_map(|label| table.labelled(label)).or_else(by_file);
        found.filter(|import| !table.namespaces[import.0].cited)
    }

    /// The rule `name` of the document that a rule in `from` cites.
    pub fn resolve(
        &self,
        from: NamespaceId,
        citation: &Citation,
        (name, span): (&str, Span),
    ) -> Result<RuleId, Unresolved> {
        let table = self.table;
        let name = Name { label: None, text: name.to_owned(), case: Case::Insensitive };
        let core = table.get(table.core(), &name);
        if let Some(import) = self.cited(citation).filter(|&import| import != from) {
            return table.get(import, &name).or(core).ok_or(Unresolved::NotIn(import));
        }
        if let Some(core) = core.filter(|_| citation.cites_abnf_itself()) {
            return Ok(core);
        }
        let eligible = |import| import != from && !self.identified.contains(&(from, import));
        table
            .sole_definer(&name, eligible)
            .or_else(|why| table.bound(from, &name, Some(span)).unwrap_or(Err(why)))
    }
}

/// The error for a name that means no rule.
pub(super) fn explain(table: &Table, name: &Name, span: Span, why: Unresolved) -> Diagnostic {
    let text = brief(&name.text);
    let diagnostic = match why {
        Unresolved::Undefined => {
            let mut help = "define it, name the grammar that does in `import`, or give a `library` of the documents that this one cites".to_owned();
            if text.starts_with("u_") || text.starts_with("e_") {
                help += "; for one of APG's user-defined terminals, use `hooks`";
            }
            Diagnostic::new(Code::UndefinedRule, format!("the rule `{text}` is not defined"))
                .help(help)
        }
        Unresolved::Library(error) => *error,
        Unresolved::UnknownLabel => {
            let label = brief(name.label.as_deref().unwrap_or_default());
            Diagnostic::new(Code::UndefinedRule, format!("there is no import `{label}`"))
                .help(format!("add `import({label} = \"…\")`"))
        }
        Unresolved::NotIn(import) => {
            let label = table.imports().find(|&(id, _)| id == import).map_or("", |found| found.1);
            let message = format!("the import `{label}` does not define `{text}`");
            Diagnostic::new(Code::UndefinedRule, message).help(format!(
                "check its path, or add the rule with `patch = \"{label}:{text} = …\"`"
            ))
        }
        Unresolved::Ambiguous(ids) => {
            let names = ids.iter().map(|&id| format!("`{}`", table.qualified_name(id)));
            let message = format!("`{text}` could be {}", enumerate(names, "or"));
            let first = table.qualified_name(ids[0]);
            Diagnostic::new(Code::AmbiguousName, message)
                .help(format!("say which, as in `patch = \"{text} = {first}\"`"))
        }
    };
    let mut diagnostic = diagnostic.at(span);
    diagnostic.labels.rotate_right(1);
    diagnostic
}
