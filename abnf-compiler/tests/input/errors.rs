//! Faulty ABNF, and how its errors are shown.

use abnf_compiler::{Culprit, Input, Options, load};

use crate::support::{file, rendered};
use crate::{assert_errors, folder, saved, text};

#[test]
fn each_fault_has_one_error_that_says_what_to_write() {
    let table = [
        ("a = nmae nmae\nname = SP", "undefined-rule 1:5", "did you mean `name`?"),
        ("a = elsewhere", "undefined-rule 1:5", "`import`"),
        ("a = u_custom", "undefined-rule 1:5", "`hooks`"),
        ("a = 1*<any text>", "unbound-prose 1:7", "`patch = \"a = …\"`"),
        ("a = <b, see [FAR], Section 1>", "unbound-prose 1:5", "`import(FAR = \"…\")`"),
        ("CHAR = <any CHAR of RFC 5234 except NUL>", "unbound-prose 1:8", "`hooks`"),
        ("CHAR = <Defined in RFC 99>", "unbound-prose 1:8", "`import(RFC99 = \"…\")`"),
        ("a =/ SP a\na =/ CR a", "missing-base 1:1", "as another `file`"),
        ("a = SP\na = CR", "redefinition 2:1", "<grammar>:1:1"),
        ("Name = SP\nname = CR", "redefinition 2:1", "names ignore case"),
        ("a-b = SP\na_b = CR", "name-clash 2:1", "the Rust name `a_b`"),
        ("type = SP\ntype- = CR", "name-clash 2:1", "<grammar>:1:1"),
        ("a = 'x'", "single-quotes 1:5", "`%s\"x\"`"),
        ("a = %s'x'", "single-quotes 1:5", "`\"x\"` for any"),
        ("a = \"café\"", "non-ascii 1:9", "`%xC3.A9`"),
        ("a = \"\t\"", "non-ascii 1:6", "`%x09`"),
        ("a = “x”", "non-ascii 1:5", "the ASCII character `\"`"),
        ("a = \"x”", "non-ascii 1:5", "curly quote"),
        ("a = SP ； some words", "non-ascii 1:8", "the ASCII character `;`"),
        ("； some words\na = SP", "non-ascii 1:1", "the ASCII character `;`"),
        ("a = %x30–39", "non-ascii 1:9", "the ASCII character `-`"),
        ("a = &SP CR", "foreign-operator 1:5", "not ABNF"),
        ("a = !SP CR", "foreign-operator 1:5", "`hooks`"),
        ("a = SP \\a", "foreign-operator 1:8", "back reference"),
        ("a = %^ SP", "foreign-operator 1:5", "anchor"),
        ("a = %x39-30", "reversed-bounds 1:5", "write `%x30-39`"),
        ("a = 3*2SP", "reversed-bounds 1:5", "write `2*3`"),
        ("a = %x100000000", "invalid-number 1:5", "too large"),
        ("a = 4294967296SP", "invalid-number 1:5", "too large"),
        ("a = %x30-39.41", "invalid-number 1:5", "mixes a range"),
        ("a = %x30-%x39", "invalid-number 1:5", "base twice"),
        ("a = %d1F", "invalid-number 1:5", "not decimal"),
        ("a = %x", "invalid-number 1:5", "lacks digits"),
        ("a = %20", "invalid-number 1:5", "no base"),
        ("a = \"x\" a", "endless-recursion 1:1", "never ends"),
        ("top = a\na = 1*b\nb = a / SP b", "endless-recursion 2:1", "runs through `b`"),
        ("a = b a\nb = SP b", "endless-recursion 1:1, endless-recursion 2:1", "`b`"),
        ("; nothing", "no-rules", "has no rules"),
        ("", "no-rules", "has no rules"),
        ("Some title\na = SP", "syntax 1:1", "a comment starts with `;`"),
        ("a = (SP\nb = a", "syntax 1:5", "add `)`"),
        ("a = [SP)", "syntax 1:8", "write `]`"),
        ("a = SP ) CR", "syntax 1:8", "closes nothing"),
        ("a = \"x\nb = a", "syntax 1:5", "not closed"),
        ("a = <x\nb = a \">\"", "syntax 1:5", "add `>`"),
        ("a =\nb = a", "syntax 1:3", "must follow"),
        ("a = SP / / CR", "syntax 1:8", "must follow"),
        ("a = SP* CR", "syntax 1:7", "a count comes first"),
        ("a = 2 SP", "syntax 1:5", "directly before"),
        ("a = SP+", "syntax 1:7", "`1*x`"),
        ("a = SP b = CR\nc = b", "syntax 1:10", "a line of its own"),
        ("a = SP\n2b = CR", "syntax 2:1", "not a rule name"),
        ("a = SP\na /= CR", "syntax 2:3", "write `=/`"),
        ("a = X:b", "syntax 1:5", "only a patch"),
        ("a = \"x\", \"y\";", "syntax 1:8", "notation = \"ebnf\""),
    ];
    for (written, expected, offer) in table {
        assert_errors(&text(written), expected, offer);
    }
}

#[test]
fn all_errors_come_at_once_and_the_names_are_known() {
    let written = "a = 'x' b %x2-1\nc = (d\nd = <what> a c";
    let expected = "single-quotes 1:5, undefined-rule 1:9, reversed-bounds 1:11, syntax 2:5, unbound-prose 3:5";
    assert_eq!(assert_errors(&text(written), expected, "").names, ["a", "c", "d"]);
}

#[test]
fn an_error_shows_each_place() {
    let options = saved("twice.abnf", "a = SP\n".to_owned() + &"\n".repeat(9) + "\tA = CR\n");
    let mut loaded = load(&options);
    loaded.diagnostics.truncate(1);
    let expected = "\
`a` has two different definitions: names ignore case, so `A` is the same rule
  --> twice.abnf:11:2
11 |     A = CR
   |     ^ defined again here
  --> twice.abnf:1:1
 1 | a = SP
   | ^ first defined here
   = help: rename one, write `=/` to add alternatives, or choose with `patch`";
    assert_eq!(rendered(&loaded), expected);
}

#[test]
fn a_line_is_shown_escaped_and_cut() {
    let shown = rendered(&load(&text("a = b ; \u{1B}[2J \u{202E}")));
    assert!(shown.contains(r"a = b ; \u{1b}[2J \u{202e}"), "{shown}");

    let padding = "SP ".repeat(1000);
    let shown = rendered(&load(&text(&format!("a = {padding}lost {padding}"))));
    let lines: Vec<Vec<char>> = shown.lines().map(|line| line.chars().collect()).collect();
    let caret = lines[3].iter().position(|&character| character == '^').unwrap();
    assert_eq!(lines[2][caret..caret + 4], ['l', 'o', 's', 't']);
    assert!(lines[2].len() < 130, "{shown}");
}

#[test]
fn a_missing_file_shows_the_path_tried_and_nothing_follows_from_it() {
    let base = folder(&[("here.abnf", "a = b")]);
    let mut options = file(&base, "here.abnf");
    options.inputs.push(Input::File("gone.abnf".to_owned()));
    let loaded = assert_errors(&options, "unreadable", base.join("gone.abnf").to_str().unwrap());
    assert_eq!(loaded.diagnostics[0].culprit, Culprit::Input(1));
    assert_eq!(loaded.files, [base.join("here.abnf")]);
    assert_errors(&file(&base, "."), "unreadable", "cannot read `.`");
    assert_errors(&saved("image.abnf", b"\x89PNG\r\n\x1A\n\0\0\0\0"), "unreadable", "not text");
    assert_errors(&Options::default(), "no-rules", "`file` or `grammar`");
}
