//! An element of a selector: the form of an expression, without its place.

use crate::grammar::{Case, Expr, ExprKind, Grammar, RuleId, lists};
use crate::syntax::Bounds;

/// The form of an expression.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Element {
    /// A reference.
    Rule(RuleId),
    /// A string, or values in a row.
    Literal(Vec<u32>, Spelling),
    /// One value between two bounds.
    Range(u32, u32),
    /// Each in turn.
    Sequence(Vec<Element>),
    /// Any one.
    Choice(Vec<Element>),
    /// `min*max body`.
    Repeat(u32, Option<u32>, Box<Element>),
    /// `min#max body`.
    List(u32, Option<u32>, Box<Element>),
    /// The first without the second.
    Exception(Box<[Element; 2]>),
    /// What the grammar does not state.
    Unknown,
}

/// Which literals a literal names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spelling {
    /// Any that matches it.
    Any,
    /// One that matches just this.
    Sensitive,
    /// One that matches this in either case.
    Insensitive,
}

impl Element {
    /// The form that names only expressions with the language and the parses of `expr`.
    pub fn of(expr: &Expr) -> Self {
        let all = |parts: &[Expr]| parts.iter().map(Self::of).collect();
        match &expr.kind {
            ExprKind::Text(text, case) => {
                let either = *case == Case::Insensitive;
                let spelling = if either { Spelling::Insensitive } else { Spelling::Sensitive };
                Self::Literal(text.chars().map(u32::from).collect(), spelling)
            }
            ExprKind::Values(values) => Self::Literal(values.clone(), Spelling::Sensitive),
            ExprKind::Range(low, high) => Self::Range(*low, *high),
            ExprKind::Rule(rule) => Self::Rule(*rule),
            ExprKind::Concatenation(parts) => Self::Sequence(all(parts)),
            ExprKind::Alternation(parts) => Self::Choice(all(parts)),
            ExprKind::Repetition { min, max, body } => {
                Self::Repeat(*min, *max, Box::new(Self::of(body)))
            }
            ExprKind::Exception(kept, refused) => {
                Self::Exception(Box::new([Self::of(kept), Self::of(refused)]))
            }
            ExprKind::Unknown
            | ExprKind::Capture(..)
            | ExprKind::Mark(_)
            | ExprKind::Counting(..) => Self::Unknown,
        }
    }

    /// Whether `expr` is written this way.
    pub fn names(&self, expr: &Expr) -> bool {
        match (self, &expr.kind) {
            (Self::Rule(own), ExprKind::Rule(rule)) => own == rule,
            (Self::Literal(own, spelling), ExprKind::Text(text, case)) => {
                spelling.names(own, text.chars().map(u32::from), *case)
            }
            (Self::Literal(own, spelling), ExprKind::Values(values)) => {
                spelling.names(own, values.iter().copied(), Case::Sensitive)
            }
            (Self::Range(from, to), ExprKind::Range(low, high)) => (from, to) == (low, high),
            (Self::Sequence(own), ExprKind::Concatenation(parts))
            | (Self::Choice(own), ExprKind::Alternation(parts)) => {
                own.len() == parts.len() && own.iter().zip(parts).all(|(own, part)| own.names(part))
            }
            (Self::Repeat(from, to, own), ExprKind::Repetition { min, max, body }) => {
                (from, to) == (min, max) && own.names(body)
            }
            (
                &Self::List(min, max, ref own),
                ExprKind::Concatenation(_) | ExprKind::Repetition { .. },
            ) => lists::element(expr).is_some_and(|element| {
                let mut forms = lists::readings(Bounds { min, max }, element, expr);
                own.names(element) && forms.any(|form| form.is_like(expr))
            }),
            (Self::Exception(own), ExprKind::Exception(kept, refused)) => {
                own[0].names(kept) && own[1].names(refused)
            }
            (Self::Unknown, ExprKind::Unknown) => true,
            _ => false,
        }
    }

    /// Elements in a row, as ABNF.
    pub(super) fn row(elements: &[Self], grammar: &Grammar) -> String {
        elements.iter().map(|element| element.text(grammar)).collect::<Vec<_>>().join(" ")
    }

