//! The documentation of generated items.

use abnf_compiler::captures::{Body, Captures, Field, Holder, Item, Shape};
use abnf_compiler::{Compiled, Encoding, Input, Limits, Options, Tuning, load};
use abnf_runtime::abnf;

/// The docs of a grammar's first rule.
fn docs(text: &str, encoding: Option<Encoding>) -> String {
    let options =
        Options { inputs: vec![Input::Text(text.into())], encoding, ..Options::default() };
    let grammar = load(&options).grammar.unwrap();
    Compiled::new(&grammar, Limits::DEFAULT, Tuning::default()).unwrap().rule_docs(grammar.roots[0])
}

#[test]
fn docs_show_the_rule_with_its_comments() {
    let docs = docs("; A number.\nport = 1*DIGIT ; decimal\n", None);
    assert!(docs.starts_with("```text\n; A number.\nport = 1*DIGIT ; decimal\n```\n"), "{docs}");
}

#[test]
fn docs_state_the_engine() {
    assert!(docs(r#"r = "(" [ r ] ")""#, None).contains("wholly on the tuned path"));
    assert!(docs(r#"r = r r r / "a""#, None).contains("general engine, because of"));
}

#[test]
fn a_types_docs_state_its_own_engine() {
    let text = "list = *( SP hex ) \"h\" / *( SP num )\nnum = 1*DIGIT\nhex = 1*HEXDIG";
    let loaded = load(&Options { inputs: vec![Input::Text(text.into())], ..Options::default() });
    let grammar = loaded.grammar.unwrap();
    let (holder, item) = (Holder::Many, Item::Other);
    let (name, item_type) = (Some("hex".into()), "&str".into());
    let (selector, element_type, default, reparse) = Default::default();
    let body = Body::Struct(vec![Field {
        name,
        selector,
        holder,
        item,
        item_type,
        element_type,
        is_number: false,
        default,
        reparse,
    }]);
    let shape = Shape { name: "List".into(), rule: grammar.roots[0], spanned: false, body };
    let captures = Captures::new(&grammar, &[shape]).unwrap();
    let compiled = Compiled::typed(&captures, Limits::DEFAULT, Tuning::default()).unwrap();
    assert!(docs(text, None).contains("wholly on the tuned path"));
    assert!(compiled.type_docs(0, &[]).contains("hands some input to the general engine"));
    assert!(compiled.type_docs(0, &["hex".into()]).contains("`hex` takes is parsed a second time"));
}

#[test]
fn docs_state_the_encoding() {
    assert!(docs("r = %xFF", None).contains("`bytes`"));
    assert!(docs("r = %x100", None).contains("`utf-8`"));
    assert!(docs("r = %xFF", Some(Encoding::Utf16)).contains("`utf-16`"));
}

#[test]
fn a_comment_cannot_leave_its_code_block() {
    let docs = docs("r = \"````\" ; ```rust\n ; ````` <script>\x1B\u{202E} [link]\n / \"b\"", None);
    let (fence, rest) = docs.split_once("text\n").unwrap();
    let (block, after) = rest.split_once(fence).unwrap();
    assert!(block.contains("<script>") && block.ends_with("\"b\"\n"), "{docs}");
    assert!(after.starts_with("\n\nIt is") && !docs.contains(['\x1B', '\u{202E}']), "{docs}");
}

#[test]
fn text_that_looks_like_rust_stays_text() {
    #[abnf(grammar = "r = \"*/\\\" \"{0}#\" ; \"] } compile_error!(\"out\"); /* \\u{0} \u{202E}")]
    struct Hostile;

    assert!(Hostile::R.is_match("*/\\{0}#"));
}
