//! Reads IMAP-style commands from a stream, with their counted literals.
//!
//! `printf 'a1 APPEND (\\Seen) {5}\r\nhe)lo\r\n' | cargo run --example mailbox`

use std::io::{self, BufRead, Write};

use abnf_runtime::{Progress, abnf};

/// The longest command that is kept. The stream itself would skip any literal without memory.
const MAX_COMMAND: usize = 1 << 20;

#[abnf(file = "grammars/mailbox.abnf", counted(data = "count"))]
#[derive(Debug, PartialEq)]
struct Command<'a> {
    tag: &'a str,
    verb: &'a str,
    #[abnf(rule = "argument")]
    arguments: Vec<&'a [u8]>,
}

/// Reads the bytes of one command, and none after it. At the end of the input there are none.
fn read_command(reader: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let (mut stream, mut command) = (Command::stream(), Vec::new());
    loop {
        let (chunk, before) = (reader.fill_buf()?, command.len());
        command.extend_from_slice(chunk);
        let answer = match chunk {
            [] if before == 0 => return Ok(command),
            [] => stream.finish().map(Progress::Done),
            _ => stream.feed(chunk),
        };
        match answer.map_err(|error| io::Error::other(error.render(&command).to_string()))? {
            Progress::Done(len) => {
                reader.consume(len - before);
                command.truncate(len);
                return Ok(command);
            }
            Progress::NeedMore if command.len() > MAX_COMMAND => {
                return Err(io::Error::other("the command is too long"));
            }
            Progress::NeedMore => reader.consume(command.len() - before),
        }
    }
}

fn run() -> io::Result<()> {
    loop {
        let bytes = read_command(&mut io::stdin().lock())?;
        if bytes.is_empty() {
            return Ok(());
        }
        let Command { tag, verb, arguments } = Command::parse(&bytes).map_err(io::Error::other)?;
        writeln!(io::stdout(), "{tag}: {verb}")?;
        arguments
            .iter()
            .try_for_each(|argument| writeln!(io::stdout(), "  {}", argument.escape_ascii()))?;
    }
}

fn main() {
    if let Err(error) = run() {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

#[test]
fn a_literal_hides_brackets_and_line_ends_in_any_chunking() {
    let input = b"a1 APPEND (x {5}\r\n)\r\nlo) y\r\na2 NOOP\r\n";
    for size in 1..input.len() {
        let mut reader = io::BufReader::with_capacity(size, &input[..]);
        let first = read_command(&mut reader).unwrap();
        assert_eq!(Command::parse(&first).unwrap().arguments, [&b"(x {5}\r\n)\r\nlo)"[..], b"y"]);
        assert_eq!(read_command(&mut reader).unwrap(), b"a2 NOOP\r\n");
        assert_eq!(read_command(&mut reader).unwrap(), b"");
    }
}
