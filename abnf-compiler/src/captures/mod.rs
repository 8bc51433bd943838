//! From a user's types to a grammar that captures their fields.
//!
//! Each type gets copies of the rules that hold its fields, with a capture round each place that a
//! field takes. Where a field's type is another of the same expansion, the capture calls that
//! type's copies, so one pass fills both. The engines need know nothing more of types.

mod check;
mod places;
mod search;
mod selector;
mod shape;

use abnf_format::{Event, EventKind};

use search::{Copies, Target};
use selector::{Selector, Step};
pub use shape::{Count, Fault, Field, Form, Holder, Item, Shape};

use crate::grammar::{Expr, ExprKind, Grammar, Rule, RuleId, Tag};
use crate::source::Sources;
use crate::{graph, with_deep_stack};

/// Events are 16-bit words in a table, with two bits for their kind.
const MAX_FIELDS: usize = 1 << 14;

/// Types, and the grammar that reports their fields.
pub struct Captures {
    /// The user's grammar, followed by the copies.
    pub(crate) grammar: Grammar,
    /// For each rule, the index of its original.
    pub(crate) originals: Vec<usize>,
    /// The given shapes, followed by payloads.
    pub shapes: Vec<Fitted>,
    /// How many shapes were given.
    given: usize,
}

/// A type that fits its grammar.
pub struct Fitted {
    /// The type.
    pub shape: Shape,
    /// What each field takes.
    pub takes: Vec<Take>,
    /// For a payload, the shape and variant that it belongs to.
    pub owner: Option<(usize, usize)>,
    /// The copy of its rule.
    entry: RuleId,
}

/// What one field takes.
#[derive(Clone, Copy, Debug)]
pub struct Take {
    /// The tag of its events.
    pub tag: Tag,
    /// How often it occurs. A variant that is taken occurs once.
    pub count: Count,
    /// The shape that the events inside each match fill. With none, the span is converted.
    pub nested: Option<usize>,
}

impl Take {
    /// The numbers of the events that open and close a match.
    pub fn events(&self) -> (u32, u32) {
        (Event::new(EventKind::Open, self.tag.0).0, Event::new(EventKind::Close, self.tag.0).0)
    }
}

impl Captures {
    /// Checks each shape against the grammar.
    pub fn new(
        grammar: &Grammar,
        sources: &Sources,
        shapes: Vec<Shape>,
    ) -> Result<Self, Vec<Fault>> {
        with_deep_stack(|| {
            let given = shapes.len();
            let owners = vec![None; given];
            let mut fitter = Fitter {
                grammar,
                sources,
                references: grammar.references(),
                shapes,
                owners,
                faults: Vec::new(),
            };
            let mut fitted = Vec::new();
            while fitted.len() < fitter.shapes.len() {
                fitted.push(fitter.fit(fitted.len()));
            }
            if fitter.shapes.iter().map(|shape| shape.fields.len()).sum::<usize>() > MAX_FIELDS {
                fitter.fault(
                    0,
                    None,
                    format!("the types have over {MAX_FIELDS} fields: split the module"),
                );
            }
            fitter.faults.sort_by_key(|fault| (fault.shape, fault.field));
            match fitted.into_iter().collect::<Option<Vec<_>>>() {
                Some(fitted) if fitter.faults.is_empty() => Ok(fitter.link(fitted, given)),
                _ => Err(fitter.faults),
            }
        })
    }

    /// For each given shape that has fields, the copy of its rule.
    pub(crate) fn entries(&self) -> Vec<Option<RuleId>> {
        self.shapes[..self.given]
            .iter()
            .map(|fitted| (fitted.shape.form != Form::Whole).then_some(fitted.entry))
            .collect()
    }
}

struct Fitter<'a> {
    grammar: &'a Grammar,
    sources: &'a Sources,
    references: Vec<Vec<usize>>,
    shapes: Vec<Shape>,
    owners: Vec<Option<(usize, usize)>>,
    faults: Vec<Fault>,
}

