//! Going through a call that only a chart can parse.

use abnf_format::program::RuleId;

use super::machine::{After, Entry};
use super::{Alive, DOUBT, Halt, Run, Task, Ways, limit};
use crate::general::chart::{Chart, Target};
use crate::general::work::Work;

/// The steps for each byte that ranking the ends of charts may take, beside those of filling them.
pub(super) const RANKING: u64 = if cfg!(fuzzing) { 1 } else { 64 };

impl Run<'_, '_> {
    /// Finds each end of a rule that the next state can go on from, and takes the preferred one.
    #[cold]
    pub(super) fn chart(&mut self, rule: RuleId, after: After) -> Result<Alive, Halt> {
        // A chart counts no depth, and takes far longer than a matcher to refuse input.
        if !self.task.verified {
            return Err(DOUBT);
        }
        let Task { program, input, .. } = *self.task;
        let target = Target { rule, input, span: self.at..self.end, barred: 0 };
        let room = self.room()? as u64;
        self.work.reach(self.at);
        let mut chart = Chart::fill(program, target, self.work, room)
            .map_err(|(at, cause)| limit(at, cause))?;
        for (end, item) in core::mem::take(&mut chart.ends) {
            let entry =
                self.entry_of(after.row(end - self.at), input[..self.end].get(end).copied())?;
            if entry.kind != Entry::BRANCHES
                || !self.search.machine.branches.get(entry.next).is_empty()
            {
                chart.ends.push((end, item));
            }
        }
        if chart.ends.is_empty() {
            return Ok(false);
        }
        self.held.1 += chart.memory();
        self.search.charts.push(chart);
        self.end_chart(after)
    }

    /// Starts again with one chart of the whole input. Trying each end of a long left-recursive
    /// list takes quadratic time, and this chart knows which of them lead anywhere.
    fn chart_all(&mut self) -> Result<Alive, Halt> {
        let Task { program, input, rule, limits, .. } = *self.task;
        let target = Target { rule, input, span: self.task.span.start..self.end, barred: 0 };
        let (trail, work) = (&mut self.search.trail, &mut *self.work);
        self.search.charts.clear();
        trail.clear();
        *work =
            Work { spent: work.spent, ..Work::new(limits.work, target.span.start, work.allowed) };
        let found =
            trail.pass_charted(|events| Chart::parse(program, target, work, limits.memory, events));
        self.at = self.end;
        Err(if found.map_err(|(at, cause)| limit(at, cause))? { Halt::Found } else { DOUBT })
    }

    /// Goes on from the best end that the last chart has left.
    pub(super) fn end_chart(&mut self, after: After) -> Result<Alive, Halt> {
        let mut chart = self.search.charts.pop().expect("a chart lasts as long as its choice");
        let (more, memory, room) = (chart.ends.len() > 1, chart.memory(), self.room()? as u64);
        if more {
            self.choose(Ways::Chart(after));
        }
        let (program, work) = (self.task.program, &mut *self.work);
        let (allowed, most) = (work.allowed, work.spent + chart.steps + self.ranking);
        work.allowed = allowed.min(most);
        let end =
            self.search.trail.pass_charted(|events| chart.report(program, work, room, events));
        (work.allowed, self.ranking) = (allowed, self.ranking.min(most - work.spent));
        let Ok(end) = end else {
            drop(chart);
            return self.chart_all();
        };
        if more {
            self.search.charts.push(chart);
        } else {
            self.held.1 -= memory;
        }
        self.leap(end, after.row(end - self.at))?;
        self.is_new()
    }
}
