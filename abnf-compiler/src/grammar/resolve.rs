//! From definitions to a grammar: the order of the passes, and which faults count.

use std::collections::{HashMap, HashSet};

use abnf_format::Encoding;

use super::draft::{self, Draft, Finding};
use super::find::Miss;
use super::lower::Readings;
use super::names::function_name;
use super::stated::{self, Stated};
use super::table::{NamespaceId, OWN, Table, not_a_rule};
use super::{ExprKind, Grammar, HookId, Origin, RuleId};
use super::{assemble, lower, recursion, report, selected, shadowed};
use crate::diagnostic::{Code, Culprit, Diagnostic, brief};
use crate::graph;
use crate::options::Options;
use crate::source::Span;
use crate::syntax::Definition;

/// The definitions of every text. Imports and patches are in the order of the options.
pub(crate) struct Definitions {
    pub own: Vec<Definition>,
    pub imports: Vec<Vec<Definition>>,
    /// The documents of the library, each with its label and the rules that are needed of it.
    pub cited: Vec<(String, Vec<Definition>)>,
    pub bindings: Bindings,
    pub patches: Vec<Vec<Definition>>,
    pub core: Vec<Definition>,
}

/// A name that a namespace uses and does not define.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Use {
    pub from: NamespaceId,
    pub key: String,
    /// The prose that cites a document for it, if that is how it is used.
    pub prose: Option<Span>,
}

/// The namespace that a document's text gives each such name to, or why there is none.
pub(crate) type Bindings = HashMap<Use, Result<NamespaceId, Diagnostic>>;

pub(crate) struct Resolved {
    /// Present unless a diagnostic is an error.
    pub grammar: Option<Grammar>,
    pub diagnostics: Vec<Diagnostic>,
    /// The own rules' names, of which no two give one Rust name.
    pub names: Vec<String>,
}

pub(crate) fn resolve(definitions: Definitions, options: &Options) -> Resolved {
    let mut diagnostics = Vec::new();
    let table = tabulate(definitions, options, &mut diagnostics);
    let (mut drafts, readings) = lower::lower(&table, options);
    shadowed::warn(&table, &mut drafts);
    let mut own: Vec<RuleId> = table.ids().filter(|&id| table[id].namespace == OWN).collect();
    let from_own = reached(&draft::references(&drafts), &own);
    let encoding = options.encoding.unwrap_or_else(|| default_encoding(&drafts, &from_own));
    let asked = bind_options(&table, &mut drafts, &from_own, options, &mut diagnostics);

    recursion::check_endings(&table, &mut drafts);
    recursion::check_exceptions(&table, &mut drafts);
    let Stated { counted, catch_alls } =
        stated::bind(&table, &mut drafts, (&from_own, encoding), options, &mut diagnostics);
    let calls = draft::calls(&drafts);
    let faulty = (0..drafts.len()).filter(|&rule| drafts[rule].is_faulty());
    let unsound = graph::reachable(&graph::reversed(&calls), faulty);
    let left_out = not_rules(&table, &own, &calls, &unsound);
    own.retain(|id| left_out.binary_search(id).is_err());
    let roots = asked.unwrap_or_else(|| {
        diagnostics.extend(left_out.iter().map(|&id| not_a_rule(&table[id].name, table[id].span)));
        let (roots, left_out) = default_roots(&drafts, &own, &calls, &unsound);
        diagnostics.extend(left_out.into_iter().map(|id| only_under_hook(&table, id)));
        roots
    });
    forget_unsound_parts_of_hooks(&mut drafts, &calls, &readings);

    diagnostics.extend(report::findings(&table, &mut drafts, &reached(&calls, &roots)));
    let used = reached(&draft::references(&drafts), &roots);
    let named = own.iter().copied().filter(|id| used[id.index()]);
    diagnostics.extend(report::name_clashes(&table, named));
    if let Err(error) = assemble::copy_aliases(&table, &mut drafts, &used) {
        diagnostics.push(*error);
    }

    let sound = !diagnostics.iter().any(Diagnostic::is_error);
    let mut taken = HashSet::new();
    let names = own.iter().map(|&id| table[id].name.text.clone());
    let mut grammar = sound.then(|| Grammar {
        counted,
        catch_alls,
        ..assemble::assemble(&table, drafts, &roots, encoding)
    });
    if let (Some(grammar), Some(selectors)) = (&mut grammar, &options.rules) {
        let made = roots.iter().map(|root| root.index() >= table.entries.len());
        for ((root, selector), _) in
            grammar.roots.iter().zip(selectors).zip(made).filter(|root| root.1)
        {
            let rule = &mut grammar.rules[root.index()];
            rule.name = selector.split_whitespace().collect::<Vec<_>>().join(" ");
            (rule.text, rule.origin) = (rule.name.clone(), Origin::Selected);
        }
    }
    Resolved {
        grammar,
        diagnostics,
        names: names.filter(|name| taken.insert(function_name(name))).collect(),
    }
}

