//! Compiler warnings about types.

use abnf_compiler::captures::Captures;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::spanned::Spanned;

use super::field_type::unboxed;
use super::model::Type;
use super::paths::lasting;
use super::shape::Shape;

/// The warnings of the analysis, and those that only the compiler can decide on.
pub(super) fn warnings(types: &[Type], captures: &Captures, shapes: &[Shape<'_>]) -> TokenStream {
    let mut items = TokenStream::new();
    for fault in &captures.warnings {
        items.extend(crate::warning(types[fault.shape].place_of(fault).span(), &fault.message));
    }
    for field in shapes.iter().flat_map(|shape| shape.fields()) {
        let sites = &field.take.names;
        let Some(member) =
            field.member.filter(|member| !sites.is_empty() && !member.ty.is_built_in())
        else {
            continue;
        };
        let (ty, name) =
            (lasting(unboxed(&member.ty.item).0), Ident::new("abnf", member.written.span()));
        let message = format!(
            "this type is declared for another rule than `{}`, and parses all that the field takes again by its own: name that rule in `#[abnf(rule = \"...\")]`, or add `#[abnf(reparse)]` if this is meant",
            sites[0][0]
        );
        items.extend(quote! {
            const _: () = {
                use __abnf::Undeclared as _;
                struct __Agrees<const __YES: bool>;
                impl __Agrees<true> { const fn abnf() {} }
                impl __Agrees<false> { #[deprecated(note = #message)] const fn abnf() {} }
                __Agrees::<{ __abnf::agrees(__abnf::Rules::<#ty>::RULES, &[#(&[#(#sites),*]),*]) }>::#name();
            };
        });
    }
    items
}
