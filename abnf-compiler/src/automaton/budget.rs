//! How much each automaton may take.
//!
//! Builds without `alloc` depend on what fits, so none of these figures may ever shrink.

/// What one automaton may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget {
    /// States, before minimising.
    pub states: usize,
    /// Steps of work.
    pub work: usize,
}

impl Budget {
    /// What each rule may take.
    pub const DEFAULT: Self = Self { states: 4096, work: 400_000 };

    /// The states kept of an automaton that is over budget.
    pub(super) const KEPT: usize = 256;

    /// The budget of a rule that will all but surely pass the full one.
    fn reduced(self) -> Self {
        Self { states: self.states.min(64), work: self.work / 100 }
    }

    fn shrunk(self) -> Self {
        let shrunk = |now: usize, default: usize| now.min((now * 3 / 4).max(default / 32));
        Self {
            states: shrunk(self.states, Self::DEFAULT.states),
            work: shrunk(self.work, Self::DEFAULT.work),
        }
    }
}

/// The states, before minimising, of all automata of a grammar. RFC 5322 takes about half.
const STATES_PER_GRAMMAR: usize = 60_000;
/// If this many rules or fewer were asked for, each has the full budget whatever the others took.
const FEW: usize = 16;

/// Keeps a grammar with very many large rules from stalling a build.
pub(super) struct Allowance {
    full: Budget,
    /// It shrinks each time that a rule uses it up in vain. Such a grammar needs `alloc` anyway.
    next: Budget,
    states: usize,
    few_roots: bool,
}

impl Allowance {
    pub fn new(full: Budget, roots: usize) -> Self {
        Self { full, next: full, states: 0, few_roots: roots <= FEW }
    }

    /// A rule's budget, unless it goes without an automaton of its own. It is `doomed` if it calls
    /// a rule that is over budget.
    pub fn budget(&self, root: bool, doomed: bool) -> Option<Budget> {
        let used_up = self.states > STATES_PER_GRAMMAR;
        match (root, doomed) {
            (false, false) if used_up => None,
            (true, false) if self.few_roots => Some(self.full),
            _ if doomed || used_up => Some(self.full.reduced()),
            _ => Some(self.next),
        }
    }

    pub fn spend(&mut self, states: usize, in_vain: bool) {
        self.states += states;
        if in_vain {
            self.next = self.next.shrunk();
        }
    }
}
