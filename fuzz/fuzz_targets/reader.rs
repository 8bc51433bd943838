//! Any bytes, as any kind of grammar file, give a grammar that compiles or errors that render.

#![no_main]

use abnf_compiler::{Compiled, Input, Limits, Lists, Options, Tuning, emit, load};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // The choices come last, so that a real file makes a good seed.
    let Some((&choices, text)) = data.split_last() else { return };
    let extension =
        ["abnf", "ebnf", "abnf", "ebnf", "txt", "xml", "md", "abnf"][usize::from(choices % 8)];
    let folder = std::env::temp_dir().join(format!("abnf-fuzz-{}", std::process::id()));
    let (path, cited) = (folder.join(format!("own.{extension}")), folder.join("rfc1.txt"));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(cited, &text[text.len() / 2..]).unwrap();
    std::fs::write(&path, text).unwrap();
    let loaded = load(&Options {
        inputs: vec![Input::File(path.display().to_string())],
        // The second half of the text is RFC 1.
        library: (choices & 128 != 0).then(|| folder.display().to_string()),
        strict: choices & 8 != 0,
        lists: if choices & 16 != 0 { Lists::Sender } else { Lists::Recipient },
        section: (choices & 96 == 96).then(|| "1".to_owned()),
        ..Options::default()
    });
    std::fs::remove_dir_all(folder).unwrap();

    assert_eq!(loaded.grammar.is_none(), loaded.diagnostics.iter().any(|found| found.is_error()));
    for diagnostic in &loaded.diagnostics {
        let text = diagnostic.render(&loaded.sources);
        assert!(!text.contains(|char: char| char.is_control() && char != '\n'), "{text:?}");
    }
    let mut tuning = Tuning::default();
    (tuning.budget.states, tuning.budget.work) = (200, 10_000);
    if let Some(Ok(compiled)) =
        loaded.grammar.as_ref().map(|grammar| Compiled::new(grammar, Limits::DEFAULT, tuning))
    {
        emit::grammar(&compiled, &Default::default(), &quote::format_ident!("G"), &quote::quote!());
    }
});
