//! Rust functions that stand for rules.

use abnf_runtime::ErrorKind::{Incomplete, Limit, Mismatch};
use abnf_runtime::Progress::{Done, NeedMore};
use abnf_runtime::{Grammar, Hook, abnf};
use abnf_tests::{answer, by_every_engine, check, hands_over, streamed, tree};

use crate::allocation::peak_memory;

/// `{n}`, and then `n` bytes.
fn blob(input: &[u8], _more: bool) -> Hook {
    assert_eq!(input[0], b'{', "the rule's definition says how it begins");
    let digits = input[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    match (input.get(1 + digits), str::from_utf8(&input[1..][..digits]).unwrap().parse::<usize>()) {
        (None, _) => Hook::NeedMore,
        (Some(b'}'), Ok(len)) => Hook::Match(len.saturating_add(digits + 2)),
        _ => Hook::Mismatch,
    }
}

/// All before a semicolon, which must be there.
fn clause(input: &[u8], _more: bool) -> Hook {
    input.iter().position(|&byte| byte == b';').map_or(Hook::NeedMore, Hook::Match)
}

macro_rules! grammars {
    ($($name:ident($($tuning:tt)*)),*) => {$(
        #[abnf(
            grammar = r#"
                list = "(" [ item *( SP item ) ] ")"
                item = 1*ALPHA / blob / list
                blob = "{" 1*DIGIT "}" *OCTET
                statement = "<" clause ";"
                either = blob "!" / "{2}ab?" / "{"
            "#,
            hooks(blob = blob, clause = self::clause),
            max_memory = 100_000,
            __tuning($($tuning)*)
        )]
        struct $name;
    )*};
}

grammars!(Tuned(direct_in_debug), General(states = 0));

#[test]
fn a_hook_takes_bytes_that_the_grammar_would_misread() {
    assert_eq!(check(Tuned::LIST, b"(a {3})\xFF( ({0}))"), Ok(()));
    assert_eq!(
        tree(Tuned::LIST, "({1}))").unwrap(),
        "(list 0 6 (item 1 5 (blob 1 5)))",
        "a hooked rule is a leaf"
    );
}

#[test]
fn a_hook_keeps_the_tuned_path_where_the_next_byte_decides() {
    assert!(!hands_over(Tuned::LIST, b"(a {3})x( ({0}))"));
    assert!(!hands_over(Tuned::STATEMENT, b"<abc;"));
}

#[test]
fn a_hooks_length_is_final() {
    assert_eq!(check(Tuned::LIST, "({2}a)"), Err((6, Incomplete)));
    assert_eq!(check(Tuned::LIST, "({1}ab)"), Err((5, Mismatch)));
}

#[test]
fn a_refusal_lies_at_the_hooks_start_and_a_shortfall_at_the_end() {
    assert_eq!(check(Tuned::LIST, "({1x)"), Err((1, Mismatch)));
    assert_eq!(check(Tuned::LIST, "({12"), Err((4, Incomplete)));
    assert_eq!(check(Tuned::LIST, &format!("({{{}}})", usize::MAX)), Err((24, Incomplete)));
    let message = Tuned::list("({9}a").unwrap_err().to_string();
    assert_eq!(message, "at offset 5: the input ended early; expected more data");
}

#[test]
fn other_paths_go_on_beside_a_hook() {
    let answers = |input: &str| by_every_engine(Tuned::EITHER, input.as_bytes());
    assert_eq!(answers("{2}ab!"), (Ok(()), Ok(6)));
    assert_eq!(answers("{2}ab?"), (Ok(()), Ok(6)));
    assert_eq!(answers("{2}xy?"), (Err((5, Mismatch)), Ok(1)));
    assert_eq!(answers("{9}a"), (Err((4, Incomplete)), Ok(1)));
}

#[test]
fn a_hook_without_a_definition_may_match_nothing_and_look_ahead() {
    assert_eq!(check(Tuned::STATEMENT, "<;"), Ok(()));
    assert_eq!(tree(Tuned::STATEMENT, "<ab;").unwrap(), "(statement 0 4 (clause 1 3))");
    assert_eq!(check(Tuned::STATEMENT, "<ab"), Err((3, Incomplete)));
}

