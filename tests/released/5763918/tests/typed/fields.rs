//! Which matches a field takes, and what holds them.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::abnf;
use arrayvec::ArrayVec;

use crate::support::{assert_limit, fault};

#[test]
fn fields_are_named_after_rules_at_any_depth() {
    #[abnf(file = "grammars/link.abnf")]
    #[derive(Debug, PartialEq)]
    struct Link<'a> {
        segment: Vec<&'a str>,
        scheme: &'a str,
        dot_pair: Option<&'a str>,
        port: Option<u16>,
    }
    let link = Link { scheme: "go", dot_pair: Some("1.2"), port: Some(80), segment: vec!["a", ""] };
    assert_eq!(Link::parse("go://1.2:80/a/"), Ok(link));
    let bare = Link { scheme: "go", dot_pair: None, port: None, segment: vec![] };
    assert_eq!(Link::parse_prefix("go://1.2.3:"), Ok((bare, 10)));
    assert_eq!(fault(Link::parse("go://a:x")), (Mismatch, 7));
    assert_eq!(fault(Link::parse_prefix("go:/")), (Incomplete, 4));
}

#[test]
fn names_ignore_case_and_separators() {
    #[abnf(grammar = "media-TYPE = type \"/\" sub-type DIGIT\ntype = 1*ALPHA\nsub-type = 1*ALPHA")]
    struct MediaType<'a, 'b> {
        r#type: &'a str,
        subtype: &'b str,
        digit: u8,
    }
    let MediaType { r#type, subtype, digit } = MediaType::parse("audio/mp3").unwrap();
    assert_eq!((r#type, subtype, digit), ("audio", "mp", 3));
}

#[test]
fn a_wrapper_may_be_wider_than_needed_and_have_a_path() {
    #[abnf(
        grammar = "all = a b [ c ] d *e\na = DIGIT\nb = DIGIT\nc = \"-\" \nd = DIGIT\ne = DIGIT"
    )]
    struct All {
        a: std::option::Option<u8>,
        b: std::vec::Vec<u16>,
        c: Vec<char>,
        d: arrayvec::ArrayVec<u16, 1>,
        e: ArrayVec<std::boxed::Box<u8>, { 1 + 1 }>,
    }
    let all = All::parse("12-345").unwrap();
    assert_eq!((all.a, all.b, all.c, all.d[0]), (Some(1), vec![2], vec!['-'], 3));
    assert_eq!(all.e[..], [Box::new(4), Box::new(5)]);
    assert!(All::parse("123").unwrap().c.is_empty());
    assert_limit(All::parse("123456"));
}

#[test]
fn selectors() {
    #[abnf(grammar = r#"
        mail   = from ">" to *( cc / bcc ) [ "!" ] *"." ( "/" / "?" ) [ %x7E ]
        from   = name
        to     = inner
        inner  = "(" name ")"
        cc     = "+" name
        bcc    = "-" name
        name   = 1*ALPHA
    "#)]
    struct Mail<'a> {
        #[abnf(rule = "from.name")]
        sender: &'a str,
        #[abnf(rule = "to . inner.name")]
        receiver: &'a str,
        #[abnf(rule = "cc.name / bcc")]
        copies: Vec<&'a str>,
        #[abnf(rule = "\"!\"")]
        urgent: bool,
        #[abnf(rule = r#"".""#)]
        dots: Vec<char>,
        #[abnf(rule = r#""/" / "?""#)]
        end: &'a str,
        #[abnf(rule = "\"~\"")]
        tilde: Option<std::ops::Range<usize>>,
    }
    let mail = Mail::parse("a>(b)-c+d!../~").unwrap();
    assert_eq!((mail.sender, mail.receiver, mail.copies), ("a", "b", vec!["-c", "d"]));
    assert_eq!((mail.urgent, mail.dots.len(), mail.end, mail.tilde), (true, 2, "/", Some(13..14)));
    let mail = Mail::parse("a>(b)?").unwrap();
    assert_eq!((mail.urgent, mail.end, mail.tilde), (false, "?", None));
}

#[test]
fn imported_rules() {
    #[abnf(
        grammar = "all = host \":\" port tag",
        import(NET = "grammars/imports/net.abnf", RFC = "grammars/imports/rfc99901.abnf")
    )]
    struct All<'a> {
        #[abnf(rule = "NET:label")]
        labels: Vec<&'a str>,
        port: u16,
        #[abnf(rule = "tag.RFC:label")]
        tag: &'a str,
    }
    let all = All::parse("a.b:80<#1>").unwrap();
    assert_eq!((all.labels, all.port, all.tag), (vec!["a", "b"], 80, "#1"));
}

#[test]
fn several_fields_take_a_rules_places_in_order() {
    #[abnf(grammar = "span = [ n ] \"-\" n *( \",\" n )\nn = 1*DIGIT")]
    #[derive(Debug, PartialEq)]
    struct Span {
        #[abnf(rule = "n")]
        low: Option<u32>,
        n: u32,
        #[abnf(rule = "n")]
        rest: Vec<u32>,
    }
    assert_eq!("-7".parse(), Ok(Span { low: None, n: 7, rest: vec![] }));
    assert_eq!("1-2,3,4".parse(), Ok(Span { low: Some(1), n: 2, rest: vec![3, 4] }));
}

#[test]
fn a_field_looks_inside_a_sibling_only_if_it_must() {
    #[abnf(grammar = "all = word group\ngroup = \"(\" word n \")\"\nword = 1*ALPHA\nn = 1*DIGIT")]
    struct All<'a> {
        word: &'a str,
        group: &'a str,
        n: u8,
    }
    let all = All::parse("a(b1)").unwrap();
    assert_eq!((all.word, all.group, all.n), ("a", "(b1)", 1));
}

#[test]
fn a_field_takes_the_outermost_matches_of_the_preferred_parse() {
    #[abnf(
        grammar = "all = *nest head tail\nnest = \"(\" *nest \")\"\nhead = *ALPHA\ntail = 1*ALPHA"
    )]
    struct All<'a> {
        nest: Vec<&'a str>,
        head: &'a str,
        tail: &'a str,
    }
    let all = All::parse("(()())()abc").unwrap();
    assert_eq!((all.nest, all.head, all.tail), (vec!["(()())", "()"], "ab", "c"));

    #[abnf(grammar = "mirror = a mirror a / a / b\na = \"a\"\nb = \"b\"")]
    struct Mirror<'a> {
        mirror: Option<&'a str>,
    }
    assert_eq!(Mirror::parse("aaaaa").unwrap().mirror, Some("aaa"));
}

#[test]
fn a_struct_may_take_nothing() {
    #[abnf(grammar = "word = 1*ALPHA")]
    struct Word {}
    assert!(Word::parse("a").is_ok() && Word::parse("1").is_err());
}

#[test]
fn cfg_on_fields() {
    #[abnf(grammar = "pair = a b\na = DIGIT\nb = DIGIT")]
    #[derive(Debug, PartialEq)]
    struct Pair {
        #[cfg(test)]
        a: u8,
        #[cfg(not(test))]
        #[abnf(rule = "absent")]
        a: Absent,
        #[cfg(test)]
        #[cfg(not(test))]
        absent: Absent,
        b: u8,
    }
    assert_eq!(Pair::parse("12"), Ok(Pair { a: 1, b: 2 }));

    #[abnf(file = "absent.abnf")]
    #[cfg(not(test))]
    struct Absent;
}
