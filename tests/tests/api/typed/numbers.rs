//! Integers that direct code works out as it reads them are what `str::parse` makes of their text.

use abnf_runtime::{ErrorKind, abnf};
use abnf_tests::answer;

/// Numerals at the edges of each type and of what is worked out in passing, with and without signs.
fn numerals() -> Vec<String> {
    let edges = [8, 16, 32, 64].into_iter().flat_map(|bits| [1u128 << (bits - 1), 1 << bits]);
    let powers = (0..23).map(|power| 10u128.pow(power));
    let numbers = edges.chain(powers).flat_map(|edge| [edge - 1, edge, edge + 1]);
    let forms =
        |number| ["", "0", "-", "+", "0000000000000000000"].map(|front| format!("{front}{number}"));
    numbers.flat_map(forms).collect()
}

macro_rules! agrees {
    ($($test:ident: $number:literal as $type:ty,)*) => {$(
        #[test]
        fn $test() {
            #[abnf(grammar = "line = n [ \",\" n ] *( \";\" ( n / \"x\" ) )", grammar = $number, write, __tuning(direct_in_debug))]
            mod types {
                #[abnf]
                #[derive(Debug, PartialEq)]
                pub struct Line {
                    #[abnf(rule = "n")]
                    pub first: $type,
                    #[abnf(rule = "n")]
                    pub second: Option<Bare>,
                    pub rest: Vec<Item>,
                }

                #[abnf(rule = "n")]
                #[derive(Debug, PartialEq)]
                pub struct Bare(pub $type);

                #[abnf(rule = "( n / \"x\" )")]
                #[derive(Debug, PartialEq)]
                pub enum Item {
                    N($type),
                    X,
                }
            }
            #[abnf(grammar = $number)]
            struct Rules;

            let mut converted = 0;
            for text in numerals().iter().filter(|text| Rules::N.is_match(*text)) {
                let line = text.parse().map(|number| types::Line { first: number, second: Some(types::Bare(number)), rest: vec![types::Item::N(number)] });
                converted += usize::from(line.is_ok());
                let input = format!("{text},{text};{text}");
                assert_eq!(answer(types::Line::parse(&input)), line.map_err(|_| (0, ErrorKind::Convert)), "{input}");

                let bare = || text.parse().map(types::Bare).map_err(|_| (0, ErrorKind::Convert));
                assert_eq!(answer(types::Bare::parse(text)), bare(), "{text}");
                assert_eq!(answer(types::Bare::parse_prefix(&input)), bare().map(|bare| (bare, text.len())), "{input}");
                if let Ok(line) = types::Line::parse(&input) {
                    assert_eq!(types::Line::parse(&line.to_text().unwrap()).as_ref(), Ok(&line));
                    assert_eq!(types::Bare(line.first).to_text().unwrap(), line.first.to_string());
                }
            }
            assert!(converted > 5);
        }
    )*};
}

agrees! {
    a_run_of_digits: "n = 1*DIGIT" as u64,
    a_wide_type: "n = 1*DIGIT" as u128,
    no_zero_in_front: "n = \"0\" / %x31-39 *DIGIT" as u16,
    a_few_digits: "n = 1*3DIGIT" as u8,
    a_bounded_run: "n = 1*20DIGIT" as u32,
    a_sign: "n = [ \"-\" / \"+\" ] 1*DIGIT" as i64,
    a_sign_on_few_digits: "n = [ \"-\" ] 1*3DIGIT" as i8,
    a_sign_that_the_type_lacks: "n = [ \"-\" ] 1*DIGIT" as u32,
}

#[abnf(
    grammar = "pair = a \".\" b\na = 1*3DIGIT\nb = DIGIT / \"1\" DIGIT / \"10\" DIGIT",
    __tuning(direct_in_debug)
)]
#[derive(Debug, PartialEq)]
struct Pair {
    a: u8,
    b: u8,
}

#[test]
fn a_prefix_may_end_inside_a_run_of_digits() {
    for (input, b, len) in [("7.1045", 104, 5), ("7.123", 12, 4), ("7.25", 2, 3), ("7.10;", 10, 4)]
    {
        assert_eq!(Pair::parse_prefix(input), Ok((Pair { a: 7, b }, len)), "{input}");
    }
    assert_eq!(answer(Pair::parse("7.123")), Err((4, ErrorKind::Mismatch)));
    assert_eq!(answer(Pair::parse("300.25")), Err((5, ErrorKind::Mismatch)));
    assert_eq!(answer(Pair::parse_prefix("300.25")), Err((0, ErrorKind::Convert)));
}
