//! What the parts of a grammar can match, as far as a conversion depends on it.

use std::cell::{OnceCell, RefCell};

use abnf_format::ByteSet;

use crate::grammar::{Case, Expr, ExprKind, Grammar};
use crate::graph::{self, Components};
use crate::regular::{Exhausted, Fuel, Languages};

/// The steps for one question. One that takes more counts as not proved.
const FUEL: usize = 50_000;
/// Stands for any greater length too.
const MAX_LEN: usize = 64;

/// Answers for one grammar, and prepares only what is asked for.
pub(super) struct Judge<'a> {
    grammar: &'a Grammar,
    references: Vec<Vec<usize>>,
    variety: OnceCell<Vec<Variety>>,
    lengths: OnceCell<Vec<(usize, usize)>>,
    /// Of a grammar that matches at least as much, in which recursion and hooks match anything.
    wider: OnceCell<Option<RefCell<Languages>>>,
}

/// How much the matches of something differ.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variety {
    Blank,
    /// In letter case and white space at most.
    Fixed,
    Any,
}

/// The characters that some expressions are written with.
#[derive(Default)]
pub(super) struct Characters {
    /// `0x80` stands for all beyond ASCII.
    pub all: ByteSet,
    pub repeats: bool,
    /// Whether a hook may match others.
    pub hooked: bool,
}

impl<'a> Judge<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            references: grammar.references(),
            variety: OnceCell::new(),
            lengths: OnceCell::new(),
            wider: OnceCell::new(),
        }
    }

    pub fn is_fixed(&self, expr: &Expr) -> bool {
        let rules = self.variety.get_or_init(|| {
            let mut rules = vec![Variety::Blank; self.references.len()];
            graph::settle(&self.references, |index| {
                let rule = &self.grammar.rules[index];
                let now = rule.hook.map_or_else(|| variety(&rule.body, &rules), |_| Variety::Any);
                std::mem::replace(&mut rules[index], now) != now
            });
            rules
        });
        variety(expr, rules) < Variety::Any
    }

    /// The fewest and the most values in a match of `expr`, up to a number that no digits reach.
    pub fn lengths(&self, expr: &Expr) -> (usize, usize) {
        let rules = self.lengths.get_or_init(|| {
            let mut rules = vec![(MAX_LEN, 0); self.references.len()];
            graph::settle(&self.references, |index| {
                let rule = &self.grammar.rules[index];
                let now = rule.hook.map_or_else(|| lengths(&rule.body, &rules), |_| (0, MAX_LEN));
                std::mem::replace(&mut rules[index], now) != now
            });
            rules
        });
        lengths(expr, rules)
    }

    /// The same for the matches of `sites`, if those are bytes and all of them digits.
    pub fn digits(&self, sites: &[Expr]) -> Option<(usize, usize)> {
        let characters = self.characters(sites);
        let are_digits =
            !characters.hooked && characters.all.iter().all(|byte| byte.is_ascii_digit());
        (are_digits && self.grammar.encoding.width() == 1).then(|| self.lengths(&either(sites)))
    }

    pub fn characters(&self, sites: &[Expr]) -> Characters {
        let (mut found, mut seen) = (Characters::default(), vec![false; self.references.len()]);
        let mut todo = Vec::from_iter(sites);
        while let Some(expr) = todo.pop() {
            let mut add = |low: u32, high: u32| {
                found.all |= (low.min(0x80) as u8..=high.min(0x80) as u8).collect();
            };
            match &expr.kind {
                ExprKind::Text(text, _) => {
                    text.chars().for_each(|char| add(char.into(), char.into()))
                }
                ExprKind::Values(values) => values.iter().for_each(|&value| add(value, value)),
                ExprKind::Range(low, high) => add(*low, *high),
                ExprKind::Rule(rule) if !std::mem::replace(&mut seen[rule.index()], true) => {
                    found.hooked |= self.grammar[*rule].hook.is_some();
                    todo.push(&self.grammar[*rule].body);
                }
                ExprKind::Repetition { max, .. } => found.repeats |= max.is_none_or(|max| max > 1),
                _ => {}
            }
            todo.extend(expr.parts());
        }
        found
    }

    /// Whether it is proved that no match of `sites` is one of `others`.
    pub fn are_disjoint(&self, sites: &[Expr], others: &[Expr]) -> bool {
        let (a, b) = (either(sites), either(others));
        self.ask(|languages, fuel| languages.meet(&a, &b, fuel)) == Some(false)
    }

    /// Whether no match of `sites` is one of the `signs` or none, and then some of the `digits`.
    pub fn lacks_numbers(&self, sites: &[Expr], signs: &str, digits: &str) -> bool {
        let expr = |kind| Expr { kind, span: sites[0].span };
        let run = |min, max, chars: &str| {
            let chars =
                chars.chars().map(|char| expr(ExprKind::Text(char.into(), Case::Insensitive)));
            expr(ExprKind::Repetition {
                min,
                max,
                body: Box::new(expr(ExprKind::Alternation(chars.collect()))),
            })
        };
        self.are_disjoint(
            sites,
            &[expr(ExprKind::Concatenation(vec![run(0, Some(1), signs), run(1, None, digits)]))],
        )
    }

    /// Whether the matches of `sites` are `true` and `false`, in any letter case.
    pub fn are_truths(&self, sites: &[Expr]) -> bool {
        let letters: ByteSet = b"truefalsTRUEFALS".iter().copied().collect();
        let words = ["true", "false"].map(|word| Expr {
            kind: ExprKind::Text(word.into(), Case::Insensitive),
            span: sites[0].span,
        });
        self.characters(sites).all.iter().all(|byte| letters.contains(byte))
            && self.ask(|languages, fuel| languages.includes(&either(&words), &either(sites), fuel))
                == Some(true)
            && words.chunks(1).all(|word| !self.are_disjoint(sites, word))
    }

    fn ask(
        &self,
        question: impl FnOnce(&mut Languages, &mut Fuel) -> Result<bool, Exhausted>,
    ) -> Option<bool> {
        let languages =
            self.wider.get_or_init(|| Languages::new(&self.widened()).ok().map(RefCell::new));
        question(&mut languages.as_ref()?.borrow_mut(), &mut Fuel(FUEL)).ok()
    }

    fn widened(&self) -> Grammar {
        fn widen(expr: &Expr, is_open: &dyn Fn(&Expr) -> bool) -> Expr {
            if !is_open(expr) {
                return expr.map(|part| widen(part, is_open));
            }
            let body =
                Box::new(Expr { kind: ExprKind::Range(0, char::MAX.into()), span: expr.span });
            Expr { kind: ExprKind::Repetition { min: 0, max: None, body }, span: expr.span }
        }
        let (components, mut wider) = (Components::new(&self.references), self.grammar.clone());
        for (index, rule) in wider.rules.iter_mut().enumerate() {
            let hooked = rule.hook.take().is_some();
            rule.body = widen(&rule.body, &|expr| {
                hooked
                    || matches!(expr.kind, ExprKind::Rule(to) if components.together(index, to.index()))
            });
        }
        wider
    }
}

