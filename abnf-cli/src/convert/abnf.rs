//! Expressions in the ABNF of RFC 5234 and RFC 7405.

use abnf_compiler::Sources;
use abnf_compiler::grammar::{Expr, ExprKind};

use super::names::Names;
use super::phrase::{Binding, Phrase};
use crate::spelling;

pub(super) struct Writer<'a> {
    pub names: &'a Names,
    pub sources: &'a Sources,
}

impl Writer<'_> {
    pub fn phrase(&self, expr: &Expr) -> Phrase {
        let mut parts: Vec<Phrase> =
            expr.parts().into_iter().map(|part| self.phrase(part)).collect();
        let element = |text: String| Phrase::element(text, expr.span);
        match expr.kind {
            ExprKind::Text(..) | ExprKind::Values(_) | ExprKind::Range(..) => {
                Phrase::concatenation(
                    spelling::terminal(expr).into_iter().map(element).collect(),
                    "",
                )
            }
            ExprKind::Rule(rule) => element(self.names[rule].to_owned()),
            ExprKind::Concatenation(_)
            | ExprKind::Capture(..)
            | ExprKind::Mark(_)
            | ExprKind::Counting(..) => Phrase::concatenation(parts, ""),
            ExprKind::Alternation(_) => Phrase::alternation(parts, "/ "),
            ExprKind::Repetition { min: 0, max: Some(1), .. } => {
                parts.remove(0).between("[ ", " ]", Binding::Element)
            }
            ExprKind::Repetition { min, max, .. } => {
                let body = parts.remove(0).binding(Binding::Element);
                body.between(&count(min, max), "", Binding::Repetition)
            }
            ExprKind::Unknown => element(format!("<{}>", spelling::prose(expr.span, self.sources))),
            ExprKind::Exception(..) => unreachable!("exceptions are spelled out first"),
        }
    }
}

fn count(min: u32, max: Option<u32>) -> String {
    let least = if min == 0 { String::new() } else { min.to_string() };
    match max {
        Some(max) if max == min => max.to_string(),
        Some(max) => format!("{least}*{max}"),
        None => format!("{least}*"),
    }
}
