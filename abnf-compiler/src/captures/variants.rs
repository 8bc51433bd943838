//! Choosing a reading for each variant, so that each match has just one.

use std::collections::HashMap;

use super::coverage::Coverage;
use super::fit::{Fit, Fitter};
use super::readings::{Holds, Reading};
use super::search::{Scope, Stance};
use super::shape::{Blame, Fault, Variant, rule_option};
use super::{Form, Take};
use crate::grammar::selector::{Selector, Step};
use crate::grammar::{Expr, Tag};

/// One enum being fitted.
struct Chooser<'a> {
    fitter: &'a Fitter<'a>,
    place: (&'a Scope, &'a str),
    variants: &'a [Variant],
    /// For each variant. One that is `other` or at fault has none.
    readings: Vec<Vec<Reading>>,
    /// The fit of a variant's fields under one of its readings, by what that takes.
    payloads: HashMap<(usize, usize, Selector), Fit>,
}

/// The outcome of one reading for each variant.
struct Trial {
    fit: Fit,
    coverage: Coverage,
    /// Whether each variant found its places. If not, all count as overlapping.
    is_placed: bool,
}

/// Whether a trial may follow another.
type Allowed = fn(&Trial, &Trial) -> bool;

impl Fitter<'_> {
    pub fn variants(&self, place: (&Scope, &str), variants: &[Variant]) -> Fit {
        let chooser = |readings| Chooser {
            fitter: self,
            place,
            variants,
            readings,
            payloads: HashMap::new(),
        };
        let plain =
            variants.iter().map(|variant| Some(vec![self.plain_reading(place.0, variant)?]));
        let plain = plain
            .collect::<Option<_>>()
            .map(|plain| chooser(plain).attempt(&vec![0; variants.len()]));
        if let Some(trial) = plain.filter(|trial| trial.defects() == 0) {
            return trial.fit;
        }

        let (mut faults, mut readings) = (Vec::new(), Vec::new());
        for (number, variant) in variants.iter().enumerate() {
            let found = if variant.other { Ok(Vec::new()) } else { self.readings(place, variant) };
            readings.push(
                found.map_err(|fault| faults.push(fault.on_variant(number))).unwrap_or_default(),
            );
        }
        let mut chooser = chooser(readings);
        let bold = chooser.settle(|_, _| true);
        // Where no choice is sound, trading one kind of defect for another only gives a worse message.
        let Trial { mut fit, coverage, .. } =
            if bold.defects() == 0 { bold } else { chooser.settle(Trial::adds_nothing_to) };
        fit.faults.extend(faults);
        if fit.errors() == 0 {
            fit.faults.extend(coverage.fault(self, &fit.copies, place.1, variants));
        }
        fit
    }
}

impl Trial {
    fn defects(&self) -> usize {
        self.fit.errors() + self.coverage.defects()
    }

    /// Whether it is at fault only where `before` is.
    fn adds_nothing_to(&self, before: &Self) -> bool {
        let is_known = |fault: &Fault| {
            before.is_placed && before.fit.faults.iter().any(|known| known.variant == fault.variant)
        };
        self.coverage.gaps.len() <= before.coverage.gaps.len()
            && (before.is_placed || self.coverage.overlapping.is_empty())
            && self.fit.faults.iter().all(|fault| !fault.is_error() || is_known(fault))
    }

    /// Whether another reading of a variant could mend anything.
    fn involves(&self, variant: usize) -> bool {
        !self.coverage.gaps.is_empty()
            || self.coverage.overlapping.contains(&variant)
            || self.fit.errors() > 0
    }
}

