//! Catch-alls: alternatives that begin with any word, beside siblings that each begin with their own.
//!
//! Such an alternative takes whatever a sibling refuses. `only_unknown` bars the siblings' words.

mod apply;
mod words;

pub use words::spelled;

use super::profile::Profiles;
use super::stated::{Misuse, Survey, misuse};
use super::{Expr, ExprKind, Grammar, references_in};
use crate::diagnostic::{Code, Diagnostic, brief};
use crate::source::Span;

/// How many names are looked through for an alternative's first element.
const MAX_HOPS: usize = 64;

/// One place at which `only_unknown` holds.
#[derive(Clone, Debug)]
pub struct CatchAll {
    /// The alternative's first element.
    pub site: Span,
    /// The elements, there or in the rule that it names, that are none of the words.
    head: Span,
    words: Expr,
}

/// An alternative that could be a catch-all.
pub struct Candidate<'a> {
    /// The alternative.
    pub alternative: &'a Expr,
    /// The others.
    pub siblings: Vec<&'a Expr>,
    /// The elements that take a word.
    pub head: &'a [Expr],
    /// Those after them.
    pub rest: &'a [Expr],
    /// The words that begin the siblings.
    pub words: Vec<Expr>,
}

/// Adds the alternatives in `expr` that are `wanted`.
fn find<'a>(
    expr: &'a Expr,
    profiles: &Profiles<'a>,
    wanted: &dyn Fn(&Expr) -> bool,
    found: &mut Vec<Candidate<'a>>,
) {
    let ExprKind::Alternation(_) = expr.kind else {
        return expr.parts().into_iter().for_each(|part| find(part, profiles, wanted, found));
    };
    let all = expr.alternatives();
    for (at, &alternative) in all.iter().enumerate() {
        if wanted(alternative) {
            let siblings = [&all[..at], &all[at + 1..]].concat();
            let (head, rest) = split(alternative, profiles);
            let words = words::leading(&siblings, profiles.of_row(head).chars, profiles);
            found.push(Candidate { alternative, siblings, head, rest, words });
        }
        find(alternative, profiles, wanted, found);
    }
}

/// An alternative's first element and the others. Where that is only the start of a word, as in
/// `ALPHA *DIGIT` or `"X-" token`, it comes with the rest of the word.
fn split<'a>(alternative: &'a Expr, profiles: &Profiles<'a>) -> (&'a [Expr], &'a [Expr]) {
    let inner = |expr: &&'a Expr| {
        if let ExprKind::Rule(rule) = expr.kind { profiles.body(rule) } else { None }
    };
    let bodies = std::iter::successors(Some(alternative), inner);
    let items = bodies.take(MAX_HOPS).last().unwrap_or(alternative).elements();
    let has_letters =
        |chars: abnf_format::ByteSet| chars.iter().any(|char| char.is_ascii_alphanumeric());
    let is_word = |&len: &usize| {
        let (head, next) = (profiles.of_row(&items[..len]), profiles.of_row(&items[len..]).first);
        let goes_on = has_letters(next) || b"-_.".iter().any(|&joiner| next.contains(joiner));
        !head.fixed && has_letters(head.chars) && !goes_on
    };
    items.split_at((1..items.len()).find(is_word).unwrap_or(items.len()))
}

/// Each rule that is an alternative, takes words of any length first, and has siblings with words.
pub fn candidates(grammar: &Grammar) -> Vec<Candidate<'_>> {
    let (profiles, mut found) = (Profiles::of_grammar(grammar), Vec::new());
    let wanted = |expr: &Expr| {
        let is_open = || {
            let head = profiles.of_row(split(expr, &profiles).0);
            head.max > 1 && !head.fixed && head.first.len() >= 10
        };
        matches!(expr.kind, ExprKind::Rule(_))
            && grammar.catch_alls.iter().all(|known| known.site != expr.span)
            && is_open()
    };
    profiles.bodies.iter().flatten().for_each(|body| find(body, &profiles, &wanted, &mut found));
    for Candidate { alternative, head, words, .. } in &mut found {
        // A word that it spells out itself is no more the sibling's than its own.
        let own = words::leading(&[alternative], profiles.of_row(head).chars, &profiles);
        let has_letter = |word: &Expr| {
            profiles.of(&spelled(word)).chars.iter().any(|char| char.is_ascii_alphabetic())
        };
        words.retain(|word| has_letter(word) && own.iter().all(|own| !own.is_like(word)));
    }
    found.retain(|candidate| !candidate.words.is_empty());
    found
}

/// Binds one entry of `only_unknown`.
pub(super) fn declare(
    survey: &Survey<'_>,
    selector: &str,
    misuses: &mut Vec<Misuse>,
) -> Vec<CatchAll> {
    let Ok(sites) = survey.sites(selector).map_err(|error| misuses.push((None, *error))) else {
        return Vec::new();
    };
    let is_named = |expr: &Expr| {
        let span = Expr::run(expr.elements()).span;
        sites.iter().any(|site| site.1.span == span)
    };
    let (mut all, mut is_alternative, name) = (Vec::new(), false, brief(selector));
    for (rule, body) in survey.rules() {
        let mut found = Vec::new();
        find(body, &survey.profiles, &is_named, &mut found);
        is_alternative |= !found.is_empty();
        for Candidate { alternative, head, words, .. } in
            found.into_iter().filter(|found| !found.words.is_empty())
        {
            let head = Expr::run(head);
            if let Some(other) = references_in(&head).iter().find_map(|&to| survey.obstacles[to]) {
                let message = format!(
                    "`{name}` begins with `{}`, which is recursive or has a hook",
                    survey.name(other)
                );
                let help = "use `patch` to make its first element a plain word";
                misuses.push((Some(rule), misuse(message, help).at(head.span)));
            }
            let words = Expr { kind: ExprKind::Alternation(words), span: head.span };
            let mut first = alternative;
            while let [inner, _, ..] = first.elements() {
                first = inner;
            }
            all.push(CatchAll { site: first.span, head: head.span, words });
        }
    }
    let (message, help) = match is_alternative {
        _ if !all.is_empty() => {
            for (rule, site) in
                sites.iter().filter(|site| all.iter().all(|one| !site.1.span.contains(one.site)))
            {
                let message = format!(
                    "`{name}` is no alternative beside words in `{}`, so it takes any word there",
                    survey.name(*rule)
                );
                let help = "if it should not, state the exception in a `patch`, as `a - b`";
                misuses.push((
                    Some(*rule),
                    Diagnostic::new(Code::Unbarred, message).at(site.span).help(help),
                ));
            }
            return all;
        }
        true => (
            format!("no sibling of `{name}` begins with a word that its first element could be"),
            "remove it from `only_unknown`, or state the exception in a `patch`, as `a - b`",
        ),
        false => (
            format!("`{name}` is nowhere a whole alternative"),
            "name the rule that stands between the `/`, or an alternative without a name as `first ..`",
        ),
    };
    misuses.push((None, misuse(message, help).at(sites[0].1.span)));
    all
}
