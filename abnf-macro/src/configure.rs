//! `#[cfg]` on fields, variants and the types of a module.
//!
//! An attribute sees its item before those are decided, and cannot decide them. So the item is
//! written twice, with and without the first such part, and the compiler expands the right one.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Fields, Item, Token};

/// Both forms of an item that has a conditional part, each under `attribute`.
pub(crate) fn split(item: &Item, attribute: &TokenStream) -> Option<TokenStream> {
    let (mut with, mut without) = (item.clone(), item.clone());
    let condition = decide(&mut with, true)?;
    decide(&mut without, false);
    Some(quote! {
        #[cfg(#condition)] #attribute #with
        #[cfg(not(#condition))] #attribute #without
    })
}

/// Keeps or removes the first conditional part, and gives its condition.
fn decide(item: &mut Item, keep: bool) -> Option<TokenStream> {
    match item {
        Item::Struct(item) => match &mut item.fields {
            Fields::Named(fields) => in_list(&mut fields.named, |field| &mut field.attrs, keep),
            Fields::Unnamed(_) | Fields::Unit => None,
        },
        Item::Enum(item) => in_list(&mut item.variants, |variant| &mut variant.attrs, keep),
        Item::Mod(module) => {
            let items = &mut module.content.as_mut()?.1;
            (0..items.len()).find_map(|index| {
                let attributes = crate::typed::marked(&mut items[index])?;
                let Some(condition) = take_condition(attributes) else {
                    return decide(&mut items[index], keep);
                };
                if !keep {
                    items.remove(index);
                }
                Some(condition)
            })
        }
        _ => None,
    }
}

fn in_list<T>(
    list: &mut Punctuated<T, Token![,]>,
    attributes: fn(&mut T) -> &mut Vec<Attribute>,
    keep: bool,
) -> Option<TokenStream> {
    let mut condition = None;
    for mut part in std::mem::take(list) {
        if condition.is_none() {
            condition = take_condition(attributes(&mut part));
            if condition.is_some() && !keep {
                continue;
            }
        }
        list.push(part);
    }
    condition
}

fn take_condition(attributes: &mut Vec<Attribute>) -> Option<TokenStream> {
    let index = attributes.iter().position(|attribute| attribute.path().is_ident("cfg"))?;
    let condition = attributes[index].meta.require_list().ok()?.tokens.clone();
    attributes.remove(index);
    Some(quote!(all(#condition)))
}
