//! Picks what looks like ABNF rules out of text in which nothing marks them.

use super::Block;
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
}

/// One block for each line that starts `name =`, with the lines that continue it.
pub(super) fn rules(text: &Excerpt) -> Vec<Block> {
    let lines = spacing::lines(text.text());
    let page = Page { text, lines: &lines };
    let mut blocks = Vec::new();
    let (mut index, mut taken) = (0, 0);
    while index < lines.len() {
        let Some(name_len) = page.head(index) else {
            index += 1;
            continue;
        };
        let head = &lines[index];
        let comments = lines[taken..index].iter().rev().take_while(|line| layout::is_comment(line));
        let first = index - comments.count();
        let sets_off = |above: &Line<'_>| {
            above.is_blank() || above.indent != head.indent || above.content.ends_with(':')
        };
        let rest = &head.content[name_len..];
        let setting = Setting {
            apart: first == taken || sets_off(&lines[first - 1]),
            spaced: rest.is_empty()
                || rest.trim_start_matches([':', '=', '/']).starts_with(is_space),
        };
        let mut excerpt = Excerpt::empty(text.source());
        page.copy(first..index, &mut excerpt);
        taken = page.copy_rule(index, &mut excerpt);
        index = taken;
        blocks.push(Block { excerpt, setting: Some(setting) });
    }
    blocks
}

struct Page<'a> {
    text: &'a Excerpt,
    lines: &'a [Line<'a>],
}

impl Page<'_> {
    fn head(&self, index: usize) -> Option<usize> {
        let near = &self.lines[index..self.lines.len().min(index + 2)];
        let starts_as_name = near[0].content.starts_with(|c: char| c.is_ascii_alphabetic());
        // A row of `=` underlines a word, and does not define it.
        let underlined = near.get(1).is_some_and(|below| below.content.starts_with("=="));
        layout::head(near).filter(|_| starts_as_name && !underlined)
    }

    fn copy(&self, lines: std::ops::Range<usize>, excerpt: &mut Excerpt) {
        for line in &self.lines[lines] {
            excerpt.push_part(self.text, line.start..self.text.text().len().min(line.end() + 1));
        }
    }

    /// Copies the rule that starts at a line, without page breaks, and returns where it ends.
    fn copy_rule(&self, start: usize, excerpt: &mut Excerpt) -> usize {
        let head = &self.lines[start];
        let mut progress = Progress::default();
        let (mut next, mut end) = (start, start);
        loop {
            let gap = end..next;
            if !self.breaks_page(gap.clone()) {
                self.copy(gap, excerpt);
            }
            self.copy(next..next + 1, excerpt);
            progress.scan(&self.lines[next]);
            end = next + 1;
            match (end..self.lines.len()).find(|&index| !self.lines[index].is_blank()) {
                Some(index) if self.continues(head, progress, end, index) => next = index,
                _ => return end,
            }
        }
    }

    fn breaks_page(&self, gap: std::ops::Range<usize>) -> bool {
        self.lines[gap].iter().any(|line| self.text.text()[line.start..line.at].contains('\u{C}'))
    }

    /// Whether the line at `index` continues a rule whose lines so far stop before `end`.
    fn continues(&self, head: &Line<'_>, progress: Progress, end: usize, index: usize) -> bool {
        let line = &self.lines[index];
        let (adjacent, deeper) = (index == end, line.indent > head.indent);
        if self.head(index).is_some() {
            return adjacent && deeper && progress.in_prose();
        }
        if layout::is_comment(line) {
            let next_code = || self.paragraph(index).find(|&at| layout::is_code(&self.lines[at]));
            return deeper || adjacent && next_code().is_none_or(|at| self.head(at).is_none());
        }
        let must_go_on = progress.is_unfinished() || line.content.starts_with(['/', ')', ']']);
        if adjacent {
            return deeper || must_go_on || line.indent == head.indent && self.reads_as_abnf(index);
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
        for index in self.paragraph(start).take_while(|&index| self.head(index).is_none()) {
            progress.scan(&self.lines[index]);
        }
        !progress.alien
    }
}
