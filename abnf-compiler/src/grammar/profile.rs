//! What the matches of an expression look like, as far as one pass over the rules can tell.

use abnf_format::ByteSet;

use super::{Case, Expr, ExprKind, Grammar, RuleId, references_in};
use crate::graph;

/// In a set of characters, this stands for all beyond ASCII.
const WIDE: u8 = 0x80;

/// Bounds on an expression's matches.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Profile {
    /// The fewest and the most values, where 2 stands for any larger number too.
    pub min: u32,
    pub max: u32,
    /// The characters that can occur, those that can come first, and those that match alone.
    pub chars: ByteSet,
    pub first: ByteSet,
    pub single: ByteSet,
    /// The highest value.
    pub top: u32,
    /// Whether it is written without any choice.
    pub fixed: bool,
    /// Whether it reaches a hook or a fault, which may match anything.
    pub opaque: bool,
}

/// Rules, with the profile of each.
pub(crate) struct Profiles<'a> {
    /// A hooked rule has none.
    pub bodies: Vec<Option<&'a Expr>>,
    /// For each rule, those that matching it needs.
    pub calls: Vec<Vec<usize>>,
    rules: Vec<Profile>,
}

impl Profile {
    const NONE: ByteSet = ByteSet::EMPTY;
    const NEVER: Self = Self {
        min: 2,
        max: 0,
        chars: Self::NONE,
        first: Self::NONE,
        single: Self::NONE,
        top: 0,
        fixed: true,
        opaque: false,
    };
    const EMPTY: Self = Self { min: 0, ..Self::NEVER };

    fn value(low: u32, high: u32, case: Case) -> Self {
        let (low_char, high_char) = (low.min(WIDE.into()) as u8, high.min(WIDE.into()) as u8);
        let chars = match case {
            Case::Insensitive => ByteSet::either_case(low_char),
            Case::Sensitive => (low_char..=high_char).collect(),
        };
        let (first, single, fixed) = (chars, chars, low == high);
        Self { min: 1, max: 1, chars, first, single, top: high, fixed, opaque: false }
    }

    fn anything() -> Self {
        Self { min: 0, max: 2, opaque: true, ..Self::value(0, u32::MAX, Case::Sensitive) }
    }

    /// Whether each match is one value.
    pub fn is_class(self) -> bool {
        (self.min, self.max) == (1, 1)
    }

    fn or(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.max(other.max),
            chars: self.chars | other.chars,
            first: self.first | other.first,
            single: self.single | other.single,
            top: self.top.max(other.top),
            fixed: false,
            opaque: self.opaque || other.opaque,
        }
    }

    fn then(self, other: Self) -> Self {
        let beside = |set, neighbour: Self| if neighbour.min == 0 { set } else { Self::NONE };
        Self {
            min: (self.min + other.min).min(2),
            max: (self.max + other.max).min(2),
            first: self.first | beside(other.first, self),
            single: beside(self.single, other) | beside(other.single, self),
            fixed: self.fixed && other.fixed,
            ..self.or(other)
        }
    }

    fn without(self, refused: Self) -> Self {
        let single = self.single - (refused.single - ByteSet::of(WIDE));
        match self.max {
            _ if refused.opaque => Self { opaque: true, ..self },
            1 => Self { chars: single, first: single, single, ..self },
            _ => Self { single, ..self },
        }
    }
}

impl<'a> Profiles<'a> {
    pub fn new(bodies: Vec<Option<&'a Expr>>) -> Self {
        let calls: Vec<_> = bodies.iter().map(|body| body.map_or(vec![], references_in)).collect();
        let rules = vec![Profile::NEVER; bodies.len()];
        let mut this = Self { bodies, calls: Vec::new(), rules };
        graph::settle(&calls, |index| {
            let (old, body) = (this.rules[index], this.bodies[index]);
            let new = body.map_or_else(Profile::anything, |body| this.of(body));
            // Only an exception on recursion, which is an error, could take anything back.
            this.rules[index] = Profile { fixed: new.fixed && old.fixed, ..new.or(old) };
            this.rules[index] != old
        });
        Self { calls, ..this }
    }

    pub fn of_grammar(grammar: &'a Grammar) -> Self {
        Self::new(grammar.bodies())
    }

    pub fn body(&self, rule: RuleId) -> Option<&'a Expr> {
        self.bodies[rule.index()]
    }

    /// An expression, and the body of each rule that the one before only names.
    pub fn aliases<'e>(&'e self, expr: &'e Expr) -> impl Iterator<Item = &'e Expr> {
        let next = |expr: &&'e Expr| {
            if let ExprKind::Rule(rule) = expr.kind { self.body(rule) } else { None }
        };
        std::iter::successors(Some(expr), next).take(self.bodies.len() + 1)
    }

    /// That of elements in a row.
    pub fn of_row(&self, items: &[Expr]) -> Profile {
        items.iter().map(|item| self.of(item)).fold(Profile::EMPTY, Profile::then)
    }

    pub fn of(&self, expr: &Expr) -> Profile {
        let row = |values: &mut dyn Iterator<Item = u32>, case| {
            values
                .map(|value| Profile::value(value, value, case))
                .fold(Profile::EMPTY, Profile::then)
        };
        match &expr.kind {
            ExprKind::Text(text, case) => row(&mut text.chars().map(u32::from), *case),
            ExprKind::Values(values) => row(&mut values.iter().copied(), Case::Sensitive),
            ExprKind::Range(low, high) => Profile::value(*low, *high, Case::Sensitive),
            ExprKind::Rule(rule) => self.rules[rule.index()],
            ExprKind::Concatenation(parts) => self.of_row(parts),
            ExprKind::Alternation(parts) => {
                parts.iter().map(|part| self.of(part)).reduce(Profile::or).unwrap_or(Profile::NEVER)
            }
            &ExprKind::Repetition { min, max, ref body } => {
                let once = self.of(body);
                let counts = [Profile::EMPTY, once, once.then(once)];
                let counts = &counts[min.min(2) as usize..=max.unwrap_or(2).min(2) as usize];
                let all = counts.iter().copied().fold(Profile::NEVER, Profile::or);
                Profile { fixed: once.fixed && max == Some(min), ..all }
            }
            ExprKind::Exception(kept, refused) => self.of(kept).without(self.of(refused)),
            ExprKind::Capture(_, body) | ExprKind::Counting(_, body) => self.of(body),
            ExprKind::Mark(_) => Profile::EMPTY,
            ExprKind::Unknown => Profile::anything(),
        }
    }
}
