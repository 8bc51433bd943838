//! ABNF: RFC 5234 and RFC 7405, and the departures from them that have one evident reading.

mod elements;
pub(crate) mod layout;
mod terminals;

use super::spacing::{self, Line, plain_spaces};
use super::{Author, Case, Definition, Name, Parsed, lookalike};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::{Comment, Excerpt, Span};
use elements::Reader;
use layout::Extent;
pub(crate) use terminals::{bounds, number};

/// The 16 rules of RFC 5234, appendix B.1.
pub const CORE_RULES: &str = include_str!("core.abnf");

/// Whether a core rule has this name, in any letter case.
pub fn is_core_name(name: &str) -> bool {
    let mut names = CORE_RULES.lines().filter_map(|line| line.split(' ').next());
    name.len() <= 6 && names.any(|core| core.eq_ignore_ascii_case(name))
}

/// Reads every definition in a text.
pub(crate) fn parse(excerpt: &Excerpt, author: Author) -> Parsed {
    let lines = spacing::lines(excerpt.text());
    let extents = layout::extents(&lines);
    let margin = layout::margin(&lines, &extents);
    let preamble = &lines[..extents.first().map_or(lines.len(), |rule| rule.head)];
    let stray = preamble.iter().find(|line| layout::is_code(line));
    let read = |rule| definition(excerpt, &lines, rule, margin, author);
    Parsed {
        definitions: extents.iter().map(read).collect(),
        strays: stray.map(|line| stray_text(excerpt, line)).into_iter().collect(),
        comments: loose_comments(excerpt, &lines, &extents),
        fatal: None,
    }
}

fn loose_comments(excerpt: &Excerpt, lines: &[Line<'_>], extents: &[Extent]) -> Vec<Comment> {
    let starts = std::iter::once(0).chain(extents.iter().map(|rule| rule.end));
    let ends = extents.iter().map(|rule| rule.first).chain([lines.len()]);
    let between = starts.zip(ends).flat_map(|(start, end)| &lines[start..end]);
    let comments = between.filter(|line| layout::is_comment(line));
    comments.map(|line| comment(excerpt, (line.at, line.content))).collect()
}

fn comment(excerpt: &Excerpt, (at, written): (usize, &str)) -> Comment {
    let text = plain_spaces(written.trim_start_matches(';').trim());
    Comment { text, span: excerpt.span(at..at + written.len()) }
}

fn definition(
    excerpt: &Excerpt,
    lines: &[Line<'_>],
    rule: &Extent,
    margin: usize,
    author: Author,
) -> Definition {
    let head = &lines[rule.head];
    let name_end = head.at + rule.name_len;
    let span = excerpt.span(head.at..name_end);
    let mut reader = Reader::new(excerpt, name_end..lines[rule.end - 1].end(), author);
    let name = defined_name(&mut reader, &head.content[..rule.name_len], span);
    let body = reader.finish();

    let above = lines[rule.first..rule.head].iter().map(|line| (line.at, line.content));
    let mut diagnostics = body.diagnostics;
    if !diagnostics.iter().any(|diagnostic| diagnostic.code == Code::Syntax) {
        diagnostics.extend(layout::departures(excerpt, lines, rule, margin));
    }
    Definition {
        name,
        span,
        extends: body.extends,
        body: body.node,
        text: spacing::unindent(&lines[rule.lines()], head.indent),
        comments: above.chain(body.comments).map(|written| comment(excerpt, written)).collect(),
        diagnostics,
        swallowed: body.swallowed,
        doubtful: false,
    }
}

fn defined_name(reader: &mut Reader<'_>, written: &str, span: Span) -> Name {
    let bare = written.trim_start_matches('<').trim_end_matches('>');
    if bare != written {
        let warning = Diagnostic::new(Code::NameSpelling, "the name is defined in angle brackets");
        reader.report(warning.at(span).help(format!("write `{}`", brief(bare))));
    }
    let name = Name::new(bare, Case::Insensitive);
    let allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    let odd = name.text.chars().find(|&character| !allowed(character));
    if odd.is_none() && name.text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        return reader.name(bare, span);
    }
    let help = "a name is an ASCII letter, then letters, digits and `-`";
    let error = odd.and_then(|odd| lookalike(odd, span));
    reader.report(error.unwrap_or_else(|| super::not_a_name(bare, span, help)));
    Name { label: None, text: bare.to_owned(), case: Case::Insensitive }
}

fn stray_text(excerpt: &Excerpt, line: &Line<'_>) -> Diagnostic {
    let first_lookalike = line.content.char_indices().find_map(|(at, character)| {
        lookalike(character, excerpt.span(line.at + at..line.at + at + character.len_utf8()))
            .filter(|_| matches!(character, '；' | '＝'))
    });
    first_lookalike.unwrap_or_else(|| {
        let help = if line.content.starts_with("(*") {
            "if this is EBNF, set `notation = \"ebnf\"`"
        } else {
            "a rule is `name = elements`, and a comment starts with `;`"
        };
        Diagnostic::new(Code::Syntax, "this text is not part of any rule")
            .at(excerpt.span(line.at..line.end()))
            .help(help)
    })
}
