//! A parse as text and as JSON. Nothing here recurses, since a tree may be as deep as it is long.

use std::io::{self, Write};
use std::ops::Range;

use abnf_compiler::Grammar;
use abnf_compiler::diagnostic::escape;
use abnf_runtime::__private::Record;
use serde_json::json;

use crate::text;

/// Deeper nodes are numbered instead, or the text of a long recursive list would be quadratic.
const MAX_INDENT: usize = 40;

/// The preferred parse of an input.
pub(super) struct Tree<'a> {
    pub grammar: &'a Grammar,
    pub input: &'a [u8],
    pub records: Vec<Record>,
}

struct Node<'a> {
    depth: usize,
    rule: String,
    /// In units of the input.
    span: Range<u32>,
    /// What it matched, if it has no children.
    leaf: Option<&'a [u8]>,
}

impl Tree<'_> {
    fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        let width = self.grammar.encoding.width() as u32;
        let mut ends = Vec::new();
        self.records.iter().enumerate().map(move |(index, &Record { rule, start, end, len })| {
            while ends.pop_if(|end| *end <= index).is_some() {}
            ends.push(index + len as usize);
            Node {
                depth: ends.len() - 1,
                rule: self.grammar.rules[rule as usize].qualified_name(),
                span: start / width..end / width,
                leaf: (len == 1).then(|| &self.input[start as usize..end as usize]),
            }
        })
    }

    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        for Node { depth, rule, span, leaf } in self.nodes() {
            write!(out, "{:1$}", "", depth.min(MAX_INDENT) * 2)?;
            if depth > MAX_INDENT {
                write!(out, "[{depth}] ")?;
            }
            write!(out, "{} {span:?}", escape(&rule))?;
            match leaf {
                Some(bytes) => writeln!(out, " {}", text::quoted(bytes, self.grammar.encoding))?,
                None => writeln!(out)?,
            }
        }
        Ok(())
    }

    pub fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let mut open = 0;
        for Node { depth, rule, span: Range { start, end }, leaf } in self.nodes() {
            if open > depth {
                write!(out, "{},", "]}".repeat(open - depth))?;
            }
            open = depth + 1;
            write!(out, r#"{{"rule":{},"start":{start},"end":{end},"#, text::json(&json!(rule)))?;
            let leaf = leaf.map(|bytes| text::external(bytes, self.grammar.encoding));
            if let Some(Ok(matched)) = leaf.map(String::from_utf8) {
                write!(out, r#""text":{},"#, text::json(&json!(matched)))?;
            }
            write!(out, r#""children":["#)?;
        }
        write!(out, "{}", "]}".repeat(open))
    }
}
