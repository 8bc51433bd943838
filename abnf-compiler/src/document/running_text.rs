//! Picks what looks like ABNF rules out of text in which nothing marks them.

use super::Block;
use super::english::Known;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Excerpt;
use crate::syntax::abnf::layout::{self, Progress};
use crate::syntax::spacing::{self, Line, is_space};

/// How a would-be rule stands on the page.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    /// It is not a line in the midst of a paragraph.
    pub apart: bool,
    /// A space or the line's end follows the name or its `=`, unlike in an example's `name=value`.
    pub spaced: bool,
    /// Only blank lines and comments lie between it and the one before.
    pub follows: bool,
    /// Its name is in angle brackets.
    pub bracketed: bool,
}

/// One block for each line that starts `name =`, with the lines that continue it. `known` gains
/// their names.
pub(super) fn rules<'a>(
    texts: impl Iterator<Item = &'a Excerpt>,
    known: &mut Known,
) -> Vec<Vec<Block>> {
    let texts: Vec<_> = texts.map(|text| (text, spacing::lines(text.text()))).collect();
    let mut heads = Vec::new();
    for (_, lines) in &texts {
        heads.push(Vec::from_iter((0..lines.len()).map(|index| head(lines, index))));
        let names = lines
            .iter()
            .zip(&heads[heads.len() - 1])
            .filter_map(|(line, len)| line.content.get(..(*len)?));
        known.0.extend(names.map(|name| name.trim_matches(['<', '>']).to_ascii_lowercase()));
    }
    texts
        .iter()
        .zip(&heads)
        .map(|((text, lines), heads)| Page { text, lines, heads, known }.blocks())
        .collect()
}

/// The length of the name, if a definition starts at this line.
fn head(lines: &[Line<'_>], index: usize) -> Option<usize> {
    let near = &lines[index..lines.len().min(index + 2)];
    let (content, below) = (near[0].content, near.get(1).map_or("", |below| below.content));
    if !content.contains('=') && !below.starts_with(['=', ':', '/']) {
        return None;
    }
    let starts_as_name =
        content.trim_start_matches('<').starts_with(|c: char| c.is_ascii_alphabetic());
    // A row of `=` underlines a word, and does not define it.
    layout::head(near).filter(|_| starts_as_name && !below.starts_with("=="))
}

struct Page<'a> {
    text: &'a Excerpt,
    lines: &'a [Line<'a>],
    heads: &'a [Option<usize>],
    known: &'a Known,
}

