//! `#[cfg]` and `#[cfg_attr]` on fields, variants and the types of a module.
//!
//! An attribute sees its item before those are decided, and cannot decide them. But the compiler does
//! decide a `cfg_attr` on the item itself first. So the item is written again with a mark under each
//! condition, and the second expansion sees which marks are left.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Fields, Item, LitInt, Meta, Token, parse_quote};

/// `#[__abnf_holds(n)]` says that condition `n` holds. Without a number, it says that all are decided.
const MARK: &str = "__abnf_holds";

/// Decides a condition, which is given as it is written.
type Decide<'a> = &'a mut dyn FnMut(TokenStream) -> bool;

/// Applies the item's conditions. If they are still open, gives the item with marks instead.
pub(crate) fn configure(item: &mut Item) -> Result<(), TokenStream> {
    let (mut conditions, mut probe) = (Vec::<TokenStream>::new(), item.clone());
    let place = |conditions: &[TokenStream], condition: &TokenStream| {
        conditions.iter().position(|known| known.to_string() == condition.to_string())
    };
    apply(&mut probe, &mut |condition| {
        conditions.extend(place(&conditions, &condition).is_none().then_some(condition));
        true
    });
    let attributes = match item {
        _ if conditions.is_empty() => return Ok(()),
        Item::Struct(item) => &mut item.attrs,
        Item::Enum(item) => &mut item.attrs,
        Item::Mod(item) => &mut item.attrs,
        _ => return Ok(()),
    };
    let marks =
        Vec::from_iter(attributes.extract_if(.., |attribute| attribute.path().is_ident(MARK)));
    if marks.is_empty() {
        let (mark, numbers) = (quote::format_ident!("{MARK}"), 0..conditions.len());
        return Err(quote!(#[#mark] #(#[cfg_attr(#conditions, #mark(#numbers))])* #item));
    }
    let number = |mark: &Attribute| {
        mark.parse_args::<LitInt>().and_then(|number| number.base10_parse()).ok()
    };
    let holding: Vec<usize> = marks.iter().filter_map(number).collect();
    apply(item, &mut |condition| {
        place(&conditions, &condition).is_some_and(|at| holding.contains(&at))
    });
    Ok(())
}

fn apply(item: &mut Item, decide: Decide<'_>) {
    match item {
        Item::Struct(item) => in_fields(&mut item.fields, decide),
        Item::Enum(item) => retain(&mut item.variants, |variant| {
            in_fields(&mut variant.fields, decide);
            is_kept(&mut variant.attrs, decide)
        }),
        Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => items.retain_mut(|item| {
            let attributes = match item {
                Item::Struct(item) => &mut item.attrs,
                Item::Enum(item) => &mut item.attrs,
                _ => return true,
            };
            // A type that cannot be ours is left to the compiler.
            let ours =
                attributes.iter().any(|attribute| mentions(attribute.meta.to_token_stream()));
            let kept = !ours || is_kept(attributes, decide);
            if ours {
                apply(item, decide);
            }
            kept
        }),
        _ => {}
    }
}

fn in_fields(fields: &mut Fields, decide: Decide<'_>) {
    match fields {
        Fields::Named(fields) => {
            retain(&mut fields.named, |field| is_kept(&mut field.attrs, decide))
        }
        Fields::Unnamed(fields) => {
            retain(&mut fields.unnamed, |field| is_kept(&mut field.attrs, decide))
        }
        Fields::Unit => {}
    }
}

fn retain<T>(list: &mut Punctuated<T, Token![,]>, mut keep: impl FnMut(&mut T) -> bool) {
    *list = std::mem::take(list)
        .into_iter()
        .filter_map(|mut part| keep(&mut part).then_some(part))
        .collect();
}

/// Whether `abnf` or `cfg` is among the tokens.
fn mentions(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        proc_macro2::TokenTree::Ident(ident) => ident == "abnf" || ident == "cfg",
        proc_macro2::TokenTree::Group(group) => mentions(group.stream()),
        _ => false,
    })
}

/// Takes each `cfg` away, and opens each `cfg_attr` that may hold an attribute of ours.
fn is_kept(attributes: &mut Vec<Attribute>, decide: Decide<'_>) -> bool {
    let (mut kept, mut todo) = (true, std::mem::take(attributes));
    todo.reverse();
    while let Some(attribute) = todo.pop() {
        match &attribute.meta {
            Meta::List(list) if list.path.is_ident("cfg") => {
                let condition = &list.tokens;
                kept &= decide(quote!(all(#condition)));
            }
            Meta::List(list) if list.path.is_ident("cfg_attr") && mentions(list.tokens.clone()) => {
                match list.parse_args_with(conditional) {
                    Ok((condition, metas)) => {
                        let metas = if decide(condition) { metas } else { Punctuated::new() };
                        todo.extend(metas.into_iter().rev().map(|meta| parse_quote!(#[#meta])));
                    }
                    Err(_) => attributes.push(attribute),
                }
            }
            _ => attributes.push(attribute),
        }
    }
    kept
}

/// The arguments of `cfg_attr`.
fn conditional(input: ParseStream<'_>) -> syn::Result<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let mut condition = TokenStream::new();
    while input.parse::<Option<Token![,]>>()?.is_none() {
        condition.extend([input.parse::<proc_macro2::TokenTree>()?]);
    }
    Ok((condition, Punctuated::parse_terminated(input)?))
}
