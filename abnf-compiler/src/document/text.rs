//! An RFC or a draft as text: its headings and its page breaks.

use super::outline::{Outline, Section, split_number};
use super::{Contents, Passage};
use crate::source::Excerpt;
use crate::syntax::spacing::{self, Line, is_space};

/// Whether there is a line that only a document would have.
pub(super) fn is_document(lines: &[Line<'_>]) -> bool {
    let front_page = ["Request for Comments:", "RFC # ", "Internet-Draft ", "INTERNET-DRAFT "];
    let is_heading = |index: usize| {
        let number = lines[index].content.split(is_space).next().unwrap_or_default();
        heading(lines, index).is_some() && (number.contains('.') || number == "Appendix")
    };
    lines.iter().enumerate().any(|(index, line)| {
        is_footer(line)
            || is_heading(index)
            || front_page.iter().any(|start| line.content.starts_with(start))
    })
}

/// The whole text is one passage, in which a page break is a line with just a form feed.
pub(super) fn read(whole: &Excerpt) -> Contents {
    let lines = spacing::lines(whole.text());
    let sections = (0..lines.len()).filter_map(|index| heading(&lines, index)).collect();
    let mut excerpt = Excerpt::empty(whole.source());
    let mut kept_from = 0;
    let mut header_is_due = false;
    for line in &lines {
        let has_form_feed = whole.text()[line.start..line.at].contains('\u{C}');
        header_is_due |= has_form_feed;
        if line.is_blank() {
            continue;
        }
        if is_footer(line) || header_is_due && is_header(line) {
            excerpt.push_part(whole, kept_from..line.start);
            excerpt.push_replacement("\u{C}", line.start..line.end());
            kept_from = line.end();
        }
        header_is_due = is_footer(line);
    }
    excerpt.push_part(whole, kept_from..whole.text().len());
    let passages = vec![Passage { excerpt: excerpt.clone(), notation: None, indented: false }];
    Contents { outline: Outline(sections), passages, prose: excerpt }
}

fn is_footer(line: &Line<'_>) -> bool {
    let content = line.content.trim_end_matches(is_space);
    let page = content.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    let page = page.and_then(|(_, page)| page.strip_prefix("Page")?.strip_prefix(is_space));
    page.is_some_and(|page| {
        page.bytes().all(|byte| byte.is_ascii_digit() || b"ivx".contains(&byte))
    }) && !content.starts_with(';')
}

/// A header names the document and ends with its year.
fn is_header(line: &Line<'_>) -> bool {
    let content = line.content.trim_end_matches(is_space).to_ascii_lowercase();
    let year = content.rsplit(is_space).next().unwrap_or_default();
    let names = ["rfc", "internet", "draft"].iter().any(|start| content.starts_with(start));
    let dated = year.len() == 4 && year.bytes().all(|byte| byte.is_ascii_digit());
    (names || dated) && !content.contains('=')
}

fn heading(lines: &[Line<'_>], index: usize) -> Option<Section> {
    let line = &lines[index];
    if line.indent > 0 || index > 0 && !lines[index - 1].is_blank() {
        return None;
    }
    let (number, title) = split_number(line.content)?;
    Some(Section {
        number: number.to_owned(),
        title: spacing::squeeze(title),
        anchor: String::new(),
        depth: number.split('.').count(),
        start: line.start,
    })
}
