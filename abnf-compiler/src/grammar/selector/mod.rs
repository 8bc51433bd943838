//! Naming parts of a grammar: `a / b.c / "BODY" section ..`.
//!
//! Types, fields and variants all name what they take this way.

mod element;
mod places;
mod read;

pub use element::{Element, Spelling};
pub(super) use places::{Places, Shared};
pub(super) use read::is_word;

use super::{Expr, ExprKind, Grammar, RuleId};

/// Paths, any of which is meant. Each step lies in the one before, at any depth.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selector(Vec<Vec<Step>>);

/// One step of a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    /// Elements in a row.
    Run(Vec<Element>),
    /// The same, and the rest of their sequence.
    Rest(Vec<Element>),
    /// A literal that something in Rust is named after. The name is in lower case.
    Word(String, Ignoring),
}

/// What a literal may have that a name in Rust lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ignoring {
    /// `-`, `_` and spaces.
    Joiners,
    /// The same, but not at its front, where a `-` may turn the meaning round.
    InnerJoiners,
    /// All but letters and digits.
    Punctuation,
}

impl Selector {
    /// The selector of these paths, whatever their order.
    pub fn new(paths: impl IntoIterator<Item = Vec<Step>>) -> Self {
        let mut paths = Vec::from_iter(paths);
        paths.sort();
        paths.dedup();
        Self(paths)
    }

    /// The selector of any of these steps.
    pub fn any(steps: impl IntoIterator<Item = Step>) -> Self {
        Self::new(steps.into_iter().map(|step| vec![step]))
    }

    /// Its paths, none of which is empty.
    pub fn paths(&self) -> &[Vec<Step>] {
        &self.0
    }

    /// The selector as it may be written.
    pub fn text(&self, grammar: &Grammar) -> String {
        let path = |path: &Vec<Step>| {
            path.iter().map(|step| step.text(grammar)).collect::<Vec<_>>().join(".")
        };
        self.0.iter().map(path).collect::<Vec<_>>().join(" / ")
    }

    /// What it names in `starts` and the rules below them, each with the rule that it stands in.
    pub(super) fn sites<'a>(
        &self,
        starts: &[RuleId],
        body: &dyn Fn(RuleId) -> Option<&'a Expr>,
    ) -> Vec<(RuleId, Expr)> {
        let mut all = Vec::new();
        for path in &self.0 {
            let reference = |&rule| Some((rule, body(rule)?.clone()));
            let mut sites: Vec<_> = starts.iter().filter_map(reference).collect();
            for (index, step) in path.iter().enumerate() {
                sites = match (index, step.as_rule().and_then(|rule| Some((rule, body(rule)?)))) {
                    (0, Some((rule, Expr { span, .. }))) => {
                        vec![(rule, Expr { kind: ExprKind::Rule(rule), span: *span })]
                    }
                    _ => step.sites_below(sites, body),
                };
            }
            all.extend(sites);
        }
        all
    }
}

impl Step {
    /// The step that names a rule.
    pub fn rule(rule: RuleId) -> Self {
        Self::Run(vec![Element::Rule(rule)])
    }

    /// The step that names just what is written as `expr` is.
    pub fn of(expr: &Expr) -> Self {
        Self::Run(expr.elements().iter().map(Element::of).collect())
    }

    /// The step that names the literals which are spelled like `name`.
    pub fn word(name: &str, ignoring: Ignoring) -> Self {
        Self::Word(ignoring.letters(name.trim_start_matches('_').chars()).collect(), ignoring)
    }

    /// The rule, if the step is one.
    pub fn as_rule(&self) -> Option<RuleId> {
        match self {
            Self::Run(elements) => match elements[..] {
                [Element::Rule(rule)] => Some(rule),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the step is one literal.
    pub fn is_literal(&self) -> bool {
        match self {
            Self::Run(elements) => matches!(elements[..], [Element::Literal(..)]),
            Self::Rest(_) => false,
            Self::Word(..) => true,
        }
    }

    /// How many of `items` it takes, if it names their beginning.
    pub fn len_at(&self, items: &[Expr]) -> Option<usize> {
        let begins = |elements: &[Element]| {
            elements.len() <= items.len()
                && elements.iter().zip(items).all(|(element, item)| element.names(item))
        };
        match self {
            Self::Run(elements) => begins(elements).then_some(elements.len()),
            Self::Rest(elements) => begins(elements).then_some(items.len()),
            Self::Word(word, ignoring) => {
                let same = match &items.first()?.kind {
                    ExprKind::Text(text, _) => ignoring.letters(text.chars()).eq(word.chars()),
                    ExprKind::Values(values) => {
                        let chars = values.iter().filter_map(|&value| char::from_u32(value));
                        ignoring.letters(chars).eq(word.chars())
                    }
                    _ => false,
                };
                same.then_some(1)
            }
        }
    }

    /// Adds the outermost parts of `expr` that it names.
    pub fn sites(&self, expr: &Expr, found: &mut Vec<Expr>) {
        let mut items = expr.elements();
        while let Some(item) = items.first() {
            let len = self.len_at(items);
            match len {
                Some(len) => found.push(Expr::run(&items[..len])),
                None if item.elements().len() > 1 => self.sites(item, found),
                None => item.parts().into_iter().for_each(|part| self.sites(part, found)),
            }
            items = &items[len.unwrap_or(1)..];
        }
    }

    fn sites_below<'a>(
        &self,
        mut places: Vec<(RuleId, Expr)>,
        body: &dyn Fn(RuleId) -> Option<&'a Expr>,
    ) -> Vec<(RuleId, Expr)> {
        let (mut sites, mut seen, mut next) = (Vec::new(), std::collections::HashSet::new(), 0);
        while let Some((rule, place)) = places.get(next) {
            let mut found = Vec::new();
            self.sites(place, &mut found);
            sites.extend(found.into_iter().map(|site| (*rule, site)));
            let below = super::draft::references_in(place).into_iter();
            let below = below.map(|rule| RuleId(rule as u32)).filter(|&rule| seen.insert(rule));
            places.extend(below.filter_map(|rule| Some((rule, body(rule)?.clone()))));
            next += 1;
        }
        sites
    }

    fn text(&self, grammar: &Grammar) -> String {
        match self {
            Self::Run(elements) => Element::row(elements, grammar),
            Self::Rest(elements) => Element::row(elements, grammar) + " ..",
            Self::Word(word, _) => format!("\"{}\"", word.to_uppercase()),
        }
    }
}

impl Ignoring {
    fn letters(self, chars: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
        let counts = move |&(at, char): &(usize, char)| match self {
            Self::InnerJoiners if at == 0 => true,
            Self::Joiners | Self::InnerJoiners => !matches!(char, '-' | '_' | ' '),
            Self::Punctuation => char.is_alphanumeric(),
        };
        chars.enumerate().filter(counts).flat_map(|(_, char)| char.to_lowercase())
    }
}
