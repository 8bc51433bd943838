//! Where sizes and their data lie, and which runs of elements hold both.

use std::ops::Range;

use super::Counted;
use crate::grammar::profile::Profiles;
use crate::grammar::{Expr, ExprKind};
use crate::graph;

/// What the matches of an expression hold of one entry of `counted`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Flow {
    /// Some has a size.
    pub size: bool,
    /// Each has one.
    pub sure: bool,
    /// Some has data.
    pub data: bool,
    /// Some has data with no size before it.
    pub needs: bool,
}

/// The flows of one entry.
pub(super) struct Flows<'a> {
    pub counted: &'a Counted,
    /// What each rule shows to those that call it. One that holds a size and all its data shows none.
    pub rules: Vec<Flow>,
}

impl Flow {
    /// Whether it has any size or data.
    pub fn holds(self) -> bool {
        self.size || self.data
    }

    /// Whether all its data has a size in it.
    pub fn is_whole(self) -> bool {
        self.data && !self.needs
    }

    fn or(self, other: Self) -> Self {
        Self {
            size: self.size || other.size,
            sure: self.sure && other.sure,
            data: self.data || other.data,
            needs: self.needs || other.needs,
        }
    }

    fn then(self, other: Self) -> Self {
        let (sure, needs) = (self.sure || other.sure, self.needs || other.needs && !self.sure);
        Self { sure, needs, ..self.or(other) }
    }
}

impl<'a> Flows<'a> {
    pub fn new(counted: &'a Counted, profiles: &Profiles<'_>) -> Self {
        let mut this = Self { counted, rules: vec![Flow::default(); profiles.bodies.len()] };
        graph::settle(&profiles.calls, |index| {
            let flow = profiles.bodies[index].map(|body| this.of(body));
            let (new, old) =
                (flow.filter(|flow| !flow.is_whole()).unwrap_or_default(), this.rules[index]);
            this.rules[index] = Flow { sure: new.sure || old.sure, ..new.or(old) };
            this.rules[index] != old
        });
        this
    }

    pub fn of(&self, expr: &Expr) -> Flow {
        let none = Flow::default();
        match &expr.kind {
            _ if expr.is_at(&self.counted.sizes) => Flow { size: true, sure: true, ..none },
            _ if expr.is_at(&self.counted.data) => Flow { data: true, needs: true, ..none },
            ExprKind::Rule(rule) => self.rules[rule.index()],
            ExprKind::Alternation(parts) => {
                parts.iter().map(|part| self.of(part)).reduce(Flow::or).unwrap_or(none)
            }
            ExprKind::Repetition { min: 0, body, .. } => self.of(body).or(none),
            ExprKind::Exception(kept, _) => self.of(kept),
            _ => expr.parts().into_iter().map(|part| self.of(part)).fold(none, Flow::then),
        }
    }

    /// The shortest runs of a sequence in which each part that needs a size has its latest.
    pub fn runs(&self, parts: &[Expr]) -> Vec<Range<usize>> {
        let (mut runs, mut latest) = (Vec::<Range<usize>>::new(), None);
        for (at, flow) in parts.iter().map(|part| self.of(part)).enumerate() {
            if let (true, Some(start)) = (flow.needs, latest) {
                let joined = runs.pop_if(|run| run.end > start).map_or(start, |run| run.start);
                runs.push(joined..at + 1);
            }
            latest = if flow.sure { Some(at) } else { latest };
        }
        runs
    }
}
