//! From a user's types to a grammar that captures their fields.
//!
//! Each type gets copies of the rules that hold its fields, with a capture round each place that a
//! field takes. Where a field's type is another of the same expansion, the capture calls that
//! type's copies, so one pass fills both. The engines need know nothing more of types.

mod check;
mod cycles;
mod places;
mod search;
mod selector;
mod shape;

use std::cell::LazyCell;

use abnf_format::{Event, EventKind};

use search::{Copies, Target};
use selector::{Selector, Step};
pub use shape::{Count, Fault, Field, Form, Holder, Item, Shape};

use crate::grammar::{Expr, ExprKind, Grammar, Rule, RuleId, Tag};
use crate::graph::Components;
use crate::source::{Sources, Span};
use crate::{graph, with_deep_stack};

/// Events are 16-bit words in a table, with two bits for their kind.
const MAX_FIELDS: usize = abnf_format::program::CYCLE_TAGS as usize;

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
    pub entry: RuleId,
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
    /// Set if those events come from a second parse of the span.
    pub reparse: Option<Reparse>,
    /// Whether an event tells where a match starts. One that nothing needs would only cost time.
    pub opens: bool,
}

/// What a second parse for a nested shape is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reparse {
    /// A match of the shape's own rule, which a sibling field looks into.
    Subtree,
    /// Anything else, which that rule may not match.
    Span,
}

impl Take {
    /// The numbers of the events at the start and at the end of a match.
    pub fn events(&self) -> (Option<u32>, u32) {
        let event = |kind| Event::new(kind, self.tag.0).0;
        match self.opens {
            true => (Some(event(EventKind::Open)), event(EventKind::Close)),
            false => (None, event(EventKind::OpenLast)),
        }
    }

    /// `body`, with these events.
    fn round(&self, body: Expr) -> Expr {
        let span = body.span;
        let kind = match self.opens {
            true => ExprKind::Capture(self.tag, Box::new(body)),
            false => {
                ExprKind::Concatenation(vec![body, Expr { kind: ExprKind::Mark(self.tag), span }])
            }
        };
        Expr { kind, span }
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
                Some(mut fitted) if fitter.faults.is_empty() => {
                    fitter.unroll(&mut fitted);
                    fitter.spare_starts(&mut fitted);
                    Ok(fitter.link(fitted, given))
                }
                _ => Err(fitter.faults),
            }
        })
    }

    /// For each given shape that has events, the copy of its rule.
    pub(crate) fn entries(&self) -> Vec<Option<RuleId>> {
        let entry = |fitted: &Fitted| fitted.has_events().then_some(fitted.entry);
        self.shapes[..self.given].iter().map(entry).collect()
    }

    /// The shapes that are filled inside the one at `index`, at any depth.
    pub fn nested(&self, index: usize) -> Vec<usize> {
        let inside = |index: usize| self.shapes[index].takes.iter().filter_map(|take| take.nested);
        let (mut found, mut seen) = (Vec::new(), vec![false; self.shapes.len()]);
        let mut todo = vec![index];
        while let Some(index) = todo.pop() {
            for nested in inside(index).filter(|&at| !std::mem::replace(&mut seen[at], true)) {
                found.push(nested);
                todo.push(nested);
            }
        }
        found
    }

    /// Whether filling the shape at `index` takes second parses of the general engine's.
    pub fn reparses(&self, index: usize) -> bool {
        let takes =
            self.nested(index).into_iter().chain([index]).flat_map(|at| &self.shapes[at].takes);
        takes.into_iter().any(|take| take.reparse.is_some())
    }
}

impl Fitted {
    /// Whether events fill it. If not, it is a newtype that converts its whole span.
    pub fn has_events(&self) -> bool {
        self.shape.form != Form::Whole || self.wraps()
    }

