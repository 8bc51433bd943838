//! Joins the diagnostics of reading and of resolving into what the user sees.

use super::parse::Loose;
use super::texts::{Content, Text};
use crate::diagnostic::{Code, Culprit, Diagnostic, Severity};
use crate::document::Outline;
use crate::options::Options;

/// How many errors are reported, and how many warnings.
const MAX_REPORTED: usize = 200;

pub(super) fn diagnostics(
    mut all: Vec<Diagnostic>,
    mut loose: Loose,
    texts: &[Text],
    options: &Options,
) -> Vec<Diagnostic> {
    // Where only some rules count, text outside any rule matters if it may be one that is missing.
    let lacks_a_rule = all.iter().any(is_about_a_missing_rule);
    if options.rules.is_none() || lacks_a_rule {
        all.append(&mut loose.own_strays);
    }
    if lacks_a_rule {
        all.extend(loose.imported_strays.into_iter().filter(Diagnostic::is_error));
    }
    if !loose.gaps.is_empty() {
        all.retain(|diagnostic| !is_about_a_missing_rule(diagnostic));
    }
    all.append(&mut loose.gaps);
    all.append(&mut loose.others);
    all.retain_mut(|diagnostic| fit_to_text(diagnostic, texts));
    for diagnostic in all.iter_mut().filter(|found| options.strict && found.code.is_tolerated()) {
        diagnostic.severity = Severity::Error;
        diagnostic.message += ", which `strict` forbids";
    }
    all.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span()));
    let warnings = all.split_off(all.partition_point(Diagnostic::is_error));
    capped(all, "errors").chain(capped(warnings, "warnings")).collect()
}

fn is_about_a_missing_rule(diagnostic: &Diagnostic) -> bool {
    use Code::{MissingBase, UnboundProse, UndefinedRule, UnknownRule};
    matches!(diagnostic.code, MissingBase | UnboundProse | UndefinedRule | UnknownRule)
}

/// Blames the option that names the diagnostic's text unless another is to blame, and says whether it is to be shown.
fn fit_to_text(diagnostic: &mut Diagnostic, texts: &[Text]) -> bool {
    let source = diagnostic.span().map(|span| span.source);
    let Some(text) = texts.iter().find(|text| Some(text.source) == source) else {
        return true;
    };
    if diagnostic.culprit == Culprit::Attribute {
        diagnostic.culprit = text.culprit;
    }
    let Content::Document(document, _) = &text.content else {
        return true;
    };
    if diagnostic.code == Code::Redefinition {
        offer_sections(diagnostic, &document.outline, text);
    }
    // A document has good reason to say a thing twice.
    diagnostic.code != Code::RepeatedDefinition
}

fn offer_sections(diagnostic: &mut Diagnostic, outline: &Outline, text: &Text) {
    let spans = diagnostic.labels.iter().rev().map(|label| label.span);
    let spans = spans.filter(|span| span.source == text.source);
    let sections: Vec<String> = spans.filter_map(|span| outline.name_at(span)).collect();
    let option = |section: &str| match text.culprit {
        Culprit::Import(_) => format!("`#{section}` after the import's path"),
        Culprit::Library => format!("an `import` whose path ends in `#{section}`"),
        _ => format!("`section = \"{section}\"`"),
    };
    diagnostic.help = Some(match &sections[..] {
        [one, other] if one != other => {
            format!("choose a part of the document with {} or {}", option(one), option(other))
        }
        [_, _] => {
            "read another part with `section`, or choose a definition with `patch`".to_owned()
        }
        _ => return,
    });
}

fn capped(diagnostics: Vec<Diagnostic>, kind: &str) -> impl Iterator<Item = Diagnostic> {
    let summary = diagnostics.get(MAX_REPORTED).map(|first| {
        let message = format!("further {kind} not shown: {}", diagnostics.len() - MAX_REPORTED);
        Diagnostic { severity: first.severity, ..Diagnostic::new(Code::Omitted, message) }
    });
    diagnostics.into_iter().take(MAX_REPORTED).chain(summary)
}
