//! A random grammar with types to fill. The build script and the tests derive both from one seed.

mod generate;

use std::fmt;

/// All that one seed stands for.
pub struct Case {
    pub grammar: Grammar,
    /// For each rule, the fields of its type. With none, the type is a newtype: of the
    /// other rule's type for an alias, and else of a span.
    pub types: Vec<Vec<Field>>,
}

/// Rules named `r0`, `r1` and so on, each of which can match something.
pub struct Grammar {
    pub rules: Vec<Expr>,
    pub utf8: bool,
}

#[derive(Clone)]
pub enum Expr {
    /// Matches in either case.
    Text(&'static str),
    Range(char, char),
    /// A hook that takes a digit up to 2, and that many bytes after it.
    Counted,
    Rule(usize),
    Sequence(Vec<Expr>),
    Alternation(Vec<Expr>),
    Repeat(u32, Option<u32>, Box<Expr>),
}

pub struct Field {
    pub rule: usize,
    pub holder: Holder,
    /// Whether it holds its rule's type, or else spans.
    pub nested: bool,
}

#[derive(Clone, Copy)]
pub enum Holder {
    Option,
    Vec,
}

impl Grammar {
    /// The most outermost matches of `target` below `rule` and outside `others`, where 2 is many.
    pub fn most(&self, rule: usize, target: usize, others: &[usize]) -> u32 {
        fn count(expr: &Expr, rule: &impl Fn(usize) -> u32) -> u32 {
            let most = match expr {
                Expr::Text(_) | Expr::Range(..) | Expr::Counted => 0,
                Expr::Rule(index) => rule(*index),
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
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, body) in self.rules.iter().enumerate() {
            writeln!(f, "r{index} = {}", body.bare())?;
        }
        // The first has a definition to say how it begins, and the second has none.
        writeln!(f, "counted = {}", ["%x30-32", "<anything>"][self.rules.len() % 2])
    }
}

impl Expr {
    /// The text, without the parentheses of an outermost group.
    fn bare(&self) -> String {
        let join = |parts: &[Self], separator| {
            parts.iter().map(Self::grouped).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Text(text) => format!("\"{text}\""),
            Self::Range(low, high) => format!("%x{:X}-{:X}", u32::from(*low), u32::from(*high)),
            Self::Counted => "counted".into(),
            Self::Rule(index) => format!("r{index}"),
            Self::Sequence(parts) => join(parts, " "),
            Self::Alternation(parts) => join(parts, " / "),
            Self::Repeat(0, Some(1), body) => format!("[{}]", body.bare()),
            Self::Repeat(min, None, body) => format!("{min}*{}", body.grouped()),
            Self::Repeat(min, Some(max), body) => format!("{min}*{max}{}", body.grouped()),
        }
    }

    fn grouped(&self) -> String {
        match self {
            Self::Sequence(_) | Self::Alternation(_) | Self::Repeat(..) => {
                format!("({})", self.bare())
            }
            _ => self.bare(),
        }
    }
}
