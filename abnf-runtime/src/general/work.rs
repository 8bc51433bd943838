//! Counting steps against `max_work`.

use crate::base::error::Limit;
use crate::base::share::HEAD_START;

/// The steps that one run over an input may still take.
///
/// Each byte that is reached for the first time earns some. Only so many can be saved up, so that a
/// long cheap stretch does not pay for a very long wait at a hard one.
#[derive(Clone, Copy, Default)]
pub(super) struct Work {
    /// What a byte earns.
    pub rate: u64,
    pub credit: u64,
    /// The most credit.
    pub ceiling: u64,
    /// The position that has been paid for.
    pub reached: usize,
    pub spent: u64,
    /// What the whole call has left for this run, however much it earns.
    pub allowed: u64,
}

impl Work {
    /// The bytes' worth that can be saved up.
    const SAVINGS: u64 = 1024;

    /// For a run that starts at `at`.
    pub fn new(rate: u32, at: usize, allowed: u64) -> Self {
        let rate = u64::from(rate);
        let (credit, ceiling) = (rate * HEAD_START, rate * Self::SAVINGS);
        Self { rate, credit, ceiling, reached: at, spent: 0, allowed }
    }

    pub fn reach(&mut self, at: usize) {
        if at > self.reached {
            let earned = self.rate.saturating_mul((at - self.reached) as u64);
            self.credit = self.credit.saturating_add(earned).min(self.ceiling);
            self.reached = at;
        }
    }

    pub fn left(&self) -> u64 {
        self.credit.min(self.allowed - self.spent)
    }

    pub fn spend(&mut self, steps: u64) -> Result<(), Limit> {
        if steps > self.left() {
            return Err(Limit::Work);
        }
        self.credit -= steps;
        self.spent += steps;
        Ok(())
    }
}
