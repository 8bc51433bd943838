//! From tokens to definitions.

use super::characters;
use super::lexer::{Dialect, Kind, Token, starts_line};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::{Comment, Excerpt, Span};
use crate::syntax::ebnf::tokens::guessed;
use crate::syntax::spacing::{self, squeeze};
use crate::syntax::{
    self, Author, Bounds, Case, Definition, MAX_DEPTH, Name, Node, NodeKind, Parsed,
};

type Result<T> = std::result::Result<T, Box<Diagnostic>>;

struct Reader<'a> {
    excerpt: &'a Excerpt,
    dialect: Dialect,
    author: Author,
    /// Whether the characters beyond ASCII are a guess.
    guessed: bool,
    /// What is left of the present rule's body, and the place of the token before that.
    rest: &'a [&'a Token],
    last: Span,
    depth: usize,
}

pub(super) fn read(
    excerpt: &Excerpt,
    tokens: &[Token],
    dialect: Dialect,
    (author, guessed): (Author, bool),
) -> Parsed {
    let (text, mut parsed) = (excerpt.text(), Parsed::default());
    let (remarks, code): (Vec<&Token>, Vec<&Token>) = tokens
        .iter()
        .filter(|token| token.kind != Kind::Note)
        .partition(|token| token.kind == Kind::Comment);
    let is_head = |&at: &usize| {
        code[at].kind == Kind::Name
            && code.get(at + 1).is_some_and(|next| next.kind == Kind::Defines)
    };
    let heads: Vec<usize> = (0..code.len()).filter(is_head).chain([code.len()]).collect();
    if heads[0] > 0 {
        let error = Diagnostic::new(Code::Syntax, "this text is not part of any rule");
        parsed.strays.push(
            error
                .at(excerpt.span(code[0].range.clone()))
                .help("a rule is `name ::= …`, and a comment is `/* … */`"),
        );
    }
    for pair in heads.iter().filter_map(|&head| code.get(head.checked_sub(1)?..=head)) {
        let (before, span) =
            (pair[0].range.clone(), excerpt.span(pair[0].range.start..pair[1].range.end));
        if pair[0].kind == Kind::Name
            && starts_line(&text[..before.start])
            && !starts_line(&text[..pair[1].range.start])
        {
            let error = Diagnostic::new(Code::Syntax, "in this dialect a name is one word");
            parsed.strays.push(error.at(span).help("join the words with `_`"));
        }
    }
    let mut remarks = &remarks[..];
    for rule in heads.windows(2).map(|pair| &code[pair[0]..pair[1]]) {
        let (start, end) = (rule[0].range.start, rule[rule.len() - 1].range.end);
        let breaks = |from: usize, to: usize| text[from..to].matches('\n').count();
        let (mut first, mut taken) = (
            remarks.partition_point(|remark| remark.range.start < start),
            remarks.partition_point(|remark| remark.range.start < end),
        );
        let (inside, mut range) = (first..taken, start..end);
        while let Some(above) =
            remarks[..first].last().filter(|above| breaks(above.range.end, range.start) < 2)
        {
            (first, range.start) = (first - 1, above.range.start);
        }
        while let Some(beside) = remarks.get(taken).filter(|beside| {
            text[range.end..beside.range.start].trim_matches([' ', '\t']).is_empty()
        }) {
            (taken, range.end) = (taken + 1, beside.range.end);
        }
        parsed.comments.extend(comments(excerpt, &remarks[..first]));
        let mut reader = Reader {
            excerpt,
            dialect,
            author,
            guessed,
            rest: &rule[2..],
            last: excerpt.span(rule[1].range.clone()),
            depth: 0,
        };
        let mut definition = reader.definition(rule[0]);
        // Go states in a comment what it has no notation for.
        if let (NodeKind::Text(empty, _), 2..=3, Some(remark)) =
            (&definition.body.kind, rule.len(), remarks[inside.start..taken].first())
            && empty.is_empty()
            && !["empty", "nothing", "epsilon"].contains(
                &text[remark.range.clone()].trim_matches(|char: char| !char.is_alphabetic()),
            )
            && rule.iter().all(|token| token.kind != Kind::Literal)
        {
            let prose: Vec<String> =
                comments(excerpt, &[remark]).into_iter().map(|line| line.text).collect();
            definition.body = Node {
                kind: NodeKind::Prose(prose.join(" ")),
                span: excerpt.span(remark.range.clone()),
            };
        }
        let lines = spacing::lines(
            &text[text[..range.start].trim_end_matches([' ', '\t']).len()..range.end],
        );
        (definition.text, definition.comments) =
            (spacing::unindent(&lines, lines[0].indent), comments(excerpt, &remarks[first..taken]));
        parsed.definitions.push(definition);
        remarks = &remarks[taken..];
    }
    parsed.comments.extend(comments(excerpt, remarks));
    parsed
}