impl Chooser<'_> {
    /// From each variant's first reading, changes one at a time while that leaves fewer defects.
    fn settle(&mut self, allowed: Allowed) -> Trial {
        let mut choices = vec![0; self.variants.len()];
        let mut best = self.attempt(&choices);
        while let Some(better) = self.improve(&choices, &best, allowed) {
            (choices, best) = better;
        }
        best
    }

    fn improve(
        &mut self,
        choices: &[usize],
        best: &Trial,
        allowed: Allowed,
    ) -> Option<(Vec<usize>, Trial)> {
        let mut numbers: Vec<usize> =
            (0..choices.len()).filter(|&number| best.involves(number)).collect();
        numbers.sort_by_key(|&number| {
            best.fit.faults.iter().all(|fault| fault.variant != Some(number))
        });
        for number in numbers {
            for choice in
                (0..self.readings[number].len()).filter(|&choice| choice != choices[number])
            {
                let mut choices = choices.to_vec();
                choices[number] = choice;
                let trial = self.attempt(&choices);
                if trial.defects() < best.defects() && allowed(&trial, best) {
                    return Some((choices, trial));
                }
            }
        }
        None
    }

    fn attempt(&mut self, choices: &[usize]) -> Trial {
        let (fitter, mut fit) = (self.fitter, Fit::new(Form::Enum, self.place.0));
        let target = |(readings, &choice): (&Vec<Reading>, &usize)| {
            Some(readings.get(choice)?.target.clone())
        };
        let mut targets: Vec<_> = self.readings.iter().zip(choices).map(target).collect();
        let widen = |stance| if stance == Stance::Alone { Stance::Plain } else { stance };
        match fitter.finder.place(self.place, &mut targets, widen, "variant") {
            Ok(copies) => fit.copies = copies,
            Err(fault) => {
                // Nothing else is known, so any trial that gets further is better.
                let fault = Fault { variant: fault.field, field: None, ..fault };
                let overlapping = (0..self.variants.len()).collect();
                return Trial {
                    fit: Fit { faults: vec![fault], ..fit },
                    coverage: Coverage { overlapping, gaps: Vec::new() },
                    is_placed: false,
                };
            }
        }
        for (number, sites) in fit.copies.sites().into_iter().enumerate() {
            let (variant, tag) = (&self.variants[number], Tag(number as u32));
            let (mut take, mut payload, mut faults) = (Take::unit(tag), None, Vec::new());
            match (&targets[number], variant.fields.first()) {
                (None, Some(field)) if variant.other => {
                    let mut whole = fitter.whole(self.place, field);
                    (take, faults) = (
                        Take { tag, nested: None, reparse: None, ..whole.takes.remove(0) },
                        whole.faults,
                    );
                }
                (Some(target), _) if sites.is_empty() => {
                    let message = format!(
                        "`{}` occurs in `{}` only inside what other variants take: remove `{}`",
                        target.selector.text(fitter.grammar),
                        self.place.1,
                        variant.name
                    );
                    faults.push(Fault::error(Blame::Selector, message));
                }
                (Some(target), Some(_)) => {
                    let reading = &self.readings[number][choices[number]];
                    if reading.target.stance != target.stance {
                        let literal = target.selector.text(fitter.grammar);
                        let message = format!(
                            "this variant holds just the text of `{literal}`, and nothing else of its alternative: write {}",
                            rule_option(&format!("{literal} .."))
                        );
                        faults.push(Fault::warning(Blame::Selector, message));
                    }
                    let fit = self.payload(number, choices[number], sites);
                    faults.extend(fit.faults.iter().cloned());
                    payload = Some(fit);
                }
                _ => {}
            }
            fit.takes.push(Take { other: variant.other, ..take });
            fit.payloads.push(payload);
            fit.faults.extend(faults.into_iter().map(|fault| fault.on_variant(number)));
        }
        let coverage =
            Coverage::new(&fit.copies, self.variants.iter().any(|variant| variant.other));
        Trial { fit, coverage, is_placed: true }
    }

    fn payload(&mut self, number: usize, choice: usize, sites: Vec<Expr>) -> Fit {
        let all = Selector::any(sites.iter().map(Step::of));
        let fit = || {
            let preset = match &self.readings[number][choice].holds {
                Holds::All => Some(&all),
                Holds::Part(part) => Some(part),
                Holds::Fields => None,
            };
            let place = (&Scope::round(sites), &*all.text(self.fitter.grammar));
            self.fitter.record(Form::Payload, place, &self.variants[number].fields, preset)
        };
        self.payloads.entry((number, choice, all.clone())).or_insert_with(fit).clone()
    }
}
