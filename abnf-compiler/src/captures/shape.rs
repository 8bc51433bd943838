//! A user's types, as far as the grammar bears on them.

use crate::grammar::RuleId;

/// An `#[abnf]` type.
#[derive(Clone, Debug)]
pub struct Shape {
    /// The rule that it is parsed by.
    pub rule: RuleId,
    /// What its fields are.
    pub form: Form,
    /// Its fields or variants.
    pub fields: Vec<Field>,
}

/// The forms of type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A struct with named fields.
    Struct,
    /// An enum. Each match has just one of its variants.
    Enum,
    /// A struct with one unnamed field, which holds the whole match.
    Whole,
    /// What a variant holds, where that is a type whose rule lies inside the variant's. It has one
    /// field. Only the analysis makes such shapes.
    Payload,
}

/// A field or a variant.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name in Rust.
    pub name: String,
    /// Its `rule` option.
    pub selector: Option<String>,
    /// How many matches its type holds.
    pub holder: Holder,
    /// What each match becomes.
    pub item: Item,
    /// The type of that, as written.
    pub item_type: String,
}

/// How many matches a field's type holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// `T`.
    One,
    /// `Option<T>`.
    Option,
    /// `Vec<T>`.
    Many,
    /// `ArrayVec<T, N>`.
    Bounded,
}

/// What one match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// Nothing: a unit variant.
    Unit,
    /// `bool`: that it is there.
    Presence,
    /// A decimal integer.
    Integer,
    /// The shape with this index.
    Nested(usize),
    /// Whatever a `with` function makes.
    With,
    /// Any other type.
    Other,
}

/// How often something can occur. 2 stands for any larger number too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    /// At least.
    pub min: u8,
    /// At most.
    pub max: u8,
}

impl Count {
    /// Never.
    pub const NEVER: Self = Self { min: 0, max: 0 };
    /// Exactly once.
    pub const ONCE: Self = Self { min: 1, max: 1 };
}

/// A type that does not fit its grammar.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The index of the shape.
    pub shape: usize,
    /// The index of the field, unless the type as a whole is at fault.
    pub field: Option<usize>,
    /// The cause, and what to write.
    pub message: String,
}
