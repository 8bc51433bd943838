//! Finding the plainest selectors with which each type, variant and field takes what it is meant to.
//!
//! Each starts with none. The attribute's own analysis says what it would take, and where that is
//! something else, it gets the next and more exact one.

use std::collections::HashSet;

use abnf_compiler::captures::{self, Body, Captures, Fault, Holder, Shape, Survey, survey};
use abnf_compiler::grammar::selector::{Element, Selector, Step};
use abnf_compiler::grammar::spelling::Given;
use abnf_compiler::grammar::{Expr, ExprKind, RuleId};
use abnf_compiler::source::Span;
use abnf_compiler::{Culprit, Grammar, Options, load};

use super::model::{Field, Form, Model, Record, Type};
use super::parts::{Cautions, Item};

/// A selector that is longer than this is worth cutting short with `..`.
const SHORT: usize = 24;

/// Binds the model's selectors. Where it cannot, it adds to the cautions and answers false.
pub fn bind(
    model: &mut Model,
    grammar: &Grammar,
    options: &Options,
    cautions: &mut Cautions,
) -> bool {
    let binder = Binder(grammar);
    for ty in model.types.iter_mut().filter(|ty| ty.form != Form::Whole) {
        let is_enum = ty.form == Form::Enum;
        ty.records.iter_mut().for_each(|record| reset(record, is_enum));
    }
    let Some(selected) = binder.types(model, options, cautions) else { return false };
    let mut open = Vec::from_iter(0..model.types.len());
    let mut is_bound = true;
    while !open.is_empty() {
        let surveys = survey(&selected, &shapes(model, &selected), &open);
        let mut surveys = surveys.iter();
        open.retain(|&index| {
            let survey = surveys.next().expect("there is a survey of each");
            let progress = binder.mend(&mut model.types[index], survey, cautions);
            is_bound &= progress != Progress::Failed;
            progress == Progress::Changed
        });
    }
    is_bound && can_write(model, &selected, cautions)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    Done,
    Changed,
    Failed,
}

/// Spells selectors, in the names of the grammar that the model was made from.
struct Binder<'a>(&'a Grammar);

/// Takes away the selectors of a record's fields, and the name of a variant's only one.
fn reset(record: &mut Record, is_variant: bool) {
    let is_alone = is_variant && record.fields.len() == 1;
    for field in &mut record.fields {
        (field.selector, field.is_named) = (None, !is_alone || field.slot.item == Item::Flag);
    }
}

/// Moves a selector on to the next of its candidates, if there is one.
fn advance(selector: &mut Option<String>, mut candidates: Vec<String>) -> bool {
    candidates.dedup();
    let next =
        candidates.iter().rposition(|it| Some(it) == selector.as_ref()).map_or(0, |at| at + 1);
    candidates.into_iter().nth(next).map(|next| *selector = Some(next)).is_some()
}

/// Where the terminals and names of an expression are written.
fn leaves(expr: &Expr) -> Vec<Span> {
    let mut spans = Vec::new();
    expr.walk(&mut |expr| spans.extend(expr.parts().is_empty().then_some(expr.span)));
    spans
}

/// What tells places apart, whichever load of the grammar they are from.
fn places(sites: &[Expr]) -> HashSet<(Vec<Span>, usize)> {
    let place = |site: &Expr| {
        let mut repetitions = 0;
        site.walk(&mut |it| {
            repetitions += usize::from(matches!(it.kind, ExprKind::Repetition { .. }))
        });
        (leaves(site), repetitions)
    };
    sites.iter().map(place).collect()
}

