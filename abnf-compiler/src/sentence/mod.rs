//! Sentences of a grammar.
//!
//! A generator is built by recursion over expressions, so do that inside
//! [`with_deep_stack`](crate::stack::with_deep_stack).

mod counts;
mod cover;
mod derivation;
mod nodes;
mod random;

pub use cover::{Cover, Missed};
pub use random::Random;

use std::fmt;

use abnf_format::Encoding;

use crate::alphabet::{Alphabet, encode};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId};
use crate::regular::{Ranges, without_exceptions};
use derivation::Derivation;
use nodes::{NEVER, Nodes};

/// The most values that a sentence may have to have.
const MAX_LENGTH: u64 = 1 << 20;

/// What sentences are tried on, since only an engine knows what its limits allow.
pub trait Engine {
    /// Matches the whole input, or says why not.
    fn accept(&self, rule: RuleId, input: &[u8]) -> Result<(), Refusal>;
}

/// Why an engine does not take an input, with its message.
#[derive(Debug)]
pub enum Refusal {
    /// The rule does not derive it.
    Mismatch(String),
    /// It passes a limit.
    Limit(String),
}

/// Why there is no sentence.
#[derive(Debug)]
pub enum Failure {
    /// Nothing in the alphabet matches.
    Impossible,
    /// Even the shortest is too long to make.
    TooLong,
    /// The engine does not take even the shortest. Unless it is for a limit, that is a bug.
    Refused(Refusal),
}

impl Failure {
    fn check_length(length: u64) -> Result<(), Self> {
        match length {
            0..=MAX_LENGTH => Ok(()),
            NEVER => Err(Self::Impossible),
            _ => Err(Self::TooLong),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Impossible => f.write_str("it matches nothing"),
            Self::TooLong => write!(f, "the shortest is beyond the limit of {MAX_LENGTH} values"),
            Self::Refused(Refusal::Mismatch(error) | Refusal::Limit(error)) => {
                write!(f, "the shortest is refused {error}")
            }
        }
    }
}

/// Makes sentences, as the bytes that the engines read.
///
/// Each has been matched on the engine within the limits. None passes through a hooked rule.
pub struct Generator<E> {
    nodes: Nodes,
    encoding: Encoding,
    engine: E,
}

impl<E: Engine> Generator<E> {
    /// A generator for every rule of the grammar, whose sentences keep to `alphabet`.
    ///
    /// # Errors
    ///
    /// If an exception is too large.
    pub fn new(grammar: &Grammar, alphabet: Alphabet, engine: E) -> Result<Self, Box<Diagnostic>> {
        let plain = without_exceptions(&grammar.with_known_words_barred().0, Ranges::Apart)?;
        let nodes = Nodes::new(&plain.with_counts(&[]), alphabet);
        Ok(Self { nodes, encoding: grammar.encoding, engine })
    }

    /// The engine that sentences are tried on.
    pub fn engine(&self) -> &E {
        &self.engine
    }

    /// A shortest sentence, always the same.
    ///
    /// # Errors
    ///
    /// If the rule has no sentence within the limits.
    pub fn shortest(&self, rule: RuleId) -> Result<Vec<u8>, Failure> {
        self.conclude(rule, &self.start(rule, 0)?, None)
    }

    /// A random sentence.
    ///
    /// # Errors
    ///
    /// As for [`Generator::shortest`].
    pub fn random(&self, rule: RuleId, random: &mut Random) -> Result<Vec<u8>, Failure> {
        let slack = 16 << random.below(6);
        // A sentence that passes a limit gives way to a smaller one.
        for slack in [slack, slack / 4, slack / 16] {
            let mut derivation = self.start(rule, slack)?;
            derivation.grow(random, Random::pick);
            match self.conclude(rule, &derivation, Some(random)) {
                Err(Failure::Refused(Refusal::Limit(_))) => {}
                outcome => return outcome,
            }
        }
        self.conclude(rule, &self.start(rule, 0)?, Some(random))
    }

    /// Sentences that together use every alternative.
    pub fn cover<'a>(&'a self, rule: RuleId, random: &'a mut Random) -> Cover<'a, E> {
        Cover::new(self, rule, random)
    }

    fn start(&self, rule: RuleId, slack: u64) -> Result<Derivation<'_>, Failure> {
        Failure::check_length(self.nodes[rule.into()].shortest)?;
        Ok(Derivation::new(&self.nodes, rule.into(), slack))
    }

    fn conclude(
        &self,
        rule: RuleId,
        derivation: &Derivation<'_>,
        random: Option<&mut Random>,
    ) -> Result<Vec<u8>, Failure> {
        let sentence = encode(&derivation.finish(self.encoding, random)?, self.encoding);
        self.engine.accept(rule, &sentence).map_err(Failure::Refused)?;
        Ok(sentence)
    }
}