/// The lines of comments, without their markers.
fn comments(excerpt: &Excerpt, tokens: &[&Token]) -> Vec<Comment> {
    let lines = tokens.iter().flat_map(|token| {
        let (written, span) =
            (&excerpt.text()[token.range.clone()], excerpt.span(token.range.clone()));
        let is_block = ["/*", "(*", "<?"].iter().any(|open| written.starts_with(open));
        let inside = if is_block {
            &written[2..written.len() - 2]
        } else {
            written.trim_start_matches(['/', '#'])
        };
        inside
            .lines()
            .map(move |line| Comment { text: squeeze(line.trim().trim_matches('*')), span })
    });
    lines.filter(|comment| !comment.text.is_empty()).collect()
}

impl<'a> Reader<'a> {
    fn definition(&mut self, head: &Token) -> Definition {
        let (span, mut diagnostics) = (self.excerpt.span(head.range.clone()), Vec::new());
        let name = self.name(head).unwrap_or_else(|error| {
            diagnostics.push(*error);
            Name { label: None, text: self.text(head).to_owned(), case: Case::Sensitive }
        });
        let body = self.body().unwrap_or_else(|error| {
            diagnostics.push(*error);
            Node { kind: NodeKind::Invalid, span }
        });
        let (text, comments, swallowed) = Default::default();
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

    fn body(&mut self) -> Result<Node> {
        let body = self.alternation()?;
        let ended = self.take(Kind::Sign(';')).or_else(|| self.take(Kind::Sign('.')));
        match self.rest.first() {
            None => Ok(body),
            Some(token) if ended.is_none() && matches!(token.kind, Kind::Sign(')' | ']' | '}')) => {
                Err(syntax::unopened(self.text(token), self.excerpt.span(token.range.clone()))
                    .into())
            }
            Some(token) => Err(self.unexpected(token)),
        }
    }

    fn text(&self, token: &Token) -> &'a str {
        &self.excerpt.text()[token.range.clone()]
    }

