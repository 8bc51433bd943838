//! The bytes that a class of characters matches alone.

use abnf_format::ByteSet;

use super::Network;
use crate::regular::term::{Node, Term};

/// How a term can match at most one byte.
#[derive(Clone, Copy, Default)]
struct Short {
    empty: bool,
    bytes: ByteSet,
    /// Whether it reports anything, on any path.
    reports: bool,
}

impl Network {
    /// The bytes that are each a whole match of a class, and whether it reports nothing.
    pub fn lone_bytes(&self, class: Term) -> (ByteSet, bool) {
        let short = self.short(class, &mut vec![None; self.bodies.len()]);
        (short.bytes, !short.reports)
    }

    fn short(&self, term: Term, rules: &mut [Option<Short>]) -> Short {
        let (none, beside) = (
            Short::default(),
            |bytes, other: Short| if other.empty { bytes } else { ByteSet::EMPTY },
        );
        match self.terms.node(term) {
            Node::Byte(set) => Short { bytes: self.terms.set(set), ..none },
            Node::Then(first, second) => {
                let (a, b) = (self.short(first, rules), self.short(second, rules));
                let bytes = beside(a.bytes, b) | beside(b.bytes, a);
                Short { empty: a.empty && b.empty, bytes, reports: a.reports || b.reports }
            }
            Node::Choice(list) => self.terms.list(list).iter().fold(none, |a, &part| {
                let b = self.short(part, rules);
                Short {
                    empty: a.empty || b.empty,
                    bytes: a.bytes | b.bytes,
                    reports: a.reports || b.reports,
                }
            }),
            Node::Rule(rule) => {
                let index = rule.index();
                if let Some(known) = rules[index] {
                    return known;
                }
                // A rule that is met again on its own path adds nothing.
                rules[index] = Some(none);
                let inner = self.short(self.bodies[index], rules);
                *rules[index]
                    .insert(Short { reports: inner.reports || self.tags[index].is_some(), ..inner })
            }
            Node::Empty | Node::Count(_) => Short { empty: true, ..none },
            Node::Mark(_) => Short { empty: true, reports: true, ..none },
            _ => Short { reports: true, ..none },
        }
    }
}
