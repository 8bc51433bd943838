//! From a network to the general engine's program.

use abnf_format::program::{Call, HookCall, Inst, Pc, Program, Repeat, Rule, RuleId, SetId, Tail};
use abnf_format::{ByteSet, Classes, Interner};

use crate::graph::Components;
use crate::network::{Facts, Network, Site};
use crate::regular::term::{Node, Term};

/// How many calls a rule may lead to at one position before its own calls share a frame.
const MAX_WIDTH: usize = 500;

/// The program of a network. `originals` names, for each rule of the grammar, the rule that it is
/// a copy of, or itself: a copy must not derive its original over the same span either.
pub(crate) fn assemble(network: &mut Network, originals: &[usize]) -> Program<()> {
    let recursion = Recursion::new(network, originals);
    let refuse = |node| matches!(node, Node::Hook(..)).then_some(Term::FAIL);
    let bodies: Vec<Term> =
        network.bodies.iter().map(|&body| network.terms.substitute(body, &refuse)).collect();
    let mut assembler = Assembler {
        network,
        without_hooks: Facts::new(&network.terms, &bodies),
        recursion,
        insts: vec![Inst::Accept],
        sets: Interner::default(),
        rule: 0,
    };
    let mut rules: Vec<Rule> =
        (0..).zip(network.follows()).map(|(index, follow)| assembler.rule(index, follow)).collect();
    let Assembler { insts, sets, recursion, .. } = assembler;

    let mut nests = vec![false; rules.len()];
    recursion.framed.iter().for_each(|&rule| nests[recursion.all.of[rule]] = true);
    for (index, rule) in rules.iter_mut().enumerate() {
        rule.nests =
            nests[recursion.all.of[index]] || rule.cycle.is_some() || recursion.wide[index];
    }
    Program {
        insts,
        rules,
        classes: Classes::new(sets.values().iter().copied()),
        sets: sets.values().to_vec(),
        counters: recursion.counters.iter().flatten().count() as u32,
        hooks: Vec::new(),
    }
}

/// The kinds of recursion among the rules.
struct Recursion {
    all: Components,
    left: Components,
    /// See [`Rule::cycle`].
    cycles: Vec<Option<(u32, u32)>>,
    /// For some rules, a counter of their nesting. Every recursion that is no list passes one.
    counters: Vec<Option<u32>>,
    /// The rules that make very many calls before they read a byte. Sharing their frames keeps
    /// rules that each call the next twice from taking exponential time.
    wide: Vec<bool>,
    /// The rules found so far to make a recursive call that needs a frame.
    framed: Vec<usize>,
}

impl Recursion {
    fn new(network: &mut Network, originals: &[usize]) -> Self {
        let calls = network.facts.calls(&mut network.terms, &network.bodies);
        let count = calls.0.len();
        let all = Components::new(&calls.graph(|_, _, _| true));
        let left = Components::new(&calls.graph(|_, _, site| site.left));

        let spanning = calls.graph(|_, _, site| site.left && site.right);
        let groups = Components::new(&spanning);
        let mut members = vec![0; count];
        let mut cycles: Vec<_> = (0..count)
            .map(|rule| {
                let group = groups.of[rule];
                spanning[rule].iter().any(|&to| groups.together(rule, to)).then(|| {
                    members[group] += 1;
                    (group as u32, members[group] - 1)
                })
            })
            .collect();
        for (copy, &original) in originals.iter().enumerate() {
            cycles[copy] = cycles[original];
        }

        let (mut wide, mut widths) = (vec![false; count], vec![1; count]);
        let leading = calls.graph(|from, to, site| site.left && !all.together(from, to));
        for &rule in &all.order {
            let width = 1 + leading[rule].iter().map(|&to| widths[to]).sum::<usize>();
            wide[rule] = width > MAX_WIDTH;
            widths[rule] = if wide[rule] { 1 } else { width };
        }

        // In each recursion, count the rule that most calls nest into, until none is left.
        let nesting = |from, to, site: Site| !(site.tail || site.left && left.together(from, to));
        let mut counters = vec![None; count];
        let mut next = 0..;
        loop {
            let uncounted =
                |from, to: usize, site| counters[to].is_none() || !nesting(from, to, site);
            let rest = Components::new(&calls.graph(uncounted));
            let mut votes = vec![0; count];
            let open = calls.graph(|from, to, site| {
                rest.together(from, to) && counters[to].is_none() && nesting(from, to, site)
            });
            open.iter().flatten().for_each(|&to| votes[to] += 1);
            let mut chosen: Vec<usize> = (0..count).filter(|&rule| votes[rule] > 0).collect();
            chosen.sort_by_key(|&rule| (rest.of[rule], std::cmp::Reverse(votes[rule])));
            chosen.dedup_by_key(|rule| rest.of[*rule]);
            if chosen.is_empty() {
                return Self { all, left, cycles, counters, wide, framed: Vec::new() };
            }
            chosen.into_iter().for_each(|rule| counters[rule] = next.next());
        }
    }
}

