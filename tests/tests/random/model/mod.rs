//! A random grammar with types to fill. The build script and the tests derive both from one seed.

mod declare;
mod generate;
#[allow(dead_code, reason = "only the build script writes declarations")]
pub mod writable;

use std::fmt;

/// All that one seed stands for.
pub struct Case {
    pub grammar: Grammar,
    /// One for each rule.
    pub types: Vec<Type>,
}

/// Rules named `r0`, `r1` and so on, each of which can match something.
pub struct Grammar {
    pub rules: Vec<Expr>,
    /// How many have a name. Each later one begins with a keyword of its own, and is written out at
    /// the one place that refers to it.
    pub named: usize,
    pub utf8: bool,
    /// The rule whose matches are decimal numbers, if one is meant to be.
    pub number: Option<usize>,
}

#[derive(Clone)]
pub enum Expr {
    /// Matches in either case.
    Text(&'static str),
    Range(char, char),
    /// A hook that takes a digit up to 2, and that many bytes after it.
    Hook,
    /// A [`SIZE`], this, and that much [`DATA`].
    Counted(Box<Expr>),
    /// What ends in a loop, without some words. So whatever begins it can be completed.
    Except(Box<Expr>, Vec<&'static str>),
    Rule(usize),
    Sequence(Vec<Expr>),
    Alternation(Vec<Expr>),
    Repeat(u32, Option<u32>, Box<Expr>),
}

pub struct Type {
    /// With none and no variants, it is a newtype: of the other rule's type for an alias, of an
    /// `i16` for the number, and else of a span.
    pub fields: Vec<Field>,
    /// The rules without a name that are its alternatives, if it is an enum. Each has the fields of
    /// that rule's type, and the other alternatives go to `other`.
    pub variants: Vec<usize>,
    /// Whether it has a field with `span` and one with `skip`.
    pub spanned: bool,
    /// Whether as a variant it gives its fields no names.
    pub unnamed: bool,
}

pub struct Field {
    pub rule: usize,
    pub holder: Holder,
    pub item: Item,
}

/// What a field makes of each match.
#[derive(Clone, Copy, PartialEq)]
pub enum Item {
    Span,
    /// Its rule's type.
    Nested,
    /// Its bytes in reverse, by a coding that refuses one text.
    Coded,
    /// An `i16`.
    Number,
}

#[derive(Clone, Copy)]
pub enum Holder {
    One,
    Array(u32),
    Option,
    /// A span with a default.
    Default,
    Vec,
    /// With room for [`CAPACITY`].
    Bounded,
}

pub const CAPACITY: usize = 24;

/// The selectors of counted data.
pub const SIZE: &str = "1*2%x30-32";
pub const DATA: &str = "*%x21-7D";

impl Grammar {
    /// That of a rule without a name.
    pub fn keyword(&self, rule: usize) -> &'static str {
        ["p", "q", "s", "t", "u"][rule - self.named]
    }

    /// The most outermost matches of `target` below `rule` and outside `others`, where 2 is many.
    pub fn most(&self, rule: usize, target: usize, others: &[usize]) -> u32 {
        fn count(expr: &Expr, rule: &impl Fn(usize) -> u32) -> u32 {
            let most = match expr {
                Expr::Text(_) | Expr::Range(..) | Expr::Hook => 0,
                Expr::Rule(index) => rule(*index),
                Expr::Counted(inner) | Expr::Except(inner, _) => count(inner, rule),
                Expr::Sequence(parts) => parts.iter().map(|part| count(part, rule)).sum(),
                Expr::Alternation(parts) => {
                    parts.iter().map(|part| count(part, rule)).max().unwrap_or(0)
                }
                Expr::Repeat(_, max, body) => max.unwrap_or(2) * count(body, rule),
            };
            most.min(2)
        }
        let mut counts = vec![0; self.rules.len()];
        loop {
            let of_rule = |index| match index {
                _ if index == target => 1,
                _ if others.contains(&index) => 0,
                _ => counts[index],
            };
            let next: Vec<u32> = self.rules.iter().map(|body| count(body, &of_rule)).collect();
            if next == counts {
                return counts[rule];
            }
            counts = next;
        }
    }

    /// How many such matches there are in each match of `rule`, if that is plainly always the same.
    pub fn exactly(&self, rule: usize, target: usize, others: &[usize]) -> Option<u32> {
        fn count(expr: &Expr, rule: &dyn Fn(usize) -> Option<u32>) -> Option<u32> {
            match expr {
                Expr::Text(_) | Expr::Range(..) | Expr::Hook => Some(0),
                Expr::Rule(index) => rule(*index),
                Expr::Counted(inner) | Expr::Except(inner, _) => count(inner, rule),
                Expr::Sequence(parts) => parts.iter().map(|part| count(part, rule)).sum(),
                Expr::Alternation(parts) => count(&parts[0], rule)
                    .filter(|&first| parts.iter().all(|part| count(part, rule) == Some(first))),
                Expr::Repeat(min, max, body) => count(body, rule)
                    .filter(|&each| each == 0 || Some(*min) == *max)
                    .map(|each| each * min),
            }
        }
        count(&self.rules[rule], &|index| match index {
            _ if index == target => Some(1),
            _ if others.contains(&index) || self.most(index, target, others) == 0 => Some(0),
            _ if self.most(index, index, &[]) > 0 => None,
            _ => self.exactly(index, target, others),
        })
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, body) in self.rules[..self.named].iter().enumerate() {
            writeln!(f, "r{index} = {}", body.bare(self))?;
        }
        writeln!(f, "unused = {SIZE} {DATA}")?;
        // The first has a definition to say how it begins, and the second has none.
        writeln!(f, "counted = {}", ["%x30-32", "<anything>"][self.named % 2])
    }
}

impl Expr {
    /// The text, without the parentheses of an outermost group.
    fn bare(&self, grammar: &Grammar) -> String {
        let join = |parts: &[Self], separator| {
            parts.iter().map(|part| part.grouped(grammar)).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Text(text) => format!("\"{text}\""),
            Self::Range(low, high) => format!("%x{:X}-{:X}", u32::from(*low), u32::from(*high)),
            Self::Hook => "counted".into(),
            Self::Counted(between) => format!("{SIZE} {} {DATA}", between.grouped(grammar)),
            Self::Except(kept, words) => {
                let words: Vec<String> = words.iter().map(|word| format!("\"{word}\"")).collect();
                format!("{} - ({})", kept.grouped(grammar), words.join(" / "))
            }
            Self::Rule(index) if *index < grammar.named => format!("r{index}"),
            Self::Rule(index) => grammar.rules[*index].grouped(grammar),
            Self::Sequence(parts) => join(parts, " "),
            Self::Alternation(parts) => join(parts, " / "),
            Self::Repeat(0, Some(1), body) => format!("[{}]", body.bare(grammar)),
            Self::Repeat(min, None, body) => format!("{min}*{}", body.grouped(grammar)),
            Self::Repeat(min, Some(max), body) => format!("{min}*{max}{}", body.grouped(grammar)),
        }
    }

    fn grouped(&self, grammar: &Grammar) -> String {
        match self {
            Self::Text(_) | Self::Range(..) | Self::Hook | Self::Rule(_) => self.bare(grammar),
            _ => format!("({})", self.bare(grammar)),
        }
    }
}
