//! Imports, prose that cites them, and patches.

use abnf_compiler::{Culprit, Encoding, Options};

use crate::support::{grammar, imports, strings};
use crate::{assert_errors, folder, meaning, text};

const NET: &str = "host = 1*label\nlabel = ALPHA\nport = 1*DIGIT\nbroken = (\nwide = %x100";
const WEB: &str = "Host = name port\nname = <host, see [NET], Section 2>\nport = <port, see [NET]>\n\
                   word = 1*VCHAR\nchar = %x63\ngap = missing";

fn with(labels: &[(&str, &str)], written: &str) -> Options {
    let base = folder(&[("rfc1.abnf", NET), ("web.abnf", WEB), ("empty.abnf", "")]);
    Options { base, imports: imports(labels), ..text(written) }
}

fn both(written: &str) -> Options {
    with(&[("NET", "rfc1.abnf"), ("WEB", "web.abnf")], written)
}

fn patched(patches: &[&str], written: &str) -> Options {
    Options { patches: strings(patches), ..both(written) }
}

#[test]
fn names_and_prose_resolve_to_imports() {
    let table = [
        ("a = word", "a = WEB:word; WEB:word = 1*VCHAR"),
        ("a = <word>", "a = WEB:word; WEB:word = 1*VCHAR"),
        ("a = port", "a = NET:port; NET:port = 1*DIGIT"),
        ("a = char", "a = CHAR"),
        ("a = <host, see [NET], Section 3.2>", "a = 1*NET:label; NET:label = ALPHA"),
        ("a = <name, see [web]>", "a = 1*NET:label; NET:label = ALPHA"),
        ("a = SP <port, see [NET]>", "a = (SP NET:port); NET:port = 1*DIGIT"),
        ("a = <the port rule of RFC 1>", "a = 1*DIGIT"),
        ("a = <word as defined in WEB>", "a = 1*VCHAR"),
        ("word = <Defined in Section 4 of RFC 77>", "word = 1*VCHAR"),
        ("word = <word>", "word = 1*VCHAR"),
        ("host = <see RFC1>\nlabel = SP", "host = 1*NET:label; label = SP; NET:label = ALPHA"),
        (
            "a = <Host, see [WEB]>",
            "a = (WEB:name WEB:port); NET:label = ALPHA; WEB:name = 1*NET:label; WEB:port = 1*DIGIT",
        ),
    ];
    for (written, expected) in table {
        assert_eq!(meaning(&both(written)), expected, "{written}");
    }
}

#[test]
fn nothing_is_guessed() {
    let table = [
        ("a = host", "ambiguous-name 1:5", "`NET:host` or `WEB:Host`"),
        ("host = <Defined in RFC 77>", "ambiguous-name 1:8", "`patch"),
        ("a = <word, see [NET]>", "undefined-rule 1:5", "`NET` does not define `word`"),
        ("word = <word, see [WEB], but not empty>", "unbound-prose 1:8", ""),
        ("a = broken", "syntax 4:10", "rfc1.abnf"),
        ("a = gap\nmissing = SP", "undefined-rule 6:7", "web.abnf"),
    ];
    for (written, expected, offer) in table {
        assert_errors(&both(written), expected, offer);
    }
    // `WEB` is known to be another document, although it has a rule of that name.
    let options = with(&[("WEB", "web.abnf")], "a = <host, see [NET]>\nb = <word, see [WEB]>");
    assert_errors(&options, "unbound-prose 1:5", "`import(NET = \"…\")`");
}

#[test]
fn a_faulty_import_is_blamed() {
    let table = [
        (("B", "gone.abnf"), "unreadable"),
        (("B", "empty.abnf"), "no-rules"),
        (("a", "web.abnf"), "invalid-option"),
    ];
    for (second, expected) in table {
        let loaded = assert_errors(&with(&[("A", "rfc1.abnf"), second], "a = port"), expected, "");
        assert_eq!(loaded.diagnostics[0].culprit, Culprit::Import(1));
    }
}