struct Assembler<'a> {
    network: &'a Network,
    /// What holds even if every hook refuses.
    without_hooks: Facts,
    recursion: Recursion,
    insts: Vec<Inst>,
    sets: Interner<ByteSet>,
    /// The rule being assembled.
    rule: usize,
}

impl Assembler<'_> {
    const ACCEPT: Pc = Pc(0);

    fn rule(&mut self, index: usize, follow: ByteSet) -> Rule {
        self.rule = index;
        let (id, start) = (RuleId(index as u32), self.network.facts.starts[index]);
        let counter = self.recursion.counters[index];
        let entry = self.add(Inst::Call(Call {
            rule: id,
            next: Self::ACCEPT,
            tail: Tail::No,
            left: false,
            counter,
        }));
        let end = self.add(Inst::Return(id));
        Rule {
            entry,
            start: self.term(self.network.bodies[index], Site::BODY, end),
            first: self.set(start.first),
            follow: self.set(follow),
            nullable: start.nullable,
            nests: false,
            tag: self.network.tags[index],
            cycle: self.recursion.cycles[index],
        }
    }

    fn add(&mut self, inst: Inst) -> Pc {
        self.insts.push(inst);
        Pc(self.insts.len() as u32 - 1)
    }

    fn set(&mut self, set: ByteSet) -> SetId {
        SetId(self.sets.insert(set).0)
    }

    /// Instructions that match `term` and go on at `next`.
    fn term(&mut self, term: Term, site: Site, next: Pc) -> Pc {
        let Network { terms, facts, .. } = self.network;
        let inst = match terms.node(term) {
            Node::Empty => return next,
            Node::Fail => Inst::Fail,
            Node::Byte(set) => Inst::Byte(self.set(terms.set(set)), next),
            Node::Mark(event) => Inst::Mark(event, next),
            Node::Rule(rule) => Inst::Call(self.call(rule.index(), site, next)),
            Node::Hook(hook, guard) => {
                let first = self.set(terms.set(guard.first));
                Inst::Hook(HookCall { hook: hook.0, first, nullable: guard.nullable, next })
            }
            Node::Then(first, second) => {
                let sites = facts.split(terms, (first, second), site);
                let next = self.term(second, sites.1, next);
                return self.term(first, sites.0, next);
            }
            Node::Choice(list) => {
                let mut starts: Vec<Pc> =
                    terms.list(list).iter().map(|&part| self.term(part, site, next)).collect();
                let last = starts.pop().unwrap_or(next);
                return starts
                    .into_iter()
                    .rfold(last, |others, start| self.add(Inst::Fork(start, others)));
            }
            Node::Repeat { min, max, body } => {
                return self.repeat(
                    min,
                    max,
                    body,
                    facts.inside(terms, (min, max, body), site),
                    next,
                );
            }
            Node::Nest(_) | Node::HandOver(_) | Node::State(..) => {
                unreachable!("a network holds no parts of automata")
            }
        };
        self.add(inst)
    }

    fn repeat(&mut self, min: u32, max: Option<u32>, body: Term, site: Site, next: Pc) -> Pc {
        let nullable = self.network.facts.nullable(&self.network.terms, body);
        let head = self.add(Inst::Fail);
        let (inst, start) = match (min, max) {
            (0, None | Some(1)) => {
                let mut after = if max.is_none() { head } else { next };
                if nullable {
                    after = self.add(Inst::End(after));
                }
                let mut start = self.term(body, site, after);
                if nullable {
                    start = self.add(Inst::Begin(start));
                }
                (Inst::Fork(start, next), head)
            }
            (1, None) if !nullable => {
                let start = self.term(body, site, head);
                (Inst::Fork(start, next), start)
            }
            _ => {
                let nullable = self.without_hooks.nullable(&self.network.terms, body);
                let repeat = Repeat { min, max, nullable, body: self.term(body, site, head), next };
                (Inst::Repeat(repeat), self.add(Inst::Count(head)))
            }
        };
        self.insts[head.0 as usize] = inst;
        start
    }

    fn call(&mut self, callee: usize, site: Site, next: Pc) -> Call {
        let (caller, recursion) = (self.rule, &mut self.recursion);
        let recursive = recursion.all.together(caller, callee);
        let cyclic = |rule: usize| recursion.cycles[rule].is_some();
        let tagged = |rule: usize| self.network.tags[rule].is_some();
        let tail = match self.insts[next.0 as usize] {
            _ if !recursive || !site.tail => Tail::No,
            // The callee's return must close the caller's node too.
            Inst::Return(_)
                if !cyclic(caller) && !cyclic(callee) && tagged(caller) == tagged(callee) =>
            {
                Tail::Always
            }
            _ => Tail::WhenMatching,
        };
        // A copy of a rule may be the original's left recursion without being a cycle itself.
        let left = site.left
            && (recursion.left.together(caller, callee) || cyclic(caller) && cyclic(callee));
        let counter =
            recursion.counters[callee].filter(|_| tail == Tail::No && !(left && recursive));
        if recursive && tail != Tail::Always {
            recursion.framed.push(caller);
        }
        Call { rule: RuleId(callee as u32), next, tail, left, counter }
    }
}