impl Fitter<'_> {
    fn fault(&mut self, shape: usize, field: Option<usize>, message: String) {
        let (shape, field) =
            self.owners[shape].map_or((shape, field), |(shape, variant)| (shape, Some(variant)));
        self.faults.push(Fault { shape, field, message });
    }

    /// Which rules lie below `rule`.
    fn below(&self, rule: RuleId) -> Vec<bool> {
        graph::reachable(&self.references, self.references[rule.index()].iter().copied())
    }

    /// A shape's copies and what its fields take, with tags that are still their indexes.
    fn fit(&mut self, index: usize) -> Option<(Copies, Vec<Take>)> {
        let (Shape { rule, form, .. }, faults) = (self.shapes[index].clone(), self.faults.len());
        let below = self.below(rule);
        let selectors: Vec<Option<Selector>> = (0..self.shapes[index].fields.len())
            .map(|field| self.selector(index, field, &below))
            .collect();
        let copies = self.copies(index, if form == Form::Whole { &[] } else { &selectors })?;

        let (grammar, mut takes) = (self.grammar, Vec::new());
        for (number, (field, selector)) in
            self.shapes[index].fields.clone().iter().zip(&selectors).enumerate()
        {
            let Some(selector) = selector else { continue };
            let count = if form == Form::Whole {
                Count::ONCE
            } else {
                copies.counts(&|other| other == number)[0]
            };
            let subject = selector::describe(grammar, selector);
            let occurrence =
                check::Occurrence { count, selector, subject, owner: &grammar[rule].name };
            if let Err(message) = check::field(grammar, form, field, &occurrence) {
                self.fault(index, Some(number), message);
            }
            let nested = match field.item {
                Item::Nested(nested) if form != Form::Whole && !copies.overlapped[number] => {
                    let own_rule = |path: &Vec<Step>| {
                        path.last() == Some(&Step::Rule(self.shapes[nested].rule))
                    };
                    selector.iter().all(own_rule).then_some(nested)
                }
                _ => None,
            };
            let count = if form == Form::Enum { Count::ONCE } else { count };
            takes.push(Take { tag: Tag(number as u32), count, nested });
        }
        if form == Form::Enum
            && self.faults.len() == faults
            && let Err(message) = check::variants(grammar, self.sources, rule, &copies)
        {
            self.fault(index, None, message);
        }
        Some((copies, takes))
    }

    /// A field's selector. A nested type takes the matches of its own rule inside what is named.
    fn selector(&mut self, index: usize, number: usize, below: &[bool]) -> Option<Selector> {
        let Shape { rule, form, ref fields } = self.shapes[index];
        let field = fields[number].clone();
        let resolved = match (form, field.item) {
            (Form::Whole, _) => return Some(vec![vec![Step::Rule(rule)]]),
            (Form::Payload, Item::Nested(nested)) => {
                return Some(vec![vec![Step::Rule(self.shapes[nested].rule)]]);
            }
            _ => selector::resolve(self.grammar, form, &field, below),
        };
        let mut selector =
            resolved.map_err(|message| self.fault(index, Some(number), message)).ok()?;
        let Item::Nested(nested) = field.item else {
            return Some(selector);
        };
        let (inner, alone) = (self.shapes[nested].rule, selector.len() == 1);
        for path in &mut selector {
            let Some(&Step::Rule(outer)) = path.last() else { continue };
            if outer == inner || !self.below(outer)[inner.index()] {
                continue;
            } else if form == Form::Struct {
                path.push(Step::Rule(inner));
            } else if alone {
                let variant = Field {
                    holder: Holder::One,
                    item: Item::Nested(self.shapes.len()),
                    ..field.clone()
                };
                self.shapes[index].fields[number] = variant;
                self.shapes.push(Shape {
                    rule: outer,
                    form: Form::Payload,
                    fields: vec![field.clone()],
                });
                self.owners.push(Some((index, number)));
            }
        }
        Some(selector)
    }

    /// Searches for the fields' places, and shares out those that several fields name.
    fn copies(&mut self, index: usize, selectors: &[Option<Selector>]) -> Option<Copies> {
        let (grammar, Shape { rule, form, .. }) = (self.grammar, self.shapes[index].clone());
        let first = |field: usize| {
            selectors.iter().position(|other| *other == selectors[field]) == Some(field)
        };
        let target = |field: usize| {
            Some(Target { field, selector: selectors[field].as_ref()?, widened: false })
        };
        let mut targets: Vec<Target<'_>> =
            (0..selectors.len()).filter(|&field| first(field)).filter_map(target).collect();
        let search = |targets: &[Target<'_>]| {
            search::search(grammar, rule, selectors.len(), targets, form == Form::Enum)
        };
        let mut copies = search(&targets);
        if let (Some(found), Form::Struct | Form::Enum) = (&copies, form) {
            targets.iter_mut().for_each(|target| {
                target.widened = found.counts(&|field| field == target.field)[0].max == 0
            });
            if targets.iter().any(|target| target.widened) {
                copies = search(&targets);
            }
        }
        let Some(mut copies) = copies else {
            self.fault(
                index,
                None,
                "the fields' paths combine in too many ways: use fewer paths, or nested types"
                    .to_owned(),
            );
            return None;
        };
        for target in &targets {
            let fields: Vec<usize> = (0..selectors.len())
                .filter(|&field| selectors[field] == selectors[target.field])
                .collect();
            if fields.len() > 1
                && let Err(places) = places::deal(&mut copies, &fields)
            {
                let places = match places {
                    Some(1) => "one place".to_owned(),
                    Some(places) => format!("{places} places"),
                    None => "many more places".to_owned(),
                };
                let (count, subject, owner) = (
                    fields.len(),
                    selector::describe(grammar, target.selector),
                    &grammar[rule].name,
                );
                let message = format!(
                    "{count} fields name {subject}, which has {places} in `{owner}`: write a field for each place, one field for all, or paths such as `a.b`"
                );
                self.fault(index, fields.last().copied(), message);
                return None;
            }
        }
        Some(copies)
    }

    /// Joins all copies into one grammar, with tags that differ between shapes.
    fn link(self, fitted: Vec<(Copies, Vec<Take>)>, given: usize) -> Captures {
        let mut captures = Captures {
            grammar: self.grammar.clone(),
            originals: (0..self.references.len()).collect(),
            shapes: Vec::new(),
            given,
        };
        let (mut entry, mut tags) = (self.references.len(), 0..);
        for ((shape, owner), (copies, takes)) in
            self.shapes.into_iter().zip(self.owners).zip(&fitted)
        {
            let takes = takes
                .iter()
                .zip(&mut tags)
                .map(|(&take, tag)| Take { tag: Tag(tag), ..take })
                .collect();
            captures.shapes.push(Fitted { shape, takes, owner, entry: RuleId(entry as u32) });
            entry += copies.rules.len();
        }
        for (index, (copies, _)) in fitted.iter().enumerate() {
            for (original, body) in &copies.rules {
                let rule = Rule {
                    body: relink(body, copies, &captures.shapes, index),
                    hook: None,
                    ..self.grammar[*original].clone()
                };
                captures.grammar.rules.push(rule);
                captures.originals.push(original.index());
            }
        }
        captures
    }
}

/// An expression of the copies of `shapes[index]`, in terms of the joined grammar.
fn relink(expr: &Expr, copies: &Copies, shapes: &[Fitted], index: usize) -> Expr {
    let kind = match (&expr.kind, copies.callee(expr)) {
        (ExprKind::Capture(field, body), _) => {
            let take = shapes[index].takes[field.0 as usize];
            let body = match take.nested {
                Some(nested) => {
                    Expr { kind: ExprKind::Rule(shapes[nested].entry), span: body.span }
                }
                None => relink(body, copies, shapes, index),
            };
            ExprKind::Capture(take.tag, Box::new(body))
        }
        (_, Some(callee)) => ExprKind::Rule(RuleId(shapes[index].entry.0 + callee as u32)),
        _ => return expr.map(|part| relink(part, copies, shapes, index)),
    };
    Expr { kind, span: expr.span }
}
