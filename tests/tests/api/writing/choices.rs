//! How fields choose alternatives and counts.

use abnf_runtime::WriteErrorKind::Mismatch;
use abnf_runtime::abnf;

use super::{refusal, rewrites};

/// A struct that holds each `a` and each `b` of a rule `row`.
macro_rules! row {
    ($name:ident = $rules:literal) => {
        #[abnf(write, rule = "row", grammar = $rules, grammar = "a = ALPHA\nb = DIGIT")]
        struct $name {
            a: Vec<char>,
            b: Vec<u16>,
        }
    };
}

#[test]
fn counts_choose_and_a_dead_end_is_left() {
    row!(Sorted = r#"row = *( a / b )"#);
    rewrites!(Sorted: "", "x1y2" => "xy12");
    row!(Last = r#"row = *( a "," ) a [ "." b ] / "NIL""#);
    rewrites!(Last: "x", "x,y,z.1", "nil" => "NIL");
    row!(Tied = r#"row = *( a ";" / a b ";" )"#);
    rewrites!(Tied: "x1;y2;z3;", "x1;y;" => "x;y1;");
    row!(Idle = r#"row = *( "-" / a ) 3( [ b ] "," )"#);
    rewrites!(Idle: "-x-,1,," => "x1,,,");
    row!(Spilled = r#"row = *20a ";" *a *b"#);
    rewrites!(Spilled: "abcdefghijklmnopqrst;u");
    row!(Bounded = r#"row = 2*3a 0*40b"#);
    let bounded = |a, b| Bounded { a: vec!['x'; a], b: vec![1; b] }.to_text();
    assert_eq!(bounded(3, 40).unwrap().len(), 43);
    assert_eq!(
        [(1, 0), (4, 0), (2, 41)].map(|(a, b)| refusal(bounded(a, b))),
        [("a", Mismatch), ("a", Mismatch), ("b", Mismatch)]
    );
}

#[test]
fn fields_may_lie_in_recursive_rules() {
    row!(Left = r#"row = row "," a / b"#);
    rewrites!(Left: "1", "1,x,y,z");
    row!(Right = r#"row = a "," row / b"#);
    rewrites!(Right: "x,y,1");
    row!(Middle = r#"row = a "(" [ row ] ")" b"#);
    rewrites!(Middle: "x(y(z()1)2)3");
    row!(Wrapped = r#"row = "(" row ")" / a / b / row *( SP row )"#);
    rewrites!(Wrapped: "((x))" => "x");
    assert_eq!(
        Wrapped::parse(&Wrapped::parse("x (1 y)").unwrap().to_text().unwrap()).unwrap().a,
        ['x', 'y']
    );
    row!(Sum = r#"row = row "+" a / row "-" b / "0""#);
    assert_eq!(Sum { a: Vec::new(), b: vec![1; 50] }.to_text().unwrap().len(), 101);
    let long = Left { a: vec!['x'; 20_000], b: vec![1] };
    assert_eq!(long.to_text().unwrap().len(), 40_001);
}

#[test]
fn a_search_without_hope_is_given_up() {
    row!(Even = r#"row = *( a a / a "," a / a ";" a ) *b"#);
    assert_eq!(refusal(Even { a: vec!['x'; 201], b: Vec::new() }.to_text()), ("a", Mismatch));
}

#[test]
fn text_goes_to_the_first_place_that_holds_it() {
    #[abnf(
        write,
        grammar = "list = 1*( ( word / \"'\" phrase \"'\" ) \";\" )\nword = 1*ALPHA\nphrase = *( ALPHA / SP )"
    )]
    struct List<'a> {
        #[abnf(rule = "word / phrase")]
        items: Vec<&'a str>,
    }
    rewrites!(List: "'a';'b c';'';d;" => "a;'b c';'';d;");
    assert_eq!(refusal(List { items: vec!["a", "1"] }.to_text()), ("items", Mismatch));
}

#[test]
fn defaults_and_absent_numbers_are_left_out_where_they_may_be() {
    #[abnf(
        write,
        grammar = "peer = [ user \"@\" ] \"h\" [ \":\" port [ \"!\" ] ] \"/\" hops\nuser = 1*ALPHA\nport = 1*DIGIT\nhops = *DIGIT"
    )]
    struct Peer<'a> {
        #[abnf(default)]
        user: &'a str,
        #[abnf(default = 53)]
        port: u16,
        #[abnf(rule = r#""!""#)]
        urgent: bool,
        hops: Option<u8>,
    }
    rewrites!(Peer: "h/", "h:53/" => "h/", "h:53!/", "u@h:54/3");
}

#[test]
fn variants_write_their_alternatives() {
    #[abnf(
        write,
        grammar = r#"
            job    = "do" SP ( filter / "(" filter ")" ) [ SP mode ] LF
            filter = "ALL" / "Over" SP 1*DIGIT / "OR" SP filter SP filter / "[" filter *( SP filter ) "]"
                   / ( "IN" / "OUT" ) SP name
            mode   = "true" / "false"
            name   = 1*ALPHA
        "#
    )]
    mod jobs {
        #[abnf]
        pub struct Job<'a> {
            pub filter: Wrapper<'a>,
            pub mode: Option<bool>,
        }

        #[abnf(rule = "filter")]
        pub struct Wrapper<'a>(pub Filter<'a>);

        #[abnf]
        pub enum Filter<'a> {
            All,
            Over(u32),
            Or(Box<Self>, Box<Self>),
            #[abnf(rule = r#""[" .."#)]
            And(Vec<Self>),
            In(&'a str),
            Out {
                name: &'a str,
            },
        }
    }
    rewrites!(jobs::Job: "DO (or over 07 [all in a out b]) TRUE\n" => "do OR Over 7 [ALL IN a OUT b] true\n");
    assert_eq!(refusal(jobs::Filter::And(Vec::new()).to_text()), ("And", Mismatch));
}

#[test]
fn a_size_comes_from_its_data() {
    #[abnf(
        write,
        grammar = r#"
            frames = *( "$" size ":" body / "x" 4HEXDIG 1*OCTET / "=" size 2( "/" data ) )
            body   = [ note ] "|" data
            note   = 1*ALPHA
            size   = 1*DIGIT
            data   = *VCHAR
        "#,
        counted(data = "size", "1*OCTET" = "4HEXDIG")
    )]
    mod frames {
        #[abnf]
        pub struct Frames<'a> {
            pub body: Vec<Body<'a>>,
            #[abnf(rule = "1*OCTET")]
            pub blobs: Vec<&'a str>,
            pub data: Vec<&'a str>,
        }

        #[abnf]
        pub struct Body<'a> {
            pub note: Option<&'a str>,
            pub data: &'a str,
        }
    }
    use frames::Frames;
    rewrites!(Frames: "$012:n|twelve-bytes$0:|" => "$12:n|twelve-bytes$0:|", "x000aten\r\nbytes" => "x000Aten\r\nbytes", "=2/ab/cd");
    assert_eq!(
        refusal(Frames { body: vec![], blobs: vec![], data: vec!["a", "bc"] }.to_text()).0,
        "data"
    );
    let long = "a".repeat(1 << 16);
    assert_eq!(
        refusal(Frames { body: vec![], blobs: vec![&long], data: vec![] }.to_text()),
        ("blobs", Mismatch)
    );

    #[abnf(
        write,
        grammar = "sized = size \":\" data\nsize = 1*DIGIT\ndata = *OCTET",
        counted(data = "size")
    )]
    struct Sized<'a> {
        size: usize,
        data: &'a str,
    }
    rewrites!(Sized: "2:ab");
    assert_eq!(refusal(Sized { size: 1, data: "ab" }.to_text()), ("data", Mismatch));
}
