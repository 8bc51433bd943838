//! What declarations would take, for a tool that writes them and must know before any is compiled.

use super::fit::{Fit, Fitter};
use super::shape::{Body, Fault, Shape};
use crate::grammar::{Expr, Grammar};

/// How one type fits.
pub struct Survey {
    /// Its errors and warnings.
    pub faults: Vec<Fault>,
    /// One for each variant, or else one.
    pub records: Vec<Places>,
}

/// What a struct or a variant takes. After a fault, some of that may be missing.
pub struct Places {
    /// What a variant stands for.
    pub places: Vec<Expr>,
    /// What each field takes.
    pub fields: Vec<Vec<Expr>>,
    /// Whether one field looks into what another takes.
    pub overlaps: bool,
}

/// Fits the shapes with these indexes. Call it inside [`with_deep_stack`](crate::with_deep_stack).
pub fn survey(grammar: &Grammar, shapes: &[Shape], indexes: &[usize]) -> Vec<Survey> {
    let fitter = Fitter::new(grammar, shapes);
    let survey = |&index: &usize| {
        let fit = fitter.fit(index);
        let record = |places, fields: Option<&Fit>| Places {
            places,
            fields: fields.map_or(Vec::new(), |fit| fit.copies.places()),
            overlaps: fields.is_some_and(|fit| fit.copies.overlapped.contains(&true)),
        };
        let records = match &shapes[index].body {
            Body::Enum(variants) => {
                let mut places = fit.copies.places().into_iter();
                let payload = |at| fit.payloads.get(at).and_then(Option::as_ref);
                (0..variants.len())
                    .map(|at| record(places.next().unwrap_or_default(), payload(at)))
                    .collect()
            }
            _ => vec![record(Vec::new(), Some(&fit))],
        };
        Survey { faults: fit.faults, records }
    };
    indexes.iter().map(survey).collect()
}
