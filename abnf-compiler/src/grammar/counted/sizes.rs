//! Where a writer must put the sizes of counted data.

use abnf_format::Radix;

use super::Counted;
use super::flow::Flows;
use crate::grammar::profile::Profiles;
use crate::grammar::{Expr, ExprKind, Grammar};

/// What a part is to the entry of `counted` with some index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Size(usize, Radix),
    Data(usize),
}

/// The sizes that count some data, and that data.
pub(crate) struct Sizes<'a> {
    /// An entry's selector of sizes may name other numbers too. Those are left out here.
    entries: &'a [Counted],
    flows: Vec<Flows<'a>>,
    profiles: Option<Profiles<'a>>,
}

impl Grammar {
    /// The entries of `counted`, with just the sizes that stand before their data.
    pub fn counting_sizes(&self) -> Vec<Counted> {
        let entry = |counted: &Counted| {
            let profiles = Profiles::of_grammar(self);
            let (flows, mut todo, mut sizes) =
                (Flows::new(counted, &profiles), Vec::new(), Vec::new());
            for body in profiles.bodies.iter().flatten().filter(|body| flows.of(body).is_whole()) {
                body.walk(&mut |expr| {
                    if let ExprKind::Concatenation(parts) = &expr.kind {
                        todo.extend(flows.runs(parts).into_iter().flat_map(|run| &parts[run]));
                    }
                });
            }
            while let Some(expr) = todo.pop() {
                match expr.kind {
                    _ if expr.is_at(&counted.sizes) => sizes.push(expr.span),
                    ExprKind::Rule(rule) if flows.of(expr).size => todo.extend(profiles.body(rule)),
                    _ => todo.extend(expr.parts()),
                }
            }
            Counted { sizes, ..counted.clone() }
        };
        self.counted.iter().map(entry).collect()
    }
}

impl<'a> Sizes<'a> {
    /// `entries` are those of [`Grammar::counting_sizes`].
    pub fn new(grammar: &'a Grammar, entries: &'a [Counted]) -> Self {
        let profiles = (!entries.is_empty()).then(|| Profiles::of_grammar(grammar));
        let flows = profiles
            .iter()
            .flat_map(|profiles| entries.iter().map(|entry| Flows::new(entry, profiles)))
            .collect();
        Self { entries, flows, profiles }
    }

    /// What `expr` itself is.
    pub fn role(&self, expr: &Expr) -> Option<Role> {
        self.entries.iter().enumerate().find_map(|(index, entry)| match &self.profiles {
            Some(profiles) if expr.is_at(&entry.sizes) => {
                Some(Role::Size(index, super::radix(profiles, expr)))
            }
            _ => expr.is_at(&entry.data).then_some(Role::Data(index)),
        })
    }

    /// The entry that `expr` is the data of.
    pub fn data(&self, expr: &Expr) -> Option<usize> {
        self.entries.iter().position(|entry| expr.is_at(&entry.data))
    }

    /// The same, also where it is only another name for that.
    pub fn data_alone(&self, expr: &Expr) -> Option<usize> {
        self.profiles.as_ref()?.aliases(expr).find_map(|expr| self.data(expr))
    }

    /// Whether `expr` has a size or data whose counterpart lies outside it.
    pub fn is_partial(&self, expr: &Expr) -> bool {
        self.sized(expr).next().is_some() || self.needs_size(expr)
    }

    /// Whether it has data whose size lies before it.
    fn needs_size(&self, expr: &Expr) -> bool {
        self.flows.iter().any(|flows| flows.of(expr).needs)
    }

    /// The entries that it has a size of, with the data after it.
    pub fn sized(&self, expr: &Expr) -> impl Iterator<Item = usize> {
        let flows = self.flows.iter().map(|flows| flows.of(expr)).enumerate();
        flows.filter(|(_, flow)| flow.size && !flow.is_whole()).map(|(index, _)| index)
    }
}
