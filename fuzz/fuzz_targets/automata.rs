//! On any small grammar: its automaton against the general engine, whole and streamed, and the two
//! ways to a tree against each other.

#![no_main]

use abnf_compiler::{Compiled, Executable, Input, Options, Tuning, load};
use abnf_runtime::__private::{
    self as private, Encoding, Engines, Extent, General, Layout, Limits, Machine, Matcher,
    Recorder, Settings,
};
use abnf_runtime::ErrorKind;
use abnf_tests::{answer, streamed};

const ALPHABET: &[u8] = b"ab()";
const RULES: u8 = 4;
/// Inputs grow from those that could still match, up to this length and number.
const LENGTH: usize = 9;
const INPUTS: usize = 150;

static SETTINGS: Settings =
    Settings { encoding: Encoding::Bytes, limits: Limits::DEFAULT, vocabulary: &[], hooks: &[] };

struct Deep;

impl Layout for Deep {
    type Unit = u8;
    type Frames = [u16; 64];
}

fn expression(choices: &mut impl Iterator<Item = u8>, depth: u32) -> String {
    let choice = choices.next().unwrap_or(0);
    let mut part = || expression(choices, depth + 1);
    match if depth < 5 { choice % 12 } else { choice % 4 } {
        0 | 1 => format!("\"{}\"", char::from(ALPHABET[usize::from(choice / 12) % ALPHABET.len()])),
        2 => format!("r{}", choice / 12 % RULES),
        3 => ["\"\"", "%x61-62", "%x28-62", "%x100"][usize::from(choice / 12 % 4)].to_owned(),
        4..=6 => format!("{} {}", part(), part()),
        7 | 8 => format!("( {} / {} )", part(), part()),
        9 => format!("\"(\" {} \")\"", part()),
        _ => format!(
            "{}( {} )",
            ["*", "*1", "1*", "2", "*2", "2*", "1*3"][usize::from(choice / 12 % 7)],
            part()
        ),
    }
}

/// Generated code has its tables in statics. Here they must be freed after each run.
///
/// # Safety
///
/// The result must not be used after `value` is dropped.
unsafe fn lasting<T: ?Sized>(value: &T) -> &'static T {
    // SAFETY: the caller's promise.
    unsafe { &*std::ptr::from_ref(value) }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut choices = data.iter().copied();
    let mut tuning = Tuning::default();
    (tuning.budget.states, tuning.budget.work) =
        ([300, 300, 300, 4][usize::from(choices.next().unwrap_or(0) % 4)], 20_000);
    let text: String =
        (0..RULES).map(|rule| format!("r{rule} = {}\n", expression(&mut choices, 0))).collect();
    let (inputs, rules) = (vec![Input::Text(text.clone())], Some(vec!["r0".to_owned()]));
    let loaded = load(&Options {
        inputs,
        rules,
        encoding: Some(abnf_compiler::Encoding::Bytes),
        ..Options::default()
    });
    let Some(grammar) = loaded.grammar else { return };
    let (root, compiled) = (
        grammar.roots[0],
        Compiled::new(&grammar, abnf_compiler::Limits::DEFAULT, tuning).unwrap(),
    );
    let program = Executable::new(&grammar).unwrap().program;
    let plan = compiled.plan(root);
    let parts = plan.table().map(|table| (table, table.rows(std::iter::empty())));

    // SAFETY: each value is declared before all that borrows it, and no borrow leaves this closure.
    let general = General::new(&SETTINGS, unsafe { lasting(&program[..]) });
    let machine = parts.as_ref().map(|(table, rows)| {
        // SAFETY: as above.
        let (table, rows) = unsafe { (lasting(*table), lasting(&rows[..])) };
        let (classes, row_len, counters) = (&table.classes.of, table.row_len(), table.counters);
        Machine {
            classes,
            row_len,
            rows,
            expected: &table.expected,
            ops: &table.ops,
            frames: &table.frames,
            counters,
        }
    });
    // SAFETY: as above.
    let (general, machine) = unsafe { (lasting(&general), lasting(&machine)) };
    let engines = match machine {
        Some(machine) if plan.reasons.is_empty() => Engines::Tuned(machine),
        Some(machine) => Engines::Both(machine, general, root.0),
        None => Engines::General(general, root.0),
    };
    let matcher = Matcher { settings: &SETTINGS, engines, direct: None };
    // SAFETY: as above.
    let matcher = unsafe { lasting(&matcher) };

    let mut queue = std::collections::VecDeque::from([Vec::new()]);
    for _ in 0..INPUTS {
        let Some(input) = queue.pop_front() else { break };
        let what = format!("{text}on {}", input.escape_ascii());
        let [whole, prefix] = [Extent::Whole, Extent::Prefix]
            .map(|extent| answer(general.recognize(root.0, &input, extent)));
        if matches!(whole, Err((_, ErrorKind::Limit))) {
            continue;
        }
        assert_eq!(answer(matcher.recognize::<[u16; 64]>(&input, Extent::Whole)), whole, "{what}");
        assert_eq!(
            answer(matcher.recognize::<[u16; 64]>(&input, Extent::Prefix)),
            prefix,
            "{what}"
        );
        assert_eq!(streamed(private::stream::<Deep>(matcher), input.chunks(1)), prefix, "{what}");
        if whole.is_ok() {
            let mut chart = Recorder::default();
            match answer(general.parse_by_chart(root.0, &input, 0..input.len(), &mut chart)) {
                Err((_, ErrorKind::Limit)) => {}
                by_chart => assert_eq!(
                    answer(Recorder::record(general, root.0, &input)),
                    by_chart.map(|_| chart.records),
                    "{what}"
                ),
            }
        }
        if input.len() < LENGTH && !matches!(whole, Err((_, ErrorKind::Mismatch))) {
            queue.extend(ALPHABET.iter().map(|&byte| [&input[..], &[byte]].concat()));
        }
    }
});
