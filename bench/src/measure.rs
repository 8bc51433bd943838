//! Timing on a noisy machine: contenders take turns, and each keeps its best round.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long one comparison runs, at least.
const DURATION: Duration = Duration::from_secs(2);
const MIN_ROUNDS: usize = 5;

/// A name, and one pass over the input.
pub type Contender<'a> = (&'a str, Box<dyn FnMut() + 'a>);

/// A contender that calls `parse` on each input, and keeps its result from being optimised away.
pub fn each<'a, I: Copy, T>(
    name: &'a str,
    inputs: &'a [I],
    mut parse: impl FnMut(I) -> T + 'a,
) -> Contender<'a> {
    let pass = move || {
        for &input in black_box(inputs) {
            black_box(&parse(input));
        }
    };
    (name, Box::new(pass))
}

/// Each contender's best time for a pass, in seconds.
pub fn race(contenders: &mut [Contender<'_>], duration: Duration) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; contenders.len()];
    let (start, mut rounds) = (Instant::now(), 0);
    while rounds < MIN_ROUNDS || start.elapsed() < duration {
        for ((_, pass), best) in contenders.iter_mut().zip(&mut best) {
            let began = Instant::now();
            pass();
            *best = best.min(began.elapsed().as_secs_f64());
        }
        rounds += 1;
    }
    best
}

/// What one pass covers.
#[derive(Clone, Copy)]
pub enum Size {
    Items(usize),
    Bytes(usize),
}

/// Prints a race, and returns how many times as fast as the fastest other the first contender is.
pub fn compare(title: &str, size: Size, mut contenders: Vec<Contender<'_>>) -> f64 {
    let times = race(&mut contenders, DURATION);
    println!("\n{title}");
    for (index, ((name, _), time)) in contenders.iter().zip(&times).enumerate() {
        let speed = match size {
            Size::Items(count) => format!("{:10.1} ns each", time * 1e9 / count as f64),
            Size::Bytes(count) => format!("{:10.1} MB/s   ", count as f64 / time / 1e6),
        };
        let ratio = if index == 0 {
            String::new()
        } else {
            format!("  the first is {:.2} times as fast", time / times[0])
        };
        println!("  {name:<28}{speed}{ratio}");
    }
    times[1..].iter().copied().fold(f64::INFINITY, f64::min) / times[0]
}

/// Prints the geometric mean of some ratios.
pub fn headline(title: &str, ratios: &[f64]) {
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("=> {title}: {mean:.2}");
}
