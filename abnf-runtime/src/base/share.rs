//! The budgets that all parses of one call have in common.

use core::cell::Cell;

use abnf_format::Limits;

use crate::base::error::Limit;

/// The bytes' worth of steps that any parse starts with, as entering a large grammar costs the same
/// for any input.
pub(crate) const HEAD_START: u64 = 64;

/// What a call has left for one of the parses that it makes.
#[derive(Clone, Debug)]
pub struct Share {
    /// The steps.
    pub(crate) work: Cell<u64>,
    /// The memory that the parses round this one hold.
    pub(crate) held: u64,
}

impl Share {
    /// For the first parse of a call, which only its own limits bind.
    #[inline]
    pub(crate) const fn whole() -> Self {
        Self { work: Cell::new(u64::MAX), held: 0 }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn spend(&self, steps: u64) {
        self.work.set(self.work.get().saturating_sub(steps));
    }

    /// Pays for a second parse of `len` bytes of an input of `whole`, and lends it what that span is
    /// worth. So no stretch of the input gets more than its own length has earned.
    #[inline]
    pub(crate) fn lend(&self, limits: &Limits, whole: usize, len: usize) -> Result<Self, Limit> {
        // Even without any `max_work`, each level of nesting may read the input again.
        let rate = u64::from(limits.work) + u64::from(limits.depth) + HEAD_START;
        let worth = |len: usize| rate.saturating_mul(len as u64 + HEAD_START);
        let left = self.work.get().min(worth(whole));
        let left = left.checked_sub(len as u64 + HEAD_START).ok_or(Limit::Work)?;
        let lent = left.min(worth(len));
        self.work.set(left - lent);
        Ok(Self { work: Cell::new(lent), held: self.held })
    }

    /// Takes back what a second parse has left of its loan.
    #[inline]
    pub(crate) fn repay(&self, loan: &Self) {
        self.work.set(self.work.get() + loan.work.get());
    }
}
