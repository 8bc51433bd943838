//! From a resolved grammar to a network.

use abnf_format::ByteSet;

use super::{Facts, Network, call_graph};
use crate::diagnostic::{Code, Diagnostic};
use crate::grammar::{Grammar, HookId, Origin, RuleId, Tag};
use crate::graph::{self, Components};
use crate::regular::lower::{Lowering, Purpose, Rules, TooLarge};
use crate::regular::term::{Guard, Node, Term};

fn too_large(TooLarge(span): TooLarge) -> Diagnostic {
    let states = Purpose::Engines.max_states();
    Diagnostic::new(Code::Limit, "this exception is too large to work out exactly")
        .at(span)
        .help(format!("it may take {states} states; simplify one side, or use `hooks`"))
}

impl Network {
    /// Lowers a grammar. That of typed values names, for each rule, the one that it is a copy of.
    /// The rules of any other report nodes.
    pub fn new(grammar: &Grammar, originals: &[usize]) -> Result<Self, Diagnostic> {
        let (trees, published) = (originals.is_empty(), grammar.rules.len());
        let (barred, copied) = grammar.with_known_words_barred();
        let tag = |id: RuleId| (trees && grammar[id].origin != Origin::Core).then_some(Tag(id.0));
        let tags: Vec<Option<Tag>> = grammar.ids().chain(copied).map(tag).collect();
        let grammar = &*barred.with_counts(&tags);
        let mut lowering = Lowering::new(grammar, Purpose::Engines);
        lowering.rules.tags = tags.iter().map(|tag| tag.map(|tag| tag.0)).collect();
        // Callees come first, as an exception needs the rules below it.
        for index in Components::new(&grammar.references()).order {
            let rule = &grammar.rules[index];
            let body = lowering.term(&rule.body).map_err(too_large)?;
            lowering.rules.bodies[index] = body;
            // A rule that gives no node and reads one byte needs no call.
            if let (None, None, Node::Byte(_)) =
                (lowering.rules.tags[index], rule.hook, lowering.terms.node(body))
            {
                lowering.inlined[index] = Some(body);
            }
        }
        let Lowering { terms, rules: Rules { bodies, tags }, .. } = lowering;
        let mut network = Self { terms, bodies, flat: Vec::new(), tags, facts: Facts::default() };
        network.bind_hooks(grammar);
        network.drop_dead_ends();
        network.facts = Facts::new(&network.terms, &network.bodies);
        network.shorten_lists();
        let own = (0..published).take_while(|&rule| trees || originals[rule] == rule);
        network.flat = network.lists_as_loops(own.count());
        network.associate_chains(originals);
        network.flat.extend(&network.bodies[network.flat.len()..]);
        Ok(network)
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

    /// Removes calls of rules that match nothing, so that every path can reach an end.
    pub(super) fn drop_dead_ends(&mut self) {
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
