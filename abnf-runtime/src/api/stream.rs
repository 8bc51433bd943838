//! Matching input that comes in chunks.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::fmt;

use crate::base::engine::{self, Chunk, Engine, Halt, Stop};
use crate::base::error::{Error, Limit};
use crate::base::input::{Input, Unit};
#[cfg(feature = "alloc")]
use crate::general::Session;
use crate::matcher::{Engines, Frames, Layout, Matcher};
use crate::tuned::{Memory, Place};

/// How far a [`Stream`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// More input could change the answer.
    NeedMore,
    /// The longest match has this length, counted from the stream's start.
    Done(usize),
}

/// A match in progress. It gives the answer that [`Rule::prefix`](crate::Rule::prefix) gives on all
/// that was fed.
///
/// It keeps no input, except what a hook is waiting to see again. For a rule that is wholly on the
/// tuned path it has constant size.
pub struct Stream<G: Layout> {
    frames: G::Frames,
    core: Core,
}

/// What a [`Stream`] over units `U` can belong to: any grammar or `#[abnf]` type.
///
/// Use it as a bound to write code for any stream: `fn read<G: Streamable>(stream: Stream<G>)`.
pub trait Streamable<U = u8>: Layout<Unit = U> {}

impl<G: Layout> Streamable<G::Unit> for G {}

/// Starts a stream.
pub fn stream<G: Layout>(matcher: &'static Matcher) -> Stream<G> {
    Stream { frames: Frames::EMPTY, core: Core::new(matcher) }
}

impl<G: Layout> Stream<G> {
    /// Reads the next chunk, which may end anywhere, even inside a character.
    ///
    /// `Done` comes as soon as no further input could change it, and its length may fall in an
    /// earlier chunk. Once there is an answer, later calls repeat it.
    ///
    /// # Errors
    ///
    /// If no prefix can match whatever follows, or the input passes a limit.
    #[inline]
    pub fn feed<I: Input<G::Unit> + ?Sized>(&mut self, chunk: &I) -> Result<Progress, Error> {
        let answer = self.core.feed(self.frames.as_mut(), Unit::bytes(chunk.units()), true)?;
        Ok(answer.map_or(Progress::NeedMore, Progress::Done))
    }

    /// Says that no more input will come, and returns the length of the longest match.
    ///
    /// # Errors
    ///
    /// If no prefix of the input matches, or the input passes a limit.
    pub fn finish(&mut self) -> Result<usize, Error> {
        let answer = self.core.feed(self.frames.as_mut(), &[], false)?;
        Ok(answer.expect("final input has an answer"))
    }
}

impl<G: Layout> Stream<G> {
    /// How many units every match must have, if it has halted in counted data or in a hook's match.
    pub(super) fn due(&mut self) -> Option<u64> {
        let Halt { at, .. } = self.core.halt?;
        let due = match at > self.core.start {
            true => Some(at as u64),
            false => self.core.with_engine(self.frames.as_mut(), |engine| engine.due())?,
        };
        due.map(|due| due.div_ceil(size_of::<G::Unit>() as u64))
    }

    /// How many units the engine has read.
    pub(super) fn read(&self) -> usize {
        self.core.start / size_of::<G::Unit>()
    }

    /// Whether some prefix of what was fed matches, or may once a hook has answered.
    pub(super) fn may_have_matched(&self) -> bool {
        self.core.halt.is_some_and(|halt| halt.longest.is_some() || halt.stop == Stop::Waiting)
    }
}

impl<G: Layout> fmt::Debug for Stream<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("answer", &self.core.answer).finish_non_exhaustive()
    }
}

/// The part of a stream that does not depend on the grammar's type.
struct Core {
    matcher: &'static Matcher,
    /// The automaton's place and the depth of its stack.
    tuned: (Place, usize),
    /// A rule that can hand over runs here from the start, as the input is gone by then.
    #[cfg(feature = "alloc")]
    general: Option<Session<'static>>,
    /// The bytes that a hook must see again.
    #[cfg(feature = "alloc")]
    kept: Vec<u8>,
    /// The position of the first byte that is kept or still to come.
    start: usize,
    /// The last bytes before that, to find the start of a character that an error lies in.
    recent: [u8; 3],
    /// Where the engine has last halted.
    halt: Option<Halt>,
    answer: Option<Result<usize, Error>>,
}

