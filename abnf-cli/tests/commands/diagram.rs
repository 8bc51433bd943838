//! `abnf diagram`.

use crate::{Folder, LIST};

fn values<'a>(page: &'a str, attribute: &str) -> Vec<&'a str> {
    page.split(attribute).skip(1).map(|rest| rest.split('"').nth(1).unwrap()).collect()
}

#[test]
fn every_link_of_the_page_leads_to_one_of_its_rules() {
    let folder = Folder::new(&[
        ("g.abnf", "a = word <word, see [LIB]> DIGIT HEXDIG\nword = \"w\"\nDIGIT = \"d\""),
        ("lib.abnf", LIST),
    ]);
    let call = "diagram g.abnf --import LIB=lib.abnf";
    let page = folder.run(call).exits(0).out;
    let ids = values(&page, "<section id=");
    let expected = ["a", "word", "DIGIT", "LIB:word", "core.ALPHA", "core.DIGIT", "core.HEXDIG"];
    assert_eq!((&ids[..], page.matches("<svg").count()), (&expected[..], 7));
    for link in values(&page, "href=") {
        assert!(ids.contains(&link.strip_prefix('#').unwrap()), "{link}");
    }
    assert_eq!(page, folder.run(call).out);
}

#[test]
fn one_rule_gives_a_picture_that_stands_alone() {
    let run = Folder::abnf("a = 2*3b [%s\"x\"]\nb = %x30-39").run("diagram g.abnf a").exits(0);
    assert!(run.out.starts_with("<svg") && !run.out.contains("href="));
    run.prints("<style").prints("2 to 3 times").prints("%s&quot;x&quot;");
}

#[test]
fn markup_in_a_grammar_stays_text() {
    let folder = Folder::new(&[
        ("g.abnf", "a = \"</svg><script>\" ; </pre><script>"),
        ("g.ebnf", "a = 'é</svg><script>' - '<script>';"),
    ]);
    for call in ["g.abnf", "g.abnf a", "g.ebnf", "g.ebnf a"] {
        let run =
            folder.run(&format!("diagram {call}")).exits(0).prints("&lt;/svg&gt;&lt;script&gt;");
        assert!(!run.out.contains("<script"), "{}", run.out);
    }
}
