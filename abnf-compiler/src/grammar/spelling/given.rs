//! The option `spell`.

use abnf_format::Encoding;

use super::matches::matches;
use crate::diagnostic::brief;
use crate::grammar::selector::{Places, Selector, Shared, Step};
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
    let selected = grammar.ids().filter(|&rule| grammar[rule].origin == Origin::Selected);
    let places = Places::new(&bodies, grammar.references(), selected.map(RuleId::index));
    let all = places.of(&selector).map_err(|Shared { rule, other }| {
        let [name, other] = [rule, other].map(|rule| grammar[rule].qualified_name());
        format!(
            "`{}` leads into `{name}`, which `{other}` uses too: end the path at `{name}`, and spell all of that",
            brief(text)
        )
    })?;
    if all.is_empty() {
        return Err(format!(
            "`{}` stands in no rule of these types: write the elements as the grammar does",
            brief(text)
        ));
    }
    Ok(all.into_iter().map(|place| place.1).collect())
}
