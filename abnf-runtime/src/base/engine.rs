//! What the two engines have in common, and how their halts become answers.

use abnf_format::{ByteSet, Encoding};

use crate::base::error::{Detail, Error, Expected, Limit};
use crate::base::settings::Settings;

/// A piece of input.
#[derive(Clone, Copy)]
pub(crate) struct Chunk<'a> {
    pub bytes: &'a [u8],
    /// The position of its first byte in the whole input.
    pub start: usize,
    /// How many of the bytes are to be matched. Hooks see them all.
    pub len: usize,
    /// Whether more input may follow.
    pub more: bool,
}

impl<'a> Chunk<'a> {
    /// Final input, of which `len` bytes are to be matched.
    pub fn last(bytes: &'a [u8], len: usize) -> Self {
        Self { bytes, start: 0, len, more: false }
    }

    pub fn matched(&self) -> &'a [u8] {
        &self.bytes[..self.len]
    }

    pub fn end(&self) -> usize {
        self.start + self.len
    }
}

/// Why an engine stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// The chunk is used up, and a match could go on.
    Drained,
    /// A hook must see the input from the engine's position again, with more after it.
    Waiting,
    /// No match goes on from the engine's position.
    Stuck,
    /// Only the general engine can tell.
    HandOver,
    Limit(Limit),
}

/// Where an engine stopped. Positions count bytes from the start of the whole input.
#[derive(Clone, Copy)]
pub(crate) struct Halt {
    pub stop: Stop,
    /// A hook's match may put this past the end of the chunk.
    pub at: usize,
    /// The longest match so far.
    pub longest: Option<usize>,
}

/// A match in progress.
pub(crate) trait Engine {
    /// Reads on. The chunk must not start after the engine's position.
    fn advance(&mut self, chunk: Chunk<'_>) -> Halt;

    /// The bytes that could come next, or after `byte` if one is given, and a hook that could.
    fn next_bytes(&mut self, byte: Option<u8>) -> (ByteSet, Option<u16>);

    /// The position that every match must still reach, if the engine has halted in counted data.
    fn due(&mut self) -> Option<u64>;
}

/// The error for a halt that gave no wanted match. `end` is the length of the input so far, and
/// `before` the input before the halt or `end`, whichever comes first, or its last few bytes.
#[cold]
pub(crate) fn refusal(
    engine: &mut dyn Engine,
    settings: &'static Settings,
    halt: Halt,
    before: &[u8],
    end: usize,
) -> Error {
    let at = halt.at.min(end);
    let unfinished = settings.encoding.unfinished(before, at);
    let offset = (at - unfinished) / settings.encoding.width();
    if let Stop::Limit(limit) = halt.stop {
        return Error::limit(offset, limit);
    }
    let mut expected = Expected { settings: Some(settings), ..Expected::NOTHING };
    expected.end = halt.longest == Some(at - unfinished);
    if unfinished > 0 {
        expected.detail = Detail::Character;
    } else if halt.at > end {
        expected.detail = Detail::Counted;
    } else {
        let (bytes, hook) = engine.next_bytes(None);
        expected.bytes = bytes;
        expected.detail = hook.map_or(Detail::None, Detail::Hook);
        if settings.encoding == Encoding::Utf16 {
            // These are low bytes, which stand for ASCII only if a zero follows.
            for low in (bytes & ByteSet::ASCII).iter() {
                let (high, _) = engine.next_bytes(Some(low));
                if high != ByteSet::of(0) {
                    expected.bytes |= !ByteSet::ASCII;
                }
                if !high.contains(0) {
                    expected.bytes = expected.bytes - ByteSet::of(low);
                }
            }
        }
    }
    match halt.stop {
        Stop::Drained => Error::incomplete(offset, expected),
        _ => Error::mismatch(offset, expected),
    }
}

/// Which match is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// The whole input.
    Whole,
    /// The longest prefix.
    Prefix,
    /// The same, only if no further input could change it. Without one, the error says nothing.
    Settled,
}

/// The length in bytes of the wanted match, once an engine has halted on all of `input`.
#[inline]
pub(crate) fn verdict(
    engine: &mut dyn Engine,
    settings: &'static Settings,
    halt: Halt,
    input: &[u8],
    extent: Extent,
) -> Result<usize, Error> {
    match (halt.stop, halt.longest) {
        (Stop::Drained | Stop::Stuck, Some(len))
            if extent == Extent::Prefix || len == input.len() =>
        {
            Ok(len)
        }
        _ => {
            let before = &input[..halt.at.min(input.len())];
            Err(refusal(engine, settings, halt, before, input.len()))
        }
    }
}
