//! Reads IMAP-style commands from a stream, with their counted literals.
//!
//! `printf 'a1 APPEND (\\Seen) {5}\r\nhe)lo\r\n' | cargo run --example mailbox`

use std::io::{self, Read, Write};

use abnf_runtime::{Reader, abnf};

#[abnf(file = "grammars/mailbox.abnf", counted(data = "count"))]
struct Command<'a> {
    tag: &'a str,
    verb: &'a str,
    #[abnf(rule = "argument")]
    arguments: Vec<&'a [u8]>,
}

/// Lists each command with its arguments, and asks for each literal as an IMAP server does.
fn list(mut input: impl Read, output: &mut impl Write) -> io::Result<()> {
    let (mut reader, mut buffer, mut chunk) = (Reader::<Command>::new(), Vec::new(), [0; 4096]);
    loop {
        let was_awaiting = reader.awaited().is_some();
        match reader.read(&buffer) {
            Ok(Some((Command { tag, verb, arguments }, len))) => {
                writeln!(output, "{tag}: {verb}")?;
                arguments.iter().try_for_each(|it| writeln!(output, "  {}", it.escape_ascii()))?;
                buffer.drain(..len);
                continue;
            }
            Ok(None) if reader.awaited().is_some() && !was_awaiting => writeln!(output, "+")?,
            Ok(None) => {}
            Err(error) => return Err(io::Error::other(error.render(&buffer).to_string())),
        }
        match input.read(&mut chunk)? {
            0 if buffer.is_empty() => return Ok(()),
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            len => buffer.extend(&chunk[..len]),
        }
    }
}

fn main() {
    if let Err(error) = list(io::stdin(), &mut io::stdout()) {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

#[test]
fn a_literal_hides_brackets_and_line_ends_wherever_the_input_is_split() {
    let input = b"a1 APPEND (x {5}\r\n)\r\nlo) y\r\na2 NOOP\r\n";
    for at in 1..input.len() {
        let mut output = Vec::new();
        list(input[..at].chain(&input[at..]), &mut output).unwrap();
        let asked = if (18..23).contains(&at) { "+\n" } else { "" };
        let listed = "a1: APPEND\n  (x {5}\\r\\n)\\r\\nlo)\n  y\na2: NOOP\n";
        assert_eq!(String::from_utf8(output).unwrap(), format!("{asked}{listed}"), "{at}");
    }
}
