//! Writing `only_unknown` into the rules, as exceptions.

use std::borrow::Cow;

use super::CatchAll;
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};
use crate::source::Span;

impl Grammar {
    /// The grammar with exceptions for what `only_unknown` says, and for each rule that this adds the
    /// one that it is a copy of.
    pub fn with_known_words_barred(&self) -> (Cow<'_, Self>, Vec<RuleId>) {
        if self.catch_alls.is_empty() {
            return (Cow::Borrowed(self), Vec::new());
        }
        let grammar = Self { catch_alls: Vec::new(), ..self.clone() };
        let mut writer = Writer { published: self, grammar, copies: Vec::new() };
        for index in (0..self.rules.len()).filter(|&index| self.rules[index].hook.is_none()) {
            writer.grammar.rules[index].body = writer.write(&self.rules[index].body);
        }
        (Cow::Owned(writer.grammar), writer.copies.into_iter().map(|copy| copy.0).collect())
    }
}

struct Writer<'a> {
    published: &'a Grammar,
    grammar: Grammar,
    /// For each rule that is added, its original and the site that it is for.
    copies: Vec<(RuleId, Span)>,
}

impl Writer<'_> {
    fn write(&mut self, expr: &Expr) -> Expr {
        let all = &self.published.catch_alls;
        let begins = |&&CatchAll { site, head, .. }: &&CatchAll| match expr.elements() {
            [first, _, ..] if head != site && head.contains(site) => first.span == site,
            _ => expr.is_at(&[site]),
        };
        match all.iter().find(begins) {
            Some(catch_all) => self.bar(expr, catch_all),
            None => expr.map(|part| self.write(part)),
        }
    }

    /// Goes down the front of `expr` to the head. Captures and copies of rules may lie on the way.
    fn bar(&mut self, expr: &Expr, catch_all: &CatchAll) -> Expr {
        let except = |kept: Expr| Expr {
            span: kept.span,
            kind: ExprKind::Exception(Box::new(kept), Box::new(catch_all.words.clone())),
        };
        let kind = match &expr.kind {
            _ if catch_all.head.contains(expr.span) => return except(expr.clone()),
            ExprKind::Concatenation(parts) => {
                let len =
                    parts.iter().take_while(|part| catch_all.head.contains(part.span)).count();
                let first = if len > 0 {
                    except(Expr::run(&parts[..len]))
                } else {
                    self.bar(&parts[0], catch_all)
                };
                let rest = parts[len.max(1)..].iter().map(|part| self.write(part));
                ExprKind::Concatenation([first].into_iter().chain(rest).collect())
            }
            ExprKind::Capture(..) | ExprKind::Alternation(_) => {
                return expr.map(|part| self.bar(part, catch_all));
            }
            &ExprKind::Rule(rule) => ExprKind::Rule(self.copy(rule, catch_all)),
            _ => return except(expr.clone()),
        };
        Expr { kind, span: expr.span }
    }

    fn copy(&mut self, rule: RuleId, catch_all: &CatchAll) -> RuleId {
        let (published, key) = (self.published, (rule, catch_all.site));
        let known = self.copies.iter().position(|&copy| copy == key);
        let index = published.rules.len() + known.unwrap_or(self.copies.len());
        if known.is_none() {
            self.copies.push(key);
            self.grammar.rules.push(published[rule].helper(published[rule].body.clone()));
            self.grammar.rules[index].body = self.bar(&published[rule].body, catch_all);
        }
        RuleId(index as u32)
    }
}
