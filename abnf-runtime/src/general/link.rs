//! Making a program at run time, for the combinators.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use abnf_format::program::{Call, Data, HookCall, Inst, Pc, Repeat, Rule, RuleId, SetId, Tail};
use abnf_format::{ByteSet, Classes, Encoding, Limits};

use super::{General, Program};
use crate::base::settings::Settings;

/// The rule of a linked program that stands for the whole expression.
pub(crate) const ROOT: u32 = 0;

/// An expression.
#[derive(Clone)]
pub(crate) enum Part {
    Byte(ByteSet),
    /// Bytes in a row that are always UTF-8.
    Text(Vec<ByteSet>),
    Sequence(Vec<Part>),
    Alternation(Vec<Part>),
    Repeat {
        min: u32,
        max: Option<u32>,
        body: Box<Part>,
    },
    Rule(&'static General, u32),
}

impl Part {
    fn nullable(&self) -> bool {
        match self {
            Self::Byte(_) => false,
            Self::Text(sets) => sets.is_empty(),
            Self::Sequence(parts) => parts.iter().all(Self::nullable),
            Self::Alternation(parts) => parts.iter().any(Self::nullable),
            Self::Repeat { min, body, .. } => *min == 0 || body.nullable(),
            Self::Rule(general, rule) => {
                // A hook that may match the empty string need not.
                let program = general.program();
                program.hooks.is_empty() && program.rule(RuleId(*rule)).nullable
            }
        }
    }
}

struct Linker {
    program: Program,
    /// The programs copied in, each with the id of its first rule here.
    linked: Vec<(&'static General, u32)>,
    /// Whether all that can match is UTF-8, so that errors can lie on character boundaries.
    text: bool,
}

/// The engine for an expression.
pub(crate) fn link(part: &Part) -> General {
    const fn settings(encoding: Encoding) -> Settings {
        Settings { encoding, limits: Limits::DEFAULT, vocabulary: &[], hooks: &[] }
    }
    static SETTINGS: [Settings; 2] = [settings(Encoding::Bytes), settings(Encoding::Utf8)];

    // Nothing calls the root, so only its entry is ever looked at.
    let root = Rule {
        entry: Pc(0),
        start: Pc(0),
        flat: Pc(0),
        first: SetId(0),
        follow: SetId(0),
        nullable: true,
        nests: false,
        left: false,
        wide: false,
        tag: None,
        cycle: None,
    };
    let (insts, classes) = (vec![Inst::Accept], Classes::new([]));
    let program = Program {
        insts,
        rules: vec![root],
        sets: Vec::new(),
        classes,
        counters: 0,
        skips: Vec::new(),
        hooks: Vec::new(),
    };
    let mut linker = Linker { program, linked: Vec::new(), text: true };
    let entry = linker.part(part, Pc(0)).unwrap_or_else(|| linker.add(Inst::Fail));

    let Linker { mut program, linked, text } = linker;
    program.rules[ROOT as usize].entry = entry;
    program.classes = Classes::new(program.sets.iter().copied());
    let largest = |a: Limits, b: Limits| Limits {
        depth: a.depth.max(b.depth),
        work: a.work.max(b.work),
        memory: a.memory.max(b.memory),
    };
    let limits =
        linked.iter().map(|linked| linked.0.limits).reduce(largest).unwrap_or(Limits::DEFAULT);
    General::from_program(&SETTINGS[usize::from(text)], limits, program)
}

impl Linker {
    fn add(&mut self, inst: Inst) -> Pc {
        self.program.insts.push(inst);
        Pc(self.program.insts.len() as u32 - 1)
    }

