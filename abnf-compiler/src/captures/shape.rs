//! A user's types, as far as the grammar bears on them.

use crate::diagnostic::Severity;
use crate::grammar::RuleId;

/// An `#[abnf]` type.
#[derive(Clone, Debug)]
pub struct Shape {
    /// Its name in Rust.
    pub name: String,
    /// The rule that it is parsed by.
    pub rule: RuleId,
    /// Whether a value keeps where it stands.
    pub spanned: bool,
    /// What it holds.
    pub body: Body,
}

/// What a type holds of the input.
#[derive(Clone, Debug)]
pub enum Body {
    /// Named fields.
    Struct(Vec<Field>),
    /// One unnamed field, which holds the whole match.
    Whole(Field),
    /// Variants. Each match has just one.
    Enum(Vec<Variant>),
}

/// A variant of an enum.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Its name in Rust.
    pub name: String,
    /// Its `rule` option.
    pub selector: Option<String>,
    /// Whether it takes the matches that no other variant does.
    pub other: bool,
    /// Its fields.
    pub fields: Vec<Field>,
}

/// A field that is filled from the input.
#[derive(Clone, Debug)]
pub struct Field {
    /// Its name in Rust, if it has one.
    pub name: Option<String>,
    /// Its `rule` option.
    pub selector: Option<String>,
    /// How many matches its type holds.
    pub holder: Holder,
    /// What each match becomes.
    pub item: Item,
    /// The type of that, as written.
    pub item_type: String,
    /// If that type looks like a collection, the type of its elements.
    pub element_type: Option<String>,
    /// Whether that type is a number, and no `with` function makes it.
    pub is_number: bool,
    /// Whether it has a value for when nothing matches.
    pub default: bool,
    /// Whether a nested type is meant to parse the field's span again, by another rule.
    pub reparse: bool,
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
    /// A list with a capacity.
    Bounded,
    /// `[T; N]`, with `N` if it is written as a number.
    Array(Option<u32>),
}

/// What one match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// Nothing: a variant without fields.
    Unit,
    /// `bool`: that it is there.
    Presence,
    /// `bool`: whether it is `true` or `false`. Only the analysis tells this from presence.
    Truth,
    /// A decimal integer.
    Integer,
    /// The shape with this index.
    Nested(usize),
    /// Whatever a `with` function makes.
    With,
    /// Whatever a coding makes.
    Coded,
    /// Any other type.
    Other,
}

/// How often something can occur. Where it does not matter, 2 stands for any larger number too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    /// At least.
    pub min: u32,
    /// At most.
    pub max: u32,
}

/// A type that does not fit its grammar, or may not be what was meant.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The index of the shape.
    pub shape: usize,
    /// The index of the variant that is at fault, or that the field is in.
    pub variant: Option<usize>,
    /// The index of the field that is at fault.
    pub field: Option<usize>,
    /// The part of that field, variant or type.
    pub blame: Blame,
    /// Whether the build fails.
    pub severity: Severity,
    /// The cause, and what to write.
    pub message: String,
}

/// A part of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// Its `rule` option if it has one, and else its name.
    Selector,
    /// Its type.
    Type,
}

impl Shape {
    /// The fields of the type and of its variants.
    pub fn fields(&self) -> Vec<&Field> {
        match &self.body {
            Body::Struct(fields) => fields.iter().collect(),
            Body::Whole(field) => vec![field],
            Body::Enum(variants) => variants.iter().flat_map(|variant| &variant.fields).collect(),
        }
    }
}

impl Holder {
    /// Whether it holds several matches.
    pub fn is_list(self) -> bool {
        !matches!(self, Self::One | Self::Option)
    }
}

impl Count {
    /// Never.
    pub const NEVER: Self = Self { min: 0, max: 0 };
    /// Exactly once.
    pub const ONCE: Self = Self { min: 1, max: 1 };
}

impl Fault {
    /// An error that is not yet placed.
    pub(super) fn error(blame: Blame, message: String) -> Self {
        Self { shape: 0, variant: None, field: None, blame, severity: Severity::Error, message }
    }

    pub(super) fn warning(blame: Blame, message: String) -> Self {
        Self { severity: Severity::Warning, ..Self::error(blame, message) }
    }

    pub(super) fn on_field(self, field: usize) -> Self {
        Self { field: Some(field), ..self }
    }

    pub(super) fn on_variant(self, variant: usize) -> Self {
        Self { variant: Some(variant), ..self }
    }

    /// Whether the build fails.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The attribute that gives a selector, as advice.
pub(super) fn rule_option(selector: &str) -> String {
    format!("`#[abnf(rule = {selector:?})]`")
}