    fn text(&self, grammar: &Grammar) -> String {
        let count = |min: u32, max: Option<u32>, sign: char, body: &Self| {
            let (from, to) = (Some(min).filter(|&min| min > 0), max.filter(|_| sign != ' '));
            let [from, to] = [from, to].map(|bound| bound.map_or(String::new(), |n| n.to_string()));
            let count = format!("{from}{sign}{to}");
            match body {
                Self::Repeat(..) | Self::List(..) => {
                    format!("{}( {} )", count.trim_end(), body.text(grammar))
                }
                _ => count.trim_end().to_owned() + &body.text(grammar),
            }
        };
        match self {
            Self::Rule(rule) => grammar[*rule].qualified_name(),
            Self::Literal(values, spelling) => spelling.text(values),
            Self::Range(low, high) => format!("%x{low:02X}-{high:02X}"),
            Self::Sequence(_) | Self::Choice(_) | Self::Exception(_) => {
                format!("( {} )", self.bare(grammar))
            }
            Self::Repeat(0, Some(1), body) => format!("[ {} ]", body.bare(grammar)),
            &Self::Repeat(min @ 1.., max, ref body) if max == Some(min) => {
                count(min, max, ' ', body)
            }
            Self::Repeat(min, max, body) => count(*min, *max, '*', body),
            Self::List(min, max, body) => count(*min, *max, '#', body),
            Self::Unknown => "<prose>".to_owned(),
        }
    }

    /// Its text without parentheses round it.
    fn bare(&self, grammar: &Grammar) -> String {
        let joined = |parts: &[Self], sign| {
            let part = |part: &Self| match part {
                Self::Sequence(parts) => Self::row(parts, grammar),
                part => part.text(grammar),
            };
            parts.iter().map(part).collect::<Vec<_>>().join(sign)
        };
        match self {
            Self::Sequence(parts) => Self::row(parts, grammar),
            Self::Choice(parts) => joined(parts, " / "),
            Self::Exception(sides) => joined(&sides[..], " - "),
            _ => self.text(grammar),
        }
    }
}

fn is_letter(value: u32) -> bool {
    u8::try_from(value).is_ok_and(|byte| byte.is_ascii_alphabetic())
}

impl Spelling {
    fn names(self, own: &[u32], written: impl Iterator<Item = u32>, case: Case) -> bool {
        let either = case == Case::Insensitive;
        let fold = |value: u32| if either && is_letter(value) { value | 0x20 } else { value };
        own.iter().copied().map(fold).eq(written.map(fold))
            && (self == Self::Any
                || (self == Self::Insensitive) == either
                || !own.iter().copied().any(is_letter))
    }

    fn text(self, values: &[u32]) -> String {
        let quotable =
            |&value: &u32| char::from_u32(value).filter(|c| matches!(c, ' ' | '!' | '#'..='~'));
        match values.iter().map(quotable).collect::<Option<String>>() {
            Some(text) if self == Self::Sensitive && values.iter().copied().any(is_letter) => {
                format!("%s\"{text}\"")
            }
            Some(text) => format!("\"{text}\""),
            None => {
                let values: Vec<String> =
                    values.iter().map(|value| format!("{value:02X}")).collect();
                format!("%x{}", values.join("."))
            }
        }
    }
}

impl Expr {
    /// Whether both are written alike, wherever they stand.
    pub fn is_like(&self, other: &Self) -> bool {
        Element::of(self).names(other)
    }

    /// The elements of a sequence, or else this alone. A `#` list is one element.
    pub fn elements(&self) -> &[Self] {
        match &self.kind {
            ExprKind::Concatenation(parts) if parts.iter().all(|part| part.span != self.span) => {
                parts
            }
            _ => std::slice::from_ref(self),
        }
    }

    /// One or more elements in a row.
    pub fn run(items: &[Self]) -> Self {
        match items {
            [first, .., last] => Self {
                kind: ExprKind::Concatenation(items.to_vec()),
                span: first.span.to(last.span),
            },
            _ => items[0].clone(),
        }
    }
}
