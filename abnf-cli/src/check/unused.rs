//! Rules that nothing needs.

use std::collections::HashSet;

use abnf_compiler::diagnostic::{brief, enumerate};
use abnf_compiler::grammar::Origin;
use abnf_compiler::{Grammar, Notation};

use super::core::namesake;
use crate::finding::Finding;

const CODE: &str = "unused-rule";

/// The own rules that `--rules` does not reach, in one warning. `names` lists all own rules.
pub(super) fn beyond_roots(grammar: &Grammar, names: &[String]) -> Option<Finding> {
    let own = grammar.rules.iter().filter(|rule| rule.origin == Origin::Own);
    let reached: HashSet<&String> = own.map(|rule| &rule.name).collect();
    let others = names.iter().filter(|name| !reached.contains(name));
    let others = enumerate(others.map(|name| format!("`{}`", brief(name))), "or");
    let message = format!("the rules that were asked for do not use {others}");
    (!others.is_empty()).then(|| Finding::warning(CODE, message))
}

/// The rules that have no tie to the rest of the grammar.
///
/// A grammar does not say where it starts, and many have several starts. So a rule that nothing
/// uses is taken for one if it comes first or is built from other rules, and so is every rule of a
/// file that is mostly such loose definitions. Core rules are often restated whether used or not.
pub(super) fn isolated(grammar: &Grammar, core: &Grammar, notation: Notation) -> Vec<Finding> {
    let counts = |index: usize| {
        let rule = &grammar.rules[index];
        rule.origin != Origin::Core && namesake(core, &rule.name, notation).is_none()
    };
    let mut tied = vec![false; grammar.rules.len()];
    for (from, targets) in grammar.references().into_iter().enumerate() {
        for to in targets {
            tied[to] = true;
            tied[from] |= counts(to);
        }
    }
    let is_own = |&index: &usize| grammar.rules[index].origin == Origin::Own && counts(index);
    let own: Vec<usize> = (0..tied.len()).filter(is_own).collect();
    let loose: Vec<usize> = own.iter().copied().skip(1).filter(|&index| !tied[index]).collect();
    if loose.len() * 2 > own.len() {
        return Vec::new();
    }
    let warning = |index: usize| {
        let rule = &grammar.rules[index];
        let message = format!("`{}` is not used, and uses no other rule", brief(&rule.name));
        let help = "remove it, unless it is a start rule; `--rules` names those";
        Finding::warning(CODE, message).at(rule.span, "").help(help)
    };
    loose.into_iter().map(warning).collect()
}
