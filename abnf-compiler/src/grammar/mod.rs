//! What a grammar means: rules with every name resolved, whatever notation they were written in.

mod amend;
mod assemble;
pub mod catch_all;
mod citation;
mod counted;
mod draft;
mod extend;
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
mod shadowed;
pub mod spelling;
mod stated;
mod table;

pub use crate::syntax::Case;
pub use crate::syntax::abnf::{CORE_RULES, is_core_name};
pub(crate) use citation::{Citation, is_abnf_itself, label_key};
pub use counted::{Counted, Counting};
pub(crate) use counted::{Role, Sizes};
pub(crate) use draft::references_in;
pub use lists::element as list_element;
pub use model::{Expr, ExprKind, Grammar, HookId, Origin, Rule, RuleId, Tag};
pub(crate) use resolve::{Bindings, Definitions, Use, resolve};
pub(crate) use table::{NamespaceId, OWN};
