//! Why input was refused.

mod expected;
mod origin;
mod render;

use core::fmt;

pub(crate) use expected::Detail;
pub use expected::Expected;
pub use origin::Origin;
#[cfg(feature = "alloc")]
pub(crate) use render::Escaped;

use crate::base::input::{Input, Unit};

/// Why input was refused, and where.
///
/// It borrows none of the input. It allocates only to keep a conversion's own error, which is its
/// [`source`](core::error::Error::source), and which `==` ignores.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    offset: usize,
    cause: Cause,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No match continues with what stands at the offset.
    Mismatch,
    /// The input ended where a match could go on.
    Incomplete,
    /// The input needs more than `max_depth`, `max_work`, `max_memory`, `max_len` or a list's capacity allows,
    /// or the size of counted data overflows.
    Limit,
    /// The input matches, but the part at the offset does not fit its field's type.
    Convert,
}

#[derive(Clone, PartialEq, Eq)]
enum Cause {
    Mismatch(Expected),
    Incomplete(Expected),
    Limit(Limit),
    Convert { field: &'static str, origin: Origin },
}

/// What ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Depth,
    Work,
    Memory,
    /// Offsets no longer fit their type.
    Length,
    /// A message is longer than its reader takes.
    Message,
    /// The size of counted data does not fit 63 bits.
    Size,
    /// The list of this field.
    Capacity(&'static str),
}

impl Error {
    pub(crate) fn mismatch(offset: usize, expected: Expected) -> Self {
        Self { offset, cause: Cause::Mismatch(expected) }
    }

    pub(crate) fn incomplete(offset: usize, expected: Expected) -> Self {
        Self { offset, cause: Cause::Incomplete(expected) }
    }

    pub(crate) fn limit(offset: usize, limit: Limit) -> Self {
        Self { offset, cause: Cause::Limit(limit) }
    }

    pub(crate) fn convert(offset: usize, field: &'static str, origin: Origin) -> Self {
        Self { offset, cause: Cause::Convert { field, origin } }
    }

    /// The same error, in an input that has `units` more in front.
    pub(crate) fn shifted(self, units: usize) -> Self {
        Self { offset: self.offset + units, ..self }
    }

    /// Where the fault is, in bytes, or in `u16` units under UTF-16.
    ///
    /// For a mismatch or incomplete input, this is the length of the longest prefix that could
    /// still be continued into a match. Under UTF-8 and UTF-16 it lies on a character boundary.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        match self.cause {
            Cause::Mismatch(_) => ErrorKind::Mismatch,
            Cause::Incomplete(_) => ErrorKind::Incomplete,
            Cause::Limit(_) => ErrorKind::Limit,
            Cause::Convert { .. } => ErrorKind::Convert,
        }
    }

    /// What could have stood at the offset. It is empty for `Limit` and `Convert`.
    pub fn expected(&self) -> Expected {
        match self.cause {
            Cause::Mismatch(expected) | Cause::Incomplete(expected) => expected,
            Cause::Limit(_) | Cause::Convert { .. } => Expected::NOTHING,
        }
    }

    /// Displays the error with the line of `input` that it lies in and a caret.
    ///
    /// Control characters are escaped and a long line is cut, so the result is safe in a log.
    pub fn render<'a, U: Unit, I: Input<U> + ?Sized>(
        &self,
        input: &'a I,
    ) -> impl fmt::Display + use<'a, U, I> {
        render::Rendered { error: self.clone(), input: input.units() }
    }

    /// Writes what is wrong, without the place.
    fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::Mismatch(expected) => write!(f, "expected {expected}"),
            Cause::Incomplete(expected) => write!(f, "the input ended early; expected {expected}"),
            Cause::Limit(Limit::Depth) => f.write_str("nested deeper than max_depth"),
            Cause::Limit(Limit::Work) => f.write_str("more work than max_work allows"),
            Cause::Limit(Limit::Memory) => f.write_str("more memory than max_memory allows"),
            Cause::Limit(Limit::Length) => f.write_str("the input is too long"),
            Cause::Limit(Limit::Message) => f.write_str("the message is longer than max_len"),
            Cause::Limit(Limit::Size) => f.write_str("the size of this data is too large"),
            Cause::Limit(Limit::Capacity(field)) => write!(f, "more items than `{field}` holds"),
            Cause::Convert { field, ref origin } => {
                write!(f, "not a valid value for `{field}`")?;
                origin.describe(f)
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "at offset {}: ", self.offset)?;
        self.describe(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {self}", self.kind())
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match &self.cause {
            Cause::Convert { origin, .. } => origin.get(),
            _ => None,
        }
    }
}
