//! Core rules that a grammar defines again with another meaning.

use std::cell::LazyCell;

use abnf_compiler::grammar::{CORE_RULES, Expr, ExprKind, Origin, RuleId};
use abnf_compiler::regular::Languages;
use abnf_compiler::{Encoding, Grammar, Input, Notation, Options, load};
use abnf_runtime::ErrorKind;

use super::{FUEL_EACH, generator};
use crate::finding::Finding;
use crate::interpreter::Interpreter;
use crate::text::quoted;

/// The core rules as a grammar of their own.
pub(super) fn rules(encoding: Encoding) -> Grammar {
    let inputs = vec![Input::Text(CORE_RULES.to_owned())];
    let options = Options { inputs, encoding: Some(encoding), ..Options::default() };
    load(&options).grammar.expect("the core rules are sound")
}

/// The core rule that a rule of this name stands in for.
pub(super) fn namesake(core: &Grammar, name: &str, notation: Notation) -> Option<RuleId> {
    core.ids().find(|&id| match notation {
        Notation::Abnf => core[id].name.eq_ignore_ascii_case(name),
        Notation::Ebnf => core[id].name == name,
    })
}

/// Each finding has an input that the engine takes for one of the two rules and not for the other.
pub(super) fn redefined(grammar: &Grammar, core: &Grammar, notation: Notation) -> Vec<Finding> {
    let namesake = |id: RuleId| Some((id, namesake(core, &grammar[id].name, notation)?));
    let own = grammar.ids().filter(|&id| grammar[id].origin == Origin::Own);
    let pairs = own.filter_map(namesake).filter(|pair| grammar.reached_hook(pair.0).is_none());
    let (mut both, first) = (grammar.clone(), grammar.rules.len() as u32);
    both.rules.extend(core.rules.iter().map(|rule| rule.helper(shifted(&rule.body, first))));
    let Ok(mut languages) = Languages::new(&both) else { return Vec::new() };
    let generator = LazyCell::new(|| generator(&both));
    let compare = |(id, core_id): (RuleId, RuleId)| {
        let twin = RuleId(first + core_id.0);
        let (ours, theirs) = (&both[id].body, &both[twin].body);
        let sides = [(ours, theirs), (theirs, ours)];
        if sides.iter().all(|(a, b)| languages.includes(a, b, &mut { FUEL_EACH }) == Ok(true)) {
            return None;
        }
        let differences = sides
            .map(|(kept, refused)| languages.difference(kept, refused, &mut { FUEL_EACH }).ok()?);
        let generator = generator.as_ref()?;
        let mut inputs = differences.into_iter().flatten().chain(generator.shortest(id).ok());
        let (input, matches) = inputs.find_map(|input| {
            let ours = verdict(generator.engine(), id, &input)?;
            (ours != verdict(generator.engine(), twin, &input)?).then_some((input, ours))
        })?;
        let (name, standard) = (&grammar[id].name, &core[core_id]);
        let input = quoted(&input, grammar.encoding);
        let label = match matches {
            true => format!("matches {input}, which the core rule does not"),
            false => format!("does not match {input}, which the core rule does"),
        };
        let message = format!("`{name}` redefines a core rule with another meaning");
        let help =
            format!("the core rule is `{}`; this grammar's rules use their own", standard.text);
        Some(Finding::warning("core-redefined", message).at(grammar[id].span, label).help(help))
    };
    pairs.filter_map(compare).collect()
}

/// The expression for a grammar in which its rules begin at `first`.
fn shifted(expr: &Expr, first: u32) -> Expr {
    match expr.kind {
        ExprKind::Rule(rule) => Expr { kind: ExprKind::Rule(RuleId(first + rule.0)), ..*expr },
        _ => expr.map(|part| shifted(part, first)),
    }
}

/// Whether the input matches, unless a limit leaves that open.
fn verdict(engine: &Interpreter, rule: RuleId, input: &[u8]) -> Option<bool> {
    match engine.check(rule, input) {
        Err(error) if error.kind() == ErrorKind::Limit => None,
        outcome => Some(outcome.is_ok()),
    }
}
