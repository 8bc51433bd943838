//! A unit struct: a matcher for each rule.

use abnf_compiler::{Compiled, emit};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ItemStruct;

use crate::options::Attribute;
use crate::unknown_type;

pub(crate) fn expand(item: &ItemStruct, mut attribute: Attribute) -> TokenStream {
    attribute.forbid("rule", "a unit struct gets a matcher for each rule: write `rules = [\"...\"]` to choose some, or give the struct fields");
    attribute.forbid("into_owned", "a unit struct has no fields to own: remove `into_owned`");
    attribute.forbid("write", "a unit struct has no fields to write: remove `write`");
    attribute.forbid("spell", "a unit struct has no fields to write: remove `spell`");
    if !item.generics.params.is_empty() {
        attribute
            .errors
            .add(&item.generics, "a grammar's struct cannot be generic: remove its parameters");
    }
    let loaded = attribute.load();
    let tracking = attribute.track(&loaded);
    if let (Some(grammar), true) = (&loaded.grammar, attribute.errors.is_empty()) {
        match Compiled::new(grammar, attribute.limits, attribute.tuning) {
            Ok(compiled) => {
                let generated = emit::grammar(
                    &compiled,
                    &attribute.context,
                    &item.ident,
                    &crate::generated(&item.vis),
                );
                return quote!(#item #tracking #generated);
            }
            Err(diagnostic) => attribute.report(&diagnostic, &loaded.sources),
        }
    }
    let (errors, stub) = (&attribute.errors, unknown_type(&item.vis, &item.ident, &item.generics));
    quote!(#errors #tracking #stub)
}