impl Core {
    fn new(matcher: &'static Matcher) -> Self {
        Self {
            matcher,
            tuned: (Place::default(), 0),
            #[cfg(feature = "alloc")]
            general: matcher.engines.general().map(|(general, rule)| general.start(rule, u64::MAX)),
            #[cfg(feature = "alloc")]
            kept: Vec::new(),
            start: 0,
            recent: [0; 3],
            halt: None,
            answer: None,
        }
    }

    fn feed(
        &mut self,
        stack: &mut [u16],
        bytes: &[u8],
        more: bool,
    ) -> Result<Option<usize>, Error> {
        if self.answer.is_none() {
            self.read_and_keep(stack, bytes, more);
        }
        self.answer.clone().transpose()
    }

    #[cfg(feature = "alloc")]
    fn read_and_keep(&mut self, stack: &mut [u16], mut bytes: &[u8], more: bool) {
        // A hook that waits may need little of a large chunk, so what it sees grows by doubling.
        while !self.kept.is_empty() {
            let mut kept = core::mem::take(&mut self.kept);
            let piece;
            (piece, bytes) = bytes.split_at(bytes.len().min(kept.len().max(64)));
            kept.extend_from_slice(piece);
            kept.drain(..self.read(stack, &kept, more));
            if !kept.is_empty() && self.may_keep(kept.len()) {
                self.kept = kept;
            }
            if bytes.is_empty() || self.answer.is_some() {
                return;
            }
        }
        let used = self.read(stack, bytes, more);
        if used < bytes.len() && self.may_keep(bytes.len() - used) {
            self.kept = bytes[used..].to_vec();
        }
    }

    #[cfg(not(feature = "alloc"))]
    fn read_and_keep(&mut self, stack: &mut [u16], bytes: &[u8], more: bool) {
        if self.read(stack, bytes, more) < bytes.len() {
            self.refuse(Limit::Memory);
        }
    }

    #[cfg(feature = "alloc")]
    fn may_keep(&mut self, len: usize) -> bool {
        if len as u64 > self.matcher.settings.limits.memory {
            self.refuse(Limit::Memory);
        }
        self.answer.is_none()
    }

    fn refuse(&mut self, limit: Limit) {
        let offset = self.start / self.matcher.settings.encoding.width();
        self.answer = Some(Err(Error::limit(offset, limit)));
    }

    /// Runs the engine on a chunk, and returns how much of it need not be kept.
    fn read(&mut self, stack: &mut [u16], bytes: &[u8], more: bool) -> usize {
        // The last position stands for a hook's match that is too long to count.
        if bytes.len() >= usize::MAX - self.start {
            self.refuse(Limit::Length);
            return bytes.len();
        }
        let chunk = Chunk { bytes, start: self.start, len: bytes.len(), more };
        let halt = self.with_engine(stack, |engine| engine.advance(chunk));
        let Some(halt) = halt else {
            self.refuse(Limit::Memory);
            return bytes.len();
        };
        self.halt = Some(halt);
        let used = halt.at.min(chunk.end()) - chunk.start;
        for &byte in &bytes[used.saturating_sub(3)..used] {
            self.recent = [self.recent[1], self.recent[2], byte];
        }
        self.start += used;
        match halt.stop {
            Stop::Waiting => return used,
            Stop::Drained if more => {}
            _ => self.answer = self.conclude(stack, halt, chunk.end()),
        }
        bytes.len()
    }

    fn conclude(
        &mut self,
        stack: &mut [u16],
        halt: Halt,
        end: usize,
    ) -> Option<Result<usize, Error>> {
        let (settings, recent) = (self.matcher.settings, self.recent);
        match (halt.stop, halt.longest) {
            (Stop::Drained | Stop::Stuck, Some(len)) => Some(Ok(len / settings.encoding.width())),
            _ => self.with_engine(stack, |engine| {
                Err(engine::refusal(engine, settings, halt, &recent, end))
            }),
        }
    }

    /// Calls `run` with the engine. There is none for a rule that hands over, without `alloc`.
    fn with_engine<T>(
        &mut self,
        stack: &mut [u16],
        run: impl FnOnce(&mut dyn Engine) -> T,
    ) -> Option<T> {
        #[cfg(feature = "alloc")]
        if let Some(session) = &mut self.general {
            return Some(run(session));
        }
        let Engines::Tuned(_) = self.matcher.engines else {
            return None;
        };
        let (place, depth) = self.tuned;
        let mut walk = self.matcher.walk(place, Memory { depth, ..Memory::new(stack) })?;
        let result = run(&mut walk);
        self.tuned = (walk.place, walk.memory.depth);
        Some(result)
    }
}
