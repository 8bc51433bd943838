//! Dividing an expression into the parts that get fields and those that get none.

use std::collections::{HashMap, HashSet};

use abnf_compiler::grammar::selector::Element;
use abnf_compiler::grammar::{Expr, ExprKind, RuleId, list_element};
use abnf_compiler::source::Span;

use super::lexicon::{Class, Lexicon};
use super::slots::Slots;

/// The most elements in a row that are tried as one token.
const MAX_RUN: usize = 8;
/// The most rules and repetitions that one field looks through.
const MAX_WITHIN: usize = 12;
/// Words in the names of numbers that follow a point and are no fractions.
const COUNTS: [&str; 8] = ["minor", "patch", "build", "rev", "ver", "octet", "byte", "port"];

/// Where the natural design has failed, and a plainer one is needed.
#[derive(Default)]
pub struct Cautions {
    /// The places that are kept as text.
    pub verbatim: HashSet<Span>,
    /// The forms that are text instead of types.
    pub untyped: HashSet<Element>,
    /// The rules that get a type although they hold only one thing.
    pub opaque: HashSet<RuleId>,
    /// The forms whose places are not joined in one list.
    pub apart: HashSet<Element>,
    /// The white space that is written although it is optional.
    pub spelled: Vec<Spelled>,
}

/// An entry of `spell`.
pub struct Spelled {
    pub place: Span,
    pub selector: String,
    pub text: &'static str,
}

/// An expression, and what a value keeps of it.
#[derive(Clone)]
pub struct Part {
    pub expr: Expr,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    /// Nothing is kept.
    Filler,
    /// It is one item of a field.
    Item(Item),
    /// Its parts, in order. A rule's only part is its body.
    Group(Vec<Part>),
    /// A rule that is a list by recursion.
    Chain(Box<Part>),
    /// Where such a rule names itself.
    Again,
}

/// What one match becomes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Text,
    /// An integer of this type.
    Number(&'static str),
    /// Whether it is there.
    Flag,
    /// `true` or `false`.
    Truth,
    /// A value of the type of this form.
    Type,
}

/// Divides the expressions of one grammar.
pub struct Divider<'a> {
    pub lexicon: &'a Lexicon<'a>,
    pub cautions: &'a Cautions,
    /// Each rule's body, unless the rule is a type. It is one while its body is being divided.
    rules: HashMap<RuleId, Option<Kind>>,
    /// The rules that were asked for then.
    recursive: HashSet<RuleId>,
    /// The rules that are lists and stand in lists, and so had better be types.
    pub crowded: Vec<RuleId>,
}

impl Cautions {
    /// A number that grows with each caution, also with one that replaces a spelling.
    pub fn weight(&self) -> usize {
        2 * self.verbatim.len()
            + self.untyped.len()
            + self.opaque.len()
            + self.apart.len()
            + self.spelled.len()
    }

    /// Makes text of the whole rule, unless it is that already.
    pub fn give_up(&mut self, root: RuleId) -> bool {
        self.spelled.clear();
        self.untyped.insert(Element::Rule(root))
    }
}

impl Part {
    fn new(expr: &Expr, kind: Kind) -> Self {
        Self { expr: expr.clone(), kind }
    }
}

impl<'a> Divider<'a> {
    pub fn new(lexicon: &'a Lexicon<'a>, cautions: &'a Cautions) -> Self {
        let (rules, recursive, crowded) = Default::default();
        Self { lexicon, cautions, rules, recursive, crowded }
    }

    pub fn slots(&self, part: &Part) -> Slots {
        Slots::of(part, self.lexicon, self.cautions)
    }

