//! The option `into_owned`.

use abnf_compiler::captures::{Holder, Item};
use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::model::{Member, Record, Type};
use super::paths::borrows;
use crate::Errors;

/// `into_owned` for each type that can have it. If none that borrows can, that is an error.
pub(super) fn into_owned(types: &[Type], errors: &mut Errors) -> TokenStream {
    let mut obstacles: Vec<Option<&Member>> = vec![None; types.len()];
    loop {
        let is_obstacle = |member: &&Member| {
            let kind = member.ty.kind(types.iter().map(|ty| &ty.ident));
            borrows(&member.ty.whole)
                && (matches!(member.ty.item, syn::Type::Reference(_))
                    || matches!(kind, Item::Nested(nested) if obstacles[nested].is_some()))
        };
        let open = types.iter().enumerate().filter(|&(index, _)| obstacles[index].is_none());
        let mut found = open.filter_map(|(index, ty)| {
            Some((index, ty.records.iter().flat_map(all).find(is_obstacle)?))
        });
        let Some((index, member)) = found.next() else { break };
        obstacles[index] = Some(member);
    }
    let able = || {
        types.iter().zip(&obstacles).filter(|(_, obstacle)| obstacle.is_none()).map(|(ty, _)| ty)
    };
    let reference =
        obstacles.iter().flatten().find(|member| matches!(member.ty.item, syn::Type::Reference(_)));
    if let Some(member) = reference.filter(|_| !able().any(Type::borrows)) {
        let cow = super::field_type::FieldType::new(member.written.clone()).cow_text();
        errors.add(
            &member.written,
            format!("`into_owned` cannot make a reference own its text: write `{cow}`"),
        );
    }
    let functions = able().map(function);
    quote!(__abnf::require_alloc!("`into_owned` needs the `alloc` feature of abnf-runtime"); #(#functions)*)
}

fn all(record: &Record) -> impl Iterator<Item = &Member> {
    record.members.iter().chain(&record.skipped).chain(&record.spans)
}

fn function(ty: &Type) -> TokenStream {
    let arm = |record: &Record| {
        let (path, keys) = (&record.path, Vec::from_iter(all(record).map(|member| &member.key)));
        let name = |(index, member): (usize, &Member)| {
            format_ident!(
                "__field_{index}",
                span = Span::call_site().located_at(member.written.span())
            )
        };
        let names = Vec::from_iter(all(record).enumerate().map(name));
        let values = all(record).zip(&names).map(|(Member { ty, .. }, name)| match ty.holder() {
            _ if !borrows(&ty.whole) => quote!(#name),
            Holder::Bounded => {
                quote!(::core::iter::Iterator::collect(::core::iter::Iterator::map(
                    ::core::iter::IntoIterator::into_iter(#name),
                    __abnf::Own::own,
                )))
            }
            _ => quote_spanned!(name.span()=> __abnf::Own::own(#name)),
        });
        quote!(#path { #(#keys: #names),* } => #path { #(#keys: #values),* },)
    };
    let (ident, vis, lifetimes, arms) =
        (&ty.ident, crate::generated(&ty.vis), &ty.lifetimes, ty.records.iter().map(arm));
    let lifetimes = Vec::from_iter(
        lifetimes.iter().map(|name| syn::Lifetime::new(&format!("'{name}"), Span::call_site())),
    );
    let lasting = ty.with_lifetime(&quote!('static));
    quote! {
        impl<#(#lifetimes),*> #ident<#(#lifetimes),*> {
            /// Copies what the value borrows, so that it can outlive the input.
            #[must_use]
            #vis fn into_owned(self) -> #lasting {
                match self { #(#arms)* }
            }
        }

        impl<#(#lifetimes),*> __abnf::Own for #ident<#(#lifetimes),*> {
            type Owned = #lasting;

            fn own(self) -> #lasting {
                self.into_owned()
            }
        }
    }
}
