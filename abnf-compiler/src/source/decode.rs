//! From the bytes of a file, however it was saved, to text with LF line ends.

/// A file's text.
pub(crate) struct Decoded {
    pub text: String,
    /// Some bytes were not Unicode, so the characters beyond ASCII are a guess.
    pub guessed: bool,
}

impl Decoded {
    /// Text that is Unicode already.
    pub fn from_text(text: &str) -> Self {
        // DOS ends a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Self { text, guessed: false }
    }
}

/// Decodes UTF-8, UTF-16, UTF-32 or a legacy code page. Binary data gives `None`.
pub(crate) fn decode(bytes: &[u8]) -> Option<Decoded> {
    let (text, guessed) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ if bytes.contains(&0) => unmarked_utf16(bytes)?,
        _ => utf8_or_code_page(bytes),
    };
    (!text.contains('\0')).then(|| Decoded { guessed, ..Decoded::from_text(&text) })
}

/// A grammar is largely ASCII, whose zero high bytes give the byte order away.
fn unmarked_utf16(bytes: &[u8]) -> Option<(String, bool)> {
    let zeros = |side: usize| bytes.chunks_exact(2).filter(|unit| unit[side] == 0).count();
    let (first, second) = (zeros(0), zeros(1));
    let unit = if first > second { u16::from_be_bytes } else { u16::from_le_bytes };
    (first.max(second) * 16 >= bytes.len()).then(|| utf16(bytes, unit))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit));
    lossy(characters.map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, bool) {
    let (units, rest) = bytes.as_chunks();
    lossy(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn lossy(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> (String, bool) {
    let text: String = characters
        .chain((!rest.is_empty()).then_some(None))
        .map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect();
    let guessed = text.contains(char::REPLACEMENT_CHARACTER);
    (text, guessed)
}

/// Reads what is not UTF-8 as Windows-1252. In comments any code page will do, and elsewhere this
/// one lets curly quotes and no-break spaces be known for what they are.
fn utf8_or_code_page(bytes: &[u8]) -> (String, bool) {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let (mut text, mut guessed) = (String::with_capacity(bytes.len()), false);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            let special = FROM_0X80.chars().nth(usize::from(byte & 0x7F));
            text.push(special.unwrap_or(char::from(byte)));
            guessed = true;
        }
    }
    (text, guessed)
}
