//! What works beside any derive works beside the attribute.

#![forbid(dead_code, unused_imports)]

use abnf_runtime::{Hook, abnf};

#[test]
fn conditions_apply_to_fields_variants_and_their_options() {
    #[abnf(grammar = "r = \"A\" n / \"B\" n n / \"C\"\nn = DIGIT")]
    #[derive(Debug, PartialEq)]
    enum R {
        #[cfg_attr(all(), cfg_attr(not(any()), abnf(rule = "\"A\" ..")), doc = "The first.")]
        First(#[cfg(any())] String, #[cfg_attr(any(), abnf(with = missing))] u8),
        #[cfg(any())]
        Missing,
        #[cfg_attr(any(), cfg(any()))]
        B(u8, #[cfg_attr(all(), abnf(with = str::len))] usize),
        C,
    }

    assert_eq!(["A1", "B23", "C"].map(R::parse), [R::First(1), R::B(2, 1), R::C].map(Ok));
}

include!(concat!(env!("OUT_DIR"), "/conditions.rs"));

#[test]
fn there_may_be_hundreds_of_conditions() {
    assert_eq!(["k1", "k2", "k299"].map(Many::parse), [Many::K1, Many::Rest, Many::K299].map(Ok));
}

#[test]
fn a_raw_name_and_self_are_understood() {
    #[abnf(grammar = "match = 1*ALPHA")]
    struct r#Match<'a>(#[abnf(with = Self::first)] &'a str);

    impl<'a> r#Match<'a> {
        fn first(text: &'a str) -> &'a str {
            &text[..1]
        }
    }

    assert_eq!(Match::parse("xyz").unwrap().0, "x");
}

#[test]
#[expect(non_upper_case_globals, reason = "that is what is tested")]
fn a_callers_constants_may_have_any_name() {
    const input: usize = 1;
    const text: usize = 2;
    const span: usize = 3;
    const source: usize = 4;
    const context: usize = 5;
    const value: usize = 6;

    #[abnf(grammar = "r = *n\nn = DIGIT", __tuning(direct_in_debug))]
    struct Rules;

    #[abnf(grammar = "r = [ n ]\nn = DIGIT", __tuning(direct_in_debug))]
    struct R {
        #[abnf(default = input + text + span + source + context + value)]
        n: usize,
    }

    assert_eq!(("".parse::<R>().unwrap().n, Rules::r("12")), (21, Ok(())));
}

fn outer(text: &str) -> usize {
    text.len()
}

fn shadowed(_: &str) -> usize {
    1
}

fn two(_: &[u8], _: bool) -> Hook {
    Hook::Match(2)
}

#[abnf(grammar = "r = a b c\na = <two>\nb = <one>\nc = DIGIT", hooks(a = two, b = one))]
mod sides {
    fn one(_: &[u8], _: bool) -> abnf_runtime::Hook {
        abnf_runtime::Hook::Match(1)
    }

    fn shadowed(_: &str) -> usize {
        7
    }

    #[abnf]
    pub struct R {
        #[abnf(with = outer)]
        pub a: usize,
        #[abnf(with = shadowed)]
        pub b: usize,
        #[abnf(with = super::shadowed)]
        pub c: usize,
    }
}

#[test]
fn on_a_module_hooks_and_with_take_paths_of_either_side() {
    let sides::R { a, b, c } = sides::R::parse("xyz1").unwrap();
    assert_eq!([a, b, c], [2, 7, 1]);
}

#[test]
fn a_path_may_be_built() {
    #[abnf(
        grammar = concat!("r = ", 2, "size"),
        import(CODED = std::concat!(env!("CARGO_MANIFEST_DIR"), '/', "grammars/coded.abnf"))
    )]
    struct Built;

    #[abnf(file = concat!(env!("CARGO_MANIFEST_DIR"), "/grammars/coded.abnf"))]
    struct Size(String);

    assert_eq!((Built::r("1f"), Size::parse("1f").unwrap().0), (Ok(()), "1f".to_owned()));
}

#[test]
fn variants_may_be_named_as_associated_types_are() {
    #[abnf(write, grammar = r#"word = "value" / "unit" / "err" / "frames""#)]
    #[derive(Debug, PartialEq)]
    enum Word {
        Value,
        Unit,
        Err,
        Frames,
    }

    assert_eq!("value".parse(), Ok(Word::Value));
}
