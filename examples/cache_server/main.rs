//! A cache that the text clients of memcached can use, on the tokio codec.
//!
//! `cargo run --example cache_server`, then `printf 'set a 0 0 2\r\nhi\r\nget a\r\n' | nc 127.0.0.1 11211`
//!
//! It listens on loopback only. An argument chooses another port.

mod cache;
mod protocol;
#[cfg(test)]
mod tests;

use std::io;
use std::net::Ipv4Addr;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use abnf_runtime::tokio::Codec;
use futures_util::{SinkExt, StreamExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::timeout;
use tokio_util::codec::Framed;

use cache::{Cache, MAX_DATA};
use protocol::{Reply, Request};

/// How long a client may take to send a request, or to take a reply.
const PATIENCE: Duration = Duration::from_secs(60);

#[tokio::main]
async fn main() -> io::Result<()> {
    let port = std::env::args().nth(1).map_or(Ok(11211), |port| port.parse());
    let listener =
        TcpListener::bind((Ipv4Addr::LOCALHOST, port.map_err(io::Error::other)?)).await?;
    println!("listening on {}", listener.local_addr()?);
    serve(listener).await
}

async fn serve(listener: TcpListener) -> io::Result<()> {
    let cache = Arc::default();
    loop {
        tokio::spawn(converse(listener.accept().await?.0, Arc::clone(&cache)));
    }
}

async fn converse(socket: TcpStream, cache: Arc<Mutex<Cache>>) -> io::Result<()> {
    let mut frames = Framed::new(socket, Codec::<Request>::new(MAX_DATA + 1024));
    // After a faulty request nothing tells where the next begins, so the stream ends.
    while let Some(request) = timeout(PATIENCE, frames.next()).await? {
        let (is_quiet, reply) = match request {
            Ok(request) => {
                (request.is_quiet(), cache.lock().expect("no answer panics").answer(request))
            }
            Err(error) => (false, Some(Reply::ClientError(error.to_string()))),
        };
        match reply {
            Some(_) if is_quiet => {}
            Some(reply) => timeout(PATIENCE, frames.send(&reply)).await??,
            None => break,
        }
    }
    Ok(())
}
