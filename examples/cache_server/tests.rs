//! The server against a real client, and against one that breaks the rules.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpStream};

use tokio::net::TcpListener;
use tokio::runtime::Runtime;

/// A server that runs for as long as its runtime lives.
fn start() -> (Runtime, SocketAddr) {
    let runtime = Runtime::new().unwrap();
    let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, 0))).unwrap();
    let address = listener.local_addr().unwrap();
    runtime.spawn(super::serve(listener));
    (runtime, address)
}

/// All that the server says to these bytes, until it closes.
fn exchange(request: &str) -> String {
    let (_runtime, address) = start();
    let (mut socket, mut replies) = (TcpStream::connect(address).unwrap(), String::new());
    socket.write_all(request.as_bytes()).unwrap();
    socket.read_to_string(&mut replies).unwrap();
    replies
}

#[test]
fn a_real_client_stores_fetches_and_counts() {
    let (_runtime, address) = start();
    let client = memcache::connect(format!("memcache://{address}?protocol=ascii")).unwrap();
    let tricky = b"\r\nEND\r\n\0\xFF".repeat(5000);

    client.set("a", &tricky[..], 0).unwrap();
    assert_eq!(client.get::<Vec<u8>>("a").unwrap(), Some(tricky));
    client.set("n", "4", 600).unwrap();
    client.append("n", "0").unwrap();
    assert_eq!(client.increment("n", 2).unwrap(), 42);
    assert_eq!(client.decrement("n", 50).unwrap(), 0);
    assert!(client.increment("a", 1).is_err());
    assert_eq!((client.delete("a").unwrap(), client.delete("a").unwrap()), (true, false));
    client.flush().unwrap();
    assert_eq!(client.get::<String>("n").unwrap(), None);
}

#[test]
fn requests_may_come_together_and_ask_for_no_reply() {
    let requests = "add a 7 0 2 noreply\r\nhi\r\nadd a 0 0 0\r\n\r\nget a b a\r\nquit\r\n";
    assert_eq!(
        exchange(requests),
        "NOT_STORED\r\nVALUE a 7 2\r\nhi\r\nVALUE a 7 2\r\nhi\r\nEND\r\n"
    );
}

#[test]
fn a_faulty_request_gets_its_cause_and_ends_the_connection() {
    let cases = [
        ("set a 0 0 1\r\nhi\r\n", "offset 14"),
        ("set a 9999999999 0 0\r\n\r\n", "flags"),
        ("set a 0 0 1000000\r\n", "max_len"),
    ];
    for (request, cause) in cases {
        let reply = exchange(request);
        assert!(reply.starts_with("CLIENT_ERROR ") && reply.contains(cause), "{reply}");
    }
}
