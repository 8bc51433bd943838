//! Reading requests and answering them.

use tokio::io::{AsyncRead, AsyncWrite};

use crate::connection::{Connection, Failure, MAX_HEAD};
use crate::message::{Chunk, Head, Length};

const MAX_BODY: usize = 1 << 20;

/// How a body's end is found.
enum Framing {
    Length(usize),
    Chunked,
}

/// Answers requests until the connection ends.
pub async fn answer_all(socket: impl AsyncRead + AsyncWrite + Unpin) {
    let mut connection = Connection::new(socket);
    loop {
        match answer(&mut connection).await {
            Ok(true) => {}
            Ok(false) | Err(Failure::Closed) => break,
            Err(Failure::Refused(status, cause)) => {
                let body = cause + "\n";
                write_head(&mut connection.output, status, body.len(), false);
                connection.output.extend(body.as_bytes());
                break;
            }
        }
    }
    // If this fails, there is nobody left to tell.
    let _ = connection.close().await;
}

/// Answers one request, and says whether another may follow.
async fn answer<S: AsyncRead + AsyncWrite + Unpin>(
    connection: &mut Connection<S>,
) -> Result<bool, Failure> {
    let bytes = connection.take_match(Head::stream(), MAX_HEAD).await?;
    let bytes = bytes.ok_or_else(|| Failure::too_large(format!("over {MAX_HEAD} bytes")))?;
    let (mut body, framing, keep_alive, head_only, expects) = {
        let head = Head::parse(bytes).map_err(|error| Failure::faulty(&error, bytes))?;
        if head.minor > 0 && head.values("host").count() != 1 {
            return Err(Failure::bad_request("an HTTP/1.1 request has one Host field"));
        }
        let keep_alive = !head.lists("connection", "close")
            && (head.minor > 0 || head.lists("connection", "keep-alive"));
        let expects = head.minor > 0 && head.lists("expect", "100-continue");
        let summary = format!("{} {}\n", head.method, head.target).into_bytes();
        (summary, framing(&head)?, keep_alive, head.method == "HEAD", expects)
    };
    if expects {
        connection.output.extend(b"HTTP/1.1 100 Continue\r\n\r\n");
    }
    match framing {
        Framing::Length(len) if len > MAX_BODY => return Err(too_long()),
        Framing::Length(len) => body.extend(connection.take(len).await?),
        Framing::Chunked => read_chunks(connection, &mut body).await?,
    }
    write_head(&mut connection.output, "200 OK", body.len(), keep_alive);
    connection.output.extend(if head_only { &[][..] } else { &body });
    Ok(keep_alive)
}

/// Refuses any framing that another reader might take differently.
fn framing(head: &Head<'_>) -> Result<Framing, Failure> {
    let (mut lengths, mut codings) =
        (head.values("content-length"), head.values("transfer-encoding"));
    match [lengths.next(), lengths.next(), codings.next(), codings.next()] {
        [None, _, None, _] => Ok(Framing::Length(0)),
        [Some(value), None, None, _] => match Length::parse(value) {
            Ok(Length(len)) => Ok(Framing::Length(len)),
            Err(error) => {
                Err(Failure::bad_request(format!("Content-Length, {}", error.render(value))))
            }
        },
        [None, _, Some(coding), None]
            if head.minor > 0 && coding.eq_ignore_ascii_case(b"chunked") =>
        {
            Ok(Framing::Chunked)
        }
        _ => Err(Failure::bad_request(
            "a body has one Content-Length, or in HTTP/1.1 the coding chunked alone",
        )),
    }
}

fn too_long() -> Failure {
    Failure::Refused("413 Content Too Large", format!("over {MAX_BODY} bytes"))
}

async fn read_chunks<S: AsyncRead + AsyncWrite + Unpin>(
    connection: &mut Connection<S>,
    body: &mut Vec<u8>,
) -> Result<(), Failure> {
    let mut room = MAX_BODY;
    loop {
        let bytes =
            connection.take_match(Chunk::stream(), room + MAX_HEAD).await?.ok_or_else(too_long)?;
        let chunk = Chunk::parse(bytes).map_err(|error| Failure::faulty(&error, bytes))?;
        let Some(data) = chunk.data else { return Ok(()) };
        room = room.checked_sub(data.len()).ok_or_else(too_long)?;
        body.extend(data);
    }
}

fn write_head(output: &mut Vec<u8>, status: &str, len: usize, keep_alive: bool) {
    let connection = if keep_alive { "keep-alive" } else { "close" };
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain\r\nContent-Length: {len}\r\nConnection: {connection}\r\n\r\n"
    );
    output.extend(head.as_bytes());
}
