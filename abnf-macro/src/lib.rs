//! The `#[abnf]` attribute. Use it through `abnf-runtime`, which re-exports and documents it.

mod configure;
mod grammar;
mod options;
mod text;
mod typed;
mod unit;

use proc_macro::TokenStream;
use quote::quote;
use syn::{Fields, Generics, Ident, Item, Visibility};

use options::Attribute;

/// This is the attribute of the crate `abnf-runtime`, which documents it.
#[proc_macro_attribute]
pub fn abnf(options: TokenStream, item: TokenStream) -> TokenStream {
    let mut item = syn::parse_macro_input!(item as Item);
    let options = proc_macro2::TokenStream::from(options);
    let attribute = Attribute::parse(options.clone());
    if let Err(marked) = configure::configure(&mut item) {
        let runtime = &attribute.context.runtime;
        return quote!(#[#runtime::abnf(#options)] #marked).into();
    }
    match item {
        Item::Struct(item) if matches!(item.fields, Fields::Unit) => unit::expand(&item, attribute),
        item => typed::expand(item, attribute),
    }
    .into()
}

/// Errors found so far, so that all are reported at once.
#[derive(Default)]
struct Errors(Vec<syn::Error>);

impl Errors {
    fn add(&mut self, place: impl quote::ToTokens, message: impl std::fmt::Display) {
        self.0.push(syn::Error::new_spanned(place, message));
    }

    /// The value, if there is one. An error is kept.
    fn keep<T>(&mut self, result: syn::Result<T>) -> Option<T> {
        result.map_err(|error| self.0.push(error)).ok()
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl quote::ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut proc_macro2::TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
    }
}

/// A compiler warning, which stable Rust gives a macro only for using something deprecated.
fn warning(place: proc_macro2::Span, message: &str) -> proc_macro2::TokenStream {
    let name = Ident::new("abnf", place);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const fn abnf() {}
            #name();
        };
    }
}

/// Declares a type that does not resolve, so that code which uses it gives no errors of its own.
/// Beside a `compile_error!`, the compiler leaves the missing name unreported too.
fn unknown_type(vis: &Visibility, name: &Ident, generics: &Generics) -> proc_macro2::TokenStream {
    quote!(#vis type #name #generics = __TypeWithErrors;)
}

/// A type's visibility for its generated functions. With the user's own tokens, the compiler might
/// report those that are not used.
fn generated(vis: &Visibility) -> proc_macro2::TokenStream {
    let respan = |mut token: proc_macro2::TokenTree| {
        token.set_span(proc_macro2::Span::call_site());
        token
    };
    quote!(#vis).into_iter().map(respan).collect()
}
