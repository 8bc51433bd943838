//! The code that makes one field's value from a span.

use abnf_compiler::captures::{Count, Item, Take};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::field_type::{FieldType, Wrapper, unboxed};
use super::model::Member;

/// One field of a shape.
pub(super) struct Field<'a> {
    pub member: &'a Member,
    pub take: Take,
    pub item: Item,
    /// Whether it stands for a payload, which makes the field's whole type.
    pub payload: bool,
    /// The names of its slots.
    pub span: Ident,
    pub value: Ident,
}

/// What a field keeps while its type is open.
pub(super) enum Keeps<'a> {
    /// A span, which is converted at the end.
    Span,
    /// A value that was filled by events.
    Value,
    List(&'a FieldType),
}

impl<'a> Field<'a> {
    /// Whether one match makes the field's whole type, although that is a list.
    fn makes_whole(&self) -> bool {
        let list = self
            .member
            .ty
            .as_ref()
            .is_some_and(|ty| matches!(ty.wrapper, Wrapper::Vec | Wrapper::ArrayVec));
        self.payload || list && self.item == Item::With && self.take.count == Count::ONCE
    }

    /// Whether converting a match may run code of the user's, or a parse of its own.
    pub fn runs_user_code(&self) -> bool {
        match self.item {
            Item::Unit | Item::Presence | Item::Integer => false,
            Item::Nested(_) => self.take.nested.is_none(),
            Item::With => true,
            Item::Other => self.member.ty.as_ref().is_some_and(|ty| !ty.is_built_in()),
        }
    }

    pub fn keeps(&self) -> Keeps<'a> {
        match &self.member.ty {
            Some(ty)
                if matches!(ty.wrapper, Wrapper::Vec | Wrapper::ArrayVec)
                    && !self.makes_whole() =>
            {
                Keeps::List(ty)
            }
            _ if self.take.nested.is_some() => Keeps::Value,
            _ => Keeps::Span,
        }
    }

    /// An optional item, made from `__span`.
    pub fn converted(&self) -> TokenStream {
        let Some(FieldType { whole, item, .. }) = &self.member.ty else {
            return TokenStream::new();
        };
        let name = self.member.name();
        let checked =
            |result| quote!({ let __result = #result; __context.check(__result, __span, #name) });
        if let Some(with) = &self.member.with {
            let made = if self.makes_whole() { whole } else { item };
            let (context, span) = (quote!(__context), quote!(__span));
            return checked(
                quote_spanned!(with.span()=> #context.source.with::<#made, _, _>(#span, #with)),
            );
        }
        let (bare, _) = unboxed(item);
        let convert = Ident::new("convert", bare.span());
        self.boxed(&checked(quote!({
            use __abnf::{ViaFromSpan as _, ViaFromStr as _};
            (&__abnf::Probe::<#bare, __Unit>::NEW).#convert(&__context.source, __span)
        })))
    }

    /// An optional value in the boxes that the item's type has round it.
    pub fn boxed(&self, value: &TokenStream) -> TokenStream {
        let boxes =
            self.member.ty.as_ref().filter(|_| !self.payload).map_or(0, |ty| unboxed(&ty.item).1);
        (0..boxes).fold(
            value.clone(),
            |value, _| quote!(::core::option::Option::map(#value, __abnf::Box::new)),
        )
    }

    /// An optional item as the optional value of a field that has just this one.
    pub fn once(&self, item: &TokenStream) -> TokenStream {
        match self.member.ty.as_ref().filter(|_| !self.makes_whole()).map(|ty| ty.wrapper) {
            None | Some(Wrapper::None) => quote!((#item)),
            Some(Wrapper::Option) => quote!((#item).map(::core::option::Option::Some)),
            Some(Wrapper::Vec | Wrapper::ArrayVec) => {
                quote!((#item).map(|__item| ::core::iter::FromIterator::from_iter([__item])))
            }
        }
    }
}
