//! Trees, and the parse that they prefer.

use abnf_runtime::ErrorKind::Mismatch;
use abnf_runtime::{Grammar, Node, Rule, abnf};

use crate::support::fault;

#[abnf(file = "grammars/link.abnf")]
struct Links;

/// A parse as `rule(children)`, or for a leaf `rule'text'`.
fn outline<G: Grammar>(rule: Rule<G>, input: &str) -> String {
    fn of<G: Grammar>(node: Node<G>) -> String {
        match &*node.children().map(of).collect::<Vec<_>>() {
            [] => format!("{}'{}'", node.rule(), node.as_str().unwrap()),
            children => format!("{}({})", node.rule(), children.join(" ")),
        }
    }
    of(rule.parse(input).unwrap().root())
}

#[test]
fn each_rule_but_the_core_ones_gives_a_node() {
    assert_eq!(
        outline(Links::LINK, "go://1.23:8/a/"),
        "link(scheme'go' Host(dot-pair(number'1' number'23')) port'8' segment'a' segment'')"
    );
    assert_eq!(fault(Links::LINK.parse("go:/x")), (Mismatch, 4));
}

#[test]
fn nodes_are_walked_and_found() {
    let tree = Links::LINK.parse("go://1.23/a").unwrap();
    let copy = tree.clone();
    drop(tree);
    let root = copy.root();
    assert_eq!((root.rule(), root.span()), (Links::LINK, 0..11));
    let spans: Vec<_> = root.descendants().map(Node::span).collect();
    assert_eq!(spans, [0..2, 5..9, 5..9, 5..6, 7..9, 10..11]);
    assert_eq!(root.descendants().len(), 6);
    assert_eq!(root.descendants().next_back().unwrap().rule(), Links::SEGMENT);

    assert_eq!(root.find(Links::NUMBER).unwrap().as_bytes(), b"1");
    assert_eq!(root.find_all(Links::NUMBER).map(Node::span).collect::<Vec<_>>(), [5..6, 7..9]);
    assert!(root.find(Links::PORT).is_none() && root.find(Links::LINK).is_none());
    assert_eq!(root.find_named("HOST").unwrap().rule(), Links::HOST);
    assert_eq!(root.find_all_named("Number").count(), 2);
    assert!(root.find_named("absent").is_none());
    assert!(format!("{copy:?}").contains("dot-pair") && format!("{root:?}").contains("dot-pair"));
}

#[test]
fn imported_rules_are_found_by_name() {
    #[abnf(
        grammar = "all = host tag port\nport = \"!\"",
        import(NET = "grammars/imports/net.abnf", RFC = "grammars/imports/rfc99901.abnf")
    )]
    struct All;
    let tree = All::ALL.parse("a.b<#1>!").unwrap();
    let texts = |name| tree.root().find_all_named(name).flat_map(Node::as_str).collect::<Vec<_>>();
    assert_eq!(texts("net:LABEL"), ["a", "b"]);
    assert_eq!(texts("RFC:label"), ["#1"]);
    assert_eq!(texts("host"), ["a.b"]);
    assert_eq!(texts("port"), ["!"]);
    assert!(texts("label").is_empty());
    assert_eq!(tree.root().find_named("tag").unwrap().rule().name(), "RFC:tag");
}

#[test]
fn text_is_given_only_for_utf_8() {
    #[abnf(grammar = "pair = one one\none = OCTET")]
    struct Raw;
    let tree = Raw::PAIR.parse("é").unwrap();
    let first = tree.root().find(Raw::ONE).unwrap();
    assert_eq!((tree.root().as_str(), first.as_str()), (Some("é"), None));
    assert_eq!(first.as_bytes(), b"\xC3");
}

#[test]
fn the_preferred_parse() {
    #[abnf(grammar = r#"
        earlier  = ( a / as ) *b
        appended = a
        appended =/ as
        greedy   = as as
        yielding = as a
        absent   = [ as ] b
        minimum  = 2*as
        left     = left "+" a / a
        circle   = circle / a
        a  = "a"
        as = *"a"
        b  = "a" / "b"
    "#)]
    struct Choices;
    assert_eq!(outline(Choices::EARLIER, "aa"), "earlier(a'a' b'a')");
    assert_eq!(outline(Choices::APPENDED, "a"), "appended(a'a')");
    assert_eq!(outline(Choices::GREEDY, "aa"), "greedy(as'aa' as'')");
    assert_eq!(outline(Choices::YIELDING, "aaa"), "yielding(as'aa' a'a')");
    assert_eq!(outline(Choices::ABSENT, "b"), "absent(b'b')");
    assert_eq!(outline(Choices::MINIMUM, "a"), "minimum(as'a' as'')");
    assert_eq!(outline(Choices::LEFT, "a+a+a"), "left(left(left(a'a') a'a') a'a')");
    assert_eq!(outline(Choices::CIRCLE, "a"), "circle(a'a')");

    let tree = Choices::LEFT.parse("a+a+a").unwrap();
    let inner: Vec<_> = tree.root().find_all(Choices::LEFT).map(Node::span).collect();
    assert_eq!(inner, [0..3, 0..1]);
}
