//! One rule as a railroad diagram.

use abnf_compiler::grammar::{Expr, ExprKind, RuleId};
use abnf_compiler::{Grammar, Sources};
use railroad::{
    Choice, Comment, Empty, LabeledBox, Link, MultiChoice, Node, NonTerminal, Optional, Repeat,
    Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::page::{anchor, printable};
use crate::spelling;

/// The styles of a diagram.
pub(super) const STYLE: &str = include_str!("track.css");

/// The width in pixels beyond which a sequence goes on in a new row.
const MAX_WIDTH: i64 = 800;

/// More alternatives than this stand in several columns, as far as the width allows.
const MAX_COLUMN: usize = 10;

type Track = Box<dyn Node>;

/// Where a diagram is to stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    /// In a page that has the styles, and the rules that it links to.
    Page,
    /// In a file of its own.
    Alone,
}

/// Draws a grammar's rules.
pub(super) struct Artist<'a> {
    pub grammar: &'a Grammar,
    pub sources: &'a Sources,
    pub setting: Setting,
}

impl Artist<'_> {
    /// An `svg` element.
    pub fn draw(&self, id: RuleId) -> String {
        let rule = &self.grammar[id];
        let mut body = self.track(&rule.body);
        if rule.hook.is_some() {
            body = boxed(body, "a Rust function stands for this");
        }
        let ends: Vec<Track> = vec![Box::new(SimpleStart), body, Box::new(SimpleEnd)];
        let mut diagram = railroad::Diagram::new(Sequence::new(ends));
        let size = diagram.compute_geometry();
        diagram.attr("width".to_owned()).insert_entry(size.width.to_string());
        diagram.attr("height".to_owned()).insert_entry(size.height.to_string());
        let title = railroad::svg::Element::new("title").text(&printable(&rule.qualified_name()));
        diagram.add_element(title);
        if self.setting == Setting::Alone {
            diagram.add_css(STYLE);
        }
        diagram.to_string()
    }

    fn track(&self, expr: &Expr) -> Track {
        let mut parts: Vec<Track> = expr.parts().into_iter().map(|part| self.track(part)).collect();
        match expr.kind {
            ExprKind::Text(ref text, _) if text.is_empty() => Box::new(Empty),
            // Only EBNF has such strings, and there letter case always counts.
            ExprKind::Text(ref text, _) if !text.is_ascii() => {
                terminal(&format!("%s\"{}\"", printable(text)))
            }
            ExprKind::Text(..) | ExprKind::Values(_) | ExprKind::Range(..) => {
                terminal(&spelling::terminal(expr).join(" "))
            }
            ExprKind::Rule(rule) => {
                let name = NonTerminal::new(printable(&self.grammar[rule].qualified_name()));
                match self.setting {
                    Setting::Page => {
                        Box::new(Link::new(name, format!("#{}", anchor(&self.grammar[rule]))))
                    }
                    Setting::Alone => Box::new(name),
                }
            }
            ExprKind::Concatenation(_)
            | ExprKind::Capture(..)
            | ExprKind::Mark(_)
            | ExprKind::Counting(..) => sequence(parts),
            ExprKind::Alternation(_) => choice(parts),
            ExprKind::Repetition { min, max, .. } => repetition(min, max, parts.remove(0)),
            ExprKind::Exception(..) => {
                let refused = boxed(parts.remove(1), "but not");
                Box::new(LabeledBox::new(parts.remove(0), refused))
            }
            ExprKind::Unknown => {
                Box::new(Comment::new(format!("<{}>", spelling::prose(expr.span, self.sources))))
            }
        }
    }
}

/// Its spaces are no-break ones, since SVG would collapse a run of others.
fn terminal(label: &str) -> Track {
    Box::new(Terminal::new(label.replace(' ', "\u{A0}")))
}

fn boxed(inner: Track, label: &str) -> Track {
    Box::new(LabeledBox::new(inner, Comment::new(label.to_owned())))
}

fn sequence(parts: Vec<Track>) -> Track {
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        let width = part.compute_geometry().width;
        if used > 0 && used + width > MAX_WIDTH {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            used = 0;
        }
        used += width;
        row.push(part);
    }
    if rows.is_empty() {
        return Box::new(Sequence::new(row));
    }
    rows.push(Sequence::new(row));
    Box::new(Stack::new(rows))
}

fn choice(parts: Vec<Track>) -> Track {
    /// The rails on both sides of a column.
    const MARGIN: i64 = 60;
    let widest = parts.iter().map(|part| part.compute_geometry().width).max().unwrap_or(0);
    let columns = parts.len().div_ceil(MAX_COLUMN).min((MAX_WIDTH / (widest + MARGIN)) as usize);
    if columns < 2 {
        return Box::new(Choice::new(parts));
    }
    let height = parts.len().div_ceil(columns);
    let mut parts = parts.into_iter();
    Box::new(MultiChoice::new(
        (0..columns).map(|_| parts.by_ref().take(height).collect()).collect(),
    ))
}

fn repetition(min: u32, max: Option<u32>, body: Track) -> Track {
    let label = |text: String| -> Track { Box::new(Comment::new(text)) };
    let repeated: Track = match (min, max) {
        (_, Some(0)) => return boxed(body, "0 times"),
        (_, Some(1)) => body,
        (0 | 1, None) => Box::new(Repeat::new(body, Empty)),
        (_, None) => Box::new(Repeat::new(body, label(format!("{min} or more times")))),
        (_, Some(max)) if min == max => Box::new(Repeat::new(body, label(format!("{max} times")))),
        (_, Some(max)) => {
            Box::new(Repeat::new(body, label(format!("{} to {max} times", min.max(1)))))
        }
    };
    if min == 0 { Box::new(Optional::new(repeated)) } else { repeated }
}
