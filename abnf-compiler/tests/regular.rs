//! Questions about the languages of expressions.

use abnf_compiler::grammar::Expr;
use abnf_compiler::regular::{Exhausted, Fuel, Languages};
use abnf_compiler::{Encoding, Input, Options, load};

/// The grammar's languages, and the bodies of its first two rules.
fn read(text: &str, encoding: Encoding) -> (Languages, [Expr; 2]) {
    let inputs = vec![Input::Text(text.to_owned())];
    let options = Options { inputs, encoding: Some(encoding), ..Options::default() };
    let grammar = load(&options).grammar.unwrap();
    (Languages::new(&grammar).unwrap(), [0, 1].map(|index| grammar.rules[index].body.clone()))
}

#[test]
fn a_difference_is_of_values_and_comes_in_the_grammars_encoding() {
    let table: [(Encoding, Option<&[u8]>); 3] = [
        (Encoding::Bytes, None),
        (Encoding::Utf8, Some("😀".as_bytes())),
        (Encoding::Utf16, Some(b"\x3D\xD8\x00\xDE")),
    ];
    for (encoding, input) in table {
        let (mut languages, [a, b]) = read("a = %x80-10FFFF\nb = %x0-1F5FF", encoding);
        let fuel = &mut Fuel(10_000);
        assert_eq!(languages.difference(&a, &b, fuel).unwrap().as_deref(), input);
        assert_eq!(languages.includes(&b, &a, fuel), Ok(input.is_none()));
    }
}

#[test]
fn a_recursive_rule_is_like_itself_alone() {
    let (mut languages, [a, b]) = read("a = *r\nb = 2r\nr = \"(\" *r \")\"", Encoding::Bytes);
    assert_eq!(languages.includes(&a, &b, &mut Fuel(10_000)), Ok(true));
    let (mut languages, [a, b]) = read("a = *OCTET\nb = r\nr = \"(\" *r \")\"", Encoding::Bytes);
    assert_eq!(languages.includes(&a, &b, &mut Fuel(10_000)), Ok(false));
    assert_eq!(languages.difference(&b, &a, &mut Fuel(10_000)), Ok(None));
}

#[test]
fn a_question_says_when_its_fuel_runs_out() {
    let (mut languages, [a, b]) = read("a = *4000000000BIT\nb = *BIT", Encoding::Bytes);
    assert_eq!(languages.includes(&a, &b, &mut Fuel(10_000)), Err(Exhausted));
    assert_eq!(languages.difference(&b, &a, &mut Fuel(10_000)), Err(Exhausted));
}
