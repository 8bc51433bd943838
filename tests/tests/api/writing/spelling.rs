//! What is written for the parts that have no field.

use abnf_runtime::abnf;

use super::rewrites;

#[test]
fn a_part_is_left_out_or_gets_its_first_shortest_spelling() {
    #[abnf(
        write,
        grammar = r#"
            line  = ( "Length" / "Len" / "Ln." ) *DIGIT 2":" space n [ "!" ] ( CRLF / LF )
            space = 1*( ";" 1*VCHAR LF / %x09-0A / SP )
            n     = 1*DIGIT
        "#
    )]
    struct Line {
        n: u8,
    }
    rewrites!(Line: "LENGTH12:: ;x\n7!\r\n" => "Len::\t7\n");
}

#[test]
fn a_given_spelling_holds_at_just_its_places() {
    #[abnf(
        write,
        grammar = r#"
            head    = version OWS pair [ OWS "!" ] ":" #word
            pair    = word OWS "=" OWS word
            version = "v" DIGIT / "(" version ")"
            word    = 1*ALPHA
            OWS     = *SP
        "#,
        spell(version = "(V2)", "pair.OWS" = " ", r#"[ OWS "!" ]"# = "!"),
        spell("#word" = ", ")
    )]
    struct Head<'a> {
        word: Vec<&'a str>,
    }
    rewrites!(Head: "v1 a=b:c,,d" => "(V2)a = b!:c, d");
}

#[test]
fn a_part_that_no_value_needs_may_lack_a_spelling() {
    #[abnf(write, grammar = "uri = \"u\" *( \";\" ( \"tag=\" tag / 1*ALPHA ) )\ntag = 1*DIGIT")]
    struct Uri {
        tag: Vec<u8>,
    }
    rewrites!(Uri: "u;lr;tag=1" => "u;tag=1");
}
