//! Following what a grammar uses into the documents that it cites.
//!
//! `evidence` says which document a text gives a name to, `works` holds the grammars at hand, and
//! `shelf` is the folder. This walks from the own rules to all that they need.

mod evidence;
mod leads;
mod redefinitions;
mod shelf;
mod works;

use std::collections::{HashMap, HashSet};

use super::implied;
use super::texts::Texts;
use crate::diagnostic::{Code, Diagnostic, brief, enumerate};
use crate::grammar::{
    Bindings, Citation, Definitions, NamespaceId, OWN, Use, is_core_name, label_key,
};
use crate::options::Options;
use crate::source::Span;
use crate::syntax::{Definition, NodeKind};
use evidence::{Answer, Evidence, Query};
use works::{Opened, Works};

/// A name that one document uses, and another has been found to define.
#[derive(Clone, Debug)]
pub struct Binding {
    /// As it is written.
    pub name: String,
    /// Where it is first used.
    pub span: Span,
    /// The label of the document that defines it.
    pub label: String,
    /// That document's file.
    pub path: String,
    /// Why it is that one.
    pub reason: &'static str,
    /// Where the text says so.
    pub evidence: Option<Span>,
}

struct Walk<'a> {
    works: Works<'a>,
    patches: Vec<Definition>,
    /// The rules that are needed, in lower case, and those of them that are still to be looked into.
    needed: HashSet<(NamespaceId, String)>,
    todo: Vec<(NamespaceId, String)>,
    /// For each name that has been looked for, the weakest evidence that was tried.
    tried: HashMap<Use, Evidence>,
    bindings: Bindings,
    listed: Vec<Binding>,
}

/// Adds to `definitions` what they need of the library, and what their texts give to the imports.
pub(super) fn bind(
    texts: &mut Texts,
    definitions: &mut Definitions,
    diagnostics: &mut Vec<Diagnostic>,
    options: &Options,
) -> Vec<Binding> {
    let (works, patches) = (Works::new(texts, definitions, options), definitions.patches.concat());
    let (needed, todo, tried, bindings, listed) = Default::default();
    let mut walk = Walk { works, patches, needed, todo, tried, bindings, listed };
    if walk.works.shelf.is_some() || !options.imports.is_empty() {
        walk.run();
    }
    diagnostics.extend(redefinitions::warnings(&walk.works, &walk.needed, &walk.patches));
    let Walk { mut works, needed, bindings, mut listed, .. } = walk;
    diagnostics.append(&mut works.errors);
    for id in (0..works.all.len()).map(NamespaceId) {
        let is_needed =
            |rule: &&Definition| needed.contains(&(id, rule.name.text.to_ascii_lowercase()));
        // Only where words stand in a row is there any white space to imply.
        let has_words =
            id == OWN || works[id].rules.iter().filter(is_needed).any(has_words_in_a_row);
        let may_imply = |&text: &usize| implied::may_say_so(works.texts.texts[text].prose().text());
        if has_words && works[id].texts.iter().any(may_imply) {
            diagnostics.extend(implied::warning(&works.said(id).sentences));
        }
        // The other rules of a document that is used are kept for comparing names with them.
        let is_used = works[id].rules.iter().any(|rule| is_needed(&rule));
        let is_kept = |rule: &&Definition| {
            !works.is_cited(id) || is_needed(rule) || is_used && !rule.doubtful
        };
        let rules = works[id].rules.iter().filter(is_kept).cloned().collect();
        match id {
            OWN => definitions.own = rules,
            _ if works.is_cited(id) => definitions.cited.push((works[id].label.clone(), rules)),
            _ => definitions.imports.push(rules),
        }
    }
    definitions.bindings = bindings;
    listed.sort_by_key(|binding| binding.span);
    listed
}

fn has_words_in_a_row(rule: &Definition) -> bool {
    rule.body.contains(|kind| matches!(kind, NodeKind::Concatenation(_) | NodeKind::List(..)))
}

