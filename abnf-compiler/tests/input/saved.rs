//! However a grammar was saved, it is the same grammar.

use crate::support::grammar;
use crate::{assert_errors, meaning, saved, texts};

const CLEAN: &str = "; déjà vu\npair = key \" = \" value ; côté\n       [CRLF]\n\nkey = 1*ALPHA\nvalue = *%x20-7E\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn every_variant_gives_the_same_rules_and_comments() {
    let marked = format!("\u{FEFF}{}", CLEAN.replace('\n', "\r\n"));
    let indented: String = CLEAN.lines().map(|line| format!("    {line}\n")).collect();
    let pasted = indented.replace(' ', "\u{A0}");
    let variants: [(&str, Vec<u8>); 16] = [
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("mixed line ends", CLEAN.replacen('\n', "\r\n", 2).into()),
        ("no final line end", CLEAN.trim_end().into()),
        ("Ctrl-Z", format!("{CLEAN}\u{1A}").into()),
        ("tabs", CLEAN.replace("       ", "\t").into()),
        ("trailing spaces", CLEAN.replace('\n', " \t\n").into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE unmarked", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16BE unmarked", utf16(CLEAN, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()),
        ("code page", latin1(CLEAN)),
        ("indented", indented.into()),
        ("pasted", pasted.clone().into()),
        ("pasted, in a code page", latin1(&pasted)),
    ];
    let expected = r#"pair = (key " = " value [CRLF]); key = 1*ALPHA; value = 0*%x20-7E"#;
    for (variant, bytes) in variants {
        for name in ["grammar.abnf", "grammar.txt"] {
            let options = saved(name, &bytes);
            assert_eq!(meaning(&options), expected, "{variant}");
            assert_eq!(
                texts(&grammar(&options).rules[0].comments),
                ["déjà vu", "côté"],
                "{variant}"
            );
        }
    }
}

#[test]
fn a_code_page_is_never_guessed_where_it_matters() {
    assert_errors(&saved("quotes.abnf", b"a = \x93x\x94"), "non-ascii 1:5", "curly quote");
    assert_errors(&saved("accent.ebnf", b"a = '\xE9';"), "non-ascii 1:5", "save it as UTF-8");
}
