//! The feature `tokio`: a codec for tokio-util's `Framed`.

use core::fmt;
use std::io;

use bytes::{Buf, BytesMut};
use tokio_util::codec::{Decoder, Encoder};

use super::reader::{Readable, Reader};
use super::write::{Written, write_to};

/// Decodes messages of a type that borrows nothing, and encodes any type that has the option `write`.
///
/// ```
/// use abnf_runtime::{abnf, tokio::Codec};
/// use bytes::{Bytes, BytesMut};
/// use tokio_util::codec::{Decoder, Encoder};
///
/// #[abnf(write, grammar = "line = text CRLF\ntext = *VCHAR")]
/// struct Line {
///     text: Bytes, // shares the memory that it was read into
/// }
///
/// let (mut codec, mut buffer) = (Codec::<Line>::new(1024), BytesMut::new());
/// codec.encode(&Line { text: "hello".into() }, &mut buffer)?;
/// assert_eq!(codec.decode(&mut buffer)?.unwrap().text, "hello");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// Its errors are `InvalidData` round an [`Error`](crate::Error), and `InvalidInput` round a
/// [`WriteError`](crate::WriteError). After the former, the buffer may or may not hold the message.
///
/// A field shares the buffer if its type is written as `Bytes`, in `T` or a type of the same module,
/// and the grammar has no hooks. Otherwise it is a copy.
pub struct Codec<T: Readable>(Reader<T>);

impl<T: Readable> Codec<T> {
    /// A codec that decodes messages of up to `max_len` bytes.
    pub const fn new(max_len: usize) -> Self {
        Self(Reader::new().max_len(max_len))
    }

    /// See [`Reader::awaited`].
    pub fn awaited(&self) -> Option<usize> {
        self.0.awaited()
    }
}

impl<T: for<'a> Readable<Unit = u8, Value<'a> = T>> Codec<T> {
    fn take(&mut self, buffer: &mut BytesMut, more: bool) -> io::Result<Option<T>> {
        let read = if buffer.is_empty() {
            Ok(None)
        } else if T::SHARES && T::MATCHER.settings.hooks.is_empty() {
            // Memory can be shared only once it is split off, so the end must be found first. A hook
            // may look beyond that end.
            let end = self.0.find_end(buffer, more);
            let parse = |len| T::parse_message(&buffer.split_to(len).freeze(), len, true, Err);
            end.and_then(|len| len.map_or(Ok(None), parse))
        } else {
            let read = if more { self.0.read(buffer) } else { self.0.finish(buffer) };
            read.inspect(|read| read.iter().for_each(|message| buffer.advance(message.1)))
        };
        match read.map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))? {
            Some((_, 0)) => Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "only an empty message matches here",
            )),
            read => Ok(read.map(|message| message.0)),
        }
    }
}

impl<T: for<'a> Readable<Unit = u8, Value<'a> = T>> Decoder for Codec<T> {
    type Item = T;
    type Error = io::Error;

    fn decode(&mut self, buffer: &mut BytesMut) -> io::Result<Option<T>> {
        self.take(buffer, true)
    }

    fn decode_eof(&mut self, buffer: &mut BytesMut) -> io::Result<Option<T>> {
        self.take(buffer, false)
    }
}

impl<T: Readable, W: Written<Unit = u8>> Encoder<&W> for Codec<T> {
    type Error = io::Error;

    fn encode(&mut self, value: &W, buffer: &mut BytesMut) -> io::Result<()> {
        write_to(value, buffer).map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))
    }
}

impl<T: Readable> fmt::Debug for Codec<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Codec").field(&self.0).finish()
    }
}
