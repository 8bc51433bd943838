//! All of a grammar's diagrams in one page that loads nothing and runs nothing.

use std::io::{self, Write};

use abnf_compiler::diagnostic::escape;
use abnf_compiler::grammar::{Origin, Rule};
use abnf_compiler::graph;
use railroad::svg::encode_minimal;

use super::track::{self, Artist};

const STYLE: &str = include_str!("page.css");

pub(super) fn write(artist: &Artist<'_>, title: &str, out: &mut impl Write) -> io::Result<()> {
    let (grammar, title) = (artist.grammar, html(title));
    let link = |index: usize| {
        let rule = &grammar.rules[index];
        format!(r##"<a href="#{}">{}</a>"##, anchor(rule), html(&rule.qualified_name()))
    };
    let index: Vec<String> = (0..grammar.rules.len()).map(link).collect();
    writeln!(
        out,
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}{}</style>
</head>
<body>
<h1>{title}</h1>
<p>A string in quotes matches in any letter case, unless it has <code>%s</code> in front.</p>
<nav>{}</nav>"#,
        track::STYLE,
        index.join("\n"),
    )?;
    for (id, mut users) in grammar.ids().zip(graph::reversed(&grammar.references())) {
        let rule = &grammar[id];
        writeln!(out, r#"<section id="{}">"#, anchor(rule))?;
        writeln!(out, "<h2>{}</h2>", html(&rule.qualified_name()))?;
        writeln!(out, "<figure>{}</figure>", artist.draw(id))?;
        if !rule.text.is_empty() {
            writeln!(
                out,
                "<pre>{}</pre>",
                rule.text.lines().map(html).collect::<Vec<_>>().join("\n")
            )?;
        }
        users.dedup();
        if !users.is_empty() {
            let users: Vec<String> = users.into_iter().map(link).collect();
            writeln!(out, "<p>Used by {}</p>", users.join(", "))?;
        }
        writeln!(out, "</section>")?;
    }
    writeln!(out, "</body>\n</html>")
}

/// The id of a rule's section. No two rules share one, and none needs escaping.
pub(super) fn anchor(rule: &Rule) -> String {
    let mut id = String::from(if rule.origin == Origin::Core { "core." } else { "" });
    for byte in rule.qualified_name().bytes() {
        match byte {
            b'-' | b':' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => id.push(byte.into()),
            _ => id += &format!("_{byte:02X}"),
        }
    }
    id
}

/// The text with escapes for what cannot be seen, or cannot stand in XML at all.
pub(super) fn printable(text: &str) -> String {
    escape(text).replace('\u{FFFE}', r"\u{fffe}").replace('\u{FFFF}', r"\u{ffff}")
}

fn html(text: &str) -> String {
    encode_minimal(&printable(text)).into_owned()
}
