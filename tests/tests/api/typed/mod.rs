//! Structs with fields, enums, and modules of them.

mod causes;
mod codings;
mod conversions;
mod derive;
mod enums;
mod fields;
mod holders;
mod keywords;
mod nesting;
mod numbers;
mod selectors;
