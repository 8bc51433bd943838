//! Inputs that a grammar derives, and near misses.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::model::{Expr, Grammar};

const DRAWS: usize = 40;

/// Distinct inputs, the shortest first, so that the first to fail is easy to read.
pub fn inputs(grammar: &Grammar, seed: u64) -> Vec<Vec<u8>> {
    let (mut rng, mut inputs) = (Rng::with_seed(seed), BTreeSet::from([Vec::new()]));
    for _ in 0..DRAWS {
        let calls = rng.usize(4..30);
        let mut writer = Writer { grammar, rng: &mut rng, calls, bytes: Vec::new() };
        writer.write(&Expr::Rule(0));
        let mut bytes = writer.bytes;
        inputs.insert(bytes.clone());
        let at = rng.usize(..=bytes.len());
        let stray = rng.choice([&bytes[..], b"ab( 1\x80\xED\xF0"].concat());
        match rng.u32(..4) {
            0 => bytes.truncate(at),
            1 => bytes.extend_from_within(..at),
            2 => drop(bytes.splice(at..at, stray)),
            _ => drop(bytes.drain(at..bytes.len().min(at + 1))),
        }
        inputs.insert(bytes);
    }
    // The reference is cubic, and so are the engines on ambiguous recursion.
    let recursive = (0..grammar.rules.len()).any(|rule| grammar.most(rule, rule, &[]) > 0);
    let (short, long): (Vec<_>, Vec<_>) = inputs.into_iter().partition(|input| input.len() <= 14);
    let long = long.into_iter().filter(|input| input.len() <= if recursive { 20 } else { 80 });
    let mut inputs = [short, rng.choose_multiple(long, if recursive { 4 } else { 12 })].concat();
    inputs.sort_by_key(Vec::len);
    inputs
}

/// Checks that a test has met sentences. A seed that is not one of the usual may have only long ones.
pub fn assert_some(sentences: usize) {
    assert!(sentences > 0 || option_env!("ABNF_SEEDS").is_some(), "no sentence was tried");
}

struct Writer<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    /// Calls beyond this many write nothing, which makes a near miss.
    calls: usize,
    bytes: Vec<u8>,
}

impl Writer<'_> {
    fn write(&mut self, expr: &Expr) {
        match expr {
            Expr::Text(text) if self.rng.u32(..8) == 0 => {
                self.bytes.extend(text.to_uppercase().bytes())
            }
            Expr::Text(text) => self.bytes.extend(text.bytes()),
            &Expr::Range(low, high) => {
                let char = [low, high, self.rng.char(low..=high)][self.rng.usize(..6).min(2)];
                match self.grammar.utf8 {
                    true => self.bytes.extend(char.to_string().bytes()),
                    false => self.bytes.push(char as u8),
                }
            }
            Expr::Hook => {
                let len = self.rng.u8(..=2);
                self.bytes.push(b'0' + len);
                self.bytes.extend((0..len).map(|_| b"ab1()"[self.rng.usize(..5)]));
            }
            Expr::Counted(between) => {
                let size = ["0", "1", "2", "2", "00", "02", "10"][self.rng.usize(..7)];
                self.bytes.extend(size.bytes());
                self.write(between);
                let len = size.parse().unwrap_or(0);
                self.bytes.extend((0..len).map(|_| b"ab01()"[self.rng.usize(..6)]));
            }
            Expr::Except(kept, _) => self.write(kept),
            Expr::Rule(_) if self.calls == 0 => {}
            Expr::Rule(rule) => {
                self.calls -= 1;
                self.write(&self.grammar.rules[*rule]);
            }
            Expr::Sequence(parts) => parts.iter().for_each(|part| self.write(part)),
            Expr::Alternation(parts) => {
                let part = &parts[self.rng.usize(..parts.len())];
                self.write(part);
            }
            Expr::Repeat(min, max, body) => {
                // A long run passes the width of a vector.
                let long = matches!(**body, Expr::Range(..)) && self.rng.u32(..5) == 0;
                let max = max.unwrap_or(min + if long { 45 } else { 2 });
                (0..self.rng.u32(*min..=max)).for_each(|_| self.write(body));
            }
        }
    }
}