    /// Instructions that match `part` and go on at `next`, unless it can match nothing.
    fn part(&mut self, part: &Part, next: Pc) -> Option<Pc> {
        match part {
            Part::Byte(set) => {
                self.text &= ByteSet::ASCII.includes(*set);
                self.byte(*set, next)
            }
            Part::Text(sets) => sets.iter().try_rfold(next, |next, &set| self.byte(set, next)),
            Part::Sequence(parts) => {
                parts.iter().try_rfold(next, |next, part| self.part(part, next))
            }
            Part::Alternation(parts) => {
                let starts: Vec<Pc> =
                    parts.iter().filter_map(|part| self.part(part, next)).collect();
                starts.into_iter().reduce(|first, second| self.add(Inst::Fork(first, second)))
            }
            &Part::Repeat { min, max, ref body } => {
                let (head, nullable) = (self.add(Inst::Fail), body.nullable());
                let Some(body) = self.part(body, head) else {
                    return (min == 0).then_some(next);
                };
                self.program.insts[head.0 as usize] =
                    Inst::Repeat(Repeat { min, max, nullable, body, next });
                Some(self.add(Inst::Count(head)))
            }
            &Part::Rule(general, rule) => {
                let rule = RuleId(self.copy_in(general) + rule);
                let Rule { entry, start, .. } = *self.program.rule(rule);
                match (self.program.inst(entry), self.program.inst(start)) {
                    (Inst::Call(call), body) if body != Inst::Fail => {
                        Some(self.add(Inst::Call(Call { next, tail: Tail::No, ..call })))
                    }
                    _ => None,
                }
            }
        }
    }

    fn byte(&mut self, set: ByteSet, next: Pc) -> Option<Pc> {
        (!set.is_empty()).then(|| {
            self.program.sets.push(set);
            self.add(Inst::Byte(SetId(self.program.sets.len() as u32 - 1), next))
        })
    }

    /// Copies a program in, once, and gives the id of its first rule.
    fn copy_in(&mut self, general: &'static General) -> u32 {
        if let Some(linked) = self.linked.iter().find(|linked| core::ptr::eq(linked.0, general)) {
            return linked.1;
        }
        let (other, own) = (general.program(), &mut self.program);
        let [insts, rules, sets, skips, hooks] =
            [own.insts.len(), own.rules.len(), own.sets.len(), own.skips.len(), own.hooks.len()]
                .map(|len| len as u32);
        let (pc, rule, set) = (
            |pc: Pc| Pc(pc.0 + insts),
            |id: RuleId| RuleId(id.0 + rules),
            |id: SetId| SetId(id.0 + sets),
        );
        let counters = own.counters;
        own.insts.extend(other.insts.iter().map(|&inst| match inst {
            Inst::Byte(bytes, next) => Inst::Byte(set(bytes), pc(next)),
            Inst::Fork(first, second) => Inst::Fork(pc(first), pc(second)),
            Inst::Call(call) => {
                let counter = call.counter.map(|counter| counter + counters);
                Inst::Call(Call { rule: rule(call.rule), next: pc(call.next), counter, ..call })
            }
            Inst::Return(id) => Inst::Return(rule(id)),
            Inst::Begin(next) => Inst::Begin(pc(next)),
            Inst::End(next) => Inst::End(pc(next)),
            Inst::Count(next) => Inst::Count(pc(next)),
            Inst::Repeat(repeat) => {
                Inst::Repeat(Repeat { body: pc(repeat.body), next: pc(repeat.next), ..repeat })
            }
            Inst::Mark(event, next) => Inst::Mark(event, pc(next)),
            Inst::Hook(call) => Inst::Hook(HookCall {
                hook: call.hook + hooks,
                first: set(call.first),
                next: pc(call.next),
                ..call
            }),
            Inst::Tally(tally, first, next) => Inst::Tally(tally, first.map(set), pc(next)),
            Inst::Data(data) => Inst::Data(Data {
                skip: data.skip + skips,
                body: pc(data.body),
                next: pc(data.next),
                ..data
            }),
            Inst::Accept | Inst::Fail => inst,
        }));
        let moved = |old: &Rule| Rule {
            entry: pc(old.entry),
            start: pc(old.start),
            flat: pc(old.flat),
            first: set(old.first),
            follow: set(old.follow),
            ..*old
        };
        own.rules.extend(other.rules.iter().map(moved));
        own.sets.extend(&other.sets);
        own.skips.extend_from_slice(&other.skips);
        own.hooks.extend(&other.hooks);
        own.counters += other.counters;
        let ascii =
            other.hooks.is_empty() && other.sets.iter().all(|&set| ByteSet::ASCII.includes(set));
        self.text &= ascii || general.settings.encoding == Encoding::Utf8;
        self.linked.push((general, rules));
        rules
    }
}
