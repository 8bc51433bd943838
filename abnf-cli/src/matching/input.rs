//! The inputs of a match, from wherever they come.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use abnf_compiler::Encoding;
use serde_json::Value;

/// The longest input. A file may have no end.
const MAX_BYTES: u64 = 1 << 30;

/// Where inputs come from.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Stdin,
    File(&'a Path),
    Text(&'a [u8]),
}

/// How a source divides into inputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Division {
    Whole,
    Lines,
    JsonLines,
}

/// One thing to match.
pub(super) struct Input {
    /// As the engine reads it.
    pub bytes: Vec<u8>,
    /// Its line in the source, unless it is all of that.
    pub line: Option<usize>,
    pub division: Division,
}

type Reader<'a> = BufReader<Box<dyn Read + 'a>>;

/// The inputs of one source. An error is the last item.
pub(super) struct Inputs<'a> {
    reader: Option<io::Result<Reader<'a>>>,
    division: Division,
    encoding: Encoding,
    line: usize,
}

impl<'a> Source<'a> {
    pub fn name(self) -> String {
        match self {
            Self::Stdin => "<stdin>".to_owned(),
            Self::File(path) => path.display().to_string(),
            Self::Text(_) => "<text>".to_owned(),
        }
    }

    fn open(self, encoding: Encoding) -> io::Result<Reader<'a>> {
        let mut reader: Box<dyn Read> = match self {
            Self::Stdin => Box::new(io::stdin()),
            Self::File(path) => Box::new(File::open(path)?),
            Self::Text(text) => Box::new(text),
        };
        if encoding == Encoding::Utf16 {
            let bytes = bounded(reader, Read::read_to_end)?;
            reader = Box::new(Cursor::new(from_marked_utf16(bytes)?));
        }
        Ok(BufReader::new(reader))
    }
}

impl<'a> Inputs<'a> {
    pub fn new(source: Source<'a>, division: Division, encoding: Encoding) -> Self {
        Self { reader: Some(source.open(encoding)), division, encoding, line: 0 }
    }

    /// Whether the next input may be long in coming, so that results should not wait for it.
    pub fn may_wait(&self) -> bool {
        !matches!(&self.reader, Some(Ok(reader)) if reader.buffer().contains(&b'\n'))
    }

    fn read(&mut self, mut reader: Reader<'a>) -> io::Result<Option<Input>> {
        let division = self.division;
        if division == Division::Whole {
            let bytes = internal(bounded(reader, Read::read_to_end)?, self.encoding)?;
            return Ok(Some(Input { bytes, line: None, division }));
        }
        let mut bytes = bounded(&mut reader, |reader, line| reader.read_until(b'\n', line))?;
        if bytes.is_empty() {
            return Ok(None);
        }
        self.line += 1;
        if bytes.pop_if(|last| *last == b'\n').is_some() {
            bytes.pop_if(|last| *last == b'\r');
        }
        if division == Division::JsonLines {
            let form = r#"is neither {"input": "…"} nor {"input_hex": "…"}"#;
            bytes =
                from_json(&bytes).ok_or_else(|| invalid(format!("line {} {form}", self.line)))?;
        }
        let bytes = internal(bytes, self.encoding)?;
        self.reader = Some(Ok(reader));
        Ok(Some(Input { bytes, line: Some(self.line), division }))
    }
}

impl Iterator for Inputs<'_> {
    type Item = io::Result<Input>;

    fn next(&mut self) -> Option<Self::Item> {
        self.reader.take()?.and_then(|reader| self.read(reader)).transpose()
    }
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.into())
}

fn bounded<R: Read>(
    reader: R,
    read: impl FnOnce(&mut io::Take<R>, &mut Vec<u8>) -> io::Result<usize>,
) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match read(&mut reader.take(MAX_BYTES + 1), &mut bytes)? as u64 {
        0..=MAX_BYTES => Ok(bytes),
        _ => Err(invalid(format!("an input is over the limit of {} GiB", MAX_BYTES >> 30))),
    }
}

/// UTF-16 with a byte-order mark as UTF-8, and anything else as it is.
fn from_marked_utf16(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let unit = match bytes[..] {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return Ok(bytes),
    };
    let units: Option<Vec<u16>> =
        bytes[2..].chunks(2).map(|pair| pair.try_into().ok().map(unit)).collect();
    let text = units.and_then(|units| String::from_utf16(&units).ok());
    text.map(String::into_bytes).ok_or_else(|| invalid("it is not well-formed UTF-16"))
}

/// What the engine reads for bytes that are UTF-8 if they are text.
fn internal(bytes: Vec<u8>, encoding: Encoding) -> io::Result<Vec<u8>> {
    if encoding != Encoding::Utf16 {
        return Ok(bytes);
    }
    let text = String::from_utf8(bytes)
        .map_err(|_| invalid("it is neither UTF-8 nor UTF-16 with a byte-order mark"))?;
    Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
}

fn from_json(line: &[u8]) -> Option<Vec<u8>> {
    let object: Value = serde_json::from_slice(line).ok()?;
    if let Some(text) = object["input"].as_str() {
        return Some(text.into());
    }
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let byte = |pair: &[u8]| Some((digit(pair.first()?)? << 4 | digit(pair.get(1)?)?) as u8);
    object["input_hex"].as_str()?.as_bytes().chunks(2).map(byte).collect()
}
