//! From a compiled grammar to Rust.

mod bounded;
mod direct;
mod docs;
mod engines;
mod flow;
mod layout;

use abnf_format::Encoding;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use docs::fenced;
pub use engines::{Complete, Emitter, Engines};

use crate::compile::Compiled;
use crate::grammar::names::{constant_name, function_name};
use crate::grammar::{Origin, RuleId};

/// The Rust paths that an expansion refers to.
#[derive(Clone, Debug)]
pub struct Context {
    /// The runtime crate.
    pub runtime: TokenStream,
    /// Each hook's rule and function, in the order of the options.
    pub hooks: Vec<(String, TokenStream)>,
}

impl Default for Context {
    fn default() -> Self {
        Self { runtime: quote!(::abnf_runtime), hooks: Vec::new() }
    }
}

/// The functions, constants and trait implementations of the unit struct `name`.
pub fn grammar(
    compiled: &Compiled<'_>,
    context: &Context,
    name: &Ident,
    visibility: &TokenStream,
) -> TokenStream {
    let (grammar, listed) = (compiled.grammar, &compiled.listed);
    let (mut roots, mut unseen) = (grammar.roots.clone(), listed.clone());
    roots.retain(|root| std::mem::take(&mut unseen[root.index()]));

    // Where direct code does not suffice for all, it goes to the rules that others do not use.
    let mut uses = vec![0; grammar.rules.len()];
    grammar.references().iter().flatten().for_each(|&rule| uses[rule] += 1);
    let mut by_need = roots.clone();
    by_need.sort_by_key(|root| uses[root.index()]);
    let mut emitter = Emitter::new(compiled, context);
    by_need.into_iter().for_each(|root| drop(emitter.matcher(root)));
    let matchers: Vec<Ident> = grammar.ids().map(|rule| emitter.matcher(rule)).collect();

    let unit = emitter.unit();
    let members =
        grammar.ids().filter(|&rule| listed[rule.index()] || grammar[rule].origin == Origin::Own);
    let members =
        members.map(|rule| member(compiled, rule, listed[rule.index()], visibility, &unit));
    let names = grammar.rules.iter().map(|rule| rule.qualified_name());
    let roots = roots.iter().map(|root| root.0);
    emitter.finish(&quote! {
        // This hides a caller's constant of the same name, which a parameter cannot.
        const _: () = {
            fn input() {}

        impl #name {
            #(#members)*
        }
        };

        impl __runtime::Grammar<#unit> for #name {}

        impl __abnf::Layout for #name {
            type Unit = __Unit;
            type Frames = __Frames;
        }

        impl __abnf::Compiled for #name {
            const NAMES: &'static [&'static ::core::primitive::str] = &[#(#names),*];
            const LISTED: &'static [__runtime::Rule<Self>] = &[#(__abnf::rule(#roots)),*];
            const MATCHERS: &'static [&'static __abnf::Matcher] = &[#(&#matchers),*];
            const GENERAL: &'static __abnf::General = &__GENERAL;
        }
    })
}

/// A rule's constant, and its function if it is listed.
fn member(
    compiled: &Compiled<'_>,
    rule: RuleId,
    listed: bool,
    visibility: &TokenStream,
    unit: &TokenStream,
) -> TokenStream {
    let (name, index, docs) = (&compiled.grammar[rule].name, rule.0, compiled.rule_docs(rule));
    let constant = format_ident!("{}", constant_name(name));
    let constant_docs = format!("The rule `{name}`.\n\n{docs}");
    let function = listed.then(|| {
        let function = format_ident!("{}", function_name(name));
        let docs = format!(
            "Matches the whole input against `{name}`.\n\n{docs}\n\n# Errors\n\nIf the grammar does not derive the input, or the input passes a limit."
        );
        quote! {
            #[doc = #docs]
            #[inline]
            #visibility fn #function<I: __runtime::Input<#unit> + ?::core::marker::Sized>(input: &I) -> ::core::result::Result<(), __runtime::Error> {
                Self::#constant.check(input)
            }
        }
    });
    quote! {
        #[doc = #constant_docs]
        #visibility const #constant: __runtime::Rule<Self> = __abnf::rule(#index);
        #function
    }
}

/// The type of a unit of input.
pub fn unit(encoding: Encoding) -> TokenStream {
    match encoding {
        Encoding::Bytes | Encoding::Utf8 => quote!(::core::primitive::u8),
        Encoding::Utf16 => quote!(::core::primitive::u16),
    }
}
