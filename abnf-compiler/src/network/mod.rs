//! A grammar over bytes, from which both engines are built.

mod class;
mod facts;
mod follow;
mod lists;
mod loops;
mod lower;
mod words;

pub(crate) use facts::{Calls, Facts, Site};

use crate::regular::term::{Term, Terms};

/// Rules as terms. Every term can match something, unless it is the whole body of a rule that no
/// other calls.
pub(crate) struct Network {
    pub terms: Terms,
    /// Each rule's body: first the grammar's, under their ids, then those that options, exceptions and lists need.
    pub bodies: Vec<Term>,
    /// For each rule, a body that keeps only the language, and has loops for lists.
    pub flat: Vec<Term>,
    /// For each rule, the tag of its nodes in a tree.
    pub tags: Vec<Option<u32>>,
    pub facts: Facts,
}

/// For each rule, the indexes of the rules that its body names.
pub(crate) fn call_graph(terms: &Terms, bodies: &[Term]) -> Vec<Vec<usize>> {
    bodies.iter().map(|&body| terms.callees(body)).collect()
}
