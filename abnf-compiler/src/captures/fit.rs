//! Fitting each type to the grammar.

use super::check::Occurrence;
use super::copies::Copies;
use super::judge::Judge;
use super::search::{Finder, Scope};
use super::shape::{Blame, Body, Count, Fault, Field, Item, Shape};
use super::{Form, Take};
use crate::grammar::selector::Selector;
use crate::grammar::{Grammar, RuleId};
use crate::graph;

/// Finds a rule by name.
type Find<'a> = Box<dyn Fn(&str) -> Result<RuleId, String> + 'a>;

/// What fitting any type needs.
pub(super) struct Fitter<'a> {
    pub grammar: &'a Grammar,
    pub shapes: &'a [Shape],
    pub finder: Finder<'a>,
    pub judge: Judge<'a>,
    pub find: Find<'a>,
}

/// A type, or the fields of a variant, as they fit. Tags are still the indexes of the takes.
#[derive(Clone)]
pub(super) struct Fit {
    pub form: Form,
    pub scope: Scope,
    pub copies: Copies,
    /// One for each field or variant, unless a fault is an error.
    pub takes: Vec<Take>,
    /// For each variant, the fit of its fields if events fill them.
    pub payloads: Vec<Option<Fit>>,
    pub faults: Vec<Fault>,
}

impl Fit {
    pub fn new(form: Form, scope: &Scope) -> Self {
        let (copies, takes, payloads, faults) = Default::default();
        Self { form, scope: scope.clone(), copies, takes, payloads, faults }
    }

    /// As [`Fitted::takes_digits`](super::Fitted::takes_digits).
    pub fn takes_digits(&self) -> bool {
        self.form == Form::Whole && self.takes[0].item == Item::Integer && self.takes[0].accumulates
    }

    pub fn errors(&self) -> usize {
        self.faults.iter().filter(|fault| fault.is_error()).count()
    }
}

impl<'a> Fitter<'a> {
    pub fn new(grammar: &'a Grammar, shapes: &'a [Shape]) -> Self {
        let (finder, judge) = (Finder::new(grammar), Judge::new(grammar));
        Self { grammar, shapes, finder, judge, find: Box::new(grammar.finder()) }
    }

    pub fn read(&self, selector: &str) -> Result<Selector, Fault> {
        Selector::read(selector, &self.find)
            .map_err(|message| Fault::error(Blame::Selector, message))
    }

    pub fn fit(&self, index: usize) -> Fit {
        let Shape { rule, body, .. } = &self.shapes[index];
        let (scope, owner) = (Scope::of(self.grammar, *rule), &self.grammar[*rule].name);
        match body {
            Body::Struct(fields) => {
                let inside =
                    scope.inside || fields.iter().any(|field| field.item == Item::Nested(index));
                self.record(Form::Struct, (&Scope { inside, ..scope }, owner), fields, None)
            }
            Body::Whole(field) => self.whole((&scope, owner), field),
            Body::Enum(variants) => {
                let mut fit = self.variants((&scope, owner), variants);
                let others = variants.iter().enumerate().filter(|variant| variant.1.other);
                for (number, field) in
                    others.filter_map(|(at, other)| Some((at, other.fields.first()?)))
                {
                    if matches!(field.item, Item::Nested(nested) if self.holds(nested, index)) {
                        let message = "this type holds the enum itself, which `other` cannot fill: hold `&str`";
                        fit.faults.push(
                            Fault::error(Blame::Type, message.to_owned())
                                .on_variant(number)
                                .on_field(0),
                        );
                    }
                }
                fit
            }
        }
    }

    /// One field that holds all that a scope matches.
    pub fn whole(&self, (scope, owner): (&Scope, &str), field: &Field) -> Fit {
        let mut fit = Fit::new(Form::Whole, scope);
        let subject = scope.selector().text(self.grammar);
        let occurrence =
            Occurrence { count: Count::ONCE, sites: &scope.parts, subject, owner, whole: true };
        fit.takes.push(self.take(field, &occurrence, &mut fit.faults));
        fit.faults.iter_mut().for_each(|fault| fault.field = Some(0));
        fit
    }

    /// Whether the type at `outer` is the one at `inner`, or has it inside.
    fn holds(&self, outer: usize, inner: usize) -> bool {
        let nested =
            |field: &Field| if let Item::Nested(at) = field.item { Some(at) } else { None };
        let inside = |shape: &Shape| shape.fields().into_iter().filter_map(nested).collect();
        graph::reachable(&self.shapes.iter().map(inside).collect::<Vec<_>>(), [outer])[inner]
    }
}
