//! From a network to automata for the tuned path.

mod brackets;
mod budget;
mod counting;
mod determinize;
pub(crate) mod dfa;
mod minimize;
mod recursion;
pub(crate) mod table;

use budget::Allowance;
pub use budget::Budget;
use determinize::Determinizer;
pub use dfa::Reason;
use dfa::{Dfa, Edge, Role, Target};

use crate::grammar::RuleId;
use crate::graph::{self, Components};
use crate::network::{Network, call_graph};
use crate::regular::moves::{Definitions, Deriver, Step};
use crate::regular::term::{Node, Term, Terms};

/// The matchers of a network's rules.
///
/// They are built from the bottom up, and each finished one stands in for its rule in the next, so
/// the work on a rule is not repeated for each rule that uses it.
pub(crate) struct Matchers {
    /// Each rule's automaton, if it was needed.
    pub automata: Vec<Option<Dfa>>,
    /// For each rule, whether its automaton can stand in for it.
    reusable: Vec<bool>,
    /// For each rule, whether its matcher has passed the whole budget. One with marks would too.
    hopeless: Vec<bool>,
    budget: Budget,
}

impl Matchers {
    /// The matchers of `roots` and of the rules that they reach.
    pub fn new(network: &mut Network, roots: &[RuleId], budget: Budget) -> Self {
        let bodies = recursion::unwind(network, false);
        let calls = call_graph(&network.terms, &bodies);
        let needed = graph::reachable(&calls, roots.iter().map(|root| root.index()));
        let mut is_root = vec![false; bodies.len()];
        roots.iter().for_each(|root| is_root[root.index()] = true);
        let mut matchers = Self {
            automata: vec![None; bodies.len()],
            reusable: vec![false; bodies.len()],
            hopeless: vec![false; bodies.len()],
            budget,
        };
        let mut over = vec![false; bodies.len()];
        let mut deriver = Deriver::new(false);
        let components = Components::new(&calls);
        let mut over_together = vec![false; bodies.len()];
        let mut allowance = Allowance::new(budget, roots.len());
        for &index in components.order.iter().filter(|&&index| needed[index]) {
            let doomed = over_together[components.of[index]]
                || calls[index].iter().any(|&callee| over[callee]);
            matchers.hopeless[index] = calls[index].iter().any(|&callee| matchers.hopeless[callee]);
            let Some(budget) = allowance.budget(is_root[index], doomed) else { continue };
            let rules = Rules { bodies: &bodies, matchers: &matchers, usable: &matchers.reusable };
            let dfa = Determinizer::new(&mut network.terms, &mut deriver, &rules, false).run(
                bodies[index],
                budget,
                Budget::KEPT,
            );
            let (states, dfa) = (dfa.states.len(), minimize::minimize(dfa));
            let reasons = dfa.reasons();
            over[index] = reasons.contains(&Reason::Budget);
            matchers.hopeless[index] |= over[index] && budget == matchers.budget;
            over_together[components.of[index]] |= over[index];
            allowance.spend(states, over[index] && !doomed);
            matchers.reusable[index] = reasons.is_empty()
                && !dfa.edges().any(Edge::calls_hook)
                && dfa.slots() == 0
                && dfa.frames.iter().all(|frame| frame.regions.len() == 1);
            matchers.automata[index] = Some(dfa);
        }
        matchers
    }

    /// What makes the automata that report the marks of the preferred parse, for so many types.
    pub fn extractors<'a>(&'a self, network: &'a mut Network, types: usize) -> Extractors<'a> {
        let bodies = recursion::unwind(network, true);
        // A matcher knows no preference, which is no loss where a match can end in one place only.
        // Only rules without marks have matchers.
        let one_end =
            |dfa: &Dfa| dfa.states.iter().all(|state| !state.accepts() || state.edges.is_empty());
        let usable: Vec<bool> = (self.reusable.iter().zip(&self.automata))
            .map(|(&reusable, dfa)| reusable && dfa.as_ref().is_some_and(one_end))
            .collect();
        let (terms, deriver) = (&mut network.terms, Deriver::new(true));
        let allowance = Allowance::new(self.budget, types);
        Extractors { matchers: self, terms, bodies, usable, deriver, allowance }
    }
}

/// Makes automata that report marks. They share their work.
pub(crate) struct Extractors<'a> {
    matchers: &'a Matchers,
    terms: &'a mut Terms,
    bodies: Vec<Term>,
    usable: Vec<bool>,
    deriver: Deriver,
    allowance: Allowance,
}

impl Extractors<'_> {
    /// The automaton of a copy of `original`, unless it is over budget.
    pub fn build(&mut self, copy: RuleId, original: RuleId) -> Option<Dfa> {
        let Self { matchers, terms, bodies, usable, deriver, allowance } = self;
        if matchers.hopeless[original.index()] {
            return None;
        }
        let rules = Rules { bodies, matchers, usable };
        let determinizer = Determinizer::new(terms, deriver, &rules, true);
        let dfa = determinizer.run(bodies[copy.index()], allowance.budget(true, false)?, 0);
        let is_over = dfa.reasons().contains(&Reason::Budget);
        allowance.spend(0, is_over);
        (!is_over).then(|| minimize::minimize(dfa))
    }
}

struct Rules<'a> {
    bodies: &'a [Term],
    matchers: &'a Matchers,
    usable: &'a [bool],
}

impl Rules<'_> {
    fn automaton(&self, rule: RuleId) -> &Dfa {
        self.matchers.automata[rule.index()].as_ref().expect("a usable rule has an automaton")
    }

    fn term(&self, terms: &mut Terms, rule: RuleId, index: usize) -> Term {
        let state = &self.automaton(rule).states[index];
        if state.accepts() && state.edges.is_empty() {
            return Term::EMPTY;
        }
        terms.leaf(Node::State(rule, index as u32))
    }
}

impl Definitions for Rules<'_> {
    fn rule(&self, terms: &mut Terms, rule: RuleId) -> (Term, Option<u32>) {
        let index = rule.index();
        (if self.usable[index] { self.term(terms, rule, 0) } else { self.bodies[index] }, None)
    }

    fn state(&self, terms: &mut Terms, rule: RuleId, index: u32) -> Vec<(Step, Term)> {
        let dfa = self.automaton(rule);
        let state = &dfa.states[index as usize];
        let mut moves = Vec::new();
        for edge in &state.edges {
            let rest = match edge.target {
                Target::Goto(to) => self.term(terms, rule, to),
                Target::Push { frame, .. } => {
                    let frame = &dfa.frames[frame];
                    let (nest, after) = (
                        terms.leaf(Node::Nest(frame.regions[0])),
                        self.term(terms, rule, frame.returns[0]),
                    );
                    terms.then(nest, after)
                }
                Target::Pop(_) => unreachable!("states inside brackets stand in for nothing"),
            };
            moves.push((Step::Read(edge.bytes), rest));
        }
        moves.extend(matches!(state.role, Role::Accepts(_)).then_some((Step::Done, Term::EMPTY)));
        moves
    }
}
