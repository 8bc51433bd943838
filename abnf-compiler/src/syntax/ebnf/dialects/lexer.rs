//! Splits a text into tokens.

use std::ops::Range;

use crate::syntax::spacing::is_space;

#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub escapes: bool,
    /// Whether `[…]` may be an option.
    pub options: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Defines,
    Literal,
    /// `#x20`.
    Value,
    /// `[a-z]`.
    Class,
    /// `{2,4}`.
    Count,
    /// `…` between two characters.
    Through,
    /// Any other operator or bracket.
    Sign(char),
    Comment,
    /// A rule's number, or the name of a constraint.
    Note,
    Invalid,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
}

type IsName<'a> = &'a dyn Fn(&str) -> bool;

/// The length of the name that `text` begins with, or 0.
fn name_len(text: &str) -> usize {
    if let Some(inner) = text.strip_prefix('<').filter(|inner| !inner.starts_with('<')) {
        let len = name_len(inner);
        return if len > 0 && inner[len..].starts_with('>') { len + 2 } else { 0 };
    }
    let is_letter = |char: char| char.is_alphanumeric() || char == '_';
    let joins =
        |at: usize| text[at..].starts_with(['-', ':']) && text[at + 1..].starts_with(is_letter);
    match text.starts_with(|char: char| char.is_alphabetic() || char == '_') {
        true => text
            .char_indices()
            .find(|&(at, char)| !is_letter(char) && !joins(at))
            .map_or(text.len(), |end| end.0),
        false => 0,
    }
}

fn defines_len(text: &str) -> usize {
    ["::=", ":=", "="]
        .iter()
        .find(|operator| text.starts_with(**operator))
        .map_or(0, |operator| operator.len())
}

/// The names that a line seems to define. A line that is just a name may have its operator below.
pub(super) fn defined_names(line: &str) -> impl Iterator<Item = &str> {
    let heads = line
        .split('=')
        .take(line.matches('=').count().max(usize::from(name_len(line) == line.trim_end().len())));
    heads.filter_map(|head| {
        let head = head.trim_end_matches(':').trim_end().trim_end_matches('>');
        head.rsplit(|char: char| !char.is_alphanumeric() && !"-_".contains(char))
            .next()
            .filter(|name| !name.is_empty())
    })
}

pub(super) fn tokens(text: &str, dialect: Dialect, is_name: IsName<'_>) -> Vec<Token> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        if first == '\n' || is_space(first) {
            at += first.len_utf8();
            continue;
        }
        let (mut kind, len) = token(&text[at..], first, dialect, is_name);
        let (before, after) = (&text[..at], &text[at + len..]);
        // These mean something else in ABNF, in Pascal's EBNF and in the standard's.
        let is_foreign = match kind {
            Kind::Sign('*') => {
                before.ends_with(' ')
                    && after.starts_with(|char: char| char.is_alphabetic() || "(\"".contains(char))
            }
            Kind::Comment if first == '#' => {
                text[at + 1..].starts_with(char::is_alphanumeric) && !starts_line(before)
            }
            Kind::Literal => before.ends_with(first),
            _ => false,
        };
        if is_foreign {
            kind = Kind::Invalid;
        }
        tokens.push(Token { kind, range: at..at + len });
        at += len;
    }
    tokens
}

/// Whether only white space lies between the last line end and the end of `before`.
pub(super) fn starts_line(before: &str) -> bool {
    before.trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|last| last == '\n')
}

/// Whether the standard has no such token.
pub(super) fn is_sign(token: &Token, text: &str) -> bool {
    let written = &text[token.range.clone()];
    match token.kind {
        Kind::Class => {
            !is_wordlike(&written[1..written.len() - 1])
                && !written.contains([' ', ',', '|', '"', '\''])
        }
        Kind::Comment => !written.starts_with("(*"),
        Kind::Literal => written.starts_with('`'),
        kind => {
            matches!(kind, Kind::Value | Kind::Count | Kind::Through | Kind::Note | Kind::Sign('+'))
        }
    }
}

/// Whether the inside of brackets is a name, other than one made of ranges as `a-zA-Z` is.
pub(super) fn is_wordlike(inside: &str) -> bool {
    let (mut rest, mut loose) = (inside.as_bytes(), 0);
    while let [first, more @ ..] = rest {
        rest = match more {
            [b'-', last, more @ ..] if first < last => more,
            _ => {
                loose += usize::from(first.is_ascii_alphabetic());
                more
            }
        };
    }
    name_len(inside) == inside.len() && loose > usize::from(inside.contains('-'))
}

/// A literal, a class or a count lies within this many bytes.
const MAX_TOKEN: usize = 4096;

