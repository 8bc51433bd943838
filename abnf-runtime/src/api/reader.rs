//! Reading one message after another from a growing buffer.

use core::fmt;

use super::stream::{Progress, Stream, stream};
use crate::base::error::{Error, Limit};
use crate::base::input::Input;
use crate::matcher::{Layout, Matcher};

/// A type that a [`Reader`] can read: any struct or enum that `#[abnf]` fills.
///
/// It cannot be implemented by hand. In generic code, the bound `Unit = u8` says that its input is bytes,
/// and `Value<'a> = T` that it borrows nothing:
///
/// ```
/// use abnf_runtime::{Readable, Reader};
///
/// fn first<T: for<'a> Readable<Unit = u8, Value<'a> = T>>(input: &[u8]) -> Option<T> {
///     Some(Reader::<T>::new().read(input).ok()??.0)
/// }
/// ```
pub trait Readable: Layout + Sized {
    /// The same type, borrowing from a buffer that lives for `'a`.
    type Value<'a>;

    #[doc(hidden)]
    const MATCHER: &'static Matcher;

    /// Whether it has a `Bytes` in it.
    #[doc(hidden)]
    const SHARES: bool;

    #[doc(hidden)]
    fn parse_message<'a, I: Input<Self::Unit> + ?Sized>(
        input: &'a I,
        len: usize,
        is_found: bool,
        refuse: impl FnOnce(Error) -> Read<Self::Value<'a>>,
    ) -> Read<Self::Value<'a>>;
}

/// A message with its length, or none yet.
pub type Read<T> = Result<Option<(T, usize)>, Error>;

/// Reads messages of type `T` from the front of a buffer that you fill.
///
/// ```
/// use abnf_runtime::{Reader, abnf};
///
/// #[abnf(grammar = "line = verb CRLF\nverb = 1*ALPHA")]
/// struct Line<'a> {
///     verb: &'a str,
/// }
///
/// let (mut reader, mut buffer) = (Reader::<Line>::new().max_len(512), b"HE".to_vec());
/// assert!(reader.read(&buffer)?.is_none());
///
/// buffer.extend(b"LO\r\nQU");
/// let (line, len) = reader.read(&buffer)?.unwrap();
/// assert_eq!((line.verb, len), ("HELO", 6));
/// buffer.drain(..len); // what remains is the start of the next message
/// # Ok::<(), abnf_runtime::Error>(())
/// ```
///
/// A message that is whole at the first call is read once. One that trickles in costs linear time in
/// all. The answers are those of a [`Stream`] and then `parse`, however the input is divided.
pub struct Reader<T: Readable> {
    max_len: usize,
    pending: Option<Pending<T>>,
}

/// A message that has begun.
struct Pending<T: Layout> {
    stream: Stream<T>,
    /// The units that the stream has had.
    fed: usize,
    awaited: Option<usize>,
}

impl<T: Readable> Reader<T> {
    /// A reader of messages of up to 1 MiB, or as many `u16` units under UTF-16.
    #[inline]
    pub const fn new() -> Self {
        Self { max_len: 1 << 20, pending: None }
    }

    /// Sets the greatest length of a message. The answer is `Limit` as soon as one is known to be
    /// longer: for counted data, that is where the data begins.
    #[inline]
    #[must_use]
    pub const fn max_len(mut self, max_len: usize) -> Self {
        self.max_len = max_len;
        self
    }

    /// Gives the message at the front of `buffer` with its length, or `None` if more input is needed.
    ///
    /// After `None`, call it again with the same buffer and more behind that. After a message or an
    /// error, it takes the front of the next buffer for the start of a new one.
    ///
    /// # Errors
    ///
    /// If no message can begin so, it passes a limit, or a part does not fit its field's type. The
    /// offset counts from the front of the buffer.
    #[inline(always)]
    pub fn read<'a, I: Input<T::Unit> + ?Sized>(
        &mut self,
        buffer: &'a I,
    ) -> Result<Option<(T::Value<'a>, usize)>, Error> {
        if self.pending.is_some() {
            return self.go_on(buffer, true);
        }
        let len = buffer.units().len().min(self.max_len);
        T::parse_message(buffer, len, false, |_| self.go_on(buffer, true))
    }

    /// The same when no more input will come, so that it never gives `None`.
    ///
    /// # Errors
    ///
    /// As for [`read`](Self::read), or if the message is incomplete. An empty buffer is an incomplete
    /// message too, unless the rule matches nothing. So test for that first, to tell a clean end.
    pub fn finish<'a, I: Input<T::Unit> + ?Sized>(
        &mut self,
        buffer: &'a I,
    ) -> Result<Option<(T::Value<'a>, usize)>, Error> {
        self.go_on(buffer, false)
    }

    /// If the last call stopped in counted data or in a hook's match, how much of that is still to come.
    ///
    /// It is `None` while the input could also be something other than such data.
    pub fn awaited(&self) -> Option<usize> {
        self.pending.as_ref()?.awaited
    }

    #[inline(never)]
    fn go_on<'a, I: Input<T::Unit> + ?Sized>(
        &mut self,
        buffer: &'a I,
        more: bool,
    ) -> Read<T::Value<'a>> {
        self.find_end(buffer.units(), more)?
            .map_or(Ok(None), |len| T::parse_message(buffer, len, true, Err))
    }

    /// The length of the message, once that is known.
    pub(super) fn find_end(
        &mut self,
        buffer: &[T::Unit],
        more: bool,
    ) -> Result<Option<usize>, Error> {
        self.pending.take_if(|pending| pending.fed > buffer.len());
        let fresh = || Pending { stream: stream(T::MATCHER), fed: 0, awaited: None };
        let end = self.pending.get_or_insert_with(fresh).feed(buffer, more, self.max_len);
        if end != Ok(None) || buffer.is_empty() {
            self.pending = None;
        }
        end
    }
}

impl<T: Layout> Pending<T> {
    /// Every `Limit` for length has one offset, and wins over what only later input shows. So the answer
    /// does not depend on how much had come.
    fn feed(
        &mut self,
        buffer: &[T::Unit],
        more: bool,
        max_len: usize,
    ) -> Result<Option<usize>, Error> {
        let (seen, stream) = (buffer.len().min(max_len.saturating_add(1)), &mut self.stream);
        let mut progress =
            stream.feed(&buffer[core::mem::replace(&mut self.fed, seen).min(seen)..seen]);
        let due = if let Ok(Progress::Done(_)) = progress { None } else { stream.due() };
        self.awaited = due
            .filter(|_| !stream.may_have_matched())
            .map(|due| usize::try_from(due).map_or(usize::MAX, |due| due.saturating_sub(seen)));
        let least = match &progress {
            Ok(Progress::Done(len)) => *len as u64,
            Ok(Progress::NeedMore) if stream.may_have_matched() => seen as u64,
            Ok(Progress::NeedMore) => {
                due.unwrap_or(0).max(stream.read() as u64 + 1).max(seen as u64)
            }
            Err(_) => due.unwrap_or(0).max(stream.read() as u64 + 1),
        };
        if least > max_len as u64 {
            return Err(Error::limit(max_len, Limit::Message));
        } else if !more && progress == Ok(Progress::NeedMore) {
            progress = stream.finish().map(Progress::Done);
        }
        match progress? {
            Progress::Done(len) => Ok(Some(len)),
            Progress::NeedMore => Ok(None),
        }
    }
}

impl<T: Readable> Default for Reader<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Readable> fmt::Debug for Reader<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("max_len", &self.max_len)
            .field("awaited", &self.awaited())
            .finish_non_exhaustive()
    }
}
