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
}

/// Fits the shapes with these indexes. Call it inside [`with_deep_stack`](crate::with_deep_stack).
pub fn survey(grammar: &Grammar, shapes: &[Shape], indexes: &[usize]) -> Vec<Survey> {
    let fitter = Fitter::new(grammar, shapes);
    let survey = |&index: &usize| {
        let fit = fitter.fit(index);
        let (mut all, fields) = (fit.copies.places(), |fit: &Fit| fit.copies.places());
        let records = match &shapes[index].body {
            Body::Enum(variants) => {
                all.resize(variants.len(), Vec::new());
                let payload = |at: usize| fit.payloads.get(at)?.as_ref().map(fields);
                let record =
                    |(at, places)| Places { places, fields: payload(at).unwrap_or_default() };
                all.into_iter().enumerate().map(record).collect()
            }
            _ => vec![Places { places: Vec::new(), fields: all }],
        };
        Survey { faults: fit.faults, records }
    };
    indexes.iter().map(survey).collect()
}
