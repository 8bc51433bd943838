//! `abnf match`.

use serde_json::json;

use crate::{Folder, LIST};

#[test]
fn input_comes_from_files_standard_input_or_the_call() {
    let folder = Folder::new(&[("g.abnf", LIST), ("good", "(a 1)"), ("bad", "(a")]);
    assert_eq!(folder.feed("match g.abnf list", "()").exits(0).out, "<stdin>: match\n");
    let all = folder.feed("match g.abnf item --text -1 good bad -", "?").exits(1).out;
    let expected =
        "<text>: match\ngood: match\nbad: incomplete at offset 2\n<stdin>: mismatch at offset 0\n";
    assert_eq!(all, expected);
    folder.run("match g.abnf list absent . good").exits(2).says("`absent`").prints("good: match");
}

#[test]
fn faults_in_rules_that_are_not_reached_do_not_count() {
    Folder::abnf("a = \"x\"\nb = <prose>").run("match g.abnf A --text x").exits(0);
}

#[test]
fn each_line_is_matched_alone_and_a_mismatch_gets_a_caret() {
    let run = Folder::abnf(LIST).feed("match g.abnf number --lines", "1\r\n2x\n\n3").exits(1);
    let expected = "<stdin>:1: match\n<stdin>:2: mismatch at offset 1\n\
                    <stdin>:3: incomplete at offset 0\n<stdin>:4: match\n";
    assert_eq!(run.out, expected);
    run.says("<stdin>, line 2, column 2: expected DIGIT or the end of the input\n  2x\n   ^\n");
}

#[test]
fn a_hint_comes_only_when_line_ends_alone_are_at_fault() {
    let folder = Folder::abnf("word = 1*ALPHA\nlines = 1*(word CRLF)\npair = word CRLF word");
    let table = [
        ("word", "ab\n", Some("without its final line end")),
        ("word", "ab\r\n", Some("without its final line end")),
        ("lines", "a\nb\r\n", Some("CRLF in place of LF")),
        ("pair", "a\nb\n", Some("and no final line end")),
        ("lines", "a", Some("the last too")),
        ("word", "a1\n", None),
        ("lines", "a\n1\n", None),
    ];
    for (rule, input, hint) in table {
        for encoding in ["bytes", "utf-16"] {
            let run = folder.feed(&format!("match g.abnf {rule} --encoding {encoding}"), input);
            assert_eq!(run.err.contains("hint"), hint.is_some(), "{input:?}: {}", run.err);
            run.exits(1).says(hint.unwrap_or_default());
        }
    }
}

#[test]
fn the_tree_is_printed_as_text_or_json() {
    let folder = Folder::abnf(LIST);
    let expected = "<stdin>: match\nlist 0..6\n  item 1..3\n    word 1..3 \"ab\"\n  \
                    item 4..5\n    number 4..5 \"7\"\n";
    assert_eq!(folder.feed("match g.abnf list --tree", "(ab 7)").exits(0).out, expected);

    let answers = folder.feed("match g.abnf list --tree --lines --format json", "(a 7)\n(+").json();
    let item = |rule, start: u32, text| {
        let leaf =
            json!({ "rule": rule, "start": start, "end": start + 1, "text": text, "children": [] });
        json!({ "rule": "item", "start": start, "end": start + 1, "children": [leaf] })
    };
    assert_eq!(
        answers[0]["tree"]["children"],
        json!([item("word", 1, "a"), item("number", 3, "7")])
    );
    assert_eq!((&answers[1]["kind"], &answers[1]["offset"]), (&json!("mismatch"), &json!(1)));
}

#[test]
fn a_deep_tree_gives_output_in_proportion() {
    let (folder, input) = (Folder::abnf("a = \"x\" [a]"), "x".repeat(20_000));
    for format in ["text", "json"] {
        let run = folder.feed(&format!("match g.abnf a --tree --format {format}"), &input).exits(0);
        assert!((input.len()..200 * input.len()).contains(&run.out.len()));
    }
}

#[test]
fn limits_are_told_from_mismatches() {
    let (folder, deep) = (Folder::abnf(LIST), "(".repeat(300) + &")".repeat(300));
    folder.feed("match g.abnf list", &deep).exits(1).prints("limit at").says("--max-depth");
    folder.feed("match g.abnf list --max-depth 400", &deep).exits(0);
    folder.feed("match g.abnf list --max-work 0", "(a)").exits(1).says("max_work");
    folder.feed("match g.abnf list --max-memory 1", &deep).exits(1).says("max_memory");
}

#[test]
fn utf16_offsets_count_units() {
    let folder = Folder::abnf("a = 1*%x1F600-1F64F");
    let call = "match g.abnf a --encoding utf-16 --tree";
    folder.feed(call, "😀😀!").exits(1).prints("offset 4").says("column 3");
    folder.feed(call, b"\xFE\xFF\xD8\x3D\xDE\x00").exits(0).prints("a 0..2 \"😀\"");
    folder.feed(call, b"\xFF\xFE\x3D\xD8\x00").exits(2).says("not well-formed");
    folder.feed(call, b"\x80").exits(2).says("neither UTF-8 nor");
}

#[test]
fn json_lines_carry_any_bytes() {
    let (folder, call) = (Folder::abnf("a = LF / %xFF"), "match g.abnf a --json-lines");
    folder.feed(call, "{\"input\":\"\\n\"}\n{\"input_hex\":\"ff\"}").exits(0).prints(":2: match");
    for line in ["x", "{}", r#"{"input_hex":"f"}"#, r#"{"input_hex":"+f"}"#] {
        folder.feed(call, line).exits(2).says("line 1 is neither");
    }
}