impl Page<'_> {
    fn blocks(&self) -> Vec<Block> {
        let (lines, mut blocks) = (self.lines, Vec::new());
        let (mut index, mut taken) = (0, 0);
        while index < lines.len() {
            let Some(name_len) = self.heads[index] else {
                index += 1;
                continue;
            };
            let head = &lines[index];
            let comments =
                lines[taken..index].iter().rev().take_while(|line| layout::is_comment(line));
            let first = index - comments.count();
            let sets_off = |above: &Line<'_>| {
                above.is_blank()
                    || above.indent != head.indent
                    || above.content.ends_with(':')
                    || is_marker(above)
            };
            let rest = &head.content[name_len..];
            let setting = Setting {
                apart: first == taken || sets_off(&lines[first - 1]),
                spaced: rest.is_empty()
                    || rest.trim_start_matches([':', '=', '/']).starts_with(is_space),
                follows: taken > 0 && !lines[taken..first].iter().any(layout::is_code),
                bracketed: head.content.starts_with('<'),
            };
            let mut block = Block {
                setting: Some(setting),
                ..Block::marked(Excerpt::empty(self.text.source()))
            };
            self.copy(first..index, &mut block.excerpt);
            taken = self.copy_rule(index, &mut block);
            index = taken;
            blocks.push(block);
        }
        blocks
    }

    fn copy(&self, lines: std::ops::Range<usize>, excerpt: &mut Excerpt) {
        for line in &self.lines[lines] {
            excerpt.push_part(self.text, line.start..self.text.text().len().min(line.end() + 1));
        }
    }

    /// Copies the rule that starts at a line, without page breaks, and returns where it ends.
    fn copy_rule(&self, start: usize, block: &mut Block) -> usize {
        let (head, excerpt) = (&self.lines[start], &mut block.excerpt);
        let mut progress = Progress::default();
        let (mut next, mut end, mut in_comment) = (start, start, false);
        loop {
            let (gap, line) = (end..next, &self.lines[next]);
            let place = self.text.span(line.at..line.end());
            if !self.breaks_page(gap.clone()) {
                self.copy(gap, excerpt);
            }
            if in_comment && next == end && self.is_wrapped_comment(next, !block.remarks.is_empty())
            {
                let warning = Diagnostic::new(
                    Code::WrappedComment,
                    "this line has no `;`, and is read as the rest of the comment",
                );
                block
                    .remarks
                    .push(warning.at(place).help("if it is part of the rule, use `patch`"));
                excerpt.push_part(self.text, line.start..line.at);
                excerpt.push_replacement(";", place.start as usize..place.start as usize);
                excerpt.push_part(self.text, line.at..self.text.text().len().min(line.end() + 1));
            } else {
                self.copy(next..next + 1, excerpt);
                in_comment = progress.scan(line);
            }
            end = next + 1;
            match (end..self.lines.len()).find(|&index| !self.lines[index].is_blank()) {
                Some(index) if self.continues(head, progress, end, index) => next = index,
                _ => return end,
            }
        }
    }

    /// `again` says that the rule has had such a line before.
    fn is_wrapped_comment(&self, index: usize, again: bool) -> bool {
        let (line, above) = (&self.lines[index], &self.lines[index - 1]);
        let words = self.known.words([line.content]);
        let lines_up = above.content.find(';').is_some_and(|at| above.indent + at <= line.indent);
        let is_plain = !line.content.contains(['/', '"', '*', '%', '[', '(']);
        let is_sentence = is_plain
            && words.unknown > 0
            && (again && lines_up || words.known == 0 && line.content.ends_with('.'));
        layout::is_code(line) && (words.are_english() && (lines_up || is_plain) || is_sentence)
    }

    /// Whether a paragraph that stands after a whole rule is a caption or a sentence.
    fn is_caption(&self, start: usize) -> bool {
        let lines = self.paragraph(start).take_while(|&index| self.heads[index].is_none());
        let (words, first) = (
            self.known.words(lines.map(|index| self.lines[index].content)),
            self.lines[start].content,
        );
        let is_title = matches!(first.as_bytes(), [b'A'..=b'Z', b'a'..=b'z', ..] if !first.contains(['/', '"', '*', '%', '[']))
            && first.split(' ').count() > 1
            && (words.unknown > words.known
                || [" Syntax", " Grammar", " ABNF"].iter().any(|word| first.ends_with(word)));
        is_title || words.are_english()
    }

    fn breaks_page(&self, gap: std::ops::Range<usize>) -> bool {
        self.lines[gap].iter().any(|line| self.text.text()[line.start..line.at].contains('\u{C}'))
    }

    /// Whether the line at `index` continues a rule whose lines so far stop before `end`.
    fn continues(&self, head: &Line<'_>, progress: Progress, end: usize, index: usize) -> bool {
        let line = &self.lines[index];
        let (adjacent, deeper) = (index == end, line.indent > head.indent);
        if self.heads[index].is_some() {
            return adjacent && deeper && progress.in_prose();
        }
        if layout::is_comment(line) {
            let next_code = || self.paragraph(index).find(|&at| layout::is_code(&self.lines[at]));
            return deeper || adjacent && next_code().is_none_or(|at| self.heads[at].is_none());
        }
        let must_go_on = progress.is_unfinished() || line.content.starts_with(['/', ')', ']']);
        if is_marker(line)
            || defines_quote(line)
            || !adjacent && !must_go_on && self.is_caption(index)
        {
            return false;
        } else if adjacent {
            let is_code = || self.reads_as_abnf(index) && !self.is_caption(index);
            return deeper || must_go_on || line.indent == head.indent && is_code();
        }
        let under_body = head.content.find('=').is_some_and(|at| line.indent > head.indent + at);
        must_go_on && (deeper || line.indent == head.indent && self.reads_as_abnf(index))
            || under_body && self.breaks_page(end..index)
            || deeper && self.reads_as_abnf(index)
    }

    /// The next few lines, up to a blank one.
    fn paragraph(&self, start: usize) -> impl Iterator<Item = usize> {
        const LOOKAHEAD: usize = 16;
        (start..self.lines.len()).take(LOOKAHEAD).take_while(|&at| !self.lines[at].is_blank())
    }

    /// Whether a paragraph, up to any further rule, is free of the punctuation of sentences.
    fn reads_as_abnf(&self, start: usize) -> bool {
        let mut progress = Progress::default();
        for index in self.paragraph(start).take_while(|&index| self.heads[index].is_none()) {
            progress.scan(&self.lines[index]);
        }
        !progress.alien
    }
}

/// Whether a line is `<CODE BEGINS>` or `<CODE ENDS>`.
pub(super) fn is_marker(line: &Line<'_>) -> bool {
    ["<CODE BEGINS>", "<CODE ENDS>"].iter().any(|marker| line.content.starts_with(marker))
}

/// Whether a line begins `<"> =`. That defines no name, and continues no rule.
fn defines_quote(line: &Line<'_>) -> bool {
    line.content.strip_prefix("<\">").is_some_and(|rest| rest.trim_start().starts_with('='))
}
