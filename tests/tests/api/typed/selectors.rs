//! Naming parts that the grammar gives no name.

use abnf_runtime::abnf;

#[test]
fn a_field_takes_any_run_of_elements() {
    #[abnf(grammar = r#"
        stamp = 4DIGIT "-" 2DIGIT [ "T" 1*2DIGIT ] ( "Z" / "+" zone ) %x0D.0A *( %x61-66 )
        zone  = 1*ALPHA "/" 1*DIGIT
    "#)]
    #[derive(Debug, PartialEq)]
    struct Stamp<'a> {
        #[abnf(rule = r#"4DIGIT "-" 2DIGIT"#)]
        month: &'a str,
        #[abnf(rule = "1*2DIGIT")]
        hour: Option<u8>,
        #[abnf(rule = r#"( "Z" / "+" zone )"#)]
        offset: &'a str,
        #[abnf(rule = "zone.1*DIGIT")]
        number: Option<u8>,
        #[abnf(rule = "%x0D.0A ..")]
        tail: &'a str,
    }

    let stamp =
        Stamp { month: "2031-07", hour: Some(9), offset: "+x/3", number: Some(3), tail: "\r\nab" };
    assert_eq!(Stamp::parse("2031-07T9+x/3\r\nab"), Ok(stamp));
}

#[test]
fn a_list_and_its_element_are_named_as_written() {
    #[abnf(grammar = "both = 1#( 1*DIGIT ) \";\" #( 1*DIGIT )")]
    struct Both<'a> {
        #[abnf(rule = "1#( 1*DIGIT )")]
        text: &'a str,
        #[abnf(rule = "#( 1*DIGIT ).1*DIGIT")]
        numbers: Vec<u8>,
    }

    let both = Both::parse("1, 2;3,4").unwrap();
    assert_eq!((both.text, both.numbers), ("1, 2", vec![3, 4]));
}

#[abnf(grammar = r#"
    book    = "by " word LF *( heading *( "- " word LF ) [ page ] ) [ "end" LF heading ]
    heading = "= " 1*ALPHA LF
    page    = 1*DIGIT LF
    word    = 1*ALPHA
"#)]
mod book {
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Book<'a> {
        pub word: &'a str,
        pub chapters: Vec<Chapter<'a>>,
    }

    #[abnf(rule = "heading ..")]
    #[derive(Debug, PartialEq)]
    pub struct Chapter<'a> {
        #[abnf(rule = "heading.1*ALPHA")]
        pub title: &'a str,
        pub word: Vec<&'a str>,
        #[abnf(rule = "1*DIGIT")]
        pub page: Option<u8>,
    }
}

#[test]
fn a_type_is_a_group_and_a_field_takes_its_types_rule() {
    let chapter =
        |title, word: &[&'static str], page| book::Chapter { title, word: word.into(), page };
    let chapters =
        vec![chapter("a", &["x", "y"], Some(4)), chapter("b", &[], None), chapter("c", &[], None)];
    let parsed = book::Book::parse("by me\n= a\n- x\n- y\n4\n= b\nend\n= c\n");
    assert_eq!(parsed, Ok(book::Book { word: "me", chapters }));
    assert_eq!(book::Chapter::parse("= a\n7\n"), Ok(chapter("a", &[], Some(7))));
}

#[test]
fn each_place_of_a_group_keeps_its_own_language() {
    assert!(book::Book::parse("by me\nend\n= c\n- x\n").is_err());
}

#[test]
fn a_group_may_hold_itself() {
    #[abnf(grammar = "term = ALPHA / \"(\" *term \")\"", rule = "\"(\" ..")]
    #[derive(Debug, PartialEq)]
    struct Group {
        inner: Vec<Group>,
    }

    let group = |inner| Group { inner };
    assert_eq!(
        Group::parse("(a()(b()))"),
        Ok(group(vec![group(vec![]), group(vec![group(vec![])])]))
    );
}

#[test]
fn a_group_needs_no_other_part_of_its_rule_to_be_sound() {
    #[abnf(grammar = "line = <anything> / key \"=\" 1*DIGIT\nkey = 1*ALPHA", rule = "key ..")]
    struct Setting<'a> {
        key: &'a str,
    }

    assert_eq!(Setting::parse("ab=1").unwrap().key, "ab");
}

#[test]
fn a_type_stands_for_several_rules() {
    #[abnf(grammar = r#"
        route = near "," far
        near  = "n" stop "-" stop
        far   = "f" stop "/" stop
        stop  = 1*DIGIT
    "#)]
    mod route {
        #[abnf]
        pub struct Route {
            pub near: Leg,
            pub far: Leg,
        }

        #[abnf(rule = "near / far")]
        #[derive(Debug, PartialEq)]
        pub struct Leg {
            #[abnf(rule = "stop")]
            pub from: u8,
            #[abnf(rule = "stop")]
            pub to: u8,
        }
    }

    let legs = [route::Leg { from: 1, to: 2 }, route::Leg { from: 3, to: 4 }];
    let route::Route { near, far } = route::Route::parse("n1-2,f3/4").unwrap();
    assert_eq!([near, far], legs);
    assert_eq!(["n1-2", "f3/4"].map(route::Leg::parse), legs.map(Ok));
    assert!(route::Route::parse("f1/2,f3/4").is_err());
}

