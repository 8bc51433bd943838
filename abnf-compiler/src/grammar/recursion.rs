//! Faults that recursion brings: rules that never end, and exceptions that cannot be exact.

use super::draft::{self, Draft};
use super::table::Table;
use super::{Expr, ExprKind, RuleId};
use crate::diagnostic::{Code, Diagnostic, enumerate};
use crate::graph::{self, Components};

/// Finds the cycles that no derivation leaves. A rule that merely needs one is not blamed.
pub(super) fn check_endings(table: &Table, drafts: &mut [Draft]) {
    let mut goals = Goals::new(drafts);
    let open_needs = |goal: usize| {
        let needs = goals.needs[goal].iter().copied();
        needs.filter(|&need| goals.lacks[goal] > 0 && goals.lacks[need] > 0).collect()
    };
    let components = Components::new(&(0..goals.needs.len()).map(open_needs).collect::<Vec<_>>());
    // Each cycle counts as mended once it is reported, so what is still open next is a cause too.
    for cycle in components.order.chunk_by(|&a, &b| components.together(a, b)) {
        let is_open_rule = |&goal: &usize| goal < drafts.len() && goals.lacks[goal] > 0;
        let mut rules: Vec<usize> = cycle.iter().copied().filter(is_open_rule).collect();
        rules.sort_unstable();
        if let Some(&first) = rules.first() {
            drafts[first].findings.push(endless(table, drafts, &rules).into());
            goals.meet(rules);
        }
    }
}

fn endless(table: &Table, drafts: &[Draft], cycle: &[usize]) -> Diagnostic {
    let owner = drafts[cycle[0]].owner;
    let name = table.qualified_name(owner);
    let mut message = format!("the recursion of `{name}` never ends, so it matches nothing");
    let others = cycle.iter().map(|&rule| drafts[rule].owner).filter(|&other| other != owner);
    let others = enumerate(others.map(|id| format!("`{}`", table.qualified_name(id))), "and");
    if !others.is_empty() {
        message += &format!("; it runs through {others}");
    }
    Diagnostic::new(Code::EndlessRecursion, message)
        .at(table[owner].span)
        .help("add an alternative that does not recurse, or make the recursion optional")
}

/// Whether things have a finite derivation, as a graph that is solved in linear time. The first
/// goals are the rules, and the others their concatenations and alternations.
struct Goals {
    needs: Vec<Vec<usize>>,
    users: Vec<Vec<usize>>,
    /// How many more of its needs must be met before a goal is.
    lacks: Vec<usize>,
}

impl Goals {
    fn new(drafts: &[Draft]) -> Self {
        let count = drafts.len();
        let mut goals = Self { needs: vec![vec![]; count], users: vec![], lacks: vec![0; count] };
        for (rule, draft) in drafts.iter().enumerate().filter(|(_, draft)| draft.hook.is_none()) {
            if let Some(body) = goals.add(&draft.body) {
                goals.needs[rule].push(body);
                goals.lacks[rule] = 1;
            }
        }
        goals.users = graph::reversed(&goals.needs);
        goals.meet((0..count).filter(|&rule| goals.lacks[rule] == 0).collect());
        goals
    }

    /// The goal of an expression, unless it ends whatever the rules do.
    fn add(&mut self, expr: &Expr) -> Option<usize> {
        let (needs, lacks): (Vec<usize>, _) = match &expr.kind {
            ExprKind::Rule(id) => return Some(id.index()),
            ExprKind::Repetition { min: 1.., body, .. } | ExprKind::Exception(body, _) => {
                return self.add(body);
            }
            ExprKind::Alternation(parts) => {
                (parts.iter().map(|part| self.add(part)).collect::<Option<_>>()?, Some(1))
            }
            ExprKind::Concatenation(parts) => {
                (parts.iter().filter_map(|part| self.add(part)).collect(), None)
            }
            _ => return None,
        };
        if needs.is_empty() {
            return None;
        }
        self.lacks.push(lacks.unwrap_or(needs.len()));
        self.needs.push(needs);
        Some(self.needs.len() - 1)
    }

    fn meet(&mut self, mut met: Vec<usize>) {
        met.iter().for_each(|&goal| self.lacks[goal] = 0);
        while let Some(goal) = met.pop() {
            for &user in &self.users[goal] {
                if self.lacks[user] == 1 {
                    met.push(user);
                }
                self.lacks[user] = self.lacks[user].saturating_sub(1);
            }
        }
    }
}

/// For each rule, a recursive or hooked rule that it reaches.
pub(super) fn obstacles(drafts: &[Draft]) -> Vec<Option<RuleId>> {
    let calls = draft::calls(drafts);
    let components = Components::new(&calls);
    let mut obstacles = vec![None; drafts.len()];
    for &rule in &components.order {
        let recurses = components.cyclic[rule];
        obstacles[rule] = if recurses || drafts[rule].hook.is_some() {
            Some(drafts[rule].owner)
        } else {
            calls[rule].iter().find_map(|&callee| obstacles[callee])
        };
    }
    obstacles
}

/// Finds the exceptions with a side that is not a regular language, and makes them unknown.
pub(super) fn check_exceptions(table: &Table, drafts: &mut [Draft]) {
    let obstacles = obstacles(drafts);
    let hooked: Vec<bool> = drafts.iter().map(|draft| draft.hook.is_some()).collect();
    for Draft { body, findings, owner, .. } in drafts {
        draft::rewrite(body, &mut |expr| {
            if matches!(expr.kind, ExprKind::Exception(..))
                && let Some(id) = draft::references_in(expr).iter().find_map(|&to| obstacles[to])
            {
                let cause = if hooked[id.index()] { "has a hook" } else { "is recursive" };
                let name = table.qualified_name(id);
                let message = format!("this exception cannot be exact, because `{name}` {cause}");
                let help = match table[*owner].parts.first() {
                    Some(part) if part.from_patch && id == *owner => {
                        "a rule's own name means the new definition: write out what it was, or patch the rules that use it"
                    }
                    Some(part) if part.from_patch => {
                        "put the exception on a part that has no recursion and no hook, or name the rule in `hooks`"
                    }
                    _ => {
                        "write the rule without the exception (in EBNF, `{x}-` is `x, {x}`), or name it in `hooks`"
                    }
                };
                let error = Diagnostic::new(Code::InexactException, message)
                    .at(expr.span)
                    .label(table[id].span, format!("`{name}` {cause}"))
                    .help(help);
                findings.push(error.into());
                expr.kind = ExprKind::Unknown;
            }
        });
    }
}
