//! Finds the rule that an option, a Rust type or a field names.

use std::collections::HashMap;

use super::nearest::{loose, nearest};
use super::table::Table;
use super::{Grammar, Origin, RuleId};
use crate::diagnostic::{brief, enumerate};

impl Grammar {
    /// The rule that `name` means.
    ///
    /// The exact name in any letter case comes first, and then the name ignoring case, `-`, `_`
    /// and spaces. `LABEL:name` is a rule of that import. A bare name is the own rule, else the one
    /// imported rule of that name, else the core rule.
    ///
    /// # Errors
    ///
    /// A message with the nearest name, or with the rules that the name could mean.
    pub fn find(&self, name: &str) -> Result<RuleId, String> {
        self.directory().find_or_explain(name)
    }

    /// The same for the names in selectors. The rule made for a type's selector stands nowhere, so
    /// there its text means the elements.
    pub(crate) fn finder(&self) -> impl Fn(&str) -> Result<RuleId, String> {
        let mut directory = self.directory();
        for ids in directory.by_loose_name.values_mut() {
            ids.retain(|&id| self[id].origin != Origin::Selected);
        }
        move |name| directory.find_or_explain(name)
    }

    fn directory(&self) -> Directory<'_> {
        let listings = self.rules.iter().map(|rule| Listing {
            name: &rule.name,
            origin: &rule.origin,
            reachable: true,
        });
        Directory::new(listings.collect())
    }
}

impl Table {
    /// `from_own` says for each rule whether the own ones reach it.
    pub fn directory(&self, from_own: &[bool]) -> Directory<'_> {
        let listing = |id: RuleId| Listing {
            name: &self[id].name.text,
            origin: self.origin(id),
            reachable: from_own[id.index()],
        };
        Directory::new(self.ids().map(listing).collect())
    }
}

struct Listing<'a> {
    name: &'a str,
    origin: &'a Origin,
    /// Whether the own rules reach it.
    reachable: bool,
}

impl Listing<'_> {
    fn quoted(&self) -> String {
        match self.origin {
            Origin::Imported(label) => format!("`{label}:{}`", brief(self.name)),
            _ => format!("`{}`", brief(self.name)),
        }
    }

    fn is_under(&self, label: Option<&str>) -> bool {
        label.is_none_or(
            |label| matches!(self.origin, Origin::Imported(own) if loose(own) == loose(label)),
        )
    }

    /// The lowest rank wins among rules that fit a name equally well.
    fn rank(&self) -> u8 {
        match self.origin {
            Origin::Own => 0,
            Origin::Imported(_) if self.reachable => 1,
            Origin::Core => 2,
            Origin::Imported(_) | Origin::Selected => 3,
        }
    }
}

pub(super) enum Miss {
    Unknown,
    Ambiguous(Vec<RuleId>),
}

/// Rules by name. A rule's id is its place in the list.
pub(super) struct Directory<'a> {
    listings: Vec<Listing<'a>>,
    by_loose_name: HashMap<String, Vec<RuleId>>,
}

impl<'a> Directory<'a> {
    fn new(listings: Vec<Listing<'a>>) -> Self {
        let mut by_loose_name: HashMap<_, Vec<_>> = HashMap::new();
        for (id, listing) in (0..).map(RuleId).zip(&listings) {
            by_loose_name.entry(loose(listing.name)).or_default().push(id);
        }
        Self { listings, by_loose_name }
    }

    pub fn find(&self, written: &str) -> Result<RuleId, Miss> {
        let (label, name) = split_label(written);
        let listing = |id: RuleId| &self.listings[id.index()];
        let mut found = self.by_loose_name.get(&loose(name)).cloned().unwrap_or_default();
        found.retain(|&id| listing(id).is_under(label));

        let lower = name.to_lowercase();
        let fit = |id| (listing(id).name.to_lowercase() != lower, listing(id).rank());
        let best = found.iter().map(|&id| fit(id)).min().ok_or(Miss::Unknown)?;
        found.retain(|&id| fit(id) == best);
        // Within one EBNF grammar, names may differ by case alone.
        if found.iter().all(|&id| listing(id).origin == listing(found[0]).origin)
            && let Some(&exact) = found.iter().find(|&&id| listing(id).name == name)
        {
            return Ok(exact);
        }
        if let [only] = found[..] { Ok(only) } else { Err(Miss::Ambiguous(found)) }
    }

    pub fn find_or_explain(&self, name: &str) -> Result<RuleId, String> {
        self.find(name).map_err(|miss| {
            let (message, help) = self.explain(name, &miss);
            help.map_or(message.clone(), |help| format!("{message}; {help}"))
        })
    }

    /// The cause of a miss, and what to write if that is known.
    pub fn explain(&self, written: &str, miss: &Miss) -> (String, Option<String>) {
        let quoted = brief(written);
        if let Miss::Ambiguous(ids) = miss {
            let names = enumerate(ids.iter().map(|id| self.listings[id.index()].quoted()), "or");
            let help = "write the one that you mean in full".to_owned();
            return (format!("`{quoted}` could be {names}"), Some(help));
        }
        let (_, name) = split_label(written);
        let candidates = self.listings.iter().map(|listing| (listing.name, listing));
        let help = nearest(name, candidates).map(|near| format!("did you mean {}?", near.quoted()));
        (format!("there is no rule `{quoted}`"), help)
    }
}

pub(super) fn split_label(written: &str) -> (Option<&str>, &str) {
    match written.split_once(':') {
        Some((label, name)) => (Some(label.trim()), name.trim()),
        None => (None, written.trim()),
    }
}
