//! The sentences that designs are tried on. Their number and cost are bounded.

use std::ops::Range;

use abnf_compiler::sentence::{Generator, Random};
use abnf_compiler::{Alphabet, Diagnostic, Grammar, Limits};

use super::model::Model;
use super::parts::Cautions;
use super::rehearsal::rehearse;
use crate::interpreter::Interpreter;

/// The random sentences in a batch, beside those that cover the grammar.
const BATCH: usize = 100;
/// The longest of those. In an ambiguous grammar, longer ones cost more than they find.
const MAX_LEN: usize = 128;
/// How many batches are made at first, and at most.
const BATCHES: (usize, u64) = (3, 16);
/// A batch's sentences get the work that is allowed, divided by this.
const THRIFT: u32 = 16;

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    limits: Limits,
    generator: Generator<Interpreter>,
    /// Those of the batches to come.
    seeds: Range<u64>,
    /// What `abnf generate --cover` gives. These get all the work that is allowed.
    covering: Vec<Vec<u8>>,
    batches: Vec<Vec<u8>>,
    /// Those that the last design failed on.
    failed: Vec<Vec<u8>>,
}

impl<'a> Sentences<'a> {
    /// Those of the grammar's root. There are none if it needs a hook.
    pub fn new(grammar: &'a Grammar, limits: Limits) -> Result<Self, Box<Diagnostic>> {
        let (root, engine) = (grammar.roots[0], Interpreter::new(grammar, limits)?);
        let generator = Generator::new(grammar, Alphabet::full(grammar.encoding), engine)?;
        let (seeds, covering, batches, failed) = Default::default();
        let mut this = Self { grammar, limits, generator, seeds, covering, batches, failed };
        if grammar.reached_hook(root).is_none() && this.generator.shortest(root).is_ok() {
            this.covering.extend(this.generator.cover(root, &mut Random::new(0)).flatten());
            this.seeds = 1..BATCHES.1;
            this.add_batches(BATCHES.0);
        }
        Ok(this)
    }

    fn add_batches(&mut self, count: usize) {
        let (root, generator) = (self.grammar.roots[0], &self.generator);
        for mut random in self.seeds.by_ref().take(count).map(Random::new) {
            self.batches.extend(generator.cover(root, &mut random).flatten());
            let others = (0..BATCH).flat_map(|_| generator.random(root, &mut random));
            self.batches.extend(others.filter(|sentence| sentence.len() <= MAX_LEN));
        }
        self.batches.sort_by_key(Vec::len);
    }

    /// Whether all survive writing by this design. If not, there are new cautions.
    pub fn try_on(
        &mut self,
        model: &Model,
        cautions: &mut Cautions,
    ) -> Result<bool, Box<Diagnostic>> {
        let (grammar, limits) = (self.grammar, self.limits);
        self.failed = rehearse(model, grammar, (&mut self.failed, limits), cautions)?;
        if self.failed.is_empty() {
            self.failed = rehearse(model, grammar, (&mut self.covering, limits), cautions)?;
        }
        if self.failed.is_empty() {
            let (count, thrifty) =
                (self.batches.len(), Limits { work: limits.work / THRIFT, ..limits });
            self.failed = rehearse(model, grammar, (&mut self.batches, thrifty), cautions)?;
            // Where some faults are found, rarer ones are likely. But if sentences are that hard, stop.
            if self.batches.len() < count * 3 / 4 {
                self.seeds = 0..0;
            }
            self.add_batches(if self.failed.is_empty() { 0 } else { 2 });
        }
        Ok(self.failed.is_empty())
    }
}
