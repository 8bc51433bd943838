//! What all the rules of one grammar have in common.

use abnf_format::{ByteSet, Encoding, Limits};

use crate::base::hook::HookFn;

/// A grammar's options and vocabulary.
#[derive(Debug)]
pub struct Settings {
    /// How terminal values are laid out as bytes.
    pub encoding: Encoding,
    /// What one match may use.
    pub limits: Limits,
    /// The rules that match one byte, for saying what was expected. Larger sets come first.
    pub vocabulary: &'static [(&'static str, ByteSet)],
    /// Each hook, with the name of the rule that it stands for.
    pub hooks: &'static [(&'static str, HookFn)],
}