    pub fn part(&mut self, expr: &Expr) -> Part {
        let kind = self.leaf(expr).unwrap_or_else(|| match &expr.kind {
            _ if self.cautions.untyped.contains(&Element::of(expr)) => Kind::Item(Item::Text),
            &ExprKind::Rule(rule) => self.rule(rule).unwrap_or(Kind::Item(Item::Type)),
            _ if list_element(expr).is_some() => self.list(expr),
            ExprKind::Concatenation(parts) => self.row(parts),
            ExprKind::Alternation(parts) => self.choice(parts),
            &ExprKind::Repetition { min, max, ref body } => {
                Kind::Group(vec![self.repeated(body, min, max)])
            }
            _ => Kind::Item(Item::Text),
        });
        Part::new(expr, kind)
    }

    /// What a rule's body is to a type of that rule.
    pub fn body(&mut self, rule: RuleId) -> Part {
        let body = &self.lexicon.grammar[rule].body;
        match self.chain(rule) {
            Some(chain) => Part::new(&Expr { kind: ExprKind::Rule(rule), span: body.span }, chain),
            None => self.part(body),
        }
    }

    /// What a part is, if nothing inside it matters.
    pub fn leaf(&self, expr: &Expr) -> Option<Kind> {
        let facts = self.lexicon.facts(expr);
        let is_written = facts.reaches.count || self.lexicon.spelling(expr).is_some();
        let item = match &expr.kind {
            _ if self.cautions.verbatim.contains(&expr.span) => Item::Text,
            _ if facts.is_filler() && self.holds_verbatim(expr) => return None,
            _ if facts.is_filler() && is_written => return Some(Kind::Filler),
            _ if facts.is_filler() || self.lexicon.is_data(expr) => Item::Text,
            ExprKind::Repetition { max: Some(1), .. } => return None,
            _ if self.is_truth(expr) => Item::Truth,
            _ => match (self.integer(expr), facts.is_token || facts.digits.is_some()) {
                (Some(name), _) => Item::Number(name),
                (None, true) => Item::Text,
                (None, false) => return None,
            },
        };
        Some(Kind::Item(item))
    }

    fn holds_verbatim(&self, expr: &Expr) -> bool {
        let mut holds = false;
        expr.walk(&mut |inner| holds |= self.cautions.verbatim.contains(&inner.span));
        holds
    }

