//! Lists that a grammar derives in many ways, cut down to the way that is preferred.
//!
//! Neither the language nor the preferred parse changes, and a parse takes linear time.

use std::collections::HashMap;

use super::{Facts, Network};
use crate::grammar::RuleId;
use crate::graph;
use crate::regular::term::{Node, Term, Terms};

/// A rule `r = early / r between r / late`, or with `r *( between r )` in the middle.
struct Chain {
    early: Term,
    late: Term,
    /// The middle alternative's parts up to the left `r`, and what that rule is a copy of.
    before: Term,
    left: RuleId,
    /// All after that `r`, with at least one iteration.
    rest: Term,
    /// The same with one iteration, as the parts before and after the right `r`.
    once: (Term, RuleId, Term),
}

/// Some of a chain's alternatives, as a rule that gives the same nodes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Share {
    Early,
    /// The middle one, where its leftmost item is a late one.
    Deep,
    Late,
}

impl Network {
    /// Turns `r = a *( b r )` into `r = a [ b r ]`. The inner `r` can take all that a second
    /// iteration could, and is preferred.
    pub(super) fn shorten_lists(&mut self) {
        let Self { terms, facts, bodies, .. } = self;
        for (rule, body) in (0..).map(RuleId).zip(bodies) {
            let mut parts = terms.parts(*body);
            if let Some(Node::Repeat { min: 0, max: None, body: step }) =
                parts.pop().map(|last| terms.node(last))
                && let [separator @ .., call] = &terms.parts(step)[..]
                && terms.node(*call) == Node::Rule(rule)
                && separator.iter().any(|&part| !facts.nullable(terms, part))
            {
                parts.push(terms.repeat(0, Some(1), step));
                *body = terms.sequence(&parts);
            }
        }
    }

    /// Settles how each [`Chain`] associates. The first choice is that of its leftmost item. If that
    /// is an early one, the left `r` is just that item. Otherwise the left `r` is preferred as long
    /// as can be, and each right one is a single item.
    ///
    /// `originals` names the rule that each is a copy of. A rule and its copies change together.
    pub(super) fn associate_chains(&mut self, originals: &[usize]) {
        let original = |rule: usize| originals.get(rule).copied().unwrap_or(rule);
        let mut families: HashMap<usize, Vec<(usize, Option<Chain>)>> = HashMap::new();
        for (rule, &body) in self.bodies.iter().enumerate() {
            let is_kin = |other: RuleId| original(other.index()) == original(rule);
            let chain = chain(&mut self.terms, &self.facts, body, &is_kin);
            if chain.is_some() || families.contains_key(&original(rule)) {
                families.entry(original(rule)).or_default().push((rule, chain));
            }
        }
        if families.is_empty() {
            return;
        }
        let mut families = Vec::from_iter(families);
        families.sort_by_key(|family| family.0);
        let calls = self.facts.calls(&mut self.terms, &self.bodies);
        let leading = calls.graph(|_, _, site| site.left);
        for (first, family) in families {
            let whole = family.into_iter().map(|(rule, chain)| Some((rule, chain?)));
            let Some(chains) = whole.collect::<Option<HashMap<usize, Chain>>>() else { continue };
            // An item that could begin with the rule again would be barred from doing so, at times.
            let others = calls.0[first].iter().filter(|call| call.1.left).map(|call| call.0);
            let mut others: Vec<usize> = others.collect();
            if let Some(place) = others.iter().position(|&to| to == first) {
                others.swap_remove(place);
            }
            if chains.contains_key(&first) && !graph::reachable(&leading, others)[first] {
                self.associate(&chains);
            }
        }
        self.drop_dead_ends();
        self.facts = Facts::new(&self.terms, &self.bodies);
    }

    fn associate(&mut self, chains: &HashMap<usize, Chain>) {
        let mut rules = Vec::from_iter(chains.keys().copied());
        rules.sort_unstable();
        let (base, terms) = (self.bodies.len(), &mut self.terms);
        let share = |terms: &mut Terms, rule: RuleId, shares: &[Share]| {
            let first = base + 3 * rules.partition_point(|&other| other < rule.index());
            let call =
                |&share: &Share| terms.leaf(Node::Rule(RuleId((first + share as usize) as u32)));
            let calls: Vec<Term> = shares.iter().map(call).collect();
            terms.choice(&calls)
        };
        for &rule in &rules {
            let Chain { early, late, before, left, rest, once: (between, right, after) } =
                chains[&rule];
            let shallow = [before, share(terms, left, &[Share::Early]), rest];
            let [left, right] = [(left, Share::Deep), (right, Share::Early)]
                .map(|(rule, first)| share(terms, rule, &[first, Share::Late]));
            let deep = terms.sequence(&[before, left, between, right, after]);
            let choices = [early, terms.sequence(&shallow), deep, late];
            self.bodies[rule] = terms.choice(&choices);
            self.bodies.extend([early, deep, late]);
            self.tags.extend([self.tags[rule]; 3]);
        }
    }
}

/// The body as a chain, if it is one. `is_kin` tells the rule's copies.
fn chain(
    terms: &mut Terms,
    facts: &Facts,
    body: Term,
    is_kin: &dyn Fn(RuleId) -> bool,
) -> Option<Chain> {
    let Node::Choice(list) = terms.node(body) else { return None };
    let is_mark = |terms: &Terms, part: &Term| matches!(terms.node(*part), Node::Mark(_));
    let kin = |terms: &Terms, part: Term| match terms.node(part) {
        Node::Rule(rule) if is_kin(rule) => Some(rule),
        _ => None,
    };
    let choices = terms.list(list).to_vec();
    let (middle, mut parts, first, left) =
        choices.iter().enumerate().find_map(|(middle, &choice)| {
            let parts = terms.parts(choice);
            let first = parts.iter().position(|part| !is_mark(terms, part))?;
            let left = kin(terms, parts[first])?;
            Some((middle, parts, first, left))
        })?;
    let mut once = parts.split_off(first + 1);
    let mut rest = once.clone();
    if let Some((&last, marks)) = once.split_last()
        && let Node::Repeat { min: 0 | 1, max: None, body: step } = terms.node(last)
        && marks.iter().all(|part| is_mark(terms, part))
    {
        // With no iteration the rule would derive itself, which no parse does.
        rest[marks.len()] = terms.repeat(1, None, step);
        once.pop();
        once.extend(terms.parts(step));
    }
    let last = once.iter().rposition(|part| !is_mark(terms, part))?;
    let once =
        (terms.sequence(&once[..last]), kin(terms, once[last])?, terms.sequence(&once[last + 1..]));
    (!facts.nullable(terms, body)).then(|| Chain {
        early: terms.choice(&choices[..middle]),
        late: terms.choice(&choices[middle + 1..]),
        before: terms.sequence(&parts[..first]),
        left,
        rest: terms.sequence(&rest),
        once,
    })
}
