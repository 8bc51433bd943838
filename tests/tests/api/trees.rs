//! Parse trees, and which parse they show.

use abnf_runtime::ErrorKind::Mismatch;
use abnf_runtime::{Node, abnf};
use abnf_tests::{by_every_engine, tree};

use crate::{Data, Links};

fn texts<'t, 'a>(nodes: impl Iterator<Item = Node<'t, 'a, Data>>) -> Vec<&'a str> {
    nodes.map(|node| node.as_str().unwrap()).collect()
}

#[test]
fn a_node_has_a_rule_a_span_text_and_children() {
    let tree = Links::LINK.parse("ftp://a/b").unwrap();
    let children = tree.root().children().map(|node| (node.rule(), node.span(), node.as_bytes()));
    let expected: [(_, _, &[u8]); 3] =
        [(Links::SCHEME, 0..3, b"ftp"), (Links::AUTHORITY, 6..7, b"a"), (Links::PATH, 7..9, b"/b")];
    assert_eq!(children.collect::<Vec<_>>(), expected);
    assert_eq!((tree.root().rule(), tree.root().as_str()), (Links::LINK, Some("ftp://a/b")));
}

#[test]
fn text_outlives_its_tree_and_is_absent_for_other_bytes() {
    #[abnf(grammar = "any = *OCTET")]
    struct Bytes;

    let text = Bytes::ANY.parse("é").unwrap().root().as_str();
    assert_eq!(text, Some("é"));
    assert_eq!(Bytes::ANY.parse(b"\xE9").unwrap().root().as_str(), None);
}

#[test]
fn searches_look_below_a_node_at_any_depth() {
    let tree = Data::LIST.parse(r#"[1, [2, [3]], {"k": 4}]"#).unwrap();
    let root = tree.root();
    assert_eq!(texts(root.find_all(Data::NUMBER)), ["1", "2", "3", "4"]);
    assert_eq!(texts(root.find_all(Data::LIST)), ["[2, [3]]", "[3]"]);
    assert_eq!(texts(root.find(Data::TABLE).unwrap().find_all_named("NUMBER")), ["4"]);
    assert!(root.find(Data::DOCUMENT).is_none() && root.find_named("unknown").is_none());
}

#[test]
fn only_built_in_core_rules_give_no_node() {
    #[abnf(grammar = "pair = DIGIT ALPHA\nDIGIT = %x30-31")]
    struct Own;

    assert_eq!(tree(Own::PAIR, "1a").unwrap(), "(pair 0 2 (digit 0 1))");
    assert_eq!(tree(Own::PAIR, "2a"), Err((0, Mismatch)));
}

#[test]
fn debug_shows_a_line_for_each_node() {
    let tree = Data::ENTRY.parse("\"\u{7F}\": 1").unwrap();
    let expected = r#"entry 0..6
  string 0..3 "\"\u{7f}\""
  ws 3..3 ""
  ws 4..5 " "
  value 5..6
    number 5..6 "1""#;
    assert_eq!(format!("{tree:?}"), expected);
}

#[test]
fn the_first_alternative_that_leads_to_a_match_wins() {
    let kind = |host| Links::HOST.parse(host).unwrap().root().children().next().unwrap().rule();
    assert_eq!(["10.0.0.1", "10.0.0.1x"].map(kind), [Links::IPV4_ADDRESS, Links::NAME]);
}

#[test]
fn the_preferred_parse_is_the_first_in_choice_order() {
    #[abnf(grammar = r#"
        appended = y
        appended =/ x
        greedy   = x y
        optional = [ x ] "b"
        loop     = *x
        minimum  = 2x
        cycle    = cycle / x
        sum      = sum "+" sum / "1"
        x = *"a"
        y = *"a"
    "#)]
    struct Choices;

    for (rule, input, expected) in [
        (Choices::APPENDED, "a", "(appended 0 1 (y 0 1))"),
        (Choices::GREEDY, "aa", "(greedy 0 2 (x 0 2) (y 2 2))"),
        (Choices::OPTIONAL, "b", "(optional 0 1)"),
        (Choices::LOOP, "aa", "(loop 0 2 (x 0 2))"),
        (Choices::MINIMUM, "a", "(minimum 0 1 (x 0 1) (x 1 1))"),
        (Choices::CYCLE, "a", "(cycle 0 1 (x 0 1))"),
        (Choices::SUM, "1+1+1", "(sum 0 5 (sum 0 3 (sum 0 1) (sum 2 3)) (sum 4 5))"),
    ] {
        assert_eq!(by_every_engine(rule, input.as_bytes()).0, Ok(()));
        assert_eq!(tree(rule, input).unwrap(), expected);
    }
}
