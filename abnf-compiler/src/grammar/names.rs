//! The Rust identifiers that rules give.

/// Strict and reserved keywords, of every edition.
const KEYWORDS: &[&str] = &[
    "_", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The name of a rule's function: `IP-literal` gives `ip_literal`, and `type` gives `type_`.
pub fn function_name(rule: &str) -> String {
    identifier(&rule.to_lowercase())
}

/// The name of a rule's constant: `IP-literal` gives `IP_LITERAL`.
///
/// A name that has no letter case gets `RULE_` in front, to tell the constant from the function.
pub fn constant_name(rule: &str) -> String {
    let name = identifier(&rule.to_uppercase());
    if name == function_name(rule) { format!("RULE_{name}") } else { name }
}

fn identifier(name: &str) -> String {
    let allowed = |c: char| {
        if unicode_ident::is_xid_continue(c) { c } else { '_' }
    };
    let mut identifier: String = name.chars().map(allowed).collect();
    if !identifier.starts_with(|c: char| c == '_' || unicode_ident::is_xid_start(c)) {
        identifier.insert(0, '_');
    }
    if KEYWORDS.contains(&identifier.as_str()) {
        identifier.push('_');
    }
    identifier
}