fn reached(edges: &[Vec<usize>], starts: &[RuleId]) -> Vec<bool> {
    graph::reachable(edges, starts.iter().map(|id| id.index()))
}

fn tabulate(definitions: Definitions, options: &Options, errors: &mut Vec<Diagnostic>) -> Table {
    let mut table = Table { bindings: definitions.bindings, ..Table::default() };
    table.add_namespace(Origin::Own, String::new(), definitions.own);
    for (index, (import, rules)) in options.imports.iter().zip(definitions.imports).enumerate() {
        if table.labelled(&import.label).is_some() {
            let message = format!("two imports have the label `{}`", brief(&import.label));
            let error = Diagnostic::new(Code::InvalidOption, message);
            errors.push(error.help("give each its own").blame(Culprit::Import(index)));
        }
        let origin = Origin::Imported(import.label.clone());
        table.add_namespace(origin, import.stem(&options.base), rules);
    }
    for (label, rules) in definitions.cited {
        let index = table.namespaces.len();
        table.add_namespace(Origin::Imported(label), String::new(), rules);
        table.namespaces[index].cited = true;
    }
    table.add_namespace(Origin::Core, String::new(), definitions.core);
    table.extend_across();
    for patch in definitions.patches {
        errors.extend(table.patch(patch));
    }
    for hook in &options.hooks {
        table.declare_hooked(hook);
    }
    table
}

fn default_encoding(drafts: &[Draft], from_own: &[bool]) -> Encoding {
    let mut wide = false;
    for (draft, _) in drafts.iter().zip(from_own).filter(|(_, reached)| **reached) {
        draft.body.walk(&mut |expr| {
            wide |= match &expr.kind {
                ExprKind::Text(text, _) => !text.is_ascii(),
                ExprKind::Values(values) => values.iter().any(|&value| value > 0xFF),
                ExprKind::Range(_, high) => *high > 0xFF,
                _ => false,
            };
        });
    }
    if wide { Encoding::Utf8 } else { Encoding::Bytes }
}

