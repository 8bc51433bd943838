//! Each of the corpus's grammars that loads gets through the rest of the compiler.

use abnf_compiler::emit::{self, Context};
use abnf_compiler::{Compiled, Input, Limits, Options, Tuning, load};
use quote::{format_ident, quote};

#[test]
fn each_grammar_that_loads_is_compiled_and_emitted() {
    let mut emitted = 0;
    for entry in abnf_conformance::path("grammars").read_dir().unwrap() {
        let path = entry.unwrap().path().display().to_string();
        let options = Options { inputs: vec![Input::File(path.clone())], ..Options::default() };
        let Some(grammar) = load(&options).grammar else { continue };
        let compiled = Compiled::new(&grammar, Limits::DEFAULT, Tuning::default()).expect(&path);
        let code = emit::grammar(&compiled, &Context::default(), &format_ident!("G"), &quote!());
        assert!(!code.is_empty(), "{path}");
        emitted += 1;
    }
    assert_eq!(emitted, 36);
}
