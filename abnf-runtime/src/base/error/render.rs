//! An error shown in its input.

use core::fmt::{self, Write};

use super::Error;
use crate::base::input::Unit;

/// The most characters shown on each side of the caret.
const CONTEXT: usize = 40;

pub(super) struct Rendered<'a, U> {
    pub error: Error,
    pub input: &'a [U],
}

/// A character, or a unit that is part of none, in a form that no terminal or log acts on.
pub(crate) struct Escaped(pub Result<char, u16>);

impl Escaped {
    /// The columns that it takes in a terminal.
    fn width(&self) -> usize {
        struct Columns(usize);
        impl Write for Columns {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0 += text.chars().map(|char| 1 + usize::from(is_wide(char))).sum::<usize>();
                Ok(())
            }
        }
        let mut columns = Columns(0);
        write!(columns, "{self}").map_or(0, |()| columns.0)
    }
}

/// The main blocks of East Asian script and emoji. A miss only moves the caret a little.
fn is_wide(char: char) -> bool {
    matches!(u32::from(char),
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF | 0xFF00..=0xFF60
        | 0x1F300..=0x1FAFF | 0x20000..=0x3FFFF)
}

impl fmt::Display for Escaped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Ok(char @ ' '..='~') => f.write_char(char),
            Ok(char) => write!(f, "{}", char.escape_debug()),
            Err(unit) => write!(f, "\\x{unit:02X}"),
        }
    }
}

impl<U: Unit> fmt::Display for Rendered<'_, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut line, mut column, mut line_start, mut at) = (1, 0, 0, 0);
        for (char, len) in U::chars(self.input) {
            if at + len > self.error.offset {
                break;
            }
            at += len;
            column += 1;
            if char == Ok('\n') {
                (line, column, line_start) = (line + 1, 0, at);
            }
        }
        write!(f, "line {line}, column {}: ", column + 1)?;
        self.error.describe(f)?;

        let hidden = column - CONTEXT.min(column);
        let margin = if hidden > 0 { "  ..." } else { "  " };
        write!(f, "\n{margin}")?;
        let mut caret = margin.len();
        for (index, (char, _)) in U::chars(&self.input[line_start..]).enumerate().skip(hidden) {
            if index > column + CONTEXT {
                f.write_str("...")?;
                break;
            }
            // A line end is shown only where it is the fault.
            if char != Ok('\n') || index == column {
                write!(f, "{}", Escaped(char))?;
            }
            if char == Ok('\n') {
                break;
            }
            if index < column {
                caret += Escaped(char).width();
            }
        }
        write!(f, "\n{:caret$}^", "")
    }
}
