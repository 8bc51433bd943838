//! The resolved grammar, which every later stage reads.

use abnf_format::Encoding;

use super::catch_all::CatchAll;
use super::counted::{Counted, Counting};
use crate::source::{Comment, Span};
use crate::syntax::Case;

/// A grammar without faults. It holds the roots and the rules that they reach, and no others.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// Own rules in order of definition, then imported ones, then core rules.
    pub rules: Vec<Rule>,
    /// The rules that were asked for, in the order asked; by default every own rule.
    pub roots: Vec<RuleId>,
    /// What a terminal value is.
    pub encoding: Encoding,
    /// What `counted` says. The bodies do not show it, so that selectors see them as published.
    pub counted: Vec<Counted>,
    /// The same for `only_unknown`.
    pub catch_alls: Vec<CatchAll>,
}

/// An index into [`Grammar::rules`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u32);

/// An index into [`Options::hooks`](crate::options::Options::hooks).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HookId(pub u32);

/// Names a span of the input that a parse reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(pub u32);

/// A named expression.
#[derive(Clone, Debug)]
pub struct Rule {
    /// The name as its definition spells it.
    pub name: String,
    /// Where the rule comes from.
    pub origin: Origin,
    /// What it matches. A prose alias has a copy of its target's body, so that it gives one node.
    ///
    /// For a rule with a hook this is the written definition, which only tells the bytes that may
    /// begin a match. There alone, [`ExprKind::Unknown`] may occur.
    pub body: Expr,
    /// The Rust function that stands for the rule, if any.
    pub hook: Option<HookId>,
    /// The definition as written, with its comments and any `=/` parts, unindented.
    pub text: String,
    /// The comments above, inside and beside its definition.
    pub comments: Vec<Comment>,
    /// The name in the definition.
    pub span: Span,
}

/// Where a rule comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The grammar's own files or patches.
    Own,
    /// The import with this label.
    Imported(String),
    /// The built-in core rules, which give no node in a tree.
    Core,
    /// What a type's selector names. The body is an alternation of those parts, even of one.
    Selected,
}

/// An expression and the text that it was read from.
#[derive(Clone, Debug)]
pub struct Expr {
    /// What it matches.
    pub kind: ExprKind,
    /// Where it was written.
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// A string, possibly empty. Each character is one terminal value.
    Text(String, Case),
    /// Terminal values in a row: `%x0D.0A`, or one alone.
    Values(Vec<u32>),
    /// One terminal value between two bounds, both included.
    Range(u32, u32),
    /// A reference.
    Rule(RuleId),
    /// Each part in turn.
    Concatenation(Vec<Expr>),
    /// Any one of the parts, the earlier preferred.
    Alternation(Vec<Expr>),
    /// `min*max body`. An option is `0*1`.
    Repetition {
        /// The fewest iterations.
        min: u32,
        /// The most iterations, if there is a bound.
        max: Option<u32>,
        /// What repeats.
        body: Box<Expr>,
    },
    /// What the first matches and the second does not. Neither reaches recursion or a hook.
    Exception(Box<Expr>, Box<Expr>),
    /// A part of a hooked rule's definition that the grammar does not state.
    Unknown,
    /// A span that a typed value takes. Readers never make one.
    Capture(Tag, Box<Expr>),
    /// The end of such a span, where its start is of no interest.
    Mark(Tag),
    /// A part of counted data. Only [`Grammar::with_counts`] makes one.
    Counting(Counting, Box<Expr>),
}

impl RuleId {
    /// The position in [`Grammar::rules`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl std::ops::Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }
}

impl Grammar {
    /// For each rule, the index of each rule that its body names.
    pub fn references(&self) -> Vec<Vec<usize>> {
        self.rules.iter().map(|rule| super::draft::references_in(&rule.body)).collect()
    }

    /// Each rule's body, unless it has a hook.
    pub(super) fn bodies(&self) -> Vec<Option<&Expr>> {
        self.rules.iter().map(|rule| rule.hook.is_none().then_some(&rule.body)).collect()
    }

    /// A hooked rule that matching `rule` may need.
    pub fn reached_hook(&self, rule: RuleId) -> Option<RuleId> {
        let mut calls = self.references();
        let hooked = || self.ids().filter(|&id| self[id].hook.is_some());
        hooked().for_each(|id| calls[id.index()].clear());
        let reached = crate::graph::reachable(&calls, [rule.index()]);
        hooked().find(|id| reached[id.index()])
    }

    /// Every rule's id, in order.
    pub fn ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }
}

impl Rule {
    /// A further rule that serves this one. It has the same name and place, and no text.
    pub fn helper(&self, body: Expr) -> Self {
        let (name, origin) = (self.name.clone(), self.origin.clone());
        let (text, comments) = Default::default();
        Self { name, origin, body, hook: None, text, comments, span: self.span }
    }

    /// The name that users see: `LABEL:name` for an imported rule.
    pub fn qualified_name(&self) -> String {
        match &self.origin {
            Origin::Imported(label) => format!("{label}:{}", self.name),
            Origin::Own | Origin::Core | Origin::Selected => self.name.clone(),
        }
    }
}

impl Expr {
    /// The rule, if this is a reference.
    pub fn rule(&self) -> Option<RuleId> {
        if let ExprKind::Rule(rule) = self.kind { Some(rule) } else { None }
    }

    /// The alternatives of an alternation, with those of any in parentheses among them.
    pub fn alternatives(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Alternation(parts) => parts.iter().flat_map(Self::alternatives).collect(),
            _ => vec![self],
        }
    }

    /// The expressions directly inside this one.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Concatenation(parts) | ExprKind::Alternation(parts) => parts.iter().collect(),
            ExprKind::Repetition { body, .. }
            | ExprKind::Capture(_, body)
            | ExprKind::Counting(_, body) => vec![body],
            ExprKind::Exception(left, right) => vec![left, right],
            _ => Vec::new(),
        }
    }

    /// The same form, with each expression directly inside it replaced, in the order of the text.
    pub fn map(&self, mut replace: impl FnMut(&Expr) -> Expr) -> Expr {
        let kind = match &self.kind {
            ExprKind::Concatenation(parts) => {
                ExprKind::Concatenation(parts.iter().map(replace).collect())
            }
            ExprKind::Alternation(parts) => {
                ExprKind::Alternation(parts.iter().map(replace).collect())
            }
            ExprKind::Repetition { min, max, body } => {
                ExprKind::Repetition { min: *min, max: *max, body: Box::new(replace(body)) }
            }
            ExprKind::Capture(tag, body) => ExprKind::Capture(*tag, Box::new(replace(body))),
            ExprKind::Counting(part, body) => ExprKind::Counting(*part, Box::new(replace(body))),
            ExprKind::Exception(left, right) => {
                ExprKind::Exception(Box::new(replace(left)), Box::new(replace(right)))
            }
            leaf => leaf.clone(),
        };
        Expr { kind, span: self.span }
    }

    /// Whether it is what was written at one of `spans`, and not something made round that.
    pub(super) fn is_at(&self, spans: &[Span]) -> bool {
        spans.contains(&self.span)
            && !matches!(self.kind, ExprKind::Mark(_))
            && self.parts().iter().all(|part| part.span != self.span)
    }

    /// Visits this expression and all those inside it, in the order of the text.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        for part in self.parts() {
            part.walk(visit);
        }
    }
}
