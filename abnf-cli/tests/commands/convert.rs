//! `abnf convert`.

use abnf_compiler::{Encoding, Import, Options};

use crate::support::{Run, assert_same_language, file};
use crate::{Folder, LIST};

impl Folder {
    fn options(&self, name: &str) -> Options {
        file(&self.0.path().join(name))
    }

    /// Converts as `call` says into the file `to`, which must be strict and mean what `original` does.
    fn convert(&self, call: &str, to: &str, original: &Options) -> Run {
        let notation = to.rsplit('.').next().unwrap();
        let run = self.run(&format!("convert {call} --to {notation}")).exits(0);
        self.write(to, &run.out);
        self.run(&format!("check --strict {to}")).exits(0);
        println!("{}", run.out);
        let [refused, matched] = assert_same_language([original, &self.options(to)], 1, 20);
        assert!(refused > 0 && matched > 0);
        run
    }
}

#[test]
fn the_language_survives_there_and_back() {
    let table = [
        ("g.abnf", LIST),
        (
            "g.abnf",
            "a_b := 2*4b | 3b *2%s\"aB\" 2*\"c'\" 0b 0*0\"x\" \"\"\nb ::= %x22.27 / %d48-57",
        ),
        (
            "g.abnf",
            "a = 1#( 2#3b ) 1*( 1*( \"-\" 1*( \"+\" 1*b ) ) \".\" )\nb = %x00-08 / %x80-FF CRLF",
        ),
        (
            "g.abnf",
            "a = %x20-D7FF %xE9 %x3B1-3C9 / a-b\na-b = a b\nb = HEXDIG digit\ndigit = \"z\"",
        ),
        ("g.ebnf", "big word = {'a' | 'B' | 'é\"'}-, 2 * [digit], DIGIT | ; digit = '(*' | \"'\";"),
        (
            "g.ebnf",
            "name = (ALPHA, {ALPHA | '_'}) - ('if' | 'in' | {'a'}); c = (VCHAR - ALPHA) - '\"';",
        ),
        ("g.ebnf", "a = {'x', 'y'} - ('xy', 'xy'), 'z' | 3 * (BIT - '0');"),
    ];
    for (name, text) in table {
        let folder = Folder::new(&[(name, text)]);
        let original = folder.options(name);
        folder.convert(name, "one.abnf", &original);
        folder.convert(name, "one.ebnf", &original);
        folder.convert("one.abnf", "two.ebnf", &original);
        folder.convert("one.ebnf", "two.abnf", &original);
    }
}

#[test]
fn imports_are_resolved_and_clashing_names_parted() {
    let folder = Folder::new(&[
        ("g.abnf", "a = <p, see [ONE]> <q, see [TWO]> x DIGIT\nx = \"0\"\nONE-x = \"!\""),
        ("one.abnf", "p = x DIGIT\nx = \"1\"\nDIGIT = \"d\""),
        ("two.abnf", "q = x\nx = \"2\"\nunreached = <prose>"),
    ]);
    let imports = ["ONE", "TWO"].map(|label| Import {
        label: label.to_owned(),
        path: format!("{}.abnf", label.to_lowercase()),
    });
    let original = Options {
        base: folder.0.path().into(),
        imports: imports.into(),
        ..folder.options("g.abnf")
    };
    let call = "g.abnf --import ONE=one.abnf --import TWO=two.abnf";
    folder.convert(call, "all.ebnf", &original);
    let run = folder.convert(call, "all.abnf", &original).prints("p = ONE-x-2 ONE-DIGIT\n");
    run.says("`TWO:x` is now `TWO-x`");
}

#[test]
fn comments_stay_where_they_were() {
    let written = "; Title (*draft*)\n\n; above\na := \"x\" ; first\n   ; between\n | b ; second\n\
                   b = SP\n\n; The end\n";
    let folder = Folder::abnf(written);
    let clean = "; Title (*draft*)\n\n; above\na = \"x\"  ; first\n    ; between\n  / b  ; second\n\n\
                 b = SP\n\n; The end\n";
    assert_eq!(folder.run("convert g.abnf --to abnf").exits(0).out, clean);
    assert_eq!(Folder::abnf(clean).run("convert g.abnf --to abnf").out, clean);

    let ebnf = folder.run("convert g.abnf --to ebnf").exits(0).prints("(* Title ( *draft* ) *)");
    folder.write("g.ebnf", ebnf.out);
    let back = folder.run("convert g.ebnf --to abnf");
    ["Title", "above", "first", "between", "second", "The end"].into_iter().fold(back, Run::prints);
}

#[test]
fn a_grammar_is_extracted_from_a_document() {
    let document = "# Dates\n\nSome prose.\n\n```abnf\n  day = 2DIGIT ; of the month\n```\n";
    let run = Folder::new(&[("doc.md", document)]).run("convert doc.md --to abnf").exits(0);
    assert_eq!(run.out, "day = 2DIGIT  ; of the month\n");
}

#[test]
fn what_the_target_cannot_express_is_reported() {
    let folder = Folder::abnf("a = %x80-FF \"x\"\nb = \"{\" <counted bytes>");
    let run = folder.run("convert g.abnf --rules a --to ebnf").exits(0).prints("? %x80-FF ?");
    run.says("EBNF has no notation for %x80-FF");

    let run = folder.run("convert g.abnf --hook b --to abnf").exits(0).prints("<counted bytes>");
    run.says("`--hook b`").prints("; Read this grammar with `--hook b`.");
}

#[test]
fn the_encoding_is_kept_or_reported() {
    let folder = Folder::new(&[("g.abnf", "a = 1*%xE9"), ("wide.abnf", "a = %x80-100")]);
    let original = Options { encoding: Some(Encoding::Utf8), ..folder.options("g.abnf") };
    for to in ["utf8.abnf", "utf8.ebnf"] {
        folder.convert("g.abnf --encoding utf-8", to, &original);
    }
    folder.run("convert g.abnf --encoding utf-16 --to abnf").exits(0).says("`--encoding utf-16`");
    folder.run("convert wide.abnf --encoding bytes --to ebnf").exits(0).says("`--encoding bytes`");
}

#[test]
fn an_exception_that_leaves_nothing_matches_nothing() {
    let folder = Folder::new(&[("g.ebnf", "a = 'x' - ('x' | 'y') | 'é';")]);
    folder.convert("g.ebnf", "g.abnf", &folder.options("g.ebnf")).prints("%x110000");
}

#[test]
fn a_comment_in_a_legacy_code_page_gets_a_warning() {
    let folder = Folder::new(&[]);
    folder.write("g.abnf", b"a = SP ; \xEF\xF0\xEE\xE1\xE5\xEB\n");
    folder.run("convert g.abnf --to ebnf").exits(0).says("read as Windows-1252");
}
