//! A rule for what a type's selector names, where that is not just one rule.

use super::draft::Draft;
use super::find::Directory;
use super::selector::{Selector, is_word};
use super::{Expr, ExprKind, RuleId};
use crate::diagnostic::{brief, escape};

/// Whether a selector is the name of a rule, or can only be meant as one.
pub(super) fn is_name(selector: &str, directory: &Directory<'_>) -> bool {
    directory.find(selector).is_ok() || is_word(selector)
}

/// Adds the rule. The rest of the rules that its parts stand in need not be sound.
pub(super) fn draft(
    text: &str,
    directory: &Directory<'_>,
    drafts: &mut Vec<Draft>,
    from_own: &[bool],
) -> Result<RuleId, String> {
    let body = |rule: RuleId| Some(&drafts[rule.index()].body);
    let (near, far): (Vec<_>, Vec<_>) =
        (0..from_own.len() as u32).map(RuleId).partition(|rule| from_own[rule.index()]);
    let (mut parts, mut findings, mut owner) = (Vec::<Expr>::new(), Vec::new(), None);
    // The parts are preferred in the order in which the selector names them.
    for path in Selector::read_each(text, &|name| directory.find_or_explain(name))? {
        let mut sites = path.sites(&near, &body);
        if sites.is_empty() {
            sites = path.sites(&far, &body);
        }
        if sites.is_empty() {
            let text = escape(&brief(text));
            return Err(format!(
                "`{text}` stands nowhere in the grammar: write the elements as the grammar does"
            ));
        }
        for (rule, site) in sites {
            if parts.iter().any(|part| part.is_like(&site)) {
                continue;
            }
            let (draft, mut faulty) = (&drafts[rule.index()], false);
            site.walk(&mut |expr| faulty |= matches!(expr.kind, ExprKind::Unknown));
            findings.extend(draft.findings.iter().filter(|_| faulty).cloned());
            owner.get_or_insert(draft.owner);
            parts.push(site);
        }
    }
    let owner = owner.expect("a selector has a path, and each has a site");
    let body = Expr { span: parts[0].span, kind: ExprKind::Alternation(parts) };
    drafts.push(Draft { body, alias: None, hook: None, owner, findings });
    Ok(RuleId(drafts.len() as u32 - 1))
}
