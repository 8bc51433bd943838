//! Telling words of English from the names of rules.

use std::collections::HashSet;

use crate::syntax::abnf::is_core_name;

/// No grammar would leave these undefined.
const SMALL_WORDS: &str = "a an and any are as at be by can each for from has if in is it its may must \
    not of on one or see shall should that the then these this to used using was when where which will with";

/// The names that a document defines, in lower case.
#[derive(Default)]
pub(super) struct Known(pub HashSet<String>);

/// The words of some text, by kind.
#[derive(Default)]
pub(super) struct Words {
    pub known: usize,
    pub unknown: usize,
    /// The unknown ones that only a sentence would have.
    pub small: usize,
}

impl Known {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains(&name.to_ascii_lowercase()) || is_core_name(name)
    }

    /// Sorts the words that stand outside quotes, angle brackets and comments.
    pub fn words<'a>(&self, lines: impl IntoIterator<Item = &'a str>) -> Words {
        let (mut words, mut closer) = (Words::default(), None);
        for line in lines {
            let mut code = String::new();
            for char in line.chars() {
                match (closer, char) {
                    (None, ';') => break,
                    (None, '"') => closer = Some('"'),
                    (None, '<') => closer = Some('>'),
                    (Some(close), _) if close == char => closer = None,
                    _ => {}
                }
                code.push(if closer.is_some() { ' ' } else { char });
            }
            closer = closer.filter(|&close| close == '>');
            let pieces = code.split(|char: char| !char.is_alphanumeric() && !"-_%.".contains(char));
            let pieces = pieces
                .map(|piece| piece.trim_start_matches(char::is_numeric).trim_end_matches('.'));
            for word in pieces.filter(|word| word.starts_with(char::is_alphabetic)) {
                if self.has(word) {
                    words.known += 1;
                } else {
                    words.unknown += 1;
                    words.small += usize::from(
                        SMALL_WORDS.split(' ').any(|small| small.eq_ignore_ascii_case(word)),
                    );
                }
            }
        }
        words
    }
}

impl Words {
    /// Whether they read as a sentence, or a piece of one.
    pub fn are_english(&self) -> bool {
        self.small > 0 && self.unknown >= 2 && self.unknown > self.known
    }
}
