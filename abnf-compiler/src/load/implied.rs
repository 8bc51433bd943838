//! Documents whose notation allows white space between any two words.

use crate::diagnostic::{Code, Diagnostic};
use crate::document::Sentence;
use crate::grammar::is_abnf_itself;

/// The forerunners of ABNF that work so.
const NOTATIONS: [&str; 3] = ["rfc822", "rfc2068", "rfc2616"];

/// Whether a text may have such a sentence. This is quicker than finding its sentences.
pub(super) fn may_say_so(text: &str) -> bool {
    ["mplied", "822", "2068", "2616"].iter().any(|word| text.contains(word))
}

/// The warning, if a sentence says that the rules are to be read so.
pub(super) fn warning(sentences: &[Sentence]) -> Option<Diagnostic> {
    let is_denial = |sentence: &Sentence| {
        sentence.has(&[
            "not ", "no ", "n't", "remov", "unlike", "without", "explicit", "instead", "replac",
            "chang", "updat", "convert", "translat", "previous",
        ])
    };
    let says_so = |sentence: &&Sentence| {
        let implies =
            sentence.has(&["implied *lws", "implied lws", "implied linear", "implied white"]);
        let has_notation = sentence.has(&["augmented", "bnf notation", "abnf notation"])
            && sentence.has(&["bnf", "backus", "abnf"])
            && sentence.cites.iter().any(|cite| NOTATIONS.contains(&&*cite.name))
            && !sentence.cites.iter().any(|cite| is_abnf_itself(&cite.name));
        (implies || has_notation) && !is_denial(sentence)
    };
    let message =
        "this document relies on implied white space, and its rules are matched without any";
    let warning =
        Diagnostic::new(Code::ImpliedSpace, message).at(sentences.iter().find(says_so)?.span);
    Some(warning.help("use `patch` to write it into the rules that you need, wherever it may stand between words and separators"))
}
