//! Reads a file's text, within the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Decoded, decode};

const MAX_MEBIBYTES: usize = 16;
const MAX_BYTES: usize = MAX_MEBIBYTES << 20;

pub(super) fn full_path(base: &Path, written: &str) -> PathBuf {
    let path = base.join(written);
    std::path::absolute(&path).unwrap_or(path)
}

/// `written` is how the options spell `path`.
pub(super) fn read(path: &Path, written: &str) -> Result<Decoded, Box<Diagnostic>> {
    let bytes = head(path).map_err(|error| {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            _ => error.to_string(),
        };
        Diagnostic::new(Code::Unreadable, format!("cannot read `{written}`: {cause}"))
            .help(format!("the path tried was `{}`", path.display()))
    })?;
    check_size(bytes.len(), written)?;
    decode(&bytes).ok_or_else(|| {
        Diagnostic::new(Code::Unreadable, format!("`{written}` is not text: it has NUL bytes"))
            .help("save the grammar as plain text, in UTF-8 or UTF-16")
            .into()
    })
}

/// Reads no further than is needed to tell that a file is too large, since it may have no end.
fn head(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn check_size(bytes: usize, name: &str) -> Result<(), Box<Diagnostic>> {
    if bytes <= MAX_BYTES {
        return Ok(());
    }
    let message = format!("`{name}` is larger than the limit of {MAX_MEBIBYTES} MiB");
    Err(Diagnostic::new(Code::Limit, message).help("check that this is the grammar").into())
}
