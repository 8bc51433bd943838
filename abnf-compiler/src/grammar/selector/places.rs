//! The places that an option's selector names, which are named for all who use their rules.

use super::{Selector, Step};
use crate::grammar::{Expr, RuleId};
use crate::graph;

/// Finds places in all rules of a grammar.
pub(in crate::grammar) struct Places<'a> {
    bodies: &'a [Option<&'a Expr>],
    calls: Vec<Vec<usize>>,
}

/// A path leads into `rule`, which `other` reaches by another way.
pub(in crate::grammar) struct Shared {
    pub rule: RuleId,
    pub other: RuleId,
}

impl<'a> Places<'a> {
    /// `selected` are the rules made for the selectors of types.
    pub fn new(
        bodies: &'a [Option<&'a Expr>],
        mut calls: Vec<Vec<usize>>,
        selected: impl Iterator<Item = usize>,
    ) -> Self {
        // A type's own selector is no further user of what it names.
        selected.for_each(|rule| calls[rule].clear());
        Self { bodies, calls }
    }

    /// Each place that a selector names, with the rule that it stands in.
    pub fn of(&self, selector: &Selector) -> Result<Vec<(RuleId, Expr)>, Shared> {
        let (rules, mut all) = (Vec::from_iter(self.rules().map(|rule| rule.0)), Vec::new());
        for path in selector.paths() {
            if let [step] = &path[..] {
                all.extend(self.uses(step));
                continue;
            }
            for (rule, site) in
                Selector::new([path.clone()]).sites(&rules, &|rule| self.bodies[rule.index()])
            {
                if let Some(other) = self.other_way(path, rule) {
                    return Err(Shared { rule, other });
                }
                all.push((rule, site));
            }
        }
        Ok(all)
    }

    /// The same for one step.
    pub fn uses(&self, step: &Step) -> Vec<(RuleId, Expr)> {
        let sites = self.rules().flat_map(|(rule, body)| {
            let mut found = Vec::new();
            step.sites(body, &mut found);
            found.into_iter().map(move |site| (rule, site))
        });
        sites.collect()
    }

    fn rules(&self) -> impl Iterator<Item = (RuleId, &'a Expr)> {
        (0..).map(RuleId).zip(self.bodies).filter_map(|(rule, body)| Some((rule, (*body)?)))
    }

    /// A rule that reaches `rule` by another way than `path`.
    fn other_way(&self, path: &[Step], rule: RuleId) -> Option<RuleId> {
        path[..path.len() - 1].iter().find_map(|step| {
            let holders = || self.uses(step).iter().map(|site| site.0.index()).collect();
            let gates = step.as_rule().map_or_else(holders, |gate| vec![gate.index()]);
            let mut users = graph::reversed(&self.calls);
            gates.iter().for_each(|&gate| users[gate].clear());
            let (below, above) =
                (graph::reachable(&self.calls, gates), graph::reachable(&users, [rule.index()]));
            (0..above.len())
                .find(|&other| above[other] && !below[other])
                .map(|other| RuleId(other as u32))
        })
    }
}
