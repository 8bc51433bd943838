//! What patches and hooks change in the table.

use std::collections::HashMap;

use super::find::split_label;
use super::nearest::loose;
use super::scope::{self, Unresolved};
use super::table::{NamespaceId, OWN, Table, defined_twice, missing_base};
use super::{Case, RuleId};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::{Definition, Name, NodeKind};

impl Table {
    /// Applies one patch: `=` replaces or adds a rule, and `=/` extends one.
    pub fn patch(&mut self, mut definitions: Vec<Definition>) -> Vec<Diagnostic> {
        // A base goes in first, or it would wipe out its own patch's extensions.
        definitions.sort_by_key(|definition| definition.extends);
        let mut errors = Vec::new();
        let mut replaced = HashMap::new();
        for definition in definitions {
            self.note_swallowed(&definition);
            let id = match self.patched_rule(&definition) {
                Ok(id) => id,
                Err(error) => {
                    errors.push(*error);
                    continue;
                }
            };
            let entry = &mut self.entries[id.index()];
            if !definition.extends {
                let print = definition.body.fingerprint();
                if replaced.insert(id, print.clone()).is_some_and(|earlier| earlier != print) {
                    let help = "remove one, or write `=/` to add alternatives";
                    errors.push(defined_twice((&definition.name, entry.span), &definition, help));
                }
                entry.doubtful = false;
                entry.parts.clear();
                entry.diagnostics.clear();
                entry.span = definition.span;
            }
            entry.push(definition, true);
        }
        errors
    }

    fn patched_rule(&mut self, definition: &Definition) -> Result<RuleId, Box<Diagnostic>> {
        let Definition { name, span, .. } = definition;
        let core = self.get(self.core(), name);
        let explain = |why| scope::explain(self, name, *span, why);
        let namespace = match &name.label {
            Some(label) => self.labelled(label).ok_or_else(|| explain(Unresolved::UnknownLabel))?,
            None => OWN,
        };
        if let Some(id) = self.get(namespace, name) {
            return Ok(id);
        }
        // `host = URI:host` says which import the name means, and replaces none.
        let chooses = definition.body.contains(|kind| {
            matches!(kind, NodeKind::Name(used) if used.label.is_some() && used.key() == name.key())
        });
        if name.label.is_none() && core.is_none() && !chooses {
            match self.bound(OWN, name, None).unwrap_or_else(|| self.sole_definer(name, |_| true)) {
                Ok(id) => return Ok(id),
                Err(why @ Unresolved::Ambiguous(_)) => {
                    return Err(explain(why).help("put the import's label in front").into());
                }
                Err(_) => {}
            }
        }
        if definition.extends && core.is_none() {
            return Err(missing_base(definition).into());
        }
        let id = self.supply(namespace, name, *span);
        if let Some(core) = core.filter(|_| definition.extends) {
            // A rule that is just its own name means the core rule.
            let mut base = definition.clone();
            base.body.kind = NodeKind::Name(self[core].name.clone());
            base.text = self[core].parts[0].text.clone();
            (base.comments, base.diagnostics) = Default::default();
            self.entries[id.index()].push(base, true);
        }
        Ok(id)
    }

    /// Adds a rule for a hook whose name the grammar uses but does not define.
    pub fn declare_hooked(&mut self, written: &str) {
        let (label, wanted) = split_label(written);
        let within = label.map(|label| self.labelled(label));
        let wanted = loose(wanted);
        let mut uses = Vec::new();
        for entry in &self.entries {
            if within.is_some_and(|namespace| namespace != Some(entry.namespace)) {
                continue;
            }
            for part in &entry.parts {
                part.body.walk(&mut |node| {
                    let name = match &node.kind {
                        NodeKind::Name(name) if loose(&name.text) == wanted => name.clone(),
                        NodeKind::Prose(text) if loose(text) == wanted => {
                            Name::new(text, Case::Insensitive)
                        }
                        _ => return,
                    };
                    let found = self.resolve(part.namespace, part.from_patch, &name);
                    if name.label.is_none() && found.is_err() {
                        uses.push((part.namespace, name, node.span));
                    }
                });
            }
        }
        if let Some((namespace, name, span)) = uses.into_iter().next() {
            self.supply(namespace, &name, span);
        }
    }

    fn supply(&mut self, namespace: NamespaceId, name: &Name, span: Span) -> RuleId {
        let id = self.declare(namespace, name, span);
        self.entries[id.index()].supplied = true;
        id
    }
}
