//! Exceptions in patches, prose with one reading, and `only_unknown`.

use abnf_runtime::ErrorKind::{Incomplete, Mismatch};
use abnf_runtime::{Hook, abnf};
use abnf_tests::{check, tree};

#[test]
fn an_exception_keeps_the_nodes_and_fields_inside_it() {
    macro_rules! names {
        ($($item:item)*) => {$(
            #[abnf(
                grammar = "name = word *( \"-\" word )\nword = 1*ALPHA",
                patch = r#"other = name - ( "to" / %s"X-" 1*VCHAR ) ":""#
            )]
            $item
        )*};
    }
    names! {
        struct Names;
        #[derive(Debug, PartialEq)]
        struct Other<'a> {
            word: Vec<&'a str>,
        }
    }
    assert_eq!(check(Names::OTHER, "TO:"), Err((2, Mismatch)));
    assert_eq!(check(Names::OTHER, "X-a:"), Err((1, Mismatch)));
    assert_eq!(tree(Names::OTHER, "x-a:").unwrap(), "(other 0 4 (name 0 3 (word 0 1) (word 2 3)))");
    assert_eq!(Other::parse("to-do:"), Ok(Other { word: vec!["to", "do"] }));
}

#[test]
fn a_hook_for_prose_is_asked_whatever_the_prose_says() {
    fn any(input: &[u8], _more: bool) -> Hook {
        if input.is_empty() { Hook::NeedMore } else { Hook::Match(1) }
    }
    #[abnf(
        grammar = "a = <any CHAR except CR>\nb = 1*c\nc = <any CHAR except LF>",
        hooks(a = any, b = any)
    )]
    struct Hooked;

    assert_eq!((check(Hooked::A, b"\xFF"), check(Hooked::B, "\n")), (Ok(()), Ok(())));
}

macro_rules! fields {
    ($($item:item)*) => {$(
        #[abnf(
            grammar = r#"
                field  = other / length / "Date:" 2DIGIT / "X-" ( "A" / "B" ) ":" 1*ALPHA
                length = ( "Length" / %s"l" ) *SP ":" 1*DIGIT
                other  = name *SP ":" *( ALPHA / DIGIT / "-" / group )
                name   = 1*( ALPHA / "-" )
                group  = "(" *group ")"

                to     = "tag=" 1*DIGIT / param
                via    = "ttl=" 1*DIGIT / "hop" 1*ALPHA / alias
                alias  = param
                param  = name [ "=" name ]
                code   = "ALERT" [ "!" ] / name SP 1*DIGIT
            "#,
            only_unknown = ["other", "to.param", "alias", "name SP .."]
        )]
        $item
    )*};
}

fields! {
    struct Fields;

    mod types {
        #[abnf]
        #[derive(Debug, PartialEq)]
        pub enum Field<'a> {
            Other { name: &'a str, group: Vec<&'a str> },
            #[abnf(other)]
            Known,
        }

        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct Via<'a> {
            pub alias: Option<Param<'a>>,
        }

        #[abnf]
        #[derive(Debug, PartialEq)]
        pub struct Param<'a> {
            pub name: Vec<&'a str>,
        }
    }
}

#[test]
fn a_catch_all_takes_none_of_its_siblings_words() {
    for (input, offset) in [("length :-5", 8), ("l:x", 2), ("DATE:x", 5), ("x-b:1", 4)] {
        assert_eq!(check(Fields::FIELD, input), Err((offset, Mismatch)), "{input}");
        assert_eq!(types::Field::parse(input).unwrap_err().offset(), offset);
        assert_eq!(check(Fields::OTHER, input), Ok(()));
    }
    for input in ["Lengthy:-5", "L:x", "X-:1", "X-AB:(())"] {
        assert_eq!(check(Fields::FIELD, input), Ok(()), "{input}");
    }
    assert_eq!(tree(Fields::FIELD, "l:1").unwrap(), "(field 0 3 (length 0 3))");
    assert_eq!(tree(Fields::FIELD, "m:").unwrap(), "(field 0 2 (other 0 2 (name 0 1)))");
    assert_eq!(
        types::Field::parse("m:()"),
        Ok(types::Field::Other { name: "m", group: vec!["()"] })
    );
    assert_eq!(check(Fields::CODE, "alert 1"), Err((5, Mismatch)));
    assert_eq!(check(Fields::CODE, "alerts 1"), Ok(()));
}

#[test]
fn each_place_has_the_words_of_its_own_siblings() {
    assert_eq!(check(Fields::TO, "tag=x"), Err((4, Mismatch)));
    assert_eq!(check(Fields::TO, "tag"), Err((3, Incomplete)));
    assert_eq!(check(Fields::VIA, "ttl=x"), Err((4, Mismatch)));
    assert_eq!(types::Via::parse("ttl=x").unwrap_err().offset(), 4);
    assert_eq!((check(Fields::TO, "ttl=x"), check(Fields::VIA, "tag=x")), (Ok(()), Ok(())));
    // `"hop"` is only the start of a word.
    assert_eq!(types::Via::parse("hop=x").unwrap().alias.unwrap().name, ["hop", "x"]);
}
