//! An option's text: a string, or one that `concat!` and `env!` build.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, Lit, Token};

pub(crate) struct Text {
    pub value: String,
    pub span: Span,
    /// Items that make Cargo rebuild the crate when a variable that it was built from changes.
    pub tracking: TokenStream,
}

impl Parse for Text {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let expr: Expr = input.parse()?;
        let mut text =
            Self { value: String::new(), span: expr.span(), tracking: TokenStream::new() };
        text.add(&expr, false).map(|()| text)
    }
}

impl Text {
    /// Only `in_concat` are numbers and characters text.
    fn add(&mut self, expr: &Expr, in_concat: bool) -> syn::Result<()> {
        let unknown = || syn::Error::new_spanned(expr, "expected a string, `concat!` or `env!`");
        match expr {
            Expr::Group(group) => self.add(&group.expr, in_concat)?,
            Expr::Lit(ExprLit { lit, .. }) => match lit {
                Lit::Str(text) => self.value += &text.value(),
                Lit::Char(char) if in_concat => self.value.push(char.value()),
                Lit::Int(number) if in_concat => self.value += number.base10_digits(),
                _ => return Err(unknown()),
            },
            Expr::Macro(syn::ExprMacro { mac, .. }) => {
                let name = mac.path.segments.last().map(|last| last.ident.to_string());
                let arguments =
                    mac.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
                match (name.as_deref(), arguments.first()) {
                    (Some("concat"), _) => {
                        arguments.iter().try_for_each(|part| self.add(part, true))?
                    }
                    (Some("env"), Some(name)) => {
                        self.add_variable(&syn::parse2::<Self>(quote!(#name))?)?
                    }
                    _ => return Err(unknown()),
                }
            }
            _ => return Err(unknown()),
        }
        Ok(())
    }

    fn add_variable(&mut self, Self { value: name, span, .. }: &Self) -> syn::Result<()> {
        let unset = |_| {
            syn::Error::new(
                *span,
                format!(
                    "the environment variable {name:?} is not set at build time: set it, or name another"
                ),
            )
        };
        self.value += &std::env::var(name).map_err(unset)?;
        self.tracking.extend(quote!(
            const _: &::core::primitive::str = ::core::env!(#name);
        ));
        Ok(())
    }
}