fn either(exprs: &[Expr]) -> Expr {
    Expr { kind: ExprKind::Alternation(exprs.to_vec()), span: exprs[0].span }
}

fn variety(expr: &Expr, rules: &[Variety]) -> Variety {
    let text = |blank: bool| if blank { Variety::Blank } else { Variety::Fixed };
    let inner = expr.parts().into_iter().map(|part| variety(part, rules)).max();
    match (&expr.kind, inner.unwrap_or(Variety::Any)) {
        (ExprKind::Text(written, _), _) => {
            text(written.chars().all(|char| char.is_ascii_whitespace()))
        }
        (ExprKind::Values(values), _) => {
            text(values.iter().all(|value| matches!(value, 9 | 10 | 13 | 32)))
        }
        (ExprKind::Rule(rule), _) => rules[rule.index()],
        (ExprKind::Concatenation(_), inner) | (_, inner @ Variety::Blank) => inner,
        (ExprKind::Repetition { min, max, .. }, inner) if Some(*min) == *max => inner,
        _ => Variety::Any,
    }
}

fn lengths(expr: &Expr, rules: &[(usize, usize)]) -> (usize, usize) {
    let mut parts = expr.parts().into_iter().map(|part| lengths(part, rules));
    let (least, most) = match &expr.kind {
        ExprKind::Text(text, _) => (text.chars().count(), text.chars().count()),
        ExprKind::Values(values) => (values.len(), values.len()),
        ExprKind::Rule(rule) => rules[rule.index()],
        ExprKind::Concatenation(_) => parts.fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1)),
        ExprKind::Alternation(_) => parts.fold((MAX_LEN, 0), |a, b| (a.0.min(b.0), a.1.max(b.1))),
        &ExprKind::Repetition { min, max, .. } => {
            let times = |count: u32| MAX_LEN.min(count as usize);
            parts.fold((0, 0), |_, once| (once.0 * times(min), once.1 * max.map_or(MAX_LEN, times)))
        }
        _ => parts.next().unwrap_or((1, 1)),
    };
    (least.min(MAX_LEN), most.min(MAX_LEN))
}
