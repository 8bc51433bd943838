//! Core rules that a grammar defines again with another meaning.

use std::cell::LazyCell;

use abnf_cli::regular::Translation;
use abnf_cli::{Alphabet, Interpreter, reached_hook};
use abnf_compiler::grammar::{CORE_RULES, Origin, RuleId};
use abnf_compiler::{Encoding, Grammar, Input, Limits, Notation, Options, load};
use abnf_runtime::ErrorKind;

use super::{FUEL_EACH, generator, translate};
use crate::finding::Finding;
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
    let pairs = own.filter_map(namesake).filter(|pair| reached_hook(grammar, pair.0).is_none());

    let encoding = grammar.encoding;
    let (mut terms, translation) = translate(grammar);
    let core_translation = Translation::new(&mut terms, core, Alphabet::full(encoding));
    let engines = LazyCell::new(|| {
        Some((generator(grammar)?, Interpreter::new(core, Limits::DEFAULT).ok()?))
    });
    let compare = |(id, core_id): (RuleId, RuleId)| {
        let ours = translation.term(&mut terms, &grammar[id].body);
        let theirs = core_translation.term(&mut terms, &core[core_id].body);
        if ours == theirs {
            return None;
        }
        let differences = [terms.except(ours, theirs), terms.except(theirs, ours)].map(|term| {
            terms.fuel = FUEL_EACH;
            terms.example(term, encoding)
        });
        let (generator, core_engine) = engines.as_ref()?;
        let mut inputs = differences.into_iter().flatten().chain(generator.shortest(id).ok());
        let (input, matches) = inputs.find_map(|input| {
            let ours = verdict(generator.interpreter(), id, &input)?;
            (ours != verdict(core_engine, core_id, &input)?).then_some((input, ours))
        })?;
        let (name, standard, input) = (&grammar[id].name, &core[core_id], quoted(&input, encoding));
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

/// Whether the input matches, unless a limit leaves that open.
fn verdict(engine: &Interpreter, rule: RuleId, input: &[u8]) -> Option<bool> {
    match engine.check(rule, input) {
        Err(error) if error.kind() == ErrorKind::Limit => None,
        outcome => Some(outcome.is_ok()),
    }
}
