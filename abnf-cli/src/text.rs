//! Users' text, in forms that are safe to show.

use std::fmt::Write;

use abnf_compiler::Encoding;
use abnf_compiler::diagnostic::is_unprintable;
use serde_json::Value;

/// The UTF-16 units of bytes that the engines read.
pub fn units(bytes: &[u8]) -> Vec<u16> {
    bytes.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect()
}

/// What the engines read, as the command writes it: text is always UTF-8.
pub fn external(bytes: &[u8], encoding: Encoding) -> Vec<u8> {
    match encoding {
        Encoding::Utf16 => String::from_utf16_lossy(&units(bytes)).into_bytes(),
        Encoding::Bytes | Encoding::Utf8 => bytes.to_vec(),
    }
}

/// What the engines read, in quotes and with escapes.
pub fn quoted(bytes: &[u8], encoding: Encoding) -> String {
    let mut shown = String::from('"');
    for chunk in external(bytes, encoding).utf8_chunks() {
        for char in chunk.valid().chars() {
            match char {
                '\'' => shown.push(char),
                _ => shown.extend(char.escape_debug()),
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02X}");
        }
    }
    shown + "\""
}

/// JSON on one line. What is unprintable can only stand inside a string, where it gets an escape.
pub fn json(value: &Value) -> String {
    let mut safe = String::new();
    for char in value.to_string().chars() {
        if is_unprintable(char) {
            let _ = write!(safe, "\\u{:04x}", u32::from(char));
        } else {
            safe.push(char);
        }
    }
    safe
}

/// `1 rule`, `2 rules`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An argument as it is typed in a shell.
pub fn argument(text: &str) -> String {
    let is_plain = text.chars().all(|char| char.is_ascii_alphanumeric() || "-_.:=/".contains(char));
    if is_plain { text.to_owned() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}
