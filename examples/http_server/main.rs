//! An HTTP/1.1 server that describes each request back to its sender, with the body.
//!
//! `cargo run --release --example http_server`, then `curl -d hello http://127.0.0.1:8080/a?b`
//!
//! It listens on loopback only. An argument chooses another port.

mod connection;
mod message;
mod request;
mod response;
#[cfg(test)]
mod tests;

use std::io;
use std::net::Ipv4Addr;
use std::time::Duration;

use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> io::Result<()> {
    let port =
        std::env::args().nth(1).map_or(Ok(8080), |port| port.parse()).map_err(io::Error::other)?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await?;
    println!("listening on http://{}", listener.local_addr()?);
    serve(listener).await
}

async fn serve(listener: TcpListener) -> ! {
    loop {
        match listener
            .accept()
            .await
            .and_then(|(socket, _)| socket.set_nodelay(true).map(|()| socket))
        {
            Ok(socket) => drop(tokio::spawn(request::answer_all(socket))),
            // Most likely there are no file descriptors left, until some connection ends.
            Err(error) => {
                eprintln!("cannot accept a connection: {error}");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
}