#[test]
fn a_hook_learns_whether_more_may_come() {
    fn rest(input: &[u8], more: bool) -> Hook {
        if more { Hook::NeedMore } else { Hook::Match(input.len()) }
    }
    #[abnf(grammar = r#"message = "!" rest"#, hooks(rest = rest))]
    struct ToTheEnd;

    let mut stream = ToTheEnd::MESSAGE.stream();
    assert_eq!((stream.feed("!ab"), stream.feed("c")), (Ok(NeedMore), Ok(NeedMore)));
    assert_eq!(stream.finish(), Ok(4));
    assert_eq!((check(ToTheEnd::MESSAGE, "!"), check(ToTheEnd::MESSAGE, "!a")), (Ok(()), Ok(())));
}

#[cfg(target_pointer_width = "64")]
#[test]
fn a_stream_skips_counted_bytes_without_keeping_them() {
    fn skips<G: Grammar>() {
        let (chunk, mut stream) = (vec![b')'; 1 << 20], G::rule_named("list").unwrap().stream());
        let peak = peak_memory(|| {
            assert_eq!(
                (stream.feed("({42949"), stream.feed("67296}")),
                (Ok(NeedMore), Ok(NeedMore))
            );
            (0..4096).for_each(|_| assert_eq!(stream.feed(&chunk), Ok(NeedMore)));
            assert_eq!(stream.feed(")"), Ok(Done((4 << 30) + 14)));
        });
        assert!(peak < 20_000, "{peak} bytes");
    }
    skips::<Tuned>();
    skips::<General>();
}

#[test]
fn bytes_kept_for_a_hook_count_against_max_memory() {
    fn keeps<G: Grammar>() {
        let rule = G::rule_named("statement").unwrap();
        let statement = |len, size| {
            let input = format!("<{};", "x".repeat(len));
            streamed(rule.stream(), input.as_bytes().chunks(size))
        };
        assert_eq!(statement(90_000, 10_000), Ok(90_002));
        assert_eq!(statement(120_000, 10_000), Err((1, Limit)));
        assert_eq!(statement(120_000, 110_000), Err((1, Limit)));

        // Only what the hook needs is kept of a large chunk.
        let (chunk, mut stream) = (vec![b';'; 1 << 20], rule.stream());
        assert_eq!(stream.feed("<a"), Ok(NeedMore));
        let peak = peak_memory(|| assert_eq!(stream.feed(&chunk), Ok(Done(3))));
        assert!(peak <= 100_000, "{peak} bytes");
    }
    keeps::<Tuned>();
    keeps::<General>();
}

#[abnf(
    grammar = r#"
        record = key "=" ( blob / "<" clause ";" )
        key = 1*ALPHA
        blob = "{" <a count, and as many bytes>
    "#,
    hooks(blob = blob, clause = clause)
)]
mod records {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Record<'a> {
        pub key: &'a str,
        pub blob: Option<&'a [u8]>,
        pub clause: Option<&'a str>,
    }
}

#[test]
fn a_hook_fills_a_field() {
    use records::Record;
    let record = Record { key: "k", blob: Some(b"{1}\xFF"), clause: None };
    assert_eq!(Record::parse_prefix(b"k={1}\xFF\xFF"), Ok((record, 6)));
    assert_eq!(Record::parse("k=<a b;"), Ok(Record { key: "k", blob: None, clause: Some("a b") }));
    assert_eq!(answer(Record::parse("k={2}a")), Err((6, Incomplete)));
}

#[test]
fn a_hook_looks_ahead_in_a_separately_declared_type_too() {
    #[abnf(grammar = r#"statement = body ";""#, grammar = r#"body = "<" clause"#, hooks(clause = clause))]
    struct Statement {
        body: Body,
    }
    #[abnf(grammar = r#"body = "<" clause"#, hooks(clause = clause))]
    struct Body {
        clause: Clause,
    }
    #[abnf(grammar = "clause = <all before a semicolon>", hooks(clause = clause))]
    struct Clause(String);

    assert_eq!(Statement::parse("<ab;").unwrap().body.clause.0, "ab");
}
