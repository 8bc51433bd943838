//! Tells rules from the formulas, code, legends and examples in running text that look like them.

use std::collections::{HashMap, HashSet};

use super::Block;
use super::english::Known;
use super::running_text::Setting;
use super::uses::{adopt, mentions, names};
use crate::diagnostic::{Code, Diagnostic, brief, enumerate};
use crate::source::Span;
use crate::syntax::abnf::is_core_name;
use crate::syntax::spacing::squeeze;
use crate::syntax::{Definition, NodeKind};

/// What only ASN.1 has.
const ASN1: [&str; 10] = [
    "SEQUENCE",
    "CHOICE",
    "ENUMERATED",
    "INTEGER",
    "BOOLEAN",
    "OCTET STRING",
    "BIT STRING",
    "OBJECT IDENTIFIER",
    "SET OF",
    "SET SIZE",
];
/// What only ABNF has.
const ABNF: [&str; 7] = ["1*", "*(", "%x", "%d", "CRLF", "DIGIT", "ALPHA"];

/// The rules among the definitions of each block. What is passed over gets a warning in `notes`.
pub(super) fn rules(
    found: Vec<(Definition, &Block)>,
    known: &Known,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Definition> {
    let is_bracketed =
        |found: &&(_, &Block)| found.1.setting.is_some_and(|setting| setting.bracketed);
    let certain = found.iter().filter(|found| !is_bracketed(found) && has_notation(&found.0));
    let is_bnf = found.iter().filter(is_bracketed).count() > certain.count();
    let mut found = found;
    let others = Vec::from_iter(
        found.extract_if(.., |found| !is_bnf && is_bracketed(&&*found)).map(|found| found.0),
    );
    notes.extend(other_language(&others, "another notation"));
    found
        .iter_mut()
        .filter(|found| found.1.setting.is_some())
        .for_each(|found| read_as_citation(&mut found.0, known));
    let others = drop_asn1(&mut found);
    notes.extend(other_language(&others, "ASN.1"));
    let mut foreign = doubt(&mut found, known);
    let is_attribute = |(rule, block): &&(Definition, &Block)| {
        block.setting.is_some_and(|setting| !setting.spaced)
            && matches!(rule.body.kind, NodeKind::Text(..))
    };
    foreign.extend(found.iter().filter(is_attribute).map(|found| found.0.span));

    let (spare, found): (Vec<_>, Vec<_>) = found.into_iter().partition(|found| found.1.spare);
    let mut rules =
        screen(found.into_iter().map(|(rule, block)| (rule, block.setting)).collect(), notes);
    if !spare.is_empty() {
        rules = tie(rules, spare.into_iter().map(|found| found.0).collect(), notes);
    }
    trust_what_is_used(&mut rules);
    let others: Vec<_> =
        rules.extract_if(.., |rule| rule.doubtful && foreign.contains(&rule.span)).collect();
    notes.extend(other_language(&others, "code or examples"));
    // `x = <see RFC 9>` beside a definition of `x` shows how other documents are to cite it.
    let is_prose = |rule: &Definition| matches!(rule.body.kind, NodeKind::Prose(_));
    let written =
        rules.iter().filter(|rule| !rule.extends && !is_prose(rule) && has_notation(rule));
    let written: HashSet<String> = written.map(|rule| rule.name.key()).collect();
    let is_pointer = |rule: &Definition| {
        is_prose(rule)
            && !rule.extends
            && rule.text.contains("see ")
            && written.contains(&rule.name.key())
    };
    let pointers: Vec<_> = rules.extract_if(.., |rule| is_pointer(rule)).collect();
    notes.extend(other_language(&pointers, "citations of rules that this document defines"));
    rules
}

fn other_language(rules: &[Definition], kind: &str) -> Option<Diagnostic> {
    let mut names: Vec<_> =
        rules.iter().map(|rule| format!("`{} =`", brief(&rule.name.text))).collect();
    names.dedup();
    let message = format!("left out as {kind}: {}", enumerate(names, "and"));
    Some(
        Diagnostic::new(Code::LeftOut, message)
            .at(rules.first()?.span)
            .help("if one is a rule, add it with `patch`"),
    )
}

/// Where a document has some ASN.1, takes out all that has its operator and its kind of name.
fn drop_asn1(found: &mut Vec<(Definition, &Block)>) -> Vec<Definition> {
    let is_type = |(rule, block): &(Definition, &Block)| {
        block.setting.is_some_and(|setting| !setting.bracketed)
            && rule.text.contains("::=")
            && split(rule).0 == "::"
    };
    let is_asn1 = |found: &(Definition, &Block)| {
        let Definition { name, text, .. } = &found.0;
        is_type(found)
            && name.text.starts_with(char::is_uppercase)
            && text.split('"').step_by(2).any(|code| ASN1.iter().any(|word| code.contains(word)))
    };
    let has_asn1 = found.iter().any(is_asn1);
    let is_other = |found: &mut (Definition, &Block)| {
        has_asn1 && is_type(found) && found.0.name.text.starts_with(char::is_uppercase)
    };
    found.extract_if(.., is_other).map(|found| found.0).collect()
}

/// Whether it is sound, and has more of the notation than names in a row.
fn has_notation(rule: &Definition) -> bool {
    let tells = |kind: &NodeKind| match kind {
        NodeKind::Name(name) => is_core_name(&name.text) && name.text == name.text.to_uppercase(),
        NodeKind::Repetition(bounds, _) => bounds.max != Some(1),
        NodeKind::Concatenation(_) => false,
        _ => true,
    };
    !rule.has_errors() && (rule.extends || rule.body.contains(tells))
}

/// The operator, and the code after it.
fn split(rule: &Definition) -> (String, String) {
    let code = squeeze(&rule.code().collect::<Vec<_>>().join(" "));
    let (head, body) = code.split_once('=').unwrap_or_default();
    (head[head.trim_end_matches(':').len()..].to_owned(), body.to_owned())
}

/// Reads `host = as specified in [RFC3986].` as the prose that it is.
fn read_as_citation(rule: &mut Definition, known: &Known) {
    if !rule.text.contains("RFC") && !rule.text.contains('[') || has_notation(rule) {
        return;
    }
    let body = split(rule).1;
    let body = body.trim_start_matches([' ', '/']);
    let leads = ["as specified ", "as defined ", "defined in ", "specified in ", "see "];
    if leads.iter().any(|lead| body.to_lowercase().starts_with(lead))
        && !known.has(body.split(' ').next().unwrap_or(body))
    {
        (rule.body.kind, rule.extends) = (NodeKind::Prose(body.to_owned()), false);
        let warning = Diagnostic::new(Code::MultilineProse, "this prose has no angle brackets");
        rule.diagnostics = vec![warning.at(rule.body.span).help("put it between `<` and `>`")];
    }
}

/// Marks the definitions that neither look like rules nor stand beside one. Gives those whose operator is
/// not the document's own.
fn doubt(found: &mut [(Definition, &Block)], known: &Known) -> HashSet<Span> {
    let mut operators: HashMap<String, usize> = HashMap::new();
    let parts: Vec<_> =
        found.iter().map(|(rule, block)| block.setting.map(|_| split(rule))).collect();
    for (_, parts) in found.iter().zip(&parts).filter(|found| has_notation(&found.0.0)) {
        *operators
            .entry(parts.as_ref().map_or(String::new(), |parts| parts.0.clone()))
            .or_default() += 1;
    }
    let usual =
        operators.iter().max_by_key(|&(operator, count)| (count, std::cmp::Reverse(operator)));
    let has_other_operator = |parts: &Option<(String, String)>| {
        parts
            .as_ref()
            .zip(usual)
            .is_some_and(|((operator, body), usual)| usual.0 != operator && !is_abnf(body))
    };
    // Beside rules with `/`, those with `|` may be of a schema.
    let bodies =
        found.iter().zip(&parts).filter_map(|(found, parts)| Some((&found.0, &parts.as_ref()?.1)));
    let signed = |sign| {
        bodies
            .clone()
            .filter(|(rule, body)| !rule.has_errors() && is_abnf(body) && body.contains(sign))
            .count()
    };
    let has_slashes = signed(" / ") > 0 && signed(" | ") == 0;
    // For each: nothing if it is of another language, and else whether it is certain by itself.
    let judge = |((rule, block), parts): (&(Definition, &Block), &Option<(String, String)>)| {
        let (Some((_, body)), Some(setting)) = (parts, block.setting) else { return Some(true) };
        let words = known.words([&**body]);
        let is_foreign = has_other_operator(parts)
            || rule.has_errors() && !is_abnf(body) && body.contains(['{', '}', '&']);
        let is_english = words.are_english() && (words.small > 1 || !has_notation(rule));
        let is_statement = !setting.spaced
            || has_slashes && body.contains(" | ")
            || rule
                .text
                .lines()
                .any(|line| line.ends_with(';') && !line.ends_with(" ;") && line.len() > 1);
        (!is_foreign && !is_english).then(|| has_notation(rule) && !is_statement || is_abnf(body))
    };
    let verdicts: Vec<Option<bool>> = found.iter().zip(&parts).map(judge).collect();
    let mut start = 0;
    while start < found.len() {
        let goes_on = |&at: &usize| found[at].1.setting.is_some_and(|setting| setting.follows);
        let end = (start + 1..found.len()).find(|at| !goes_on(at)).unwrap_or(found.len());
        let count = |verdict| verdicts[start..end].iter().filter(|&&own| own == verdict).count();
        let is_grammar = count(Some(true)) > count(None);
        for at in start..end {
            found[at].0.doubtful = !verdicts[at].is_some_and(|certain| certain || is_grammar);
        }
        start = end;
    }
    found
        .iter()
        .zip(&parts)
        .filter(|found| has_other_operator(found.1))
        .map(|found| found.0.0.span)
        .collect()
}

fn is_abnf(body: &str) -> bool {
    ABNF.iter().any(|sign| body.contains(sign))
}

/// A definition that a certain rule needs is certain too, unless its name has another that is.
fn trust_what_is_used(rules: &mut [Definition]) {
    let mut doubtful: HashMap<String, Vec<usize>> = HashMap::new();
    let (mut todo, mut certain) = (Vec::new(), HashSet::new());
    for (at, rule) in rules.iter().enumerate() {
        if rule.doubtful {
            doubtful.entry(rule.name.key()).or_default().push(at);
        } else {
            todo.push(at);
            certain.extend((!rule.extends).then(|| rule.name.key()));
        }
    }
    doubtful.retain(|name, _| !certain.contains(name));
    while let Some(at) = todo.pop().filter(|_| !doubtful.is_empty()) {
        for at in mentions(&rules[at]).iter().filter_map(|name| doubtful.remove(name)).flatten() {
            rules[at].doubtful = false;
            todo.push(at);
        }
    }
}

/// Adds the unmarked definitions that marked ones use, that extend them, or that rest on them alone.
fn tie(
    mut rules: Vec<Definition>,
    mut spare: Vec<Definition>,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Definition> {
    spare.retain(|rule| !is_core_name(&rule.name.text));
    loop {
        (rules, spare) = adopt(rules, spare);
        let (defined, before) = (names(&rules), rules.len());
        let is_tied = |rule: &mut Definition| {
            let used = mentions(rule);
            let is_known = |name: &String| {
                defined.contains(name) || is_core_name(name) || *name == rule.name.key()
            };
            !rule.has_errors()
                && match rule.extends {
                    true => defined.contains(&rule.name.key()),
                    false => {
                        !defined.contains(&rule.name.key())
                            && used.iter().any(|name| defined.contains(name))
                            && used.iter().all(is_known)
                    }
                }
        };
        rules.extend(spare.extract_if(.., is_tied));
        if rules.len() == before {
            spare.retain(|rule| {
                has_notation(rule) && !rule.doubtful && !defined.contains(&rule.name.key())
            });
            notes.extend(spare.iter().map(|rule| {
                left_out(rule, "is in a block that is not marked as grammar, and is not tied to it")
            }));
            return rules;
        }
    }
}

fn left_out(rule: &Definition, cause: &str) -> Diagnostic {
    let message = format!("`{} =` {cause}", brief(&rule.name.text));
    Diagnostic::new(Code::LeftOut, message)
        .at(rule.span)
        .help("if it is a rule, add it with `patch`")
}

/// A sound, spaced definition that stands apart is a rule. Any other is one only if such rules use
/// it or it uses them, so that a misprint in the grammar is still reported.
fn screen(
    candidates: Vec<(Definition, Option<Setting>)>,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Definition> {
    let is_firm = |(rule, setting): &(Definition, Option<Setting>)| {
        setting.is_none_or(|setting| setting.apart && setting.spaced && !rule.has_errors())
    };
    let firm = candidates.iter().filter(|candidate| is_firm(candidate));
    let firm: HashSet<String> = firm.map(|(rule, _)| rule.name.key()).collect();
    let (mut kept, mut reserve) = (Vec::new(), Vec::new());
    for candidate in candidates {
        let (is_firm, (rule, setting)) = (is_firm(&candidate), candidate);
        let Some(Setting { apart, spaced, .. }) = setting.filter(|_| !is_firm) else {
            kept.push(rule);
            continue;
        };
        let (key, sound) = (rule.name.key(), !rule.has_errors());
        let uses_grammar = mentions(&rule).iter().any(|name| *name != key && firm.contains(name));
        let is_new = rule.extends || !firm.contains(&key);
        if !(spaced || apart && sound) {
            notes.extend(
                (is_new && uses_grammar && (apart || sound))
                    .then(|| left_out(&rule, "is taken for an example, not a rule")),
            );
        } else if is_new && (apart || sound) && uses_grammar || firm.is_empty() && apart && sound {
            kept.push(rule);
        } else {
            reserve.push(rule);
        }
    }
    let (kept, left) = adopt(kept, reserve);
    notes.extend(left.iter().map(|rule| left_out(rule, "is taken for an example, not a rule")));
    kept
}
