//! What a grammar derives, worked out naively from the definitions.

use abnf_runtime::ErrorKind;
use abnf_tests::Answer;

use crate::model::{Expr, Grammar};

/// A set of positions. The one past the input's end stands for all that more input could reach.
pub type Positions = u128;

pub fn each(set: Positions) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), |set| Some(set & set.wrapping_sub(1)))
        .take_while(|&set| set != 0)
        .map(|set| set.trailing_zeros() as usize)
}

/// Where each rule can end, from each position of one input.
pub struct Derivations<'a> {
    pub grammar: &'a Grammar,
    input: &'a [u8],
    ends: Vec<Vec<Positions>>,
}

impl<'a> Derivations<'a> {
    pub fn new(grammar: &'a Grammar, input: &'a [u8]) -> Self {
        let ends = vec![vec![0; input.len() + 2]; grammar.rules.len()];
        let mut this = Self { grammar, input, ends };
        for at in (0..input.len() + 2).rev() {
            let mut grew = true;
            while std::mem::take(&mut grew) {
                for (rule, body) in grammar.rules.iter().enumerate().rev() {
                    let ends = this.after(body, 1 << at);
                    grew |= std::mem::replace(&mut this.ends[rule][at], ends) != ends;
                }
            }
        }
        this
    }

    /// Where `expr` can end if it starts anywhere in `from`.
    pub fn after(&self, expr: &Expr, from: Positions) -> Positions {
        match expr {
            Expr::Sequence(parts) => parts.iter().fold(from, |from, part| self.after(part, from)),
            Expr::Alternation(parts) => {
                parts.iter().fold(0, |all, part| all | self.after(part, from))
            }
            Expr::Repeat(min, max, body) => {
                let mut all = (0..*min).fold(from, |from, _| self.after(body, from));
                let (mut new, mut count) = (all, *min);
                while new != 0 && Some(count) != *max {
                    new = self.after(body, new) & !all;
                    (all, count) = (all | new, count + 1);
                }
                all
            }
            Expr::Rule(rule) => each(from).fold(0, |all, at| all | self.ends[*rule][at]),
            Expr::Except(kept, words) => each(from).fold(0, |all, at| {
                let refused =
                    words.iter().fold(0, |all, word| all | self.after(&Expr::Text(word), 1 << at));
                all | self.after(kept, 1 << at) & (!refused | self.beyond())
            }),
            Expr::Counted(between) => each(from).fold(0, |all, at| {
                let ends = self.sizes(at).flat_map(|(end, size)| {
                    each(self.after(between, 1 << end))
                        .filter_map(move |start| self.data(start, size))
                });
                ends.fold(all, |all, end| all | 1 << end)
            }),
            _ => each(from).fold(0, |all, at| {
                let len = self.terminal(expr, self.input.get(at..).unwrap_or_default());
                all | len.map_or(0, |len| 1 << (at + len).min(self.input.len() + 1))
            }),
        }
    }

    fn beyond(&self) -> Positions {
        2 << self.input.len()
    }

    /// The end and the value of each size that starts at `at`, the longest first.
    pub fn sizes(&self, at: usize) -> impl Iterator<Item = (usize, usize)> {
        [2, 1].into_iter().filter_map(move |len| {
            let mut digits = self.input.iter().skip(at).take(len);
            let add = |size, &digit| {
                matches!(digit, b'0'..=b'2').then(|| size * 10 + usize::from(digit - b'0'))
            };
            Some(((at + len).min(self.input.len() + 1), digits.try_fold(0, add)?))
        })
    }

    /// The end of so much data.
    pub fn data(&self, at: usize, size: usize) -> Option<usize> {
        let mut bytes = self.input.iter().skip(at).take(size);
        bytes
            .all(|byte| matches!(byte, 0x21..=0x7D))
            .then_some((at + size).min(self.input.len() + 1))
    }

    /// The length of a terminal that `rest` starts with, or is the start of.
    fn terminal(&self, expr: &Expr, rest: &[u8]) -> Option<usize> {
        match (expr, rest.first()) {
            (Expr::Text(text), _) => {
                let alike = |(a, b): (u8, &u8)| a.eq_ignore_ascii_case(b);
                text.bytes().zip(rest).all(alike).then_some(text.len())
            }
            (_, None) => Some(1),
            (Expr::Hook, Some(digit @ b'0'..=b'2')) => Some(1 + usize::from(digit - b'0')),
            (Expr::Range(low, high), _) if self.grammar.utf8 => character(*low, *high, rest),
            (Expr::Range(low, high), Some(&byte)) => {
                (*low..=*high).contains(&byte.into()).then_some(1)
            }
            _ => None,
        }
    }

    /// The lengths of the prefixes that match.
    fn matches(&self) -> Positions {
        self.ends[0][0] & !self.beyond()
    }

    /// Whether a match could go on past the input.
    fn open(&self) -> bool {
        self.matches() != self.ends[0][0]
    }
}

fn character(low: char, high: char, rest: &[u8]) -> Option<usize> {
    let rest = &rest[..rest.len().min(4)];
    if let Some(char) = rest.utf8_chunks().next()?.valid().chars().next() {
        return (low..=high).contains(&char).then_some(char.len_utf8());
    }
    // UTF-8 sorts as its characters do.
    let [low, high]: [Vec<u8>; 2] =
        [low, high].map(|end| end.to_string().bytes().take(rest.len()).collect());
    let cut_short = std::str::from_utf8(rest).is_err_and(|error| error.error_len().is_none());
    (cut_short && (low..=high).contains(&rest.to_vec())).then_some(4)
}

/// What every engine must say of one input, for the rule `r0`.
pub struct Verdict {
    pub check: Answer<()>,
    pub prefix: Answer<usize>,
    /// The length of the shortest prefix after which no input could change the answer.
    pub decided: Option<usize>,
}

impl Verdict {
    pub fn new(whole: &Derivations<'_>) -> Self {
        let (grammar, input, matches) = (whole.grammar, whole.input, whole.matches());
        let decided = (!whole.open()).then(|| {
            let lengths: Vec<usize> = (0..input.len()).collect();
            lengths.partition_point(|&len| Derivations::new(grammar, &input[..len]).open())
        });
        let (mut offset, kind) = match decided {
            None => (input.len(), ErrorKind::Incomplete),
            Some(len) if matches & 1 << len != 0 => (len, ErrorKind::Mismatch),
            Some(len) => (len - 1, ErrorKind::Mismatch),
        };
        if let (true, Err(error)) = (grammar.utf8, std::str::from_utf8(&input[..offset])) {
            offset = error.valid_up_to();
        }
        let prefix = each(matches).last().ok_or((offset, kind));
        let check = if prefix == Ok(input.len()) { Ok(()) } else { Err((offset, kind)) };
        Self { check, prefix, decided }
    }
}
