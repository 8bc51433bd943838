//! From a resolved grammar to a network.

use abnf_format::{ByteSet, Encoding, Event, EventKind};

use super::term::{Guard, Node, Term, Terms};
use super::{Facts, Network, call_graph, exception};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Case, Expr, ExprKind, Grammar, HookId, Origin, RuleId};
use crate::graph::{self, Components};
use crate::source::Span;

fn too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, "this exception is too large to work out exactly").at(span).help(
        format!("it may take {} states; simplify one side, or use `hooks`", exception::MAX_RULES),
    )
}

impl Network {
    /// Lowers a grammar. With `trees`, its rules report nodes.
    pub fn new(grammar: &Grammar, trees: bool) -> Result<Self, Diagnostic> {
        let tag =
            |(index, origin): (u32, &Origin)| (trees && *origin != Origin::Core).then_some(index);
        let mut network = Self {
            terms: Terms::new(),
            bodies: vec![Term::FAIL; grammar.rules.len()],
            tags: (0..).zip(grammar.rules.iter().map(|rule| &rule.origin)).map(tag).collect(),
            facts: Facts::default(),
        };
        // Callees come first, as an exception needs the rules below it.
        for index in Components::new(&grammar.references()).order {
            network.bodies[index] = network.lower(grammar, &grammar.rules[index].body)?;
        }
        network.bind_hooks(grammar);
        network.drop_dead_ends();
        network.facts = Facts::new(&network.terms, &network.bodies);
        network.shorten_lists();
        Ok(network)
    }

    fn lower(&mut self, grammar: &Grammar, expr: &Expr) -> Result<Term, Diagnostic> {
        let encoding = grammar.encoding;
        let mut parts = Vec::new();
        for part in expr.parts() {
            parts.push(self.lower(grammar, part)?);
        }
        let terms = &mut self.terms;
        Ok(match &expr.kind {
            ExprKind::Text(text, case) => {
                parts.extend(text.chars().map(|char| match case {
                    Case::Insensitive if char.is_ascii_alphabetic() => {
                        letter(terms, encoding, char as u8)
                    }
                    _ => range(terms, encoding, char.into(), char.into()),
                }));
                terms.sequence(&parts)
            }
            ExprKind::Values(values) => {
                parts.extend(values.iter().map(|&value| range(terms, encoding, value, value)));
                terms.sequence(&parts)
            }
            ExprKind::Range(low, high) => range(terms, encoding, *low, *high),
            // A rule that gives no node and reads one byte needs no call.
            ExprKind::Rule(rule) => {
                match (self.tags[rule.index()], terms.node(self.bodies[rule.index()])) {
                    (None, Node::Byte(_)) if grammar[*rule].hook.is_none() => {
                        self.bodies[rule.index()]
                    }
                    _ => terms.leaf(Node::Rule(*rule)),
                }
            }
            ExprKind::Concatenation(_) => terms.sequence(&parts),
            ExprKind::Alternation(_) => terms.choice(&parts),
            ExprKind::Repetition { min, max, .. } => terms.repeat(*min, *max, parts[0]),
            ExprKind::Exception(..) => {
                exception::subtract(self, parts[0], parts[1]).ok_or_else(|| too_large(expr.span))?
            }
            ExprKind::Unknown => {
                let any = terms.byte(ByteSet::ALL);
                terms.repeat(0, None, any)
            }
            ExprKind::Capture(tag, _) => {
                let [open, close] = [EventKind::Open, EventKind::Close]
                    .map(|kind| terms.leaf(Node::Mark(Event::new(kind, tag.0))));
                terms.sequence(&[open, parts[0], close])
            }
        })
    }

    /// Replaces each hooked rule's body, keeping what it says about how a match begins.
    fn bind_hooks(&mut self, grammar: &Grammar) {
        let hooks: Vec<(usize, HookId)> = grammar
            .rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| Some((index, rule.hook?)))
            .collect();
        if hooks.is_empty() {
            return;
        }
        let facts = Facts::new(&self.terms, &self.bodies);
        for (index, hook) in hooks {
            let start = facts.starts[index];
            // A definition that can be empty, or cannot match at all, says nothing of use.
            let nullable = start.nullable || start.first.is_empty();
            let first = self.terms.set_id(if nullable { ByteSet::ALL } else { start.first });
            self.bodies[index] = self.terms.leaf(Node::Hook(hook, Guard { first, nullable }));
        }
    }

    /// Turns `r = a *( b r )` into `r = a [ b r ]`, which is a plain list and no nesting.
    ///
    /// The inner `r` can take all that a second iteration could, and is preferred. So neither the
    /// language nor the preferred parse changes.
    fn shorten_lists(&mut self) {
        let Self { terms, facts, bodies, .. } = self;
        for (rule, body) in (0..).map(RuleId).zip(bodies) {
            let mut parts = terms.parts(*body);
            if let Some(Node::Repeat { min: 0, max: None, body: step }) =
                parts.pop().map(|last| terms.node(last))
                && let [separator @ .., call] = &terms.parts(step)[..]
                && terms.node(*call) == Node::Rule(rule)
                && separator.iter().any(|&part| !facts.nullable(terms, part))
            {
                parts.push(terms.repeat(0, Some(1), step));
                *body = terms.sequence(&parts);
            }
        }
    }

    /// Removes calls of rules that match nothing, so that every path can reach an end.
    fn drop_dead_ends(&mut self) {
        let mut alive = vec![false; self.bodies.len()];
        let mut pruned = self.bodies.clone();
        graph::settle(&call_graph(&self.terms, &self.bodies), |index| {
            pruned[index] = self.terms.substitute(self.bodies[index], &|node| match node {
                Node::Rule(rule) if !alive[rule.index()] => Some(Term::FAIL),
                _ => None,
            });
            let was = std::mem::replace(&mut alive[index], pruned[index] != Term::FAIL);
            was != alive[index]
        });
        self.bodies = pruned;
    }
}

/// One terminal value from `low` to `high`.
fn range(terms: &mut Terms, encoding: Encoding, low: u32, high: u32) -> Term {
    if high < 0x80 && encoding != Encoding::Utf16 {
        return terms.byte((low as u8..=high as u8).collect());
    }
    let row = |sets: Vec<ByteSet>| {
        let bytes: Vec<Term> = sets.into_iter().map(|set| terms.byte(set)).collect();
        terms.sequence(&bytes)
    };
    let rows: Vec<Term> = encoding.rows(low, high).into_iter().map(row).collect();
    terms.choice(&rows)
}

/// One ASCII letter, in either case.
pub(super) fn letter(terms: &mut Terms, encoding: Encoding, letter: u8) -> Term {
    let letter = terms.byte(ByteSet::either_case(letter));
    let high = if encoding == Encoding::Utf16 { terms.byte(ByteSet::of(0)) } else { Term::EMPTY };
    terms.then(letter, high)
}
