//! The code in the README and the manual, as documentation tests. It uses the grammars here.

#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme: "../README.md",
    attribute: "../docs/attribute.md",
    grammar_input: "../docs/grammar-input.md",
    in_words: "../docs/in-words.md",
    matching: "../docs/matching.md",
    limits: "../docs/limits.md",
    reading: "../docs/reading.md",
    writing: "../docs/writing.md",
    typed: "../docs/typed.md",
}