impl Binder<'_> {
    fn path<'e>(&self, steps: impl IntoIterator<Item = &'e Expr>) -> String {
        Selector::new([steps.into_iter().map(Step::of).collect()]).text(self.0)
    }

    /// Selectors of a row: its beginning with `..`, and then all of it.
    fn row(&self, expr: &Expr) -> Vec<String> {
        let (elements, whole) = (expr.elements(), self.path([expr]));
        let start = |len| {
            Selector::any([Step::Rest(elements[..len].iter().map(Element::of).collect())])
                .text(self.0)
        };
        let starts = (1..elements.len().min(4)).map(start).filter(|_| whole.len() > SHORT);
        Vec::from_iter(starts).into_iter().chain([whole]).collect()
    }

    /// Loads the grammar as the attribute will, with a root for each type.
    fn types(
        &self,
        model: &mut Model,
        options: &Options,
        cautions: &mut Cautions,
    ) -> Option<Grammar> {
        for ty in model.types.iter_mut().filter(|ty| ty.rule().is_none()) {
            advance(&mut ty.selector, self.of_type_site(&ty.site, ty.owner));
        }
        loop {
            let rule = |ty: &Type| ty.selector.clone().unwrap_or_else(|| ty.name.clone());
            let rules = Some(model.types.iter().map(rule).collect());
            let loaded = load(&Options { rules, selectors: true, ..options.clone() });
            let is_wrong = |&index: &usize| match &loaded.grammar {
                Some(grammar) => {
                    let (ty, root) = (&model.types[index], &grammar[grammar.roots[index]]);
                    match (ty.rule(), &root.body.parts()[..]) {
                        (Some(rule), _) => root.span != self.0[rule].span,
                        (None, [only]) => leaves(only) != leaves(&ty.site),
                        _ => true,
                    }
                }
                None => {
                    let errors = || loaded.diagnostics.iter().filter(|it| it.is_error());
                    errors().any(|error| error.culprit == Culprit::Rule(index))
                        || errors().all(|error| !matches!(error.culprit, Culprit::Rule(_)))
                }
            };
            let wrong = Vec::from_iter((0..model.types.len()).filter(is_wrong));
            if wrong.is_empty() {
                return loaded.grammar;
            }
            for index in wrong {
                let ty = &mut model.types[index];
                if !advance(&mut ty.selector, self.of_type_site(&ty.site, ty.owner)) {
                    cautions.untyped.insert(Element::of(&ty.site));
                    return None;
                }
            }
        }
    }

    fn of_type_site(&self, site: &Expr, owner: RuleId) -> Vec<String> {
        let owner = self.0[owner].qualified_name();
        let forms = self.row(site);
        match site.kind {
            ExprKind::Rule(_) => forms,
            _ => forms
                .into_iter()
                .flat_map(|form| [form.clone(), format!("{owner}.{form}")])
                .collect(),
        }
    }

    fn mend(&self, ty: &mut Type, survey: &Survey, cautions: &mut Cautions) -> Progress {
        let is_enum = ty.form == Form::Enum;
        let blames = |variant: usize, field| {
            let is_blamed =
                |fault: &Fault| (fault.variant.unwrap_or(0), fault.field) == (variant, field);
            survey.faults.iter().any(is_blamed)
        };
        // While one variant lacks its place, others may take that too.
        let mut changed = false;
        for (record, found) in ty.records.iter_mut().zip(&survey.records).filter(|_| is_enum) {
            let own = self.within(&record.part.expr);
            let is_placed = found.places.iter().any(|site| own.contains(&leaves(site)[0]));
            changed |= !is_placed && self.variant(record);
        }
        if changed {
            return Progress::Changed;
        }
        let mut progress = Progress::Done;
        for (number, (record, found)) in ty.records.iter_mut().zip(&survey.records).enumerate() {
            let is_wrong = |&at: &usize| {
                let (taken, meant) = (found.fields.get(at), &record.fields[at].slot.sites);
                blames(number, Some(at)) || taken.is_some_and(|it| places(it) != places(meant))
            };
            let mut wrong = Vec::from_iter((0..record.fields.len()).filter(is_wrong));
            if wrong.is_empty() && found.overlaps {
                wrong.extend(0..record.fields.len());
            }
            if wrong.is_empty() {
                continue;
            }
            let mut changed = false;
            for at in wrong.into_iter().filter(|_| ty.form != Form::Whole) {
                changed |= self.field(&mut record.fields[at]);
            }
            if changed || is_enum && self.variant(record) {
                progress = progress.max(Progress::Changed);
            } else {
                retreat(record, is_enum.then_some(&record.part.expr), &ty.site, cautions);
                progress = Progress::Failed;
            }
        }
        let is_sound = survey.faults.is_empty();
        if progress != Progress::Done || is_sound {
            return progress;
        }
        // Variants overlap or leave a gap, and it is not known whose fault that is.
        let variants = ty.records.iter_mut().enumerate().filter(|_| is_enum);
        let (blamed, others): (Vec<_>, Vec<_>) = variants.partition(|it| blames(it.0, None));
        for group in [blamed, others] {
            if group.into_iter().fold(false, |changed, it| self.variant(it.1) | changed) {
                return Progress::Changed;
            }
        }
        cautions.untyped.insert(Element::of(&ty.site));
        Progress::Failed
    }

    /// The leaves of an alternative, and of the rule that it is. A keyword there may stand for it.
    fn within(&self, alternative: &Expr) -> Vec<Span> {
        let body = alternative.rule().map(|rule| &self.0[rule].body);
        let is_row = |body: &&Expr| !matches!(body.kind, ExprKind::Alternation(_));
        [alternative].into_iter().chain(body.filter(is_row)).flat_map(leaves).collect()
    }

    fn variant(&self, record: &mut Record) -> bool {
        let changed = advance(&mut record.selector, self.row(&record.part.expr));
        if changed {
            reset(record, true);
        }
        changed
    }

    fn field(&self, field: &mut Field) -> bool {
        if !std::mem::replace(&mut field.is_named, true) {
            return true;
        }
        let (slot, site) = (&field.slot, &field.slot.sites[0]);
        let candidates = vec![
            self.path([site]),
            self.path(slot.rules().take(1).chain([site])),
            self.path(slot.rules().chain([site])),
            self.path(slot.within.iter().chain([site])),
        ];
        advance(&mut field.selector, candidates)
    }
}

