//! A field as a slice of items, and the code that writes one of them.

use abnf_compiler::captures::{Holder, Item, Take};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use crate::Errors;
use crate::typed::field_type::unboxed;
use crate::typed::model::{Conversion, Member};
use crate::typed::paths::either_side;

/// One field of a struct or a variant.
pub(super) struct Items<'a> {
    index: usize,
    pub member: &'a Member,
    pub take: &'a Take,
    /// What an error calls it.
    pub name: String,
    in_module: bool,
}

impl<'a> Items<'a> {
    pub fn new(
        index: usize,
        member: &'a Member,
        take: &'a Take,
        owner: &str,
        in_module: bool,
    ) -> Self {
        let name = match member.key {
            syn::Member::Named(_) => format!("{owner}.{}", member.name),
            syn::Member::Unnamed(_) => owner.to_owned(),
        };
        Self { index, member, take, name, in_module }
    }

    /// The index of its type, if that is of the same expansion.
    pub fn nested(&self) -> Option<usize> {
        if let Item::Nested(nested) = self.take.item { Some(nested) } else { None }
    }

    /// The local name that is this field's among those with `prefix`.
    pub fn binding(&self, prefix: &str) -> Ident {
        format_ident!("__{prefix}{}", self.index)
    }

    /// Turns the reference to the field under `prefix` into a slice of its items.
    pub fn slice(&self, prefix: &str) -> TokenStream {
        let name = self.binding(prefix);
        match self.take.holder {
            Holder::One => quote!(let #name = ::core::slice::from_ref(#name);),
            Holder::Option => quote!(let #name = #name.as_slice();),
            Holder::Many | Holder::Bounded | Holder::Array(_) => quote!(let #name = &#name[..];),
        }
    }

    /// A reference to what `item` holds inside its boxes.
    pub fn unboxed(&self, item: &TokenStream) -> TokenStream {
        let boxes = if let Conversion::Own = self.member.conversion {
            unboxed(&self.member.ty.item).1
        } else {
            0
        };
        (0..boxes).fold(item.clone(), |item, _| quote!(&**#item))
    }

    /// How many of its items must be written, and how many may be. `blank` says that it has a place
    /// that can be empty.
    pub fn counts(&self, blank: bool) -> TokenStream {
        let (items, Member { ty, default, .. }) = (self.binding("a"), self.member);
        let (first, whole) = (self.unboxed(&quote!(&#items[0])), &ty.whole);
        match default {
            _ if self.take.item == Item::Presence => {
                quote!(if *#first { (1usize, usize::MAX) } else { (0, 0) })
            }
            Some(default) => quote!({
                let __default: #whole = #default;
                let __same = (&&&__write::Pair(&#items[0], &__default)).same();
                (usize::from(__same != ::core::option::Option::Some(true)), 1usize)
            }),
            None if blank && self.member.skips_empty(self.take.holder) => {
                quote!((#items.len(), 1usize))
            }
            None => quote!((#items.len(), #items.len())),
        }
    }

    /// Writes `__item` at `__site`.
    pub fn put(&self, errors: &mut Errors) -> TokenStream {
        let (Member { conversion, write_with, written, ty, .. }, item) =
            (self.member, self.unboxed(&quote!(__item)));
        let by_type = |item: TokenStream, place: Span| {
            let put = Ident::new("put_item", Span::call_site().located_at(place));
            quote!((&&&__write::Leaf(#item, ::core::marker::PhantomData::<__Unit>)).#put(__w, __site))
        };
        let lack = match (write_with, conversion) {
            (Some(function), _) => {
                let put = by_type(quote!(&(#function)(__item)), written.span());
                return quote!({ __w.doubt(); #put });
            }
            (_, Conversion::Coding(coding)) => {
                let call = quote_spanned!(Span::call_site().located_at(coding.span())=> __w.coded::<#coding, _>(__item, __site));
                return if self.in_module { either_side(&call) } else { call };
            }
            (_, Conversion::With(_)) => {
                "a `with` function only reads: add `#[abnf(write_with = ...)]`, or use a `coding`"
            }
            _ if self.take.item == Item::Truth => return quote!(__w.truth(*#item, __site)),
            _ if ty.is_range() => "a range has no text to write: hold `&str`",
            _ => return by_type(item, written.span()),
        };
        errors.add(written, lack);
        quote!(::core::result::Result::Ok(()))
    }
}
