//! The code that compares a value with the one that its text is read back as.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::items::Items;
use super::{Parts, Writing};

impl Writing<'_> {
    /// The function for the type at `index`. That of a recursive one compares one level.
    pub(super) fn comparison(&self, index: usize) -> TokenStream {
        let (spelled, arms) = (
            self.types[index].spelled(),
            self.records[index].iter().map(|parts| self.arm(index, parts)),
        );
        let (name, later) = match self.recursive[index] {
            true => (
                format_ident!("__level_{index}"),
                quote!(__later: &mut __abnf::Vec<(__Ref<'v, 'a>, __Ref<'v, 'a>)>),
            ),
            false => (format_ident!("__same_{index}"), quote!()),
        };
        quote! {
            #[inline]
            fn #name<'v, 'a>(__a: &'v #spelled, __b: &'v #spelled, #later) -> ::core::result::Result<(), __write::Difference> {
                match __a { #(#arms)* _ => ::core::unreachable!() }
            }
        }
    }

    fn arm(&self, index: usize, parts: &Parts<'_>) -> TokenStream {
        let (own, other, name) = (parts.pattern("a"), parts.pattern("b"), &parts.name);
        let slices = parts.fields.iter().flat_map(|field| [field.slice("a"), field.slice("b")]);
        let length = |field: &Items<'_>| {
            let (name, a, b) = (&field.name, field.binding("a"), field.binding("b"));
            quote!((#name, #a.len(), #b.len()))
        };
        let items = |field: &Items<'_>| {
            let (name, a, b) = (&field.name, field.binding("a"), field.binding("b"));
            let [x, y] = [quote!(__x), quote!(__y)].map(|item| field.unboxed(&item));
            let compare = match (
                self.deferred(index, field, &x).zip(self.deferred(index, field, &y)),
                field.nested(),
            ) {
                (Some((x, y)), _) => quote!(__later.push((#x, #y));),
                (_, Some(nested)) => {
                    let same = format_ident!("__same_{nested}");
                    quote!(#same(#x, #y)?;)
                }
                _ => quote! {
                    if (&&&__write::Pair(#x, #y)).same() == ::core::option::Option::Some(false) {
                        return ::core::result::Result::Err(__lengths.blame(#name));
                    }
                },
            };
            quote!(for (__x, __y) in ::core::iter::zip(#a, #b) { #compare })
        };
        let (lengths, items) = (parts.fields.iter().map(length), parts.fields.iter().map(items));
        quote! {
            #own => {
                let #other = __b else {
                    return ::core::result::Result::Err(__write::Difference { field: #name, gained: ::core::option::Option::None });
                };
                #(#slices)*
                let __lengths = __write::Lengths([#(#lengths),*]);
                #(#items)*
                __lengths.compare()
            }
        }
    }
}
