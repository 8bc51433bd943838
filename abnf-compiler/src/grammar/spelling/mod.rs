//! The text that is written for a part which no field takes.

mod given;
mod matches;

pub use given::Given;
pub use matches::matches;

use super::profile::Profiles;
use super::{Expr, ExprKind, Grammar};
use crate::graph;

/// The most values in one spelling.
const MAX_LEN: usize = 1 << 16;
/// How often a rule's spelling may give way to one of the same length. In a cycle that has no end.
const MAX_TIES: u8 = 4;

/// A text for some part.
#[derive(Clone, Default, PartialEq)]
pub struct Spelling {
    /// Its terminal values.
    pub values: Vec<u32>,
    /// The given spellings that it holds, by index.
    pub given: Vec<usize>,
}

/// The spellings of one grammar.
pub struct Speller<'a> {
    given: &'a [Given],
    profiles: Profiles<'a>,
    /// Each rule's first, shortest sentence of literals.
    shortest: Vec<Option<Spelling>>,
    /// Whether that is only one of the things that the rule says.
    open: Vec<bool>,
}

/// One element of a row, or several that have a given spelling.
enum Piece<'e> {
    Given(usize),
    Element(&'e Expr),
}

fn is_blank(value: u32) -> bool {
    matches!(value, 9..=13 | 32)
}

impl Spelling {
    fn of(values: impl IntoIterator<Item = u32>) -> Self {
        Self { values: values.into_iter().collect(), given: Vec::new() }
    }

    fn then(mut self, next: &Self) -> Option<Self> {
        self.values.extend(&next.values);
        self.given.extend(&next.given);
        self.given.sort_unstable();
        self.given.dedup();
        (self.values.len() <= MAX_LEN).then_some(self)
    }
}

impl<'a> Speller<'a> {
    /// Works out the spelling of each rule.
    pub fn new(grammar: &'a Grammar, given: &'a [Given]) -> Self {
        let (bodies, calls, count) = (grammar.bodies(), grammar.references(), grammar.rules.len());
        let mut this = Self {
            given,
            profiles: Profiles::of_grammar(grammar),
            shortest: vec![None; count],
            open: vec![false; count],
        };
        let mut ties = vec![0; count];
        graph::settle(&calls, |index| {
            let Some(new) = bodies[index].and_then(|body| this.shortest(body)) else {
                return false;
            };
            let is_better = this.shortest[index].as_ref().is_none_or(|old| {
                let is_tie =
                    new.values.len() == old.values.len() && new != *old && ties[index] < MAX_TIES;
                ties[index] += u8::from(is_tie);
                is_tie || new.values.len() < old.values.len()
            });
            if is_better {
                this.shortest[index] = Some(new);
            }
            is_better
        });
        graph::settle(&calls, |index| {
            let open = bodies[index].is_none_or(|body| this.is_open(body));
            std::mem::replace(&mut this.open[index], open) != open
        });
        this
    }

    /// The spelling of elements in a row, or else the first that needs a field or a given one.
    pub fn row<'e>(&self, row: &'e [Expr]) -> Result<Spelling, &'e Expr> {
        let mut all = Spelling::default();
        for piece in self.pieces(row) {
            let (next, place) = match piece {
                Piece::Given(index) => (Some(self.given(index)), &row[0]),
                Piece::Element(expr) => (self.form(expr).filter(|_| !self.is_open(expr)), expr),
            };
            all = next.and_then(|next| all.then(&next)).ok_or(place)?;
        }
        Ok(all)
    }

    fn given(&self, index: usize) -> Spelling {
        Spelling { values: self.given[index].values.clone(), given: vec![index] }
    }

    /// Of two given spellings that begin at one element, the longer run wins, and then the one that
    /// names fewer places.
    fn pieces<'e>(&self, row: &'e [Expr]) -> Vec<Piece<'e>> {
        let (items, mut pieces) =
            (Vec::from_iter(row.iter().flat_map(Expr::flattened)), Vec::new());
        let mut rest = &items[..];
        while let [first, ..] = rest {
            let runs = self.given.iter().enumerate().filter_map(|(index, given)| {
                Some((given.len_at(rest)?, std::cmp::Reverse(given.sites.len()), index))
            });
            let (len, piece) =
                runs.max().map_or((1, Piece::Element(first)), |run| (run.0, Piece::Given(run.2)));
            pieces.push(piece);
            rest = &rest[len..];
        }
        pieces
    }

    fn shortest(&self, expr: &Expr) -> Option<Spelling> {
        self.pieces(std::slice::from_ref(expr)).into_iter().try_fold(
            Spelling::default(),
            |all, piece| match piece {
                Piece::Given(index) => all.then(&self.given(index)),
                Piece::Element(expr) => all.then(&self.form(expr)?),
            },
        )
    }

    /// The shortest sentence of an element that is no sequence, and has no given spelling itself.
    fn form(&self, expr: &Expr) -> Option<Spelling> {
        match &expr.kind {
            ExprKind::Text(text, _) => Some(Spelling::of(text.chars().map(u32::from))),
            ExprKind::Values(values) => Some(Spelling::of(values.iter().copied())),
            &ExprKind::Range(low, high) => {
                (low == high || (low..=high).all(is_blank)).then(|| Spelling::of([low]))
            }
            ExprKind::Rule(rule) => self.shortest[rule.index()].clone(),
            ExprKind::Alternation(parts) => parts
                .iter()
                .filter_map(|part| self.shortest(part))
                .min_by_key(|spelling| spelling.values.len()),
            ExprKind::Repetition { min: 0, .. } => Some(Spelling::default()),
            ExprKind::Repetition { min, body, .. } => {
                let once = self.shortest(body)?;
                let times = if once.values.is_empty() { 1 } else { *min as usize };
                (once.values.len().saturating_mul(times) <= MAX_LEN)
                    .then(|| Spelling { values: once.values.repeat(times), ..once })
            }
            ExprKind::Exception(kept, _) => {
                self.shortest(kept).filter(|kept| kept.values.is_empty())
            }
            _ => None,
        }
    }

    /// Whether a part is more than literals to choose from, and cannot be left out or left blank.
    fn is_open(&self, expr: &Expr) -> bool {
        let is_open = |piece| {
            let Piece::Element(expr) = piece else { return false };
            match (self.form(expr), &expr.kind) {
                (None, _) => true,
                (Some(spelling), _) if spelling.values.is_empty() => false,
                // White space may hold comments, and text may be a space.
                (Some(spelling), _)
                    if spelling.values.iter().copied().all(is_blank)
                        && self
                            .profiles
                            .of(expr)
                            .single
                            .iter()
                            .all(|char| is_blank(char.into())) =>
                {
                    false
                }
                (_, ExprKind::Rule(rule)) => self.open[rule.index()],
                _ => expr.parts().into_iter().any(|part| self.is_open(part)),
            }
        };
        self.pieces(std::slice::from_ref(expr)).into_iter().any(is_open)
    }
}

impl Expr {
    /// Its elements in a row, with those of any sequence among them.
    pub(crate) fn flattened(&self) -> Vec<&Self> {
        match &self.kind {
            ExprKind::Concatenation(parts) => parts.iter().flat_map(Self::flattened).collect(),
            _ => vec![self],
        }
    }
}
