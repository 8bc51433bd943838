//! What a variant may stand for, the likeliest first.

use super::fit::Fitter;
use super::search::{ANY_DEPTH, Scope, Stance, Target};
use super::shape::{Blame, Fault, Field, Item, Variant, rule_option};
use crate::grammar::selector::{Ignoring, Selector, Step};

/// Beyond this depth, the shallowest places of a variant are not told from the others.
const MAX_REACH: u8 = 12;

/// One meaning of a variant.
#[derive(Clone)]
pub(super) struct Reading {
    pub target: Target,
    pub holds: Holds,
}

/// What a variant's fields take.
#[derive(Clone)]
pub(super) enum Holds {
    /// Its only field takes all that the variant stands for.
    All,
    /// Its only field takes this in there.
    Part(Selector),
    /// Each finds its own.
    Fields,
}

impl Variant {
    /// Its field, if that is the only one and has no name.
    fn only_field(&self) -> Option<&Field> {
        match &self.fields[..] {
            [field @ Field { name: None, .. }] => Some(field),
            _ => None,
        }
    }
}

impl Fitter<'_> {
    /// The plain reading of a variant that names rules or literals, and holds at most their match.
    pub fn plain_reading(&self, scope: &Scope, variant: &Variant) -> Option<Reading> {
        let inner = if variant.fields.is_empty() { &None } else { &variant.only_field()?.selector };
        let selector = match (&variant.selector, inner) {
            (Some(_), Some(_)) => return None,
            (Some(text), _) | (_, Some(text)) => self.read(text).ok()?,
            _ => {
                let rule =
                    (self.find)(&variant.name).ok().map(|rule| Selector::any([Step::rule(rule)]));
                let word = || Selector::any([Step::word(&variant.name, Ignoring::Joiners)]);
                rule.filter(|rule| self.finder.occurs(scope, rule))
                    .or_else(|| variant.fields.is_empty().then(word))?
            }
        };
        let is_plain = |step: &Step| step.is_literal() || step.as_rule().is_some();
        (!variant.other && selector.paths().iter().flatten().all(is_plain))
            .then(|| Reading { target: Target::new(selector, Stance::Alone), holds: Holds::All })
    }

    /// Each reading that occurs in the scope. There is at least one.
    pub fn readings(
        &self,
        (scope, owner): (&Scope, &str),
        variant: &Variant,
    ) -> Result<Vec<Reading>, Fault> {
        let only = variant.only_field();
        let inner = only.and_then(|field| field.selector.as_ref());
        let inner =
            inner.map(|text| self.read(text).map_err(|fault| fault.on_field(0))).transpose()?;
        // Unless its only field says what it takes, that follows from the variant's selector.
        let bare = only.is_some() && inner.is_none();
        if let Some(text) = &variant.selector {
            let selector = self.read(text)?;
            let readings = self.readings_of(scope, &selector, variant, bare);
            let message = format!(
                "`{}` cannot occur in `{owner}`: remove the variant, or write the elements as the grammar does",
                selector.text(self.grammar)
            );
            return if readings.is_empty() {
                Err(Fault::error(Blame::Selector, message))
            } else {
                Ok(readings)
            };
        }
        let of = |step: Step| self.readings_of(scope, &Selector::any([step]), variant, bare);
        let rule = (self.find)(&variant.name);
        // `Ok` is neither of `"+OK"` and `"-OK"`.
        let is_clear = |word: &Step| {
            let sites = self
                .finder
                .sites(scope, &Target::new(Selector::any([word.clone()]), Stance::Plain));
            sites.iter().all(|site| self.text(site).eq_ignore_ascii_case(&self.text(&sites[0])))
        };
        let [strict, loose] = [Ignoring::InnerJoiners, Ignoring::Punctuation]
            .map(|ignoring| Step::word(&variant.name, ignoring));
        let word = Some(of(strict))
            .filter(|readings| !readings.is_empty())
            .or_else(|| is_clear(&loose).then(|| of(loose)));
        let mut named = [
            rule.clone().map_or(Vec::new(), |rule| of(Step::rule(rule))),
            word.unwrap_or_default(),
        ];
        named.sort_by_key(|readings| readings.first().map(|reading| reading.target.reach[0]));
        let mut readings = named.concat();
        match (inner, only.map(|field| field.item)) {
            (Some(inner), _) => readings.extend(self.readings_of(scope, &inner, variant, true)),
            (_, Some(Item::Nested(nested))) if readings.is_empty() => {
                let own = |selector: Selector| {
                    self.shallowest(scope, Target::new(selector, Stance::Plain))
                };
                let target = self.selectors_of(nested).into_iter().find_map(own);
                readings.extend(target.map(|target| Reading { target, holds: Holds::All }));
            }
            _ => {}
        }
        if !readings.is_empty() {
            return Ok(readings);
        }
        let near = rule.err().and_then(|message| Some(format!(";{}", message.split_once(';')?.1)));
        Err(Fault::error(
            Blame::Selector,
            format!(
                "`{}` is neither a rule nor one keyword in `{owner}`{}\nhelp: rename the variant, or say what it stands for with {}",
                variant.name,
                near.unwrap_or_default(),
                rule_option("...")
            ),
        ))
    }

    /// `bare` says that the selector is for the variant's only field too.
    fn readings_of(
        &self,
        scope: &Scope,
        selector: &Selector,
        variant: &Variant,
        bare: bool,
    ) -> Vec<Reading> {
        let steps = || selector.paths().iter().flatten();
        let (all, part) = if bare {
            (Holds::All, Holds::Part(selector.clone()))
        } else {
            (Holds::Fields, Holds::Fields)
        };
        let anywhere = |stance| {
            Some(Target::new(selector.clone(), stance))
                .filter(|target| !self.finder.sites(scope, target).is_empty())
        };
        let shallow = |stance| self.shallowest(scope, Target::new(selector.clone(), stance));
        let readings = if selector.paths().iter().any(|path| path.len() > 1) {
            let firsts = Selector::any(selector.paths().iter().map(|path| path[0].clone()));
            let first = self.shallowest(scope, Target::new(firsts, Stance::Plain));
            vec![(first.filter(|_| bare), part), (anywhere(Stance::Plain), all)]
        } else if steps().all(|step| step.as_rule().is_some()) {
            vec![
                (shallow(Stance::Plain), all.clone()),
                (shallow(Stance::Holder), part),
                (anywhere(Stance::Plain), all),
            ]
        } else {
            let (unit, literal) = (variant.fields.is_empty(), steps().all(Step::is_literal));
            let (held, written) =
                (shallow(Stance::Holder), !steps().any(|step| matches!(step, Step::Word(..))));
            let no_deeper =
                |alone: &Target| held.as_ref().is_some_and(|held| held.reach == alone.reach);
            vec![
                (
                    shallow(Stance::Alone)
                        .filter(|alone| (unit || bare && written) && literal && no_deeper(alone)),
                    all.clone(),
                ),
                (held, Holds::Fields),
                (shallow(Stance::Spreader).filter(|_| !unit), Holds::Fields),
                (anywhere(Stance::Holder), Holds::Fields),
                // A field that held just the keyword would be a misreading.
                (anywhere(Stance::Plain).filter(|_| unit || !literal), all),
            ]
        };
        readings
            .into_iter()
            .filter_map(|(target, holds)| Some(Reading { target: target?, holds }))
            .collect()
    }

    /// The target with just the reach that each path needs, if any path occurs.
    fn shallowest(&self, scope: &Scope, mut target: Target) -> Option<Target> {
        let mut occurs = false;
        for (path, reach) in target.selector.paths().iter().zip(&mut target.reach) {
            let within = |&reach: &u8| {
                let target = Target {
                    selector: Selector::new([path.clone()]),
                    stance: target.stance,
                    reach: vec![reach],
                };
                !self.finder.sites(scope, &target).is_empty()
            };
            let found = (within(&0) || within(&ANY_DEPTH)).then(|| (0..MAX_REACH).find(within));
            (occurs, *reach) = (occurs || found.is_some(), found.flatten().unwrap_or(ANY_DEPTH));
        }
        occurs.then_some(target)
    }
}
