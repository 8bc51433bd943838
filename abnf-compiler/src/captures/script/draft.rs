//! From the copies of one type to steps, built from the last to the first.

use std::collections::HashMap;
use std::slice::from_ref;

use abnf_format::Event;

use super::{Context, Guard, Site, Sites, Step, StepId};
use crate::alphabet::encode;
use crate::captures::copies::Copies;
use crate::captures::shape::{Field, Holder, Item};
use crate::captures::{Form, Take};
use crate::grammar::{Expr, ExprKind, Role, RuleId};
use crate::graph::{self, Components};

/// The most steps in one script.
const MAX_STEPS: usize = 20_000;
/// The most iterations that get steps of their own. A larger bound is left to the runtime's check.
const MAX_UNROLLED: u32 = 16;
/// The same where writing depends on the bound.
const MAX_REQUIRED: u32 = 256;

pub(super) const FAIL: StepId = StepId(0);
const END: StepId = StepId(1);

/// Steps whose forks have only the `any` of their guards.
pub(super) struct Draft<'a> {
    pub fields: &'a [Field],
    pub entries: Vec<StepId>,
    pub steps: Vec<(Step, StepId)>,
    /// The steps that stand for a part which cannot be written, each with the reason.
    pub gaps: Vec<(StepId, String)>,
    /// The steps that write given spellings, each with the index of one.
    pub given: Vec<(StepId, usize)>,
    /// The steps that take an item, each with the number of its place among those of the field.
    pub places: Vec<(StepId, usize)>,
    pub blank: Vec<bool>,
    pub exact: bool,
}

/// Makes the steps that follow an element, and gives the first.
type Rest<'a, D> = &'a mut dyn FnMut(&mut D) -> StepId;

/// The copies that a walk is in.
struct Level<'a> {
    copies: &'a Copies,
    takes: &'a [Take],
    /// For each field, what it takes.
    sites: Vec<Vec<Expr>>,
    /// For each copy, the fields that it holds.
    holds: Vec<Vec<usize>>,
    recursive: Vec<bool>,
}

pub(super) struct Drafter<'a, 's> {
    context: &'a Context<'a>,
    sites: &'s mut Sites,
    shape: usize,
    variant: Option<usize>,
    draft: Draft<'a>,
    /// The first step of each rule, for each step after it, or for none if it is called.
    rules: HashMap<(RuleId, Option<StepId>), StepId>,
}

impl<'a> Level<'a> {
    fn new(copies: &'a Copies, takes: &'a [Take]) -> Self {
        let (calls, holds) = (copies.calls(), vec![Vec::new(); copies.rules.len()]);
        let recursive = Components::new(&calls).cyclic;
        let mut this = Self { copies, takes, sites: copies.sites(), holds, recursive };
        graph::settle(&calls, |index| {
            let fields = this.fields(&copies.rules[index].1);
            std::mem::replace(&mut this.holds[index], fields).len() != this.holds[index].len()
        });
        this
    }

    /// The fields that have a place in `expr`.
    fn fields(&self, expr: &Expr) -> Vec<usize> {
        let mut fields = Vec::new();
        expr.walk(&mut |expr| match (&expr.kind, self.copies.callee(expr)) {
            (ExprKind::Capture(tag, _), _) => fields.push(tag.0 as usize),
            (_, Some(callee)) => fields.extend(&self.holds[callee]),
            _ => {}
        });
        fields.sort_unstable();
        fields.dedup();
        fields
    }
}

impl<'a, 's> Drafter<'a, 's> {
    pub fn new(
        context: &'a Context<'a>,
        sites: &'s mut Sites,
        shape: usize,
        variant: Option<usize>,
        fields: &'a [Field],
    ) -> Self {
        let (entries, gaps, given, places) = Default::default();
        let (steps, blank) =
            (vec![(Step::Fail, FAIL), (Step::End, FAIL)], vec![false; fields.len()]);
        let draft = Draft { fields, entries, steps, gaps, given, places, blank, exact: true };
        Self { context, sites, shape, variant, draft, rules: HashMap::new() }
    }

