//! Small grammars, drawn from a fuzzer's bytes.

use abnf_compiler::{Counted, Grammar, Input, Options, load};
use abnf_runtime::__private::{Encoding, Limits, Settings};

pub const ALPHABET: &[u8] = b"ab()02";
pub const RULES: u8 = 4;

/// A cubic grammar is refused sooner than by default, so that runs stay quick.
pub static SETTINGS: Settings = Settings {
    encoding: Encoding::Bytes,
    limits: Limits { work: 1000, ..Limits::DEFAULT },
    vocabulary: &[],
    hooks: &[],
};

#[allow(dead_code, reason = "not every target makes sentences")]
pub enum Expr {
    /// A terminal's text, and some bytes that it matches.
    Bytes(&'static str, &'static [u8]),
    Rule(u8),
    Then(Vec<Expr>),
    Either(Vec<Expr>),
    Repeat(usize, Option<usize>, Box<Expr>),
    /// A size, this, and that much data.
    Counted(Box<Expr>),
    Except(Box<[Expr; 2]>),
}

const SIZE: &str = "1*2%x30-32";
const DATA: &str = "*%x29-61";

const TERMINALS: [&str; 4] = ["\"a\"", "\"b\"", "\"(\"", "\")\""];
const COUNTS: [(usize, Option<usize>); 7] =
    [(0, None), (0, Some(1)), (1, None), (2, Some(2)), (0, Some(2)), (2, None), (1, Some(3))];

fn expression(choices: &mut impl Iterator<Item = u8>, depth: u32) -> Expr {
    let choice = choices.next().unwrap_or(0);
    let (mut part, which) = (|| expression(choices, depth + 1), usize::from(choice / 12));
    let terminal = |index: usize| Expr::Bytes(TERMINALS[index], &ALPHABET[index..=index]);
    match if depth < 5 { choice % 12 } else { choice % 4 } {
        0 | 1 => terminal(which % 4),
        2 => Expr::Rule(choice / 12 % RULES),
        3 => {
            let others: [(_, &[u8]); 4] =
                [("\"\"", b""), ("%x61-62", b"ab"), ("%x28-62", ALPHABET), ("%x100", b"")];
            Expr::Bytes(others[which % 4].0, others[which % 4].1)
        }
        4..=6 => Expr::Then(vec![part(), part()]),
        7 | 8 => Expr::Either(vec![part(), part()]),
        9 if which % 4 == 1 => Expr::Counted(Box::new(part())),
        9 if which % 8 == 2 => Expr::Except(Box::new([part(), part()])),
        9 => Expr::Then(vec![terminal(2), part(), terminal(3)]),
        _ => Expr::Repeat(COUNTS[which % 7].0, COUNTS[which % 7].1, Box::new(part())),
    }
}

pub fn rules(choices: &mut impl Iterator<Item = u8>) -> Vec<Expr> {
    (0..RULES).map(|_| expression(choices, 0)).collect()
}

/// The rules `r0` and so on, whose calls name rules that begin with `callee`.
pub fn text(rules: &[Expr], callee: char) -> String {
    fn spell(expr: &Expr, callee: char) -> String {
        let join = |parts: &[Expr], between| {
            parts.iter().map(|part| spell(part, callee)).collect::<Vec<_>>().join(between)
        };
        match expr {
            Expr::Bytes(text, _) => (*text).to_owned(),
            Expr::Rule(rule) => format!("{callee}{rule}"),
            Expr::Then(parts) => join(parts, " "),
            Expr::Either(parts) => format!("( {} )", join(parts, " / ")),
            Expr::Counted(between) => format!("( {SIZE} {} {DATA} )", spell(between, callee)),
            Expr::Except(sides) => format!("( ( {} ) )", join(&sides[..], " ) - ( ")),
            Expr::Repeat(min, max, body) => {
                let max = max.map_or(String::new(), |max| max.to_string());
                format!("{min}*{max}( {} )", spell(body, callee))
            }
        }
    }
    rules
        .iter()
        .enumerate()
        .map(|(rule, body)| format!("r{rule} = {}\n", spell(body, callee)))
        .collect()
}

pub fn grammar(text: &str, rules: Option<Vec<String>>) -> Option<Grammar> {
    // Only a patch may have exceptions.
    let (inputs, patches) = (vec![Input::Text("r0 = r1".to_owned())], vec![text.to_owned()]);
    let counted = Vec::from_iter(
        text.contains(SIZE).then(|| Counted { data: DATA.into(), size: SIZE.into() }),
    );
    load(&Options {
        inputs,
        patches,
        counted,
        rules,
        encoding: Some(Encoding::Bytes),
        ..Options::default()
    })
    .grammar
}

/// Generated code has its tables in statics. Here they must be freed after each run.
///
/// # Safety
///
/// The result must not be used after `value` is dropped.
pub unsafe fn lasting<T: ?Sized>(value: &T) -> &'static T {
    // SAFETY: the caller's promise.
    unsafe { &*std::ptr::from_ref(value) }
}
