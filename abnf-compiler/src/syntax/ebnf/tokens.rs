//! The values of literals, and the errors for tokens that are not EBNF.

use super::{Context, Pair, Rule, range};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Excerpt, Span};
use crate::syntax::spacing::squeeze;
use crate::syntax::{self, NodeKind, abnf, lookalike};

/// The text that a literal stands for.
pub(super) fn literal(
    written: &str,
    span: Span,
    context: Context<'_>,
) -> Result<String, Box<Diagnostic>> {
    let (quote, rest) = written.split_at(1);
    let Some(content) = rest.strip_suffix(quote).filter(|_| rest.matches(quote).count() % 2 == 1)
    else {
        return Err(Diagnostic::new(Code::Syntax, "this literal is not closed on its line")
            .at(span)
            .help("a literal has no escapes: write `'\"'` or `\"'\"` for a quote")
            .into());
    };
    if context.guessed && !content.is_ascii() {
        return Err(guessed(span).into());
    }
    Ok(content.replace(&quote.repeat(2), quote))
}

pub(super) fn guessed(span: Span) -> Diagnostic {
    let message = "the file is not Unicode, so the characters in this literal are not known";
    Diagnostic::new(Code::NonAscii, message).at(span).help("save it as UTF-8")
}

/// What stands between two `?`. EBNF has no other way to name a control character or a range, so
/// an ABNF number there has its usual meaning. All else is prose.
pub(super) fn special(content: &str, span: Span) -> NodeKind {
    let content = squeeze(content);
    let plain = content.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"%.-".contains(&byte));
    let number = plain.then(|| abnf::number(&content, span).ok()).flatten();
    number.unwrap_or(NodeKind::Prose(content))
}

/// The error for a pair that swallows the rest of the text.
pub(super) fn fatal(excerpt: &Excerpt, pair: &Pair<'_>) -> Option<Diagnostic> {
    let start = pair.as_span().start();
    match pair.as_rule() {
        Rule::too_deep => Some(syntax::too_deep(excerpt.span(start..start + 1))),
        Rule::comment if pair.clone().into_inner().next_back()?.as_rule() == Rule::unclosed => {
            let open = excerpt.span(start..start + 2);
            let mut inner = pair.clone().into_inner().flatten();
            Some(match inner.find(|inner| inner.as_rule() == Rule::too_deep) {
                Some(deep) => fatal(excerpt, &deep)?,
                None => Diagnostic::new(Code::Syntax, "this comment is never closed")
                    .at(open)
                    .help("add `*)`; comments nest, so each `(*` inside needs one too"),
            })
        }
        _ => None,
    }
}

pub(super) fn stray(excerpt: &Excerpt, pair: &Pair<'_>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, "this text is not part of any rule")
        .at(excerpt.span(range(pair)))
        .help("a rule is `name = … ;`, and a comment is `(* … *)`")
}

pub(super) fn unexpected(written: &str, span: Span) -> Diagnostic {
    if let Some(error) = written.chars().next().and_then(|first| lookalike(first, span)) {
        return error;
    }
    let help = match written {
        "*" => "any number is written `{ x }`, and an exact number `3 * x`".to_owned(),
        "+" => "one or more is written `x, { x }`".to_owned(),
        "%" => "if this is ABNF, set `notation = \"abnf\"`".to_owned(),
        "=" => "a definition is `name = … ;`".to_owned(),
        _ if written == "…" || written.starts_with("..") => {
            "EBNF has no ranges: list the alternatives, or give the rule in ABNF as a `patch`"
                .to_owned()
        }
        _ => "put it in quotes to match it; a comment is `(* … *)`".to_owned(),
    };
    let message = format!("unexpected `{}` in a rule", crate::diagnostic::brief(written));
    Diagnostic::new(Code::Syntax, message).at(span).help(help)
}
