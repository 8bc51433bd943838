//! Variants that are named after keywords, have several fields, or take all others.

use std::ops::Range;

use abnf_runtime::ErrorKind::{Convert, Limit};
use abnf_runtime::abnf;
use abnf_tests::answer;

use crate::typed::keywords::query::Test::{self, *};

#[abnf(
    max_depth = 4,
    grammar = r#"
    test = "ANY" / "\Unread" / "BY" 1*WSP word / "SIZE.OVER" SP 1*DIGIT / "BOTH" SP test SP test
         / "FIELD" SP key "=" word / "SWAP" SP word SP word / "NEAR" SP word [ SP 1*DIGIT ]
         / "IN" 1*( SP word ) / "ONE" SP word *( "|" word ) / "{" test *( "," test ) "}"
         / 1*DIGIT SP "DAYS" / "NOT" SP test / "X-" word
    key  = 1*( ALPHA / "-" )
    word = 1*ALPHA
"#
)]
mod query {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Test<'a> {
        Any,
        Unread,
        By(&'a str),
        SizeOver(u8),
        Both(Box<Self>, Box<Self>),
        Field {
            key: &'a str,
            word: &'a str,
        },
        Swap(&'a str, String),
        Near(&'a str, Option<u8>),
        In(Vec<&'a str>),
        One(Vec<&'a str>),
        #[abnf(rule = r#""{" .."#)]
        Group(Vec<Self>),
        Days(u8),
        #[abnf(other)]
        Unknown(&'a str),
    }
}

#[test]
fn a_keyword_stands_for_its_alternative() {
    let cases = [
        ("any", Any),
        ("\\unread", Unread),
        ("BY \t me", By("me")),
        ("size.over 7", SizeOver(7)),
        ("BOTH ANY BY me", Both(Box::new(Any), Box::new(By("me")))),
        ("FIELD a-b=c", Field { key: "a-b", word: "c" }),
        ("SWAP a b", Swap("a", "b".into())),
        ("NEAR a", Near("a", None)),
        ("NEAR a 3", Near("a", Some(3))),
        ("IN a b", In(vec!["a", "b"])),
        ("ONE a|b", One(vec!["a", "b"])),
        ("{ANY,{X-y}}", Group(vec![Any, Group(vec![Unknown("X-y")])])),
        ("30 DAYS", Days(30)),
    ];
    for (input, value) in cases {
        assert_eq!(Test::parse(input), Ok(value));
    }
}

#[test]
fn other_takes_a_whole_match_whatever_lies_in_it() {
    assert_eq!(Test::parse("NOT BOTH ANY BY me"), Ok(Unknown("NOT BOTH ANY BY me")));
    assert_eq!(Test::parse_prefix("NOT ANY!"), Ok((Unknown("NOT ANY"), 7)));
}

#[test]
fn a_variant_that_fails_is_not_other() {
    assert_eq!(answer(Test::parse("{ANY,SIZE.OVER 256}")), Err((15, Convert)));
    assert_eq!(answer(Test::parse("{{{{{ANY}}}}}")).map_err(|error| error.1), Err(Limit));
}

#[test]
fn other_leaves_a_rule_where_it_is_only_part_of_an_alternative() {
    #[abnf(grammar = "pick = range / \"UID\" SP range / \"*\"\nrange = 1*DIGIT")]
    #[derive(Debug, PartialEq)]
    enum Pick {
        Range(u8),
        #[abnf(other)]
        Else,
    }

    assert_eq!(
        ["4", "UID 4", "*"].map(Pick::parse),
        [Pick::Range(4), Pick::Else, Pick::Else].map(Ok)
    );
}

#[test]
fn of_a_rule_and_a_keyword_the_sound_one_is_meant() {
    #[abnf(grammar = r#"
        order = "TOPIC" / join / limit
        join  = "JOIN" SP topic
        limit = "LIMIT" SP 1*DIGIT
        topic = 1*ALPHA
    "#)]
    #[derive(Debug, PartialEq)]
    enum Order<'a> {
        Topic,
        Join { topic: &'a str },
        Limit(u8),
    }

    let orders = [Order::Topic, Order::Join { topic: "a" }, Order::Limit(3)];
    assert_eq!(["topic", "JOIN a", "LIMIT 3"].map(Order::parse), orders.map(Ok));
}

#[test]
fn a_keyword_in_a_leading_group_holds_what_follows_that() {
    #[abnf(grammar = r#"line = ( "GET" / "PUT" / "DROP" / "d" ) SP 1*ALPHA / "WAIT" SP 1*DIGIT"#)]
    #[derive(Debug, PartialEq)]
    enum Line<'a> {
        Get(&'a str),
        Put {
            #[abnf(rule = "1*ALPHA")]
            key: &'a str,
        },
        Drop,
        Wait(f32),
        #[abnf(other)]
        Other(&'a str),
    }

    let lines =
        [Line::Get("a"), Line::Put { key: "b" }, Line::Drop, Line::Other("d c"), Line::Wait(2.0)];
    assert_eq!(["GET a", "PUT b", "DROP c", "d c", "WAIT 2"].map(Line::parse), lines.map(Ok));
}

#[test]
fn a_sign_tells_keywords_apart_and_separators_are_left_out() {
    #[abnf(grammar = r#"
        change = "TAGS" pairs / "+TAGS" pairs / "-TAGS" pairs / "SET" 1*( SP ALPHA "=" DIGIT ) / "HELP" [ SP 1*ALPHA ]
        pairs  = "?"
    "#)]
    #[derive(Debug, PartialEq)]
    enum Change<'a> {
        Tags,
        Set(Vec<&'a str>),
        Help(Option<&'a str>),
        #[abnf(other)]
        Other,
    }

    let changes =
        [Change::Tags, Change::Other, Change::Set(vec!["a=1", "b=2"]), Change::Help(Some("x"))];
    assert_eq!(["TAGS?", "-TAGS?", "SET a=1 b=2", "HELP x"].map(Change::parse), changes.map(Ok));
}

#[test]
fn a_keyword_gives_way_to_a_selector() {
    #[abnf(
        grammar = r#"item = "TEXT" [ ".RAW" ] / "TEXT" part [ "<" 1*DIGIT ">" ]"#,
        grammar = "part = \"[\" *ALPHA \"]\""
    )]
    #[derive(Debug, PartialEq)]
    enum Item<'a> {
        Text {
            raw: bool,
        },
        #[abnf(rule = r#""TEXT" part"#)]
        Part(&'a str, #[abnf(default = 0)] u8),
    }

    let items = [
        Item::Text { raw: false },
        Item::Text { raw: true },
        Item::Part("[a]", 0),
        Item::Part("[]", 5),
    ];
    assert_eq!(["TEXT", "TEXT.RAW", "TEXT[a]", "TEXT[]<5>"].map(Item::parse), items.map(Ok));
}

#[test]
fn a_path_stands_for_its_first_step_and_holds_its_last() {
    #[abnf(grammar = r#"
        value = count / time / tags
        time  = "t" count
        tags  = "<" *( tag ";" ) ">"
        count = 1*DIGIT
        tag   = 1*ALPHA
    "#)]
    #[derive(Debug, PartialEq)]
    enum Value<'a> {
        Count(u8),
        #[abnf(rule = "time.count")]
        Time(u8),
        #[abnf(rule = "tags.tag")]
        Tags(Vec<&'a str>),
    }

    let values =
        [Value::Count(1), Value::Time(2), Value::Tags(vec![]), Value::Tags(vec!["a", "b"])];
    assert_eq!(["1", "t2", "<>", "<a;b;>"].map(Value::parse), values.map(Ok));
}

#[test]
fn a_variants_span_is_that_of_its_enum() {
    #[abnf(grammar = "line = \">\" ( \"GO\" SP 1*DIGIT / \"STOP\" / \"?\" ) \".\"")]
    #[derive(Debug, PartialEq)]
    enum Line {
        Go(u8, #[abnf(span)] Range<usize>, #[abnf(skip)] bool),
        Stop(#[abnf(span)] Range<usize>),
        #[abnf(other)]
        Odd {
            #[abnf(span)]
            at: Range<usize>,
        },
    }

    let lines = [Line::Go(1, 0..6, false), Line::Stop(0..6), Line::Odd { at: 0..3 }];
    assert_eq!([">GO 1.", ">STOP.", ">?."].map(Line::parse), lines.map(Ok));
}
