//! A socket with its buffers.

use std::io;
use std::time::Duration;

use abnf_runtime::{Error, ErrorKind, Progress, Stream, Streamable};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::time::timeout;

/// The most bytes in a head, or in a chunk beside its data.
pub const MAX_HEAD: usize = 16 << 10;
const PATIENCE: Duration = Duration::from_secs(30);

/// Why a connection ends.
pub enum Failure {
    /// The peer has gone.
    Closed,
    /// The request is refused, with this status and explanation.
    Refused(&'static str, String),
}

impl Failure {
    pub fn bad_request(cause: impl ToString) -> Self {
        Self::Refused("400 Bad Request", cause.to_string())
    }

    pub fn too_large(cause: impl ToString) -> Self {
        Self::Refused("431 Request Header Fields Too Large", cause.to_string())
    }

    /// A fault in `input`, with its position and a caret.
    pub fn faulty(error: &Error, input: &[u8]) -> Self {
        let cause = format!("offset {}, {}", error.offset(), error.render(input));
        if error.kind() == ErrorKind::Limit {
            Self::too_large(cause)
        } else {
            Self::bad_request(cause)
        }
    }
}

impl From<io::Error> for Failure {
    fn from(_: io::Error) -> Self {
        Self::Closed
    }
}

pub struct Connection<S> {
    socket: S,
    /// What has been received, of which the first `taken` bytes have been used.
    input: Vec<u8>,
    taken: usize,
    /// Responses wait here until the input runs out, so pipelined ones go in one write.
    pub output: Vec<u8>,
}

impl<S: AsyncRead + AsyncWrite + Unpin> Connection<S> {
    pub fn new(socket: S) -> Self {
        Self { socket, input: Vec::new(), taken: 0, output: Vec::new() }
    }

    /// The next match of a stream's rule, unless it is longer than `most`. Each byte is fed once.
    pub async fn take_match(
        &mut self,
        mut stream: Stream<impl Streamable>,
        most: usize,
    ) -> Result<Option<&[u8]>, Failure> {
        let mut fed = 0;
        loop {
            let pending = &self.input[self.taken..];
            let pending = &pending[..pending.len().min(most)];
            match stream.feed(&pending[fed..]) {
                Ok(Progress::Done(len)) => return self.take(len).await.map(Some),
                Ok(Progress::NeedMore) if pending.len() < most => fed = pending.len(),
                Err(error) if error.kind() != ErrorKind::Limit => {
                    return Err(Failure::faulty(&error, pending));
                }
                _ => return Ok(None),
            }
            self.receive().await?;
        }
    }

    /// The next `len` bytes.
    pub async fn take(&mut self, len: usize) -> Result<&[u8], Failure> {
        while self.input.len() - self.taken < len {
            self.receive().await?;
        }
        self.taken += len;
        Ok(&self.input[self.taken - len..self.taken])
    }

    async fn receive(&mut self) -> io::Result<()> {
        self.flush().await?;
        self.input.drain(..std::mem::take(&mut self.taken));
        self.input.reserve(4096);
        match timeout(PATIENCE, self.socket.read_buf(&mut self.input)).await?? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(()),
        }
    }

    async fn flush(&mut self) -> io::Result<()> {
        timeout(PATIENCE, self.socket.write_all(&self.output)).await??;
        self.output.clear();
        Ok(())
    }

    /// Sends what is left, and waits briefly for the peer to close. Closing with input unread would
    /// reset the connection, and could destroy the last response.
    pub async fn close(mut self) -> io::Result<()> {
        self.flush().await?;
        self.socket.shutdown().await?;
        timeout(Duration::from_secs(1), tokio::io::copy(&mut self.socket, &mut tokio::io::sink()))
            .await?
            .map(drop)
    }
}
