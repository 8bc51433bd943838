//! The functions and traits that a typed value offers.

use abnf_compiler::Encoding;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::model::Type;

/// The bodies of the functions.
struct Bodies {
    parse: TokenStream,
    parse_prefix: TokenStream,
    stream: TokenStream,
    from_span: TokenStream,
    from_str: TokenStream,
    /// Those of `Readable`.
    matcher: TokenStream,
    shares: bool,
    parse_message: TokenStream,
}

/// The interface of the type at `index`.
pub(super) fn interface(
    ty: &Type,
    index: usize,
    (matcher, shares): (&Ident, bool),
    (docs, rules): (&str, &[String]),
    encoding: Encoding,
) -> TokenStream {
    let builder = super::builder::builder_name(index);
    let from_str = match encoding {
        Encoding::Utf16 => {
            quote!(Self::parse(&__text.encode_utf16().collect::<__abnf::Vec<__Unit>>()))
        }
        Encoding::Bytes | Encoding::Utf8 => quote!(Self::parse(__text)),
    };
    let bodies = Bodies {
        parse: quote!(__abnf::parse::<#builder<'_>, I>(input)),
        parse_prefix: quote!(__abnf::parse_prefix::<#builder<'_>, I>(input)),
        stream: quote!(__abnf::stream(&#matcher)),
        from_span: quote!(__abnf::parse_span::<#builder<'_>>(__source, __span)),
        from_str,
        matcher: quote!(&#matcher),
        shares,
        parse_message: quote!(__abnf::parse_message::<#builder<'_>, I>(__input, __len, __is_found, __refuse)),
    };
    let unit = abnf_compiler::emit::unit(encoding);
    let (items, lasting) = (items(ty, &unit, docs, &bodies), ty.with_lifetime(&quote!('static)));
    quote! {
        #items

        impl __abnf::Declared for #lasting {
            const RULES: &'static [&'static ::core::primitive::str] = &[#(#rules),*];
        }
    }
}

/// Items with the right types, so that code which uses a faulty type gives no further errors.
pub(super) fn stubs(ty: &Type, runtime: &TokenStream, unit: &TokenStream) -> TokenStream {
    let never = || quote!(::core::unreachable!());
    let items = items(
        ty,
        unit,
        "",
        &Bodies {
            parse: never(),
            parse_prefix: never(),
            stream: never(),
            from_span: never(),
            from_str: never(),
            matcher: never(),
            shares: false,
            parse_message: never(),
        },
    );
    quote! {
        const _: () = {
            use #runtime as __runtime;
            use #runtime::__private as __abnf;
            type __Frames = [u16; 0];
            #items
        };
    }
}

fn items(ty: &Type, unit: &TokenStream, docs: &str, bodies: &Bodies) -> TokenStream {
    let Bodies { parse, parse_prefix, stream, from_span, from_str, matcher, shares, parse_message } =
        bodies;
    let (vis, spelled, lasting) =
        (crate::generated(&ty.vis), ty.spelled(), ty.with_lifetime(&quote!('static)));
    let value = ty.with_lifetime(&quote!('v));
    let lifetime = ty.borrows().then(|| quote!('a));
    let errors = "# Errors\n\nIf the grammar does not derive the input, the input passes a limit, or a part does not fit its field's type.";
    let parse_docs = format!("Parses the whole input.\n\n{docs}\n\n{errors}");
    let prefix_docs = format!(
        "Parses the longest prefix of the input that matches, and gives its length. The input counts as final.\n\n{errors}"
    );
    let input = quote!(I: __runtime::Input<#unit> + ?::core::marker::Sized);
    let from_str = (!ty.borrows()).then(|| {
        quote! {
            impl ::core::str::FromStr for #spelled {
                type Err = __runtime::Error;

                #[inline]
                fn from_str(__text: &str) -> ::core::result::Result<Self, __runtime::Error> {
                    #from_str
                }
            }
        }
    });
    quote! {
        const _: () = {
        // This hides a caller's constant of the same name, which a parameter cannot.
        fn input() {}

        impl<#lifetime> #spelled {
            #[doc = #parse_docs]
            #[inline]
            #vis fn parse<#input>(input: &#lifetime I) -> ::core::result::Result<Self, __runtime::Error> {
                #parse
            }

            #[doc = #prefix_docs]
            #[inline]
            #vis fn parse_prefix<#input>(input: &#lifetime I) -> ::core::result::Result<(Self, usize), __runtime::Error> {
                #parse_prefix
            }

            /// Starts a match on input that comes in chunks, to find where a value ends.
            #[must_use]
            #vis fn stream() -> __runtime::Stream<#lasting> {
                #stream
            }
        }
        };

        impl<#lifetime> __abnf::Layout for #spelled {
            type Unit = #unit;
            type Frames = __Frames;
        }

        impl<#lifetime> __runtime::Readable for #spelled {
            type Value<'v> = #value;
            const MATCHER: &'static __abnf::Matcher = #matcher;
            const SHARES: ::core::primitive::bool = #shares;

            #[inline(always)]
            fn parse_message<'v, #input>(
                __input: &'v I,
                __len: usize,
                __is_found: ::core::primitive::bool,
                __refuse: impl ::core::ops::FnOnce(__runtime::Error) -> __abnf::Read<<Self as __runtime::Readable>::Value<'v>>,
            ) -> __abnf::Read<<Self as __runtime::Readable>::Value<'v>>
            {
                #parse_message
            }
        }

        impl<'a> __abnf::FromSpan<'a, #unit> for #spelled {
            #[inline]
            fn from_span(__source: &__abnf::Source<'a, #unit>, __span: __abnf::Slot) -> ::core::result::Result<Self, __abnf::Refusal> {
                #from_span
            }
        }

        #from_str
    }
}
