//! The law of writing, on any value, and that a value which was parsed can be written.

#![no_main]

use abnf_runtime::{Buffer, WriteErrorKind, abnf};
use arbitrary::Arbitrary;

#[abnf(
    write,
    grammar = r#"
        script  = 1*( order LF )
        order   = "SAY" [ SP "[" word "]" ] SP text / "PUT" SP size *( ";" option ) ":" data
                / "SET" SP value / "MIX" SP mix / "GO" SP site / other
        other   = word *( SP word )
        option  = name [ "=" quoted ]
        value   = number / real / word / "(" [ value *( SP value ) ] ")"
        mix     = mix "+" word / "<" number mix ">" / *( word ";" / word number ";" )
        site    = word [ ":" port ]
        number  = [ "-" ] 2*4DIGIT
        real    = 1*DIGIT "." 1*2DIGIT
        port    = *DIGIT
        size    = 1*HEXDIG
        data    = *OCTET
        text    = *( VCHAR / SP )
        word    = 1*ALPHA
        name    = 1*( ALPHA / "%" 2HEXDIG )
        quoted  = word / DQUOTE *( ALPHA / SP / "\" VCHAR ) DQUOTE
    "#,
    counted(data = "size"),
    max_depth = 8,
    __tuning(direct_in_debug)
)]
mod scripts {
    use abnf_runtime::coding::{Percent, Quoted};
    use arbitrary::Arbitrary;

    #[abnf]
    #[derive(Arbitrary, Debug, PartialEq)]
    pub struct Script<'a> {
        pub order: Vec<Order<'a>>,
    }

    #[abnf]
    #[derive(Arbitrary, Debug, PartialEq)]
    pub enum Order<'a> {
        Say {
            word: Option<&'a str>,
            text: &'a str,
        },
        Put {
            option: Vec<Setting>,
            data: &'a [u8],
        },
        Set(Value<'a>),
        Mix {
            word: Vec<&'a str>,
            number: Vec<i16>,
        },
        Go {
            site: &'a str,
            port: Option<u16>,
        },
        #[abnf(other)]
        Other(&'a str),
    }

    #[abnf(rule = "option")]
    #[derive(Arbitrary, Debug, PartialEq)]
    pub struct Setting {
        #[abnf(coding = Percent)]
        pub name: Vec<u8>,
        #[abnf(coding = Quoted, default)]
        pub quoted: String,
    }

    #[abnf]
    #[derive(Arbitrary, Debug, PartialEq)]
    pub enum Value<'a> {
        Number(i16),
        Real(f32),
        Word(&'a str),
        #[abnf(rule = r#""(" .."#)]
        List(Vec<Self>),
    }
}
use scripts::{Order, Script};

/// Says whether the value is written.
fn obeys_the_law(script: &Script<'_>) -> bool {
    let (mut output, mut buffer) = (b"~".to_vec(), Buffer::new([0; 48]));
    let (result, bounded) = (script.write_to(&mut output), script.write_to(&mut buffer));
    match result {
        Ok(()) => assert_eq!(Script::parse(&output[1..]).as_ref(), Ok(script)),
        Err(_) => assert_eq!(output, b"~"),
    }
    match &bounded {
        Ok(()) => assert_eq!(*buffer, output[1..]),
        Err(error) => assert!(
            buffer.is_empty() && (bounded == result || error.kind() == WriteErrorKind::Full)
        ),
    }
    result.is_ok()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Ok(script) = Script::parse(input) {
        // `Mix` keeps no order among its items, and a float may lose digits.
        let is_lossy = |order: &Order<'_>| matches!(order, Order::Mix { .. });
        assert!(
            obeys_the_law(&script) || script.order.iter().any(is_lossy) || input.contains(&b'.')
        );
    }
    if let Ok(script) = Script::arbitrary_take_rest(arbitrary::Unstructured::new(input)) {
        obeys_the_law(&script);
    }
});
