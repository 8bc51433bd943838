//! A unit struct: a matcher for each rule.

use abnf_compiler::grammar::names::{constant_name, function_name};
use abnf_compiler::{Compiled, Encoding, emit};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ItemStruct;

use crate::grammar::track;
use crate::options::Attribute;

pub(crate) fn expand(item: &ItemStruct, mut attribute: Attribute) -> TokenStream {
    attribute.forbid("rule", "a unit struct gets a matcher for each rule: write `rules = [\"...\"]` to choose some, or give the struct fields");
    if !item.generics.params.is_empty() {
        attribute.errors.add(&item.generics, "a grammar's struct cannot be generic");
        return attribute.errors.into_token_stream();
    }
    let loaded = attribute.load();
    let tracking = track(&loaded);
    if let (Some(grammar), true) = (&loaded.grammar, attribute.errors.is_empty()) {
        match Compiled::new(grammar, attribute.limits, attribute.tuning) {
            Ok(compiled) => {
                let generated = emit::grammar(
                    &compiled,
                    &attribute.context,
                    &item.ident,
                    &item.vis.to_token_stream(),
                );
                return quote!(#item #tracking #generated);
            }
            Err(diagnostic) => attribute.report(&diagnostic, &loaded.sources),
        }
    }
    let (stubs, errors) = (stubs(item, &attribute, &loaded.names), &attribute.errors);
    quote!(#errors #item #tracking #stubs)
}

/// Items with the right types, so that code which uses the grammar gives no further errors.
fn stubs(
    ItemStruct { ident, vis, .. }: &ItemStruct,
    attribute: &Attribute,
    names: &[String],
) -> TokenStream {
    let runtime = &attribute.context.runtime;
    let unit =
        if attribute.options.encoding == Some(Encoding::Utf16) { quote!(u16) } else { quote!(u8) };
    let constants = names.iter().map(|name| format_ident!("{}", constant_name(name)));
    let functions = names.iter().map(|name| format_ident!("{}", function_name(name)));
    let indexes = 0..names.len() as u32;
    let hooks = attribute.context.hooks.iter().map(|hook| &hook.1);
    quote! {
        #[allow(dead_code, missing_docs)]
        impl #ident {
            #(
                #vis const #constants: #runtime::Rule<Self> = #runtime::__private::rule(#indexes);
                #vis fn #functions<I: #runtime::Input<#unit> + ?Sized>(_: &I) -> ::core::result::Result<(), #runtime::Error> {
                    ::core::unreachable!()
                }
            )*
        }
        #(const _: () = { let _ = #hooks; };)*
        impl #runtime::Grammar<#unit> for #ident {}
        impl #runtime::__private::Layout for #ident {
            type Unit = #unit;
            type Frames = [u16; 0];
        }
        impl #runtime::__private::Compiled for #ident {
            const NAMES: &'static [&'static str] = &[];
            const LISTED: &'static [#runtime::Rule<Self>] = &[];
            const MATCHERS: &'static [&'static #runtime::__private::Matcher] = &[];
            const GENERAL: &'static #runtime::__private::General = ::core::unreachable!();
        }
    }
}
