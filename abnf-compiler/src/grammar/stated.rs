//! The options that say what a document says in words, bound to the places that they name.

use abnf_format::Encoding;

use super::catch_all::{self, CatchAll};
use super::counted::{self, Counted};
use super::draft::{self, Draft};
use super::find::Directory;
use super::profile::Profiles;
use super::selector::{Places, Selector, Shared, Step};
use super::table::Table;
use super::{Expr, RuleId, recursion};
use crate::diagnostic::{Code, Culprit, Diagnostic, brief};
use crate::options::Options;

#[derive(Default)]
pub(super) struct Stated {
    pub counted: Vec<Counted>,
    pub catch_alls: Vec<CatchAll>,
}

/// The drafts, and what is known of them.
pub(super) struct Survey<'a> {
    pub profiles: Profiles<'a>,
    pub encoding: Encoding,
    /// For each rule, a recursive or hooked one that it reaches.
    pub obstacles: Vec<Option<RuleId>>,
    table: &'a Table,
    drafts: &'a [Draft],
    directory: Directory<'a>,
    places: Places<'a>,
}

/// What an option does wrong. If that lies in a rule, it counts only if the rule is used.
pub(super) type Misuse = (Option<RuleId>, Diagnostic);

pub(super) fn misuse(message: String, help: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::InvalidOption, message).help(help)
}

pub(super) fn bind(
    table: &Table,
    drafts: &mut [Draft],
    (from_own, encoding): (&[bool], Encoding),
    options: &Options,
    errors: &mut Vec<Diagnostic>,
) -> Stated {
    let (mut stated, mut misuses) = (Stated::default(), Vec::new());
    if options.counted.is_empty() && options.only_unknown.is_empty() {
        return stated;
    }
    let bodies = draft::bodies(drafts);
    let (profiles, obstacles) = (Profiles::new(bodies.clone()), recursion::obstacles(drafts));
    // The drafts for the selectors of types come after all that `from_own` knows.
    let places = Places::new(&bodies, profiles.calls.clone(), from_own.len()..drafts.len());
    let directory = table.directory(from_own);
    let survey = Survey { profiles, encoding, obstacles, table, drafts, directory, places };
    let mut blame = |found: Vec<Misuse>, culprit| {
        misuses.extend(found.into_iter().map(|(rule, error)| (rule, error.blame(culprit))));
    };
    for (index, option) in options.counted.iter().enumerate() {
        let mut found = Vec::new();
        let counted = counted::declare(&survey, option, &stated.counted, &mut found);
        stated.counted.extend(counted);
        blame(found, Culprit::Counted(index));
    }
    for (index, selector) in options.only_unknown.iter().enumerate() {
        let mut found = Vec::new();
        stated.catch_alls.extend(catch_all::declare(&survey, selector, &mut found));
        blame(found, Culprit::OnlyUnknown(index));
    }
    for (rule, diagnostic) in misuses {
        match rule {
            Some(rule) => drafts[rule.index()].findings.push(diagnostic.into()),
            None => errors.push(diagnostic),
        }
    }
    stated
}

impl Survey<'_> {
    /// A rule's name for a message.
    pub fn name(&self, rule: RuleId) -> String {
        self.table.qualified_name(self.owner(rule))
    }

    /// The rule in whose text `rule` is written: itself, unless it is a helper or a type's selector.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        self.drafts[rule.index()].owner
    }

    /// The rules that are written in the grammar, and have no hook.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, &Expr)> {
        let bodies = (0..).map(RuleId).zip(&self.profiles.bodies);
        bodies.filter_map(|(rule, body)| Some((rule, (*body)?)))
    }

    /// Each place that a selector names, with the rule that it stands in. There is at least one.
    pub fn sites(&self, text: &str) -> Result<Vec<(RuleId, Expr)>, Box<Diagnostic>> {
        let unknown = |message| Box::new(Diagnostic::new(Code::UnknownRule, message));
        let selector = Selector::read(text, &|name| self.directory.find_or_explain(name));
        let mut all =
            self.places.of(&selector.map_err(unknown)?).map_err(|Shared { rule, other }| {
                let (name, other) = (self.name(rule), self.name(other));
                let message =
                    format!("`{}` leads into `{name}`, which `{other}` uses too", brief(text));
                let help = format!(
                    "end the path at `{name}`, or give this use a rule of its own with `patch`"
                );
                misuse(message, help)
            })?;
        // An alias will get its target's body, so what stands for the target is the alias itself.
        let mut hops = 0..self.drafts.len();
        while let Some(at) = all.iter().position(|site| self.drafts[site.0.index()].alias.is_some())
            && hops.next().is_some()
        {
            let alias = all.swap_remove(at).0;
            all.extend(self.places.uses(&Step::rule(alias)));
        }
        if all.is_empty() {
            let message = format!("`{}` stands in no rule of the grammar", brief(text));
            return Err(misuse(
                message,
                "name a rule that another uses, or write the element as the grammar does",
            )
            .into());
        }
        Ok(all)
    }

    /// What an expression is, once names are looked through.
    pub fn unalias<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        self.profiles.aliases(expr).last().unwrap_or(expr)
    }
}
