//! Names for the rules of several namespaces in one file.

use std::collections::{HashMap, HashSet};

use abnf_compiler::diagnostic::{brief, enumerate};
use abnf_compiler::grammar::names::function_name;
use abnf_compiler::grammar::{Origin, Rule, RuleId, is_core_name};
use abnf_compiler::{Grammar, Notation, graph};

use crate::finding::Finding;

/// Each rule's name in the result, and whether it is defined there.
pub(super) struct Names {
    names: Vec<String>,
    /// The rules to define, each helper after the rule that it serves.
    defined: Vec<RuleId>,
    /// The rules whose own name was taken.
    renamed: Vec<RuleId>,
    register: Register,
}

impl std::ops::Index<RuleId> for Names {
    type Output = str;

    fn index(&self, id: RuleId) -> &str {
        &self.names[id.index()]
    }
}

impl Names {
    /// Rules past the first `written` are helpers that the conversion has added.
    pub fn new(grammar: &Grammar, written: usize, notation: Notation) -> Self {
        let is_built_in = |rule: &Rule| rule.origin == Origin::Core && is_core_name(&rule.name);
        let rank = |id: &RuleId| match &grammar[*id] {
            _ if id.index() >= written => 3,
            rule if rule.origin == Origin::Own => 0,
            rule if is_built_in(rule) => 1,
            _ => 2,
        };
        let mut by_rank: Vec<RuleId> = grammar.ids().collect();
        by_rank.sort_by_key(rank);

        // Every rule that can keep its name does, before any other looks for a new one.
        let mut register = Register { notation, taken: HashSet::new(), counts: HashMap::new() };
        let mut names = vec![String::new(); grammar.rules.len()];
        by_rank.retain(|&id| {
            let kept = (id.index() < written).then(|| register.claim(&grammar[id].name)).flatten();
            kept.map(|name| names[id.index()] = name).is_none()
        });
        for &id in &by_rank {
            let Rule { name, origin, .. } = &grammar[id];
            names[id.index()] = register.fresh(&match origin {
                Origin::Imported(label) => format!("{label}-{name}"),
                Origin::Core if id.index() < written => format!("core-{name}"),
                _ => name.clone(),
            });
        }

        // ABNF knows a core rule by its name, and with it all that the rule refers to.
        let roots: HashSet<&RuleId> = grammar.roots.iter().collect();
        let is_known = |id: RuleId| {
            notation == Notation::Abnf
                && is_built_in(&grammar[id])
                && names[id.index()] == grammar[id].name
                && !roots.contains(&id)
        };
        let mut references = grammar.references();
        grammar.ids().filter(|&id| is_known(id)).for_each(|id| references[id.index()].clear());
        let starts = grammar.ids().filter(|&id| grammar[id].origin == Origin::Own);
        let starts = starts.chain(grammar.roots.iter().copied()).map(RuleId::index);
        let needed = graph::reachable(&references, starts);
        let mut defined: Vec<RuleId> =
            grammar.ids().filter(|&id| needed[id.index()] && !is_known(id)).collect();
        let mut owners = HashMap::new();
        let places: Vec<RuleId> =
            grammar.ids().map(|id| *owners.entry(grammar[id].span).or_insert(id)).collect();
        defined.sort_by_key(|id| places[id.index()]);

        by_rank.retain(|&id| id.index() < written && needed[id.index()]);
        Self { names, defined, renamed: by_rank, register }
    }

    /// A name like `wanted` that no rule has.
    pub fn spare(&mut self, wanted: &str) -> String {
        self.register.fresh(wanted)
    }

    pub fn defined(&self) -> impl Iterator<Item = RuleId> {
        self.defined.iter().copied()
    }

    /// The warning that tells which rules had to give up their names.
    pub fn clashes(&self, grammar: &Grammar) -> Option<Finding> {
        let change = |&id: &RuleId| {
            format!("`{}` is now `{}`", brief(&grammar[id].qualified_name()), brief(&self[id]))
        };
        let message =
            format!("names clash, so {}", enumerate(self.renamed.iter().map(change), "and"));
        (!self.renamed.is_empty()).then(|| Finding::warning("renamed", message))
    }
}

struct Register {
    notation: Notation,
    /// The Rust names so far. Names that differ there differ in either notation too.
    taken: HashSet<String>,
    /// The last number given to each name.
    counts: HashMap<String, u32>,
}

impl Register {
    fn claim(&mut self, wanted: &str) -> Option<String> {
        let name = self.spell(wanted);
        self.taken.insert(function_name(&name)).then_some(name)
    }

    fn fresh(&mut self, wanted: &str) -> String {
        let mut name = self.claim(wanted);
        loop {
            if let Some(name) = name {
                return name;
            }
            let count = self.counts.entry(wanted.to_owned()).or_insert(1);
            *count += 1;
            let numbered = format!("{wanted}-{count}");
            name = self.claim(&numbered);
        }
    }

    /// EBNF gets `_` between words: with `-` or a space, `a-b` is ambiguous once `a` and `b` exist.
    fn spell(&self, wanted: &str) -> String {
        let mut name = String::new();
        for char in wanted.chars() {
            match self.notation {
                _ if char.is_ascii_alphanumeric() => name.push(char),
                Notation::Abnf if char.is_ascii() => name.push('-'),
                Notation::Abnf => name += &format!("u{:04X}", u32::from(char)),
                Notation::Ebnf => name.push(if char.is_ascii() { '_' } else { char }),
            }
        }
        if name.starts_with(char::is_alphabetic) { name } else { format!("r{name}") }
    }
}
