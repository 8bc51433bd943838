//! Reads prose that has one meaning: `<any CHAR except CR and LF>`, `<">`, or a stated range.
//!
//! Every word must be accounted for. Prose with any other word stays prose.

use std::ops::RangeInclusive;

use super::profile::Profiles;
use super::{Case, Expr, ExprKind, RuleId};
use crate::source::Span;
use crate::syntax::{NodeKind, abnf};

/// The words that may describe values, each with the values that it can be true of.
const DESCRIPTIONS: &[(&str, RangeInclusive<u32>)] = &[
    ("8-bit octet octets byte bytes character char value", 0..=0xFF),
    ("us-ascii ascii 7-bit control", 0..=0x7F),
    ("printable visible graphic", 0x20..=0x7E),
    ("letter alphabetic", 0x41..=0x7A),
    ("uppercase upper-case", 0x41..=0x5A),
    ("lowercase lower-case", 0x61..=0x7A),
    ("digit", 0x30..=0x39),
    ("nul null", 0..=0),
    ("ht htab tab horizontal horizontal-tab", 9..=9),
    ("lf linefeed line feed", 10..=10),
    ("cr carriage return", 13..=13),
    ("sp space", 32..=32),
    ("double-quote double quote quotation mark", 34..=34),
    ("del delete", 127..=127),
];
const EXCEPT: &[&[&str]] = &[
    &["except", "for"],
    &["except"],
    &["excepting"],
    &["excluding"],
    &["other", "than"],
    &["but", "not"],
];

/// What prose means.
pub(super) struct Reading {
    pub expr: Expr,
    /// The same, as a patch would write it.
    pub text: String,
}

struct Reader<'a> {
    tokens: &'a [&'a str],
    span: Span,
    find: &'a dyn Fn(&str) -> Option<RuleId>,
}

/// The reading of prose whose names `find` looks up. It holds only if it [`is_evident`].
pub(super) fn read(
    prose: &str,
    span: Span,
    find: &dyn Fn(&str) -> Option<RuleId>,
) -> Option<Reading> {
    let tokens = if prose == "\"" { vec!["<\">"] } else { tokens(prose)? };
    let mut reader = Reader { tokens: &tokens, span, find };
    let any = reader.take(&["any", "single"]) || reader.take(&["any"]);
    // `any octets` may mean a run of them.
    let named = |reader: &mut Reader<'_>| reader.singular().filter(|_| any || tokens == ["<\">"]);
    let kept = reader.attempt(Reader::described).or_else(|| reader.attempt(named))?;
    if reader.tokens.is_empty() {
        return Some(kept);
    }
    reader.take(&[","]);
    EXCEPT.iter().find(|words| reader.take(words))?;
    let mut refused = vec![reader.operand()?];
    while !reader.tokens.is_empty() {
        let comma = reader.take(&[","]);
        (["and", "or", "nor", "&"].iter().any(|word| reader.take(&[word])) || comma)
            .then_some(())?;
        refused.push(reader.operand()?);
    }
    let refused = reader.either(refused);
    let text = format!("{} - {}", kept.text, refused.text);
    Some(reader.reading(ExprKind::Exception(Box::new(kept.expr), Box::new(refused.expr)), text))
}

/// Whether an exception that prose states can be meant in one way only. `any word except ";"` may
/// bar the character inside words, and `any CHAR except CRLF` the pair or each of the two.
pub(super) fn is_evident(kept: &Expr, refused: &Expr, profiles: &Profiles<'_>) -> bool {
    let (kept, all) = (profiles.of(kept), profiles.of(refused));
    let is_word = |expr: &Expr| matches!(&expr.kind, ExprKind::Text(text, _) if text.len() > 1 && text.contains(char::is_alphanumeric));
    kept.opaque
        || all.opaque
        || kept.is_class() && all.is_class()
        || kept.max > 1
            && (is_word(refused)
                || matches!(&refused.kind, ExprKind::Alternation(parts) if parts.iter().all(is_word)))
}

/// Words, literals and signs.
fn tokens(mut prose: &str) -> Option<Vec<&str>> {
    let mut tokens = Vec::new();
    while let Some(first) = prose.chars().next() {
        let in_word = |char: char| char.is_ascii_alphanumeric() || "-_%".contains(char);
        let len = match first {
            _ if prose.starts_with("<\">") => 3,
            _ if prose.starts_with("..") => 2,
            '"' => prose[1..].find('"')? + 2,
            '0'..='9' if !prose[1..].starts_with("-bit") => {
                prose.find(|char: char| !char.is_ascii_digit()).unwrap_or(prose.len())
            }
            ',' | '(' | ')' | '&' | '-' => 1,
            _ => prose.find(|char| !in_word(char)).unwrap_or(prose.len()),
        };
        tokens.push(prose.get(..len).filter(|token| !token.is_empty() && token.is_ascii())?);
        prose = prose[len..].trim_start();
    }
    Some(tokens)
}

