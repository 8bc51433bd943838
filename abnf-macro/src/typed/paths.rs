//! What the user has written, as it must be spelled where generated code stands.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ExprPath;

use super::model::Type;

/// Respells what is written inside one type.
#[derive(Clone, Copy)]
pub(super) struct Speller<'a> {
    pub owner: &'a Type,
    pub in_module: bool,
}

impl Speller<'_> {
    pub fn ty(self, ty: &syn::Type) -> syn::Type {
        syn::parse2(self.tokens(ty.to_token_stream())).unwrap_or_else(|_| ty.clone())
    }

    /// A type, with `'a` for the owner's lifetimes and its name for `Self`.
    pub fn tokens(self, tokens: TokenStream) -> TokenStream {
        respell(tokens, &self.owner.lifetimes, "a", &self.owner.spelled())
    }

    /// The same for an expression, in which `Self` takes no arguments.
    pub fn expression(self, tokens: TokenStream) -> TokenStream {
        respell(tokens, &self.owner.lifetimes, "a", &self.owner.ident.to_token_stream())
    }

    /// A function, which may lie in the type's module or beside that.
    pub fn function(self, path: &ExprPath) -> TokenStream {
        let spelled = self.expression(path.to_token_stream());
        if self.in_module { either_side(&spelled) } else { spelled }
    }
}

/// Gives `code` the names from outside its module, where the module has none of its own.
pub(super) fn either_side(code: &TokenStream) -> TokenStream {
    quote!({ use super::*; { use self::*; #code } })
}

/// A type of generated code, with `'static` for the input's lifetime.
pub(super) fn lasting(ty: &syn::Type) -> TokenStream {
    let own = [Ident::new("a", proc_macro2::Span::call_site())];
    respell(ty.to_token_stream(), &own, "static", &TokenStream::new())
}

/// Whether a type of generated code has the input's lifetime in it.
pub(super) fn borrows(ty: &syn::Type) -> bool {
    lasting(ty).to_string()
        != respell(ty.to_token_stream(), &[], "", &TokenStream::new()).to_string()
}

fn respell(
    tokens: TokenStream,
    lifetimes: &[Ident],
    lifetime: &str,
    own: &TokenStream,
) -> TokenStream {
    let mut after_tick = false;
    let token = |token: TokenTree| {
        let is_tick = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        match (std::mem::replace(&mut after_tick, is_tick), token) {
            (true, TokenTree::Ident(ident)) if lifetimes.contains(&ident) => {
                Ident::new(lifetime, ident.span()).into_token_stream()
            }
            (_, TokenTree::Ident(ident)) if ident == "Self" => own.clone(),
            (_, TokenTree::Group(group)) => {
                let mut respelled = Group::new(
                    group.delimiter(),
                    respell(group.stream(), lifetimes, lifetime, own),
                );
                respelled.set_span(group.span());
                respelled.into_token_stream()
            }
            (_, token) => token.into(),
        }
    };
    tokens.into_iter().map(token).collect()
}

/// A path that was written outside a module, as it is written inside.
pub(super) fn from_inside(path: &TokenStream) -> TokenStream {
    let mut tokens = path.clone().into_iter();
    match tokens.next() {
        Some(TokenTree::Ident(first)) if first == "self" => quote!(super #(#tokens)*),
        Some(TokenTree::Ident(first)) if first == "super" => quote!(super::#path),
        _ => path.clone(),
    }
}

/// An expression for a hook whose path was written on a module, and may lie outside or in it.
pub(super) fn hook(path: &TokenStream) -> TokenStream {
    let path = from_inside(path);
    quote!({ use super::*; #path })
}
