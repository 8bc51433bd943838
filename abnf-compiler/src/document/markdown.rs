//! Markdown, with the conventions of kramdown-rfc: its headings and code blocks.

use super::outline::{Numbering, Outline, Section, split_number};
use super::{Contents, Passage, marked_notation};
use crate::source::Excerpt;
use crate::syntax::spacing::{self, Line};

/// Whether some fenced block is marked as a grammar.
pub(super) fn has_grammar(text: &str) -> bool {
    let fences = text.lines().filter_map(|line| Fence::open(line.trim_start()));
    fences.filter_map(|fence| marked_notation(kind(fence.info))).any(|marked| marked.is_some())
}

pub(super) fn read(whole: &Excerpt) -> Contents {
    let lines = spacing::lines(whole.text());
    let (mut sections, mut passages) = (Vec::new(), Vec::new());
    let mut numbering = Numbering::default();
    let mut index = front_matter_len(&lines);
    while let Some(line) = lines.get(index) {
        index += 1;
        let below = lines.get(index).map_or("", |below| below.content.trim_end());
        if let Some(fence) = Fence::open(line.content) {
            let (excerpt, taken) = fence.content(whole, &lines[index..]);
            index += taken;
            let kind = attributes(lines.get(index)).filter(|_| fence.info.is_empty());
            let notation = marked_notation(self::kind(kind.unwrap_or(fence.info)));
            passages.extend(notation.map(|notation| Passage {
                excerpt,
                notation,
                indented: false,
            }));
        } else if line.indent >= 4
            && !line.is_blank()
            && !line.content.starts_with("<!--")
            && (index == 1 || lines[index - 2].is_blank())
        {
            let is_code = |line: &&Line<'_>| {
                line.is_blank()
                    || line.indent >= 4
                        && Fence::open(line.content).is_none()
                        && !line.content.starts_with("<!--")
            };
            index += lines[index..].iter().take_while(is_code).count();
            let mut excerpt = Excerpt::empty(whole.source());
            excerpt.push_part(whole, line.start..lines[index - 1].end());
            passages.push(Passage { excerpt, notation: None, indented: true });
        } else if line.content.starts_with("<!--") {
            let rest = lines[index - 1..].iter();
            index += rest.take_while(|line| !line.content.contains("-->")).count();
        } else if line.content.trim_end() == "--- back" {
            numbering.start_appendices();
        } else if let Some(mut section) = heading(line, below) {
            let unnumbered = ["numbered=\"false\"", "numbered=\"no\"", "unnumbered"];
            if !attributes(lines.get(index))
                .is_some_and(|a| unnumbered.iter().any(|u| a.contains(u)))
            {
                section.number = numbering.next(section.depth);
            }
            sections.push(section);
        }
    }
    prefer_written_numbers(&mut sections);
    Contents { outline: Outline(sections), passages, prose: whole.clone() }
}

/// The lines of a YAML header, whose comments would pass for headings.
fn front_matter_len(lines: &[Line<'_>]) -> usize {
    let is_rule = |line: &Line<'_>| line.content.starts_with("---");
    match lines.split_first() {
        Some((first, rest)) if is_rule(first) => {
            rest.iter().position(is_rule).map_or(0, |at| at + 2)
        }
        _ => 0,
    }
}

/// What `{: …}` says about the block or heading above it.
fn attributes<'a>(line: Option<&Line<'a>>) -> Option<&'a str> {
    line?.content.strip_prefix("{:")
}

/// The language in `abnf`, `{.abnf}`, `.language-abnf` or `type="abnf"`.
fn kind(info: &str) -> &str {
    let info = info.split_once("type=").map_or(info, |(_, value)| value);
    let info = info.trim_start_matches([' ', '{', '.', '"']).trim_start_matches("language-");
    info.split([' ', '}', '"', ',']).next().unwrap_or_default()
}

fn heading(line: &Line<'_>, below: &str) -> Option<Section> {
    let text = line.content.trim_start_matches('#');
    let underlined = |mark| below.len() > 1 && below.bytes().all(|byte| byte == mark);
    let depth = match line.content.len() - text.len() {
        _ if line.indent > 3 || line.is_blank() => return None,
        marks @ 1..=6 if text.starts_with([' ', '\t']) => marks,
        0 if underlined(b'=') => 1,
        0 if underlined(b'-') => 2,
        _ => return None,
    };
    let (title, anchor) = text.split_once("{#").unwrap_or((text, ""));
    Some(Section {
        number: String::new(),
        title: title.trim().trim_end_matches(['#', ' ']).to_owned(),
        anchor: anchor.trim_end().trim_end_matches('}').to_owned(),
        depth,
        start: line.start,
    })
}

/// Where the author numbers the headings, counting them could only disagree.
fn prefer_written_numbers(sections: &mut [Section]) {
    let written = sections.iter().filter(|section| split_number(&section.title).is_some()).count();
    if written * 3 < sections.len() {
        return;
    }
    for section in sections {
        let (number, title) = split_number(&section.title).unwrap_or(("", &section.title));
        (section.number, section.title) = (number.to_owned(), title.to_owned());
    }
}

struct Fence<'a> {
    marker: &'a str,
    info: &'a str,
    /// Whether it stands in a block quote, so that each line starts with `>`.
    quoted: bool,
}

impl<'a> Fence<'a> {
    fn open(line: &'a str) -> Option<Self> {
        let in_list_or_quote = |c: char| c.is_ascii_digit() || " >-*+.)".contains(c);
        let fence = line.trim_start_matches(in_list_or_quote);
        let mark = fence.chars().next().filter(|mark| matches!(mark, '`' | '~'))?;
        let info = fence.trim_start_matches(mark);
        let marker = &fence[..fence.len() - info.len()];
        let quoted = line.starts_with('>');
        (marker.len() >= 3 && !info.contains(mark)).then(|| Self {
            marker,
            info: info.trim(),
            quoted,
        })
    }

    /// The block's text, and how many lines it takes up with its closing fence.
    fn content(&self, whole: &Excerpt, lines: &[Line<'_>]) -> (Excerpt, usize) {
        let mut excerpt = Excerpt::empty(whole.source());
        for (index, line) in lines.iter().enumerate() {
            let start = match line.content.strip_prefix('>') {
                _ if !self.quoted => line.start,
                Some(_) => line.end() - line.content.trim_start_matches('>').len(),
                None => return (excerpt, index),
            };
            let text = whole.text()[start..line.end()].trim();
            if text.starts_with(self.marker)
                && text.trim_start_matches(&self.marker[..1]).is_empty()
            {
                return (excerpt, index + 1);
            }
            excerpt.push_part(whole, start..whole.text().len().min(line.end() + 1));
        }
        (excerpt, lines.len())
    }
}
