//! Decides which of the definitions in a document are its grammar.

use std::collections::{HashMap, HashSet};

use super::Document;
use super::outline::Section;
use super::running_text::Setting;
use crate::diagnostic::{Code, Diagnostic, brief, enumerate};
use crate::source::{Excerpt, Span};
use crate::syntax::{Definition, NodeKind, Parsed};

impl Document {
    /// The grammar in `section`, else the collected one, else that of the whole document.
    ///
    /// What is passed over although it looks like a rule gets a warning among the strays.
    /// An error's message is to follow the name of the file.
    pub fn grammar(
        &self,
        section: Option<&str>,
        parse: impl Fn(&Excerpt) -> Parsed,
    ) -> Result<Parsed, Box<Diagnostic>> {
        let mut parsed = Parsed::default();
        let mut candidates = Vec::new();
        for block in &self.blocks {
            let mut found = parse(&block.excerpt);
            candidates.extend(found.definitions.drain(..).map(|rule| (rule, block.setting)));
            parsed.append(found);
        }
        parsed.definitions = screen(candidates, &mut parsed.strays);

        let within = match section {
            Some(wanted) => self.sections_named(wanted, &parsed.definitions)?,
            None => self.outline.within(is_collected_grammar),
        };
        let is_within = |span: Span| self.outline.index_at(span).is_some_and(|at| within[at]);
        let (inside, outside): (Vec<_>, Vec<_>) =
            parsed.definitions.iter().cloned().partition(|rule| is_within(rule.span));
        if section.is_none() && (inside.is_empty() || is_rival(&outside, &inside)) {
            return Ok(parsed);
        }
        parsed.strays.retain(|stray| stray.span().is_some_and(is_within));
        parsed.comments.retain(|comment| is_within(comment.span));
        parsed.fatal = parsed.fatal.filter(|fatal| fatal.span().is_some_and(is_within));
        parsed.definitions = match section {
            Some(_) => inside,
            None => complete(inside, outside, &mut parsed.strays),
        };
        Ok(parsed)
    }

    /// For each section, whether it is wanted. `wanted` names one, or several with commas between.
    fn sections_named(
        &self,
        wanted: &str,
        rules: &[Definition],
    ) -> Result<Vec<bool>, Box<Diagnostic>> {
        let sections = &self.outline.0;
        let is_one = sections.iter().any(|section| section.is_named(wanted));
        let names: Vec<&str> = if is_one { vec![wanted] } else { wanted.split(',').collect() };
        for name in &names {
            let within = self.outline.within(|section| section.is_named(name));
            if rules
                .iter()
                .any(|rule| self.outline.index_at(rule.span).is_some_and(|at| within[at]))
            {
                continue;
            }
            let cause = if within.contains(&true) { "no rules in section" } else { "no section" };
            let message = format!("has {cause} `{}`", brief(name.trim()));
            let mut others: Vec<_> =
                rules.iter().filter_map(|r| self.outline.name_at(r.span)).collect();
            others.dedup();
            let help = match enumerate(others.iter().map(|name| format!("`{name}`")), "and") {
                others if others.is_empty() => "no section has rules; remove `section`".to_owned(),
                others => format!("it has rules in {others}"),
            };
            return Err(Diagnostic::new(Code::UnknownSection, message).help(help).into());
        }
        Ok(self.outline.within(|section| names.iter().any(|name| section.is_named(name))))
    }
}

fn is_collected_grammar(section: &Section) -> bool {
    let title = section.title.to_lowercase();
    let has_any =
        |words: &[&str]| title.split(|c: char| !c.is_alphabetic()).any(|w| words.contains(&w));
    has_any(&["collected", "consolidated", "complete"])
        && has_any(&["abnf", "bnf", "ebnf", "grammar", "syntax"])
}

