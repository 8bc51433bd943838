//! Each of the corpus's grammars that loads gets through the rest of the compiler.

use abnf_compiler::emit::{self, Context};
use abnf_compiler::{Compiled, Input, Limits, Options, Tuning, load};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

/// The most tokens that rust-analyzer takes in one expansion.
const ANALYZER_LIMIT: usize = 2_097_152;

fn tokens(code: TokenStream) -> usize {
    let inside =
        |token| if let TokenTree::Group(group) = token { tokens(group.stream()) } else { 0 };
    code.into_iter().map(|token| 1 + inside(token)).sum()
}

#[test]
fn each_grammar_that_loads_is_compiled_and_emitted() {
    let (mut emitted, mut most) = (0, 0);
    for entry in abnf_conformance::path("grammars").read_dir().unwrap() {
        let path = entry.unwrap().path().display().to_string();
        let options = Options { inputs: vec![Input::File(path.clone())], ..Options::default() };
        let Some(grammar) = load(&options).grammar else { continue };
        let compiled = Compiled::new(&grammar, Limits::DEFAULT, Tuning::default()).expect(&path);
        let code = emit::grammar(&compiled, &Context::default(), &format_ident!("G"), &quote!());
        let count = tokens(code);
        assert!((100..ANALYZER_LIMIT / 4).contains(&count), "{path}: {count} tokens");
        most = most.max(count);
        emitted += 1;
    }
    assert_eq!(emitted, 36);
    println!("the largest expansion has {most} tokens");
}
