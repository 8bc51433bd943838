//! The `#[abnf]` attribute. Use it through `abnf-runtime`, which re-exports and documents it.

mod configure;
mod grammar;
mod options;
mod typed;
mod unit;

use proc_macro::TokenStream;
use quote::quote;
use syn::{Fields, Generics, Ident, Item, Visibility};

use options::Attribute;

/// Generates parsers from a grammar.
///
/// On a unit struct it gives a matcher for each rule. On a struct with fields, an enum, or an
/// inline module of those, it gives each type `parse`, `parse_prefix` and `stream`.
///
/// | Option | Meaning |
/// |---|---|
/// | `file = "…"` | A grammar or a whole document, relative to `Cargo.toml`. May repeat. |
/// | `grammar = "…"` | Grammar text in place. May repeat. |
/// | `rule = "…"` | The rule of a type. Default: the type's name. |
/// | `rules = ["…"]` | The rules of a unit struct that get matchers. Default: all. |
/// | `encoding = "…"` | `bytes`, `utf-8` or `utf-16` |
/// | `import(LABEL = "…")` | Other grammars, each with its own namespace |
/// | `patch = "…"` | Rules that replace the published ones. May repeat. |
/// | `hooks(rule = path)` | Rust functions that stand for rules |
/// | `section = "…"` | The section to read of a whole document |
/// | `notation = "…"` | `abnf` or `ebnf` |
/// | `lists = "…"` | How `#` is read: `recipient` or `sender` |
/// | `strict` | Tolerated departures from RFC 5234 and RFC 7405 are errors |
/// | `max_depth`, `max_work`, `max_memory` | The limits on one match |
/// | `crate = path` | Where the runtime is, if renamed or re-exported |
///
/// A field or variant takes `#[abnf(rule = "…")]` and `#[abnf(with = path)]`.
#[proc_macro_attribute]
pub fn abnf(options: TokenStream, item: TokenStream) -> TokenStream {
    let item = syn::parse_macro_input!(item as Item);
    let options = proc_macro2::TokenStream::from(options);
    let attribute = Attribute::parse(options.clone());
    let runtime = &attribute.context.runtime;
    if let Some(both) = configure::split(&item, &quote!(#[#runtime::abnf(#options)])) {
        return both.into();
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

/// Declares a type that does not resolve, so that code which uses it gives no errors of its own.
/// Beside a `compile_error!`, the compiler leaves the missing name unreported too.
fn unknown_type(vis: &Visibility, name: &Ident, generics: &Generics) -> proc_macro2::TokenStream {
    quote!(#vis type #name #generics = __TypeWithErrors;)
}
