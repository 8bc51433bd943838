//! From a draft to a script: closing what cannot be written, and choosing between branches.

use std::collections::BTreeSet;

use super::bounds::{MANY, Ways, edges, within};
use super::draft::Draft;
use super::{Guard, Script, Step, StepId};
use crate::captures::{Holder, Item};
use crate::graph;

/// How many gaps are tried alone, to find one that matters.
const MAX_SUSPECTS: usize = 32;

/// The values that can be written, roughly: how many items each field and all together can have,
/// and the places that they can stand at.
type Reach = (Vec<(usize, usize)>, BTreeSet<(Option<usize>, usize)>);

impl Draft<'_> {
    /// Sets `used` for each given spelling that the script writes. An error says what the type lacks.
    pub fn finish(self, used: &mut [bool]) -> Result<Script, String> {
        let closed = Vec::from_iter(self.gaps.iter().map(|gap| gap.0));
        self.check_gaps(&closed)?;
        let ways = Ways::new(&self.steps, &closed);
        let reached = ways.reached(&self.entries);
        self.given.iter().filter(|given| reached[given.0.0]).for_each(|given| used[given.1] = true);
        let mut taken = vec![false; self.fields.len()];
        let live = self.steps.iter().zip(&reached).filter(|step| *step.1);
        live.filter_map(|(step, _)| step.0.field()).for_each(|field| taken[field] = true);

        let counts =
            Vec::from_iter((0..taken.len()).map(|field| ways.counts(&|other| other == field)));
        let has_calls = self.steps.iter().any(|step| matches!(step.0, Step::Call { .. }));
        let fields = (0..taken.len()).filter(|_| has_calls);
        let owed = Vec::from_iter(
            fields.map(|field| within(&self.steps, &closed, &|other| other == field)),
        );
        let goes_on = self.goes_on();
        let direct = |step| self.direct(step, &ways);
        let finish = |(index, (step, next)): (usize, &(Step, StepId))| {
            let step = match *step {
                _ if !reached[index] => Step::Fail,
                Step::Fork { first, ref guard, .. } => {
                    let any = guard.any.iter().copied().filter(|&field| taken[field]).collect();
                    let [guard, other] =
                        [first, *next].map(|branch| narrowing(&counts, index, branch));
                    let guard = Guard { any, ..guard };
                    let other = (!self.exclude(&counts, (first, &guard), *next)).then_some(other);
                    Step::Fork { first: direct(first), guard, other }
                }
                Step::Call { entry, .. } => Step::Call {
                    entry: direct(entry),
                    takes: ways.within[entry.0],
                    owes: owed.iter().map(|within| within[next.0]).collect(),
                    goes_on: goes_on[next.0],
                },
                ref other => other.clone(),
            };
            (step, direct(*next))
        };
        let steps = self.steps.iter().enumerate().map(finish).collect();
        let entries =
            self.entries.iter().map(|&entry| ways.is_open(entry).then(|| direct(entry))).collect();
        // Only a comparison sees a field that no step takes.
        let exact = self.exact && !taken.contains(&false);
        Ok(Script { entries, steps, taken, blank: self.blank, exact })
    }

    /// A part that cannot be written is no fault if every value has a way round it.
    fn check_gaps(&self, closed: &[StepId]) -> Result<(), String> {
        let Some(first) = self.gaps.last() else { return Ok(()) };
        let whole = self.reach(&[]);
        if self.reach(closed) == whole {
            return Ok(());
        }
        let mut suspects = self.gaps.iter().rev().take(MAX_SUSPECTS);
        let matters = |suspect: &&(StepId, String)| {
            let alike = self.gaps.iter().filter(|gap| gap.1 == suspect.1);
            self.reach(&Vec::from_iter(alike.map(|gap| gap.0))) != whole
        };
        Err(suspects.find(matters).unwrap_or(first).1.clone())
    }

    fn reach(&self, closed: &[StepId]) -> Reach {
        let (ways, any) = (Ways::new(&self.steps, closed), self.entries[self.entries.len() - 1]);
        let (fields, reached) = (self.fields.len(), ways.reached(&[any]));
        let counts = (0..=fields)
            .map(|field| ways.counts(&|other| other == field || field == fields)[any.0]);
        let places = self.places.iter().filter(|place| reached[place.0.0]);
        (
            counts.collect(),
            places.map(|&(step, place)| (self.steps[step.0].0.field(), place)).collect(),
        )
    }

    /// For each step, whether an item can be taken before the end of its rule.
    fn goes_on(&self) -> Vec<bool> {
        let before = graph::reversed(&edges(&self.steps));
        graph::reachable(
            &before,
            (0..self.steps.len()).filter(|&index| self.steps[index].0.field().is_some()),
        )
    }

    /// The first step from `step` on that does or decides anything.
    fn direct(&self, mut step: StepId, ways: &Ways<'_>) -> StepId {
        while ways.is_open(step) {
            step = match &self.steps[step.0] {
                (Step::Text(text), next) if text.is_empty() => *next,
                (Step::Fork { first, .. }, next) if !ways.is_open(*first) => *next,
                (Step::Fork { first, .. }, next) if !ways.is_open(*next) => *first,
                _ => break,
            };
        }
        step
    }

    /// Whether no value fits `other` that passes the guard of `first`.
    fn exclude(
        &self,
        counts: &[Vec<(usize, usize)>],
        (first, guard): (StepId, &Guard),
        other: StepId,
    ) -> bool {
        let is_rigid = |field: usize| {
            let declared = &self.fields[field];
            !(declared.default
                || declared.item == Item::Presence
                || self.blank[field] && declared.holder == Holder::Option)
        };
        let are_apart = |field: usize| {
            let [a, b] = [first, other].map(|branch| counts[field][branch.0]);
            is_rigid(field) && (a.1 < b.0 || b.1 < a.0)
        };
        (0..counts.len()).any(are_apart)
            || !guard.any.is_empty() && guard.any.iter().all(|&field| counts[field][other.0].1 == 0)
    }
}

/// What a branch asks beyond what its fork does.
fn narrowing(counts: &[Vec<(usize, usize)>], fork: usize, branch: StepId) -> Guard {
    let mut guard = Guard::default();
    for (field, counts) in counts.iter().enumerate() {
        let (both, (least, most)) = (counts[fork], counts[branch.0]);
        guard.least.extend((least > both.0 && least != MANY).then_some((field, least)));
        guard.most.extend((most < both.1).then_some((field, most)));
    }
    guard
}
