//! Turns pest's parse of one production into a tree.

use std::iter::Peekable;

use super::vocabulary::{Division, MAX_WORDS, Reading, Word, spell};
use super::{Context, Pair, Rule, range, tokens};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::Span;
use crate::syntax::spacing::{squeeze, unusual_space};
use crate::syntax::{self, Author, Bounds, Case, Definition, Name, Node, NodeKind};

/// A part of a sequence, once words have become names.
enum Item {
    Primary(Node),
    Count(u32, Span),
    Minus(Span),
    Comma,
}

type Items = Peekable<std::vec::IntoIter<Item>>;

pub(super) struct Reader<'a> {
    context: Context<'a>,
    pub comments: Vec<Pair<'a>>,
    diagnostics: Vec<Diagnostic>,
    /// The first error after which the structure is anyone's guess.
    garbled: Option<Diagnostic>,
    has_unusual_space: bool,
}

impl<'a> Reader<'a> {
    pub fn new(context: Context<'a>) -> Self {
        let (comments, diagnostics, garbled, has_unusual_space) = Default::default();
        Self { context, comments, diagnostics, garbled, has_unusual_space }
    }

    /// The definition, without its text and comments. `is_last` says that no rule follows.
    pub fn production(&mut self, pair: Pair<'a>, is_last: bool) -> Definition {
        let end = range(&pair).start + pair.as_str().trim_end().len();
        let mut pairs = self.significant(pair).into_iter();
        let head = pairs.next().expect("the pest grammar starts a production with its name");
        let span = self.span(&head);
        let name = self.name(&squeeze(head.as_str()), span);
        if name.text.split([' ', '-']).count() > MAX_WORDS {
            let message = format!("this name has more than {MAX_WORDS} words");
            self.garble(Diagnostic::new(Code::Limit, message).at(span).help("shorten it"));
        }
        let mut body = Node { kind: NodeKind::Invalid, span };
        let mut terminated = false;
        for pair in pairs {
            let (written, span) = (pair.as_str(), self.span(&pair));
            match pair.as_rule() {
                Rule::defined_as if written != "=" => {
                    let message = format!("`{}` is not EBNF's operator", brief(written));
                    let warning = Diagnostic::new(Code::DefinitionOperator, message);
                    self.diagnostics.push(warning.at(span).help("write `=`"));
                }
                Rule::alternation => body = self.alternation(pair),
                Rule::close => self.garble(syntax::unopened(written, span)),
                Rule::terminator => terminated = true,
                _ => {}
            }
        }
        if !terminated {
            let code = if is_last { Code::MissingTerminator } else { Code::Syntax };
            let message = format!("the rule `{}` has no terminator", brief(&name.text));
            let place = self.context.excerpt.span(end..end);
            let diagnostic =
                Diagnostic::new(code, message).at(place).help("end it with `;` or `.`");
            self.diagnostics.extend(self.garbled.is_none().then_some(diagnostic));
        }
        if let Some(error) = self.garbled.take() {
            self.diagnostics = vec![error];
            body.kind = NodeKind::Invalid;
        }
        let (text, comments, swallowed) = Default::default();
        let diagnostics = std::mem::take(&mut self.diagnostics);
        Definition {
            name,
            span,
            extends: false,
            body,
            text,
            comments,
            diagnostics,
            swallowed,
            doubtful: false,
        }
    }

    fn garble(&mut self, error: Diagnostic) {
        self.garbled.get_or_insert(error);
    }

    fn span(&self, pair: &Pair<'a>) -> Span {
        self.context.excerpt.span(range(pair))
    }

    fn name(&mut self, written: &str, span: Span) -> Name {
        let mut name = Name::new(written, Case::Sensitive);
        if self.context.author == Author::Publisher && name.label.take().is_some() {
            self.garble(syntax::not_a_name(written, span, "only a patch may write `LABEL:name`"));
        }
        name
    }

