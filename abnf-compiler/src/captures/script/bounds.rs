//! How many items lie on the ways from each step to the end.

use super::{Step, StepId};
use crate::graph::{self, Components};

/// Stands for any number, and as a least number for a step that has no way on.
pub(super) const MANY: usize = usize::MAX;

/// The ways through some steps.
pub(super) struct Ways<'a> {
    steps: &'a [(Step, StepId)],
    /// For each step, the fewest items up to the end of its rule, with those of the rules that it calls.
    pub within: Vec<usize>,
    /// For each step, those after it that have a way on. A return leads to every caller.
    edges: Vec<Vec<usize>>,
    components: Components,
}

impl<'a> Ways<'a> {
    /// No way leads through one of the `closed` steps.
    pub fn new(steps: &'a [(Step, StepId)], closed: &[StepId]) -> Self {
        let (within, mut edges) = (within(steps, closed, &|_| true), edges(steps));
        let calls = steps.iter().zip(&within).filter_map(|step| match step {
            (&(Step::Call { entry, .. }, next), &least) if least != MANY => Some((entry, next.0)),
            _ => None,
        });
        let calls = Vec::from_iter(calls);
        for (index, edges) in edges.iter_mut().enumerate() {
            match steps[index].0 {
                _ if within[index] == MANY => edges.clear(),
                Step::Call { entry, .. } => *edges = vec![entry.0],
                Step::Return(entry) => {
                    edges.extend(calls.iter().filter(|call| call.0 == entry).map(|call| call.1))
                }
                _ => edges.retain(|&to| within[to] != MANY),
            }
        }
        Self { steps, within, components: Components::new(&edges), edges }
    }

    pub fn is_open(&self, step: StepId) -> bool {
        self.within[step.0] != MANY
    }

    /// For each step, whether a way from one of `starts` leads through it.
    pub fn reached(&self, starts: &[StepId]) -> Vec<bool> {
        graph::reachable(
            &self.edges,
            starts.iter().filter(|&&start| self.is_open(start)).map(|start| start.0),
        )
    }

    /// For each step, the fewest and the most items of some fields.
    pub fn counts(&self, is_counted: &dyn Fn(usize) -> bool) -> Vec<(usize, usize)> {
        let own = |index: usize| usize::from(self.steps[index].0.field().is_some_and(is_counted));
        let mut counts = vec![(MANY, 0usize); self.steps.len()];
        let Components { of, order, .. } = &self.components;
        for members in order.chunk_by(|&a, &b| of[a] == of[b]) {
            let is_cycle = members.len() > 1 || self.edges[members[0]].contains(&members[0]);
            let after = members
                .iter()
                .flat_map(|&member| &self.edges[member])
                .map(|&to| counts[to].1)
                .max();
            let most = match members.iter().map(|&member| own(member)).sum() {
                1.. if is_cycle => MANY,
                own => after.unwrap_or(0).saturating_add(own),
            };
            let mut has_fallen = true;
            while std::mem::take(&mut has_fallen) {
                for &member in members {
                    let after = self.edges[member].iter().map(|&to| counts[to].0).min();
                    let ends = matches!(self.steps[member].0, Step::End);
                    let least =
                        after.unwrap_or(if ends { 0 } else { MANY }).saturating_add(own(member));
                    has_fallen |= is_cycle && least < counts[member].0;
                    counts[member] = (least, most);
                }
            }
        }
        counts
    }
}

/// For each step, those that may come directly after it, or that it calls.
pub(super) fn edges(steps: &[(Step, StepId)]) -> Vec<Vec<usize>> {
    steps
        .iter()
        .map(|(step, next)| step.successors(*next).iter().map(|to| to.0).collect())
        .collect()
}

/// For each step, the fewest items of some fields up to the end of its rule.
pub(super) fn within(
    steps: &[(Step, StepId)],
    closed: &[StepId],
    is_counted: &dyn Fn(usize) -> bool,
) -> Vec<usize> {
    let (mut within, mut is_closed) = (vec![MANY; steps.len()], vec![false; steps.len()]);
    closed.iter().for_each(|step| is_closed[step.0] = true);
    graph::settle(&edges(steps), |index| {
        let after = within[steps[index].1.0];
        let least = match steps[index].0 {
            _ if is_closed[index] => MANY,
            Step::End | Step::Return(_) => 0,
            Step::Fork { first, .. } => within[first.0].min(after),
            Step::Call { entry, .. } => within[entry.0].saturating_add(after),
            Step::Leaf(field, _) | Step::Nested { field, .. } if is_counted(field) => {
                after.saturating_add(1)
            }
            _ => after,
        };
        std::mem::replace(&mut within[index], least) != least
    });
    within
}
