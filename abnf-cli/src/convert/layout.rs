//! Rules and comments on lines.

use std::collections::BTreeMap;

use abnf_compiler::diagnostic::escape;
use abnf_compiler::grammar::Rule;
use abnf_compiler::source::{Comment, SourceId, Span};
use abnf_compiler::{Loaded, Notation, Sources};

use super::phrase::{Phrase, Word};

/// The length at which a line is broken, comments aside.
const WIDTH: usize = 78;

/// The deepest that a continuation line is indented, however long the rule's name.
const MAX_INDENT: usize = 24;

/// More alternatives than this share lines, instead of getting one each.
const MAX_STACKED: usize = 12;

/// One line of a comment.
pub(super) fn comment(text: &str, notation: Notation) -> String {
    let text = escape(text);
    match notation {
        Notation::Abnf => format!("; {text}").trim_end().to_owned(),
        Notation::Ebnf => format!("(* {} *)", text.replace("(*", "( *").replace("*)", "* )")),
    }
}

/// The text of a grammar so far.
pub(super) struct Layout<'a> {
    notation: Notation,
    sources: &'a Sources,
    /// The comments that belong to no rule and are not yet written.
    loose: BTreeMap<Span, Vec<&'a Comment>>,
    /// The source of the last rule.
    source: Option<SourceId>,
    lines: Vec<String>,
}

impl<'a> Layout<'a> {
    pub fn new(notation: Notation, loaded: &'a Loaded) -> Self {
        let mut loose: BTreeMap<Span, Vec<&Comment>> = BTreeMap::new();
        loaded
            .comments
            .iter()
            .for_each(|comment| loose.entry(comment.span).or_default().push(comment));
        Self { notation, sources: &loaded.sources, loose, source: None, lines: Vec::new() }
    }

    pub fn rule(&mut self, rule: &Rule, name: &str, body: Phrase) {
        let Span { source, start, .. } = rule.span;
        if let Some(previous) = self.source.replace(source).filter(|&other| other != source) {
            self.loose_before(previous, u32::MAX);
            self.blank_line();
        }
        self.loose_before(source, start);

        let is_above = |found: &&Comment| found.span.source == source && found.span.start < start;
        let (above, inside): (Vec<_>, Vec<_>) = rule.comments.iter().partition(is_above);
        let mut lines: Vec<String> = above.iter().map(|found| self.comment(found)).collect();
        lines.extend(self.definition(name, body.words, &inside));
        let stands_apart = lines.len() > 1;
        if stands_apart {
            self.blank_line();
        }
        self.lines.extend(lines);
        if stands_apart {
            self.blank_line();
        }
    }

    pub fn finish(mut self) -> String {
        while let Some((&Span { source, .. }, _)) = self.loose.first_key_value() {
            self.loose_before(source, u32::MAX);
        }
        self.lines.pop_if(|line| line.is_empty());
        self.lines.into_iter().map(|line| line + "\n").collect()
    }

    fn comment(&self, found: &Comment) -> String {
        comment(&found.text, self.notation)
    }

    fn blank_line(&mut self) {
        if self.lines.last().is_some_and(|line| !line.is_empty()) {
            self.lines.push(String::new());
        }
    }

    /// Writes the loose comments of a source that start before `end`, in their paragraphs.
    fn loose_before(&mut self, source: SourceId, end: u32) {
        let within = Span { source, start: 0, end: 0 }..Span { source, start: end, end: 0 };
        let spans: Vec<Span> = self.loose.range(within).map(|(&span, _)| span).collect();
        let text = self.sources[source].text();
        let adjoin = |a: &Span, b: &Span| {
            text[a.end as usize..b.start as usize].matches('\n').nth(1).is_none()
        };
        for paragraph in spans.chunk_by(adjoin) {
            self.blank_line();
            let comments = paragraph.iter().filter_map(|span| self.loose.remove(span)).flatten();
            self.lines.extend(comments.map(|found| comment(&found.text, self.notation)));
            self.blank_line();
        }
    }

    fn definition(&self, name: &str, mut words: Vec<Word>, comments: &[&Comment]) -> Vec<String> {
        if let (Notation::Ebnf, Some(last)) = (self.notation, words.last_mut()) {
            last.text += " ;";
        }
        let notes = attach(&words, comments);
        let margin = " ".repeat((name.chars().count() + 1).min(MAX_INDENT));
        let length = name.len() + 2 + words.iter().map(|word| word.text.len() + 1).sum::<usize>();
        let is_broken = length > WIDTH || notes[..words.len() - 1].iter().any(|n| !n.is_empty());
        let alternatives = 1 + words.iter().filter(|word| word.starts_alternative).count();
        let stacks = is_broken && (alternatives <= MAX_STACKED || alternatives < words.len());

        let (mut lines, mut line) = (Vec::new(), Some(format!("{name} =")));
        for (index, (word, notes)) in words.iter().zip(notes).enumerate() {
            let breaks = |line: &mut String| {
                stacks && word.starts_alternative || line.len() + 1 + word.text.len() > WIDTH
            };
            lines.extend(line.take_if(|line| index > 0 && breaks(line)));
            match &mut line {
                Some(line) => *line += &format!(" {}", word.text),
                None if word.starts_alternative => line = Some(format!("{margin}{}", word.text)),
                None => line = Some(format!("{margin}  {}", word.text)),
            }
            for note in notes {
                let text = self.comment(note);
                match line.take() {
                    Some(code) if self.follows_code(note) => lines.push(format!("{code}  {text}")),
                    code => lines.extend(code.into_iter().chain([format!("{margin}  {text}")])),
                }
            }
        }
        lines.extend(line);
        lines
    }

    fn follows_code(&self, comment: &Comment) -> bool {
        let before = &self.sources[comment.span.source].text()[..comment.span.start as usize];
        before
            .chars()
            .rfind(|&char| char == '\n' || !char.is_whitespace())
            .is_some_and(|c| c != '\n')
    }
}

/// For each word, the comments to follow it: those written after it and before any later word.
fn attach<'c>(words: &[Word], comments: &[&'c Comment]) -> Vec<Vec<&'c Comment>> {
    let mut order: Vec<(Span, usize)> = words.iter().map(|word| word.span).zip(0..).collect();
    order.sort_unstable();
    let mut notes = vec![Vec::new(); words.len()];
    let mut place = 0;
    for &comment in comments {
        let before = order.partition_point(|&(span, _)| span < comment.span);
        // Comments keep their order, even where a repeated body puts the words out of theirs.
        place = order[before.saturating_sub(1)].1.max(place);
        notes[place].push(comment);
    }
    notes
}
