//! The general engine: exact on every grammar, and free of native recursion.
//!
//! `recognizer` gives verdicts. For input that matches, `ordered` finds the preferred parse where
//! it can, and `chart` with `preferred` everywhere else. All run the threads of `thread`.

mod callers;
mod chart;
mod closure;
pub mod link;
mod ordered;
mod pool;
mod preferred;
mod prune;
mod recognizer;
mod thread;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use core::ops::Range;

use abnf_format::program::RuleId;
use abnf_format::{ByteSet, Limits};

use chart::Chart;
use ordered::Ordered;
use pool::Pool;
use recognizer::Recognizer;

use crate::base::engine::{self, Chunk, Engine, Extent, Halt};
use crate::base::error::{Error, Expected};
use crate::base::settings::Settings;
use crate::base::sink::Sink;

/// A program whose hooks can be called.
pub(crate) type Program = abnf_format::program::Program<crate::base::hook::HookFn>;

/// Without `std`, each match decodes its own program. The box keeps every stream small.
type ProgramRef<'a> = Cow<'a, Box<Program>>;

/// A program, and the engines that have run it.
pub struct General {
    settings: &'static Settings,
    limits: Limits,
    source: Source,
    recognizers: Pool<Recognizer>,
    parsers: Pool<Ordered>,
}

enum Source {
    Encoded {
        bytes: &'static [u8],
        #[cfg(feature = "std")]
        decoded: std::sync::OnceLock<Box<Program>>,
    },
    Built(Box<Program>),
}

impl General {
    /// From an encoded program.
    pub const fn new(settings: &'static Settings, bytes: &'static [u8]) -> Self {
        let source = Source::Encoded {
            bytes,
            #[cfg(feature = "std")]
            decoded: std::sync::OnceLock::new(),
        };
        Self {
            settings,
            limits: settings.limits,
            source,
            recognizers: Pool::new(),
            parsers: Pool::new(),
        }
    }

    /// From a program that has its hooks.
    fn from_program(settings: &'static Settings, limits: Limits, program: Program) -> Self {
        let source = Source::Built(Box::new(program));
        Self { settings, limits, source, recognizers: Pool::new(), parsers: Pool::new() }
    }

    fn program(&self) -> ProgramRef<'_> {
        let decode = |bytes| {
            Box::new(Program {
                hooks: self.settings.hooks.iter().map(|hook| hook.1).collect(),
                ..Program::decode(bytes)
            })
        };
        match &self.source {
            Source::Built(program) => Cow::Borrowed(program),
            #[cfg(feature = "std")]
            Source::Encoded { bytes, decoded } => {
                Cow::Borrowed(decoded.get_or_init(|| decode(bytes)))
            }
            #[cfg(not(feature = "std"))]
            Source::Encoded { bytes } => Cow::Owned(decode(bytes)),
        }
    }

    pub(crate) fn start(&self, rule: u32) -> Session<'_> {
        let (program, mut recognizer) = (self.program(), self.recognizers.take());
        recognizer.start(&program, RuleId(rule));
        Session { general: self, program, recognizer: Some(recognizer) }
    }

    /// The length in bytes of the wanted match of a rule.
    pub fn recognize(&self, rule: u32, input: &[u8], extent: Extent) -> Result<usize, Error> {
        let mut session = self.start(rule);
        let halt = session.advance(Chunk::whole(input));
        engine::verdict(&mut session, self.settings, halt, input, extent)
    }

    /// Drops what earlier matches worked out, so that the next one's memory can be measured.
    pub fn forget(&self) {
        self.recognizers.clear();
        self.parsers.clear();
    }

    /// The steps that matching costs, as counted against `max_work`.
    pub fn steps(&self, rule: u32, input: &[u8]) -> u64 {
        let mut session = self.start(rule);
        session.advance(Chunk::whole(input));
        session.parts().0.spent()
    }

    /// Reports the preferred parse of `input[span]`, which is known to match.
    pub fn parse(
        &self,
        rule: u32,
        input: &[u8],
        span: Range<usize>,
        sink: &mut (impl Sink + ?Sized),
    ) -> Result<(), Error> {
        let (program, limits) = (self.program(), &self.limits);
        let mut parser = self.parsers.take();
        let part = (&input[span.clone()], span.start);
        let parsed = parser.parse(&program, RuleId(rule), part, limits.memory, sink);
        let memory = parser.memory();
        self.parsers.give(parser, memory);
        parsed.map_or_else(|| self.parse_by_chart(rule, input, span, sink).map(drop), Ok)
    }

    /// The same as [`General::parse`], without trying the quick way first. Gives the steps spent.
    pub fn parse_by_chart(
        &self,
        rule: u32,
        input: &[u8],
        span: Range<usize>,
        sink: &mut (impl Sink + ?Sized),
    ) -> Result<u64, Error> {
        let (program, width) = (self.program(), self.settings.encoding.width());
        let limit = |(at, limit)| Error::limit(at / width, limit);
        let (start, steps) = (span.start / width, self.limits.steps(span.len()));
        let (chart, accept) =
            Chart::fill(&program, RuleId(rule), input, span, &self.limits).map_err(limit)?;
        // Only a hook that changes its answer can leave matching input without a parse.
        let accept = accept.ok_or(Error::mismatch(start, Expected::NOTHING))?;
        Ok(steps - preferred::report(&program, chart, accept, sink).map_err(limit)?)
    }
}

/// One match on the general engine.
pub(crate) struct Session<'a> {
    general: &'a General,
    program: ProgramRef<'a>,
    /// Present until the session is dropped.
    recognizer: Option<Box<Recognizer>>,
}

impl Session<'_> {
    fn parts(&mut self) -> (&mut Recognizer, &Program) {
        (self.recognizer.get_or_insert_default(), &self.program)
    }
}

impl Engine for Session<'_> {
    fn advance(&mut self, chunk: Chunk<'_>) -> Halt {
        let limits = &self.general.limits;
        let (recognizer, program) = self.parts();
        recognizer.advance(program, limits, chunk)
    }

    fn next_bytes(&mut self, byte: Option<u8>) -> (ByteSet, Option<u16>) {
        let limits = &self.general.limits;
        let (recognizer, program) = self.parts();
        recognizer.next_bytes(program, limits, byte)
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        if let Some(recognizer) = self.recognizer.take() {
            let memory = recognizer.memory();
            self.general.recognizers.give(recognizer, memory);
        }
    }
}
