//! Which matches a field takes.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::{Progress, abnf};
use abnf_tests::answer;

/// Docs, derives and other attributes are kept.
#[abnf(file = "grammars/link.abnf", __tuning(direct_in_debug))]
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
struct Link<'input> {
    /// So are a field's.
    scheme: &'input str,
    user: Option<&'input str>,
    #[abnf(rule = "IPv4-address / name")]
    host: &'input str,
    port: Option<&'input str>,
    #[abnf(rule = "segment")]
    segments: Vec<&'input str>,
    query: bool,
}

#[test]
fn fields_take_their_rules_at_any_depth() {
    let link = Link {
        scheme: "a",
        user: Some("b:1"),
        host: "c",
        port: Some("2"),
        segments: vec!["d", "", "e"],
        query: true,
    };
    assert_eq!(Link::parse("a://b:1@c:2/d//e?"), Ok(link));
    let link = Link { scheme: "a", host: "b", port: Some("1"), ..Link::default() };
    assert_eq!(Link::parse(b"a://b:1"), Ok(link));
}

#[test]
fn errors_are_those_of_the_matcher() {
    for input in ["", "a://b:", "a://b c", "a:/b"] {
        assert_eq!(Link::parse(input).unwrap_err(), crate::Links::link(input).unwrap_err());
    }
}

#[test]
fn parse_prefix_forgets_what_lies_past_the_match() {
    let link = Link { scheme: "a", host: "b", ..Link::default() };
    assert_eq!(Link::parse_prefix("a://b and more"), Ok((link.clone(), 5)));
    assert_eq!(Link::parse_prefix("a://b:c@"), Ok((link, 5)));
    assert_eq!(answer(Link::parse_prefix("a://")), Err((4, Incomplete)));
}

#[test]
fn a_type_has_its_rules_stream() {
    let mut stream = Link::stream();
    assert_eq!(stream.feed("a://b"), Ok(Progress::NeedMore));
    assert_eq!(stream.feed("/c d"), Ok(Progress::Done(7)));
}

#[test]
fn names_ignore_case_hyphens_and_underscores() {
    #[abnf(grammar = "Media-Type = type \"/\" SubType\ntype = 1*ALPHA\nSubType = 1*ALPHA")]
    struct MediaType {
        r#type: String,
        sub_type: String,
    }

    let media: MediaType = "a/b".parse().unwrap();
    assert_eq!([media.r#type, media.sub_type], ["a", "b"]);
}

#[test]
fn a_field_takes_outermost_matches_outside_its_siblings() {
    #[abnf(file = "grammars/data.abnf")]
    struct Entry<'a> {
        string: &'a str,
        value: &'a str,
    }
    #[abnf(file = "grammars/data.abnf")]
    struct List<'a> {
        list: Vec<&'a str>,
        number: Vec<i8>,
    }

    let entry = Entry::parse(r#""k": ["v"]"#).unwrap();
    assert_eq!((entry.string, entry.value), (r#""k""#, r#"["v"]"#));
    let list = List::parse(r#"[1, [2, []], {"k": -3}]"#).unwrap();
    assert_eq!((list.list, list.number), (vec!["[2, []]"], vec![1, -3]));
}

#[test]
fn a_field_looks_inside_a_sibling_if_its_rule_occurs_nowhere_else() {
    #[abnf(file = "grammars/link.abnf", rule = "link")]
    struct Parts<'a> {
        authority: &'a str,
        host: &'a str,
        name: Option<&'a str>,
    }

    let parts = Parts::parse("a://u@h:1").unwrap();
    assert_eq!((parts.authority, parts.host, parts.name), ("u@h:1", "h", Some("h")));
}

#[test]
fn a_path_narrows_a_field() {
    #[abnf(grammar = r#"
        stamp = time [ zone ]
        time  = hour ":" 2DIGIT
        zone  = "+" hour
        hour  = 2DIGIT
    "#)]
    struct Stamp {
        #[abnf(rule = "zone.hour")]
        offset: Option<u8>,
        #[abnf(rule = "time.hour")]
        hour: u8,
    }

    let stamp = Stamp::parse("12:30+02").unwrap();
    assert_eq!((stamp.hour, stamp.offset), (12, Some(2)));
}

#[test]
fn fields_that_name_one_rule_take_its_places_in_order() {
    #[abnf(grammar = r#"
        span = [ n ] "-" n *step
        step = "/" n
        n    = 1*DIGIT
    "#)]
    #[derive(Debug, PartialEq)]
    struct Span {
        #[abnf(rule = "n")]
        low: Option<u8>,
        #[abnf(rule = "n")]
        high: u8,
        #[abnf(rule = "n")]
        steps: Vec<u8>,
    }

    assert_eq!(Span::parse("-2"), Ok(Span { low: None, high: 2, steps: vec![] }));
    assert_eq!(Span::parse("1-2/3/4"), Ok(Span { low: Some(1), high: 2, steps: vec![3, 4] }));
}

#[test]
fn a_field_may_name_a_core_rule_or_a_literal_and_be_wider_than_needed() {
    #[abnf(grammar = r#"code = [ "-" ] ALPHA 2DIGIT"#)]
    struct Code {
        #[abnf(rule = r#""-""#)]
        negative: bool,
        alpha: Option<char>,
        digit: Vec<u8>,
    }

    let code = Code::parse("-x12").unwrap();
    assert_eq!((code.negative, code.alpha, code.digit), (true, Some('x'), vec![1, 2]));
}

#[test]
fn fields_follow_the_preferred_parse() {
    #[abnf(
        grammar = r#"
            line  = *SP value *SP [ blank ]
            value = [ VCHAR [ *( SP / VCHAR ) VCHAR ] ]
            blank = *SP
        "#,
        __tuning(direct_in_debug)
    )]
    struct Line<'a> {
        value: &'a str,
        blank: bool,
    }

    let value = format!("a {} b", "x ".repeat(40));
    let input = format!("  {value}{:50}", "");
    let line = Line::parse(&input).unwrap();
    assert_eq!((line.value, line.blank), (&value[..], false));
}

#[test]
fn a_newtype_holds_the_whole_match() {
    #[abnf(file = "grammars/link.abnf", rule = "scheme")]
    #[derive(Debug, PartialEq)]
    struct Checked(Box<str>);

    assert_eq!("h2".parse(), Ok(Checked("h2".into())));
    assert_eq!(answer("2h".parse::<Checked>()), Err((0, Mismatch)));
    assert_eq!(Checked::parse_prefix("h2:"), Ok((Checked("h2".into()), 2)));
}

#[test]
fn the_element_of_a_list_is_one_place() {
    #[abnf(grammar = r#"
        row  = n ":" 1#n ";" #pair
        pair = n "-" n
        n    = 1*DIGIT
    "#)]
    struct Row {
        #[abnf(rule = "n")]
        label: u8,
        #[abnf(rule = "n")]
        cells: Vec<u8>,
        #[abnf(rule = "n")]
        lows: Vec<u8>,
        #[abnf(rule = "n")]
        highs: Vec<u8>,
    }

    let Row { label, cells, lows, highs } = Row::parse("1:2,3;4-5,6-7").unwrap();
    assert_eq!((label, [cells, lows, highs]), (1, [[2, 3], [4, 6], [5, 7]].map(Vec::from)));
}
