//! Matching a short text against an expression, with no engine built.

use std::collections::{BTreeSet, HashMap};

use crate::grammar::{Case, Expr, ExprKind, Grammar, RuleId};

type Positions = BTreeSet<usize>;

struct Chart<'a> {
    grammar: &'a Grammar,
    text: &'a [u32],
    /// Where each rule is known to end from each start, and the last round that asked.
    ends: HashMap<(RuleId, usize), (Positions, usize)>,
    round: usize,
    /// Whether a rule has gained an end in this round, which a left recursion may build on.
    grown: bool,
}

/// Whether `expr` matches all of `text`. A hook is taken to match anything.
pub fn matches(grammar: &Grammar, expr: &Expr, text: &[u32]) -> bool {
    let mut chart = Chart { grammar, text, ends: HashMap::new(), round: 0, grown: true };
    while std::mem::take(&mut chart.grown) {
        chart.round += 1;
        if chart.ends(expr, 0).contains(&text.len()) {
            return true;
        }
    }
    false
}

impl Chart<'_> {
    fn after(&mut self, expr: &Expr, starts: &Positions) -> Positions {
        starts.iter().flat_map(|&start| self.ends(expr, start)).collect()
    }

    fn ends(&mut self, expr: &Expr, start: usize) -> Positions {
        let rest = &self.text[start..];
        let literal = |values: &[u32], case| {
            let fold = |value: &u32| match u8::try_from(*value) {
                Ok(byte) if case == Case::Insensitive => byte.to_ascii_lowercase().into(),
                _ => *value,
            };
            let same = rest.iter().take(values.len()).map(fold).eq(values.iter().map(fold));
            Positions::from_iter(same.then_some(start + values.len()))
        };
        match &expr.kind {
            ExprKind::Text(text, case) => {
                literal(&Vec::from_iter(text.chars().map(u32::from)), *case)
            }
            ExprKind::Values(values) => literal(values, Case::Sensitive),
            ExprKind::Range(low, high) => Positions::from_iter(
                rest.first().filter(|value| (low..=high).contains(value)).map(|_| start + 1),
            ),
            &ExprKind::Rule(rule) if self.grammar[rule].hook.is_none() => self.rule(rule, start),
            ExprKind::Concatenation(parts) => parts
                .iter()
                .fold(Positions::from([start]), |starts, part| self.after(part, &starts)),
            ExprKind::Alternation(parts) => {
                parts.iter().flat_map(|part| self.ends(part, start)).collect()
            }
            &ExprKind::Repetition { min, max, ref body } => {
                // Any further iterations would be empty.
                let cap = |count: u32| (count as usize).min(rest.len() + 1);
                let (mut all, mut last) = (Positions::new(), Positions::from([start]));
                for count in 0..=cap(max.unwrap_or(u32::MAX)) {
                    all.extend(last.iter().filter(|_| count >= cap(min)));
                    last = self.after(body, &last);
                }
                all
            }
            ExprKind::Exception(kept, refused) => {
                &self.ends(kept, start) - &self.ends(refused, start)
            }
            _ => (start..=self.text.len()).collect(),
        }
    }

    fn rule(&mut self, rule: RuleId, start: usize) -> Positions {
        let known = self.ends.entry((rule, start)).or_default();
        if std::mem::replace(&mut known.1, self.round) == self.round {
            return known.0.clone();
        }
        let (before, ends) = (known.0.len(), self.ends(&self.grammar[rule].body, start));
        self.grown |= ends.len() > before;
        self.ends.insert((rule, start), (ends.clone(), self.round));
        ends
    }
}
