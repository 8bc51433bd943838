//! The preferred parse: a search, and a matcher's verdict wherever the search is in doubt.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use abnf_format::program::RuleId;
use abnf_format::{Event, Limits};

use super::General;
use super::chart::{Chart, Target};
use super::search::{Failure, Reader, Search, Task};
use super::work::Work;
use crate::base::engine::Extent;
use crate::base::error::{Error, Expected};
use crate::base::share::Share;

/// A search goes back a little in the simplest grammars, so it gets this much whatever `max_work` is.
const LEAST_WORK: u32 = 16;

/// What to parse.
pub(crate) struct Request<'a> {
    pub rule: u32,
    /// Hooks see all of it.
    pub input: &'a [u8],
    pub span: Range<usize>,
    pub extent: Extent,
    pub share: &'a Share,
}

/// Asks a matcher for the end of the wanted match, or for what is wrong with the input.
pub(crate) type Verdict<'a> = &'a mut dyn FnMut() -> Result<usize, Error>;

/// The preferred parse of some input.
pub(crate) struct Parse<'a> {
    general: &'a General,
    /// Present until the parse is dropped.
    search: Option<Box<Search>>,
    /// Where the match ends.
    pub end: usize,
}

impl Parse<'_> {
    /// Gives its events.
    #[inline]
    pub fn read(&self, reader: &mut impl Reader) {
        self.search.iter().for_each(|search| search.read(reader));
    }

    /// Its events with their positions, the last first.
    #[inline]
    pub fn events(&mut self) -> &[(Event, u32)] {
        self.search.as_mut().map_or(&[], |search| search.events())
    }
}

impl Drop for Parse<'_> {
    fn drop(&mut self) {
        if let Some(mut search) = self.search.take() {
            search.shrink();
            self.general.searches.give(search);
        }
    }
}

impl General {
    /// Finds the preferred parse.
    pub(crate) fn parse(
        &self,
        Request { rule, input, span, extent, share }: Request<'_>,
        verdict: Verdict<'_>,
    ) -> Result<Parse<'_>, Error> {
        let (program, limits) = (self.program(), self.limits_of(share));
        let mut task = Task {
            program: &program,
            rule: RuleId(rule),
            input,
            span,
            extent,
            verified: false,
            limits,
        };
        let mut search = self.searches.take();
        let found = loop {
            let mut work = Work::new(limits.work, task.span.start, share.work.get());
            let found = search.find(&task, &mut work);
            share.spend(work.spent);
            match found {
                Ok(end) => break Ok(end),
                Err(failure) if task.verified => break Err(self.error(failure, &task.span)),
                Err(failure) => match (verdict(), failure) {
                    (Ok(end), failure) if end < task.span.end || failure == Failure::Doubt => {
                        (task.span.end, task.extent, task.verified) = (end, Extent::Whole, true);
                    }
                    (Ok(_), failure) => break Err(self.error(failure, &task.span)),
                    (refusal, _) => break refusal,
                },
            }
        };
        let mut parse = Parse { general: self, search: Some(search), end: 0 };
        parse.end = found?;
        Ok(parse)
    }

    /// Its events, the last first, by a chart alone and for a span that is known to match. The
    /// `barred` members of the rule's cycle may not span all of it.
    pub(crate) fn parse_by_chart(
        &self,
        Request { rule, input, span, share, .. }: Request<'_>,
        barred: u64,
    ) -> Result<Vec<(Event, u32)>, Error> {
        let mut events = Vec::new();
        let (program, limits) = (self.program(), self.limits_of(share));
        let mut work = Work::new(limits.work, span.start, share.work.get());
        let target = Target { rule: RuleId(rule), input, span: span.clone(), barred };
        let reported = Chart::parse(&program, target, &mut work, limits.memory, &mut events);
        share.spend(work.spent);
        match reported {
            Ok(true) => Ok(events.into_iter().rev().collect()),
            Ok(false) => Err(self.error(Failure::Doubt, &span)),
            Err((at, limit)) => Err(self.error(Failure::Limit(at, limit), &span)),
        }
    }

    /// The members of `rule`'s cycle that are among `rules`, a bit for each.
    pub(crate) fn barred(&self, rule: RuleId, rules: &[RuleId]) -> u64 {
        let program = self.program();
        let group = program.rule(rule).cycle.map(|cycle| cycle.0);
        let cycles = rules.iter().filter_map(|&rule| program.rule(rule).cycle);
        let members = cycles.filter(|cycle| Some(cycle.0) == group);
        members.fold(0, |all, (_, member)| all | 1u64.checked_shl(member).unwrap_or(0))
    }

    fn limits_of(&self, share: &Share) -> Limits {
        let Limits { depth, work, memory } = self.limits;
        Limits { depth, work: work.max(LEAST_WORK), memory: memory.saturating_sub(share.held) }
    }

    /// A position in bytes as an offset.
    pub(crate) fn units(&self, at: usize) -> usize {
        at / self.settings.encoding.width()
    }

    #[cold]
    fn error(&self, failure: Failure, span: &Range<usize>) -> Error {
        match failure {
            Failure::Limit(at, limit) => Error::limit(self.units(at), limit),
            // Only a hook that changes its answer can leave matching input without a parse.
            Failure::Doubt => Error::mismatch(self.units(span.start), Expected::NOTHING),
        }
    }
}
