//! How time and memory grow with the input, on grammars that make other algorithms quadratic.

use std::time::Duration;

use abnf_runtime::{Grammar, Rule, abnf};

use crate::documents::Rfc5322;
use crate::json::Rfc8259;
use crate::measure::{each, race};
use crate::memory;

#[abnf(file = "../../shared/corpus/grammars/rfc9110.abnf", rules = ["field-value"])]
struct Rfc9110;

#[abnf(grammar = r#"
    digits = 1*( 1*DIGIT ) "."
    left   = left "," item / item
    right  = item "," right / item
    item   = 1*ALPHA
"#)]
struct Lists;

/// Says whether an input matches.
type Way<'a> = &'a dyn Fn(&[u8]) -> bool;

pub fn run() {
    println!("\nGrowth at 1, 10 and 100 times the size: nanoseconds a byte, then peak heap bytes");
    let growths = [
        family(Rfc9110::FIELD_VALUE, ["a", "b c ", "d"]),
        family(Rfc5322::ADDRESS_LIST, ["", "A b (c) <d.e@f.g> ,  ", "h@i"]),
        family(Rfc5322::UNSTRUCTURED, ["", "word  \r\n ", "end"]),
        family(Lists::DIGITS, ["", "1234", "."]),
        family(Lists::LEFT, ["", "ab,", "c"]),
        family(Lists::RIGHT, ["", "ab,", "c"]),
        family(Rfc8259::JSON_TEXT, ["[", "    ", "[]]"]),
    ];
    for (index, name) in ["time", "memory"].into_iter().enumerate() {
        let worst = growths.iter().map(|growth| growth[index]).fold(0.0, f64::max);
        println!("=> the most that ten times the input costs in {name}: {worst:.1}");
    }
}

/// Repeats the middle part, and gives the largest growth of time and of memory.
fn family<G: Grammar>(rule: Rule<G>, [head, middle, tail]: [&str; 3]) -> [f64; 2] {
    let check = |input: &[u8]| rule.check(input).is_ok();
    let general = |input: &[u8]| abnf_tests::check_generally(rule, input).is_ok();
    let tree = |input: &[u8]| rule.parse(input).is_ok();
    let ways: [(&str, bool, Way<'_>); 5] = [
        ("tuned", true, &check),
        ("tuned", false, &check),
        ("general", true, &general),
        ("general", false, &general),
        ("tree", true, &tree),
    ];
    let mut worst = [0.0f64; 2];
    for (engine, valid, run) in ways {
        let input = |times: usize| {
            [
                head.as_bytes(),
                middle.repeat(times).as_bytes(),
                if valid { tail.as_bytes() } else { b"\0\xFF" },
            ]
            .concat()
        };
        let inputs = [1, 10, 100].map(|scale| input(scale * 4000 / middle.len()));
        let inputs = inputs.each_ref().map(|input| [&input[..]]);
        let peaks = inputs.map(|[input]| {
            G::GENERAL.forget();
            memory::peak(|| assert_eq!(run(input), valid, "{rule}"))
        });
        let times = race(
            &mut inputs.each_ref().map(|input| each("", input, run)),
            Duration::from_millis(200),
        );
        let per_byte: Vec<f64> = times
            .iter()
            .zip(inputs)
            .map(|(time, [input])| time * 1e9 / input.len() as f64)
            .collect();
        println!(
            "  {rule:<14}{engine:<9}{:<9}{per_byte:7.2?}  {peaks:9?}",
            if valid { "valid" } else { "invalid" }
        );
        for step in 0..2 {
            let memory = peaks[step + 1] as f64 / peaks[step].max(1) as f64;
            worst = [worst[0].max(times[step + 1] / times[step]), worst[1].max(memory)];
        }
    }
    worst
}