/// Gives the hooks to their rules, and returns the roots if the options list them.
fn bind_options(
    table: &Table,
    drafts: &mut Vec<Draft>,
    from_own: &[bool],
    options: &Options,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<RuleId>> {
    if options.hooks.is_empty() && options.rules.is_none() {
        return None;
    }
    let directory = table.directory(from_own);
    let find = |name: &str, culprit, errors: &mut Vec<Diagnostic>| {
        let report = |miss| {
            let (message, help) = directory.explain(name, &miss);
            let code = match miss {
                Miss::Unknown => Code::UnknownRule,
                Miss::Ambiguous(_) => Code::AmbiguousName,
            };
            errors.push(Diagnostic { help, culprit, ..Diagnostic::new(code, message) });
        };
        directory.find(name).map_err(report).ok()
    };
    for (index, name) in options.hooks.iter().enumerate() {
        if let Some(id) = find(name, Culprit::Hook(index), errors)
            && drafts[id.index()].hook.replace(HookId(index as u32)).is_some()
        {
            let message = format!("`{}` has two hooks", table.qualified_name(id));
            let error = Diagnostic::new(Code::InvalidOption, message);
            errors.push(error.help("remove one").blame(Culprit::Hook(index)));
        }
    }
    let root = |(index, name): (usize, &String)| {
        let culprit = Culprit::Rule(index);
        if !options.selectors || selected::is_name(name, &directory) {
            return find(name, culprit, errors);
        }
        let report =
            |error: String| errors.push(Diagnostic::new(Code::UnknownRule, error).blame(culprit));
        selected::draft(name, &directory, drafts, from_own).map_err(report).ok()
    };
    Some(options.rules.as_ref()?.iter().enumerate().filter_map(root).collect())
}

/// The doubtful definitions that have faults, and that no certain rule needs.
fn not_rules(table: &Table, own: &[RuleId], calls: &[Vec<usize>], unsound: &[bool]) -> Vec<RuleId> {
    let certain: Vec<RuleId> = own.iter().copied().filter(|&id| !table[id].doubtful).collect();
    let needed = reached(calls, &certain);
    let is_spare = |id: &RuleId| !certain.is_empty() && !needed[id.index()] && unsound[id.index()];
    own.iter().copied().filter(is_spare).collect()
}

/// Splits the own rules into roots, and unsound rules that only hooked definitions use.
fn default_roots(
    drafts: &[Draft],
    own: &[RuleId],
    calls: &[Vec<usize>],
    unsound: &[bool],
) -> (Vec<RuleId>, Vec<RuleId>) {
    let hooked = drafts.iter().filter(|draft| draft.hook.is_some());
    let under_hook = graph::reachable(calls, hooked.flat_map(|d| draft::references_in(&d.body)));
    let others = own.iter().map(|id| id.index()).filter(|&rule| !under_hook[rule]);
    let needed = graph::reachable(calls, others);
    own.iter().partition(|id| needed[id.index()] || !unsound[id.index()])
}

fn only_under_hook(table: &Table, id: RuleId) -> Diagnostic {
    let name = table.qualified_name(id);
    let message = format!("`{name}` is left out: it has faults, and only a hooked rule uses it");
    Diagnostic::new(Code::LeftOut, message)
        .at(table[id].span)
        .help("name it in `rules` to see the faults")
}

/// Prose counts as unknown here too: a hook for it may well take more than it says.
fn forget_unsound_parts_of_hooks(drafts: &mut [Draft], calls: &[Vec<usize>], readings: &Readings) {
    if drafts.iter().all(|draft| draft.hook.is_none()) {
        return;
    }
    let is_unsound = |draft: &Draft| {
        let reads = |finding: &Finding| finding.diagnostic.code == Code::EvidentProse;
        draft.is_faulty() || draft.findings.iter().any(reads)
    };
    let guilty =
        (0..drafts.len()).filter(|&rule| drafts[rule].hook.is_none() && is_unsound(&drafts[rule]));
    let unsound = graph::reachable(&graph::reversed(calls), guilty);
    for draft in drafts.iter_mut().filter(|draft| draft.hook.is_some()) {
        draft::rewrite(&mut draft.body, &mut |expr| {
            let unknown = match &expr.kind {
                _ if readings.contains_key(&expr.span) => true,
                ExprKind::Rule(id) => unsound[id.index()],
                // What is left of a partly unknown language cannot be told either.
                ExprKind::Exception(..) => {
                    let mut unknown = false;
                    expr.walk(&mut |inner| unknown |= matches!(inner.kind, ExprKind::Unknown));
                    unknown
                }
                _ => false,
            };
            if unknown {
                expr.kind = ExprKind::Unknown;
            }
        });
    }
}
