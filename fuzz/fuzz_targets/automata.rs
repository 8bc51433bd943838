//! On any small grammar: its automaton against the general engine, whole and streamed, and the
//! search's tree against the chart's.

#![no_main]

mod support;

use abnf_compiler::{Compiled, Executable, Tuning};
use abnf_runtime::__private::{
    self as private, Class, Counting, Engines, Extent, General, Layout, Machine, Matcher, Part,
};
use abnf_runtime::ErrorKind;
use abnf_tests::{answer, streamed};
use support::{ALPHABET, SETTINGS, lasting};

/// Inputs grow from those that could still match, up to this length and number.
const LENGTH: usize = 9;
const INPUTS: usize = 150;

struct Deep;

impl Layout for Deep {
    type Unit = u8;
    type Frames = [u16; 96];
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut choices = data.iter().copied();
    let mut tuning = Tuning::default();
    (tuning.budget.states, tuning.budget.work) =
        ([300, 300, 300, 4][usize::from(choices.next().unwrap_or(0) % 4)], 20_000);
    let text = support::text(&support::rules(&mut choices), 'r');
    let Some(grammar) = support::grammar(&text, Some(vec!["r0".to_owned()])) else { return };
    let (root, compiled) = (
        grammar.roots[0],
        Compiled::new(&grammar, abnf_compiler::Limits::DEFAULT, tuning).unwrap(),
    );
    let program = Executable::new(&grammar).unwrap().program;
    let plan = compiled.plan(root);
    let parts = plan.table().map(|table| (table, table.rows(std::iter::empty())));

    // SAFETY: each value is declared before all that borrows it, and no borrow leaves this closure.
    let general = General::new(&SETTINGS, unsafe { lasting(&program[..]) });
    let sets = plan.table().map_or(&[][..], |table| table.skips.values());
    let classes: Vec<_> = sets.iter().copied().map(Class::new).collect();
    // SAFETY: as above.
    let classes: Vec<_> = unsafe { lasting(&classes[..]) }.iter().map(Class::borrowed).collect();
    // SAFETY: as above.
    let skips: Vec<_> = unsafe { lasting(&classes[..]) }.iter().collect();
    let counting = plan.table().map(|table| {
        // SAFETY: as above.
        let (table, skips) = unsafe { (lasting(table), lasting(&skips[..])) };
        Counting { slots: table.slots, questions: table.questions.values(), skips }
    });
    let machine = parts.as_ref().zip(counting.as_ref()).map(|((table, rows), counting)| {
        // SAFETY: as above.
        let (table, rows, counting) =
            unsafe { (lasting(*table), lasting(&rows[..]), lasting(counting)) };
        let (classes, row_len, counters) = (&table.classes.of, table.row_len(), table.counters);
        Machine {
            counting,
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
        assert_eq!(answer(matcher.recognize::<[u16; 96]>(&input, Extent::Whole)), whole, "{what}");
        assert_eq!(
            answer(matcher.recognize::<[u16; 96]>(&input, Extent::Prefix)),
            prefix,
            "{what}"
        );
        assert_eq!(streamed(private::stream::<Deep>(matcher), input.chunks(1)), prefix, "{what}");
        if whole.is_ok() {
            let searched = answer(general.tree(root.0, &input, &mut || Ok(input.len())));
            let charted = answer(general.probe(Part::Chart, root.0, &input)).map(|found| found.1);
            if ![&searched, &charted].iter().any(|tree| matches!(tree, Err((_, ErrorKind::Limit))))
            {
                assert_eq!(searched, charted, "{what}");
            }
        }
        if input.len() < LENGTH && !matches!(whole, Err((_, ErrorKind::Mismatch))) {
            queue.extend(ALPHABET.iter().map(|&byte| [&input[..], &[byte]].concat()));
        }
    }
});