impl Walk<'_> {
    fn run(&mut self) {
        for rule in self.works[OWN].rules.clone().iter().rev() {
            self.need(OWN, &rule.name.text.to_ascii_lowercase());
        }
        for patch in self.patches.clone() {
            let key = patch.name.text.to_ascii_lowercase();
            let owner = patch.name.label.as_ref().and_then(|label| self.labelled(label));
            match owner.or_else(|| self.importer(OWN, &key)) {
                Some(owner) => self.need(owner, &key),
                None if patch.extends => {
                    self.look_up(OWN, &patch.name.text, patch.span, Evidence::Sole)
                }
                None => {}
            }
            self.follow(owner.unwrap_or(OWN), &patch, Evidence::Sole);
        }
        while let Some((id, key)) = self.todo.pop() {
            self.visit(id, &key);
        }
    }

    fn need(&mut self, id: NamespaceId, key: &str) {
        if self.needed.insert((id, key.to_owned())) {
            self.todo.push((id, key.to_owned()));
        }
    }

    fn visit(&mut self, id: NamespaceId, key: &str) {
        let label = label_key(&self.works[id].label);
        let patch = self.patches.iter().find(|patch| {
            patch.name.text.eq_ignore_ascii_case(key)
                && patch.name.label.as_ref().is_none_or(|own| label_key(own) == label)
        });
        if let Some(patch) = patch
            .filter(|patch| id == OWN || patch.name.label.is_some() || !self.is_own(key))
            .cloned()
        {
            if patch.name.label.is_none() && self.works.is_cited(id) {
                self.bindings
                    .entry(Use { from: OWN, key: patch.name.key(), prose: None })
                    .or_insert(Ok(id));
            }
            self.follow(id, &patch, Evidence::Sole);
            if !patch.extends {
                return;
            }
        }
        let rules: Vec<Definition> = self.works[id].definitions(key).into_iter().cloned().collect();
        let has_certain = self.works[id].rules.iter().any(|rule| !rule.doubtful);
        for rule in &rules {
            // What may be a formula is not made a rule by a word that some cited document defines.
            let weakest = if rule.doubtful && has_certain && id == OWN {
                Evidence::Reused
            } else {
                Evidence::Sole
            };
            let is_alias = matches!(&rule.body.kind, NodeKind::Name(name) if name.text.eq_ignore_ascii_case(key))
                || matches!(&rule.body.kind, NodeKind::Prose(prose) if prose.eq_ignore_ascii_case(key));
            if is_alias || rules.iter().all(|rule| rule.extends) {
                self.look_up(id, &rule.name.text, rule.span, weakest);
            }
            self.follow(id, rule, weakest);
        }
    }

    /// Whether the own rules define or use a name, so that a patch of it is theirs.
    fn is_own(&self, key: &str) -> bool {
        let uses = |rule: &Definition| {
            rule.body.contains(|kind| matches!(kind, NodeKind::Name(name) if name.label.is_none() && name.text.eq_ignore_ascii_case(key)))
        };
        self.works[OWN].defines(key) || self.works[OWN].rules.iter().chain(&self.patches).any(uses)
    }

    /// Needs all that a definition names.
    fn follow(&mut self, id: NamespaceId, rule: &Definition, weakest: Evidence) {
        rule.body.walk(&mut |node| match &node.kind {
            NodeKind::Name(name) => match name.label.as_ref().map(|label| self.labelled(label)) {
                Some(owner) => owner
                    .into_iter()
                    .for_each(|owner| self.need(owner, &name.text.to_ascii_lowercase())),
                None => {
                    let is_word = name.text.chars().all(|char| char.is_ascii_lowercase());
                    self.name(
                        id,
                        &name.text,
                        node.span,
                        if is_word { weakest } else { Evidence::Sole },
                    );
                }
            },
            NodeKind::List(..) if self.works[id].defines("ows") => self.need(id, "ows"),
            NodeKind::Prose(prose) => self.prose(id, rule, prose, node.span),
            _ => {}
        });
    }

    fn name(&mut self, id: NamespaceId, name: &str, span: Span, weakest: Evidence) {
        let key = name.to_ascii_lowercase();
        let is_supplied =
            self.patches.iter().any(|patch| {
                !patch.extends
                    && patch.name.text.eq_ignore_ascii_case(&key)
                    && patch
                        .name
                        .label
                        .as_ref()
                        .is_none_or(|label| label_key(label) == label_key(&self.works[id].label))
            }) || self.works.options.hooks.iter().any(|hook| label_key(hook) == label_key(name));
        if self.works[id].defines(&key) {
            self.need(id, &key);
        } else if !is_supplied {
            self.look_up(id, name, span, weakest);
        }
    }

    fn prose(&mut self, id: NamespaceId, rule: &Definition, prose: &str, span: Span) {
        let Some(citation) = Citation::read(prose, |_| false) else {
            let words = prose.split(|char: char| !char.is_alphanumeric() && char != '-');
            for word in
                words.filter(|word| *word == prose || prose.to_lowercase().starts_with("any "))
            {
                let stem = word
                    .strip_suffix('s')
                    .filter(|stem| self.works[id].defines(&stem.to_ascii_lowercase()));
                if word == prose
                    || word.contains('-')
                    || self.works[id].defines(&word.to_ascii_lowercase())
                    || stem.is_some()
                {
                    self.name(id, stem.unwrap_or(word), span, Evidence::Reused);
                }
            }
            return;
        };
        let name = citation.name.as_ref().unwrap_or(&rule.name.text);
        let key = name.to_ascii_lowercase();
        self.works
            .imports()
            .filter(|&import| import != id)
            .for_each(|import| self.need(import, &key));
        if self.works.shelf.is_some() && !(is_core_name(name) && citation.cites_abnf_itself()) {
            let answer = self.works.find_cited(
                Query { from: id, key: &key, weakest: Evidence::Sole },
                &citation,
                span,
            );
            self.settle(Use { from: id, key, prose: Some(span) }, name, span, answer);
        }
    }

    /// Finds a name that `id` has no definition of.
    fn look_up(&mut self, id: NamespaceId, name: &str, span: Span, weakest: Evidence) {
        let (key, is_core) = (name.to_ascii_lowercase(), is_core_name(name));
        let weakest = if is_core { Evidence::Mentioned } else { weakest };
        let used = Use { from: id, key: key.clone(), prose: None };
        if self.tried.get(&used).is_some_and(|&tried| tried >= weakest)
            || matches!(self.bindings.get(&used), Some(Ok(_)))
        {
            return;
        }
        self.tried.insert(used.clone(), weakest);
        let importers: Vec<_> = self
            .works
            .imports()
            .filter(|&import| import != id && self.works[import].defines(&key))
            .collect();
        if !is_core && !importers.is_empty() {
            return importers.into_iter().for_each(|import| self.need(import, &key));
        } else if self.works.shelf.is_none() && importers.is_empty() {
            return;
        }
        let query = Query { from: id, key: &key, weakest };
        let answer = self.works.find(query);
        if let (Answer::Found(owner, evidence, _), false) = (&answer, is_core)
            && let Some(rival) = self.works.absent_rival(query, *evidence)
        {
            let (name, label) = (brief(name), &self.works[*owner].label);
            let message = format!(
                "`{name}` is read as `{label}:{name}`, but the text points to {rival}, which the library lacks"
            );
            let help = format!(
                "add that, or say which is meant with `patch = \"{name} = {label}:{name}\"`"
            );
            self.works
                .errors
                .push(Diagnostic::new(Code::DoubtfulCitation, message).at(span).help(help));
        }
        let is_written_out = |owner: NamespaceId| {
            self.works[owner].definitions(&key).iter().all(|rule| {
                !rule.has_errors() && !rule.body.contains(|kind| matches!(kind, NodeKind::Prose(_)))
            })
        };
        if !is_core || matches!(answer, Answer::Found(owner, ..) if is_written_out(owner)) {
            self.settle(used, name, span, answer);
        }
    }

    fn settle(&mut self, used: Use, name: &str, span: Span, answer: Answer) {
        let (works, shown) = (&self.works, brief(name));
        let undefined = |help: String| {
            Diagnostic::new(Code::UndefinedRule, format!("the rule `{shown}` is not defined"))
                .help(help)
        };
        let bound = match answer {
            Answer::Found(owner, evidence, place) => {
                let (label, path) = (works[owner].label.clone(), works.path(owner).to_owned());
                let binding = Binding { name: name.to_owned(), span, label, path, reason: evidence.describe(), evidence: place };
                self.listed.extend((used.prose.is_none() || works.is_cited(owner)).then_some(binding));
                self.need(owner, &used.key);
                Ok(owner)
            }
            Answer::Tied(equals) => {
                let names = enumerate(equals.iter().map(|&id| format!("`{}:{shown}`", works[id].label)), "or");
                let error = Diagnostic::new(Code::AmbiguousName, format!("`{shown}` could be {names}, and the text does not say which"));
                let (label, user) = (&works[equals[0]].label, &works[used.from].label);
                let user = if user.is_empty() { String::new() } else { format!("{user}:") };
                Err(error.help(format!("say which, as in `patch = \"{user}{shown} = {label}:{shown}\"`, or name that document in `import`")))
            }
            Answer::Missing(titles, place) => {
                let error = undefined(format!("the library lacks {}: add it", enumerate(titles, "and")));
                Err(if place == span { error } else { error.label(place, "this says where it is") })
            }
            Answer::Nowhere(_) if used.prose.is_some() => Err(undefined("the document that is cited here does not define it: write it with `patch`".to_owned())),
            Answer::Nowhere(absent) if absent.is_empty() => Err(undefined("no cited document defines it: write it with `patch`, or name the grammar that does in `import`".to_owned())),
            Answer::Nowhere(absent) => Err(undefined(format!(
                "write it with `patch`, or add the document that defines it to the library, which lacks {}",
                enumerate(absent, "and")
            ))),
        };
        self.bindings.insert(used, bound);
    }

    /// The one import that defines a name which `id` does not.
    fn importer(&self, id: NamespaceId, key: &str) -> Option<NamespaceId> {
        self.works
            .imports()
            .find(|&import| !self.works[id].defines(key) && self.works[import].defines(key))
    }

    /// The import or the document that a patch names.
    fn labelled(&mut self, label: &str) -> Option<NamespaceId> {
        let cite = self.works.said(OWN).references.cite(label, 0);
        if let Opened::Work(id) = self.works.open(&cite, None) { Some(id) } else { None }
    }
}
