//! Validates URIs and prints their parts.
//!
//! `cargo run --release --example uri -- 'http://[2001:db8::1]/a?b'`
//!
//! With no arguments it reads a URI from each line of standard input.

use std::io::{self, BufRead, Write};
use std::net::Ipv4Addr;
use std::process::ExitCode;

use abnf_runtime::abnf;

#[abnf(file = "grammars/uri.abnf")]
mod parts {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Uri<'a> {
        pub scheme: &'a str,
        pub userinfo: Option<&'a str>,
        pub host: Option<Host<'a>>,
        pub port: Option<&'a str>,
        #[abnf(rule = "path-abempty / path-absolute / path-rootless / path-empty")]
        pub path: &'a str,
        pub query: Option<&'a str>,
        pub fragment: Option<&'a str>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Host<'a> {
        IpLiteral(&'a str),
        Ipv4address(super::Ipv4Addr),
        RegName(&'a str),
    }
}

fn main() -> ExitCode {
    let mut arguments =
        std::env::args_os().skip(1).map(|argument| Ok(argument.into_encoded_bytes())).peekable();
    let result = match arguments.peek() {
        Some(_) => show_all(arguments),
        None => show_all(io::stdin().lock().split(b'\n').map(|line| line.map(without_return))),
    };
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn without_return(mut line: Vec<u8>) -> Vec<u8> {
    line.pop_if(|last| *last == b'\r');
    line
}

/// Prints each input's parts or its fault, and says whether all were valid.
fn show_all(inputs: impl Iterator<Item = io::Result<Vec<u8>>>) -> io::Result<bool> {
    let mut valid = true;
    for input in inputs {
        let input = input?;
        match parts::Uri::parse(&input) {
            Ok(uri) => writeln!(io::stdout(), "{uri:?}")?,
            Err(error) => {
                writeln!(io::stderr(), "{}", error.render(&input))?;
                valid = false;
            }
        }
    }
    Ok(valid)
}

#[test]
fn the_first_kind_of_host_that_fits_wins() {
    use parts::{Host, Uri};
    let host = |text| Uri::parse(text).unwrap().host.unwrap();
    assert_eq!(host("http://10.0.0.1/"), Host::Ipv4address(Ipv4Addr::new(10, 0, 0, 1)));
    assert_eq!(host("http://10.0.0.1x/"), Host::RegName("10.0.0.1x"));
    assert_eq!(host("http://me@[2001:db8::1]:80"), Host::IpLiteral("[2001:db8::1]"));
    assert_eq!(Uri::parse("http://a/b c").unwrap_err().offset(), 10);
}
