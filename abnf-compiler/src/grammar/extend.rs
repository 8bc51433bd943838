//! `=/` on a rule of another document.

use super::RuleId;
use super::scope::{self, Unresolved};
use super::table::{OWN, Part, Table};
use crate::syntax::{Node, NodeKind};

impl Table {
    /// Gives each rule that has only extensions the definitions of the one that it extends.
    pub fn extend_across(&mut self) {
        // Those of the own rules come last, so that every name ends up meaning them.
        for id in self.ids().collect::<Vec<_>>().into_iter().rev() {
            self.find_base(id);
        }
    }

    /// It recurses once for each namespace at most.
    fn find_base(&mut self, id: RuleId) {
        let Some(error) = self.entries[id.index()].baseless.take() else { return };
        let (name, namespace, span) = (self[id].name.clone(), self[id].namespace, self[id].span);
        let find = |table: &Self| {
            let base = table.bound(namespace, &name, None);
            base.unwrap_or_else(|| {
                table.sole_definer(&name, |other| {
                    other != namespace
                        && (namespace == OWN
                            || table
                                .get(other, &name)
                                .is_some_and(|id| table[id].baseless.is_none()))
                })
            })
        };
        find(self).into_iter().for_each(|base| self.find_base(base));
        let (mut parts, diagnostics) = match find(self) {
            Ok(base) if base != id => {
                // An import that extends another does not change what that one's own rules mean.
                if namespace == OWN || self.namespaces[namespace.0].cited {
                    self.redirect(base, id);
                }
                (self[base].parts.clone(), self[base].diagnostics.clone())
            }
            missing => {
                let error = match missing {
                    Ok(_) | Err(Unresolved::Undefined) => error,
                    Err(why @ Unresolved::Ambiguous(_)) => scope::explain(self, &name, span, why),
                    Err(why) => {
                        error.help(scope::explain(self, &name, span, why).help.unwrap_or_default())
                    }
                };
                // The unknown base may be what ends the rule's recursion.
                let (body, (text, comments)) =
                    (Node { kind: NodeKind::Invalid, span }, Default::default());
                (vec![Part { namespace, body, text, comments, from_patch: false }], vec![error])
            }
        };
        let entry = &mut self.entries[id.index()];
        parts.append(&mut entry.parts);
        entry.parts = parts;
        entry.diagnostics.extend(diagnostics);
    }
}