    /// An expression, or the body of the rule that it names, through any aliases.
    pub fn resolved<'e>(&self, mut expr: &'e Expr) -> &'e Expr
    where
        'a: 'e,
    {
        let grammar = self.lexicon.grammar;
        for _ in &grammar.rules {
            match expr.kind {
                ExprKind::Rule(rule) if grammar[rule].hook.is_none() => expr = &grammar[rule].body,
                _ => break,
            }
        }
        expr
    }

    fn is_truth(&self, expr: &Expr) -> bool {
        let ExprKind::Alternation(parts) = &self.resolved(expr).kind else { return false };
        let word = |part| {
            let word =
                self.lexicon.spelling(part).filter(|_| !self.lexicon.facts(part).reaches.space);
            word.filter(|_| self.lexicon.facts(part).is_filler()).unwrap_or_default().to_lowercase()
        };
        let mut words = Vec::from_iter(parts.iter().take(3).map(word));
        words.sort();
        words == ["false", "true"]
    }

    fn integer(&self, expr: &Expr) -> Option<&'static str> {
        let is_sign = |sign: &Expr| {
            let signs = match &self.resolved(sign).kind {
                ExprKind::Alternation(signs) => &signs[..],
                _ => std::slice::from_ref(sign),
            };
            let signs = signs.iter().map(|sign| {
                let facts = self.lexicon.facts(sign);
                self.lexicon.spelling(sign).filter(|_| facts.is_filler() && !facts.reaches.space)
            });
            matches!(signs.collect::<Option<String>>().as_deref(), Some("-" | "+-" | "-+"))
        };
        let (digits, signed) = match self.resolved(expr).elements() {
            [Expr { kind: ExprKind::Repetition { min: 0, max: Some(1), body }, .. }, rest @ ..]
                if !rest.is_empty() && is_sign(body) =>
            {
                (Expr::run(rest), true)
            }
            _ => (expr.clone(), false),
        };
        self.lexicon.facts(&digits).digits?.integer(signed)
    }

    /// What a rule is where it is used, unless it is a type.
    fn rule(&mut self, rule: RuleId) -> Option<Kind> {
        if let Some(known) = self.rules.get(&rule) {
            self.recursive.extend(known.is_none().then_some(rule));
            return known.clone();
        }
        self.rules.insert(rule, None);
        let body = self.body(rule);
        let is_thin = matches!(&self.slots(&body).list[..], [only] if !only.is_bare_choice() && only.within.len() < MAX_WITHIN);
        let is_type = self.recursive.contains(&rule) || self.cautions.opaque.contains(&rule);
        let kind = (is_thin && !is_type).then(|| match body.kind {
            chain @ Kind::Chain(_) if body.expr.rule() == Some(rule) => chain,
            _ => Kind::Group(vec![body]),
        });
        self.rules.insert(rule, kind.clone());
        kind
    }

    /// A rule such as `a [ "," rule ]` or `rule "," a / a`, as a list.
    fn chain(&mut self, rule: RuleId) -> Option<Kind> {
        let (lexicon, body) = (self.lexicon, &self.lexicon.grammar[rule].body);
        let varying = |row: &'a Expr| {
            Vec::from_iter(row.elements().iter().filter(|part| !lexicon.facts(part).is_filler()))
        };
        let is_own = |part: &Expr| part.rule() == Some(rule);
        let is_tail = |part: &'a Expr| match &part.kind {
            ExprKind::Repetition { min: 0, max: Some(1), body } => {
                matches!(varying(body)[..], [only] if is_own(only))
            }
            _ => false,
        };
        let item = match &body.kind {
            ExprKind::Alternation(parts) if parts.len() == 2 => {
                let mut rows = [varying(&parts[0]), varying(&parts[1])];
                rows.sort_by_key(Vec::len);
                match (&rows[0][..], &rows[1][..]) {
                    (&[item], &[a, b]) if is_own(a) && b.is_like(item) => item,
                    (&[item], &[a, b]) if is_own(b) && a.is_like(item) => item,
                    _ => return None,
                }
            }
            _ => match varying(body)[..] {
                [item, tail] if is_tail(tail) => item,
                _ => return None,
            },
        };
        if is_own(item) || self.cautions.apart.contains(&Element::of(item)) {
            return None;
        }
        Some(Kind::Chain(Box::new(self.links(body, item, Some(rule)))))
    }

    fn list(&mut self, list: &Expr) -> Kind {
        let element = list_element(list).expect("it is a list");
        self.links(list, element, None).kind
    }

    /// A list whose items are each written as `item`, and which may name `rule` to go on.
    fn links(&mut self, expr: &Expr, item: &Expr, rule: Option<RuleId>) -> Part {
        if expr.is_like(item) {
            return self.repeated(expr, 0, None);
        }
        let mut goes_on = false;
        expr.walk(&mut |inner| {
            goes_on |= inner.is_like(item) || rule.is_some() && inner.rule() == rule
        });
        let kind = match expr.kind {
            ExprKind::Rule(named) if Some(named) == rule => Kind::Again,
            _ if !goes_on => Kind::Filler,
            _ => {
                Kind::Group(expr.parts().iter().map(|part| self.links(part, item, rule)).collect())
            }
        };
        Part::new(expr, kind)
    }

    /// The body of a repetition. It is a type unless the count of its one field tells all.
    fn repeated(&mut self, body: &Expr, min: u32, max: Option<u32>) -> Part {
        let part = self.part(body);
        let slots = self.slots(&part);
        match &slots.list[..] {
            [] if max == Some(1) => Part::new(body, Kind::Item(Item::Flag)),
            [] => Part::new(body, Kind::Item(Item::Text)),
            _ if slots.can_repeat(min, max) => part,
            _ if self.cautions.untyped.contains(&Element::of(body)) => {
                Part::new(body, Kind::Item(Item::Text))
            }
            all => {
                if let ([only], None) = (all, max) {
                    self.crowded.extend(
                        only.rules().next().filter(|_| only.holder.is_list()).and_then(Expr::rule),
                    );
                }
                Part::new(body, Kind::Item(Item::Type))
            }
        }
    }

    /// A choice is an enum, unless it is between one thing and a separator.
    fn choice(&mut self, alternatives: &[Expr]) -> Kind {
        let says = |part: &&Expr| self.lexicon.facts(part).class > Class::Separator;
        if let [only] = alternatives.iter().filter(says).collect::<Vec<_>>()[..]
            && !self.lexicon.facts(only).is_filler()
        {
            let parts = Vec::from_iter(alternatives.iter().map(|part| self.part(part)));
            let slots = parts.iter().map(|part| self.slots(part));
            let slots = Vec::from_iter(slots.filter(|slots| !slots.list.is_empty()));
            if matches!(&slots[..], [only] if only.can_repeat(0, Some(1))) {
                return Kind::Group(parts);
            }
        }
        Kind::Item(Item::Type)
    }

    /// Elements in a row. Those that together make one token are one part.
    fn row(&mut self, elements: &[Expr]) -> Kind {
        let (lexicon, mut parts, mut at) = (self.lexicon, Vec::<Part>::new(), 0);
        let varies = |expr: &Expr| !lexicon.facts(expr).is_filler();
        while let rest @ [first, ..] = &elements[at..] {
            let is_token = |run: &&[Expr]| {
                lexicon.is_quoted(run)
                    || varies(first)
                        && varies(&run[run.len() - 1])
                        && lexicon.facts(&Expr::run(run)).is_token
            };
            let run = (2..=rest.len().min(MAX_RUN)).rev().map(|len| &rest[..len]).find(is_token);
            parts.push(match run {
                Some(run) => Part::new(&Expr::run(run), Kind::Item(Item::Text)),
                None => self.part(first),
            });
            at += run.map_or(1, <[Expr]>::len);
        }
        (0..parts.len()).for_each(|at| self.guard_number(&mut parts, at));
        Kind::Group(parts)
    }

    /// Keeps digits as text where a number would say less: the `05` of `1.05`, and the `-0` of `-0.5`.
    fn guard_number(&self, row: &mut [Part], at: usize) {
        let sign = |part: Option<&Part>| {
            let mut first = None;
            part?.expr.walk(&mut |expr| first = first.or(expr.parts().is_empty().then_some(expr)));
            self.lexicon.spelling(first?)
        };
        let follows_point = sign(row.get(at.wrapping_sub(1))).is_some_and(|it| it == ".");
        let has_fraction = sign(row.get(at + 1)).is_some_and(|it| it == "." || it == ":");
        let is_address = row.iter().filter(|other| other.expr.is_like(&row[at].expr)).count() > 2;
        let part = match &mut row[at] {
            Part { kind: Kind::Group(inner), expr }
                if matches!(expr.kind, ExprKind::Repetition { max: Some(1), .. }) =>
            {
                &mut inner[0]
            }
            part => part,
        };
        let Kind::Item(Item::Number(name)) = part.kind else { return };
        let name_of = |rule: RuleId| self.lexicon.grammar[rule].name.to_lowercase();
        let is_count = part
            .expr
            .rule()
            .map(name_of)
            .is_some_and(|it| COUNTS.iter().any(|word| it.contains(word)));
        let varies = self.lexicon.facts(&part.expr).digits.is_some_and(|it| !it.has_one_width());
        if follows_point && varies && !is_address && !is_count
            || has_fraction && name.starts_with('i')
        {
            part.kind = Kind::Item(Item::Text);
        }
    }
}
