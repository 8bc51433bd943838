//! From a network to the general engine's program.

mod recursion;

use abnf_format::program::{
    CYCLE_TAGS, Call, Data, HookCall, Inst, Pc, Program, Repeat, Rule, RuleId, SetId, Tail,
};
use abnf_format::{ByteSet, Class, Classes, Interner, Tally};

use crate::graph::Components;
use crate::network::{Facts, Network, Site};
use crate::regular::term::{Effect, Node, Term};
use recursion::Recursion;

/// The program of a network. `originals` is what that was made with.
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
        skips: Interner::default(),
        rule: 0,
        body: Body::Both,
        calls: Vec::new(),
    };
    let mut rules: Vec<Rule> =
        (0..).zip(network.follows()).map(|(index, follow)| assembler.rule(index, follow)).collect();
    let Assembler { mut insts, sets, skips, recursion, calls, .. } = assembler;
    let nests = mark_levels(&mut insts, &calls, &recursion);
    for (index, rule) in (0..).zip(&mut rules) {
        rule.nests = nests[recursion.all.of[index as usize]] || rule.cycle.is_some() || rule.wide;
        if !originals.is_empty() && rule.cycle.is_some() {
            rule.tag = Some(CYCLE_TAGS + index);
        }
    }
    Program {
        insts,
        rules,
        classes: Classes::new(sets.values().iter().copied()),
        sets: sets.values().to_vec(),
        counters: recursion.counters.iter().flatten().count() as u32,
        skips: skips.values().iter().copied().map(Class::new).collect(),
        hooks: Vec::new(),
    }
}

/// Marks calls so that each recursion which needs frames passes a level: those that are counted,
/// and where that is not enough the others. Says for each component whether it needs frames at all.
fn mark_levels(
    insts: &mut [Inst],
    calls: &[(usize, Body, Pc)],
    recursion: &Recursion,
) -> Vec<bool> {
    let mut nests = vec![false; recursion.left.len()];
    let mut uncounted = vec![Vec::new(); nests.len()];
    for &(caller, body, pc) in calls {
        let Inst::Call(call) = insts[pc.0 as usize] else { continue };
        nests[recursion.all.of[caller]] |= call.tail != Tail::Always;
        // A search never runs the body of a left-recursive rule.
        if body != Body::Flat && !call.level && !recursion.left[caller] {
            uncounted[caller].push(call.rule.0 as usize);
        }
    }
    let uncounted = Components::new(&uncounted);
    for &(caller, _, pc) in calls {
        if let Inst::Call(call) = &mut insts[pc.0 as usize] {
            call.level |=
                call.tail != Tail::Always && uncounted.together(caller, call.rule.0 as usize);
        }
    }
    nests
}

/// Which of a rule's bodies some instructions stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Ordered,
    Flat,
    Both,
}

struct Assembler<'a> {
    network: &'a Network,
    /// What holds even if every hook refuses.
    without_hooks: Facts,
    recursion: Recursion,
    insts: Vec<Inst>,
    sets: Interner<ByteSet>,
    skips: Interner<ByteSet>,
    /// The rule being assembled.
    rule: usize,
    body: Body,
    /// The recursive calls, each with the rule that makes it.
    calls: Vec<(usize, Body, Pc)>,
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
            level: false,
            counter,
        }));
        let (end, network) = (self.add(Inst::Return(id)), self.network);
        let mut assemble = |body, term| {
            self.body = body;
            self.term(term, Site::BODY, end)
        };
        let [body, flat] = match (network.bodies[index], network.flat[index]) {
            (body, flat) if body == flat => [assemble(Body::Both, body); 2],
            (body, flat) => [assemble(Body::Ordered, body), assemble(Body::Flat, flat)],
        };
        Rule {
            entry,
            start: body,
            flat,
            first: self.set(start.first),
            follow: self.set(follow),
            nullable: start.nullable,
            nests: false,
            left: self.recursion.left[index],
            wide: self.recursion.wide[index],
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
            Node::Count(Effect::Tally(tally)) => Inst::Tally(tally, None, next),
            Node::Count(_) => return next,
            Node::Rule(rule) => Inst::Call(self.call(rule.index(), site, next)),
            Node::Hook(hook, guard) => {
                let first = self.set(terms.set(guard.first));
                Inst::Hook(HookCall { hook: hook.0, first, nullable: guard.nullable, next })
            }
            Node::Then(first, second) => {
                let sites = facts.split(terms, (first, second), site);
                let next = self.term(second, sites.1, next);
                let Node::Count(Effect::Tally(tally @ (Tally::Reset(_) | Tally::Digit(..)))) =
                    terms.node(first)
                else {
                    return self.term(first, sites.0, next);
                };
                let digits = facts.start(terms, second);
                Inst::Tally(tally, (!digits.nullable).then(|| self.set(digits.first)), next)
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
        let terms = &self.network.terms;
        let (inst, start) = match (min, max) {
            _ if matches!(terms.node(body), Node::Then(first, _) if terms.node(first) == Node::Count(Effect::More)) =>
            {
                let (bytes, quiet) = self.network.lone_bytes(body);
                let (skip, body) = (self.skips.insert(bytes).0, self.term(body, site, head));
                (Inst::Data(Data { skip, quiet, body, next }), head)
            }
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
                let nullable = self.without_hooks.nullable(terms, body) && !terms.counts(body);
                let repeat = Repeat { min, max, nullable, body: self.term(body, site, head), next };
                (Inst::Repeat(repeat), self.add(Inst::Count(head)))
            }
        };
        self.insts[head.0 as usize] = inst;
        start
    }

    fn call(&mut self, callee: usize, site: Site, next: Pc) -> Call {
        let (caller, recursion) = (self.rule, &self.recursion);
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
        // The call that enters a recursion is counted too.
        let counts =
            self.body != Body::Ordered && (!recursive || recursion.nests(caller, callee, site));
        let counter = recursion.counters[callee].filter(|_| counts);
        if recursive {
            self.calls.push((caller, self.body, Pc(self.insts.len() as u32)));
        }
        let level = recursive && counter.is_some();
        Call { rule: RuleId(callee as u32), next, tail, level, counter }
    }
}
