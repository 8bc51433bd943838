//! What the spelling of a field's type says about it.

use abnf_compiler::captures::{Holder, Item};
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{GenericArgument, LitInt, PathArguments, PathSegment, Type};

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
    /// A `Vec` with a second argument, as that of heapless has.
    BoundedVec,
    ArrayVec,
    /// With the length, if that is written as a number.
    Array(Option<u32>),
}

impl FieldType {
    pub fn new(whole: Type) -> Self {
        let wrappers =
            [("Option", Wrapper::Option), ("Vec", Wrapper::Vec), ("ArrayVec", Wrapper::ArrayVec)];
        let wrapped = wrappers
            .into_iter()
            .find_map(|(name, wrapper)| Some((wrapper, argument(&whole, name)?.clone())));
        let (wrapper, item) = match (wrapped, plain(&whole)) {
            (Some((Wrapper::Vec, item)), _) if arguments(&whole).count() > 1 => {
                (Wrapper::BoundedVec, item)
            }
            (Some(wrapped), _) => wrapped,
            (_, Type::Array(array)) => {
                let len = syn::parse2::<LitInt>(array.len.to_token_stream())
                    .and_then(|len| len.base10_parse());
                (Wrapper::Array(len.ok()), plain(&array.elem).clone())
            }
            (_, other) => (Wrapper::None, other.clone()),
        };
        Self { whole, wrapper, item }
    }

    pub fn holder(&self) -> Holder {
        match self.wrapper {
            Wrapper::None => Holder::One,
            Wrapper::Option => Holder::Option,
            Wrapper::Vec => Holder::Many,
            Wrapper::BoundedVec | Wrapper::ArrayVec => Holder::Bounded,
            Wrapper::Array(len) => Holder::Array(len),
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

    /// Whether the item is one of the language's integers.
    pub fn is_primitive(&self) -> bool {
        INTEGERS.iter().any(|name| self.is_named(name))
    }

    /// Whether the whole type's path begins with this crate.
    pub fn is_from(&self, name: &str) -> bool {
        matches!(plain(&self.whole), Type::Path(ty) if ty.path.segments.first().is_some_and(|first| first.ident == name))
    }

    /// Whether the item has this name, whatever its path.
    pub fn is_named(&self, name: &str) -> bool {
        last_segment(unboxed(&self.item).0).is_some_and(|last| last.ident == name)
    }

    pub fn is_number(&self) -> bool {
        let is_float =
            last_segment(&self.item).is_some_and(|last| last.ident == "f32" || last.ident == "f64");
        is_float || self.kind(std::iter::empty()) == Item::Integer
    }

    /// The item's type as a person writes it.
    pub fn item_text(&self) -> String {
        text(&self.item)
    }

    /// The same for its elements, if the item looks like a collection.
    pub fn element_text(&self) -> Option<String> {
        let is_named = |last: &PathSegment| {
            let name = last.ident.to_string();
            ["Vec", "Deque", "Set", "List", "Heap"].iter().any(|word| name.ends_with(word))
        };
        let inner = arguments(&self.item).find_map(type_of).unwrap_or(&self.item);
        match inner {
            Type::Array(syn::TypeArray { elem, .. }) => Some(text(elem)),
            Type::Slice(syn::TypeSlice { elem, .. }) => {
                Some(text(elem)).filter(|text| text != "u8" && text != "u16")
            }
            _ => last_segment(&self.item).is_some_and(is_named).then(|| text(inner)),
        }
    }

    /// The `Cow` for an item that is a reference.
    pub fn cow_text(&self) -> String {
        match &self.item {
            Type::Reference(syn::TypeReference { lifetime, elem, .. }) => {
                text(&quote::quote!(Cow<#lifetime, #elem>))
            }
            other => text(other),
        }
    }
}

fn text(ty: &impl ToTokens) -> String {
    let tidy = [
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ::", "::"),
        (":: ", "::"),
        ("& ", "&"),
        (" ,", ","),
        (" ;", ";"),
    ];
    tidy.iter().fold(ty.to_token_stream().to_string(), |text, (from, to)| text.replace(from, to))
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
    last_segment(ty).filter(|last| last.ident == name)?;
    arguments(ty).next().and_then(type_of)
}

fn arguments(ty: &Type) -> impl Iterator<Item = &GenericArgument> {
    let list = last_segment(ty).and_then(|last| match &last.arguments {
        PathArguments::AngleBracketed(list) => Some(&list.args),
        _ => None,
    });
    list.into_iter().flatten()
}

fn type_of(argument: &GenericArgument) -> Option<&Type> {
    if let GenericArgument::Type(ty) = argument { Some(plain(ty)) } else { None }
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
