//! How types that lie inside each other are filled.

use std::cell::LazyCell;

use super::fit::{Fit, Fitter};
use super::shape::{Blame, Body, Fault, Holder, Item};
use super::{Form, Take, cycles};
use crate::grammar::{Expr, ExprKind};
use crate::graph::Components;

/// For each fit, those that are filled directly inside it.
fn nesting(fits: &[Fit]) -> Vec<Vec<usize>> {
    fits.iter().map(|fit| fit.takes.iter().filter_map(|take| take.nested).collect()).collect()
}

/// Has digits worked out for each field that holds a newtype of an integer. No event is added, as that
/// could take the owner off its automaton.
pub(super) fn pass_digits(fits: &mut [Fit]) {
    let takes_digits = Vec::from_iter(fits.iter().map(Fit::takes_digits));
    for (fit, &is_number) in fits.iter_mut().zip(&takes_digits) {
        for take in &mut fit.takes {
            take.opens &= !is_number;
            take.accumulates |=
                take.reparse.is_none() && take.nested.is_some_and(|nested| takes_digits[nested]);
        }
    }
}

impl Fitter<'_> {
    /// Decides how each type is filled that its owner's copies cannot simply call.
    ///
    /// Most have `parse` called on their span. But that would recurse natively where types nest in
    /// each other, and in a cyclic grammar it might not give the subtree. There, a newtype of an alias
    /// is filled in the same pass, and for the others the builder asks for second parses itself.
    pub fn unroll(&self, fits: &mut [Fit]) {
        let types = Components::new(&nesting(fits));
        let cyclic = LazyCell::new(|| cycles::cyclic(self.grammar, &self.grammar.references()));
        for (index, fit) in fits.iter_mut().enumerate() {
            for take in fit.takes.iter_mut().filter(|take| take.reparse.is_some()) {
                let Some(nested) = take.nested else { continue };
                let rule = self.shapes[nested].rule;
                if !types.together(index, nested) && !cyclic[rule.index()] {
                    (take.nested, take.reparse) = (None, None);
                } else if fit.form == Form::Whole
                    && self.aliases(self.shapes[index].rule).any(|alias| alias == rule)
                    && self.has_core(index)
                {
                    take.reparse = None;
                }
            }
        }
    }

    /// Whether the newtypes inside each other from the one at `index` on come to an end.
    fn has_core(&self, index: usize) -> bool {
        let next = |&index: &usize| match &self.shapes[index].body {
            Body::Whole(field) => {
                if let Item::Nested(nested) = field.item {
                    Some(nested)
                } else {
                    None
                }
            }
            _ => None,
        };
        std::iter::successors(Some(index), next).nth(self.shapes.len()).is_none()
    }

    /// Finds the fields that need not know where they start.
    pub fn spare_starts(&self, fits: &mut [Fit]) {
        let inside = nesting(fits);
        let types = Components::new(&inside);
        let needs_start: Vec<bool> = (0..fits.len())
            .map(|index| {
                types.cyclic[index]
                    || fits[index].form == Form::Whole
                    || self.shapes.get(index).is_some_and(|shape| shape.spanned)
                    || fits[index].takes.iter().any(|take| take.other && take.item != Item::Unit)
            })
            .collect();
        for take in fits.iter_mut().flat_map(|fit| &mut fit.takes) {
            take.opens = match *take {
                Take { nested: Some(nested), reparse: None, holder, .. } => {
                    holder == Holder::Bounded || needs_start[nested]
                }
                Take { item, .. } => !matches!(item, Item::Unit | Item::Presence),
            };
        }
    }

    /// A fault for a type whose field takes all of one of its own parts, as the type itself.
    pub fn endless(
        &self,
        fits: &[Fit],
        variant_of: &dyn Fn(usize, usize) -> Option<usize>,
    ) -> Option<Fault> {
        let whole = |(index, fit): (usize, &Fit)| {
            let filled = |top: &Expr| match top.kind {
                ExprKind::Capture(tag, _) => variant_of(index, tag.0 as usize).or_else(|| {
                    let take = &fit.takes[tag.0 as usize];
                    take.nested.filter(|_| take.reparse.is_none())
                }),
                _ => None,
            };
            let wrapped =
                fit.takes.iter().filter(|take| fit.form == Form::Whole && take.reparse.is_none());
            fit.copies
                .tops
                .iter()
                .filter_map(filled)
                .chain(wrapped.filter_map(|take| take.nested))
                .collect()
        };
        let edges: Vec<Vec<usize>> = fits.iter().enumerate().map(whole).collect();
        let components = Components::new(&edges);
        let shape = (0..self.shapes.len()).find(|&index| components.cyclic[index])?;
        let message = "a value of this type would hold itself without end: give the field that holds it a `rule` that lies inside the type's";
        Some(Fault { shape, ..Fault::error(Blame::Selector, message.to_owned()) })
    }
}
