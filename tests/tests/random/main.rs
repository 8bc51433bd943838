//! On random grammars, every engine in every tuning agrees with a naive reference.
//!
//! The build script writes a `case!` for each seed, and says how to try others.

mod coding;
mod inputs;
mod language;
mod model;
mod preferred;
mod reading;
mod values;
mod writing;

use abnf_runtime::{Grammar, Hook, Progress, Rule};
use abnf_tests::{Answer, answer, by_every_engine, expression, tree};

use language::{Derivations, Verdict};
use model::Case;
use preferred::Node;
use writing::writes;

/// The hook of `Expr::Hook`.
fn counted<U: Copy + Into<u16>>(input: &[U], _more: bool) -> Hook {
    match input.first().map(|&unit| unit.into()) {
        Some(digit @ 0x30..=0x32) => Hook::Match(usize::from(digit - 0x2F)),
        Some(_) => Hook::Mismatch,
        None => Hook::NeedMore,
    }
}

/// All that generated code says of one input. Values are as `Debug` shows them.
#[derive(Debug, PartialEq)]
struct Answers {
    check: Answer<()>,
    prefix: Answer<usize>,
    /// After how many single bytes a stream has its answer.
    decided: Option<usize>,
    tree: Answer<String>,
    value: Answer<String>,
    prefix_value: Answer<(String, usize)>,
}

impl Answers {
    fn new<G: Grammar>(
        rule: Rule<G>,
        input: &[u8],
        value: Answer<String>,
        prefix_value: Answer<(String, usize)>,
    ) -> Self {
        let ((check, prefix), mut stream) = (by_every_engine(rule, input), rule.stream());
        let mut chunks = std::iter::once(&[][..]).chain(input.chunks(1));
        let decided = chunks.position(|chunk| stream.feed(chunk) != Ok(Progress::NeedMore));
        Self { check, prefix, decided, tree: tree(rule, input), value, prefix_value }
    }
}

type Tuning = (&'static str, fn(&[u8]) -> Answers);

/// The longest prefix and the tree under UTF-16.
type Wide = fn(&[u16]) -> (Answer<usize>, Answer<String>);

fn agree(seed: u64, tunings: &[Tuning], wide: Wide) {
    let case = Case::new(seed);
    println!("{}", case.grammar);
    let mut matched = 0;
    for input in inputs::inputs(&case.grammar, seed) {
        let shown = input.escape_ascii();
        let derivations = Derivations::new(&case.grammar, &input);
        let Verdict { check, prefix, decided } = Verdict::new(&derivations);
        let longest = prefix.map(|len| (Node::preferred(&derivations, len), len));
        let whole = check.and(longest.clone()).map(|longest| longest.0);
        let prefix_value = match &longest {
            Ok((root, len)) => match values::value(root, &case, &input) {
                Some(value) => value.map(|value| (value, *len)),
                None => continue,
            },
            Err(error) => Err(*error),
        };
        matched += usize::from(check.is_ok());
        let expected = Answers {
            check,
            prefix,
            decided,
            tree: whole.clone().map(|root| expression(&root.flat(case.grammar.named, &|at| at))),
            value: check.and(prefix_value.clone()).map(|value| value.0),
            prefix_value,
        };
        for (name, answers) in tunings {
            assert_eq!(answers(&input), expected, "tuning {name}, input \"{shown}\"");
        }

        let same_values = |text: &&str| case.grammar.utf8 || text.is_ascii();
        if let Some(text) = std::str::from_utf8(&input).ok().filter(same_values) {
            let units = |at: usize| text[..at].encode_utf16().count();
            let error = |(at, kind)| (units(at), kind);
            let tree = whole.map(|root| expression(&root.flat(case.grammar.named, &units)));
            assert_eq!(
                wide(&text.encode_utf16().collect::<Vec<_>>()),
                (prefix.map(units).map_err(error), tree.map_err(error)),
                "UTF-16, input \"{shown}\""
            );
        }
    }
    inputs::assert_some(matched);
}

macro_rules! tuning {
    ($name:ident, $text:literal, $encoding:literal, { $($types:tt)* }, $($tuning:tt)*) => {{
        #[abnf(grammar = "start = r0", patch = $text, counted("*%x21-7D" = "1*2%x30-32"), encoding = $encoding, hooks(counted = crate::counted), rules = ["r0"], __tuning($($tuning)*))]
        struct Rules;

        #[abnf(grammar = "start = r0", patch = $text, counted("*%x21-7D" = "1*2%x30-32"), encoding = $encoding, hooks(counted = crate::counted), __tuning($($tuning)*))]
        #[deny(deprecated, reason = "no declaration here should get a warning")]
        #[allow(dead_code, unused_imports, clippy::large_enum_variant, reason = "values are only shown by `Debug`")]
        mod types {
            use crate::coding::Coded;

            type Span = std::ops::Range<usize>;
            $($types)*
        }

        (stringify!($name), |input| {
            let value = types::R0::parse(input).map(|value| format!("{value:?}"));
            let prefix = types::R0::parse_prefix(input).map(|(value, len)| (format!("{value:?}"), len));
            reading::agrees::<types::R0>(input, &answer(prefix.clone()));
            Answers::new(Rules::R0, input, answer(value), answer(prefix))
        })
    }};
}

macro_rules! case {
    ($test:ident, $seed:literal, $text:literal, $encoding:literal, $states:literal, $types:tt) => {
        #[test]
        fn $test() {
            use abnf_runtime::abnf;

            #[abnf(grammar = "start = r0", patch = $text, counted("*%x21-7D" = "1*2%x30-32"), encoding = "utf-16", hooks(counted = counted), rules = ["r0"])]
            struct Utf16;

            let tunings: [Tuning; 4] = [
                tuning!(vectors, $text, $encoding, $types, direct_in_debug),
                tuning!(
                    mixed,
                    $text,
                    $encoding,
                    $types,
                    direct_in_debug,
                    no_vectors,
                    direct_states = $states
                ),
                tuning!(tiny, $text, $encoding, $types, states = $states, direct_states = 0),
                tuning!(general, $text, $encoding, $types, states = 0),
            ];
            agree($seed, &tunings, |input| {
                (answer(Utf16::R0.prefix(input)), tree(Utf16::R0, input))
            });
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));