    /// The pairs inside one, other than comments and spaces, which are noted.
    fn significant(&mut self, pair: Pair<'a>) -> Vec<Pair<'a>> {
        let mut significant = Vec::new();
        for pair in pair.into_inner() {
            match (pair.as_rule(), pair.as_str().chars().next()) {
                (Rule::comment, _) => self.comments.push(pair),
                (Rule::unusual_space, Some(space)) => {
                    if !std::mem::replace(&mut self.has_unusual_space, true) {
                        self.diagnostics.push(unusual_space(space, self.span(&pair)));
                    }
                }
                _ => significant.push(pair),
            }
        }
        significant
    }

    fn alternation(&mut self, pair: Pair<'a>) -> Node {
        let mut sequences = self.significant(pair);
        sequences.retain(|pair| pair.as_rule() == Rule::sequence);
        let parts = sequences.into_iter().map(|pair| self.sequence(pair)).collect();
        Node::combine(parts, NodeKind::Alternation)
    }

    fn sequence(&mut self, pair: Pair<'a>) -> Node {
        let start = range(&pair).start;
        let mut items = self.items(pair).into_iter().peekable();
        let mut parts = Vec::new();
        while let Some(item) = items.peek() {
            match *item {
                Item::Comma => drop(items.next()),
                Item::Minus(span) => {
                    let error = Diagnostic::new(Code::Syntax, "this `-` has no factor to its left");
                    self.garble(error.at(span).help("two exceptions are written `(a - b) - c`"));
                    items.next();
                }
                Item::Primary(Node { span, .. }) | Item::Count(_, span) => {
                    parts.push(self.term(&mut items, span));
                }
            }
        }
        if parts.is_empty() {
            return empty(self.context.excerpt.span(start..start));
        }
        Node::combine(parts, NodeKind::Concatenation)
    }

    fn term(&mut self, items: &mut Items, start: Span) -> Node {
        let left = self.factor(items, start);
        let Some(Item::Minus(minus)) = items.next_if(|item| matches!(item, Item::Minus(_))) else {
            return left;
        };
        let right = self.factor(items, minus);
        Node {
            span: left.span.to(right.span),
            kind: NodeKind::Exception(left.into(), right.into()),
        }
    }

    /// The standard lets a factor be empty, as the right one is in `{x}-`; it is then at `here`.
    fn factor(&mut self, items: &mut Items, here: Span) -> Node {
        let count = items.next_if(|item| matches!(item, Item::Count(..)));
        let primary = match items.next_if(|item| matches!(item, Item::Primary(_))) {
            Some(Item::Primary(node)) => Some(node),
            _ => None,
        };
        match (count, primary) {
            (Some(Item::Count(count, span)), Some(body)) => {
                let span = span.to(body.span);
                let (min, body) = match body.kind {
                    // `3 * [x]` is how EBNF says "at most 3". Read so, an engine need not keep
                    // every way of leaving some of the options out.
                    NodeKind::Repetition(Bounds { min: 0, max: Some(1) }, inner) => (0, inner),
                    _ => (count, Box::new(body)),
                };
                Node { span, kind: NodeKind::Repetition(Bounds { min, max: Some(count) }, body) }
            }
            (Some(Item::Count(_, span)), None) => {
                let error = Diagnostic::new(Code::Syntax, "this count has nothing to repeat");
                self.garble(error.at(span).help("write it as in `3 * x` or `2 * (3 * x)`"));
                empty(span)
            }
            (_, primary) => primary.unwrap_or_else(|| empty(here)),
        }
    }

    fn items(&mut self, sequence: Pair<'a>) -> Vec<Item> {
        let pairs = self.significant(sequence);
        let mut items = Vec::new();
        for run in pairs.chunk_by(|a, b| a.as_rule() == Rule::phrase && b.as_rule() == Rule::phrase)
        {
            let (pair, span) = (&run[0], self.span(&run[0]));
            match pair.as_rule() {
                Rule::phrase => self.names(run, &mut items),
                Rule::comma => items.push(Item::Comma),
                Rule::minus => items.push(Item::Minus(span)),
                Rule::count => {
                    let digits = pair.as_str().trim_end_matches('*').trim_end();
                    let count = digits.parse().unwrap_or_else(|_| {
                        self.diagnostics.push(syntax::too_large(digits, span));
                        0
                    });
                    items.push(Item::Count(count, span));
                }
                Rule::group => items.push(Item::Primary(self.group(pair.clone()))),
                _ => {
                    let kind = self.terminal(pair).unwrap_or_else(|error| {
                        self.garble(*error);
                        NodeKind::Invalid
                    });
                    items.push(Item::Primary(Node { kind, span }));
                }
            }
        }
        items
    }

    fn terminal(&self, pair: &Pair<'a>) -> Result<NodeKind, Box<Diagnostic>> {
        let (written, span) = (pair.as_str(), self.span(pair));
        match pair.as_rule() {
            Rule::literal => {
                Ok(NodeKind::Text(tokens::literal(written, span, self.context)?, Case::Sensitive))
            }
            Rule::special => match written[1..].strip_suffix('?') {
                Some(content) => Ok(tokens::special(content, span)),
                None => Err(Diagnostic::new(Code::Syntax, "this `?` is never closed")
                    .at(span)
                    .help("prose is written `? … ?`, and an option `[ x ]`")
                    .into()),
            },
            _ => Err(tokens::unexpected(written, span).into()),
        }
    }

    fn group(&mut self, pair: Pair<'a>) -> Node {
        let span = self.span(&pair);
        let pairs = self.significant(pair);
        let [open, inner, close @ ..] = &pairs[..] else {
            unreachable!("the pest grammar gives every group a bracket and an alternation")
        };
        let node = self.alternation(inner.clone());
        let (closers, bounds) = match open.as_str() {
            "[" => (["]", "/)"], Some(Bounds::OPTIONAL)),
            "(/" => (["/)", "]"], Some(Bounds::OPTIONAL)),
            "{" => (["}", ":)"], Some(Bounds::ANY)),
            "(:" => ([":)", "}"], Some(Bounds::ANY)),
            _ => ([")", ")"], None),
        };
        let close = close.first().map(|close| (close.as_str(), self.span(close)));
        if close.is_none_or(|(closer, _)| !closers.contains(&closer)) {
            self.garble(syntax::unbalanced((open.as_str(), self.span(open)), closers[0], close));
        }
        match bounds {
            Some(bounds) => Node { kind: NodeKind::Repetition(bounds, Box::new(node)), span },
            None => node,
        }
    }

    /// Divides adjacent words into names. A hyphen that lies in no name is an exception.
    fn names(&mut self, phrases: &[Pair<'a>], items: &mut Vec<Item>) {
        let (words, spans): (Vec<_>, Vec<_>) = phrases.iter().flat_map(|p| self.words(p)).unzip();
        let reading = match self.context.vocabulary.divide(&words) {
            Division::One(reading) => reading,
            Division::Unknown(_) if self.context.has_commas => Vec::from_iter(Some(0..words.len())),
            Division::Unknown(reading) => reading,
            Division::Ambiguous(longest, _)
                if self.context.has_commas
                    && longest.len() == 1
                    && !words.iter().any(|word| word.hyphenated) =>
            {
                longest
            }
            Division::Ambiguous(one, other) => {
                let (one, other) = (describe(&words, &one), describe(&words, &other));
                let message = format!("these words could be `{one}` or `{other}`");
                let span = spans[0].to(spans[spans.len() - 1]);
                let help = "rename one of the rules, or put commas between separate names";
                self.diagnostics
                    .push(Diagnostic::new(Code::AmbiguousName, message).at(span).help(help));
                return items.push(Item::Primary(Node { kind: NodeKind::Invalid, span }));
            }
        };
        for name in reading {
            let span = spans[name.start].to(spans[name.end - 1]);
            if words[name.start].hyphenated {
                items.push(Item::Minus(Span {
                    start: spans[name.start - 1].end,
                    end: span.start,
                    ..span
                }));
            }
            let kind = NodeKind::Name(self.name(&spell(&words[name]), span));
            items.push(Item::Primary(Node { kind, span }));
        }
    }

    fn words(&self, phrase: &Pair<'a>) -> Vec<(Word<'a>, Span)> {
        let is_break = |character| matches!(character, ' ' | '\t' | '\u{A0}' | '-');
        let (mut words, mut at, mut hyphenated) = (Vec::new(), range(phrase).start, false);
        for piece in phrase.as_str().split_inclusive(is_break) {
            let text = piece.trim_end_matches(is_break);
            if !text.is_empty() {
                words.push((
                    Word { text, hyphenated },
                    self.context.excerpt.span(at..at + text.len()),
                ));
            }
            (at, hyphenated) = (at + piece.len(), piece.ends_with('-'));
        }
        words
    }
}

fn empty(span: Span) -> Node {
    Node { kind: NodeKind::Text(String::new(), Case::Sensitive), span }
}

/// A reading as the standard's form would write it.
fn describe(words: &[Word<'_>], reading: &Reading) -> String {
    let mut text = String::new();
    for name in reading {
        if !text.is_empty() {
            text += if words[name.start].hyphenated { " - " } else { ", " };
        }
        text += &spell(&words[name.clone()]);
    }
    brief(&text)
}
