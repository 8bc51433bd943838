//! Holding a search to the limits of depth, work and memory.

use super::trail::{Mark, Trail};
use super::{DOUBT, Halt, Run, Search, expand, limit};
use crate::base::error::Limit;

impl Run<'_, '_> {
    /// A matcher must judge input that may be nested too deep.
    pub(super) fn check_depth(&self) -> Result<(), Halt> {
        let levels = self.search.stack.depth().saturating_add(expand::WINDOW + 2);
        if self.task.verified || levels < self.task.limits.depth { Ok(()) } else { Err(DOUBT) }
    }

    pub(super) fn spend(&mut self, steps: u64) -> Result<(), Halt> {
        self.work.reach(self.at);
        self.work.spend(steps).map_err(|cause| self.limit(cause))
    }

    /// The memory that is left.
    pub(super) fn room(&self) -> Result<usize, Halt> {
        let Trail { len, dropped, .. } = self.search.trail;
        let marks = (len + dropped).saturating_sub(self.free_marks()) * size_of::<Mark>();
        self.room_for_marks()?.checked_sub(marks).ok_or_else(|| self.limit(Limit::Memory))
    }

    /// The marks that are the parse itself, and no working memory. Those that have been squeezed out
    /// still count, since which those are depends on earlier searches.
    #[inline]
    pub(super) fn free_marks(&self) -> usize {
        self.task.span.len().min(1 << 29)
    }

    /// The memory that is left, with that of the marks.
    #[inline]
    pub(super) fn room_for_marks(&self) -> Result<usize, Halt> {
        let Search { trail, stack, choices, .. } = &*self.search;
        let lists = trail.charted_memory() + stack.memory() + size_of_val(&choices[..]);
        // The cap also keeps every index within 30 bits.
        let most = usize::try_from(self.task.limits.memory.min(8 << 30)).unwrap_or(usize::MAX);
        most.checked_sub(lists + self.held.0 + self.held.1).ok_or_else(|| self.limit(Limit::Memory))
    }

    pub(super) fn limit(&self, cause: Limit) -> Halt {
        limit(self.at.max(self.furthest.saturating_sub(1)), cause)
    }
}
