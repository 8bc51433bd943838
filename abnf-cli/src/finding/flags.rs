//! The compiler's advice names the attribute's options. Here it comes to name the flags.

/// Each option and its flag.
const FLAGS: [(&str, &str); 11] = [
    ("counted", "--counted"),
    ("encoding", "--encoding"),
    ("file", "--file"),
    ("hooks", "--hook"),
    ("import", "--import"),
    ("library", "--library"),
    ("notation", "--notation"),
    ("only_unknown", "--only-unknown"),
    ("patch", "--patch"),
    ("rules", "--rules"),
    ("section", "--section"),
];

/// The words after which a bare name is an option. Elsewhere it may be a rule called `section`.
const LEADS: [&str; 11] =
    ["a", "an", "another", "from", "in", "no", "remove", "the", "through", "use", "with"];

pub(super) fn reword(help: &str) -> String {
    let mut pieces: Vec<String> = help.split('`').map(Into::into).collect();
    for at in (1..pieces.len()).step_by(2) {
        let lead = pieces[at - 1].split_whitespace().next_back();
        if let Some(flag) = flag(&pieces[at], lead.is_none_or(|word| LEADS.contains(&word))) {
            pieces[at] = flag;
        }
    }
    pieces.join("`")
}

fn flag(code: &str, may_be_bare: bool) -> Option<String> {
    let (flag, rest) =
        FLAGS.iter().find_map(|(option, flag)| Some((flag, code.strip_prefix(option)?)))?;
    if rest.is_empty() {
        return may_be_bare.then(|| flag.to_string());
    }
    if let Some(entry) = rest.strip_prefix('(') {
        let (key, value) = entry.strip_suffix("\")")?.split_once(" = \"")?;
        return Some(format!("{flag} {key}={}", if value == "…" { "PATH" } else { value }));
    }
    let value = rest.strip_prefix(" = \"")?.strip_suffix('"')?;
    Some(if value.contains(' ') { format!("{flag} '{value}'") } else { format!("{flag} {value}") })
}
