//! `--counted` and `--only-unknown`, in each command.

use crate::Folder;

const FRAMES: &str = r#"frames = 1*( text / blob / fixed )
text   = size ":" data ","
size   = %x31-39 *DIGIT
data   = *%x20-7E
blob   = "x" 4HEXDIG 1*OCTET
fixed  = "=" size 2( "/" data )
"#;

const FIELDS: &str = r#"field  = length / "Type:" 1*ALPHA / other
length = "Length" ":" 1*DIGIT
other  = 1*ALPHA ":" *VCHAR
"#;

#[test]
fn generated_sentences_have_data_of_their_sizes() {
    let folder = Folder::abnf(FRAMES);
    for encoding in ["bytes", "utf-8", "utf-16"] {
        let flags = format!("--counted data=size --counted 1*OCTET=4HEXDIG --encoding {encoding}");
        let sentences =
            folder.run(&format!("generate g.abnf frames --cover --count 50 {flags}")).exits(0);
        assert_eq!((sentences.out.lines().count(), &*sentences.err), (50, ""));
        folder.feed(&format!("match g.abnf frames --json-lines {flags}"), &sentences.out).exits(0);
    }
    folder.run("match g.abnf frames --text 2:a,b, --counted data=size").exits(1).says("column 5");
    folder
        .run("convert g.abnf --to abnf --counted data=size")
        .exits(0)
        .prints("`--counted data=size`");
    folder.run("convert g.abnf --to ebnf --counted 1*OCTET=4HEXDIG").exits(0).says("does not say");
    folder.run("check g.abnf --counted size=data").exits(2).says("--counted data=size");
    folder.run("check g.abnf --counted data").exits(2).says("write the data and its size");
}

#[test]
fn check_leads_from_a_catch_all_to_the_option() {
    let folder = Folder::abnf(FIELDS);
    let warned =
        folder.run("check g.abnf").exits(0).says("`other` is a catch-all: it takes \"LENGTH:\"");
    warned.says("--only-unknown other");
    folder.run("check g.abnf --only-unknown other").exits(0).prints("0 warnings");
    folder.run("match g.abnf field --text type:1").exits(0);
    folder.run("match g.abnf field --text type:1 --only-unknown other").exits(1).says("column 6");

    folder
        .write("c.abnf", folder.run("convert g.abnf --to abnf --only-unknown other").exits(0).out);
    folder.run("match c.abnf field --text type:1").exits(1).says("column 6");
    folder.run("match c.abnf field --text types:1").exits(0);
    folder.run("generate g.abnf field --cover --only-unknown other").exits(0);
}

#[test]
fn an_alternative_that_swallows_nothing_is_no_catch_all() {
    let grammar = "method = \"GET\" / token\ntoken = 1*ALPHA\nset = range / one\nrange = one \":\" one\none = 1*DIGIT / \"*\"";
    Folder::abnf(grammar).run("check g.abnf").exits(0).prints("0 warnings");
}

#[test]
fn a_whole_word_is_barred_and_no_other() {
    let cases = [
        ("Max-Age:", r#"1*ALPHA *( "-" 1*ALPHA ) ":" *VCHAR"#, "Max-Size:x"),
        ("Utf8:", r#"1*ALPHA *DIGIT ":" *VCHAR"#, "Utf16:x"),
        ("Length:", "1*ALPHA *VCHAR", "Lengthy:x"),
        ("Age=", "*( %x20-3A / %x3C-7E )", "Ages=x"),
        ("Len:", "line \";\"\nline = 1*ALPHA \":\" *( ALPHA / DIGIT )", "Lens:x;"),
    ];
    for (word, other, unknown) in cases {
        let folder = Folder::abnf(&format!("f = \"{word}\" 1*DIGIT / other\nother = {other}"));
        folder.run("check g.abnf").exits(0).says("`other` is a catch-all");
        let known = format!("{word}{}", &unknown[unknown.rfind('x').unwrap()..]);
        folder.run(&format!("match g.abnf f --text {known}")).exits(0);
        folder.run(&format!("match g.abnf f --text {known} --only-unknown other")).exits(1);
        folder.run(&format!("match g.abnf f --text {unknown} --only-unknown other")).exits(0);
    }
    let numbers = "n = \"0x\" 1*HEXDIG / decimal\ndecimal = 1*DIGIT";
    Folder::abnf(numbers).run("check g.abnf").exits(0).prints("0 warnings");
}
