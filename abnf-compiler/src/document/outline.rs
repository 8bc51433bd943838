//! A document's sections.

use crate::diagnostic::brief;
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub(super) struct Section {
    /// Such as `5.6` or `B.1`; empty if it has none.
    pub number: String,
    pub title: String,
    pub anchor: String,
    /// How deep it lies. Only the order of depths matters.
    pub depth: usize,
    /// Where its heading is in the source.
    pub start: usize,
}

impl Section {
    /// Whether an option's value, such as `5.6`, `Appendix A` or a title, means this section.
    pub fn is_named(&self, wanted: &str) -> bool {
        let wanted = wanted.trim();
        let lower = wanted.to_lowercase();
        let prefixes = ["section", "appendix", "§"];
        let bare = prefixes.iter().find_map(|prefix| lower.strip_prefix(prefix)).unwrap_or(&lower);
        let number = bare.trim_matches([' ', '-', '.']);
        !number.is_empty() && self.number.eq_ignore_ascii_case(number)
            || !wanted.is_empty() && (self.anchor == wanted || self.title.to_lowercase() == lower)
    }
}

/// The sections in the order of the text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline(pub(super) Vec<Section>);

impl Outline {
    /// The index of the innermost section that holds a place.
    pub(super) fn index_at(&self, span: Span) -> Option<usize> {
        self.0.partition_point(|section| section.start <= span.start as usize).checked_sub(1)
    }

    /// The value of `section` for the innermost section that holds a place.
    pub fn name_at(&self, span: Span) -> Option<String> {
        let section = &self.0[self.index_at(span)?];
        Some(brief(if section.number.is_empty() { &section.title } else { &section.number }))
    }

    /// For each section, whether it passes the test or lies within one that does.
    pub(super) fn within(&self, test: impl Fn(&Section) -> bool) -> Vec<bool> {
        let mut open = None;
        let is_within = |section: &Section| {
            if open.is_none_or(|depth| section.depth <= depth) {
                open = test(section).then_some(section.depth);
            }
            open.is_some()
        };
        self.0.iter().map(is_within).collect()
    }
}

/// Splits `5.6.  Title` or `Appendix A.  Title` into the number and the title.
pub(super) fn split_number(heading: &str) -> Option<(&str, &str)> {
    let appendix = ["Appendix ", "APPENDIX "].iter().find_map(|word| heading.strip_prefix(word));
    let (written, title) = appendix.unwrap_or(heading).split_once(char::is_whitespace)?;
    let number = written.trim_end_matches(['.', ':']);
    let is_digits = |part: &str| {
        (1..=3).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    let mut parts = number.split('.');
    let top = parts.next()?;
    // A letter alone may be the word "A".
    let is_letter =
        matches!(top.as_bytes(), [b'A'..=b'Z']) && (appendix.is_some() || written.contains('.'));
    ((is_digits(top) || is_letter) && parts.all(is_digits)).then(|| (number, title.trim()))
}

/// Numbers sections as xml2rfc does, for documents that leave that to it.
#[derive(Default)]
pub(super) struct Numbering {
    counts: Vec<usize>,
    appendices: bool,
}

impl Numbering {
    /// Deeper sections have no number, which keeps numbers short whatever the nesting.
    const DEEPEST: usize = 12;

    pub fn start_appendices(&mut self) {
        *self = Self { counts: Vec::new(), appendices: true };
    }

    /// The number of the next section at `depth`, which counts from 1.
    pub fn next(&mut self, depth: usize) -> String {
        if depth > Self::DEEPEST {
            return String::new();
        }
        self.counts.resize(depth, 0);
        self.counts[depth - 1] += 1;
        let mut parts: Vec<String> = self.counts.iter().map(usize::to_string).collect();
        if self.appendices {
            let letter = ('A'..='Z').nth(self.counts[0].wrapping_sub(1));
            let Some(letter) = letter else {
                return String::new();
            };
            parts[0] = letter.to_string();
        }
        parts.join(".")
    }
}
