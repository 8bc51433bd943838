//! The preferred parse, worked out naively from the definitions.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use abnf_tests::Flat;

use crate::language::{Derivations, Positions, each};
use crate::model::Expr;

/// A match of a rule. The hooked rule has no index.
pub struct Node {
    pub rule: Option<usize>,
    pub span: Range<usize>,
    pub children: Vec<Rc<Node>>,
}

/// A derivation. Of two, the one whose choices sort first is preferred.
#[derive(Clone, Default)]
struct Derivation {
    choices: Vec<u8>,
    nodes: Vec<Rc<Node>>,
}

/// A span, and a bit for each enclosing rule that spans just the same and so may not occur in it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    start: usize,
    end: usize,
    barred: u32,
}

impl Place {
    fn part(self, start: usize, end: usize) -> Self {
        let same = (start, end) == (self.start, self.end);
        Self { start, end, barred: if same { self.barred } else { 0 } }
    }
}

struct Search<'a> {
    derivations: &'a Derivations<'a>,
    known: HashMap<(*const Expr, u32, Place), Option<Rc<Derivation>>>,
    ends: HashMap<(*const Expr, usize), Positions>,
}

impl Search<'_> {
    fn ends(&mut self, expr: &Expr, start: usize) -> Positions {
        let ends = self.ends.entry((std::ptr::from_ref(expr), start));
        *ends.or_insert_with(|| self.derivations.after(expr, 1 << start))
    }

    /// The first derivation of what is left of `expr` after `done` parts or iterations.
    fn first(&mut self, expr: &Expr, done: u32, place: Place) -> Option<Rc<Derivation>> {
        let key = (std::ptr::from_ref(expr), done, place);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let first = self.work_out(expr, done, place).map(Rc::new);
        self.known.insert(key, first.clone());
        first
    }

    fn work_out(&mut self, expr: &Expr, done: u32, place: Place) -> Option<Derivation> {
        let (span, empty) = (place.start..place.end, place.start == place.end);
        let chosen = |choice: u8, rest: &Derivation| Derivation {
            choices: [&[choice], &rest.choices[..]].concat(),
            nodes: rest.nodes.clone(),
        };
        match expr {
            _ if done == 0 && self.ends(expr, span.start) & 1 << span.end == 0 => None,
            Expr::Text(_) | Expr::Range(..) => Some(Derivation::default()),
            Expr::Hook => {
                let node = Node { rule: None, span, children: Vec::new() };
                Some(Derivation { choices: Vec::new(), nodes: vec![node.into()] })
            }
            Expr::Except(kept, _) => self.first(kept, 0, place).map(|kept| (*kept).clone()),
            Expr::Counted(between) => {
                self.derivations.sizes(span.start).find_map(|(start, size)| {
                    let end = span.end.checked_sub(size).filter(|&end| end >= start)?;
                    self.derivations.data(end, size)?;
                    let choice = u8::from(start == span.start + 1);
                    Some(chosen(choice, &*self.first(between, 0, place.part(start, end))?))
                })
            }
            Expr::Rule(rule) if place.barred & 1 << rule != 0 => None,
            Expr::Rule(rule) => {
                let inside = Place { barred: place.barred | 1 << rule, ..place };
                let body = self.first(&self.derivations.grammar.rules[*rule], 0, inside)?;
                let node = Node { rule: Some(*rule), span, children: body.nodes.clone() };
                Some(Derivation { choices: body.choices.clone(), nodes: vec![node.into()] })
            }
            Expr::Alternation(parts) => (0..)
                .zip(parts)
                .find_map(|(choice, part)| Some(chosen(choice, &*self.first(part, 0, place)?))),
            Expr::Sequence(parts) => match parts.get(done as usize) {
                Some(part) => self.split(part, 0, (expr, done + 1), place),
                None => empty.then(Derivation::default),
            },
            Expr::Repeat(min, _, body) if done < *min => {
                self.split(body, 0, (expr, done + 1), place)
            }
            Expr::Repeat(..) if empty => Some(chosen(1, &Derivation::default())),
            Expr::Repeat(_, max, _) if Some(done) == *max => None,
            Expr::Repeat(min, max, body) => {
                let done = if max.is_some() { done + 1 } else { (*min).max(1) };
                Some(chosen(0, &self.split(body, 1, (expr, done), place)?))
            }
        }
    }

    /// The first derivation of `head`, over at least `least` bytes, and then of what is left.
    fn split(
        &mut self,
        head: &Expr,
        least: usize,
        (expr, done): (&Expr, u32),
        place: Place,
    ) -> Option<Derivation> {
        let (head, tail) = each(self.ends(head, place.start))
            .filter(|cut| (place.start + least..=place.end).contains(cut))
            .filter_map(|cut| {
                let tail = self.first(expr, done, place.part(cut, place.end))?;
                Some((self.first(head, 0, place.part(place.start, cut))?, tail))
            })
            .min_by(|a, b| a.0.choices.cmp(&b.0.choices))?;
        Some(Derivation {
            choices: [&head.choices[..], &tail.choices].concat(),
            nodes: [&head.nodes[..], &tail.nodes].concat(),
        })
    }
}

impl Node {
    /// The preferred parse of the first `len` bytes, which match `r0`.
    pub fn preferred(derivations: &Derivations<'_>, len: usize) -> Rc<Self> {
        let mut search = Search { derivations, known: HashMap::new(), ends: HashMap::new() };
        let first = search.first(&Expr::Rule(0), 0, Place { start: 0, end: len, barred: 0 });
        first.expect("what matches has a derivation without cycles").nodes[0].clone()
    }

    /// The nodes of the first `named` rules, with each position passed through `position`.
    pub fn flat(&self, named: usize, position: &dyn Fn(usize) -> usize) -> Vec<Flat> {
        let below: Vec<Flat> =
            self.children.iter().flat_map(|node| node.flat(named, position)).collect();
        if self.rule >= Some(named) {
            return below;
        }
        let name = self.rule.map_or("counted".into(), |rule| format!("r{rule}"));
        let own = (name, position(self.span.start), position(self.span.end), below.len() + 1);
        [vec![own], below].concat()
    }
}