fn token(rest: &str, first: char, dialect: Dialect, is_name: IsName<'_>) -> (Kind, usize) {
    let block = |close: &str| {
        rest[2..].find(close).map_or((Kind::Invalid, rest.len()), |at| (Kind::Comment, at + 4))
    };
    let line = || (Kind::Comment, rest.find('\n').unwrap_or(rest.len()));
    let digits = |from: usize| rest[from..].bytes().take_while(u8::is_ascii_hexdigit).count();
    match first {
        '/' if rest.starts_with("/*") => block("*/"),
        '(' if rest.starts_with("(*") => block("*)"),
        '<' if rest.starts_with("<?") => block("?>"),
        '/' if rest.starts_with("//") => line(),
        '#' | '0' if rest[1..].starts_with('x') && digits(2) > 0 => (Kind::Value, 2 + digits(2)),
        '#' => line(),
        '"' | '\'' | '`' => match closed(rest, first, dialect.escapes && first != '`') {
            Some(len) => (Kind::Literal, len),
            None => (Kind::Invalid, 1),
        },
        '[' => bracket(rest, dialect, is_name),
        '{' => {
            let len = rest[1..]
                .bytes()
                .take_while(|byte| byte.is_ascii_digit() || b", ".contains(byte))
                .count();
            let is_count = rest[1..].starts_with(|char: char| char.is_ascii_digit())
                && rest[1 + len..].starts_with('}');
            if is_count { (Kind::Count, len + 2) } else { (Kind::Sign('{'), 1) }
        }
        '…' => (Kind::Through, first.len_utf8()),
        '.' if rest.starts_with("..") => {
            (Kind::Through, if rest.starts_with("...") { 3 } else { 2 })
        }
        '(' | ')' | ']' | '}' | '|' | ',' | '-' | '?' | '*' | '+' | ';' | '.' => {
            (Kind::Sign(first), 1)
        }
        _ => match (name_len(rest), defines_len(rest)) {
            (0, 0) => (Kind::Invalid, first.len_utf8()),
            (0, len) => (Kind::Defines, len),
            (len, _) => (Kind::Name, len),
        },
    }
}

/// The length of what the first character opens, up to `close` on the same line.
fn closed(rest: &str, close: char, escapes: bool) -> Option<usize> {
    let mut chars =
        rest.char_indices().skip(1).take_while(|&(at, char)| char != '\n' && at < MAX_TOKEN);
    loop {
        match chars.next()? {
            (at, char) if char == close => return Some(at + 1),
            (_, '\\') if escapes => drop(chars.next()),
            _ => {}
        }
    }
}

fn bracket(rest: &str, dialect: Dialect, is_name: IsName<'_>) -> (Kind, usize) {
    let Some(len) = closed(rest, ']', dialect.escapes) else { return (Kind::Sign('['), 1) };
    let (inside, after) = (&rest[1..len - 1], rest[len..].trim_start_matches(is_space));
    let is_number = inside.starts_with(|char: char| char.is_ascii_digit())
        && inside.chars().all(char::is_alphanumeric);
    let name = name_len(after);
    let is_constraint = ["wfc:", "vc:", "nsc:"]
        .iter()
        .any(|kind| inside.trim_start().to_lowercase().starts_with(kind));
    if is_constraint || is_number && name > 0 && defines_len(after[name..].trim_start()) > 0 {
        return (Kind::Note, len);
    }
    let words = || {
        inside
            .split(|char: char| !char.is_alphanumeric() && !"-_".contains(char))
            .filter(|word| !word.is_empty())
    };
    let is_class = !dialect.options
        || inside.starts_with('^')
        || !(inside.contains(' ')
            || is_wordlike(inside)
            || is_option(inside, is_name)
            || opening_literal(inside).is_some()
            || words().next().is_some() && words().all(is_name));
    if is_class { (Kind::Class, len) } else { (Kind::Sign('['), 1) }
}

/// The length of the literal that a text begins with, unless that is empty.
fn opening_literal(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|first| "\"'".contains(*first))?;
    closed(text, quote, false).filter(|&len| len > 2)
}

/// Whether the inside of brackets has a rule's name, or is a literal or begins with one.
fn is_option(inside: &str, is_name: IsName<'_>) -> bool {
    let mut words = inside.split(|char: char| !char.is_alphanumeric() && !"-_".contains(char));
    let is_padded = inside.starts_with(' ') && inside.ends_with(' ') && name_len(inside.trim()) > 0;
    let inside = inside.trim();
    let is_literal = opening_literal(inside)
        .is_some_and(|len| len == inside.len() || inside[len..].starts_with([' ', '|', ',']));
    !inside.starts_with('^')
        && (is_padded || is_literal || words.any(|word| word.len() > 1 && is_name(word)))
}

/// Whether a token that was read with no options in mind shows that the text has them.
pub(super) fn shows_options(token: &Token, text: &str, is_name: IsName<'_>) -> bool {
    match token.kind {
        Kind::Class => is_option(&text[token.range.start + 1..token.range.end - 1], is_name),
        kind => matches!(kind, Kind::Sign('{' | '[')),
    }
}
