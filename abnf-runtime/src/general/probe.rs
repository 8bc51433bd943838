//! Running one part of the engine alone, for tests.

use alloc::vec::Vec;

use super::search::Reader;
use super::{General, Record, Request, records};
use crate::base::engine::{Chunk, Extent};
use crate::base::error::Error;
use crate::base::share::Share;

/// A part of the general engine.
#[derive(Clone, Copy, Debug)]
pub enum Part {
    /// What gives verdicts. It has steps for refused input too.
    Recognizer,
    /// What finds parses.
    Search,
    /// What finds those of left-recursive rules.
    Chart,
}

impl General {
    /// The steps that a part takes on all of `input`, and for the chart the nodes that it finds.
    pub fn probe(&self, part: Part, rule: u32, input: &[u8]) -> Result<(u64, Vec<Record>), Error> {
        let (share, extent) = (&Share::whole(), Extent::Whole);
        let request = Request { rule, input, span: 0..input.len(), extent, share };
        let records = match part {
            Part::Recognizer => {
                _ = self.recognize_chunk(rule, Chunk::last(input, input.len()), extent, share);
                Vec::new()
            }
            Part::Search => {
                self.parse(request, &mut || self.recognize(rule, input, extent))?;
                Vec::new()
            }
            Part::Chart => {
                let (charted, mut count) = (self.parse_by_chart(request, 0)?, records::Count(0));
                charted.iter().for_each(|&(event, at)| count.many(&[event], at..at + 1));
                let mut writer = records::Writer::new(count.0);
                charted.iter().for_each(|&(event, at)| writer.many(&[event], at..at + 1));
                writer.records
            }
        };
        Ok((u64::MAX - share.work.get(), records))
    }
}
