//! The ready-made codings, both ways.

use std::borrow::Cow;
use std::error::Error as _;

use abnf_runtime::abnf;
use abnf_runtime::coding::{Coding, DecodeError, Hex, Percent, Quoted};

#[abnf(file = "grammars/coded.abnf")]
struct Rules;

#[abnf(file = "grammars/coded.abnf")]
mod coded {
    use std::borrow::Cow;

    #[abnf]
    #[derive(Debug)]
    pub struct Entry<'a> {
        #[abnf(coding = Percent)]
        pub escaped: Cow<'a, str>,
        #[abnf(coding = Quoted)]
        pub word: Cow<'a, [u8]>,
        #[abnf(coding = Hex)]
        pub size: Option<u16>,
        #[abnf(coding = Hex, default)]
        pub digest: Vec<u8>,
    }
}

#[test]
fn decoding_borrows_unless_it_must_change_something() {
    let plain = coded::Entry::parse(r#"ab="c d";"#).unwrap();
    assert!(matches!((plain.escaped, plain.word), (Cow::Borrowed("ab"), Cow::Borrowed(b"c d"))));
    assert_eq!((plain.size, plain.digest), (None, vec![]));
    let changed = coded::Entry::parse(r#"%C3%a9+="\\\"";1f#00ff"#).unwrap();
    assert_eq!((&*changed.escaped, &*changed.word), ("é+", &b"\\\""[..]));
    assert_eq!((changed.size, changed.digest), (Some(31), vec![0, 255]));
}

#[test]
fn a_codings_error_is_the_source() {
    let cause = |input| {
        *coded::Entry::parse(input)
            .unwrap_err()
            .source()
            .unwrap()
            .downcast_ref::<DecodeError>()
            .unwrap()
    };
    assert_eq!(["%ff=a;", "a=b;10000"].map(cause), [DecodeError::Utf8, DecodeError::Size]);
}

#[test]
fn malformed_text_is_refused() {
    for text in [r#"""#, r#""a"#, r#""a\""#, r#""a"b""#] {
        assert_eq!(
            <Quoted as Coding<String>>::decode(text.as_bytes()),
            Err(DecodeError::Escape),
            "{text}"
        );
    }
    assert_eq!(Quoted::decode(b" \"a\" "), Ok(Cow::Borrowed("a")));
    for text in ["%", "%4", "%4g", "%%41", "%+1"] {
        assert!(<Percent as Coding<String>>::decode(text.as_bytes()).is_err(), "{text}");
    }
    for text in ["", "+1", "g"] {
        assert_eq!(<Hex as Coding<u8>>::decode(text.as_bytes()), Err(DecodeError::Digit), "{text}");
    }
    assert_eq!(<Hex as Coding<Vec<u8>>>::decode(b"abc"), Err(DecodeError::Digit));
    assert_eq!(<Hex as Coding<[u8; 2]>>::decode(b"ab"), Err(DecodeError::Size));
}

fn encoded<C: for<'a> Coding<'a, T>, T: PartialEq + std::fmt::Debug>(
    rule: abnf_runtime::Rule<Rules>,
    value: T,
) -> String {
    let mut text = Vec::new();
    C::encode(&value, &|text| rule.is_match(text), &mut |piece| text.extend(piece));
    assert!(rule.is_match(&text), "{}", text.escape_ascii());
    assert_eq!(C::decode(&text).ok(), Some(value));
    String::from_utf8(text).unwrap()
}

#[test]
fn encoding_escapes_just_what_the_rule_cannot_hold() {
    assert_eq!(encoded::<Percent, String>(Rules::ESCAPED, "a b+é%".into()), "a%20b+%C3%A9%25");
    let quoted = ["ab", "", "a b", "\"a\\", "\t"]
        .map(|text| encoded::<Quoted, String>(Rules::WORD, text.into()));
    assert_eq!(quoted, ["ab", r#""""#, r#""a b""#, r#""\"a\\""#, "\"\\\t\""]);
    assert_eq!([0, 0xAB].map(|size: u16| encoded::<Hex, _>(Rules::SIZE, size)), ["0", "AB"]);
    assert_eq!(encoded::<Hex, u32>(Rules::DIGEST, 0xABC), "0abc");
    assert_eq!(encoded::<Hex, _>(Rules::DIGEST, [0xAB, 1]), "ab01");
}

#[test]
fn under_utf_16_a_coding_gives_owned_values() {
    #[abnf(file = "grammars/coded.abnf", encoding = "utf-16")]
    struct Escaped(#[abnf(coding = Percent)] String);

    assert_eq!("a%C3%A9".parse::<Escaped>().unwrap().0, "aé");
}
