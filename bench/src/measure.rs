//! Timing on a noisy machine. Contenders take turns, so that those of one round meet the same
//! conditions, and a ratio is the median of the rounds' ratios.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How long one comparison runs, at least.
const DURATION: Duration = Duration::from_secs(3);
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

/// Each contender's time for a pass, in seconds: the median for the first, and for each other that
/// times its median ratio to the first.
pub fn race(contenders: &mut [Contender<'_>], duration: Duration) -> Vec<f64> {
    let time = |(_, pass): &mut Contender<'_>| {
        let began = Instant::now();
        pass();
        began.elapsed().as_secs_f64()
    };
    let (start, mut rounds) = (Instant::now(), Vec::<Vec<f64>>::new());
    while rounds.len() < MIN_ROUNDS || start.elapsed() < duration {
        rounds.push(contenders.iter_mut().map(time).collect());
    }
    let median = |of: &dyn Fn(&Vec<f64>) -> f64| {
        let mut values: Vec<f64> = rounds.iter().map(of).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let first = median(&|round| round[0]);
    (0..contenders.len()).map(|index| first * median(&|round| round[index] / round[0])).collect()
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