#[test]
fn a_type_of_an_alias_takes_what_that_names() {
    #[abnf(grammar = r#"
        field  = sender / copy
        sender = "Sender:" box
        copy   = "Cc:" place
        box    = place
        place  = kind ":" 1*( ALPHA / ":" )
        kind   = 1*ALPHA
    "#)]
    mod mail {
        #[abnf]
        pub enum Field<'a> {
            Sender(Mailbox<'a>),
            Copy(Mailbox<'a>),
        }

        #[abnf(rule = "box")]
        pub struct Mailbox<'a> {
            pub kind: &'a str,
        }
    }

    for input in ["Sender:tel:a", "Cc:tel:a"] {
        let (mail::Field::Sender(found) | mail::Field::Copy(found)) =
            mail::Field::parse(input).unwrap();
        assert_eq!(found.kind, "tel");
    }
}

#[test]
fn reparse_reads_a_field_by_another_rule() {
    #[abnf(grammar = "line = value\nvalue = *VCHAR\npair = left \":\" *VCHAR\nleft = 1*DIGIT")]
    mod line {
        #[abnf]
        pub struct Line {
            #[abnf(reparse)]
            pub value: Pair,
        }

        #[abnf]
        pub struct Pair {
            pub left: u8,
        }
    }

    assert_eq!(line::Line::parse("7:x").unwrap().value.left, 7);
    assert_eq!(line::Line::parse("x").err().unwrap().kind(), abnf_runtime::ErrorKind::Convert);
}

#[test]
fn selectors_are_abnf_on_an_ebnf_grammar_too() {
    #[abnf(
        notation = "ebnf",
        grammar = r#"call = small letter, '"', { "0" | "1" }; small letter = "a" | "b";"#
    )]
    struct Call<'a> {
        #[abnf(rule = "small letter")]
        name: &'a str,
        #[abnf(rule = r#"""""#)]
        quote: &'a str,
        #[abnf(rule = r#"*( "0" / "1" )"#)]
        bits: &'a str,
    }

    let call = Call::parse("b\"01").unwrap();
    assert_eq!([call.name, call.quote, call.bits], ["b", "\"", "01"]);
}

#[test]
fn a_selector_means_the_same_where_a_type_has_it_too() {
    #[abnf(
        write,
        grammar = r#"
            block = "{" 1*DIGIT "}" *OCTET ";"
            tally = "n" 1*DIGIT
            step  = "go" ( "+" 1*DIGIT / "-" )
            reset = "reset" 1*DIGIT 1*SP
        "#,
        counted("block.*OCTET" = "1*DIGIT"),
        spell("1*SP" = "  ")
    )]
    mod parts {
        #[abnf(rule = "1*DIGIT")]
        pub struct Size(pub u32);

        #[abnf(rule = r#""+" 1*DIGIT"#)]
        pub struct Ahead {
            #[abnf(rule = "1*DIGIT")]
            pub by: u8,
        }

        #[abnf(rule = "1*SP")]
        pub struct Gap<'a>(pub &'a str);

        #[abnf]
        pub struct Block<'a> {
            #[abnf(rule = "1*DIGIT")]
            pub size: Size,
            #[abnf(rule = "*OCTET")]
            pub data: &'a [u8],
        }

        #[abnf]
        pub struct Tally<'a> {
            #[abnf(rule = "1*DIGIT")]
            pub digits: &'a str,
        }

        #[abnf]
        pub enum Step {
            #[abnf(rule = r#""+" 1*DIGIT"#)]
            Forward(Ahead),
            #[abnf(rule = r#""-""#)]
            Back,
        }

        #[abnf]
        pub struct Reset {
            pub to: Size,
        }
    }

    let block = parts::Block::parse("{2}a;;").unwrap();
    assert_eq!((block.size.0, block.data), (2, &b"a;"[..]));
    assert_eq!(block.to_text().unwrap(), "{2}a;;");
    assert_eq!(parts::Tally::parse("n007").unwrap().digits, "007");
    assert!(matches!(parts::Step::parse("go+3"), Ok(parts::Step::Forward(parts::Ahead { by: 3 }))));
    assert_eq!(parts::Gap::parse(" ").unwrap().0, " ");
    assert_eq!(parts::Reset { to: parts::Size(5) }.to_text().unwrap(), "reset5  ");
}
