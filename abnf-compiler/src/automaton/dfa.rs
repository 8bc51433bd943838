//! A deterministic automaton with a stack for brackets.

use abnf_format::{ByteSet, Op, Slot, Within};

use crate::grammar::RuleId;
use crate::graph;
use crate::regular::term::Region;

/// An automaton. It starts in its first state.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dfa {
    pub states: Vec<State>,
    pub frames: Vec<Frame>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub role: Role,
    /// Edges on disjoint sets of bytes.
    pub edges: Vec<Edge>,
}

/// What a state does apart from its edges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    #[default]
    Plain,
    /// A match can end here, with these last reports.
    Accepts(Vec<Op>),
    /// Its one edge calls a hook, also at the end of the input.
    Hooks,
    /// It asks about counted data, and takes its first edge for yes and its second for no. Those read
    /// nothing.
    Asks(Within),
    HandsOver(Reason),
}

/// Why an automaton hands input to the general engine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// Recursion without brackets round it.
    Recursion,
    /// Paths that disagree on whether a byte is a bracket.
    Brackets,
    /// A hook that the next byte does not decide on.
    Hook,
    /// Paths that disagree on a size of counted data.
    Sizes,
    /// Fields whose spans stay undecided for too long.
    Captures,
    /// More states or work than one rule may take.
    Budget,
    /// A `max_depth` beyond the fixed stack.
    Depth,
    /// A recursive type that takes a second parse to fill.
    Reparse,
}

impl std::fmt::Display for Reason {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Recursion => "recursion that has no brackets round it",
            Self::Brackets => "a byte that is a bracket on one path and not on another",
            Self::Hook => "a hook where the next byte does not decide whether to call it",
            Self::Sizes => "a digit that paths count differently",
            Self::Captures => "fields whose spans stay undecided for too long",
            Self::Budget => "an automaton over the budget for one rule",
            Self::Depth => "a max_depth beyond the automaton's fixed stack",
            Self::Reparse => "a recursive type whose span must be parsed again",
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub bytes: ByteSet,
    /// A hook, reports, saves and counts, in that order.
    pub ops: Vec<Op>,
    pub target: Target,
}

/// Where an edge leads. The numbers are indexes of states and frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Target {
    Goto(usize),
    Push {
        frame: usize,
        to: usize,
    },
    /// Returns from the top frame, whose regions with these bits have closed.
    Pop(u16),
}

/// What an opening bracket leaves on the stack.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    /// What the bracket may have opened.
    pub regions: Vec<Region>,
    /// The state to return to for each non-empty set of regions that close, at its bits less one.
    pub returns: Vec<usize>,
}

impl State {
    pub fn accepts(&self) -> bool {
        matches!(self.role, Role::Accepts(_))
    }
}

impl Edge {
    pub fn calls_hook(&self) -> bool {
        matches!(self.ops.first(), Some(Op::Hook(..)))
    }
}

impl Frame {
    /// Frames with the same rules here count towards one depth.
    pub fn counter(&self) -> Vec<RuleId> {
        let mut rules: Vec<RuleId> = self.regions.iter().map(|region| region.counter).collect();
        rules.sort_unstable();
        rules.dedup();
        rules
    }
}

impl Dfa {
    /// The states that follow an edge: its target, and after a push those that it returns to.
    pub fn successors(&self, edge: &Edge) -> impl Iterator<Item = usize> + use<'_> {
        let (to, returns) = match edge.target {
            Target::Goto(to) => (Some(to), &[][..]),
            Target::Push { frame, to } => (Some(to), &self.frames[frame].returns[..]),
            Target::Pop(_) => (None, &[][..]),
        };
        to.into_iter().chain(returns.iter().copied())
    }

    /// Why it hands over, each reason once.
    pub fn reasons(&self) -> Vec<Reason> {
        let reason = |state: &State| match state.role {
            Role::HandsOver(reason) => Some(reason),
            _ => None,
        };
        let mut reasons: Vec<Reason> = self.states.iter().filter_map(reason).collect();
        reasons.sort_unstable();
        reasons.dedup();
        reasons
    }

    /// One more than the highest register in use.
    pub fn registers(&self) -> usize {
        let register =
            |op: &Op| if let Op::Save(register) = *op { usize::from(register) + 1 } else { 0 };
        self.edges().flat_map(|edge| &edge.ops).map(register).max().unwrap_or(0)
    }

    /// One more than the highest slot in use, or 0 if it reads no counted data.
    pub fn slots(&self) -> usize {
        let slot = |op: &Op| if let Op::Reset(slot) = *op { usize::from(slot.0) + 1 } else { 0 };
        self.edges().flat_map(|edge| &edge.ops).map(slot).max().unwrap_or(0)
    }

    /// The bytes of data that lead from a state that asks back to it, with nothing else to do.
    pub fn skipped_data(&self, state: usize) -> Option<ByteSet> {
        let State { role: Role::Asks(Within { slot: Slot::END, min: 1, .. }), edges } =
            &self.states[state]
        else {
            return None;
        };
        let Target::Goto(inside) = edges[0].target else { return None };
        let loops = |edge: &&Edge| edge.target == Target::Goto(state) && edge.ops.is_empty();
        let inside = Some(&self.states[inside]).filter(|inside| inside.role == Role::Plain)?;
        inside.edges.iter().find(loops).map(|edge| edge.bytes)
    }

    /// For each state, whether it is in counted data or at its start, and no match ends before that does.
    pub fn in_data(&self) -> Vec<bool> {
        let asks = |state: &State| {
            matches!(state.role, Role::Asks(Within { slot: Slot::END, min: 1, .. }))
        };
        if !self.states.iter().any(asks) {
            return vec![false; self.states.len()];
        }
        let within = |state: &State| {
            let edges = if asks(state) { &state.edges[..1] } else { &state.edges };
            edges.iter().flat_map(|edge| self.successors(edge)).collect()
        };
        let edges: Vec<Vec<usize>> = self.states.iter().map(within).collect();
        let leaves = |state: &State| {
            let is_other = |edge: &Edge| {
                edge.calls_hook()
                    || matches!(edge.target, Target::Pop(_))
                    || edge.ops.iter().any(|op| matches!(op, Op::Start(..)))
            };
            !asks(state) && (state.role != Role::Plain || state.edges.iter().any(is_other))
        };
        let those = |test: &dyn Fn(&State) -> bool| {
            Vec::from_iter((0..edges.len()).filter(|&at| test(&self.states[at])))
        };
        let (inside, open) = (
            graph::reachable(&edges, those(&asks)),
            graph::reachable(&graph::reversed(&edges), those(&leaves)),
        );
        let is_inside = |state: usize| inside[state] && !open[state];
        let starts = |edge: &Edge| {
            matches!(edge.ops.last(), Some(Op::Start(..))) && self.successors(edge).any(is_inside)
        };
        let is_before = |state: &State| {
            let is_alike =
                |edge: &Edge| starts(edge) && edge.ops.last() == state.edges[0].ops.last();
            state.role == Role::Plain && !state.edges.is_empty() && state.edges.iter().all(is_alike)
        };
        self.states
            .iter()
            .enumerate()
            .map(|(index, state)| is_inside(index) || is_before(state))
            .collect()
    }

    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.states.iter().flat_map(|state| &state.edges)
    }
}
