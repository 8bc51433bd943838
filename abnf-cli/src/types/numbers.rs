//! Digits of bounded width, and the integers that hold them.

use abnf_compiler::grammar::{Expr, ExprKind};

/// The widest run of digits that a `u64` is sure to hold.
const MAX_WIDTH: usize = 19;

/// The numbers that a part can match.
#[derive(Clone)]
pub struct Digits {
    /// For each width, the greatest number that is written so wide.
    greatest: Vec<Option<u64>>,
    /// The highest digit.
    highest: u8,
    /// Whether it is only literals in a row.
    is_fixed: bool,
}

impl Digits {
    /// Those of a fixed text, if it is all digits.
    pub fn literal(text: &str) -> Option<Self> {
        (text.len() <= MAX_WIDTH && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| {
            let mut greatest = vec![None; text.len()];
            greatest.push(Some(text.parse().unwrap_or(0)));
            Self {
                greatest,
                highest: text.bytes().max().map_or(0, |digit| digit - b'0'),
                is_fixed: true,
            }
        })
    }

    /// Those of `expr`, from those of its parts.
    pub fn of<'a>(expr: &Expr, parts: impl Iterator<Item = Option<&'a Self>>) -> Option<Self> {
        let (parts, empty) = (parts.collect::<Option<Vec<_>>>()?, Self::literal("")?);
        match expr.kind {
            // Several numbers in a row, as in a date.
            ExprKind::Concatenation(_)
                if parts.iter().filter(|part| part.is_field()).count() > 1 =>
            {
                None
            }
            ExprKind::Concatenation(_) => parts.into_iter().try_fold(empty, Self::then),
            ExprKind::Alternation(_) => parts.into_iter().cloned().reduce(Self::or),
            ExprKind::Repetition { min, max: Some(max), .. } if max as usize <= MAX_WIDTH => {
                let times = |count| (0..count).try_fold(empty.clone(), |all, _| all.then(parts[0]));
                (min..max).try_fold(times(max)?, |all, count| Some(all.or(times(count)?)))
            }
            _ => None,
        }
    }

    fn widths(&self) -> impl Iterator<Item = (usize, u64)> {
        self.greatest.iter().enumerate().filter_map(|(width, value)| Some((width, (*value)?)))
    }

    fn then(self, next: &Self) -> Option<Self> {
        let mut greatest = vec![None; self.greatest.len() + next.greatest.len() - 1];
        (greatest.len() <= MAX_WIDTH + 1).then_some(())?;
        for ((before, high), (after, low)) in
            self.widths().flat_map(|first| next.widths().map(move |second| (first, second)))
        {
            let known = &mut greatest[before + after];
            *known = Some(high * 10_u64.pow(after as u32) + low).max(*known);
        }
        let is_fixed = self.is_fixed && next.is_fixed;
        Some(Self { greatest, highest: self.highest.max(next.highest), is_fixed })
    }

    /// Those of either.
    pub fn or(mut self, other: Self) -> Self {
        self.greatest.resize(self.greatest.len().max(other.greatest.len()), None);
        self.greatest.iter_mut().zip(other.greatest).for_each(|(own, new)| *own = new.max(*own));
        Self { highest: self.highest.max(other.highest), is_fixed: false, ..self }
    }

    /// Whether each match is one digit.
    pub fn is_single(&self) -> bool {
        self.widths().all(|(width, _)| width == 1)
    }

    fn is_field(&self) -> bool {
        self.has_one_width() && !self.is_single() && !self.is_fixed
    }

    /// Whether all matches are equally wide.
    pub fn has_one_width(&self) -> bool {
        self.widths().count() == 1
    }

    /// The narrowest integer for them, unless they may be missing, look binary or octal, or are a code
    /// whose leading zeros count, as `4*8DIGIT` is.
    pub fn integer(&self, signed: bool) -> Option<&'static str> {
        let greatest = self.widths().map(|width| width.1).max()?;
        let bits = (u64::BITS - greatest.leading_zeros() + u32::from(signed)).max(8);
        let names = match signed {
            true => ["i8", "i16", "i32", "i64", "i128"],
            false => ["u8", "u16", "u32", "u64", "u128"],
        };
        let is_decimal = self.is_single() || !matches!(self.highest, 1 | 7);
        let least = self.widths().next()?.0;
        ((least == 1 || least > 1 && self.has_one_width()) && is_decimal)
            .then(|| names[bits.next_power_of_two().ilog2() as usize - 3])
    }
}

/// The forms in which a number may be written back, the shortest first.
pub fn forms(text: &str) -> impl Iterator<Item = String> {
    let digits = text.trim_start_matches(['+', '-', '0']);
    let sign = if text.starts_with('-') && !digits.is_empty() { "-" } else { "" };
    (digits.len().max(1)..=MAX_WIDTH).map(move |width| format!("{sign}{digits:0>width$}"))
}
