//! What a grammar means: rules with every name resolved, whatever notation they were written in.

mod model;

pub use model::{Case, Encoding, Expr, ExprKind, Grammar, HookId, Origin, Rule, RuleId, Tag};