    fn next(&mut self) -> Option<&'a Token> {
        let token = self.rest.split_off_first()?;
        self.last = self.excerpt.span(token.range.clone());
        Some(token)
    }

    fn take(&mut self, kind: Kind) -> Option<&'a Token> {
        self.rest.first().filter(|token| token.kind == kind)?;
        self.next()
    }

    fn unexpected(&self, token: &Token) -> Box<Diagnostic> {
        let (written, span) = (self.text(token), self.excerpt.span(token.range.clone()));
        let (message, help) = match written.as_bytes() {
            [b'"' | b'\'' | b'`'] => (
                "this literal is not closed on its line".to_owned(),
                "write a quote itself in the other kind, as in `'\"'`",
            ),
            [b'"' | b'\'', _, ..] if token.kind == Kind::Invalid => (
                "two literals touch, and in this dialect no quote is doubled".to_owned(),
                "put a space between them, or write a quote in the other kind, as in `'\"'`",
            ),
            [b'*'] => (
                "this `*` stands before an element".to_owned(),
                "write it directly after what repeats",
            ),
            [b'#', ..] => (
                format!("`{}` is no value", brief(written)),
                "write one as in `#x20`, and a space after the `#` of a comment",
            ),
            [b'/' | b'(', b'*', ..] => ("this comment is never closed".to_owned(), "close it"),
            _ => (
                format!("unexpected `{}` in a rule", brief(written)),
                "put it in quotes to match it; a comment is `/* … */`",
            ),
        };
        let lookalike = written.chars().next().and_then(|first| syntax::lookalike(first, span));
        lookalike
            .unwrap_or_else(|| Diagnostic::new(Code::Syntax, message).at(span).help(help))
            .into()
    }

    fn name(&self, token: &Token) -> Result<Name> {
        let name = Name::new(self.text(token).trim_matches(['<', '>']), Case::Sensitive);
        if name.label.is_some() && self.author == Author::Publisher {
            let span = self.excerpt.span(token.range.clone());
            return Err(syntax::not_a_name(
                self.text(token),
                span,
                "only a patch may write `LABEL:name`",
            )
            .into());
        }
        Ok(name)
    }

    fn alternation(&mut self) -> Result<Node> {
        let mut parts = vec![self.sequence()?];
        while self.take(Kind::Sign('|')).is_some() {
            parts.push(self.sequence()?);
        }
        Ok(Node::combine(parts, NodeKind::Alternation))
    }

    fn sequence(&mut self) -> Result<Node> {
        let mut parts = Vec::new();
        while self
            .rest
            .first()
            .is_some_and(|next| !matches!(next.kind, Kind::Sign('|' | ')' | ']' | '}' | ';' | '.')))
        {
            parts.push(self.exception()?);
            self.take(Kind::Sign(','));
        }
        if parts.is_empty() {
            return Ok(Node {
                kind: NodeKind::Text(String::new(), Case::Sensitive),
                span: self.last,
            });
        }
        Ok(Node::combine(parts, NodeKind::Concatenation))
    }

    fn exception(&mut self) -> Result<Node> {
        let (mut kept, depth) = (self.repetition()?, self.depth);
        while let Some(sign) = self.take(Kind::Sign('-')).or_else(|| self.take(Kind::Through)) {
            self.descend()?;
            let other = self.repetition()?;
            let span = kept.span.to(other.span);
            // Between two characters, `-` could take nothing away.
            let kind = match (single(&kept), single(&other)) {
                (Some(low), Some(high)) => characters::range(low, high, span)?,
                _ if sign.kind == Kind::Through => {
                    let error =
                        Diagnostic::new(Code::Syntax, "a range has one character at each end");
                    return Err(error.at(span).help("write it as in `\"a\" … \"z\"`").into());
                }
                _ => NodeKind::Exception(kept.into(), other.into()),
            };
            kept = Node { kind, span };
        }
        self.depth = depth;
        Ok(kept)
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(syntax::too_deep(self.last).into()) } else { Ok(()) }
    }

    fn repetition(&mut self) -> Result<Node> {
        let (mut body, depth) = (self.primary()?, self.depth);
        loop {
            let bounds = match self.rest.first().map(|token| (token.kind, self.text(token))) {
                Some((Kind::Sign('?'), _)) => Ok(Bounds::OPTIONAL),
                Some((Kind::Sign('*'), _)) => Ok(Bounds::ANY),
                Some((Kind::Sign('+'), _)) => Ok(Bounds { min: 1, max: None }),
                Some((Kind::Count, count)) => {
                    let count =
                        count.trim_matches(['{', '}']).replace(' ', "").replacen(',', "*", 1);
                    syntax::abnf::bounds(&count, self.excerpt.span(self.rest[0].range.clone()))
                }
                _ => break,
            };
            self.next();
            self.descend()?;
            body = Node {
                span: body.span.to(self.last),
                kind: NodeKind::Repetition(bounds?, body.into()),
            };
        }
        self.depth = depth;
        Ok(body)
    }

    fn primary(&mut self) -> Result<Node> {
        let Some(token) = self.next() else {
            return Err(Diagnostic::new(Code::Syntax, "an element must follow here")
                .at(self.last)
                .help("add one")
                .into());
        };
        let (written, span, escapes) = (self.text(token), self.last, self.dialect.escapes);
        let kind = match token.kind {
            Kind::Literal | Kind::Class if self.guessed && !written.is_ascii() => {
                return Err(guessed(span).into());
            }
            Kind::Name => NodeKind::Name(self.name(token)?),
            Kind::Value => NodeKind::Values(vec![characters::value(written, span)?]),
            Kind::Class => return characters::class(written, escapes, span),
            Kind::Literal => {
                let values = characters::literal(written, escapes, span)?;
                let text =
                    values.iter().map(|&value| char::from_u32(value)).collect::<Option<String>>();
                text.map_or(NodeKind::Values(values), |text| NodeKind::Text(text, Case::Sensitive))
            }
            Kind::Sign(open @ ('(' | '[' | '{')) => return self.group(open, (written, span)),
            _ => return Err(self.unexpected(token)),
        };
        Ok(Node { kind, span })
    }

    fn group(&mut self, open: char, opener: (&str, Span)) -> Result<Node> {
        let (wanted, bounds) = match open {
            '[' => ("]", Some(Bounds::OPTIONAL)),
            '{' => ("}", Some(Bounds::ANY)),
            _ => (")", None),
        };
        self.descend()?;
        let inner = self.alternation()?;
        self.depth -= 1;
        let close = self.next().filter(|token| matches!(token.kind, Kind::Sign(')' | ']' | '}')));
        let close = close.map(|token| (self.text(token), self.last));
        if close.is_none_or(|close| close.0 != wanted) {
            return Err(syntax::unbalanced(opener, wanted, close).into());
        }
        Ok(match bounds {
            Some(bounds) => Node {
                kind: NodeKind::Repetition(bounds, inner.into()),
                span: opener.1.to(self.last),
            },
            None => inner,
        })
    }
}

/// The value of a literal of one character.
fn single(node: &Node) -> Option<u32> {
    match &node.kind {
        NodeKind::Text(text, _) if text.chars().count() == 1 => text.chars().next().map(u32::from),
        NodeKind::Values(values) if values.len() == 1 => Some(values[0]),
        _ => None,
    }
}
