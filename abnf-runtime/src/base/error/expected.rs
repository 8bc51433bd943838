//! What could have stood at an error's offset.

use core::fmt;
use core::ops::RangeInclusive;

use abnf_format::{ByteSet, Encoding, Flags, Machine, State};

use crate::base::settings::Settings;

/// What could have stood at an error's offset. It displays in the grammar's terms, such as
/// `DIGIT, "." or the end of the input`.
#[derive(Clone, Copy)]
pub struct Expected {
    pub(crate) bytes: ByteSet,
    pub(crate) end: bool,
    pub(crate) detail: Detail,
    pub(crate) settings: Option<&'static Settings>,
}

/// What a set of bytes cannot say.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    None,
    /// The fault lies inside a character.
    Character,
    /// The rest of what a hook has claimed.
    Counted,
    /// What this hook takes.
    Hook(u16),
}

enum Item {
    Name(&'static str),
    Bytes(RangeInclusive<u8>),
}

impl Expected {
    pub(crate) const NOTHING: Self =
        Self { bytes: ByteSet::EMPTY, end: false, detail: Detail::None, settings: None };

    /// What a state of an automaton over bytes goes on with.
    #[inline]
    pub(crate) fn of_state(machine: &Machine, state: State, settings: &'static Settings) -> Self {
        let ((bytes, hook), end) =
            (machine.expected(state), machine.flags(state).has(Flags::ACCEPTS));
        Self {
            bytes,
            end,
            detail: hook.map_or(Detail::None, Detail::Hook),
            settings: Some(settings),
        }
    }

    /// Whether a match could have gone on with `byte`. Under UTF-16 this answers for ASCII only.
    pub fn contains(&self, byte: u8) -> bool {
        self.bytes.contains(byte) && (byte.is_ascii() || self.encoding() != Encoding::Utf16)
    }

    /// Whether the input could have ended there.
    pub fn end_of_input(&self) -> bool {
        self.end
    }

    /// Whether nothing is known to be expected.
    pub fn is_empty(&self) -> bool {
        *self == Self::NOTHING
    }

    fn encoding(&self) -> Encoding {
        self.settings.map_or(Encoding::Bytes, |settings| settings.encoding)
    }

    /// Covers the bytes with the grammar's own names where they fit, and spells out the rest.
    fn items(&self, mut item: impl FnMut(Item)) {
        let spelled = match self.encoding() {
            Encoding::Bytes => self.bytes,
            Encoding::Utf8 | Encoding::Utf16 => self.bytes & ByteSet::ASCII,
        };
        let mut left = spelled;
        for &(name, set) in self.settings.map_or(&[][..], |settings| settings.vocabulary) {
            // A name that mostly repeats earlier ones would lengthen the list for nothing.
            if spelled.includes(set) && (set & left).len() * 2 > set.len() {
                left = left - set;
                item(Item::Name(name));
            }
        }
        for range in left.ranges() {
            if range.len() > 3 {
                item(Item::Bytes(range));
            } else {
                range.for_each(|byte| item(Item::Bytes(byte..=byte)));
            }
        }
        if spelled != self.bytes {
            item(Item::Name("a non-ASCII character"));
        }
        match (self.detail, self.settings) {
            (Detail::Character, _) => item(Item::Name("another character")),
            (Detail::Counted, _) => item(Item::Name("more data")),
            (Detail::Hook(hook), Some(settings)) => {
                let name = settings.hooks.get(usize::from(hook)).map(|hook| hook.0);
                item(Item::Name(name.unwrap_or("what a hook takes")));
            }
            _ => {}
        }
        if self.end {
            item(Item::Name("the end of the input"));
        }
    }
}

impl PartialEq for Expected {
    fn eq(&self, other: &Self) -> bool {
        (self.bytes, self.end, self.detail) == (other.bytes, other.end, other.detail)
    }
}

impl Eq for Expected {}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut left = 0;
        self.items(|_| left += 1);
        let mut result = if left == 0 { f.write_str("nothing") } else { Ok(()) };
        self.items(|item| {
            left -= 1;
            let separator = ["", " or ", ", "][left.min(2)];
            result = result.and_then(|()| write!(f, "{item}{separator}"));
        });
        result
    }
}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Bytes(range) => match (*range.start(), *range.end()) {
                (low, high) if low != high => write!(f, "%x{low:02X}-{high:02X}"),
                (b'\t', _) => f.write_str("HTAB"),
                (b'\n', _) => f.write_str("LF"),
                (b'\r', _) => f.write_str("CR"),
                (b' ', _) => f.write_str("SP"),
                (b'"', _) => f.write_str("DQUOTE"),
                (byte, _) if byte.is_ascii_graphic() => write!(f, "\"{}\"", char::from(byte)),
                (byte, _) => write!(f, "%x{byte:02X}"),
            },
        }
    }
}
