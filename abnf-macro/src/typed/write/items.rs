//! A field as a slice of items, and the code that writes one of them.

use abnf_compiler::captures::{Holder, Item, Take};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use crate::Errors;
use crate::typed::field::Field;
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
    /// The code that makes an optional item of its text, if that may be the user's.
    converted: Option<TokenStream>,
}

impl<'a> Items<'a> {
    /// There are none for a variant without a field.
    pub fn new(index: usize, field: &Field<'a>, owner: &str) -> Option<Self> {
        let (member, &Field { take, in_module, .. }) = (field.member?, field);
        let name = match member.key {
            syn::Member::Named(_) => format!("{owner}.{}", member.name),
            syn::Member::Unnamed(_) => owner.to_owned(),
        };
        let is_foreign = field.runs_user_code() || member.write_with.is_some();
        Some(Self {
            index,
            member,
            take,
            name,
            in_module,
            converted: is_foreign.then(|| field.converted()),
        })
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

    /// Reports a `write_with` that would never be called.
    pub fn check_unwritten(&self, errors: &mut Errors) {
        if self.member.write_with.is_some() {
            errors.add(&self.member.written, "this field has no text of its own for `write_with` to give: remove that, or add a `with` function too");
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
                return quote!(#put.map(|_| __write::Trust::Unproved));
            }
            (_, Conversion::Coding(coding)) => {
                let call = quote_spanned!(Span::call_site().located_at(coding.span())=> __w.coded::<#coding, _>(__item, __site));
                return if self.in_module { either_side(&call) } else { call };
            }
            (_, Conversion::With(_)) => {
                "a `with` function only reads: add `#[abnf(write_with = ...)]`, or use a `coding`"
            }
            _ if self.take.item == Item::Truth => return quote!(__w.truth(*#item, __site)),
            _ if ty.is_named("Range") => "a range has no text to write: hold `&str`",
            _ => return by_type(item, written.span()),
        };
        errors.add(written, lack);
        quote!(::core::result::Result::Err(__write::Stuck))
    }

    /// Whether `__text` from `__start` on is found to be converted into `__item`.
    pub fn undoes(&self) -> TokenStream {
        let Some(converted) = &self.converted else { return quote!(false) };
        let ty = &self.member.ty;
        let made = if self.take.holder == ty.holder() { &ty.item } else { &ty.whole };
        let [item, back] = [quote!(__item), quote!(&__back)].map(|item| self.unboxed(&item));
        quote!({
            // Behind an alias, a reference to a `Cow` or a `String` draws no lint.
            type __Made<'a> = #made;
            #[inline]
            fn __undoes<'a>(__item: &__Made<'a>, __text: &'a [__Unit], __start: usize) -> ::core::primitive::bool {
                let (mut __context, __span) = __abnf::Context::alone(__text, __start);
                let __back: ::core::option::Option<#made> = #converted;
                __back.is_some_and(|__back| (&&&__write::Pair(#item, #back)).same() != ::core::option::Option::Some(false))
            }
            __undoes(__item, __text, __start)
        })
    }
}
