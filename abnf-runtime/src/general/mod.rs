//! The general engine: exact on every grammar, and free of native recursion.
//!
//! `recognizer` gives verdicts. `search` finds the preferred parse, with the help of `chart` where a
//! rule is left-recursive. All run the threads of `thread`.

mod chart;
pub mod link;
mod parse;
mod pool;
mod probe;
mod recognizer;
mod records;
mod search;
mod tally;
mod thread;
mod work;

use alloc::borrow::Cow;
use alloc::boxed::Box;

use abnf_format::program::RuleId;
use abnf_format::{ByteSet, Limits};

use crate::base::engine::{self, Chunk, Engine, Extent, Halt};
use crate::base::error::Error;
use crate::base::settings::Settings;
use crate::base::share::Share;
pub(crate) use parse::{Parse, Request};
use pool::Pool;
pub use probe::Part;
use recognizer::Recognizer;
pub use records::Record;
use search::Search;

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
    searches: Pool<Search>,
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
            searches: Pool::new(),
        }
    }

    /// From a program that has its hooks.
    fn from_program(settings: &'static Settings, limits: Limits, program: Program) -> Self {
        let source = Source::Built(Box::new(program));
        Self { settings, limits, source, recognizers: Pool::new(), searches: Pool::new() }
    }

    #[inline]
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

    /// Starts a match that may take up to `allowed` steps, if its input earns them.
    pub(crate) fn start(&self, rule: u32, allowed: u64) -> Session<'_> {
        let (program, mut recognizer) = (self.program(), self.recognizers.take());
        recognizer.start(&program, &self.limits, RuleId(rule), allowed);
        Session { general: self, program, recognizer: Some(recognizer) }
    }

    /// The length in bytes of the wanted match of a rule.
    pub fn recognize(&self, rule: u32, input: &[u8], extent: Extent) -> Result<usize, Error> {
        self.recognize_chunk(rule, Chunk::last(input, input.len()), extent, &Share::whole())
    }

    pub(crate) fn recognize_chunk(
        &self,
        rule: u32,
        chunk: Chunk<'_>,
        extent: Extent,
        share: &Share,
    ) -> Result<usize, Error> {
        let mut session = self.start(rule, share.work.get());
        let halt = session.advance(chunk);
        share.spend(session.parts().0.spent());
        engine::verdict(&mut session, self.settings, halt, chunk.matched(), extent)
    }

    /// Drops what earlier matches worked out, so that the next one's memory can be measured.
    pub fn forget(&self) {
        self.recognizers.clear();
        self.searches.clear();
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

    fn due(&mut self) -> Option<u64> {
        let (recognizer, program) = self.parts();
        recognizer.due(program)
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        // A hook that panicked may have left it half updated.
        #[cfg(feature = "std")]
        if std::thread::panicking() {
            return;
        }
        if let Some(recognizer) = self.recognizer.take().filter(|kept| kept.is_small()) {
            self.general.recognizers.give(recognizer);
        }
    }
}
