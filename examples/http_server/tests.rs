//! The server, from a client's side.

use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::request::{MAX_BODY, MAX_HEAD};

/// All that is sent in answer to `input`, which arrives `size` bytes at a time.
async fn output(input: &[u8], size: usize) -> String {
    let (client, server) = tokio::io::duplex(size);
    let (mut reader, mut writer) = tokio::io::split(client);
    let mut output = String::new();
    let send = async { writer.write_all(input).await.and(writer.shutdown().await) };
    let (sent, received, ()) =
        tokio::join!(send, reader.read_to_string(&mut output), crate::request::answer_all(server));
    sent.and(received).unwrap();
    output
}

/// The status and body of each response in that.
async fn exchange(input: &[u8], size: usize) -> Vec<(u16, String)> {
    let output = output(input, size).await;
    let mut responses = Vec::new();
    let mut rest = &*output;
    while let Some((head, after)) = rest.split_once("\r\n\r\n") {
        let len = head
            .lines()
            .find_map(|line| line.strip_prefix("Content-Length: "))
            .unwrap()
            .parse()
            .unwrap();
        responses.push((head[9..12].parse().unwrap(), after[..len].to_owned()));
        rest = &after[len..];
    }
    responses
}

#[tokio::test]
async fn pipelined_requests_may_be_split_anywhere() {
    let input = b"GET /a?b HTTP/1.1\r\nHost: x\r\n\r\n\
        POST /length HTTP/1.1\r\nHost: x\r\ncontent-length:  5 \r\n\r\nhello\
        POST /chunks HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n\
        2;a=\"b;\"\r\nhe\r\nA\r\nllo\r\n0\r\n\r\n\r\n0\r\nSum: 1\r\n\r\n\
        GET /last HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n\
        GET /unanswered HTTP/1.1\r\nHost: x\r\n\r\n";
    let bodies =
        ["GET /a?b\n", "POST /length\nhello", "POST /chunks\nhello\r\n0\r\n\r\n", "GET /last\n"];
    for size in 1..=input.len() {
        assert_eq!(
            exchange(input, size).await,
            bodies.map(|body| (200, body.to_owned())),
            "{size}"
        );
    }
}

#[tokio::test]
async fn faulty_requests_are_refused_with_the_cause() {
    let post = "POST / HTTP/1.1\r\nHost: x\r\n";
    for (input, status, cause) in [
        ("GET / HTTP/1.1\r\nHost : x\r\n\r\n".to_owned(), 400, "offset 20, line 2, column 5"),
        ("GET /a b HTTP/1.1\r\n\r\n".to_owned(), 400, "offset 7, line 1, column 8"),
        ("GET / HTTP/1.1\r\n\r\n".to_owned(), 400, "one Host field"),
        (format!("{post}Content-Length: +1\r\n\r\nx"), 400, "expected DIGIT"),
        (
            format!("{post}Content-Length: 1\r\nTransfer-Encoding: chunked\r\n\r\n"),
            400,
            "one Content-Length",
        ),
        (format!("{post}Transfer-Encoding: chunked\r\n\r\n1\r\nxy\r\n"), 400, "expected CR"),
        (
            format!("{post}Transfer-Encoding: chunked\r\n\r\n10000000000000000\r\n"),
            413,
            "too large",
        ),
        (format!("{post}Transfer-Encoding: chunked\r\n\r\nFFFFFF\r\n"), 413, "longer than"),
        (format!("{post}Expect: 100-continue\r\nContent-Length: 9999999\r\n\r\n"), 413, "over"),
        ("GET / HTTP/1.1\r\nHost: a b\r\n\r\n".to_owned(), 400, "Host, line 1, column 2"),
        ("GET / HTTP/1.0\r\nHost: a\r\nHost: b\r\n\r\n".to_owned(), 400, "one Host field"),
        ("GET * HTTP/1.0\r\n\r\n".to_owned(), 400, "no such target"),
        ("GET a:1 HTTP/1.0\r\n\r\n".to_owned(), 400, "no such target"),
        ("GET http://a/#b HTTP/1.0\r\n\r\n".to_owned(), 400, "offset 13"),
        ("GET http:///a HTTP/1.0\r\n\r\n".to_owned(), 400, "no host"),
        (format!("GET /{} HTTP/1.0\r\n\r\n", "a".repeat(MAX_HEAD)), 414, "longer than"),
        (format!("{post}Transfer-Encoding: gzip, chunked\r\n\r\n"), 501, "only coding"),
        (format!("{post}Transfer-Encoding: chunked, gzip\r\n\r\n"), 400, "chunked alone"),
        ("CONNECT a: HTTP/1.0\r\n\r\n".to_owned(), 400, "offset 10"),
        ("CONNECT a:1 HTTP/1.0\r\n\r\n".to_owned(), 501, "no proxy"),
        (format!("{post}Content-Length: 9999999\r\n\r\n"), 413, "over"),
        (format!("{post}A: {}\r\n\r\n", "a".repeat(MAX_HEAD)), 431, "longer than"),
        (format!("{post}{}\r\n", "A: b\r\n".repeat(64)), 431, "`fields`"),
    ] {
        for size in [1, 1 << 16] {
            let responses = exchange(input.as_bytes(), size).await;
            assert!(
                matches!(&responses[..], [(code, body)] if *code == status && body.contains(cause)),
                "{responses:?}"
            );
        }
    }
}

