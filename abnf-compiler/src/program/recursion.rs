//! The kinds of recursion among a network's rules.

use crate::graph::Components;
use crate::network::{Calls, Network, Site};

/// How many calls a rule may lead to at one position before its own calls share a frame.
const MAX_WIDTH: usize = 500;

pub(super) struct Recursion {
    /// By the calls in either kind of body.
    pub all: Components,
    /// For each rule, whether it can call itself before it has read anything.
    pub left: Vec<bool>,
    /// See [`Rule::cycle`](abnf_format::program::Rule::cycle).
    pub cycles: Vec<Option<(u32, u32)>>,
    /// The rules that make very many calls before they read a byte. Sharing their frames keeps
    /// rules that each call the next twice from taking exponential time.
    pub wide: Vec<bool>,
    /// For some rules, a counter of their nesting. Every recursion that is no list passes one.
    pub counters: Vec<Option<u32>>,
    /// The left recursions of the flat bodies.
    flat_left: Components,
}

impl Recursion {
    /// `originals` names, for each rule of the grammar, the rule that it is a copy of, or itself: a
    /// copy must not derive its original over the same span either.
    pub fn new(network: &mut Network, originals: &[usize]) -> Self {
        let Network { terms, facts, bodies, flat, .. } = network;
        let calls = facts.calls(terms, bodies);
        let flat_calls = (flat != bodies).then(|| facts.calls(terms, flat));
        let flat_calls = flat_calls.as_ref().unwrap_or(&calls);
        let both = calls.0.iter().zip(&flat_calls.0).map(|(a, b)| [&a[..], b].concat());
        let both = Calls(both.collect());
        let all = Components::new(&both.graph(|_, _, _| true));

        let mut cycles = cycles(&calls.graph(|_, _, site| site.left && site.right));
        for (copy, &original) in originals.iter().enumerate() {
            cycles[copy] = cycles[original];
        }
        let left = self::cycles(&calls.graph(|_, _, site| site.left));
        let left = left.iter().zip(&cycles).map(|(a, b)| a.is_some() || b.is_some()).collect();

        let (mut wide, mut widths) = (vec![false; bodies.len()], vec![1; bodies.len()]);
        let leading = calls.graph(|from, to, site| site.left && !all.together(from, to));
        for &rule in &all.order {
            let width = 1 + leading[rule].iter().map(|&to| widths[to]).sum::<usize>();
            wide[rule] = width > MAX_WIDTH;
            widths[rule] = if wide[rule] { 1 } else { width };
        }

        let flat_left = Components::new(&flat_calls.graph(|_, _, site| site.left));
        let counters = vec![None; bodies.len()];
        let mut recursion = Self { all, left, cycles, wide, counters, flat_left };
        recursion.count(flat_calls);
        recursion
    }

    /// Whether a recursive call in a flat body nests: something must stand on each side of it.
    pub fn nests(&self, from: usize, to: usize, site: Site) -> bool {
        !(site.right || site.left && self.flat_left.together(from, to))
    }

    /// In each recursion, counts the rule that most calls nest into, until none is left.
    fn count(&mut self, calls: &Calls) {
        let mut next = 0..;
        loop {
            let counted =
                |from, to: usize, site| self.counters[to].is_some() && self.nests(from, to, site);
            let rest = Components::new(&calls.graph(|from, to, site| !counted(from, to, site)));
            let mut votes = vec![0; self.counters.len()];
            let open = calls.graph(|from, to, site| {
                rest.together(from, to) && self.counters[to].is_none() && self.nests(from, to, site)
            });
            open.iter().flatten().for_each(|&to| votes[to] += 1);
            let mut chosen: Vec<usize> = (0..votes.len()).filter(|&rule| votes[rule] > 0).collect();
            chosen.sort_by_key(|&rule| (rest.of[rule], std::cmp::Reverse(votes[rule])));
            chosen.dedup_by_key(|rule| rest.of[*rule]);
            if chosen.is_empty() {
                return;
            }
            chosen.into_iter().for_each(|rule| self.counters[rule] = next.next());
        }
    }
}

/// For each node on a cycle, its component and its number in that.
fn cycles(graph: &[Vec<usize>]) -> Vec<Option<(u32, u32)>> {
    let (groups, mut members) = (Components::new(graph), vec![0; graph.len()]);
    let place = |node: usize| {
        let group = groups.of[node];
        groups.cyclic[node].then(|| {
            members[group] += 1;
            (group as u32, members[group] - 1)
        })
    };
    (0..graph.len()).map(place).collect()
}
