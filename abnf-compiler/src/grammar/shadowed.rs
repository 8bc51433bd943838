//! Names that are read as core rules, while a grammar that is in use defines them otherwise.

use super::draft::{self, Draft};
use super::profile::{Profile, Profiles};
use super::table::{OWN, Table};
use super::{Expr, ExprKind, RuleId};
use crate::diagnostic::{Code, Diagnostic};

/// Warns in the first own rule that uses each such name.
pub(super) fn warn(table: &Table, drafts: &mut [Draft]) {
    let cores = table.ids().filter(|&id| table[id].namespace == table.core());
    let rivals = cores.flat_map(|core| {
        table
            .imports()
            .filter_map(move |(import, _)| Some((core, table.get(import, &table[core].name)?)))
    });
    let mut suspects: Vec<(RuleId, RuleId, usize, Expr)> = Vec::new();
    for (core, rival) in rivals {
        let mut uses = drafts
            .iter()
            .enumerate()
            .filter(|(_, draft)| table[draft.owner].namespace == OWN && draft.alias.is_none());
        let first = uses.find_map(|(index, draft)| {
            let mut found = None;
            draft.body.walk(&mut |expr| {
                found =
                    found.or(matches!(expr.kind, ExprKind::Rule(id) if id == core).then_some(expr))
            });
            Some((core, rival, index, found?.clone()))
        });
        suspects.extend(first);
    }
    if suspects.is_empty() {
        return;
    }
    let profiles = Profiles::new(draft::bodies(drafts));
    suspects.retain(|&(core, rival, _, ref place)| {
        let [core, rival] =
            [core, rival].map(|id| profiles.of(&Expr { kind: ExprKind::Rule(id), ..*place }));
        !rival.opaque && Profile { fixed: core.fixed, ..rival } != core
    });
    suspects.dedup_by_key(|suspect| suspect.0);
    for (core, rival, user, place) in suspects {
        let (name, other) = (table.qualified_name(core), table.qualified_name(rival));
        let message = format!("`{name}` is read as the core rule, and `{other}` differs from that");
        let warning = Diagnostic::new(Code::ShadowedRule, message)
            .at(place.span)
            .label(table[rival].span, "the other definition")
            .help(format!("say which is meant, with `patch = \"{name} = {other}\"` or `patch = \"{name} = {name}\"`"));
        drafts[user].findings.push(warning.into());
    }
}
