//! What the spelling of a field's type says about it.

use abnf_compiler::captures::{Holder, Item};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{GenericArgument, PathArguments, PathSegment, Type};

const INTEGERS: [&str; 12] =
    ["u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize"];

/// A field's type, taken apart.
pub(super) struct FieldType {
    pub whole: Type,
    pub wrapper: Wrapper,
    /// The type of one match, inside the wrapper.
    pub item: Type,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wrapper {
    None,
    Option,
    Vec,
    ArrayVec,
}

impl FieldType {
    pub fn new(whole: Type) -> Self {
        let wrappers =
            [("Option", Wrapper::Option), ("Vec", Wrapper::Vec), ("ArrayVec", Wrapper::ArrayVec)];
        let wrapped = wrappers
            .into_iter()
            .find_map(|(name, wrapper)| Some((wrapper, argument(&whole, name)?.clone())));
        let (wrapper, item) = wrapped.unwrap_or_else(|| (Wrapper::None, whole.clone()));
        Self { whole, wrapper, item }
    }

    pub fn holder(&self) -> Holder {
        match self.wrapper {
            Wrapper::None => Holder::One,
            Wrapper::Option => Holder::Option,
            Wrapper::Vec => Holder::Many,
            Wrapper::ArrayVec => Holder::Bounded,
        }
    }

    /// What a match becomes, where `siblings` are the types of the same expansion.
    pub fn kind<'a>(&self, mut siblings: impl Iterator<Item = &'a Ident>) -> Item {
        let (bare, _) = unboxed(&self.item);
        let Some(last) = last_segment(bare) else {
            return Item::Other;
        };
        let local = matches!(plain(bare), Type::Path(ty) if ty.path.segments.iter().rev().skip(1).all(|segment| segment.ident == "self"));
        let name = last.ident.to_string();
        match siblings.position(|sibling| local && *sibling == last.ident) {
            Some(index) => Item::Nested(index),
            None if name == "bool" => Item::Presence,
            None if INTEGERS.contains(&&*name) || name.starts_with("NonZero") => Item::Integer,
            None => Item::Other,
        }
    }

    /// Whether the item is a view or a copy of the input, or a number.
    pub fn is_built_in(&self) -> bool {
        let names = ["String", "Cow", "Box", "Range", "char", "f32", "f64"];
        let (bare, _) = unboxed(&self.item);
        last_segment(bare).is_none_or(|last| names.iter().any(|name| last.ident == name))
    }

    /// The item's type as a person writes it.
    pub fn item_text(&self) -> String {
        let tidy = [
            (" <", "<"),
            ("< ", "<"),
            (" >", ">"),
            (" ::", "::"),
            (":: ", "::"),
            ("& ", "&"),
            (" ,", ","),
        ];
        tidy.iter().fold(self.item.to_token_stream().to_string(), |text, (from, to)| {
            text.replace(from, to)
        })
    }
}

/// The type inside any boxes, and their number. A boxed slice or `str` is a type of its own.
pub(super) fn unboxed(ty: &Type) -> (&Type, usize) {
    let sized = |inner: &&Type| {
        !matches!(inner, Type::Slice(_))
            && last_segment(inner).is_none_or(|last| last.ident != "str")
    };
    match argument(ty, "Box").filter(sized).map(unboxed) {
        Some((inner, boxes)) => (inner, boxes + 1),
        None => (ty, 0),
    }
}

/// `T`, if the type is `name<T, …>`.
fn argument<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    match &last_segment(ty).filter(|last| last.ident == name)?.arguments {
        PathArguments::AngleBracketed(arguments) => match arguments.args.first()? {
            GenericArgument::Type(argument) => Some(plain(argument)),
            _ => None,
        },
        _ => None,
    }
}

fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match plain(ty) {
        Type::Path(ty) => ty.path.segments.last(),
        _ => None,
    }
}

/// The type without parentheses, also the invisible ones of a `macro_rules!` argument.
fn plain(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => plain(&group.elem),
        Type::Paren(paren) => plain(&paren.elem),
        _ => ty,
    }
}
