//! The words that alternatives begin with.

use std::collections::BTreeSet;

use abnf_format::ByteSet;

use crate::grammar::profile::Profiles;
use crate::grammar::{Case, Expr, ExprKind};

/// The most steps for one alternative. One that takes more is no list of keywords, and gives none.
const FUEL: usize = 50_000;
/// The most elements that may wait. Only left recursion has more.
const MAX_WAITING: usize = 256;

/// A literal that ends in one of these names what follows it, as `"Max-Age="` does.
const LABEL_ENDS: [char; 3] = [':', '=', ' '];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Word {
    /// Each with whether it matches in either case.
    chars: Vec<(char, bool)>,
    /// Whether it stands for all that begins with it.
    is_label: bool,
}

/// Stacks that share all below their tops, so that a copy of one costs nothing.
struct Stacks<T>(Vec<(T, Stack)>);

#[derive(Clone, Copy, Default)]
struct Stack {
    top: usize,
    len: usize,
}

impl<T: Copy> Stacks<T> {
    fn extended(&mut self, stack: Stack, items: impl IntoIterator<Item = T>) -> Stack {
        items.into_iter().fold(stack, |below, item| {
            self.0.push((item, below));
            Stack { top: self.0.len() - 1, len: below.len + 1 }
        })
    }

    /// The top item, and the stack below it.
    fn split(&self, stack: Stack) -> Option<(T, Stack)> {
        (stack.len > 0).then(|| self.0[stack.top])
    }

    /// The items, from the bottom.
    fn items(&self, stack: Stack) -> Vec<T> {
        let levels = std::iter::successors(self.split(stack), |level| self.split(level.1));
        let mut items = Vec::from_iter(levels.map(|level| level.0));
        items.reverse();
        items
    }
}

/// Each whole run of `letters` that a sibling can begin with and spells out, as a literal. Where the
/// letters would run on past a label, it is that label and any of them.
pub(super) fn leading(siblings: &[&Expr], letters: ByteSet, profiles: &Profiles<'_>) -> Vec<Expr> {
    let mut seen = BTreeSet::new();
    let literals = siblings.iter().flat_map(|sibling| {
        let words = words(sibling, letters, profiles).unwrap_or_default();
        words.into_iter().map(|word| (word, sibling.span))
    });
    let literal = |(word, span): (Word, _)| {
        let expr = |kind| Expr { kind, span };
        let piece = |piece: &[(char, bool)]| {
            let case = if piece[0].1 { Case::Insensitive } else { Case::Sensitive };
            expr(ExprKind::Text(piece.iter().map(|pair| pair.0).collect(), case))
        };
        let rest = word.is_label.then(|| {
            let range = |char: u8| {
                ExprKind::Range(char.into(), if char.is_ascii() { char.into() } else { u32::MAX })
            };
            let body = expr(ExprKind::Alternation(letters.iter().map(range).map(expr).collect()));
            expr(ExprKind::Repetition { min: 0, max: None, body: body.into() })
        });
        Expr::run(
            &word.chars.chunk_by(|a, b| a.1 == b.1).map(piece).chain(rest).collect::<Vec<_>>(),
        )
    };
    literals
        .filter(|(word, _)| !word.chars.is_empty() && seen.insert(word.clone()))
        .map(literal)
        .collect()
}

/// Such a word, without what may follow it if it is a label.
pub fn spelled(word: &Expr) -> Expr {
    match &word.kind {
        ExprKind::Concatenation(parts) => match &parts[..] {
            [label @ .., Expr { kind: ExprKind::Repetition { .. }, .. }] => Expr::run(label),
            _ => word.clone(),
        },
        _ => word.clone(),
    }
}

fn words<'a>(sibling: &'a Expr, letters: ByteSet, profiles: &Profiles<'a>) -> Option<Vec<Word>> {
    let (mut chars, mut waiting) = (Stacks::<(char, bool)>(Vec::new()), Stacks(Vec::new()));
    // Each word so far has the elements that follow it, the next on top.
    let mut todo = vec![(Stack::default(), waiting.extended(Stack::default(), [sibling]))];
    let (mut found, mut fuel) = (Vec::new(), 0..FUEL);
    while let Some((word, rest)) = todo.pop() {
        fuel.next()?;
        let Some((expr, rest)) = waiting.split(rest) else {
            found.push((word, false));
            continue;
        };
        let profile = profiles.of(expr);
        if chars.split(word).is_some_and(|((last, _), _)| LABEL_ENDS.contains(&last)) {
            found.push((word, true));
            continue;
        }
        let literal: Vec<(u32, bool)> = match &expr.kind {
            ExprKind::Text(text, case) => {
                text.chars().map(|char| (char.into(), *case == Case::Insensitive)).collect()
            }
            ExprKind::Values(values) => values.iter().map(|&value| (value, false)).collect(),
            _ if (profile.first & letters).is_empty() || rest.len > MAX_WAITING => Vec::new(),
            // A class such as `HEXDIG` is no part of a keyword.
            ExprKind::Rule(_) if word.len > 0 && profile.is_class() && !profile.fixed => Vec::new(),
            &ExprKind::Rule(rule) if profiles.body(rule).is_some() => {
                todo.push((word, waiting.extended(rest, profiles.body(rule))));
                continue;
            }
            ExprKind::Concatenation(parts) => {
                todo.push((word, waiting.extended(rest, parts.iter().rev())));
                continue;
            }
            ExprKind::Alternation(_) | ExprKind::Repetition { max: Some(1), .. } => {
                if let ExprKind::Repetition { min: 0, .. } = expr.kind {
                    todo.push((word, rest));
                }
                let parts = expr.parts().into_iter().rev();
                todo.extend(parts.map(|part| (word, waiting.extended(rest, [part]))));
                continue;
            }
            _ => Vec::new(),
        };
        let letter = |&(value, either): &(u32, bool)| {
            let byte = value.min(0x80) as u8;
            let spellings = if either { ByteSet::either_case(byte) } else { ByteSet::of(byte) };
            char::from_u32(value)
                .filter(|_| !(spellings & letters).is_empty())
                .map(|char| (char, either))
        };
        let longer = chars.extended(word, literal.iter().map_while(letter));
        let is_whole = longer.len - word.len == literal.len();
        let (ends, goes_on) = match literal.is_empty() {
            true => (!letters.includes(profile.first), profile.min == 0),
            false => (!is_whole, is_whole),
        };
        found.extend(ends.then_some((longer, false)));
        todo.extend(goes_on.then_some((longer, rest)));
    }
    let word = |(word, is_label)| Word { chars: chars.items(word), is_label };
    Some(found.into_iter().map(word).collect())
}
