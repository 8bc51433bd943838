//! What one match may use.

/// What one match may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// Levels of nesting.
    pub depth: u32,
    /// The general engine's steps for each byte of input.
    pub work: u32,
    /// The general engine's bytes of memory.
    pub memory: u64,
}

impl Limits {
    /// The limits of a grammar that sets none.
    pub const DEFAULT: Self = Self { depth: 256, work: 10_000, memory: 512 << 20 };
}
