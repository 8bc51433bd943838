//! The back end as a whole: from a resolved grammar to what each rule runs on.

use abnf_format::{ByteSet, Limits};

use crate::automaton::dfa::{Dfa, Edge, Target};
use crate::automaton::table::Table;
use crate::automaton::{Budget, Matchers, Reason};
use crate::captures::Captures;
use crate::diagnostic::Diagnostic;
use crate::grammar::{ExprKind, Grammar, Origin, RuleId};
use crate::network::Network;
use crate::regular::term::Node;
use crate::{program, with_deep_stack};

/// The most frames in an automaton's fixed stack.
const MAX_FRAMES: usize = 4096;
/// The most states of a rule for which a newtype of an integer gets an automaton of its own.
const MAX_NUMBER_STATES: usize = 128;

/// Choices that change how fast matchers run and build, and never what they answer.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// What one automaton may take.
    pub budget: Budget,
    /// How many states of one automaton may become direct code.
    pub direct_per_rule: usize,
    /// Whether builds with debug assertions get direct code too. Unoptimised, it is no faster than
    /// the table, and takes much longer to build.
    pub direct_in_debug: bool,
    /// Whether direct code skips with vectors.
    pub vectors: bool,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { budget: Budget::DEFAULT, direct_per_rule: 96, direct_in_debug: false, vectors: true }
    }
}

/// A grammar with its engines built.
pub struct Compiled<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) limits: Limits,
    pub(crate) tuning: Tuning,
    /// For each of the grammar's rules, whether it is a root.
    pub(crate) listed: Vec<bool>,
    /// A matcher's plan for each of the grammar's rules.
    pub(crate) matchers: Vec<Plan>,
    /// With captures, a plan for each type that has fields.
    pub(crate) extractors: Vec<Option<Plan>>,
    /// The events that end a number which is worked out as it is read.
    pub(crate) numbers: Vec<u32>,
    /// The encoded program.
    pub(crate) program: Vec<u8>,
    pub(crate) vocabulary: Vec<(String, ByteSet)>,
}

/// What one rule runs on.
pub struct Plan {
    /// The rule's index in the program.
    pub(crate) rule: RuleId,
    pub(crate) automaton: Option<Automaton>,
    /// Why it may hand over. With none it is wholly on the tuned path.
    pub reasons: Vec<Reason>,
}

pub(crate) struct Automaton {
    pub dfa: Dfa,
    pub table: Table,
    /// The words of stack that it needs.
    pub stack: usize,
}

impl<'a> Compiled<'a> {
    /// Builds matchers, and a program that reports trees.
    pub fn new(grammar: &'a Grammar, limits: Limits, tuning: Tuning) -> Result<Self, Diagnostic> {
        with_deep_stack(|| Self::build(grammar, None, limits, tuning))
    }

    /// Builds the engines of typed values.
    pub fn typed(
        captures: &'a Captures,
        limits: Limits,
        tuning: Tuning,
    ) -> Result<Self, Diagnostic> {
        with_deep_stack(|| Self::build(&captures.grammar, Some(captures), limits, tuning))
    }

    fn build(
        grammar: &'a Grammar,
        captures: Option<&Captures>,
        limits: Limits,
        tuning: Tuning,
    ) -> Result<Self, Diagnostic> {
        let originals = captures.map_or(&[][..], |captures| &captures.originals);
        let mut network = Network::new(grammar, originals)?;
        let program = program::assemble(&mut network, originals).encode();
        let matchers = Matchers::new(&mut network, &grammar.roots, tuning.budget);

        let extractors = captures
            .map_or(Vec::new(), |captures| extractors(captures, &mut network, &matchers, limits));

        let mut listed = vec![false; grammar.rules.len()];
        grammar.roots.iter().for_each(|root| listed[root.index()] = true);
        let plan = |(rule, dfa): (RuleId, Option<Dfa>)| {
            // An own rule that is not listed keeps its constant, which should work without `alloc`.
            let has_constant = captures.is_none() && grammar[rule].origin == Origin::Own;
            let wanted =
                |dfa: &Dfa| listed[rule.index()] || has_constant && dfa.reasons().is_empty();
            Plan::new(rule, dfa.filter(wanted), limits)
        };
        let matchers = grammar.ids().zip(matchers.automata).map(plan).collect();
        let vocabulary = vocabulary(grammar, &mut network);
        let shapes = captures.map_or(&[][..], |captures| &captures.shapes);
        let takes = shapes.iter().flat_map(|shape| &shape.takes);
        let numbers = takes.filter(|take| take.accumulates).map(|take| take.events().1).collect();
        Ok(Self {
            grammar,
            limits,
            tuning,
            listed,
            matchers,
            extractors,
            numbers,
            program,
            vocabulary,
        })
    }

    /// What fills the type at `index`.
    pub fn type_plan(&self, index: usize) -> &Plan {
        self.extractors[index].as_ref().unwrap_or_else(|| self.plan(self.grammar.roots[index]))
    }

    /// What a root runs on.
    pub fn plan(&self, rule: RuleId) -> &Plan {
        &self.matchers[rule.index()]
    }
}

