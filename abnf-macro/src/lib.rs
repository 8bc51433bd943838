//! The `#[abnf]` attribute.
