//! Imports, patches, lists, documents and EBNF, through to generated code.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::{Grammar, abnf};
use abnf_tests::{answer, check, tree};

#[abnf(file = "grammars/visit.abnf", import(LINK = "grammars/link.abnf"))]
struct Visits;

#[test]
fn an_import_has_its_own_namespace() {
    assert_eq!(check(Visits::VISIT, "GO a://b c"), Ok(()));
    assert_eq!(check(Visits::VISIT, "go a://b c"), Err((0, Mismatch)));
    assert_eq!((Visits::all_rules().len(), Visits::rule_named("host")), (4, None));
}

#[test]
fn imported_nodes_have_labels_and_an_alias_gives_one_node() {
    let tree = Visits::VISIT.parse("GO a://b c").unwrap();
    let (root, target) = (tree.root(), tree.root().find(Visits::TARGET).unwrap());
    assert_eq!(target.children().next().unwrap().rule().name(), "LINK:scheme");
    let found = |name| root.find_all_named(name).filter_map(|node| node.as_str()).collect();
    let found: [Vec<_>; 3] = ["name", "link:NAME", "host"].map(found);
    assert_eq!(found, [&["GO"][..], &["b", "c"], &["b", "c"]]);
}

#[test]
fn a_field_names_an_own_rule_before_an_imported_one() {
    #[abnf(file = "grammars/visit.abnf", import(LINK = "grammars/link.abnf"))]
    struct Visit<'a> {
        name: &'a str,
        scheme: &'a str,
        #[abnf(rule = "LINK:name")]
        hosts: Vec<&'a str>,
    }

    let visit = Visit::parse("GO a://b c").unwrap();
    assert_eq!((visit.name, visit.scheme, visit.hosts), ("GO", "a", vec!["b", "c"]));
}

#[test]
fn patches_replace_and_extend_own_and_imported_rules() {
    #[abnf(
        file = "grammars/visit.abnf",
        import(LINK = "grammars/link.abnf"),
        patch = r#"verb = %s"go""#,
        patch = r#"LINK:name =/ "*""#
    )]
    struct Patched;

    assert_eq!(check(Patched::VISIT, "go a://* *"), Ok(()));
    assert_eq!(check(Patched::VISIT, "GO a://b c"), Err((0, Mismatch)));
}

#[test]
fn recipients_skip_empty_list_elements_and_senders_have_none() {
    #[abnf(grammar = "list = 1#2item\nitem = 1*ALPHA")]
    struct Recipient;
    #[abnf(grammar = "list = 1#2item\nitem = 1*ALPHA", lists = "sender")]
    struct Sender;
    #[abnf(grammar = "list = 1#item\nitem = 1*ALPHA")]
    struct List<'a> {
        item: Vec<&'a str>,
    }

    assert_eq!(tree(Recipient::LIST, ",a, ,b,").unwrap(), "(list 0 7 (item 1 2) (item 5 6))");
    assert_eq!(check(Recipient::LIST, ","), Err((1, Incomplete)));
    assert_eq!(check(Recipient::LIST, "a,b,c"), Err((4, Mismatch)));
    assert_eq!(check(Sender::LIST, "a ,\tb"), Ok(()));
    assert_eq!(check(Sender::LIST, "a,,b"), Err((2, Mismatch)));
    assert_eq!(List::parse("a,, bc ,d").unwrap().item, ["a", "bc", "d"]);
}

#[test]
fn section_chooses_a_part_of_a_document() {
    #[abnf(file = "grammars/versions.md", section = "Second version")]
    struct Second;

    assert!(Second::GREETING.is_match("hi") && !Second::GREETING.is_match("hello"));
}

#[test]
fn abnf_accepts_its_own_grammar() {
    #[abnf(file = "grammars/abnf.abnf", strict)]
    struct Abnf;

    let text = include_str!("../../grammars/abnf.abnf");
    assert_eq!(check(Abnf::GRAMMAR, text), Ok(()));
    let tree = Abnf::GRAMMAR.parse(text).unwrap();
    let definitions = tree.root().find_all(Abnf::DEFINITION);
    let mut names: Vec<_> =
        definitions.filter_map(|node| node.find(Abnf::NAME)?.as_str()).collect();
    names.dedup();
    assert!(Abnf::all_rules().iter().map(|rule| rule.name()).eq(names));
    assert_eq!(check(Abnf::GRAMMAR, "a = ( b\nc = d\n"), Err((8, Mismatch)));
}

#[test]
fn ebnf_accepts_its_own_grammar() {
    #[abnf(file = "grammars/ebnf.ebnf")]
    struct Ebnf;

    let text = include_str!("../../grammars/ebnf.ebnf");
    assert_eq!(check(Ebnf::GRAMMAR, text), Ok(()));
    let definitions = Ebnf::GRAMMAR.parse(text).unwrap().root().find_all(Ebnf::DEFINITION).count();
    assert_eq!(definitions, Ebnf::all_rules().len());
    assert_eq!(check(Ebnf::COMMENT, "(* a *) *)"), Err((7, Mismatch)));
}

macro_rules! with_exceptions {
    ($($item:item)*) => {$(
        #[abnf(notation = "ebnf", grammar = r#"
            call = name, "(", { word }, ")";
            name = ( head, { tail } ) - ( "if" | "in" );
            word = "if" | name;
            head = ALPHA;
            tail = ALPHA | DIGIT;
        "#)]
        $item
    )*};
}

with_exceptions! {
    struct Calls;

    #[derive(Debug, PartialEq)]
    struct Name {
        head: char,
        tail: Vec<char>,
    }

    #[derive(Debug, PartialEq)]
    enum Word {
        If,
        Name(Name),
    }
}

#[test]
fn an_exception_is_exact() {
    assert_eq!(check(Calls::CALL, "if()"), Err((2, Mismatch)));
    assert_eq!(check(Calls::CALL, "iff(in)"), Ok(()));
    assert_eq!(check(Calls::NAME, "in"), Err((2, Incomplete)));
    assert_eq!(Calls::NAME.prefix("if("), Ok(1));
    assert_eq!(check(Calls::NAME, "IF"), Ok(()));
}

#[test]
fn an_exception_keeps_the_nodes_and_fields_of_its_left_side() {
    assert_eq!(tree(Calls::NAME, "if2").unwrap(), "(name 0 3 (head 0 1) (tail 1 2) (tail 2 3))");
    assert_eq!(Word::parse("if2"), Ok(Word::Name(Name { head: 'i', tail: vec!['f', '2'] })));
    assert_eq!(Word::parse("if"), Ok(Word::If));
    assert_eq!(answer(Word::parse("in")), Err((2, Incomplete)));
}

#[test]
fn a_library_supplies_the_rules_that_a_grammar_cites() {
    #[abnf(grammar = "pair = word \"=\" word ; see RFC 7", library = "grammars/library")]
    #[derive(Debug, PartialEq)]
    struct Pair<'a> {
        word: [&'a str; 2],
    }
    assert_eq!(Pair::parse("a=bc"), Ok(Pair { word: ["a", "bc"] }));
}
