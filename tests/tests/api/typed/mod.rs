//! Structs with fields, enums, and modules of them.

mod conversions;
mod enums;
mod fields;
mod nesting;
