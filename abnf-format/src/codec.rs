//! A program as a byte string, which is how generated code holds one.
//!
//! Everything is a row of unsigned numbers, seven bits to a byte. The format is private to one
//! version of the crates.

use alloc::vec::Vec;

use crate::byte_set::{ByteSet, Classes};
use crate::class::Class;
use crate::event::Event;
use crate::program::{Call, Data, HookCall, Inst, Pc, Program, Repeat, Rule, RuleId, SetId, Tail};
use crate::tally::{Radix, Slot, Tally};

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn words(&mut self, words: &[u32]) {
        words.iter().for_each(|&word| self.number(word.into()));
    }

    fn option(&mut self, word: Option<u32>) {
        self.number(word.map_or(0, |word| u64::from(word) + 1));
    }

    fn inst(&mut self, inst: Inst) {
        match inst {
            Inst::Byte(set, next) => self.words(&[0, set.0, next.0]),
            Inst::Fork(first, second) => self.words(&[1, first.0, second.0]),
            Inst::Call(Call { rule, next, tail, level, counter }) => {
                self.words(&[2, rule.0, next.0, tail as u32, level.into()]);
                self.option(counter);
            }
            Inst::Return(rule) => self.words(&[3, rule.0]),
            Inst::Begin(next) => self.words(&[4, next.0]),
            Inst::End(next) => self.words(&[5, next.0]),
            Inst::Count(next) => self.words(&[6, next.0]),
            Inst::Repeat(Repeat { min, max, nullable, body, next }) => {
                self.words(&[7, min, nullable.into(), body.0, next.0]);
                self.option(max);
            }
            Inst::Mark(event, next) => self.words(&[8, event.0, next.0]),
            Inst::Hook(HookCall { hook, first, nullable, next }) => {
                self.words(&[9, hook, first.0, nullable.into(), next.0]);
            }
            Inst::Accept => self.words(&[10]),
            Inst::Fail => self.words(&[11]),
            Inst::Tally(tally, first, next) => {
                self.words(&[12]);
                self.tally(tally);
                self.option(first.map(|set| set.0));
                self.words(&[next.0]);
            }
            Inst::Data(Data { skip, quiet, body, next }) => {
                self.words(&[13, skip, quiet.into(), body.0, next.0]);
            }
        }
    }

    fn tally(&mut self, tally: Tally) {
        match tally {
            Tally::Reset(slot) => self.words(&[0, slot.0.into()]),
            Tally::Digit(slot, radix) => self.words(&[1, slot.0.into(), radix as u32]),
            Tally::Start { size, min, max, width } => {
                self.words(&[2, size.0.into(), min, width.into()]);
                self.option(max);
            }
            Tally::Finish => self.words(&[3]),
            Tally::Release(slot) => self.words(&[4, slot.0.into()]),
        }
    }

    fn sets(&mut self, sets: impl ExactSizeIterator<Item = ByteSet>) {
        self.number(sets.len() as u64);
        sets.flat_map(|set| set.0).for_each(|word| self.number(word));
    }

    fn rule(&mut self, rule: Rule) {
        let Rule { entry, start, flat, first, follow, nullable, nests, left, wide, tag, cycle } =
            rule;
        self.words(&[entry.0, start.0, flat.0, first.0, follow.0]);
        self.words(&[nullable, nests, left, wide].map(u32::from));
        self.option(tag);
        self.option(cycle.map(|(group, _)| group));
        self.words(cycle.map(|(_, member)| member).as_slice());
    }
}

struct Reader<'a>(core::slice::Iter<'a, u8>);

