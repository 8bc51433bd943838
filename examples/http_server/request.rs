//! Reading requests and answering them.

use std::time::Duration;

use abnf_runtime::{ErrorKind, Reader};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::time::timeout;

use crate::connection::{Connection, Failure};
use crate::message::{Chunk, Head, Length, Site};
use crate::response::Status;

pub const MAX_HEAD: usize = 16 << 10;
pub const MAX_BODY: usize = 1 << 20;
/// The most bytes in a body's chunks, with their sizes, extensions and trailer.
const MAX_CHUNKED: usize = 2 * MAX_BODY;
/// The time for one whole request. A limit on each read would let a slow client stay for ever.
const PATIENCE: Duration = Duration::from_secs(30);

/// What a sound head asks for.
struct Request {
    /// The first line of the response's body.
    summary: String,
    framing: Framing,
    keep_alive: bool,
    expects_continue: bool,
}

/// How a body's end is found.
enum Framing {
    Length(usize),
    Chunked,
}

/// Answers requests until the connection ends.
pub async fn answer_all(socket: impl AsyncRead + AsyncWrite + Unpin) {
    let mut connection = Connection::new(socket);
    loop {
        let mut method = None;
        let (status, body, keep_alive) =
            match timeout(PATIENCE, receive(&mut connection, &mut method)).await {
                Ok(Ok((body, keep_alive))) => (Status::OK, body, keep_alive),
                Ok(Err(Failure::Refused(status, cause))) => (status, (cause + "\n").into(), false),
                Err(_) if method.is_some() || !connection.pending().trim_ascii().is_empty() => {
                    (Status::TIMEOUT, Vec::new(), false)
                }
                Ok(Err(Failure::Closed)) | Err(_) => break,
            };
        let is_head = method.map_or_else(
            || connection.pending().trim_ascii_start().starts_with(b"HEAD "),
            |method| method == "HEAD",
        );
        status.write_head(body.len(), keep_alive, &mut connection.output);
        connection.output.extend(if is_head { &[][..] } else { &body });
        if !keep_alive {
            break;
        }
    }
    // If this fails, there is nobody left to tell.
    let _ = connection.close(PATIENCE).await;
}

/// Reads one request, and gives the body of its response and whether another may follow.
async fn receive<S: AsyncRead + AsyncWrite + Unpin>(
    connection: &mut Connection<S>,
    method: &mut Option<String>,
) -> Result<(Vec<u8>, bool), Failure> {
    let reader = Reader::<Head>::new().max_len(MAX_HEAD);
    let request = connection.read(reader, Status::HEAD_TOO_LARGE, |head, _| {
        *method = Some(head.method.to_owned());
        Request::new(&head)
    });
    let Request { summary, framing, keep_alive, expects_continue } = match request.await {
        Err(Failure::Refused(Status::HEAD_TOO_LARGE, cause))
            if !has_whole_line(connection.pending()) =>
        {
            return Err(Failure::Refused(Status::TARGET_TOO_LONG, cause));
        }
        request => request?,
    };
    if expects_continue {
        Status::write_continue(&mut connection.output);
    }
    let mut body = summary.into_bytes();
    match framing {
        Framing::Length(len) => body.extend(connection.take(len).await?),
        Framing::Chunked => read_chunks(connection, &mut body).await?,
    }
    Ok((body, keep_alive))
}

/// Whether the first line ends within the room for a head.
fn has_whole_line(input: &[u8]) -> bool {
    input[..input.len().min(MAX_HEAD)].trim_ascii_start().contains(&b'\n')
}

impl Request {
    /// Checks what RFC 9110 and RFC 9112 say beside the grammar.
    fn new(head: &Head<'_>) -> Result<Self, Failure> {
        let mut hosts = head.values("host");
        match (hosts.next(), hosts.next()) {
            (None, _) if head.minor == 0 => {}
            (Some(host), None) => {
                Site::parse(host).map_err(|error| {
                    Failure::bad_request(format!("Host, {}", error.render(host)))
                })?;
            }
            _ => return Err(Failure::bad_request("a request has one Host field")),
        }
        if head.tunnel != (head.method == "CONNECT")
            || head.target == "*" && head.method != "OPTIONS"
        {
            return Err(Failure::bad_request("this method has no such target"));
        } else if head.host == Some("") {
            return Err(Failure::bad_request("the target has no host"));
        } else if head.tunnel {
            return Err(Failure::Refused(Status::NOT_IMPLEMENTED, "this is no proxy".to_owned()));
        }
        Ok(Self {
            summary: format!("{} {}\n", head.method, head.target),
            framing: framing(head)?,
            keep_alive: !head.lists("connection", "close")
                && (head.minor > 0 || head.lists("connection", "keep-alive")),
            expects_continue: head.minor > 0 && head.lists("expect", "100-continue"),
        })
    }
}

/// Refuses any framing that another reader might take differently.
fn framing(head: &Head<'_>) -> Result<Framing, Failure> {
    let (mut lengths, mut codings) =
        (head.values("content-length"), head.items("transfer-encoding"));
    let is_chunked = |coding: &[u8]| head.minor > 0 && coding.eq_ignore_ascii_case(b"chunked");
    match [lengths.next(), lengths.next(), codings.next(), codings.last()] {
        [None, _, None, _] => Ok(Framing::Length(0)),
        [Some(value), None, None, _] => match Length::parse(value) {
            Ok(Length(len @ ..=MAX_BODY)) => Ok(Framing::Length(len)),
            Err(error) if error.kind() != ErrorKind::Convert => {
                Err(Failure::bad_request(format!("Content-Length, {}", error.render(value))))
            }
            _ => Err(too_long()),
        },
        [None, _, Some(only), None] if is_chunked(only) => Ok(Framing::Chunked),
        [None, _, Some(first), Some(last)] if !is_chunked(first) && is_chunked(last) => {
            Err(Failure::Refused(Status::NOT_IMPLEMENTED, "the only coding is chunked".to_owned()))
        }
        _ => Err(Failure::bad_request(
            "a body has one Content-Length, or in HTTP/1.1 the coding chunked alone",
        )),
    }
}

fn too_long() -> Failure {
    Failure::Refused(Status::BODY_TOO_LARGE, format!("over {MAX_BODY} bytes"))
}

async fn read_chunks<S: AsyncRead + AsyncWrite + Unpin>(
    connection: &mut Connection<S>,
    body: &mut Vec<u8>,
) -> Result<(), Failure> {
    let (mut room, mut framed) = (MAX_BODY, MAX_CHUNKED);
    loop {
        let reader = Reader::<Chunk>::new().max_len(framed.min(room + MAX_HEAD));
        let more = connection.read(reader, Status::BODY_TOO_LARGE, |chunk, len| {
            framed -= len;
            let Some(data) = chunk.data else { return Ok(false) };
            room = room.checked_sub(data.len()).ok_or_else(too_long)?;
            body.extend(data);
            Ok(true)
        });
        if !more.await? {
            return Ok(());
        }
    }
}
