//! What a field names: `a / b.c / "text"`.

use super::shape::{Field, Form, Item};
use crate::grammar::{Case, Expr, ExprKind, Grammar, RuleId};

/// One step of a path.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    Rule(RuleId),
    /// A literal, as quoted.
    Text(String),
    /// A literal that a unit variant is named after.
    Word(String),
}

/// Paths, any of which the field takes. Each step lies below the one before, at any depth.
pub(super) type Selector = Vec<Vec<Step>>;

/// The selector of a field. `below` says which rules lie below its type's.
pub(super) fn resolve(
    grammar: &Grammar,
    form: Form,
    field: &Field,
    below: &[bool],
) -> Result<Selector, String> {
    let Some(text) = &field.selector else {
        let word = form == Form::Enum && field.item == Item::Unit;
        let step = match grammar.find(&field.name) {
            Ok(rule) if below[rule.index()] || !word => Step::Rule(rule),
            Err(message) if !word => {
                return Err(format!(
                    "{message}\nhelp: name it after a rule that occurs in its type's rule, or give one with `#[abnf(rule = \"...\")]`"
                ));
            }
            _ => Step::Word(field.name.clone()),
        };
        return Ok(vec![vec![step]]);
    };
    let step = |text: &str| match text.strip_prefix('"').and_then(|text| text.strip_suffix('"')) {
        Some(literal) => Ok(Step::Text(literal.to_owned())),
        None if text.is_empty() => {
            Err("a name is missing: write `a`, `a / b`, `a.b` or a quoted literal".to_owned())
        }
        None => grammar.find(text).map(Step::Rule),
    };
    let mut paths = split(text, '/')
        .map(|path| split(path, '.').map(step).collect())
        .collect::<Result<Selector, _>>()?;
    paths.sort();
    paths.dedup();
    Ok(paths)
}

/// Splits at each separator outside quotes.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let separates = move |char| {
        quoted ^= char == '"';
        char == separator && !quoted
    };
    text.split(separates).map(str::trim)
}

impl Step {
    /// Whether the step names this expression.
    pub fn names(&self, expr: &Expr) -> bool {
        let (written, case) = match &expr.kind {
            ExprKind::Rule(rule) => return *self == Self::Rule(*rule),
            _ if matches!(self, Self::Rule(_)) => return false,
            ExprKind::Text(text, case) => (text.clone(), *case),
            ExprKind::Values(values) => (
                values.iter().map(|&value| char::from_u32(value).unwrap_or('\0')).collect(),
                Case::Sensitive,
            ),
            _ => return false,
        };
        let loose = |text: &str| text.replace(['-', '_', ' '], "").to_lowercase();
        match self {
            Self::Text(text) => {
                *text == written || case == Case::Insensitive && text.eq_ignore_ascii_case(&written)
            }
            Self::Word(word) => loose(word) == loose(&written),
            Self::Rule(_) => false,
        }
    }
}

/// The selector as a message shows it.
pub(super) fn describe(grammar: &Grammar, selector: &Selector) -> String {
    let step = |step: &Step| match step {
        Step::Rule(rule) => grammar[*rule].qualified_name(),
        Step::Text(text) => format!("\"{text}\""),
        Step::Word(word) => word.clone(),
    };
    let paths: Vec<String> =
        selector.iter().map(|path| path.iter().map(step).collect::<Vec<_>>().join(".")).collect();
    format!("`{}`", paths.join(" / "))
}
