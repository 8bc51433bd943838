//! Stored documents: RFC text, xml2rfc XML and Markdown.

use abnf_runtime::abnf;

use crate::support::{Cases, assert_both, names, run};

/// A test that reading the document, or a section of it, gives these rules and these answers.
macro_rules! document {
    ($test:ident: $file:literal $(# $section:literal)?, $names:expr, $table:expr) => {
        #[test]
        fn $test() {
            #[abnf(file = $file $(, section = $section)?)]
            struct Document;
            assert_eq!(names::<Document>(), $names);
            let grammar = [$file $(, "--section", $section)?];
            assert_both::<Document>(&grammar, &$table);
            let report = run(&[&["check", "--format", "json"], &grammar[..]].concat()).exits(0);
            assert_eq!(report.object()["rules"], $names.len());
        }
    };
}

const TEA: [&str; 5] = ["order", "blend", "cups", "reply", "minutes"];
const ORDER: Cases = ("order", &["BREW green", "brew white 12", "BREW ^oolong", "BREW black 12^3"]);
const REPLY: Cases = ("reply", &["200 black", "20^ black"]);
const MINUTES: Cases = ("minutes", &["3m", "3^s"]);

document!(text: "grammars/documents/memo.txt", TEA, [ORDER, REPLY, MINUTES]);
document!(text_with_crlf: "grammars/saved/memo-crlf.txt", TEA, [ORDER, REPLY]);
document!(text_by_number: "grammars/documents/memo.txt" # "2", ["order", "blend", "cups"], [ORDER]);
document!(text_by_title: "grammars/documents/memo.txt" # "Replies", ["reply", "blend"], [REPLY]);
document!(text_by_several: "grammars/documents/memo.txt" # "2.1, 4",
    ["cups", "minutes"], [MINUTES]);

const TICKET: Cases = ("ticket", &["B12", "B^B"]);

document!(collected: "grammars/documents/collected.txt", ["row", "seat", "ticket"], [TICKET]);
document!(appendix: "grammars/documents/collected.txt" # "A", ["row", "seat", "ticket"], [TICKET]);
document!(not_collected: "grammars/documents/collected.txt" # "1",
    ["ticket", "row", "seat", "sketch"], [TICKET]);
document!(first_rival: "grammars/documents/rivals.txt" # "1", ["code"], [("code", &["12", "^ab"])]);
document!(second_rival: "grammars/documents/rivals.txt" # "2",
    ["code"], [("code", &["abc", "^12"])]);

const PARCEL: Cases = ("parcel", &["<250g>", "<250^>", "^3"]);
const RECEIPT: Cases = ("receipt", &["&ab", "&am^p;ab"]);

document!(xml: "grammars/documents/draft.xml", ["parcel", "weight", "receipt"], [PARCEL, RECEIPT]);
document!(xml_by_number: "grammars/documents/draft.xml" # "2", ["receipt"], [RECEIPT]);
document!(xml_by_title: "grammars/documents/draft.xml" # "Parcel Labels",
    ["parcel", "weight"], [PARCEL]);
document!(xml_by_anchor: "grammars/documents/draft.xml" # "labels", ["parcel", "weight"], [PARCEL]);

const MOVE: Cases = ("move", &["e2-e4", "e2-e^9", "^3"]);
const RESULT: Cases = ("result", &["1-0", "1-^1"]);

document!(markdown: "grammars/documents/notes.md", ["move", "square", "result"], [MOVE, RESULT]);
document!(markdown_by_number: "grammars/documents/notes.md" # "1", ["move", "square"], [MOVE]);
document!(markdown_by_title: "grammars/documents/notes.md" # "Results", ["result"], [RESULT]);
document!(markdown_by_anchor: "grammars/documents/notes.md" # "board",
    ["square"], [("square", &["a1", "^i1"])]);

const ABNF_BITS: Cases = ("bits", &["oI", "o^x"]);
const EBNF_BITS: Cases = ("bits", &["oi", "o^I"]);

document!(untyped_xml: "grammars/documents/untyped.xml", ["bits"], [ABNF_BITS]);
document!(untyped_markdown: "grammars/documents/untyped.mkd", ["bits"], [ABNF_BITS]);
document!(known_by_content: "grammars/documents/markdown.spec", ["bits"], [ABNF_BITS]);
document!(ebnf_in_xml: "grammars/documents/ebnf.xml", ["bits", "bit"], [EBNF_BITS]);
document!(ebnf_in_markdown: "grammars/documents/ebnf.markdown", ["bits", "bit"], [EBNF_BITS]);

#[test]
fn rival_definitions_need_a_section_that_exists() {
    run(&["check", "grammars/documents/rivals.txt"]).exits(1);
    run(&["check", "grammars/documents/rivals.txt", "--section", "9"]).exits(2);
}
