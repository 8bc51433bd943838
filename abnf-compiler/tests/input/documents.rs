//! Grammars in RFC text, xml2rfc XML and Markdown.

use abnf_compiler::{Culprit, Options};

use crate::support::imports;
use crate::{assert_errors, meaning, saved, text};

const PAGED: &str = "\
Request for Comments: 0

1.  Greetings

   A greeting, where the count of names
   n = 1, is written thus:

      greeting = word SP name   ; who
               / word

Writer                       Informational                      [Page 1]
\u{C}
RFC 0                          Greetings                      April 2001

               / name
      word     = 1*ALPHA
      ; names are short

      name     = 1*8ALPHA

                 [ DIGIT ]

         Note: this is indented, but no part of the rule.

1.1.  Examples

      name=Ann
      word = $1
      size = length + 1;

2.  Farewells

   farewell = \"bye\" /
   word

   word = 1*ALPHA
";

const GREETINGS: &str =
    "greeting = ((word SP name) / word / name); word = 1*ALPHA; name = (1*8ALPHA [DIGIT])";

fn section(wanted: &str, options: Options) -> Options {
    Options { section: Some(wanted.to_owned()), ..options }
}

#[test]
fn rules_are_picked_from_running_text() {
    let options = saved("rfc0.txt", PAGED);
    assert_eq!(meaning(&options), format!(r#"{GREETINGS}; farewell = ("bye" / word)"#));
    for wanted in ["1", "1.", "Section 1", "greetings"] {
        assert_eq!(meaning(&section(wanted, options.clone())), GREETINGS);
    }
    assert_eq!(meaning(&section("1, 2", options.clone())), meaning(&options));
    assert_eq!(meaning(&saved("crlf.txt", PAGED.replace('\n', "\r\n"))), meaning(&options));
    assert_eq!(meaning(&saved("no-feeds.txt", PAGED.replace('\u{C}', ""))), meaning(&options));
}

#[test]
fn a_misprint_is_reported_where_the_document_has_it() {
    let misprinted = |from, to| saved("rfc0.txt", PAGED.replace(from, to));
    assert_errors(&misprinted("/ name", "/ nmae"), "undefined-rule 15:18", "rfc0.txt:15:18");
    assert_errors(&misprinted("1*8ALPHA", "8*1ALPHA"), "reversed-bounds 19:18", "");
    assert_errors(&misprinted("word SP name", "word, name"), "syntax 8:22", "");
}

#[test]
fn a_section_must_have_rules() {
    let options = saved("rfc0.txt", PAGED);
    let loaded = assert_errors(&section("7", options.clone()), "unknown-section", "`1` and `2`");
    assert_eq!(loaded.diagnostics[0].culprit, Culprit::Section);
    assert_errors(&section("1.1", options), "unknown-section", "no rules in section `1.1`");
    assert_errors(&section("1", text("a = SP")), "invalid-option", "whole document");
    assert_errors(&saved("plain.md", "# Title\n\nWords.\n"), "no-rules", "`plain.md` has no rules");
}

#[test]
fn the_collected_grammar_is_the_default_unless_it_has_a_rival() {
    let document = |body: &str| {
        let appendix = "Appendix A.  Collected ABNF\n\n   a = b c\n   b = SP\n";
        saved("draft.txt", format!("1.  Syntax\n\n{body}\n\n   c = LF\n\n{appendix}"))
    };
    assert_eq!(meaning(&document("   b = %x20\n   sample = CR")), "c = LF; a = (b c); b = SP");

    let rivals = document("   b = CR\n   top = b");
    assert_errors(&rivals, "redefinition 11:4", "`section = \"1\"` or `section = \"A\"`");
    assert_eq!(meaning(&section("1", rivals.clone())), "b = CR; top = b; c = LF");
    let importer =
        Options { base: rivals.base, imports: imports(&[("D", "draft.txt#1")]), ..text("x = b") };
    assert_eq!(meaning(&importer), "x = D:b; D:b = CR");
}

#[test]
fn the_section_of_an_import_is_no_part_of_its_name_and_needs_a_document() {
    let base = saved("rfc1.txt", "1.1.  Syntax\n\n   b = CR\n   top = b\n").base;
    std::fs::write(base.join("other.abnf"), "b = LF").unwrap();
    let importer = |other| Options {
        base: base.clone(),
        imports: imports(&[("D", "rfc1.txt#1.1"), ("O", other)]),
        ..text("b = <b, see [RFC1]>")
    };
    assert_eq!(meaning(&importer("other.abnf")), "b = CR");
    let errors = abnf_compiler::load(&importer("other.abnf#9")).diagnostics;
    assert_eq!(errors[0].message, "`#section` needs a whole document");
}

fn xml(declarations: &str, code: &str) -> Options {
    let document = format!(
        "<?xml version='1.0'?>\n<!DOCTYPE rfc [{declarations}]>\n<rfc><middle>
<section title='One'><t>x = y &elsewhere;</t><artwork>z = SP</artwork>
<section anchor='inner'><name>In <em>depth</em></name>{code}</section></section>
</middle><back><section><name>Last</name>
<artwork type='abnf2616'><![CDATA[last = \"<&>\"]]></artwork></section></back></rfc>"
    );
    saved("draft.xml", document)
}

#[test]
fn xml_gives_its_marked_blocks() {
    let code = "<sourcecode type='abnf'><!-- x --><b>a</b> = &quot;&#x41;&q; &lt;SP, see \
                <xref target='RFC5234' section='B.1'/>&gt;</sourcecode>";
    let options = xml("<!ENTITY q '<i>&quot;</i>'><!ENTITY elsewhere SYSTEM 'other.xml'>", code);
    assert_eq!(meaning(&options), r#"a = ("A" SP); last = "<&>""#);
    for wanted in ["1", "1.1", "inner", "In depth", "One"] {
        assert_eq!(meaning(&section(wanted, options.clone())), r#"a = ("A" SP)"#);
    }
    assert_eq!(meaning(&section("Appendix A", options)), r#"last = "<&>""#);
    let unmarked = "<rfc><artwork>a = SP</artwork><artwork>+--+ &art;</artwork></rfc>";
    assert_eq!(meaning(&saved("old.xml", unmarked)), "a = SP");
}

#[test]
fn xml_opens_no_file_and_bounds_its_entities() {
    let code = "<sourcecode type='abnf'>a = &e9;</sourcecode>";
    let level = |n: usize| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10));
    let laughs = "<!ENTITY e0 'SP '>".to_owned() + &(1..10).map(level).collect::<String>();
    let table = [
        ("<!ENTITY e9 SYSTEM 'draft.xml'>", code, "document 5:83", "is external"),
        ("", code, "document 5:83", "no usable declaration"),
        ("<!ENTITY e9 '&e9;'>", code, "limit 5:83", "expands too far"),
        (&laughs, code, "limit 5:83", "expands too far"),
        ("", "<sourcecode type='abnf' src='a.abnf'/>", "document 5:56", "another file"),
        (
            "",
            "<sourcecode type='abnf'>a = &lt;b&gt; c</sourcecode>",
            "unbound-prose 5:83, undefined-rule 5:93",
            "",
        ),
        ("", "<t>", "document 5:60", "not well formed"),
    ];
    for (declarations, code, expected, offer) in table {
        assert_errors(&xml(declarations, code), expected, offer);
    }
}

const MARKDOWN: &str = "\
---
# not a heading
--- middle

# One

```abnf
a = b
```

```python
# not a heading
x = 1
```

## Two {#two}

1.  In a list:

    ~~~~ ABNF
    b = SP
      / c
    ~~~~

<!--
```abnf
hidden = SP
```
-->

--- back

Three
=====

> ```abnf
> c = CR
> ```

~~~
d = LF
~~~
{: type=\"abnf\"}

```
unmarked = SP
```
";

#[test]
fn markdown_gives_its_fenced_blocks() {
    let options = saved("draft.md", MARKDOWN);
    assert_eq!(meaning(&options), "a = b; b = (SP / c); c = CR; d = LF");
    assert_eq!(meaning(&section("A", options.clone())), "c = CR; d = LF");
    for wanted in ["1.1", "two"] {
        assert_errors(&section(wanted, options.clone()), "undefined-rule 22:9", "draft.md:22:9");
    }
    let numbered = "# Title\n## 4. Old\n```\na = SP\n```\n## 7. New\n```\na = CR\n```\n";
    assert_eq!(meaning(&section("7", saved("numbered.md", numbered))), "a = CR");
    assert_eq!(
        meaning(&saved("wirth.md", "```ebnf\na = b b.\n```\n```ebnf\nb = 'x'.\n```")),
        "a = (b b); b = 'x'"
    );
}
