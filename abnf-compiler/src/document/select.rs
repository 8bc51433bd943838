//! Decides which of the definitions in a document are its grammar.

use std::collections::HashSet;

use super::Document;
use super::outline::Section;
use super::screen;
use super::uses::{adopt, mentions, names};
use crate::diagnostic::{Code, Diagnostic, brief, enumerate};
use crate::source::{Excerpt, Span};
use crate::syntax::{Definition, NodeKind, Parsed};

/// What to read of a document.
#[derive(Clone, Debug)]
pub(crate) enum Part {
    /// The collected grammar, else all.
    Default,
    /// The value of `section`.
    Named(String),
    /// The sections that are titled as its formal syntax, else as by default.
    Formal,
    /// As by default, but where definitions differ, that of the formal syntax holds.
    Cited,
}

impl Document {
    /// The grammar in a part.
    ///
    /// What is passed over although it looks like a rule gets a warning among the strays.
    /// An error's message is to follow the name of the file.
    pub fn grammar(
        &self,
        part: &Part,
        parse: impl Fn(&Excerpt) -> Parsed,
    ) -> Result<Parsed, Box<Diagnostic>> {
        let mut parsed = Parsed::default();
        let mut candidates = Vec::new();
        for block in &self.blocks {
            let mut found = parse(&block.excerpt);
            if let Some(rule) = found.definitions.first_mut() {
                rule.diagnostics.extend_from_slice(&block.remarks);
            }
            candidates.extend(found.definitions.drain(..).map(|rule| (rule, block)));
            if !block.spare {
                parsed.append(found);
            }
        }
        parsed.definitions = screen::rules(candidates, &self.known, &mut parsed.strays);

        let formal = self.outline.within(is_formal_syntax);
        let lies =
            |within: &[bool], span: Span| self.outline.index_at(span).is_some_and(|at| within[at]);
        let is_formal = |rule: &&Definition| lies(&formal, rule.span);
        let collected = self.outline.within(is_collected_grammar);
        let has_rules = |within| parsed.definitions.iter().any(|rule| lies(within, rule.span));
        // A collected grammar that has a rival is no better for being titled as ABNF.
        let by_title = matches!(part, Part::Formal) && has_rules(&formal) && !has_rules(&collected);
        let within = match part {
            Part::Named(wanted) => self.sections_named(wanted, &parsed.definitions)?,
            _ if by_title => formal.clone(),
            _ => collected,
        };
        let is_within = |span: Span| lies(&within, span);
        let count = parsed.definitions.iter().filter(|rule| is_within(rule.span)).count();
        let split = || parsed.definitions.iter().cloned().partition(|rule| is_within(rule.span));
        let (inside, outside): (Vec<_>, Vec<_>) =
            if count > 0 { split() } else { Default::default() };
        let chosen = matches!(part, Part::Named(_)) || by_title;
        if count == 0 || !chosen && is_rival(&outside, &inside) {
            if let Part::Cited = part {
                let bases =
                    parsed.definitions.iter().filter(is_formal).filter(|rule| !rule.extends);
                let settled: HashSet<String> = bases.map(|rule| rule.name.key()).collect();
                parsed.definitions.retain(|rule| {
                    is_formal(&rule) || rule.extends || !settled.contains(&rule.name.key())
                });
            }
            return Ok(parsed);
        }
        parsed.strays.retain(|stray| stray.span().is_some_and(is_within));
        parsed.comments.retain(|comment| is_within(comment.span));
        parsed.fatal = parsed.fatal.filter(|fatal| fatal.span().is_some_and(is_within));
        parsed.definitions = match part {
            Part::Named(_) => inside,
            _ => complete(
                inside,
                outside,
                if chosen { "formal syntax" } else { "collected grammar" },
                &mut parsed.strays,
            ),
        };
        Ok(parsed)
    }

    /// Whether a section is titled as the formal syntax.
    pub fn has_formal_syntax(&self) -> bool {
        self.outline.0.iter().any(is_formal_syntax)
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

fn has_word(section: &Section, words: &[&str]) -> bool {
    section
        .title
        .to_lowercase()
        .split(|c: char| !c.is_alphabetic())
        .any(|word| words.contains(&word))
}

fn is_collected_grammar(section: &Section) -> bool {
    has_word(section, &["collected", "consolidated", "complete"])
        && has_word(section, &["abnf", "bnf", "ebnf", "grammar", "syntax"])
}

fn is_formal_syntax(section: &Section) -> bool {
    has_word(section, &["abnf", "bnf", "ebnf", "grammar"])
        || has_word(section, &["formal"])
            && has_word(section, &["syntax", "definition", "definitions", "specification"])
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
    title: &str,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Definition> {
    let note = |cause: &str, rules: Vec<&Definition>| {
        let names =
            enumerate(rules.iter().map(|rule| format!("`{}`", brief(&rule.name.text))), "and");
        let message = format!("the {title} is read, which {cause} {names}");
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
