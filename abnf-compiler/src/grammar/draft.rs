//! Rules with their names resolved, before it is known which are used and whether those are sound.

use super::{Expr, ExprKind, HookId, RuleId};
use crate::diagnostic::Diagnostic;

/// One for each entry of the table, in its order, and then one for each helper.
pub(super) struct Draft {
    /// [`ExprKind::Unknown`] stands wherever there is a fault.
    pub body: Expr,
    /// The rule that this one is another name for. The body is a reference to it.
    pub alias: Option<RuleId>,
    pub hook: Option<HookId>,
    /// The table's entry that it was written in: itself, unless it is a helper.
    pub owner: RuleId,
    pub findings: Vec<Finding>,
}

/// A diagnostic that counts only if its rule is used.
#[derive(Clone)]
pub(super) struct Finding {
    pub diagnostic: Diagnostic,
    /// The name that is missing. Looking for the nearest is dear, so it waits for the report.
    pub missing: Option<String>,
}

impl From<Diagnostic> for Finding {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, missing: None }
    }
}

impl Draft {
    pub fn is_faulty(&self) -> bool {
        self.hook.is_none() && self.findings.iter().any(|finding| finding.diagnostic.is_error())
    }
}

/// Each rule's body, unless it has a hook.
pub(super) fn bodies(drafts: &[Draft]) -> Vec<Option<&Expr>> {
    drafts.iter().map(|draft| draft.hook.is_none().then_some(&draft.body)).collect()
}

/// For each rule, those that its definition names.
pub(super) fn references(drafts: &[Draft]) -> Vec<Vec<usize>> {
    drafts.iter().map(|draft| references_in(&draft.body)).collect()
}

/// For each rule, those that matching it needs. A hook needs none.
pub(super) fn calls(drafts: &[Draft]) -> Vec<Vec<usize>> {
    let called = |draft: &Draft| draft.hook.map_or_else(|| references_in(&draft.body), |_| vec![]);
    drafts.iter().map(called).collect()
}

pub(crate) fn references_in(expr: &Expr) -> Vec<usize> {
    let mut found = Vec::new();
    expr.walk(&mut |expr| {
        if let ExprKind::Rule(id) = expr.kind {
            found.push(id.index());
        }
    });
    found
}

/// Visits every expression in `expr`, the inner ones first.
pub(super) fn rewrite(expr: &mut Expr, visit: &mut impl FnMut(&mut Expr)) {
    match &mut expr.kind {
        ExprKind::Concatenation(parts) | ExprKind::Alternation(parts) => {
            parts.iter_mut().for_each(|part| rewrite(part, visit));
        }
        ExprKind::Repetition { body, .. } | ExprKind::Capture(_, body) => rewrite(body, visit),
        ExprKind::Exception(left, right) => {
            rewrite(left, visit);
            rewrite(right, visit);
        }
        _ => {}
    }
    visit(expr);
}
