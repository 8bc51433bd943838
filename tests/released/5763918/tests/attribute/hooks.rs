//! Rust functions that stand for rules.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::Progress::{Done, NeedMore};
use abnf_runtime::{Hook, abnf};

use crate::support::{assert_limit, assert_rules, fault, utf16};

/// A digit, and that many more units.
fn counted<U: Copy + Into<u32>>(input: &[U], _more: bool) -> Hook {
    match input.first().map(|&unit| unit.into()) {
        Some(digit @ 0x30..=0x39) => Hook::Match(1 + digit as usize - 0x30),
        Some(_) => Hook::Mismatch,
        None => Hook::NeedMore,
    }
}

/// All up to a full stop, or to the end of the input.
fn sentence(input: &[u8], more: bool) -> Hook {
    match input.iter().position(|&byte| byte == b'.') {
        Some(len) => Hook::Match(len),
        None if more => Hook::NeedMore,
        None => Hook::Match(input.len()),
    }
}

#[abnf(file = "grammars/frame.abnf", hooks(data = counted))]
struct Frames;

#[test]
fn each_answer() {
    assert_rules::<Frames>(&[
        ("frame", &["D3a\nb\n", "D0\n", "D^x\n", "D^", "D3a\n^", "D1a^b\n"]),
        ("data", &["2ab", "2ab^c"]),
    ]);
    let tree = Frames::FRAME.parse("D2ab\n").unwrap();
    assert_eq!(tree.root().find(Frames::DATA).unwrap().span(), 1..4);
}

#[test]
fn a_stream_skips_what_a_hook_claims_and_asks_again_if_it_waits() {
    let mut stream = Frames::FRAME.stream();
    for chunk in ["D", "5a", "\n\n", "bc"] {
        assert_eq!(stream.feed(chunk), Ok(NeedMore));
    }
    assert_eq!(stream.feed("\nD"), Ok(Done(8)));

    #[abnf(grammar = "said = \">\" text [ \".\" ]", hooks(text = sentence), max_memory = 100_000)]
    struct Said;
    let mut stream = Said::SAID.stream();
    assert_eq!((stream.feed(">a"), stream.feed("b")), (Ok(NeedMore), Ok(NeedMore)));
    assert_eq!(stream.feed("c.d"), Ok(Done(5)));
    let mut stream = Said::SAID.stream();
    assert_eq!((stream.feed(">ab"), stream.finish()), (Ok(NeedMore), Ok(3)));
    assert_limit(Said::SAID.stream().feed(&">".repeat(200_000)));
}

#[test]
fn a_definition_says_where_the_hook_is_asked() {
    #[abnf(grammar = "said = text \".\"\ntext = 1*ALPHA", hooks(text = sentence))]
    struct Defined;
    #[abnf(grammar = "said = text \".\"\ntext = 1*ALPHA", patch = "text = *OCTET", hooks(text = sentence))]
    struct Widened;
    assert_rules::<Defined>(&[("said", &["a 1.", "^1 a.", "^."])]);
    assert_rules::<Widened>(&[("said", &["1 a.", "."])]);
}

#[test]
fn a_hook_gives_nothing_back_and_hides_its_rules_faults() {
    #[abnf(grammar = "said = text \"!\"\ntext = absent", hooks(text = sentence))]
    struct Said;
    assert_eq!(fault(Said::said("a!")), (Incomplete, 2));
    assert_eq!(fault(Said::said("a!.")), (Mismatch, 2));
}

#[test]
fn each_spelling_of_a_rule_and_of_a_function() {
    struct Own;
    impl Own {
        fn counted(input: &[u8], more: bool) -> Hook {
            counted(input, more)
        }
    }
    #[abnf(
        grammar = "all = two-words quoted type raw host",
        import(NET = "grammars/imports/net.abnf"),
        hooks(two-words = counted::<u8>, "quoted" = self::counted),
        hooks(type = Own::counted, r#raw = crate::attribute::hooks::counted, NET:label = counted,),
        patch = "NET:label = DIGIT",
    )]
    struct Spelled;
    assert_rules::<Spelled>(&[("all", &["1a1b1c1d1e.1f", "1a1b1c1d^e"])]);
}

#[abnf(grammar = "all = a b c\na = <x>\nb = <y>\nc = <z>", hooks(a = counted, b = self::counted, c = inside))]
mod on_a_module {
    fn inside(_: &[u8], _: bool) -> abnf_runtime::Hook {
        abnf_runtime::Hook::Match(1)
    }

    #[abnf]
    pub struct All<'a> {
        pub a: &'a str,
        pub b: &'a [u8],
        pub c: char,
    }
}

#[test]
fn a_modules_hooks_lie_outside_it_or_inside() {
    let all = on_a_module::All::parse("2ab0!").unwrap();
    assert_eq!((all.a, all.b, all.c), ("2ab", &b"0"[..], '!'));
}

#[test]
fn under_utf_16_a_hook_counts_units() {
    #[abnf(file = "grammars/frame.abnf", hooks(data = counted), encoding = "utf-16")]
    struct Wide;
    assert_eq!(Wide::FRAME.prefix(&utf16("D3α😀\nD")), Ok(6));
    assert_eq!(fault(Wide::frame(&utf16("D1αβ\n"))), (Mismatch, 3));
}