#[test]
fn imported_rules_can_be_roots_and_be_found() {
    let rules = Some(strings(&["a", "web:HOST", "NET:host", "word"]));
    let grammar = grammar(&Options { rules, ..both("a = label") });
    let find = |name| grammar.find(name).map(|id| grammar[id].qualified_name());
    assert_eq!(find("Label").as_deref(), Ok("NET:label"));
    assert_eq!(find("WEB:Ho_st").as_deref(), Ok("WEB:Host"));
    assert!(find("host").unwrap_err().contains("`NET:host` or `WEB:Host`"));
    assert_eq!(grammar[grammar.roots[3]].qualified_name(), "WEB:word");
}

#[test]
fn only_reached_imports_decide_the_encoding() {
    assert_eq!(grammar(&both("a = port")).encoding, Encoding::Bytes);
    assert_eq!(grammar(&both("a = wide")).encoding, Encoding::Utf8);
}

#[test]
fn hooks_reach_into_imports() {
    let hooked = |hook, written| meaning(&Options { hooks: strings(&[hook]), ..both(written) });
    assert_eq!(
        hooked("missing", "a = gap"),
        "a = WEB:gap; WEB:gap = WEB:missing; WEB:missing @0 = ?"
    );
    assert_eq!(hooked("NET:port", "a = <port, see [NET]>"), "a @0 = 1*DIGIT");
}

#[test]
fn patches_replace_extend_and_add() {
    let table: [(&[&str], _, _); 11] = [
        (&["A = CR"], "a = <prose> (\nb = a", "a = CR; b = a"),
        (&["a = CR"], "a = SP\na = LF\na =/ BIT", "a = CR"),
        (&["a =/ b\nb = CR"], "a = SP", "a = (SP / b); b = CR"),
        (&["a = CR", "a = LF"], "a = SP", "a = LF"),
        (&["word = b\nb = CR"], "a = word", "a = WEB:word; b = CR; WEB:word = b"),
        (
            &["NET:port =/ label"],
            "a = <port, see [NET]>",
            "a = (1*DIGIT / NET:label); NET:label = ALPHA",
        ),
        (&["host = NET:host"], "a = host", "a = host; host = 1*NET:label; NET:label = ALPHA"),
        (&["a = NET:port"], "a = host", "a = 1*DIGIT"),
        (&["missing = SP"], "a = gap", "a = WEB:gap; missing = SP; WEB:gap = missing"),
        (&["CRLF = [CR] LF"], "a = CRLF", "a = CRLF; CRLF = ([CR] LF)"),
        (&["WSP =/ LF"], "a = WSP", "a = WSP; WSP = (WSP / LF)"),
    ];
    for (patches, written, expected) in table {
        assert_eq!(meaning(&patched(patches, written)), expected, "{patches:?}");
    }
    let extended = grammar(&patched(&["WSP =/ LF"], "a = SP"));
    assert_eq!(extended.rules.iter().filter(|rule| rule.name == "WSP").count(), 2);
}

#[test]
fn a_faulty_patch_is_blamed() {
    let table = [
        ("host = SP", "ambiguous-name 1:1", "`NET:host` or `WEB:Host`"),
        ("FAR:a = SP", "undefined-rule 1:1", "no import `FAR`"),
        ("b =/ SP", "missing-base 1:1", ""),
        ("a = CR\na = LF", "redefinition 2:1", ""),
        ("a = (", "syntax 1:5", "<patch 2>:1:5"),
        ("just words", "syntax 1:1", ""),
        ("", "no-rules", ""),
    ];
    for (patch, expected, offer) in table {
        let loaded = assert_errors(&patched(&["c = SP", patch], "a = SP"), expected, offer);
        assert_eq!(loaded.diagnostics[0].culprit, Culprit::Patch(1));
    }
}

#[test]
fn a_number_sign_in_a_folder_begins_no_section() {
    let base = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("number-sign");
    std::fs::create_dir_all(base.join("c#")).unwrap();
    let import = |(label, path): (&str, &str)| {
        std::fs::write(base.join(path), format!("host = {label:?}")).unwrap();
        abnf_compiler::Import { label: label.into(), path: path.into() }
    };
    let imports = [("X", "c#/uri.abnf"), ("Y", "other.abnf")].map(import).into();
    let inputs = vec![abnf_compiler::Input::Text("a = <host, see [uri]>".into())];
    let options = abnf_compiler::Options { base, imports, inputs, ..Default::default() };
    assert!(abnf_compiler::load(&options).grammar.unwrap().find("Y:host").is_err());
}