/// A plan for each type that events fill, and for each number that a small automaton can work out.
fn extractors(
    captures: &Captures,
    network: &mut Network,
    matchers: &Matchers,
    limits: Limits,
) -> Vec<Option<Plan>> {
    let mut extractors = matchers.extractors(network, captures.entries.len());
    let plan = |(index, &rule): (usize, &RuleId)| {
        let original = captures.shapes[index].has_events().then(|| captures.rule(index))?;
        let searched = |reason| Plan { rule, automaton: None, reasons: vec![reason] };
        if captures.reparses(index) {
            return Some(searched(Reason::Reparse));
        }
        // What is left of an automaton over budget would hand nearly all input over.
        let dfa = extractors.build(rule, original);
        Some(dfa.map_or_else(|| searched(Reason::Budget), |dfa| Plan::new(rule, Some(dfa), limits)))
    };
    let mut plans = Vec::from_iter(captures.entries.iter().enumerate().map(plan));

    // These come last, so that they use up nothing that another type needs.
    for (index, &rule) in captures.entries.iter().enumerate() {
        let original = captures.rule(index);
        let is_small = |dfa: &Dfa| dfa.states.len() <= MAX_NUMBER_STATES;
        if captures.shapes[index].takes_digits
            && matchers.automata[original.index()].as_ref().is_some_and(is_small)
        {
            let plan = Plan::new(rule, extractors.build(rule, original), limits);
            plans[index] = plan.reasons.is_empty().then_some(plan);
        }
    }
    plans
}

/// A grammar for the general engine alone, to be run without generating code.
pub struct Executable {
    /// The encoded program, which reports trees. Its rules have their indexes in the grammar.
    pub program: Vec<u8>,
    /// The rules that match one of several bytes, the largest first.
    pub vocabulary: Vec<(String, ByteSet)>,
}

impl Executable {
    /// Builds the program, and no automaton.
    pub fn new(grammar: &Grammar) -> Result<Self, Diagnostic> {
        with_deep_stack(|| {
            let mut network = Network::new(grammar, &[])?;
            let program = program::assemble(&mut network, &[]).encode();
            Ok(Self { program, vocabulary: vocabulary(grammar, &mut network) })
        })
    }
}

impl Plan {
    fn new(rule: RuleId, dfa: Option<Dfa>, limits: Limits) -> Self {
        let mut reasons = dfa.as_ref().map_or(Vec::new(), Dfa::reasons);
        let automaton = dfa
            .filter(|dfa| reasons.is_empty() || !dfa.states[0].edges.is_empty())
            .and_then(|dfa| {
                let table = Table::new(&dfa)?;
                let frames = table.counters.saturating_mul(limits.depth as usize);
                reasons.extend((frames > MAX_FRAMES).then_some(Reason::Depth));
                Some(Automaton {
                    stack: frames.min(MAX_FRAMES) + table.counters + 4 * table.slots,
                    dfa,
                    table,
                })
            });
        if automaton.is_none() && reasons.is_empty() {
            reasons.push(Reason::Budget);
        }
        Self { rule, automaton, reasons }
    }

    /// The number of states in its automaton. With none, all input goes to the general engine.
    pub fn states(&self) -> usize {
        self.automaton.as_ref().map_or(0, |automaton| automaton.dfa.states.len())
    }

    /// The number of kinds of frame in its automaton.
    pub fn frames(&self) -> usize {
        self.automaton.as_ref().map_or(0, |automaton| automaton.dfa.frames.len())
    }

    /// Its automaton's table.
    pub fn table(&self) -> Option<&Table> {
        self.automaton.as_ref().map(|automaton| &automaton.table)
    }

    /// Whether its automaton can read on past a match, and then find no longer one.
    pub fn overshoots(&self) -> bool {
        self.automaton.as_ref().is_some_and(|Automaton { dfa, .. }| {
            let accepting = dfa.states.iter().filter(|state| state.accepts());
            let mut edges = accepting.flat_map(|state| &state.edges);
            edges.any(|edge| {
                edge.calls_hook()
                    || !matches!(edge.target, Target::Goto(to) if dfa.states[to].accepts())
            })
        })
    }

    pub(crate) fn calls_hooks(&self) -> bool {
        self.automaton.as_ref().is_some_and(|automaton| automaton.dfa.edges().any(Edge::calls_hook))
    }
}

/// The rules that match one of several bytes, the largest first.
fn vocabulary(grammar: &Grammar, network: &mut Network) -> Vec<(String, ByteSet)> {
    let Network { terms, bodies, .. } = network;
    let mut flat = bodies.clone();
    for index in crate::graph::Components::new(&crate::network::call_graph(terms, bodies)).order {
        let byte = |rule: RuleId| Some(flat[rule.index()]);
        let body = terms.substitute(bodies[index], &|node| {
            if let Node::Rule(rule) = node { byte(rule) } else { None }
        });
        flat[index] = match terms.node(body) {
            Node::Byte(_) => body,
            _ => terms.leaf(Node::Rule(RuleId(index as u32))),
        };
    }
    // Of several names for one set, the first here is kept.
    let mut named: Vec<(String, ByteSet)> = vec![
        ("ALPHA".to_owned(), (b'A'..=b'Z').chain(b'a'..=b'z').collect()),
        ("DIGIT".to_owned(), (b'0'..=b'9').collect()),
    ];
    for (rule, body) in grammar.rules.iter().zip(flat) {
        let alias = matches!(rule.body.kind, ExprKind::Rule(_));
        if let (Node::Byte(set), false) = (terms.node(body), alias)
            && terms.set(set).len() > 2
        {
            named.push((rule.name.clone(), terms.set(set)));
        }
    }
    named.sort_by_key(|&(_, set)| (std::cmp::Reverse(set.len()), set));
    named.dedup_by_key(|named| named.1);
    named
}
