//! `abnf explain` and `abnf expand`.

use crate::{Folder, LIST};

#[test]
fn explain_gives_each_rules_engine_and_reason() {
    let folder =
        Folder::abnf("pair = 2DIGIT\nmirror = \"a\" mirror \"a\" / \"b\" mirror \"b\" / \"\"");
    let table = folder.run("explain g.abnf").exits(0).prints("encoding: bytes\n");
    table.prints("\npair    tuned         3       0\nmirror  ");

    let mirror = folder.run("explain g.abnf mirror --format json").exits(0).json();
    assert_eq!(mirror.len(), 1);
    assert_ne!(mirror[0]["engine"], "tuned");
    assert!(mirror[0]["reasons"][0].is_string());
}

#[test]
fn explain_tells_a_type_from_its_rules_matcher() {
    let folder =
        Folder::abnf("list = *( SP hex ) \"h\" / *( SP num )\nnum = 1*DIGIT\nhex = 1*HEXDIG");
    let engine = |call: &str| {
        let line =
            &folder.run(&format!("explain g.abnf list --format json {call}")).exits(0).json()[0];
        format!("{} {}", line["of"], line["engine"])
    };
    assert_eq!(engine(""), r#""matcher" "tuned""#);
    assert_eq!(engine("--field num --field hex"), r#""type" "both""#);
    folder.run("explain g.abnf list").exits(0).says("--field");
    folder.run("explain g.abnf num --field hex").exits(2).says("hex");
}

#[test]
fn explain_heeds_the_limits() {
    let folder = Folder::abnf(LIST);
    assert_eq!(folder.run("explain g.abnf list --format json").json()[0]["engine"], "tuned");
    folder.run("explain g.abnf list --max-depth 100000").exits(0).prints("max_depth");
}

#[test]
fn expand_gives_formatted_rust() {
    let call =
        "expand g.abnf --rules list --name Lists --crate my::runtime --hook word=words::read";
    let run = Folder::abnf(LIST).run(call).exits(0).prints("pub struct Lists;\n");
    let run = run.prints("pub fn list<").prints("my::runtime").prints("words::read");
    assert!(!run.out.contains("pub fn item<"));
    syn::parse_file(&run.out).unwrap();
}

#[test]
fn expand_refuses_what_is_not_rust() {
    for flag in ["--name fn", "--crate 1", "--hook word=a-b"] {
        Folder::abnf(LIST).run(&format!("expand g.abnf {flag}")).exits(2).says("is not a Rust");
    }
}
