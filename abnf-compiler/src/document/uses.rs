//! Which definitions use which, by name, before any is resolved.

use std::collections::{HashMap, HashSet};

use crate::syntax::{Definition, NodeKind};

/// The names that a definition uses. In a garbled one, any word may be a name.
pub(super) fn mentions(rule: &Definition) -> Vec<String> {
    let mut names = Vec::new();
    if let NodeKind::Invalid = rule.body.kind {
        let code = rule.code();
        let words = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '-'));
        let bare = |word: &str| word.trim_start_matches(char::is_numeric).to_ascii_lowercase();
        names.extend(words.map(bare));
    }
    rule.body.walk(&mut |node| match &node.kind {
        NodeKind::Name(name) => names.push(name.key()),
        NodeKind::Prose(name) => names.push(name.to_ascii_lowercase()),
        _ => {}
    });
    names
}

pub(super) fn names(rules: &[Definition]) -> HashSet<String> {
    rules.iter().map(|rule| rule.name.key()).collect()
}

/// Moves to `kept` the definitions of the names that it uses and lacks. Returns both sets.
pub(super) fn adopt(
    mut kept: Vec<Definition>,
    reserve: Vec<Definition>,
) -> (Vec<Definition>, Vec<Definition>) {
    let mut by_name: HashMap<String, Vec<Definition>> = HashMap::new();
    for rule in reserve {
        by_name.entry(rule.name.key()).or_default().push(rule);
    }
    let defined = names(&kept);
    let mut next = 0;
    while next < kept.len() && !by_name.is_empty() {
        for name in mentions(&kept[next]).iter().filter(|&name| !defined.contains(name)) {
            kept.extend(by_name.remove(name).unwrap_or_default());
        }
        next += 1;
    }
    let mut left: Vec<_> = by_name.into_values().flatten().collect();
    kept.sort_by_key(|rule| rule.span);
    left.sort_by_key(|rule| rule.span);
    (kept, left)
}