impl Reader<'_> {
    fn number(&mut self) -> u64 {
        let mut number = 0;
        for (shift, byte) in (0..64).step_by(7).zip(&mut self.0) {
            number |= u64::from(byte & 0x7F) << shift;
            if *byte < 0x80 {
                break;
            }
        }
        number
    }

    fn word(&mut self) -> u32 {
        self.number() as u32
    }

    fn pc(&mut self) -> Pc {
        Pc(self.word())
    }

    fn flag(&mut self) -> bool {
        self.number() != 0
    }

    fn option(&mut self) -> Option<u32> {
        self.number().checked_sub(1).map(|word| word as u32)
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> T) -> Vec<T> {
        (0..self.word()).map(|_| item(self)).collect()
    }

    fn inst(&mut self) -> Inst {
        match self.word() {
            0 => Inst::Byte(SetId(self.word()), self.pc()),
            1 => Inst::Fork(self.pc(), self.pc()),
            2 => Inst::Call(Call {
                rule: RuleId(self.word()),
                next: self.pc(),
                tail: [Tail::No, Tail::WhenMatching, Tail::Always][self.word() as usize],
                level: self.flag(),
                counter: self.option(),
            }),
            3 => Inst::Return(RuleId(self.word())),
            4 => Inst::Begin(self.pc()),
            5 => Inst::End(self.pc()),
            6 => Inst::Count(self.pc()),
            7 => Inst::Repeat(Repeat {
                min: self.word(),
                nullable: self.flag(),
                body: self.pc(),
                next: self.pc(),
                max: self.option(),
            }),
            8 => Inst::Mark(Event(self.word()), self.pc()),
            9 => Inst::Hook(HookCall {
                hook: self.word(),
                first: SetId(self.word()),
                nullable: self.flag(),
                next: self.pc(),
            }),
            10 => Inst::Accept,
            11 => Inst::Fail,
            12 => Inst::Tally(self.tally(), self.option().map(SetId), self.pc()),
            _ => Inst::Data(Data {
                skip: self.word(),
                quiet: self.flag(),
                body: self.pc(),
                next: self.pc(),
            }),
        }
    }

    fn tally(&mut self) -> Tally {
        let slot = |reader: &mut Self| Slot(reader.word() as u16);
        match self.word() {
            0 => Tally::Reset(slot(self)),
            1 => Tally::Digit(slot(self), if self.flag() { Radix::Hex } else { Radix::Decimal }),
            2 => Tally::Start {
                size: slot(self),
                min: self.word(),
                width: self.word() as u8,
                max: self.option(),
            },
            3 => Tally::Finish,
            _ => Tally::Release(slot(self)),
        }
    }

    fn set(&mut self) -> ByteSet {
        ByteSet(core::array::from_fn(|_| self.number()))
    }

    fn rule(&mut self) -> Rule {
        Rule {
            entry: self.pc(),
            start: self.pc(),
            flat: self.pc(),
            first: SetId(self.word()),
            follow: SetId(self.word()),
            nullable: self.flag(),
            nests: self.flag(),
            left: self.flag(),
            wide: self.flag(),
            tag: self.option(),
            cycle: self.option().map(|group| (group, self.word())),
        }
    }
}

impl<Hook> Program<Hook> {
    /// The program as bytes, without its hooks.
    pub fn encode(&self) -> Vec<u8> {
        let mut writer = Writer(Vec::new());
        writer.number(self.insts.len() as u64);
        self.insts.iter().for_each(|&inst| writer.inst(inst));
        writer.number(self.rules.len() as u64);
        self.rules.iter().for_each(|&rule| writer.rule(rule));
        writer.sets(self.sets.iter().copied());
        writer.sets(self.skips.iter().map(Class::set));
        writer.words(&self.classes.of.map(u32::from));
        writer.words(&[self.classes.count as u32, self.counters]);
        writer.0
    }

    /// Undoes [`Program::encode`].
    pub fn decode(bytes: &[u8]) -> Self {
        let mut reader = Reader(bytes.iter());
        Self {
            insts: reader.list(Reader::inst),
            rules: reader.list(Reader::rule),
            sets: reader.list(Reader::set),
            skips: reader.list(|reader| Class::new(reader.set())),
            classes: Classes {
                of: core::array::from_fn(|_| reader.word() as u8),
                count: reader.word() as usize,
            },
            counters: reader.word(),
            hooks: Vec::new(),
        }
    }
}
