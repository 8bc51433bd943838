//! Drawing types for a grammar, and parts without a name for them to take.

use fastrand::Rng;

use super::{Expr, Field, Grammar, Holder, Item, Type};

/// Puts a keyword before some parts, most of them alternatives, and makes each a rule without a name.
pub(super) fn add_keywords(grammar: &mut Grammar, rng: &mut Rng) {
    fn visit(expr: &mut Expr, odds: u32, rng: &mut Rng, grammar: &mut Grammar) {
        match expr {
            Expr::Alternation(parts) => {
                parts.iter_mut().for_each(|part| visit(part, 2, rng, grammar))
            }
            Expr::Sequence(parts) => parts.iter_mut().for_each(|part| visit(part, 8, rng, grammar)),
            Expr::Repeat(_, _, body) => visit(body, 4, rng, grammar),
            _ => {}
        }
        let rule = grammar.rules.len();
        if rule < grammar.named + 5 && rng.u32(..odds) == 0 {
            let part = std::mem::replace(expr, Expr::Rule(rule));
            grammar.rules.push(Expr::Sequence(vec![Expr::Text(grammar.keyword(rule)), part]));
        }
    }
    for rule in 0..grammar.number.unwrap_or(grammar.named) {
        let mut body = grammar.rules[rule].clone();
        visit(&mut body, u32::MAX, rng, grammar);
        grammar.rules[rule] = body;
    }
}

pub(super) fn types(grammar: &Grammar, rng: &mut Rng) -> Vec<Type> {
    let mut variant = vec![false; grammar.rules.len()];
    let ty = |rule: usize| {
        let unnamed = |part: &Expr| match *part {
            Expr::Rule(rule) if rule >= grammar.named => Some(rule),
            _ => None,
        };
        let variants = match &grammar.rules[rule] {
            Expr::Alternation(parts) if rng.u32(..4) > 0 => {
                parts.iter().filter_map(unnamed).collect()
            }
            _ => Vec::new(),
        };
        variants.iter().for_each(|&rule| variant[rule] = true);
        let has_fields = variants.is_empty() && !matches!(grammar.rules[rule], Expr::Rule(_));
        let fields =
            if has_fields { fields(grammar, rule, variant[rule], rng) } else { Vec::new() };
        let (spanned, unnamed) = (rng.u32(..3) == 0, rng.bool());
        let has_fields = !fields.is_empty();
        Type { spanned: spanned && has_fields, unnamed: unnamed && has_fields, fields, variants }
    };
    (0..grammar.rules.len()).map(ty).collect()
}

fn fields(grammar: &Grammar, rule: usize, is_variant: bool, rng: &mut Rng) -> Vec<Field> {
    let below = |&to: &usize| grammar.most(rule, to, &[]) > 0 && rng.u32(..4) > 0;
    // In a variant, a field for its own alternative would take all of that.
    let named: Vec<usize> =
        (0..grammar.rules.len()).filter(|&to| !is_variant || to != rule).filter(below).collect();
    let field = |&to: &usize| {
        let others = if grammar.most(rule, to, &named) > 0 { &named[..] } else { &[] };
        let (most, exactly) = (grammar.most(rule, to, others), grammar.exactly(rule, to, others));
        let item = match rng.u32(..6) {
            _ if to == rule && rule >= grammar.named => Item::Nested,
            draw if draw > 1 && grammar.number == Some(to) => Item::Number,
            0..3 => Item::Nested,
            3 => Item::Coded,
            _ => Item::Span,
        };
        let holder = match (exactly, most, rng.u32(..3)) {
            (Some(1), _, 0) => Holder::One,
            // Of a single match, a coding would make the whole array.
            (Some(count), _, 1..) if count > 1 || item != Item::Coded => Holder::Array(count),
            (_, 1, 0) if item == Item::Span => Holder::Default,
            (_, 1, _) => Holder::Option,
            (.., 0) => Holder::Bounded,
            _ => Holder::Vec,
        };
        Field { rule: to, holder, item }
    };
    named.iter().map(field).collect()
}