#[tokio::test]
async fn a_response_has_a_date_and_none_to_head_has_a_body() {
    for (request, status) in
        [("HEAD / HTTP/1.0", 200), ("HEAD / HTTP/1.1", 400), ("HEAD /^ HTTP/1.0", 400)]
    {
        let output = output(format!("{request}\r\n\r\n").as_bytes(), 64).await;
        assert!(
            output.starts_with(&format!("HTTP/1.1 {status} ")) && output.ends_with("close\r\n\r\n"),
            "{output}"
        );
        assert!(output.contains("\r\nDate: "), "{output}");
    }
}

#[tokio::test]
async fn a_body_may_be_as_long_as_the_limit() {
    let (post, data) =
        ("POST / HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\n", "a".repeat(MAX_BODY));
    let sized = format!("{post}Content-Length: {MAX_BODY}\r\n\r\n{data}");
    let chunked =
        format!("{post}Transfer-Encoding: chunked\r\n\r\n{MAX_BODY:x}\r\n{data}\r\n0\r\n\r\n");
    for input in [sized, chunked] {
        let output = output(input.as_bytes(), 1 << 16).await;
        assert!(
            output.starts_with("HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 200 ")
                && output.ends_with(&data)
        );
    }
}

#[tokio::test]
async fn extensions_cannot_make_a_body_endless() {
    let chunks = format!("1;{}\r\na\r\n", "x".repeat(MAX_HEAD)).repeat(200);
    let input = format!("POST / HTTP/1.1\r\nHost: x\r\nTransfer-Encoding: chunked\r\n\r\n{chunks}");
    assert!(output(input.as_bytes(), 1 << 16).await.starts_with("HTTP/1.1 413 "));
}

#[tokio::test(start_paused = true)]
async fn a_slow_client_is_cut_off() {
    let (client, server) = tokio::io::duplex(1024);
    let ((mut reader, mut writer), mut output) = (tokio::io::split(client), String::new());
    let trickle = async {
        while writer.write_all(b"A").await.is_ok() {
            tokio::time::sleep(std::time::Duration::from_secs(7)).await;
        }
    };
    let ((), received, ()) = tokio::join!(
        trickle,
        reader.read_to_string(&mut output),
        crate::request::answer_all(server)
    );
    assert!(received.is_ok() && output.starts_with("HTTP/1.1 408 "), "{output}");
}

#[test]
fn a_real_client_is_served() -> Result<(), Box<dyn std::error::Error>> {
    let runtime = tokio::runtime::Runtime::new()?;
    let listener = runtime.block_on(tokio::net::TcpListener::bind("127.0.0.1:0"))?;
    let url = format!("http://{}/echo?x=1", listener.local_addr()?);
    runtime.spawn(crate::serve(listener));

    let agent = ureq::Agent::config_builder().proxy(None).build().new_agent();
    assert_eq!(agent.get(&url).call()?.body_mut().read_to_string()?, "GET /echo?x=1\n");
    assert_eq!(
        agent.post(&url).send("sized")?.body_mut().read_to_string()?,
        "POST /echo?x=1\nsized"
    );
    // A reader has no known length, so the client sends it in chunks.
    let mut reader = &b"chunked"[..];
    let mut response = agent.put(&url).send(ureq::SendBody::from_reader(&mut reader))?;
    assert_eq!(response.body_mut().read_to_string()?, "PUT /echo?x=1\nchunked");
    Ok(())
}
