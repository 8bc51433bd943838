//! Structured Field Values: RFC 8941's grammar, with the two kinds of item that RFC 9651 adds.

use abnf_runtime::abnf;
use abnf_runtime::coding::Coding;
use data_encoding::{BASE64, DecodeError, Specification};
pub use rfc8941::*;

/// Reads base64 with or without its padding, whatever the bits that are left over.
pub struct Base64;

impl Coding<'_, Vec<u8>> for Base64 {
    type Error = DecodeError;

    fn decode(text: &[u8]) -> Result<Vec<u8>, DecodeError> {
        static LENIENT: std::sync::LazyLock<data_encoding::Encoding> =
            std::sync::LazyLock::new(|| {
                Specification { check_trailing_bits: false, ..BASE64.specification() }
                    .encoding()
                    .unwrap()
            });
        match text.len() % 4 {
            0 => LENIENT.decode(text),
            rest => LENIENT.decode(&[text, &b"===="[rest..]].concat()),
        }
    }

    fn encode(value: &Vec<u8>, _: &dyn Fn(&[u8]) -> bool, write: &mut dyn FnMut(&[u8])) {
        for chunk in value.chunks(48) {
            let text = &mut [0; 64][..BASE64.encode_len(chunk.len())];
            BASE64.encode_mut(chunk, text);
            write(text);
        }
    }
}

#[abnf(
    file = "../../../shared/corpus/grammars/rfc8941.abnf",
    import(HTTP = "../../../shared/corpus/grammars/rfc9110.abnf"),
    grammar = r#"
        ; Section 4.2: spaces round a field's value are dropped, and an empty one has no members.
        list-field       = *SP [ sf-list OWS ]
        dictionary-field = *SP [ sf-dictionary OWS ]
        item-field       = *SP sf-item *SP

        bare-item   =/ sf-date / sf-display
        sf-date     = "@" sf-integer
        sf-display  = "%" DQUOTE shown DQUOTE
        shown       = *( %x20-21 / %x23-24 / %x26-7E / "%" 2( DIGIT / %x61-66 ) )
    "#,
    write,
    spell(r#"OWS "," OWS"# = ", ")
)]
mod rfc8941 {
    use std::borrow::Cow;

    use abnf_runtime::coding::{Percent, Quoted};

    #[abnf(rule = "list-field")]
    #[derive(Debug, PartialEq)]
    pub struct List<'a> {
        pub members: Vec<Member<'a>>,
    }

    #[abnf(rule = "dictionary-field")]
    #[derive(Debug, PartialEq)]
    pub struct Dictionary<'a> {
        pub entries: Vec<Entry<'a>>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct ItemField<'a> {
        pub item: Item<'a>,
    }

    /// With no value, it is true.
    #[abnf(rule = "dict-member")]
    #[derive(Debug, PartialEq)]
    pub struct Entry<'a> {
        pub member_key: &'a str,
        pub parameters: Vec<Parameter<'a>>,
        pub value: Option<Member<'a>>,
    }

    #[abnf(rule = "list-member / member-value")]
    #[derive(Debug, PartialEq)]
    pub enum Member<'a> {
        SfItem(Item<'a>),
        InnerList { items: Vec<Item<'a>>, parameters: Vec<Parameter<'a>> },
    }

    #[abnf(rule = "sf-item")]
    #[derive(Debug, PartialEq)]
    pub struct Item<'a> {
        pub bare_item: BareItem<'a>,
        pub parameters: Vec<Parameter<'a>>,
    }

    /// With no value, it is true.
    #[abnf]
    #[derive(Debug, PartialEq)]
    pub struct Parameter<'a> {
        pub key: &'a str,
        pub value: Option<BareItem<'a>>,
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum BareItem<'a> {
        SfInteger(i64),
        SfDecimal(f64),
        SfString(#[abnf(coding = Quoted)] Cow<'a, str>),
        SfToken(&'a str),
        #[abnf(rule = "sf-binary.*base64", coding = super::Base64)]
        SfBinary(Vec<u8>),
        SfBoolean(Boolean),
        #[abnf(rule = "sf-date.sf-integer")]
        SfDate(i64),
        #[abnf(rule = "sf-display.shown", coding = Percent)]
        SfDisplay(Cow<'a, str>),
    }

    #[abnf]
    #[derive(Debug, PartialEq)]
    pub enum Boolean {
        #[abnf(rule = r#""0""#)]
        False,
        #[abnf(rule = r#""1""#)]
        True,
    }
}