/// Gives up the least that may let a record's fields be told apart.
fn retreat(record: &Record, variant: Option<&Expr>, ty: &Expr, cautions: &mut Cautions) {
    let slots = || record.fields.iter().map(|field| &field.slot);
    let has_twin = |site: &Expr| slots().filter(|slot| slot.sites[0].is_like(site)).count() > 1;
    let mut changed = false;
    for is_suspect in [&has_twin as &dyn Fn(&Expr) -> bool, &|_| true] {
        for outer in
            slots().filter(|it| is_suspect(&it.sites[0])).filter_map(|it| it.rules().next())
        {
            if let ExprKind::Rule(rule) = outer.kind {
                changed |= cautions.opaque.insert(rule);
            }
        }
        let mut joined = slots().filter(|slot| slot.sites.len() > 1 && is_suspect(&slot.sites[0]));
        if changed || joined.any(|slot| cautions.apart.insert(Element::of(&slot.sites[0]))) {
            return;
        }
    }
    if !variant.is_some_and(|variant| cautions.verbatim.insert(variant.span)) {
        cautions.untyped.insert(Element::of(ty));
    }
}

/// Whether the attribute would find a way to write each type, and a use for each spelling.
fn can_write(model: &Model, grammar: &Grammar, cautions: &mut Cautions) -> bool {
    let given = cautions.spelled.iter().map(|it| Given::new(grammar, &it.selector, it.text));
    let given = Vec::from_iter(given);
    let mut unused = Vec::from_iter((0..given.len()).filter(|&at| given[at].is_err()));
    if unused.is_empty() {
        let given = Vec::from_iter(given.into_iter().flatten());
        match Captures::with_writing(grammar, &shapes(model, grammar), Some(&given)) {
            Ok(captures) => unused.extend(captures.scripts.into_iter().flat_map(|it| it.unused)),
            Err(faults) => {
                for fault in faults {
                    let ty = &model.types[fault.shape];
                    let record = &ty.records[fault.variant.unwrap_or(0)];
                    retreat(record, fault.variant.map(|_| &record.part.expr), &ty.site, cautions);
                }
                return false;
            }
        }
    }
    for &index in unused.iter().rev() {
        let place = cautions.spelled.remove(index).place;
        cautions.verbatim.insert(place);
    }
    unused.is_empty()
}

/// The types as the attribute will see them.
fn shapes(model: &Model, grammar: &Grammar) -> Vec<Shape> {
    let field = |field: &Field| {
        let (item, item_type) = match (field.slot.item, field.nested) {
            (_, Some(nested)) => (captures::Item::Nested(nested), &*model.types[nested].name),
            (Item::Number(name), _) => (captures::Item::Integer, name),
            (Item::Flag | Item::Truth, _) => (captures::Item::Presence, "bool"),
            _ => (captures::Item::Other, "&str"),
        };
        captures::Field {
            name: field.is_named.then(|| field.name.clone()),
            selector: field.selector.clone(),
            holder: if field.slot.item == Item::Flag { Holder::One } else { field.slot.holder },
            item,
            item_type: item_type.to_owned(),
            element_type: None,
            is_number: item == captures::Item::Integer,
            default: false,
            reparse: false,
        }
    };
    let fields = |record: &Record| Vec::from_iter(record.fields.iter().map(field));
    let variant = |record: &Record| captures::Variant {
        name: record.name.clone(),
        selector: record.selector.clone(),
        other: false,
        fields: fields(record),
    };
    let shape = |(ty, &rule): (&Type, _)| {
        let body = match ty.form {
            Form::Struct => Body::Struct(fields(&ty.records[0])),
            Form::Whole => Body::Whole(fields(&ty.records[0]).remove(0)),
            Form::Enum => Body::Enum(ty.records.iter().map(variant).collect()),
        };
        Shape { name: ty.name.clone(), rule, spanned: false, body }
    };
    model.types.iter().zip(&grammar.roots).map(shape).collect()
}
