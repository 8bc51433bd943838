//! Finds where each rule starts and ends, so that a fault in one leaves the others whole.

use std::ops::Range;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Excerpt;
use crate::syntax::spacing::{Line, is_space, unusual_space};

/// The lines of one rule, as indices.
pub(super) struct Extent {
    /// The first of the comment lines just above the name, else the name's line.
    pub first: usize,
    /// The line that starts with the name.
    pub head: usize,
    /// The length of the name, with any angle brackets.
    pub name_len: usize,
    /// One past the last line that has more than a comment.
    pub code_end: usize,
    /// One past the last line, trailing comments included.
    pub end: usize,
}

impl Extent {
    pub fn lines(&self) -> Range<usize> {
        self.first..self.end
    }
}

pub(crate) fn is_comment(line: &Line<'_>) -> bool {
    line.content.starts_with(';')
}

pub(crate) fn is_code(line: &Line<'_>) -> bool {
    !line.is_blank() && !is_comment(line)
}

/// The length of the name, if the first line starts a definition. Whatever stands before `=` counts
/// as a name here, so that a malformed one is not taken for a part of the rule above.
pub(crate) fn head(lines: &[Line<'_>]) -> Option<usize> {
    let (line, below) = lines.split_first()?;
    let content = line.content;
    let ends_name = |c: char| is_space(c) || "=;\"'<>()[]/|%*“‘".contains(c);
    let name_len = match content.strip_prefix('<') {
        Some(inner) => inner.find(ends_name).filter(|&at| inner[at..].starts_with('>'))? + 2,
        None => content.split(ends_name).next()?.trim_end_matches(':').len(),
    };
    if name_len == 0 {
        return None;
    }
    let mut rest = content[name_len..].trim_start_matches(is_space);
    if rest.is_empty() || rest.starts_with(';') {
        rest = below.iter().find(|line| is_code(line))?.content;
    }
    let defines = ["=", ":=", "::=", "/="].iter().any(|operator| rest.starts_with(operator));
    defines.then_some(name_len)
}

/// What a rule's lines have left open so far.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    in_prose: bool,
    depth: usize,
    wants_element: bool,
    /// Whether there was a character that ABNF has no use for.
    pub alien: bool,
}

impl Progress {
    /// Reads on, and says whether the line ends in a comment.
    pub fn scan(&mut self, line: &Line<'_>) -> bool {
        let mut characters = line.content.chars();
        let mut in_number = false;
        while let Some(character) = characters.next() {
            if self.in_prose {
                let rest = characters.as_str();
                let after = match character {
                    '<' => rest.strip_prefix("\">"),
                    '"' => rest.strip_prefix(">\""),
                    _ => None,
                };
                if let Some(after) = after.filter(|after| after.contains('>')) {
                    characters = after.chars();
                }
                self.in_prose = character != '>';
                continue;
            }
            match character {
                ';' => return true,
                '"' | '\'' => self.alien |= !characters.any(|close| close == character),
                '<' if characters.as_str().starts_with("\">") => drop(characters.nth(1)),
                '<' => self.in_prose = true,
                '(' | '[' => self.depth += 1,
                ')' | ']' => self.depth = self.depth.saturating_sub(1),
                '.' => self.alien |= !in_number,
                'a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '_' | '%' | '*' | '#' | '/' | '|' => {}
                _ if is_space(character) => {
                    in_number = false;
                    continue;
                }
                '=' => {}
                _ => self.alien = true,
            }
            in_number |= character == '%';
            self.wants_element = matches!(character, '=' | '/' | '|');
        }
        false
    }

    pub fn in_prose(&self) -> bool {
        self.in_prose
    }

    /// Whether the rule cannot end here.
    pub fn is_unfinished(&self) -> bool {
        self.in_prose || self.depth > 0 || self.wants_element
    }
}

/// Splits lines into rules. A rule runs until the next `name =`.
pub(super) fn extents(lines: &[Line<'_>]) -> Vec<Extent> {
    let mut extents: Vec<Extent> = Vec::new();
    let mut progress = Progress::default();
    for (index, line) in lines.iter().enumerate() {
        // Prose is trusted to go on only while it looks so, or a lost `>` would swallow the file.
        let in_prose = progress.in_prose
            && !lines[index - 1].is_blank()
            && extents.last().is_some_and(|rule| line.indent > lines[rule.head].indent);
        if !in_prose && !is_code(line) {
            continue;
        }
        let end = index + 1;
        if let Some(name_len) = head(&lines[index..]).filter(|_| !in_prose) {
            extents.push(Extent { first: index, head: index, name_len, code_end: end, end });
            progress = Progress::default();
        } else if let Some(rule) = extents.last_mut() {
            (rule.code_end, rule.end) = (end, end);
        }
        progress.scan(line);
    }
    attach_comments(lines, &mut extents);
    extents
}

/// Indented comments belong to the rule above, and others to the rule directly below.
fn attach_comments(lines: &[Line<'_>], extents: &mut [Extent]) {
    let mut taken = 0;
    for index in 0..extents.len() {
        let next = extents.get(index + 1).map_or(lines.len(), |next| next.head);
        let rule = &mut extents[index];
        while rule.first > taken && is_comment(&lines[rule.first - 1]) {
            rule.first -= 1;
        }
        let margin = lines[rule.head].indent.max(lines.get(next).map_or(0, |line| line.indent));
        let below = (rule.end..next).filter(|&at| !lines[at].is_blank());
        if let Some(last) = below.take_while(|&at| lines[at].indent > margin).last() {
            rule.end = last + 1;
        }
        taken = rule.end;
    }
}

/// The column where rules start. The first rule may have lost its indentation when it was copied.
pub(super) fn margin(lines: &[Line<'_>], extents: &[Extent]) -> usize {
    let indents = || extents.iter().map(|rule| lines[rule.head].indent);
    indents().skip(1).min().or(indents().next()).unwrap_or(0)
}

/// The ways in which a rule's layout departs from RFC 5234, each once.
pub(super) fn departures(
    excerpt: &Excerpt,
    lines: &[Line<'_>],
    rule: &Extent,
    margin: usize,
) -> Vec<Diagnostic> {
    let head = &lines[rule.head];
    let start_of = |line: &Line<'_>| excerpt.span(line.at..line.at);
    let mut found = Vec::new();
    let mut indentation = excerpt.text()[head.start..head.at].char_indices();
    if let Some((at, space)) = indentation.find(|(_, space)| !matches!(space, ' ' | '\t')) {
        let at = head.start + at;
        found.push(unusual_space(space, excerpt.span(at..at + space.len_utf8())));
    }
    if head.indent > margin {
        let warning = Diagnostic::new(Code::Indentation, "this rule is indented more than others");
        found.push(warning.at(start_of(head)).help("start every rule in the same column"));
    }
    let continuation = &lines[rule.head + 1..rule.code_end];
    let shallow = || continuation.iter().filter(|line| line.indent <= head.indent.min(margin));
    if let Some(line) = shallow().find(|line| line.is_blank()) {
        let warning = Diagnostic::new(Code::BlankLine, "a blank line lies inside this rule");
        found.push(warning.at(start_of(line)).help("remove it, or put an indented `;` on it"));
    }
    if let Some(line) = shallow().find(|line| !line.is_blank()) {
        let message = "this line continues a rule but is not indented";
        let warning = Diagnostic::new(Code::Indentation, message);
        found.push(warning.at(start_of(line)).help("indent it further than the rule's name"));
    }
    found
}
