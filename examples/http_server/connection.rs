//! A socket with its buffers.

use std::io;
use std::time::Duration;

use abnf_runtime::{Error, ErrorKind, Readable, Reader};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::time::timeout;

use crate::response::Status;

/// Why a connection ends.
pub enum Failure {
    /// The peer has gone.
    Closed,
    /// The request is refused, with this explanation.
    Refused(Status, String),
}

impl Failure {
    pub fn bad_request(cause: impl ToString) -> Self {
        Self::Refused(Status::BAD_REQUEST, cause.to_string())
    }

    /// A fault in `input`, with its position and a caret. A limit has the status `too_large`.
    fn faulty(error: &Error, input: &[u8], too_large: Status) -> Self {
        let status = if error.kind() == ErrorKind::Limit { too_large } else { Status::BAD_REQUEST };
        Self::Refused(status, format!("offset {}, {}", error.offset(), error.render(input)))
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

    /// What has been received and not used.
    pub fn pending(&self) -> &[u8] {
        &self.input[self.taken..]
    }

    /// Reads the next message, and gives what `handle` makes of it and its length. The message borrows
    /// the buffer, so it cannot be returned.
    pub async fn read<T: Readable<Unit = u8>, R>(
        &mut self,
        mut reader: Reader<T>,
        too_large: Status,
        handle: impl FnOnce(T::Value<'_>, usize) -> Result<R, Failure>,
    ) -> Result<R, Failure> {
        loop {
            let pending = &self.input[self.taken..];
            if let Some((message, len)) =
                reader.read(pending).map_err(|error| Failure::faulty(&error, pending, too_large))?
            {
                let handled = handle(message, len)?;
                self.taken += len;
                return Ok(handled);
            }
            self.receive().await?;
        }
    }

    /// The next `len` bytes.
    pub async fn take(&mut self, len: usize) -> Result<&[u8], Failure> {
        while self.pending().len() < len {
            self.receive().await?;
        }
        self.taken += len;
        Ok(&self.input[self.taken - len..self.taken])
    }

    async fn receive(&mut self) -> io::Result<()> {
        self.flush().await?;
        self.input.drain(..std::mem::take(&mut self.taken));
        self.input.reserve(4096);
        match self.socket.read_buf(&mut self.input).await? {
            0 => Err(io::ErrorKind::UnexpectedEof.into()),
            _ => Ok(()),
        }
    }

    /// What is sent leaves the output at once, so a timeout cannot make it go twice.
    async fn flush(&mut self) -> io::Result<()> {
        while !self.output.is_empty() {
            match self.socket.write(&self.output).await? {
                0 => return Err(io::ErrorKind::WriteZero.into()),
                sent => drop(self.output.drain(..sent)),
            }
        }
        Ok(())
    }

    /// Sends what is left, and waits briefly for the peer to close. Closing with input unread would
    /// reset the connection, and could destroy the last response.
    pub async fn close(mut self, patience: Duration) -> io::Result<()> {
        timeout(patience, self.flush()).await??;
        self.socket.shutdown().await?;
        timeout(Duration::from_secs(1), tokio::io::copy(&mut self.socket, &mut tokio::io::sink()))
            .await?
            .map(drop)
    }
}
