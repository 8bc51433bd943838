//! On any small grammar and its own sentences: the search's tree against the chart's, and against
//! that of the same grammar with no list rewritten. Later input finds what earlier input has left
//! in the cache.

#![no_main]

mod support;

use abnf_compiler::Executable;
use abnf_runtime::__private::{Extent, General, Part, Record};
use abnf_runtime::ErrorKind;
use abnf_tests::{Answer, answer};
use support::{Expr, RULES, SETTINGS, grammar, lasting};

const SENTENCES: usize = 12;
const LENGTH: usize = 40;

/// Writes a sentence, or a near miss where it runs out of room.
fn write(rules: &[Expr], expr: &Expr, random: &mut u64, calls: &mut u32, out: &mut Vec<u8>) {
    *random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
    let draw = (*random >> 33) as usize;
    match expr {
        _ if out.len() >= LENGTH => {}
        Expr::Bytes(_, bytes) => out.extend(bytes.get(draw % bytes.len().max(1))),
        Expr::Rule(_) if *calls == 0 => {}
        Expr::Rule(rule) => {
            *calls -= 1;
            write(rules, &rules[usize::from(*rule)], random, calls, out);
        }
        Expr::Then(parts) => parts.iter().for_each(|part| write(rules, part, random, calls, out)),
        Expr::Except(sides) => write(rules, &sides[0], random, calls, out),
        Expr::Counted(between) => {
            let (digits, size) = [("0", 0), ("1", 1), ("2", 2), ("02", 2), ("10", 10)][draw % 5];
            out.extend(digits.bytes());
            write(rules, between, random, calls, out);
            out.extend(b"a0)2a1a)00a2a".iter().skip(draw % 3).take(size));
        }
        Expr::Either(parts) => write(rules, &parts[draw % 2], random, calls, out),
        Expr::Repeat(min, max, body) => {
            let count = min + draw % (max.unwrap_or(min + 3) - min + 1);
            (0..count).for_each(|_| write(rules, body, random, calls, out));
        }
    }
}

/// The nodes of the rules `r0` and so on, unless a limit is in the way.
fn nodes(tree: Answer<Vec<Record>>) -> Option<Answer<Vec<(u32, u32, u32)>>> {
    let own = |records: Vec<Record>| {
        let own = records.into_iter().filter(|record| record.rule < RULES.into());
        own.map(|record| (record.rule, record.start, record.end)).collect()
    };
    (!matches!(tree, Err((_, ErrorKind::Limit)))).then(|| tree.map(own))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let rules = support::rules(&mut data.iter().copied());
    // Through a chain of aliases, no call looks like a list to the compiler.
    let aliases = (0..RULES).map(|rule| {
        format!("x{rule} = y{rule}\ny{rule} = z{rule}\nz{rule} = w{rule}\nw{rule} = r{rule}\n")
    });
    let (text, plain) =
        (support::text(&rules, 'r'), support::text(&rules, 'x') + &aliases.collect::<String>());
    let (Some(first), Some(second)) = (grammar(&text, None), grammar(&plain, None)) else { return };
    let programs = [first, second].map(|grammar| Executable::new(&grammar).unwrap().program);
    // SAFETY: the programs outlive the engines.
    let [general, unchanged] = programs
        .each_ref()
        .map(|program| General::new(&SETTINGS, unsafe { lasting(&program[..]) }));

    let mut random = data.len() as u64;
    for _ in 0..SENTENCES {
        let mut input = Vec::new();
        write(&rules, &Expr::Rule(0), &mut random, &mut 40, &mut input);
        let what = format!("{text}on {}", input.escape_ascii());
        let verdicts =
            [&general, &unchanged].map(|engine| answer(engine.recognize(0, &input, Extent::Whole)));
        if verdicts.iter().any(|verdict| matches!(verdict, Err((_, ErrorKind::Limit)))) {
            continue;
        }
        assert_eq!(verdicts[0], verdicts[1], "{what}");
        let verdict = &mut || general.recognize(0, &input, Extent::Whole);
        let Some(searched) = nodes(answer(general.tree(0, &input, verdict))) else { continue };
        let expected = verdicts[0].and_then(|_| answer(unchanged.probe(Part::Chart, 0, &input)));
        if let Some(expected) = nodes(expected.map(|found| found.1)) {
            assert_eq!(searched, expected, "{what}");
        }
    }
});
