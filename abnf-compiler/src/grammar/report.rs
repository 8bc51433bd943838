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
    let mut findings = Vec::new();
    for (draft, _) in
        drafts.iter_mut().zip(used).filter(|(draft, used)| **used && draft.hook.is_none())
    {
        findings.extend(draft.findings.drain(..).map(|finding| (draft.owner, finding)));
    }
    let garbled = findings.iter().any(|(_, finding)| finding.diagnostic.code == Code::Syntax);
    let mut diagnostics = Vec::new();
    let mut reported = HashSet::new();
    for (rule, Finding { mut diagnostic, missing }) in findings {
        if let Some(name) = missing {
            let key = name.to_ascii_lowercase();
            let swallowed = table.swallowed.contains(&key);
            if swallowed && garbled || !reported.insert((table[rule].namespace, key)) {
                continue;
            } else if swallowed {
                diagnostic.help = Some("start its definition on a line of its own".to_owned());
            } else if (reported.len() - 1) * table.entries.len() < SUGGESTION_BUDGET {
                suggest(table, rule, &name, &mut diagnostic);
            }
        }
        diagnostics.push(diagnostic);
    }
    diagnostics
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
