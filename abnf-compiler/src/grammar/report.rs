//! Turns the findings in the rules that are used into diagnostics, one for each cause.

use std::collections::{HashMap, HashSet};

use super::RuleId;
use super::draft::{Draft, Finding};
use super::names::{constant_name, function_name};
use super::nearest::nearest;
use super::table::Table;
use crate::diagnostic::{Code, Diagnostic};

/// How many names may be compared in all for suggestions, beyond the first search.
const SUGGESTION_BUDGET: usize = 200_000;

pub(super) fn findings(table: &Table, drafts: &mut [Draft], used: &[bool]) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut reported = HashSet::new();
    let mut compared = 0;
    let drafts = drafts
        .iter_mut()
        .zip(used)
        .filter(|(draft, used)| **used && draft.hook.is_none());
    for (draft, _) in drafts {
        let namespace = table[draft.owner].namespace;
        for Finding {
            mut diagnostic,
            missing,
        } in std::mem::take(&mut draft.findings)
        {
            if let Some(name) = missing {
                let key = name.to_ascii_lowercase();
                if table.swallowed.contains(&key) {
                    // The garbled rule's own error is the cause, if that rule is reported at all.
                    diagnostic.help = Some("start its definition on a line of its own".to_owned());
                } else if compared < SUGGESTION_BUDGET
                    && !reported.contains(&(namespace, key.clone()))
                {
                    compared += table.entries.len();
                    suggest(table, draft.owner, &name, &mut diagnostic);
                }
                if !reported.insert((namespace, key)) {
                    continue;
                }
                diagnostics.push((diagnostic, Some(name)));
            } else {
                diagnostics.push((diagnostic, None));
            }
        }
    }
    let garbled = diagnostics
        .iter()
        .any(|(diagnostic, _)| diagnostic.code == Code::Syntax);
    let follows = |name: &String| garbled && table.swallowed.contains(&name.to_ascii_lowercase());
    diagnostics.retain(|(_, missing)| !missing.as_ref().is_some_and(follows));
    diagnostics
        .into_iter()
        .map(|(diagnostic, _)| diagnostic)
        .collect()
}

fn suggest(table: &Table, user: RuleId, missing: &str, diagnostic: &mut Diagnostic) {
    let others = table.ids().filter(|&id| id != user);
    let candidates = others.map(|id| (table[id].name.text.as_str(), id));
    if let (Some(near), Some(help)) = (nearest(missing, candidates), &mut diagnostic.help) {
        *help = format!("did you mean `{}`? Otherwise {help}", table[near].name.text);
    }
}

/// An error for each rule whose function or constant an earlier rule has taken.
pub(super) fn name_clashes(table: &Table, rules: impl Iterator<Item = RuleId>) -> Vec<Diagnostic> {
    let mut taken = HashMap::new();
    let clash = |id: RuleId| {
        let name = &table[id].name.text;
        let (identifier, first) = [function_name(name), constant_name(name)]
            .into_iter()
            .map(|identifier| (identifier.clone(), *taken.entry(identifier).or_insert(id)))
            .find(|&(_, first)| first != id)?;
        let (earlier, later) = (table.qualified_name(first), table.qualified_name(id));
        let message = format!("`{earlier}` and `{later}` both give the Rust name `{identifier}`");
        let error = Diagnostic::new(Code::NameClash, message)
            .at(table[id].span)
            .label(table[first].span, "the other rule")
            .help("rename one, or read the file through `import`, whose rules get no Rust names");
        Some(error)
    };
    rules.filter_map(clash).collect()
}
