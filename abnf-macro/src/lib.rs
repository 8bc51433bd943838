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

/// Generates parsers from a grammar.
///
/// On a unit struct it gives a matcher for each rule. On a struct with fields, an enum, or an
/// inline module of those, it gives each type `parse`, `parse_prefix` and `stream`.
///
/// | Option | Meaning |
/// |---|---|
/// | `file = "…"` | A grammar or a whole document, relative to `Cargo.toml`. May repeat. |
/// | `grammar = "…"` | Grammar text in place. May repeat. |
/// | `rule = "…"` | The selector of a type. Default: the type's name. |
/// | `rules = ["…"]` | The rules of a unit struct that get matchers. Default: all. |
/// | `encoding = "…"` | `bytes`, `utf-8` or `utf-16` |
/// | `import(LABEL = "…")` | Other grammars, each with its own namespace |
/// | `library = "…"` | A folder of documents, in which those that the grammar cites are looked for |
/// | `patch = "…"` | Rules that replace the published ones. May repeat. |
/// | `hooks(rule = path)` | Rust functions that stand for rules |
/// | `counted(data = "size")` | Parts that are as long as a number before them says |
/// | `only_unknown = ["…"]` | Catch-all alternatives that must not take their siblings' words |
/// | `section = "…"` | The section to read of a whole document |
/// | `notation = "…"` | `abnf` or `ebnf` |
/// | `lists = "…"` | How `#` is read: `recipient` or `sender` |
/// | `strict` | Tolerated departures from RFC 5234 and RFC 7405 are errors |
/// | `into_owned` | Types that borrow through `Cow` get `into_owned()` |
/// | `write` | Types get `write_to`, `to_bytes` and `to_text` |
/// | `spell(part = "…")` | The text to write for a part that has no field |
/// | `max_depth`, `max_work`, `max_memory` | The limits on one match |
/// | `crate = path` | Where the runtime is, if renamed or re-exported |
///
/// A path or a text may be built with `concat!` and `env!`. Fields and variants take these:
///
/// | Option | Meaning |
/// |---|---|
/// | `rule = "…"` | What it takes: a rule, `a / b`, `a.b`, or elements as the grammar writes them |
/// | `with = path` | A function that makes the value |
/// | `write_with = path` | A function that gives the text to write for it |
/// | `coding = path` | A two-way conversion, such as `coding::Percent` |
/// | `default = expr` | The value where the rule is absent |
/// | `skip` | The field is not from the input, and gets `Default::default()` |
/// | `span` | The field is a `Range<usize>`: where the whole value stands |
/// | `reparse` | A nested type is meant to parse the field's text by another rule |
/// | `other` | The variant takes each match that no other does |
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
