//! Options in brief, and grammars and diagnostics as text that tests can compare.

use abnf_compiler::grammar::{Case, Expr, ExprKind, Rule};
use abnf_compiler::{Grammar, Import, Input, Loaded, Options, load};

pub fn strings(items: &[&str]) -> Vec<String> {
    items.iter().map(|&item| item.to_owned()).collect()
}

pub fn imports(pairs: &[(&str, &str)]) -> Vec<Import> {
    let import = |&(label, path): &(&str, &str)| Import { label: label.into(), path: path.into() };
    pairs.iter().map(import).collect()
}

pub fn file(base: impl Into<std::path::PathBuf>, path: &str) -> Options {
    Options { base: base.into(), inputs: vec![Input::File(path.to_owned())], ..Options::default() }
}

/// Every diagnostic, as a compile error would show it.
pub fn rendered(loaded: &Loaded) -> String {
    let all: Vec<_> =
        loaded.diagnostics.iter().map(|found| found.render(&loaded.sources)).collect();
    all.join("\n")
}

#[track_caller]
pub fn grammar(options: &Options) -> Grammar {
    let loaded = load(options);
    assert!(loaded.grammar.is_some(), "{:?}\n{}", options.inputs, rendered(&loaded));
    loaded.grammar.unwrap()
}

/// A rule in ABNF, with every compound in parentheses, `-` for an exception and `?` for unknown.
pub fn definition(grammar: &Grammar, rule: &Rule) -> String {
    let hook = rule.hook.map_or(String::new(), |hook| format!(" @{}", hook.0));
    format!("{}{hook} = {}", rule.qualified_name(), expression(grammar, &rule.body))
}

fn expression(grammar: &Grammar, expr: &Expr) -> String {
    let parts = |between: &str| {
        let parts: Vec<_> = expr.parts().iter().map(|part| expression(grammar, part)).collect();
        parts.join(between)
    };
    match &expr.kind {
        ExprKind::Text(text, Case::Insensitive) => format!("\"{text}\""),
        ExprKind::Text(text, Case::Sensitive) => format!("'{text}'"),
        ExprKind::Values(values) => {
            let values: Vec<_> = values.iter().map(|value| format!("{value:02X}")).collect();
            format!("%x{}", values.join("."))
        }
        ExprKind::Range(low, high) => format!("%x{low:02X}-{high:02X}"),
        ExprKind::Rule(id) => grammar[*id].qualified_name(),
        ExprKind::Concatenation(_) => format!("({})", parts(" ")),
        ExprKind::Alternation(_) => format!("({})", parts(" / ")),
        ExprKind::Exception(..) => format!("({})", parts(" - ")),
        ExprKind::Repetition { min: 0, max: Some(1), .. } => format!("[{}]", parts("")),
        ExprKind::Repetition { min, max, .. } => {
            format!("{min}*{}{}", max.map_or(String::new(), |max| max.to_string()), parts(""))
        }
        ExprKind::Unknown => "?".to_owned(),
        ExprKind::Capture(..) | ExprKind::Mark(_) | ExprKind::Counting(..) => {
            panic!("a reader made a capture")
        }
    }
}
