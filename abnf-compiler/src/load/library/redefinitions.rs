//! Own rules that seem meant to replace those of a cited document, which only a patch does.

use std::collections::HashSet;

use super::leads::mentions;
use super::works::Works;
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::grammar::{NamespaceId, OWN, is_core_name};
use crate::syntax::{Definition, NodeKind};

/// A warning for each own rule that a needed one shares its name with, if no own rule uses it or its
/// comment says that it is a change.
pub(super) fn warnings(
    works: &Works<'_>,
    needed: &HashSet<(NamespaceId, String)>,
    patches: &[Definition],
) -> Vec<Diagnostic> {
    let own = &works[OWN].rules;
    let warning = |rule: &Definition| {
        let key = rule.name.text.to_ascii_lowercase();
        let differs = |&id: &NamespaceId| {
            works.is_cited(id)
                && needed.contains(&(id, key.clone()))
                && works[id].rules.iter().any(|user| {
                    !user.extends
                        && mentions(user, &key)
                        && needed.contains(&(id, user.name.text.to_ascii_lowercase()))
                })
                && works[id].definitions(&key).iter().any(|other| {
                    other.name.text == rule.name.text
                        && other.body.fingerprint() != rule.body.fingerprint()
                })
        };
        let other = (0..works.all.len()).map(NamespaceId).find(differs)?;
        let text = rule.text.to_lowercase();
        let is_change =
            ["redefin", "replac", "overrid", "updat"].iter().any(|word| text.contains(word));
        let is_settled = is_core_name(&key)
            || patches.iter().any(|patch| patch.name.text.eq_ignore_ascii_case(&key));
        (!is_settled && (is_change || !own.iter().any(|user| mentions(user, &key)))).then(|| {
            let (name, label) = (brief(&rule.name.text), &works[other].label);
            Diagnostic::new(
                Code::ShadowedRule,
                format!("`{name}` does not replace `{label}:{name}` in that document's rules"),
            )
            .at(rule.span)
            .help(format!(
                "if it should, give this definition to that one: `patch = \"{label}:{name} = …\"`"
            ))
        })
    };
    let is_written_out = |rule: &&Definition| {
        !rule.extends && !rule.doubtful && !matches!(rule.body.kind, NodeKind::Prose(_))
    };
    own.iter().filter(is_written_out).filter_map(warning).collect()
}
