//! The option `write`.

mod compare;
mod items;
mod script;

use abnf_compiler::captures::script::Scripts;
use abnf_compiler::captures::{Form, Holder, Item};
use abnf_compiler::emit::{Emitter, Engines};
use abnf_compiler::graph::Components;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::field::Field;
use super::model::{Record, Type};
use super::shape::Shape;
use crate::Errors;
use items::Items;

/// All the types of one expansion.
pub(super) struct Writing<'a> {
    types: &'a [Type],
    scripts: &'a Scripts,
    /// For each type, its struct or its variants.
    records: Vec<Vec<Parts<'a>>>,
    /// For each type, whether it can lie inside itself.
    recursive: Vec<bool>,
    /// For each type, whether its script notes events.
    has_events: Vec<bool>,
    /// For each type, the ones directly inside it.
    inside: Vec<Vec<usize>>,
    max_depth: u32,
    /// The bytes in a unit.
    width: usize,
}

/// A struct or a variant, with its fields.
struct Parts<'a> {
    record: &'a Record,
    /// What an error calls it.
    name: String,
    fields: Vec<Items<'a>>,
}

impl<'a> Parts<'a> {
    fn all(shape: Shape<'a>) -> Vec<Self> {
        let ty = shape.ty();
        let parts = |record: &'a Record, fields: Vec<Field<'a>>| {
            let variant = if ty.is_enum { format!("::{}", record.name()) } else { String::new() };
            let name = ty.name() + &variant;
            let items = |(index, field)| Items::new(index, field, &name);
            Self { fields: fields.iter().enumerate().filter_map(items).collect(), record, name }
        };
        if shape.form() != Form::Enum {
            return vec![parts(&ty.records[0], shape.fields())];
        }
        let variant =
            |(record, field): (&'a Record, Field<'a>)| match (field.member, field.take.nested) {
                (None, Some(payload)) => parts(record, shape.other(payload).fields()),
                _ => parts(record, vec![field]),
            };
        ty.records.iter().zip(shape.fields()).map(variant).collect()
    }

    /// The pattern that binds each field under `prefix` and its number.
    fn pattern(&self, prefix: &str) -> TokenStream {
        let (path, keys) = (&self.record.path, self.fields.iter().map(|field| &field.member.key));
        let names = self.fields.iter().map(|field| field.binding(prefix));
        quote!(#path { #(#keys: #names,)* .. })
    }
}

impl<'a> Writing<'a> {
    /// `shapes` begin with those of the `types`.
    pub fn new(
        types: &'a [Type],
        shapes: &[Shape<'a>],
        scripts: &'a Scripts,
        (max_depth, width): (u32, usize),
    ) -> Self {
        let records = Vec::from_iter(shapes[..types.len()].iter().map(|&shape| Parts::all(shape)));
        let nested = |records: &Vec<Parts<'_>>| {
            records.iter().flat_map(|parts| &parts.fields).filter_map(Items::nested).collect()
        };
        let inside: Vec<Vec<usize>> = records.iter().map(nested).collect();
        let recursive = Components::new(&inside).cyclic;
        let has_events = shapes.iter().map(|shape| shape.fitted().has_events()).collect();
        Self { types, scripts, records, recursive, has_events, inside, max_depth, width }
    }

