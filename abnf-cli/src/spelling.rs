//! Terminals and prose as ABNF spells them.

use abnf_compiler::Sources;
use abnf_compiler::grammar::{Case, Expr, ExprKind};
use abnf_compiler::source::Span;

/// The elements that together spell a terminal. Any other expression has none.
pub fn terminal(expr: &Expr) -> Vec<String> {
    match &expr.kind {
        ExprKind::Text(text, _) if text.is_empty() => vec![r#""""#.to_owned()],
        ExprKind::Text(text, case) => {
            let quotable = |char: &char| matches!(char, ' ' | '!' | '#'..='~');
            let chars: Vec<char> = text.chars().collect();
            let spell = |run: &[char]| {
                if !quotable(&run[0]) {
                    return values(run.iter().map(|&char| char.into()));
                }
                let exact = *case == Case::Sensitive && run.iter().any(char::is_ascii_alphabetic);
                format!("{}\"{}\"", if exact { "%s" } else { "" }, String::from_iter(run))
            };
            chars.chunk_by(|a, b| quotable(a) == quotable(b)).map(spell).collect()
        }
        ExprKind::Values(all) => vec![values(all.iter().copied())],
        ExprKind::Range(low, high) => vec![range(*low, *high)],
        _ => Vec::new(),
    }
}

/// `%x0D.0A`.
pub fn values(values: impl Iterator<Item = u32>) -> String {
    format!("%x{}", values.map(|value| format!("{value:02X}")).collect::<Vec<_>>().join("."))
}

/// `%x30-39`.
pub fn range(low: u32, high: u32) -> String {
    if low == high { format!("%x{low:02X}") } else { format!("%x{low:02X}-{high:02X}") }
}

/// What was written where a hooked rule's definition states nothing, as ASCII that can stand in
/// either notation's prose.
pub fn prose(span: Span, sources: &Sources) -> String {
    let written = &sources[span.source].text()[span.start as usize..span.end as usize];
    let plain = |char: char| char.is_ascii_graphic() && !"<>?".contains(char);
    let words: Vec<&str> = written.split(|char| !plain(char)).filter(|s| !s.is_empty()).collect();
    if words.is_empty() { "what a hook takes".to_owned() } else { words.join(" ") }
}
