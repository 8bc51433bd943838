//! Joining the copies of all types into one grammar.

use std::collections::HashMap;

use super::fit::Fit;
use super::{Form, Take};
use crate::grammar::{Expr, ExprKind, Grammar, RuleId};

/// Fits whose tags already differ from each other.
pub(super) struct Linker<'a> {
    pub fits: &'a [Fit],
    /// For each fit, the rule that its first copy becomes.
    pub firsts: Vec<usize>,
    /// By enum and variant, the fit of a payload whose one field reports as the variant.
    pub grafts: &'a HashMap<(usize, usize), usize>,
}

impl Linker<'_> {
    /// Adds the copies to `grammar`, and gives for each rule the index of its original.
    pub fn add_copies(&self, grammar: &mut Grammar) -> Vec<usize> {
        let mut originals = Vec::from_iter(0..grammar.rules.len());
        for (index, fit) in self.fits.iter().enumerate() {
            for (original, body) in &fit.copies.rules {
                originals.push(original.index());
                let body = self.relink(body, index);
                grammar.rules.push(grammar[*original].helper(body));
            }
        }
        originals
    }

    /// The rule that reports the fields of a type of `rule`. Unless that is a copy, it is added.
    pub fn entry(&self, index: usize, rule: RuleId, grammar: &mut Grammar) -> RuleId {
        let fit = &self.fits[index];
        let parts = fit.scope.parts.iter().map(|part| match fit.takes_digits() {
            true => fit.takes[0].round(part.clone()),
            false => self.filling(index, part),
        });
        let body = match &parts.collect::<Vec<_>>()[..] {
            [Expr { kind: ExprKind::Rule(copy), .. }] => return *copy,
            parts => Expr { kind: ExprKind::Alternation(parts.to_vec()), span: parts[0].span },
        };
        grammar.rules.push(grammar[rule].helper(body));
        RuleId(grammar.rules.len() as u32 - 1)
    }

    /// An expression of the copies of the fit at `index`, in terms of the joined grammar.
    fn relink(&self, expr: &Expr, index: usize) -> Expr {
        let fit = &self.fits[index];
        match (&expr.kind, fit.copies.callee(expr)) {
            (ExprKind::Capture(field, body), _) => {
                let (field, take) = (field.0 as usize, &fit.takes[field.0 as usize]);
                match (self.grafts.get(&(index, field)), take.nested, take.reparse) {
                    (Some(&payload), ..) => self.filling(payload, body),
                    (_, Some(nested), None) => take.round(self.filling(nested, body)),
                    _ => take.round(self.relink(body, index)),
                }
            }
            (_, Some(callee)) => Expr {
                kind: ExprKind::Rule(RuleId((self.firsts[index] + callee) as u32)),
                span: expr.span,
            },
            _ => expr.map(|part| self.relink(part, index)),
        }
    }

    /// An expression that matches what `site` does, and reports what fills the fit at `index`.
    fn filling(&self, index: usize, site: &Expr) -> Expr {
        let Fit { form, scope, copies, takes, .. } = &self.fits[index];
        match (form, takes.first()) {
            (Form::Whole, Some(take @ &Take { nested: Some(nested), reparse: None, .. })) => {
                take.round(self.filling(nested, site))
            }
            (Form::Whole, Some(take @ Take { nested: Some(_), .. })) => take.round(site.clone()),
            (Form::Whole, _) => site.clone(),
            // A site that is none of the parts is another name for the only one.
            _ => {
                let part = scope.parts.iter().position(|part| part.is_like(site));
                // Options such as `counted` know the site by its place.
                Expr { span: site.span, ..self.relink(&copies.tops[part.unwrap_or(0)], index) }
            }
        }
    }
}

impl Take {
    /// `body`, with these events.
    fn round(&self, body: Expr) -> Expr {
        let span = body.span;
        let kind = match self.opens {
            true => ExprKind::Capture(self.tag, Box::new(body)),
            false => {
                ExprKind::Concatenation(vec![body, Expr { kind: ExprKind::Mark(self.tag), span }])
            }
        };
        Expr { kind, span }
    }
}
