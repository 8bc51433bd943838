//! What a grammar means: rules with every name resolved, whatever notation they were written in.

mod amend;
mod assemble;
pub mod catch_all;
mod citation;
mod counted;
mod draft;
mod find;
mod lists;
mod lower;
mod model;
pub mod names;
mod nearest;
mod profile;
mod prose;
mod recursion;
mod report;
mod resolve;
mod scope;
mod selected;
pub mod selector;
mod stated;
mod table;

pub use crate::syntax::Case;
pub use counted::{Counted, Counting};
pub(crate) use draft::references_in;
pub(crate) use lists::element as list_element;
pub use model::{Expr, ExprKind, Grammar, HookId, Origin, Rule, RuleId, Tag};
pub use resolve::CORE_RULES;
pub(crate) use resolve::{Definitions, resolve};