impl<'a> Reader<'a> {
    fn reading(&self, kind: ExprKind, text: String) -> Reading {
        Reading { expr: Expr { kind, span: self.span }, text }
    }

    fn either(&self, mut parts: Vec<Reading>) -> Reading {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let (exprs, texts): (_, Vec<_>) =
            parts.into_iter().map(|part| (part.expr, part.text)).unzip();
        self.reading(ExprKind::Alternation(exprs), format!("( {} )", texts.join(" / ")))
    }

    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.tokens;
        read(self).or_else(|| {
            self.tokens = before;
            None
        })
    }

    fn next(&mut self) -> Option<&'a str> {
        self.tokens.split_off_first().copied()
    }

    fn take(&mut self, words: &[&str]) -> bool {
        let all = |this: &mut Self| {
            words.iter().try_for_each(|word| this.next()?.eq_ignore_ascii_case(word).then_some(()))
        };
        self.attempt(all).is_some()
    }

    /// A rule, a rule in the plural, or a literal.
    fn operand(&mut self) -> Option<Reading> {
        self.attempt(Self::singular).or_else(|| {
            let name = self.next()?.strip_suffix('s')?;
            self.rule(name)
        })
    }

    fn singular(&mut self) -> Option<Reading> {
        if self.take(&["(", "US-ASCII", ")", "CHAR"]) || self.take(&["US-ASCII", "CHAR"]) {
            return self.rule("CHAR");
        }
        let token = self.next()?;
        let kind = match token.as_bytes()[0] {
            b'<' => return Some(self.range(0x22, 0x22)),
            b'"' => ExprKind::Text(token[1..token.len() - 1].to_owned(), Case::Insensitive),
            b'%' => match abnf::number(token, self.span).ok()? {
                NodeKind::Values(values) => ExprKind::Values(values),
                NodeKind::Range(low, high) => ExprKind::Range(low, high),
                _ => return None,
            },
            _ => return self.rule(token),
        };
        Some(self.reading(kind, token.to_owned()))
    }

    fn rule(&self, name: &str) -> Option<Reading> {
        Some(self.reading(ExprKind::Rule((self.find)(name)?), name.to_owned()))
    }

    fn range(&self, low: u32, high: u32) -> Reading {
        match low == high {
            true => self.reading(ExprKind::Values(vec![low]), format!("%x{low:02X}")),
            false => self.reading(ExprKind::Range(low, high), format!("%x{low:02X}-{high:02X}")),
        }
    }

    /// `US-ASCII control character (octets 0 - 31) and DEL (127)`.
    fn described(&mut self) -> Option<Reading> {
        let mut parts = vec![self.stated()?];
        while self.take(&["and"]) || self.take(&["or"]) {
            parts.push(self.stated()?);
        }
        Some(self.either(parts))
    }

    /// Words, and values that they are all true of.
    fn stated(&mut self) -> Option<Reading> {
        let describes = |this: &mut Self| {
            this.take(&[","]);
            let word = this.next()?.to_ascii_lowercase();
            DESCRIPTIONS.iter().find(|known| known.0.split(' ').any(|known| known == word))
        };
        let descriptions: Vec<_> = std::iter::from_fn(|| self.attempt(describes)).collect();
        let in_parentheses = self.take(&["("]);
        if in_parentheses {
            ["octets", "octet", "decimal", "codes", "code"].iter().any(|word| self.take(&[word]));
        }
        let low = self.value(in_parentheses)?;
        let is_range = ["-", "..", "to", "through"].iter().any(|sign| self.take(&[sign]));
        let high = if is_range { self.value(in_parentheses)? } else { low };
        let fits = |(_, values): &&(_, RangeInclusive<u32>)| {
            values.contains(&low) && values.contains(&high)
        };
        let closed = if in_parentheses { self.take(&[")"]) } else { is_range };
        (closed && low <= high && !descriptions.is_empty() && descriptions.iter().all(fits))
            .then(|| self.range(low, high))
    }

    /// A character in quotes, or where `numbers` may stand a decimal one.
    fn value(&mut self, numbers: bool) -> Option<u32> {
        let token = self.next()?;
        match *token.as_bytes() {
            [b'"', byte, b'"'] => Some(byte.into()),
            // With a zero in front it may be octal.
            [b'0', _, ..] => None,
            _ => token.parse().ok().filter(|_| numbers),
        }
    }
}