    /// The functions of each type, and all that they call. `engines` are those that fill each.
    pub fn items(
        &self,
        emitter: &mut Emitter<'_>,
        engines: &[Option<Engines>],
        errors: &mut Errors,
    ) -> TokenStream {
        let mut items = self.drivers();
        for (index, ty) in self.types.iter().enumerate() {
            items.extend([
                self.script(index, emitter, errors),
                self.comparison(index),
                self.implementation(index, engines[index].as_ref()),
            ]);
            items.extend(interface(
                ty,
                &emitter.unit(),
                &|function, arguments| quote!(__write::#function(self, #arguments)),
            ));
        }
        quote! {
            const _: () = {
                use __abnf::write as __write;
                use __write::{AsDisplay as _, AsPlain as _, AsWritten as _, ByEq as _, ByFields as _, ByNothing as _};
                #items
            };
        }
    }

    fn implementation(&self, index: usize, engines: Option<&Engines>) -> TokenStream {
        let (ty, max_depth) = (&self.types[index], self.max_depth);
        let (ident, name, spelled) = (&ty.ident, ty.name(), ty.spelled());
        let [write, same] = ["write", "same"].map(|verb| format_ident!("__{verb}_{index}"));
        let (extractor, any) = (super::builder::extractor_name(index), self.entries(index) - 1);
        let echoes = match engines.filter(|_| self.has_events[index]) {
            Some(Engines { direct, registers, .. }) => {
                quote!(__write::echoes::<__Frames, #registers>(&#extractor, #direct, __text, __events))
            }
            None => quote!(#extractor.matcher.accepts::<__Frames>(__text)),
        };
        let reached = abnf_compiler::graph::reachable(&self.inside, [index]);
        let allocates = (0..reached.len()).filter(|&other| reached[other]).any(|other| {
            let mut fields = self.records[other].iter().flat_map(|parts| &parts.fields);
            self.recursive[other] || fields.any(|field| field.take.holder == Holder::Many)
        });
        quote! {
            impl<'a> __write::Written for #spelled {
                const NAME: &'static ::core::primitive::str = #name;
                const ALLOCATES: ::core::primitive::bool = #allocates;
                const MAX_DEPTH: ::core::primitive::u32 = #max_depth;

                #[inline]
                fn script<__O: __runtime::Output<__Unit>>(&self, __w: &mut __write::Writer<'_, __O, __Unit>) -> ::core::result::Result<(), __write::Stuck> {
                    #write(self, #any, __w)
                }

                #[inline]
                fn echoes(__text: &[::core::primitive::u8], __events: &[::core::primitive::u64]) -> ::core::primitive::bool {
                    #echoes
                }

                #[inline]
                fn read_back(&self, __text: &[__Unit]) -> ::core::result::Result<::core::result::Result<(), __write::Difference>, __runtime::Error> {
                    #ident::parse(__text).map(|__back| #same(self, &__back))
                }

                #[inline]
                fn compare(&self, __other: &Self) -> ::core::result::Result<(), __write::Difference> {
                    #same(self, __other)
                }
            }
        }
    }

    /// How many entries each script of a type has.
    fn entries(&self, index: usize) -> usize {
        self.scripts.shapes[index].first().map_or(1, |script| script.entries.len())
    }

    /// For the recursive types: an enum of references to them, and the functions that start the
    /// runtime's loops over those.
    fn drivers(&self) -> TokenStream {
        let indexes = Vec::from_iter((0..self.types.len()).filter(|&index| self.recursive[index]));
        let names = |prefix: &str| {
            Vec::from_iter(indexes.iter().map(|index| format_ident!("{prefix}{index}")))
        };
        let [variants, writes, scripts, sames, levels] =
            ["T", "__write_", "__script_", "__same_", "__level_"].map(names);
        let types = Vec::from_iter(indexes.iter().map(|&index| self.types[index].spelled()));
        let (count, max_depth) = (indexes.len(), self.max_depth);
        if count == 0 {
            return TokenStream::new();
        }
        quote! {
            #[derive(::core::clone::Clone, ::core::marker::Copy)]
            enum __Ref<'v, 'a> {
                #(#variants(&'v #types, ::core::marker::PhantomData<&'a ()>),)*
            }

            fn __descend<__O: __runtime::Output<__Unit>>(__root: (__Ref<'_, '_>, usize), __w: &mut __write::Writer<'_, __O, __Unit>) -> ::core::result::Result<(), __write::Stuck> {
                __write::descend(__w, __root, (#max_depth, #count), |__value, __turn, __waiting, __w| match __value {
                    #(__Ref::#variants(__value, _) => #scripts(__value, __turn, __waiting, __w),)*
                })
            }

            #[inline]
            fn __compare<'v, 'a>(__root: (__Ref<'v, 'a>, __Ref<'v, 'a>)) -> ::core::result::Result<(), __write::Difference> {
                __write::compare_all(__root, |__pair, __later| match __pair {
                    #((__Ref::#variants(__a, _), __Ref::#variants(__b, _)) => #levels(__a, __b, __later),)*
                    _ => ::core::unreachable!("a pair is of one type"),
                })
            }

            #(
                fn #writes<'a, __O: __runtime::Output<__Unit>>(__value: &#types, __entry: usize, __w: &mut __write::Writer<'_, __O, __Unit>) -> ::core::result::Result<(), __write::Stuck> {
                    __descend((__Ref::#variants(__value, ::core::marker::PhantomData), __entry), __w)
                }

                #[inline]
                fn #sames<'a>(__a: &#types, __b: &#types) -> ::core::result::Result<(), __write::Difference> {
                    __compare((__Ref::#variants(__a, ::core::marker::PhantomData), __Ref::#variants(__b, ::core::marker::PhantomData)))
                }
            )*
        }
    }

    /// Whether a value of the type at `outer` leaves one of that at `inner` to the runtime's loop.
    fn defers(&self, outer: usize, inner: usize) -> bool {
        self.recursive[outer] && self.recursive[inner]
    }

    /// The `__Ref` to an `item` that is left so.
    fn deferred(&self, outer: usize, field: &Items<'_>, item: &TokenStream) -> Option<TokenStream> {
        let Item::Nested(inner) = field.take.item else { return None };
        let variant = format_ident!("T{inner}");
        self.defers(outer, inner)
            .then(|| quote!(__Ref::#variant(#item, ::core::marker::PhantomData)))
    }
}

/// Functions with the right types, so that code which uses a faulty type gives no further errors.
pub(super) fn stubs(ty: &Type, runtime: &TokenStream, unit: &TokenStream) -> TokenStream {
    let items = interface(ty, unit, &|_, _| quote!(::core::unreachable!()));
    quote! {
        const _: () = {
            use #runtime as __runtime;
            use #runtime::__private::{self as __abnf, write as __write};
            #items
        };
    }
}

/// `body` makes that of a function, from its name and its arguments after the value.
fn interface(
    ty: &Type,
    unit: &TokenStream,
    body: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let (vis, spelled, lifetime) =
        (crate::generated(&ty.vis), ty.spelled(), ty.borrows().then(|| quote!('a)));
    let (write_to, to_bytes, to_text) = (
        body(quote!(write_to), quote!(output)),
        body(quote!(to_bytes), quote!()),
        body(quote!(to_text), quote!()),
    );
    let errors = "# Errors\n\nIf no text is found that parses back to this value";
    let write_docs = format!(
        "Appends the value's text to `output`.\n\n{errors}, or the output is full. Nothing is written then."
    );
    let bytes_docs = format!("The value's text, as bytes in its encoding.\n\n{errors}.");
    let text_docs = format!("The value's text.\n\n{errors}, or that is not Unicode.");
    quote! {
        const _: () = {
            // This hides a caller's constant of the same name, which a parameter cannot.
            fn output() {}

            impl<#lifetime> #spelled {
                #[doc = #write_docs]
                #[inline]
                #vis fn write_to(&self, output: &mut impl __runtime::Output<#unit>) -> ::core::result::Result<(), __runtime::WriteError> {
                    #write_to
                }

                __write::with_alloc! {
                    #[doc = #bytes_docs]
                    #[inline]
                    #vis fn to_bytes(&self) -> ::core::result::Result<__abnf::Vec<::core::primitive::u8>, __runtime::WriteError> {
                        #to_bytes
                    }

                    #[doc = #text_docs]
                    #[inline]
                    #vis fn to_text(&self) -> ::core::result::Result<__write::String, __runtime::WriteError> {
                        #to_text
                    }
                }
            }
        };
    }
}
