//! Huge, deep and mangled grammars.

use abnf_compiler::{Code, Notation, Options, load};

use crate::support::{grammar, rendered};
use crate::{assert_errors, saved, text};

fn ebnf(written: &str) -> Options {
    Options { notation: Some(Notation::Ebnf), ..text(written) }
}

#[test]
fn groups_nest_up_to_the_limit() {
    let nested = |depth| format!("a = {}SP{} ;", "[".repeat(depth), "]".repeat(depth));
    for notation in [text, ebnf] {
        assert_eq!(grammar(&notation(&nested(256))).roots.len(), 1);
        assert_errors(&notation(&nested(257)), "limit 1:261", "256 deep");
        assert_errors(&notation(&nested(100_000)), "limit 1:261", "256 deep");
    }
    assert_errors(&ebnf(&"(* ".repeat(100_000)), "limit 1:769", "256 deep");
}

#[test]
fn a_file_has_a_size_limit() {
    assert_errors(&saved("huge.abnf", vec![b' '; (16 << 20) + 1]), "limit", "16 MiB");
}

fn chain(rules: usize, body: impl Fn(usize) -> String) -> String {
    (0..rules).map(|index| format!("r{index} = {}\n", body(index))).collect()
}

#[test]
fn a_long_chain_of_rules_loads() {
    let written = chain(100_000, |index| format!("r{}", index + 1)) + "r100000 = SP / r0";
    assert_eq!(grammar(&text(&written)).roots.len(), 100_001);
}

#[test]
fn a_long_cycle_is_one_error() {
    let written = chain(20_000, |index| format!("r{}", (index + 1) % 20_000));
    assert_errors(&text(&written), "endless-recursion 1:1", "and 19988 others");
}

#[test]
fn the_number_of_errors_is_capped() {
    let loaded = load(&text(&chain(20_000, |index| format!("lost{index}"))));
    let last = loaded.diagnostics.last().unwrap();
    assert_eq!((loaded.diagnostics.len(), last.code), (201, Code::Omitted));
    assert_eq!(last.message, "further errors not shown: 19800");
}

#[test]
fn mangled_text_gives_a_grammar_or_errors_that_can_be_shown() {
    let samples = [
        ("m.abnf", "a = 1*2(b / %x30-39) [<b>] ; é\nb =/ %s\"x\"\n  1#a\nb = <c, see [X]>\n"),
        ("m.ebnf", "(* é *) a b = 2 * {c} - 'x', (/ ? y ? /);\nc = \"z\" a b | c-c."),
        ("m.txt", "1.  One\n\n   a = b /\n\nX [Page 1]\n\u{C}\nRFC 1\n     SP\n   b = é\n"),
        ("m.md", "# One {#x}\n> ```abnf\n> a = b\n> ```\n~~~\nb = é\n~~~\n{: .abnf}\n"),
        (
            "m.xml",
            "<rfc><section><name>é</name><artwork type='abnf'>a = &lt;<xref target='X'/>&gt; b</artwork></section></rfc>",
        ),
    ];
    let intruders =
        ["", "\n", "é", "\u{A0}", "(", ")", "\"", "'", "<", "=", ":", "%", "-", "*", "&"];
    for (name, sample) in samples {
        for (index, (at, character)) in sample.char_indices().enumerate() {
            let (before, after) = (&sample[..at], &sample[at + character.len_utf8()..]);
            let chosen = intruders.iter().cycle().skip(index).step_by(4).take(4);
            let replaced = chosen.map(|intruder| format!("{before}{intruder}{after}"));
            for mangled in replaced.chain([before.to_owned()]) {
                let loaded = load(&saved(name, &mangled));
                let failed = loaded.diagnostics.iter().any(|found| found.is_error());
                assert_eq!(loaded.grammar.is_none(), failed, "{mangled}\n{}", rendered(&loaded));
                assert_eq!(rendered(&loaded).is_empty(), loaded.diagnostics.is_empty());
            }
        }
    }
}
