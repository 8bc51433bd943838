//! Made-up inputs, and a race against a hand-written crate on them.
//!
//! The inputs are many and varied, as a branch predictor would learn a few by heart.

use std::hint::black_box;

use crate::measure::{Size, compare, each};

/// The same numbers in every run.
pub struct Dice(u64);

impl Dice {
    pub fn below(&mut self, n: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % n
    }

    pub fn pick<'a>(&mut self, items: &[&'a str]) -> &'a str {
        items[self.below(items.len())]
    }

    pub fn word(&mut self, least: usize, most: usize) -> String {
        self.list(least, most, "", |dice| char::from(b'a' + dice.below(26) as u8).into())
    }

    pub fn list(
        &mut self,
        least: usize,
        most: usize,
        between: &str,
        item: impl Fn(&mut Self) -> String,
    ) -> String {
        let count = least + self.below(most - least + 1);
        (0..count).map(|_| item(self)).collect::<Vec<_>>().join(between)
    }
}

pub fn made(count: usize, make: impl Fn(&mut Dice) -> String) -> Vec<String> {
    let mut dice = Dice(7);
    (0..count).map(|_| make(&mut dice)).collect()
}

/// A number drawn from a value, which is kept alive for that.
pub fn keep<T>(value: T, number: impl Fn(&T) -> usize) -> usize {
    number(black_box(&value))
}

/// How many times as fast as the peer we are. Both must give the same number for each input.
pub fn race(
    name: &str,
    inputs: &[String],
    ours: impl Fn(&str) -> usize,
    peer: impl Fn(&str) -> usize,
) -> f64 {
    let inputs: Vec<&str> = inputs.iter().map(String::as_str).collect();
    for input in &inputs {
        assert_eq!(ours(input), peer(input), "{name}: {input:.200}");
    }
    compare(
        name,
        Size::Items(inputs.len()),
        vec![each("ours", &inputs, ours), each("the peer", &inputs, peer)],
    )
}
