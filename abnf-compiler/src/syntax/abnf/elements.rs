//! Turns pest's parse of one definition into a tree.

use std::collections::BTreeSet;
use std::ops::Range;

use pest::Parser;

use super::terminals;
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::{Excerpt, Span};
use crate::syntax::spacing::{squeeze, unusual_space};
use crate::syntax::{self, Author, Bounds, Case, Name, Node, NodeKind};

#[derive(pest_derive::Parser)]
#[grammar = "syntax/abnf/abnf.pest"]
struct Abnf;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

/// What follows a rule's name.
pub(super) struct Body<'a> {
    pub extends: bool,
    pub node: Node,
    /// Each with its offset in the excerpt.
    pub comments: Vec<(usize, &'a str)>,
    pub diagnostics: Vec<Diagnostic>,
    pub swallowed: Vec<String>,
}

pub(super) struct Reader<'a> {
    excerpt: &'a Excerpt,
    range: Range<usize>,
    author: Author,
    comments: Vec<(usize, &'a str)>,
    diagnostics: Vec<Diagnostic>,
    warned: BTreeSet<Code>,
    /// The first error after which the structure is anyone's guess, and its place.
    garbled: Option<(Span, Diagnostic)>,
    swallowed: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(excerpt: &'a Excerpt, range: Range<usize>, author: Author) -> Self {
        Self {
            excerpt,
            range,
            author,
            comments: Vec::new(),
            diagnostics: Vec::new(),
            warned: BTreeSet::new(),
            garbled: None,
            swallowed: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Body<'a> {
        let span = self.excerpt.span(self.range.clone());
        let (mut extends, mut node) = (false, Node { kind: NodeKind::Invalid, span });
        let mut before = span;
        match Abnf::parse(Rule::definition, &self.excerpt.text()[self.range.clone()]) {
            Ok(pairs) => {
                for pair in self.significant(pairs) {
                    match pair.as_rule() {
                        Rule::defined_as => {
                            before = self.span(&pair);
                            extends = self.defined_as(pair.as_str(), before);
                        }
                        Rule::alternation => node = self.alternation(pair, before),
                        Rule::close => {
                            self.garble(syntax::unopened(pair.as_str(), self.span(&pair)))
                        }
                        _ => {}
                    }
                }
            }
            Err(_) => self.garble(Diagnostic::new(Code::Syntax, "this is not ABNF").at(span)),
        }
        if let Some((place, error)) = self.garbled {
            self.diagnostics.retain(|earlier| earlier.is_error() && earlier.span() < Some(place));
            self.diagnostics.push(error);
            node = Node { kind: NodeKind::Invalid, span };
        }
        self.comments.sort_unstable();
        Body {
            extends,
            node,
            comments: self.comments,
            diagnostics: self.diagnostics,
            swallowed: self.swallowed,
        }
    }

    /// Records an error, or the rule's first warning of a kind.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        if diagnostic.is_error() || self.warned.insert(diagnostic.code) {
            self.diagnostics.push(diagnostic);
        }
    }

    pub fn name(&mut self, written: &str, span: Span) -> Name {
        let mut name = Name::new(written, Case::Insensitive);
        if self.author == Author::Publisher && name.label.take().is_some() {
            let help = "only a patch may write `LABEL:name`; a grammar has `<name, see [LABEL]>`";
            self.garble(syntax::not_a_name(written, span, help));
        }
        if name.text.contains('_') {
            let message = format!("the name `{}` has an underscore", brief(written));
            let warning = Diagnostic::new(Code::NameSpelling, message);
            self.report(warning.at(span).help("write `-` for `_`"));
        }
        name
    }

    fn garble(&mut self, error: Diagnostic) {
        let place = error.span().unwrap_or_default();
        self.garbled.get_or_insert((place, error));
    }

    fn span(&self, pair: &Pair<'a>) -> Span {
        let (span, base) = (pair.as_span(), self.range.start);
        self.excerpt.span(base + span.start()..base + span.end())
    }

    /// The pairs other than comments and spaces, which are noted.
    fn significant(&mut self, pairs: impl Iterator<Item = Pair<'a>>) -> Vec<Pair<'a>> {
        let mut significant = Vec::new();
        for pair in pairs {
            match pair.as_rule() {
                Rule::comment => {
                    self.comments.push((self.range.start + pair.as_span().start(), pair.as_str()))
                }
                Rule::unusual_space => {
                    self.report(unusual_space(first_character(&pair), self.span(&pair)));
                }
                _ => significant.push(pair),
            }
        }
        significant
    }

    /// Whether the operator extends a rule.
    fn defined_as(&mut self, operator: &str, span: Span) -> bool {
        let extends = operator.contains(['/', '|']);
        let standard = if extends { "=/" } else { "=" };
        if operator != standard {
            let code = if operator == "/=" { Code::Syntax } else { Code::DefinitionOperator };
            let diagnostic = Diagnostic::new(code, format!("`{operator}` is not ABNF's operator"));
            self.report(diagnostic.at(span).help(format!("write `{standard}`")));
        }
        extends
    }

    /// `before` is the operator or bracket in front, which is blamed if nothing follows it.
    fn alternation(&mut self, pair: Pair<'a>, mut before: Span) -> Node {
        let mut parts = Vec::new();
        for pair in self.significant(pair.into_inner()) {
            if pair.as_rule() == Rule::concatenation {
                parts.push(self.concatenation(pair, before));
                continue;
            }
            before = self.span(&pair);
            if pair.as_str() == "|" {
                let warning = Diagnostic::new(Code::Bar, "`|` separates alternatives here");
                self.report(warning.at(before).help("write `/`"));
            }
        }
        Node::combine(parts, NodeKind::Alternation)
    }

    fn concatenation(&mut self, pair: Pair<'a>, before: Span) -> Node {
        let mut parts: Vec<Node> = Vec::new();
        let (mut previous_end, mut minus) = (None, None);
        let mut items = self.significant(pair.into_inner()).into_iter().peekable();
        while let Some(mut item) = items.next() {
            if item.as_rule() == Rule::minus && self.author == Author::User {
                if parts.is_empty() || minus.is_some() || items.peek().is_none() {
                    self.garble(terminals::lone_minus(self.span(&item)));
                }
                (previous_end, minus) = (None, parts.pop());
                continue;
            }
            if previous_end == Some(item.as_span().start()) && item.as_rule() != Rule::foreign {
                let warning = Diagnostic::new(Code::MissingSpace, "two elements touch");
                self.report(warning.at(self.span(&item)).help("put a space between them"));
            }
            let mut repeat = None;
            if item.as_rule() == Rule::repeat {
                let end = item.as_span().end();
                match items.next_if(|next| next.as_span().start() == end) {
                    Some(element) => repeat = Some(std::mem::replace(&mut item, element)),
                    None if previous_end == Some(item.as_span().start()) => {
                        self.garble(terminals::postfix(item.as_str(), self.span(&item)));
                    }
                    None => {}
                }
            }
            if let ("=", Some(NodeKind::Name(name))) =
                (item.as_str(), parts.last().map(|p| &p.kind))
            {
                self.swallowed.push(name.text.clone());
            }
            previous_end = (item.as_rule() != Rule::foreign).then(|| item.as_span().end());
            let element = self.element(item);
            let element = match repeat {
                Some(repeat) => self.repetition(&repeat, element),
                None => element,
            };
            parts.push(match minus.take() {
                Some(kept) => self.exception(kept, element),
                None => element,
            });
        }
        if parts.is_empty() {
            let error = Diagnostic::new(Code::Syntax, "an element must follow here");
            let help = "add one, or write `\"\"` for the empty string";
            self.garble(error.at(before).help(help));
            return Node { kind: NodeKind::Invalid, span: before };
        }
        Node::combine(parts, NodeKind::Concatenation)
    }

    fn exception(&mut self, kept: Node, refused: Node) -> Node {
        let span = kept.span.to(refused.span);
        if let Some(error) = terminals::spaced_range(&kept.kind, &refused.kind, span) {
            self.report(error);
        }
        Node { kind: NodeKind::Exception(Box::new(kept), Box::new(refused)), span }
    }

    fn repetition(&mut self, repeat: &Pair<'a>, element: Node) -> Node {
        let (written, place) = (repeat.as_str(), self.span(repeat));
        let span = place.to(element.span);
        let bounds = terminals::bounds(written, place).unwrap_or_else(|error| {
            self.report(*error);
            Bounds::ANY
        });
        if !written.contains('#') {
            return Node { kind: NodeKind::Repetition(bounds, Box::new(element)), span };
        }
        let warning = Diagnostic::new(Code::List, "a `#` list is an extension of ABNF");
        self.report(warning.at(place).help("`1#e` is written `e *( OWS \",\" OWS e )`"));
        Node { kind: NodeKind::List(bounds, Box::new(element)), span }
    }

    fn element(&mut self, pair: Pair<'a>) -> Node {
        let (written, span) = (pair.as_str(), self.span(&pair));
        let read = match pair.as_rule() {
            Rule::group => return self.group(pair),
            Rule::name => Ok(NodeKind::Name(self.name(written, span))),
            Rule::string => Ok(self.string(&pair)),
            Rule::prose => Ok(self.prose(written, span)),
            Rule::number => terminals::number(written, span),
            Rule::single_quoted => Err(terminals::single_quoted(written, span).into()),
            Rule::curly_quoted => Err(terminals::unexpected(first_character(&pair), span).into()),
            Rule::foreign => Err(terminals::foreign(written, span).into()),
            rule => {
                self.garble(match rule {
                    Rule::too_deep => syntax::too_deep(first_byte(span)),
                    Rule::repeat => terminals::lone_repeat(written, span),
                    _ => terminals::unexpected(first_character(&pair), span),
                });
                Ok(NodeKind::Invalid)
            }
        };
        let kind = read.unwrap_or_else(|error| {
            self.report(*error);
            NodeKind::Invalid
        });
        Node { kind, span }
    }

    fn group(&mut self, pair: Pair<'a>) -> Node {
        let (opener, span) = (&pair.as_str()[..1], self.span(&pair));
        let start = self.range.start + pair.as_span().start();
        let open = self.excerpt.span(start..start + 1);
        let mut inner = self.significant(pair.into_inner()).into_iter();
        let alternation = inner.next().expect("the pest grammar gives every group an alternation");
        let node = self.alternation(alternation, open);
        let wanted = if opener == "(" { ")" } else { "]" };
        let close = inner.next().map(|close| (close.as_str(), self.span(&close)));
        if close.is_none_or(|(closer, _)| closer != wanted) {
            self.garble(syntax::unbalanced((opener, open), wanted, close));
        }
        match opener {
            "(" if matches!(node.kind, NodeKind::Name(_) | NodeKind::Prose(_)) => node,
            "(" => Node { span, ..node },
            _ => Node { kind: NodeKind::Repetition(Bounds::OPTIONAL, Box::new(node)), span },
        }
    }

    fn string(&mut self, pair: &Pair<'a>) -> NodeKind {
        let (prefix, rest) = pair.as_str().split_once('"').unwrap_or_default();
        let Some(content) = rest.strip_suffix('"') else {
            self.garble(terminals::unclosed_string(rest, self.span(pair)));
            return NodeKind::Invalid;
        };
        let start = self.range.start + pair.as_span().start() + prefix.len() + 1;
        for (at, character) in content.char_indices().filter(|(_, c)| !matches!(c, ' '..='~')) {
            let span = self.excerpt.span(start + at..start + at + character.len_utf8());
            if character != '\u{A0}' {
                self.report(terminals::unprintable(character, span));
                return NodeKind::Invalid;
            }
            self.report(unusual_space(character, span));
        }
        let sensitive = prefix.eq_ignore_ascii_case("%s");
        let case = if sensitive { Case::Sensitive } else { Case::Insensitive };
        NodeKind::Text(super::plain_spaces(content), case)
    }

    fn prose(&mut self, written: &str, span: Span) -> NodeKind {
        let Some(content) = written[1..].strip_suffix('>') else {
            self.garble(syntax::unbalanced(("<", first_byte(span)), ">", None));
            return NodeKind::Invalid;
        };
        if content.contains('\n') {
            let warning = Diagnostic::new(Code::MultilineProse, "prose runs over several lines");
            self.report(warning.at(span).help("put it on one line"));
        }
        NodeKind::Prose(squeeze(content))
    }
}

fn first_character(pair: &Pair<'_>) -> char {
    pair.as_str().chars().next().unwrap_or_default()
}

/// The span of the ASCII character that `span` starts with.
fn first_byte(span: Span) -> Span {
    Span { end: span.start + 1, ..span }
}
