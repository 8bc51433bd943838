//! Rust functions that stand for rules.

use crate::base::input::Unit;

/// A hook's answer.
///
/// A hook is a `fn(input: &[u8], more: bool) -> Hook`, over `&[u16]` under UTF-16. `input` starts
/// where its rule would, and `more` says whether further input may follow. The answer must depend
/// on nothing else, and one given early must be the one that longer input would get.
///
/// ```
/// use abnf_runtime::{Hook, abnf};
///
/// /// One digit, then that many bytes.
/// fn counted(input: &[u8], _more: bool) -> Hook {
///     match input.first() {
///         Some(digit @ b'0'..=b'9') => Hook::Match(1 + usize::from(digit - b'0')),
///         Some(_) => Hook::Mismatch,
///         None => Hook::NeedMore,
///     }
/// }
///
/// #[abnf(grammar = r#"list = "(" data ")""#, hooks(data = counted))]
/// struct Lists;
///
/// assert!(Lists::LIST.is_match("(3a)b)"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hook {
    /// The rule matches this many units, and no other number. They may reach past the input seen.
    Match(usize),
    /// The rule does not match here.
    Mismatch,
    /// The input so far does not tell. If no more comes, the input is incomplete.
    NeedMore,
}

/// A hook as the engines call it: over bytes, and answering in bytes.
pub type HookFn = fn(&[u8], bool) -> Hook;

/// Calls a user's hook on behalf of an engine.
pub fn call_hook<U: Unit>(hook: impl FnOnce(&[U], bool) -> Hook, bytes: &[u8], more: bool) -> Hook {
    match U::with_units(bytes, |units| hook(units, more)) {
        Hook::Match(len) => Hook::Match(len.saturating_mul(size_of::<U>())),
        other => other,
    }
}

/// Asks a hook, so that `NeedMore` comes only where waiting can help: on final input the rule
/// runs past the end instead. A rule that is not `nullable` never matches the empty string.
pub(crate) fn ask(hook: HookFn, nullable: bool, input: &[u8], more: bool) -> Hook {
    match hook(input, more) {
        Hook::NeedMore if !more => Hook::Match(input.len() + 1),
        Hook::Match(0) if !nullable => Hook::Mismatch,
        answer => answer,
    }
}
