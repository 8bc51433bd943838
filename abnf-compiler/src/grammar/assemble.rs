//! Builds the grammar from the sound rules that the roots reach.

use abnf_format::Encoding;

use super::draft::{self, Draft};
use super::table::Table;
use super::{ExprKind, Grammar, Origin, Rule, RuleId};
use crate::diagnostic::{Code, Diagnostic};
use crate::graph::{self, Components};

/// How many expressions aliases may copy in all.
const MAX_COPIED: usize = 4_000_000;

/// Gives each used alias its target's body, and its hook if it has one.
pub(super) fn copy_aliases(
    table: &Table,
    drafts: &mut [Draft],
    used: &[bool],
) -> Result<(), Box<Diagnostic>> {
    let mut copied = 0;
    let target = |draft: &Draft| draft.alias.iter().map(|id| id.index()).collect();
    let order = Components::new(&drafts.iter().map(target).collect::<Vec<_>>()).order;
    for rule in order.into_iter().filter(|&rule| used[rule]) {
        let (Some(target), None) = (drafts[rule].alias, drafts[rule].hook) else {
            continue;
        };
        let Draft { body, hook, .. } = &drafts[target.index()];
        body.walk(&mut |_| copied += 1);
        if copied > MAX_COPIED {
            let message = format!("aliases copy more than {MAX_COPIED} elements in all");
            let error = Diagnostic::new(Code::Limit, message).at(table[drafts[rule].owner].span);
            return Err(error.help("use the imported rule by its own name").into());
        }
        (drafts[rule].body, drafts[rule].hook) = (body.clone(), *hook);
    }
    Ok(())
}

pub(super) fn assemble(
    table: &Table,
    drafts: Vec<Draft>,
    roots: &[RuleId],
    encoding: Encoding,
) -> Grammar {
    let kept = graph::reachable(&draft::references(&drafts), roots.iter().map(|id| id.index()));
    let mut drafts: Vec<_> = drafts.into_iter().enumerate().filter(|&(old, _)| kept[old]).collect();
    let is_helper = |old: usize| old >= table.entries.len();
    drafts.sort_by_key(|(old, draft)| (is_helper(*old), table[draft.owner].namespace));
    let mut ids = vec![RuleId(0); kept.len()];
    for (new, (old, _)) in (0..).map(RuleId).zip(&drafts) {
        ids[*old] = new;
    }
    let rule = |(old, Draft { mut body, hook, owner, .. }): (usize, Draft)| {
        draft::rewrite(&mut body, &mut |expr| {
            if let ExprKind::Rule(id) = &mut expr.kind {
                *id = ids[id.index()];
            }
        });
        let entry = &table[owner];
        let (name, origin, parts) = if is_helper(old) {
            let name = format!("{}#{}", entry.name.text, old - table.entries.len() + 1);
            (name, Origin::Core, &[][..])
        } else {
            (entry.name.text.clone(), table.origin(owner).clone(), &entry.parts[..])
        };
        let text = parts.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join("\n");
        let comments = parts.iter().flat_map(|part| part.comments.clone()).collect();
        Rule { name, origin, body, hook, text, comments, span: entry.span }
    };
    Grammar {
        rules: drafts.into_iter().map(rule).collect(),
        roots: roots.iter().map(|id| ids[id.index()]).collect(),
        encoding,
        counted: Vec::new(),
        catch_alls: Vec::new(),
    }
}