    pub fn draft(mut self) -> Result<Draft<'a>, String> {
        let fit = self.context.fit(self.shape);
        let level = Level::new(&fit.copies, &fit.takes);
        for (index, part) in fit.scope.parts.iter().enumerate() {
            let take = fit.takes.get(self.variant.unwrap_or(0));
            let entry = match (
                self.variant,
                take.filter(|take| take.other || fit.form == Form::Whole),
            ) {
                (_, Some(Take { item: Item::Unit, .. })) => {
                    return Err("`other` stands for any text, and has none to write: give it a field, such as `&str`".to_owned());
                }
                (_, Some(take)) => {
                    self.item(0, take, take.nested.is_some(), (part, &fit.scope.parts), END)
                }
                (Some(variant), _) => {
                    self.route(&level, variant, &fit.copies.tops[index], &mut Vec::new(), END)
                }
                (None, _) => self.walk(&level, &fit.copies.tops[index], END),
            };
            self.draft.entries.push(entry);
        }
        let any = self.either(self.draft.entries.clone());
        self.draft.entries.push(any);
        if self.draft.steps.len() > MAX_STEPS {
            return Err(format!(
                "writing this takes over {MAX_STEPS} steps: give some of its parts types of their own"
            ));
        }
        Ok(self.draft)
    }

    fn add(&mut self, step: Step, next: StepId) -> StepId {
        self.draft.steps.push((step, next));
        StepId(self.draft.steps.len() - 1)
    }

    fn fork(first: StepId, any: Vec<usize>) -> Step {
        Step::Fork { first, guard: Guard { any, ..Guard::default() }, other: None }
    }

    /// The first of these that fits.
    fn either(&mut self, mut branches: Vec<StepId>) -> StepId {
        branches.retain(|&branch| branch != FAIL);
        let last = branches.pop().unwrap_or(FAIL);
        branches
            .into_iter()
            .rfold(last, |next, first| self.add(Self::fork(first, Vec::new()), next))
    }

    fn gap(&mut self, reason: String, next: StepId) -> StepId {
        let step = self.add(Step::Text(Vec::new()), next);
        self.draft.gaps.push((step, reason));
        step
    }

    /// Elements that hold no field.
    fn spell(&mut self, row: &[Expr], next: StepId) -> StepId {
        match self.context.speller.row(row) {
            Ok(spelling) if spelling.values.is_empty() && spelling.given.is_empty() => next,
            Ok(spelling) => {
                let step = self.add(
                    Step::Text(encode(&spelling.values, self.context.fitter.grammar.encoding)),
                    next,
                );
                self.draft.given.extend(spelling.given.iter().map(|&index| (step, index)));
                step
            }
            Err(part) => self.gap(self.context.lack(part), next),
        }
    }

    /// Elements in a row. `active` makes the steps of one, unless it is to be spelled.
    fn row(
        &mut self,
        copies: &Copies,
        expr: &Expr,
        mut next: StepId,
        active: &mut impl FnMut(&mut Self, &Expr, Rest<'_, Self>) -> Option<StepId>,
    ) -> StepId {
        let mut spelled = Vec::new();
        for item in expr.flattened().into_iter().rev() {
            let mut after = |this: &mut Self| {
                spelled.reverse();
                this.spell(&std::mem::take(&mut spelled), next)
            };
            match active(self, item, &mut after) {
                Some(first) => next = first,
                None => spelled.push(copies.original(item)),
            }
        }
        spelled.reverse();
        self.spell(&spelled, next)
    }

    /// The ways through an enum's copies that lead to one variant. Each match has just one variant,
    /// so at most one element of a row holds any, and recursion only puts literals round it.
    fn route(
        &mut self,
        level: &Level<'_>,
        variant: usize,
        expr: &Expr,
        path: &mut Vec<usize>,
        next: StepId,
    ) -> StepId {
        if !level.fields(expr).contains(&variant) || self.draft.steps.len() > MAX_STEPS {
            return FAIL;
        }
        self.row(level.copies, expr, next, &mut |this, item, after| {
            if !level.fields(item).contains(&variant) {
                let item = level.copies.original(item);
                let next = this.context.sizes.is_partial(&item).then(|| after(this))?;
                return Some(this.walk(level, &item, next));
            }
            let next = after(this);
            Some(match (&item.kind, level.copies.callee(item)) {
                (ExprKind::Capture(..), _) => {
                    this.payload(&level.takes[variant], variant, &level.copies.original(item), next)
                }
                (_, Some(callee)) if path.contains(&callee) => FAIL,
                (_, Some(callee)) => {
                    path.push(callee);
                    let first =
                        this.route(level, variant, &level.copies.rules[callee].1, path, next);
                    path.pop();
                    first
                }
                (ExprKind::Alternation(parts), _) => {
                    let branches = parts
                        .iter()
                        .map(|part| this.route(level, variant, part, path, next))
                        .collect();
                    this.either(branches)
                }
                _ => this.route(level, variant, item.parts()[0], path, next),
            })
        })
    }

    /// What a variant takes.
    fn payload(&mut self, take: &Take, variant: usize, site: &Expr, next: StepId) -> StepId {
        let graft = self.context.linker.grafts.get(&(self.shape, variant)).copied();
        let Some(fit) = graft.or(take.nested).map(|payload| self.context.fit(payload)) else {
            let none = Copies { base: usize::MAX, ..Copies::default() };
            return self.reported(take, next, &mut |this, next| {
                this.walk(&Level::new(&none, &[]), site, next)
            });
        };
        let part = fit.scope.parts.iter().position(|part| part.is_like(site)).unwrap_or(0);
        let (level, top) = (Level::new(&fit.copies, &fit.takes), &fit.copies.tops[part]);
        match graft {
            Some(_) => self.walk(&level, top, next),
            None => self.reported(take, next, &mut |this, next| this.walk(&level, top, next)),
        }
    }

    /// Steps with the events of `take` round them.
    fn reported(
        &mut self,
        take: &Take,
        next: StepId,
        inner: &mut dyn FnMut(&mut Self, StepId) -> StepId,
    ) -> StepId {
        let (open, close) = take.events();
        let close = self.add(Step::Event(Event(close)), next);
        let first = inner(self, close);
        open.map_or(first, |open| self.add(Step::Event(Event(open)), first))
    }

    /// Steps between those that measure them, if they are the data of an entry of `counted`.
    fn measured(
        &mut self,
        data: Option<usize>,
        next: StepId,
        inner: &mut dyn FnMut(&mut Self, StepId) -> StepId,
    ) -> StepId {
        let Some(entry) = data else { return inner(self, next) };
        let end = self.add(Step::DataEnd(entry), next);
        let first = inner(self, end);
        self.add(Step::Data(entry), first)
    }

    fn walk(&mut self, level: &Level<'_>, expr: &Expr, next: StepId) -> StepId {
        if self.draft.steps.len() > MAX_STEPS {
            return FAIL;
        }
        let sizes = &self.context.sizes;
        let is_whole = |row: &Expr| {
            level.fields(row).is_empty() && !sizes.is_partial(&level.copies.original(row))
        };
        if is_whole(expr) {
            return self.spell(from_ref(&level.copies.original(expr)), next);
        }
        self.row(level.copies, expr, next, &mut |this, item, after| {
            let next = (!is_whole(item)).then(|| after(this))?;
            let site = level.copies.original(item);
            // A field measures its own text.
            let data = sizes.data(&site).filter(|_| !matches!(item.kind, ExprKind::Capture(..)));
            Some(this.measured(data, next, &mut |this, next| match sizes.role(&site) {
                Some(Role::Size(entry, radix)) if level.fields(item).is_empty() => {
                    let rule = this.sites.rule(&site);
                    this.add(Step::Size(entry, Some((rule, radix))), next)
                }
                Some(_) if level.fields(item).is_empty() => this.spell(from_ref(&site), next),
                Some(Role::Size(entry, _)) => {
                    let next = this.add(Step::Size(entry, None), next);
                    this.element(level, item, next)
                }
                _ => this.element(level, item, next),
            }))
        })
    }

    /// An element that holds a field, a size or data.
    fn element(&mut self, level: &Level<'_>, expr: &Expr, next: StepId) -> StepId {
        match &expr.kind {
            ExprKind::Capture(tag, body) => self.capture(level, tag.0 as usize, (expr, body), next),
            ExprKind::Alternation(parts) => {
                let branches = parts.iter().map(|part| self.walk(level, part, next)).collect();
                self.either(branches)
            }
            &ExprKind::Repetition { min, max, ref body } => {
                self.repetition(level, (min, max), body, next)
            }
            &ExprKind::Rule(rule) => self.rule(level, rule, level.copies.callee(expr), next),
            _ => self.walk(level, expr.parts()[0], next),
        }
    }

    fn rule(
        &mut self,
        level: &Level<'_>,
        rule: RuleId,
        copy: Option<usize>,
        next: StepId,
    ) -> StepId {
        let body = copy.map_or_else(
            || &self.context.fitter.grammar[rule].body,
            |copy| &level.copies.rules[copy].1,
        );
        let key = (rule, Some(next).filter(|_| !copy.is_some_and(|copy| level.recursive[copy])));
        let entry = self.rules.get(&key).copied().unwrap_or_else(|| {
            let entry = self.add(Step::Text(Vec::new()), FAIL);
            self.rules.insert(key, entry);
            let last = key.1.unwrap_or_else(|| self.add(Step::Return(entry), FAIL));
            self.draft.steps[entry.0].1 = self.walk(level, body, last);
            entry
        });
        key.1.map_or_else(
            || self.add(Step::Call { entry, takes: 0, owes: Vec::new(), goes_on: false }, next),
            |_| entry,
        )
    }

    fn repetition(
        &mut self,
        level: &Level<'_>,
        (min, max): (u32, Option<u32>),
        body: &Expr,
        next: StepId,
    ) -> StepId {
        let fields = level.fields(body);
        let may_idle = level.copies.counts(&|_| true, 1).of(body).min == 0;
        let required = min.min(if may_idle { MAX_REQUIRED } else { MAX_UNROLLED });
        // A bound decides where items go, if they have another place too.
        let has_other =
            |max| fields.iter().any(|&field| level.copies.count(field, u32::MAX).max > max);
        let is_unrolled =
            |&max: &u32| max - required <= if has_other(max) { MAX_REQUIRED } else { MAX_UNROLLED };
        let more = max.filter(is_unrolled).map(|max| max - required);
        // A default counts as an item, so only the runtime can tell whether an iteration takes one.
        let checked = may_idle || fields.iter().any(|&field| self.is_elastic(level, field));
        let iteration = |this: &mut Self, after: StepId| {
            let last = if checked { this.add(Step::Iterated, after) } else { after };
            let first = this.walk(level, body, last);
            Self::fork(if checked { this.add(Step::Iterate, first) } else { first }, fields.clone())
        };
        let mut first = next;
        match more {
            _ if fields.is_empty() => {}
            Some(more) => (0..more).for_each(|_| {
                let fork = iteration(self, first);
                first = self.add(fork, next);
            }),
            None => {
                first = self.add(Step::Fail, next);
                self.draft.steps[first.0].0 = iteration(self, first);
            }
        }
        (0..required).fold(first, |next, _| self.walk(level, body, next))
    }

    /// Whether a field has items that need not be written.
    fn is_elastic(&self, level: &Level<'_>, field: usize) -> bool {
        let Field { default, is_number, holder, .. } = self.draft.fields[field];
        default
            || is_number && holder == Holder::Option
            || level.takes[field].item == Item::Presence
    }

    fn capture(
        &mut self,
        level: &Level<'_>,
        field: usize,
        (capture, body): (&Expr, &Expr),
        next: StepId,
    ) -> StepId {
        let (take, site) = (&level.takes[field], level.copies.original(capture));
        self.draft.exact &= !level.copies.overlapped[field];
        if take.item == Item::Presence {
            let first = self.reported(take, next, &mut |this, next| this.walk(level, body, next));
            return self.add(Step::Pass(field), first);
        }
        // The fields that take the very same place agree with this one, or the check refuses them.
        let (mut inner, mut next) = (body, next);
        while let ExprKind::Capture(tag, body) = &inner.kind {
            (inner, next) = (body, self.add(Step::Pass(tag.0 as usize), next));
        }
        self.item(field, take, true, (&site, &level.sites[field]), next)
    }

    /// The next item of a field, at one of its places.
    fn item(
        &mut self,
        field: usize,
        take: &Take,
        reports: bool,
        (site, all): (&Expr, &[Expr]),
        mut next: StepId,
    ) -> StepId {
        let (Context { fitter, sizes, .. }, declared) = (self.context, &self.draft.fields[field]);
        let (step, data) = match take.item {
            Item::Nested(shape) => {
                self.draft.exact &= take.nested.is_some() && take.reparse.is_none();
                let parts = &self.context.fit(shape).scope.parts;
                let entry = parts.iter().position(|part| part.is_like(site)).unwrap_or(parts.len());
                let measures_itself =
                    parts.get(entry).is_some_and(|part| sizes.data_alone(part).is_some());
                (
                    Step::Nested { field, shape, entry },
                    sizes.data(site).filter(|_| !measures_itself),
                )
            }
            _ => {
                let width = if declared.is_number { fitter.judge.lengths(site).0 } else { 1 };
                self.draft.blank[field] |= width == 0;
                if sizes.role(site).is_none() {
                    next = sizes
                        .sized(site)
                        .fold(next, |next, entry| self.add(Step::Size(entry, None), next));
                }
                let decides = all.len() > 1 || declared.default;
                let has_forms = declared.is_number
                    || matches!(take.item, Item::Coded | Item::Truth | Item::With);
                let (rule, is_asked) = (self.sites.rule(site), decides || has_forms);
                (Step::Leaf(field, Site { rule, is_asked, decides, width }), sizes.data_alone(site))
            }
        };
        let place = all.iter().position(|other| other.is_like(site)).unwrap_or(0);
        let mut write = |this: &mut Self, next| {
            let step = this.add(step.clone(), next);
            this.draft.places.push((step, place));
            step
        };
        self.measured(data, next, &mut |this, next| {
            if reports { this.reported(take, next, &mut write) } else { write(this, next) }
        })
    }
}
