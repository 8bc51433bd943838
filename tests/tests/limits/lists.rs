//! A flat list is no nesting, however the grammar writes it.

use abnf_runtime::{Grammar, Rule};
use abnf_tests::{by_every_engine, tree};

use crate::on_both_engines;

on_both_engines! {
    #[grammar(max_depth = 8, max_work = 1000, grammar = r#"
        spread   = word / spread *( "," spread ) / "(" spread ")"
        pairs    = pairs "," pairs / word
        late     = word / late "," late
        some     = some 1*( "," some ) / word
        padded   = word [ "," padded ] *SP
        spaced   = word *( "," spaced ) space
        leading  = [ leading "," ] word
        trailing = leading "," word
        lazy     = shortest "," word
        shortest = word / shortest "," word
        grouped  = word *( "," grouped ) / "(" grouped ")"
        starred  = word *( "," starred ) / "*"
        mingled  = 1*( word / "," mingled )
        before   = *( before "," ) word
        several  = word / 1*( several "," ) several
        triple   = word / triple "," triple [ "," triple ]
        ended    = word [ "," ended ] [ ";" ]
        mixed    = mixed "," mixed / mixed ";" mixed / word
        mutual   = word / joined
        joined   = mutual "," mutual
        space    = *SP
        word     = 1*ALPHA
    "#)]
    struct Lists;

    #[grammar(max_depth = 8, grammar = r#"
        list = word / list *( SP list ) / "(" list ")"
        word = 1*ALPHA
    "#)]
    struct List<'a> {
        word: Vec<&'a str>,
    }

    tests {
        #[test]
        fn each_matches_far_more_items_than_max_depth() {
            let input = ["ab"; 600].join(",");
            for &rule in &Lists::all_rules()[..20] {
                assert_eq!(rule.check(&input), Ok(()), "{rule}");
            }
        }

        #[test]
        fn those_with_one_kind_of_separator_give_trees() {
            let input = ["ab"; 2000].join(",");
            for &rule in &Lists::all_rules()[..12] {
                assert_eq!(words(rule, &input, Lists::WORD), 2000, "{rule}");
            }
            let groups = ["(a,b)", "c", "((d))"].repeat(500).join(",");
            assert_eq!(words(Lists::SPREAD, &groups, Lists::WORD), 2000);
        }

        #[test]
        fn and_values() {
            assert_eq!(List::parse(&["a (b c)"; 1000].join(" ")).unwrap().word.len(), 3000);
        }

        #[test]
        fn the_earlier_alternative_decides_how_a_list_associates() {
            let shape = |rule: Rule<Lists>, input: &str| {
                assert_eq!(by_every_engine(rule, input.as_bytes()).0, Ok(()));
                tree(rule, input).unwrap().replace(&format!("{rule} "), "").replace("word ", "w ")
            };
            let items = ["(0 1 (w 0 1))", "(2 3 (w 2 3))", "(4 5 (w 4 5))"];
            let [a, b, c] = items;
            assert_eq!(shape(Lists::PAIRS, "a,b,c"), format!("(0 5 (0 3 {a} {b}) {c})"));
            assert_eq!(shape(Lists::SOME, "a,b,c"), format!("(0 5 (0 3 {a} {b}) {c})"));
            assert_eq!(shape(Lists::LATE, "a,b,c"), format!("(0 5 {a} (2 5 {b} {c}))"));
            assert_eq!(shape(Lists::SPREAD, "a,b,c"), format!("(0 5 {a} {b} {c})"));
        }

        #[test]
        fn brackets_in_such_a_list_still_nest() {
            let input = |levels| crate::nested("a,(", "b", ")", levels);
            assert!(Lists::SPREAD.is_match(&input(8)) && !Lists::SPREAD.is_match(&input(9)));
        }
    }
}

fn words<G: Grammar>(rule: Rule<G>, input: &str, word: Rule<G>) -> usize {
    rule.parse(input)
        .unwrap_or_else(|error| panic!("{rule}: {error}"))
        .root()
        .find_all(word)
        .count()
}