    /// Whether it is a newtype whose field is filled by events.
    pub fn wraps(&self) -> bool {
        self.shape.form == Form::Whole && self.takes[0].nested.is_some()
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
            let is_subtree = |nested: usize| {
                let own = Step::Rule(self.shapes[nested].rule);
                form != Form::Whole && selector.iter().all(|path| path.last() == Some(&own))
            };
            let (nested, reparse) = match field.item {
                Item::Nested(nested) if !is_subtree(nested) => (Some(nested), Some(Reparse::Span)),
                Item::Nested(nested) => {
                    (Some(nested), copies.overlapped[number].then_some(Reparse::Subtree))
                }
                _ => (None, None),
            };
            let count = if form == Form::Enum { Count::ONCE } else { count };
            takes.push(Take { tag: Tag(number as u32), count, nested, reparse, opens: true });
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

    /// Decides how each type is filled that its owner's copies cannot simply call.
    ///
    /// Most have `parse` called on their span. But that would recurse natively where types nest in
    /// each other, and in a cyclic grammar it might not give the subtree. There, a newtype of an alias
    /// is filled in the same pass, and for the others the builder asks for second parses itself.
    fn unroll(&self, fitted: &mut [(Copies, Vec<Take>)]) {
        let types = Components::new(&nesting(fitted));
        let cyclic = LazyCell::new(|| cycles::cyclic(self.grammar, &self.references));
        for (index, (_, takes)) in fitted.iter_mut().enumerate() {
            for take in takes.iter_mut().filter(|take| take.reparse.is_some()) {
                let Some(nested) = take.nested else { continue };
                let (owner, rule) = (&self.shapes[index], self.shapes[nested].rule);
                if !types.together(index, nested) && !cyclic[rule.index()] {
                    (take.nested, take.reparse) = (None, None);
                } else if owner.form == Form::Whole
                    && self.is_alias(owner.rule, rule)
                    && self.has_core(index)
                {
                    take.reparse = None;
                }
            }
        }
    }

    /// Finds the fields that need not know where they start.
    fn spare_starts(&self, fitted: &mut [(Copies, Vec<Take>)]) {
        let inside = nesting(fitted);
        let types = Components::new(&inside);
        for (shape, (_, takes)) in self.shapes.iter().zip(fitted) {
            for (field, take) in shape.fields.iter().zip(takes) {
                take.opens = match (field.item, take.nested) {
                    (Item::Unit | Item::Presence, _) => false,
                    (_, Some(nested))
                        if take.reparse.is_none() && field.holder != Holder::Bounded =>
                    {
                        let recursive = inside[nested].iter().any(|&to| types.together(nested, to));
                        recursive || self.shapes[nested].form == Form::Whole
                    }
                    _ => true,
                };
            }
        }
    }

    /// Whether `rule` is `target`, or only another name for it.
    fn is_alias(&self, rule: RuleId, target: RuleId) -> bool {
        let next = |&rule: &RuleId| match self.grammar[rule] {
            Rule { body: Expr { kind: ExprKind::Rule(next), .. }, hook: None, .. } => Some(next),
            _ => None,
        };
        std::iter::successors(Some(rule), next)
            .take(self.references.len())
            .any(|rule| rule == target)
    }

    /// Whether the newtypes inside each other from the one at `index` on come to an end.
    fn has_core(&self, index: usize) -> bool {
        let next = |&index: &usize| match &self.shapes[index] {
            Shape { form: Form::Whole, fields, .. } => match fields[0].item {
                Item::Nested(nested) => Some(nested),
                _ => None,
            },
            _ => None,
        };
        std::iter::successors(Some(index), next).nth(self.shapes.len()).is_none()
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
            let wraps = captures.shapes[index].wraps();
            for (original, body) in &copies.rules {
                let body = match wraps {
                    true => filling(&captures.shapes, index, body.span),
                    false => relink(body, copies, &captures.shapes, index),
                };
                // A newtype's entry calls a copy of its rule, and so is no copy itself.
                let own = captures.grammar.rules.len();
                captures.originals.push(if wraps { own } else { original.index() });
                let rule = Rule { body, hook: None, ..self.grammar[*original].clone() };
                captures.grammar.rules.push(rule);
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
            let body = match (take.nested, take.reparse) {
                (Some(nested), None) => filling(shapes, nested, body.span),
                _ => relink(body, copies, shapes, index),
            };
            return take.round(body);
        }
        (_, Some(callee)) => ExprKind::Rule(RuleId(shapes[index].entry.0 + callee as u32)),
        _ => return expr.map(|part| relink(part, copies, shapes, index)),
    };
    Expr { kind, span: expr.span }
}

/// An expression that matches the rule of `shapes[index]`, and reports what fills it.
fn filling(shapes: &[Fitted], index: usize, span: Span) -> Expr {
    let fitted @ Fitted { shape, takes, entry, .. } = &shapes[index];
    if !fitted.wraps() {
        return Expr { kind: ExprKind::Rule(*entry), span };
    }
    let body = match (takes[0].nested, takes[0].reparse) {
        (Some(nested), None) => filling(shapes, nested, span),
        _ => Expr { kind: ExprKind::Rule(shape.rule), span },
    };
    takes[0].round(body)
}

/// For each shape, those that are filled directly inside it.
fn nesting(fitted: &[(Copies, Vec<Take>)]) -> Vec<Vec<usize>> {
    fitted.iter().map(|(_, takes)| takes.iter().filter_map(|take| take.nested).collect()).collect()
}
