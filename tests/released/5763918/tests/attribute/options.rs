//! The options and their spellings. Those that decide how a file is read are under `grammars`.

use abnf_runtime::{Grammar, abnf};

use crate::support::{assert_limit, assert_rules, names, nest};

#[test]
fn files_and_texts_add_rules_in_order() {
    #[abnf(grammar = "first = bits", file = "grammars/abnf.grammar", grammar = r"last = first")]
    struct Ordered;
    assert_eq!(names::<Ordered>(), ["first", "bits", "last"]);
}

#[test]
fn rules_lists_some_and_ignores_faults_elsewhere() {
    #[abnf(file = "grammars/faulty.abnf", rules = ["ALSO-sound",])]
    struct Listed;
    impl Listed {
        // A rule that is not listed gets no function.
        fn sound() {}
    }
    Listed::sound();
    assert_eq!(Listed::all_rules(), [Listed::ALSO_SOUND]);
    assert_eq!(Listed::also_sound("1.2"), Ok(()));
    assert_eq!(Listed::rule_named("sound"), None);
    assert!(Listed::SOUND.is_match("1"));
}

#[test]
fn rules_may_list_imported_and_core_rules() {
    #[abnf(
        grammar = "own = host",
        import(NET = "grammars/imports/net.abnf"),
        rules = ["own", "NET:port", "label", "DIGIT"]
    )]
    struct Listed;
    assert_eq!(names::<Listed>(), ["own", "NET:port", "NET:label", "DIGIT"]);
    assert!(
        Listed::port("80").is_ok() && Listed::LABEL.is_match("a") && Listed::digit("1").is_ok()
    );
}

#[test]
fn rule_names_a_types_rule() {
    #[abnf(file = "grammars/faulty.abnf", rule = "also_Sound")]
    struct Version {
        sound: Vec<u8>,
    }
    #[abnf(grammar = "own = port", import(NET = "grammars/imports/net.abnf"), rule = "NET:port")]
    struct Imported(u16);
    assert_eq!(Version::parse("1.2").unwrap().sound, [1, 2]);
    assert_eq!(Imported::parse("80").unwrap().0, 80);
}

#[test]
fn strict_takes_a_value_or_none() {
    #[abnf(strict, grammar = "a = \"x\" / \"y\"")]
    struct Bare;
    #[abnf(grammar = "a = \"x\" / \"y\"", strict = true)]
    struct True;
    #[abnf(grammar = "a = \"x\" | \"y\"", strict = false)]
    struct False;
    assert!(Bare::a("y").is_ok() && True::a("y").is_ok() && False::a("y").is_ok());
}

#[test]
fn choices_are_read_in_any_case() {
    #[abnf(grammar = "a = 1#%xE9", notation = "ABNF", lists = "Sender", encoding = "UTF-8")]
    struct Upper;
    #[abnf(grammar = "a = 'x';", notation = "Ebnf", lists = "RECIPIENT", encoding = "Bytes")]
    struct Mixed;
    #[abnf(grammar = "a = %xE9", encoding = "UTF-16")]
    struct Wide;
    assert_rules::<Upper>(&[("a", &["é,é", "é,^,é"])]);
    assert_rules::<Mixed>(&[("a", &["x", "^X"])]);
    assert!(Wide::A.is_match(&[0xE9_u16]));
}

#[test]
fn an_imports_label_is_words_or_a_string() {
    #[abnf(
        grammar = "all = <label, see [NET-2]> <label, see [TAGS/1.1]> <bits, see [type]>",
        import(NET-2 = "grammars/imports/net.abnf", "TAGS/1.1" = "grammars/imports/rfc99901.abnf"),
        import(r#type = "grammars/abnf.grammar"),
    )]
    struct Labels;
    let tree = Labels::ALL.parse("a#1o").unwrap();
    let names: Vec<_> = tree.root().children().map(|node| node.rule().name()).collect();
    assert_eq!(names, ["NET-2:label", "TAGS/1.1:label", "type:bits"]);
}

#[test]
fn max_depth() {
    #[abnf(file = "grammars/nested.abnf", rules = ["nest", "sum"])]
    struct Unsaid;
    #[abnf(file = "grammars/nested.abnf", rules = ["nest", "sum"], max_depth = 3)]
    struct Shallow;
    #[abnf(file = "grammars/nested.abnf", rules = ["nest"], max_depth = 1_000)]
    struct Deep;
    assert_eq!(Unsaid::nest(&nest(256)), Ok(()));
    assert_limit(Unsaid::nest(&nest(300)));
    assert_eq!(Deep::nest(&nest(1_000)), Ok(()));
    assert_eq!(Shallow::nest(&nest(3)), Ok(()));
    assert!(!Shallow::NEST.is_match(&nest(9)));
    assert_limit(Shallow::NEST.prefix(&nest(9)));
    assert_limit(Shallow::NEST.parse(&nest(9)));
    assert_limit(Shallow::NEST.stream().feed(&nest(9)));
    // A recursive list is no nesting.
    assert_eq!(Shallow::sum(&("1+".repeat(500) + "1")), Ok(()));
}

#[test]
fn max_work_and_max_memory() {
    #[abnf(file = "grammars/nested.abnf", rules = ["mirror"])]
    struct Unsaid;
    #[abnf(file = "grammars/nested.abnf", rules = ["mirror"], max_work = 1)]
    struct Idle;
    #[abnf(file = "grammars/nested.abnf", rules = ["mirror"], max_memory = 0x10)]
    struct Cramped;
    #[abnf(
        file = "grammars/nested.abnf",
        rules = ["mirror"],
        max_depth = 4_294_967_295,
        max_work = 4_294_967_295u32,
        max_memory = 8_589_934_592
    )]
    struct Ample;
    let input = "a".repeat(200);
    assert_eq!((Unsaid::mirror(&input), Ample::mirror(&input)), (Ok(()), Ok(())));
    assert_limit(Idle::mirror(&input));
    assert_limit(Cramped::mirror(&input));
}

mod facade {
    pub use abnf_runtime as runtime;
}

use abnf_runtime as renamed;

#[abnf(grammar = "n = 1*DIGIT", crate = self::renamed)]
mod by_alias {
    #[abnf]
    pub struct N(pub u8);
}

#[abnf(grammar = "n = 1*DIGIT", crate = crate::attribute::options::facade::runtime)]
mod by_full_path {
    #[abnf]
    pub struct N(pub u8);
}

#[test]
fn crate_says_where_the_runtime_is() {
    #[renamed::abnf(grammar = "n = 1*DIGIT", crate = renamed)]
    struct Alias;
    #[facade::runtime::abnf(grammar = "n = 1*DIGIT", crate = "facade::runtime")]
    struct Quoted;
    #[abnf(grammar = "n = 1*DIGIT", crate = ::abnf_runtime)]
    struct N(u8);
    assert!(Alias::n("1").is_ok() && Quoted::n("1").is_ok());
    assert_eq!(N::parse("1").unwrap().0, 1);
    assert_eq!(by_alias::N::parse("2").unwrap().0, 2);
    assert_eq!(by_full_path::N::parse("3").unwrap().0, 3);
}

#[test]
fn the_attribute_works_inside_a_macro() {
    macro_rules! number {
        ($name:ident, $grammar:expr, $depth:literal, $type:ty) => {
            #[abnf(grammar = $grammar, rule = "list", max_depth = $depth)]
            struct $name {
                n: $type,
            }
        };
    }
    number!(Numbers, "list = n *( \",\" n )\nn = 1*DIGIT", 8, Vec<u8>);
    assert_eq!(Numbers::parse("1,2").unwrap().n, [1, 2]);
}
