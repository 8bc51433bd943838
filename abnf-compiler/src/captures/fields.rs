//! What each field of a struct or a variant takes.

use super::check::Occurrence;
use super::fit::{Fit, Fitter};
use super::search::{Scope, Stance, Target};
use super::shape::{Blame, Fault, Field, Holder, Item, rule_option};
use super::{Form, Reparse, Take};
use crate::grammar::selector::{Ignoring, Selector, Step};
use crate::grammar::{Expr, ExprKind, Rule, RuleId, Tag};

impl Fitter<'_> {
    /// Fits fields to a scope. A `preset` is the selector of a variant's only field.
    pub fn record(
        &self,
        form: Form,
        place: (&Scope, &str),
        fields: &[Field],
        preset: Option<&Selector>,
    ) -> Fit {
        let (mut named, mut faults) = (Vec::new(), Vec::new());
        for number in 0..fields.len() {
            let selector = preset.cloned().map_or_else(|| self.selector(place, fields, number), Ok);
            named.push(selector.map_err(|fault| faults.push(fault.on_field(number))).ok());
        }
        let (mut selectors, mut guesses) = (named.clone(), Vec::new());
        for (number, (field, selector)) in fields.iter().zip(&mut selectors).enumerate() {
            if let (Item::Nested(nested), false, Some(selector)) =
                (field.item, field.reparse, selector)
            {
                let by_alias = self.narrow(place.0, selector, nested);
                guesses.extend(
                    (by_alias || preset.is_some() && place.0.parts.len() > 1).then_some(number),
                );
            }
        }
        let mut fit = self.place_fields(form, place, fields, &selectors);
        // Where the nested type does not fit inside, it may be meant to parse the whole again.
        guesses.retain(|&number| {
            fit.faults.iter().any(|fault| fault.is_error() && fault.field == Some(number))
        });
        if !guesses.is_empty() {
            guesses.into_iter().for_each(|number| selectors[number] = named[number].take());
            let again = self.place_fields(form, place, fields, &selectors);
            fit = if again.errors() < fit.errors() { again } else { fit };
        }
        fit.faults.extend(faults);
        fit
    }

    fn place_fields(
        &self,
        form: Form,
        (scope, owner): (&Scope, &str),
        fields: &[Field],
        selectors: &[Option<Selector>],
    ) -> Fit {
        let mut fit = Fit::new(form, scope);
        let target =
            |selector: &Option<Selector>| Some(Target::new(selector.clone()?, Stance::Plain));
        let mut targets: Vec<_> = selectors.iter().map(target).collect();
        match self.finder.place((scope, owner), &mut targets, |_| Stance::Prying, "field") {
            Ok(copies) => fit.copies = copies,
            Err(fault) => return Fit { faults: vec![fault], ..fit },
        }
        let sites = fit.copies.sites();
        for (number, (field, selector)) in fields.iter().zip(selectors).enumerate() {
            let Some(selector) = selector else { continue };
            let count = fit
                .copies
                .count(number, if let Holder::Array(_) = field.holder { u32::MAX } else { 2 });
            let (sites, subject, mut faults) =
                (&sites[number], selector.text(self.grammar), Vec::new());
            let mut take = self.take(
                field,
                &Occurrence { count, sites, subject, owner, whole: false },
                &mut faults,
            );
            if let (Some(nested), None, true) =
                (take.nested, take.reparse, fit.copies.overlapped[number])
            {
                take.reparse = Some(Reparse::Subtree);
                let refusal = self.can_parse_again(nested, sites).err();
                faults.extend(refusal.map(|message| Fault::error(Blame::Type, message)));
            }
            fit.takes.push(Take { tag: Tag(number as u32), ..take });
            fit.faults.extend(faults.into_iter().map(|fault| fault.on_field(number)));
        }
        fit
    }

    /// What a field names: by its option, its name, its type or its position.
    fn selector(
        &self,
        (scope, owner): (&Scope, &str),
        fields: &[Field],
        number: usize,
    ) -> Result<Selector, Fault> {
        let field = &fields[number];
        if let Some(text) = &field.selector {
            return self.read(text);
        }
        let rule = field
            .name
            .as_ref()
            .map(|name| (self.find)(name).map(|rule| Selector::any([Step::rule(rule)])));
        let mut readings = Vec::from_iter(rule.clone().and_then(Result::ok));
        match (field.item, &field.name) {
            (Item::Nested(nested), _) => readings.extend(self.selectors_of(nested)),
            (Item::Presence, Some(name)) => readings.extend(
                [Ignoring::InnerJoiners, Ignoring::Punctuation]
                    .map(|ignoring| Selector::any([Step::word(name, ignoring)])),
            ),
            _ => {}
        }
        match (readings.into_iter().find(|reading| self.finder.occurs(scope, reading)), rule) {
            (Some(selector), _) | (_, Some(Ok(selector))) => Ok(selector),
            (_, Some(Err(message))) => Err(Fault::error(
                Blame::Selector,
                format!(
                    "{message}\nhelp: name it after a rule that occurs in `{owner}`, or say what it takes with {}",
                    rule_option("...")
                ),
            )),
            (_, None) => self.by_position((scope, owner), fields, number),
        }
    }

    /// The selectors of a type's own matches: its rule, and then what that is an alias of.
    pub fn selectors_of(&self, nested: usize) -> Vec<Selector> {
        let rule = self.shapes[nested].rule;
        let aliases = self.aliases(rule).skip(1).map(|rule| Selector::any([Step::rule(rule)]));
        let (scope, written) = (Scope::of(self.grammar, rule), &self.grammar[rule].name);
        let paths = self
            .read(written)
            .ok()
            .filter(|selector| !scope.inside && selector.paths().iter().any(|path| path.len() > 1));
        paths.into_iter().chain([scope.selector()]).chain(aliases).collect()
    }

    /// A rule, and each that the one before is only another name for.
    pub fn aliases(&self, rule: RuleId) -> impl Iterator<Item = RuleId> {
        let next = |&rule: &RuleId| match self.grammar[rule] {
            Rule { body: Expr { kind: ExprKind::Rule(next), .. }, hook: None, .. } => Some(next),
            _ => None,
        };
        std::iter::successors(Some(rule), next).take(self.grammar.rules.len())
    }

    /// Whether a match of `site` is one of the nested type's own.
    pub fn is_own(&self, nested: usize, site: &Expr) -> bool {
        let rule = self.shapes[nested].rule;
        // A rule that cites another has a copy of that one's body.
        let is_same = |a: RuleId, b: RuleId| {
            let (a, b) = (&self.grammar[a], &self.grammar[b]);
            (a.body.span, a.hook) == (b.body.span, b.hook) && a.body.is_like(&b.body)
        };
        Scope::of(self.grammar, rule).parts.iter().any(|part| part.is_like(site))
            || matches!(site.kind, ExprKind::Rule(named) if self.aliases(rule).any(|own| is_same(own, named)))
    }

    /// Makes a selector take a nested type's own matches inside what it names. Says whether those
    /// are of a rule that the type's is an alias of.
    fn narrow(&self, scope: &Scope, selector: &mut Selector, nested: usize) -> bool {
        let (mut paths, mut by_alias) = (Vec::new(), false);
        let own = Scope::of(self.grammar, self.shapes[nested].rule).selector();
        let inners = self.selectors_of(nested);
        for path in selector.paths() {
            let sites = self
                .finder
                .sites(scope, &Target::new(Selector::new([path.clone()]), Stance::Plain));
            let (is_own, round) =
                (sites.iter().all(|site| self.is_own(nested, site)), Scope::round(sites));
            match inners.iter().find(|inner| !is_own && self.finder.occurs(&round, inner)) {
                Some(inner) => {
                    by_alias |= *inner != own;
                    paths.extend(inner.paths().iter().map(|inner| [&path[..], inner].concat()));
                }
                None => paths.push(path.clone()),
            }
        }
        *selector = Selector::new(paths);
        by_alias
    }
}
