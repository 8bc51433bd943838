//! The option `spell`.

use abnf_format::Encoding;

use super::matches::matches;
use crate::diagnostic::brief;
use crate::grammar::selector::{Selector, Step, other_way};
use crate::grammar::{Expr, Grammar, Origin, RuleId, lists};

/// One entry of `spell`.
pub struct Given {
    /// The places that it is for.
    pub(super) sites: Vec<Expr>,
    pub(super) values: Vec<u32>,
}

impl Given {
    /// Binds an entry to the places that its selector names. For a `#` list, those are its separators.
    ///
    /// # Errors
    ///
    /// A message, if it names none, or one does not match the text.
    pub fn new(grammar: &Grammar, selector: &str, text: &str) -> Result<Self, String> {
        let values: Vec<u32> = match grammar.encoding {
            Encoding::Bytes => text.bytes().map(u32::from).collect(),
            Encoding::Utf8 | Encoding::Utf16 => text.chars().map(u32::from).collect(),
        };
        let sites = places(grammar, selector)?;
        let is_list = sites.iter().any(|site| lists::separator(site).is_some());
        let sites =
            Vec::from_iter(sites.iter().map(|site| lists::separator(site).unwrap_or(site).clone()));
        let forms = sites
            .iter()
            .enumerate()
            .filter(|&(at, site)| !sites[..at].iter().any(|before| before.is_like(site)));
        match forms.map(|form| form.1).find(|site| !matches(grammar, site, &values)) {
            Some(_) if is_list => Err(format!(
                "a list's entry gives its separator, and {:?} is none: give one such as \", \"",
                brief(text)
            )),
            Some(site) => Err(format!(
                "`{}` does not match {:?}: give a text that it does",
                brief(&Selector::any([Step::of(site)]).text(grammar)),
                brief(text)
            )),
            None => Ok(Self { sites, values }),
        }
    }

    /// How many of `items` it spells, if it is for their beginning.
    pub(super) fn len_at(&self, items: &[&Expr]) -> Option<usize> {
        let near = self.sites.iter().filter(|site| site.span.contains(items[0].span));
        let begins = |own: &Vec<&Expr>| {
            own.len() <= items.len()
                && own
                    .iter()
                    .zip(items)
                    .all(|(own, item)| own.span == item.span && own.is_like(item))
        };
        near.map(Expr::flattened).find(begins).map(|own| own.len())
    }
}

fn places(grammar: &Grammar, text: &str) -> Result<Vec<Expr>, String> {
    let (selector, bodies) = (Selector::read(text, &grammar.finder())?, grammar.bodies());
    let mut calls = grammar.references();
    let rules = Vec::from_iter(grammar.ids().filter(|rule| bodies[rule.index()].is_some()));
    // A type's own selector is no further user of what it names.
    grammar
        .ids()
        .filter(|&rule| grammar[rule].origin == Origin::Selected)
        .for_each(|rule| calls[rule.index()].clear());
    let uses = |step: &Step, body: Option<&Expr>| {
        let mut found = Vec::new();
        body.into_iter().for_each(|body| step.sites(body, &mut found));
        found
    };
    let mut all = Vec::new();
    for path in selector.paths() {
        if let [step] = &path[..] {
            all.extend(bodies.iter().flat_map(|&body| uses(step, body)));
            continue;
        }
        let holders = |step: &Step| {
            (0..bodies.len()).filter(|&rule| !uses(step, bodies[rule]).is_empty()).collect()
        };
        for (rule, site) in
            Selector::new([path.clone()]).sites(&rules, &|rule: RuleId| bodies[rule.index()])
        {
            if let Some(other) = other_way(path, rule, &calls, &holders) {
                let [name, other] = [rule, other].map(|rule| grammar[rule].qualified_name());
                return Err(format!(
                    "`{}` leads into `{name}`, which `{other}` uses too: end the path at `{name}`, and spell all of that",
                    brief(text)
                ));
            }
            all.push(site);
        }
    }
    if all.is_empty() {
        return Err(format!(
            "`{}` stands in no rule of these types: write the elements as the grammar does",
            brief(text)
        ));
    }
    Ok(all)
}