/// The names that a definition uses. In a garbled one, any word may be a name.
fn mentions(rule: &Definition) -> Vec<String> {
    let mut names = Vec::new();
    if let NodeKind::Invalid = rule.body.kind {
        let code = rule.text.lines().filter_map(|line| line.split(';').next());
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

fn names(rules: &[Definition]) -> HashSet<String> {
    rules.iter().map(|rule| rule.name.key()).collect()
}

/// Tells rules from the formulas, code and examples in running text that look like them.
///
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
        let Some(Setting { apart, spaced }) = setting.filter(|_| !is_firm) else {
            kept.push(rule);
            continue;
        };
        let (key, sound) = (rule.name.key(), !rule.has_errors());
        let uses_grammar = mentions(&rule).iter().any(|name| *name != key && firm.contains(name));
        let is_new = rule.extends || !firm.contains(&key);
        if !(spaced || apart && sound) {
            continue;
        } else if is_new && (apart || sound) && uses_grammar || firm.is_empty() && apart && sound {
            kept.push(rule);
        } else {
            reserve.push(rule);
        }
    }
    let (kept, left) = adopt(kept, reserve);
    notes.extend(left.iter().map(|rule| {
        let message = format!("`{} =` is taken for an example, not a rule", brief(&rule.name.text));
        Diagnostic::new(Code::LeftOut, message)
            .at(rule.span)
            .help("if it is one, add it with `patch`")
    }));
    kept
}

/// Moves to `kept` the definitions of the names that it uses and lacks. Returns both sets.
fn adopt(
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

/// The rules that the collected grammar defines in another way. It is expected to spell lists out,
/// to join extensions to their bases, and to word its citations anew.
fn contradicting<'a>(rules: &'a [Definition], collected: &[Definition]) -> Vec<&'a Definition> {
    let print = |rule: &Definition| (rule.name.key(), rule.body.fingerprint());
    let (defined, prints): (_, HashSet<_>) =
        (names(collected), collected.iter().map(print).collect());
    let extended: HashSet<_> = rules.iter().filter(|r| r.extends).map(|r| r.name.key()).collect();
    let is_reworded = |kind: &NodeKind| matches!(kind, NodeKind::List(..) | NodeKind::Prose(_));
    let contradicts = |rule: &&Definition| {
        defined.contains(&rule.name.key())
            && !extended.contains(&rule.name.key())
            && !rule.has_errors()
            && !rule.body.contains(is_reworded)
            && !prints.contains(&print(rule))
    };
    rules.iter().filter(contradicts).collect()
}

/// Whether the rest of the document holds a second grammar: a good share of its rules are its own,
/// and they rest on definitions of its own. Then neither grammar is the default.
fn is_rival(rest: &[Definition], collected: &[Definition]) -> bool {
    let disputed: HashSet<_> =
        contradicting(rest, collected).iter().map(|r| r.name.key()).collect();
    let collected = names(collected);
    let own: Vec<_> = rest.iter().filter(|rule| !collected.contains(&rule.name.key())).collect();
    own.len() * 4 > rest.len()
        && own.iter().any(|rule| mentions(rule).iter().any(|name| disputed.contains(name)))
}

/// The collected grammar, with any rules that it uses and forgot to collect.
fn complete(
    collected: Vec<Definition>,
    rest: Vec<Definition>,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Definition> {
    let note = |cause: &str, rules: Vec<&Definition>| {
        let names =
            enumerate(rules.iter().map(|rule| format!("`{}`", brief(&rule.name.text))), "and");
        let message = format!("the collected grammar is read, which {cause} {names}");
        let help = "choose another part of the document with `section`";
        Some(Diagnostic::new(Code::LeftOut, message).at(rules.first()?.span).help(help))
    };
    notes.extend(note("has its own wording of", contradicting(&rest, &collected)));
    let (kept, left) = adopt(collected, rest);
    let defined = names(&kept);
    let missing =
        left.iter().filter(|rule| !defined.contains(&rule.name.key()) && !rule.has_errors());
    notes.extend(note("does not have", missing.collect()));
    kept
}
