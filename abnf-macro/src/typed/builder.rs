//! The code that routes the events of a parse.
//!
//! A builder holds the slots of a type and of all that nest in it. A type that can be open twice
//! sets its slots aside on a stack, so that nothing recurses.

use abnf_compiler::captures::{Captures, Form};
use abnf_compiler::emit::Engines;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::field::{Field, Keeps};
use super::field_type::Wrapper;
use super::model::Type;
use super::shape::Shape;

/// The most places in direct code that a field's conversion is always copied to.
const MAX_INLINED: usize = 4;

/// The builder of the type at `index`.
pub(super) fn builder(
    types: &[Type],
    captures: &Captures,
    index: usize,
    matcher: &Ident,
    engines: Option<Engines>,
    max_depth: u32,
) -> TokenStream {
    let root = Shape { types, captures, index };
    let mut shapes = root.nested();
    if !root.recursive() {
        shapes.push(root);
    }
    let (names, slot_types): (Vec<_>, Vec<_>) =
        shapes.iter().map(|shape| (shape.slots_field(), shape.slots_type())).unzip();
    let recursive = shapes.iter().filter(|shape| shape.recursive());
    let (stacks, stack_types): (Vec<_>, Vec<_>) =
        recursive.map(|shape| (shape.stack_field(), shape.slots_type())).unzip();

    let (mut arms, mut closers) = (TokenStream::new(), TokenStream::new());
    for shape in shapes.iter().filter(|shape| shape.form() != Form::Whole) {
        for field in shape.fields() {
            let (open, close) = field.take.events();
            let closer = format_ident!("close_{}", field.take.tag.0);
            let (opening, closing) = (shape.open(&field), shape.close(&field, max_depth));
            arms.extend(quote!(#open => { #opening } #close => self.#closer(__at),));
            let reports = engines.iter().flat_map(|engines| &engines.reported);
            let inline = match reports.filter(|&&event| event == close).count() {
                ..=MAX_INLINED => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
                _ => quote!(#[inline]),
            };
            closers.extend(quote!(#inline fn #closer(&mut self, __at: usize) { #closing }));
        }
    }

    let Engines { engines, direct, registers, .. } = engines.unwrap_or_else(|| Engines {
        engines: quote!(::core::option::Option::None),
        direct: quote!(::core::option::Option::None),
        registers: 0,
        reported: Vec::new(),
    });
    let engines = if root.form() == Form::Whole {
        engines
    } else {
        quote!(::core::option::Option::Some(#engines))
    };
    let (builder, extractor) =
        (format_ident!("__Builder{index}"), format_ident!("__EXTRACTOR_{index}"));
    let (value, root_slots) = (root.value_type(), root.slots_field());
    quote! {
        static #extractor: __abnf::Extractor = __abnf::Extractor { matcher: &#matcher, engines: #engines };

        struct #builder<'a> {
            context: __abnf::Context<'a, __Unit>,
            registers: [usize; #registers],
            #(#names: #slot_types<'a>,)*
            #(#stacks: __abnf::Vec<#stack_types<'a>>,)*
        }

        impl<'a> #builder<'a> {
            #closers
        }

        impl __abnf::Sink for #builder<'_> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn event(&mut self, __event: __abnf::Event, __at: usize) {
                match __event.0 {
                    #arms
                    _ => {}
                }
            }

            #[inline(always)]
            fn registers(&mut self) -> &mut [usize] {
                &mut self.registers
            }
        }

        impl<'a> __abnf::Builder<'a> for #builder<'a> {
            type Unit = __Unit;
            type Frames = __Frames;
            type Value = #value;
            const EXTRACTOR: &'static __abnf::Extractor = &#extractor;
            const DIRECT: ::core::option::Option<__abnf::Direct<Self>> = #direct;

            #[inline(always)]
            fn new(context: __abnf::Context<'a, __Unit>) -> Self {
                Self { context, registers: [0; #registers], #(#names: #slot_types::new(),)* #(#stacks: __abnf::Vec::new(),)* }
            }

            #[inline(always)]
            fn source(&self) -> __abnf::Source<'a, __Unit> {
                self.context.source
            }

            #[inline(always)]
            fn finish(&mut self, __span: __abnf::Slot)
                -> ::core::result::Result<impl ::core::ops::FnOnce(Self) -> #value + use<'a>, __runtime::Error>
            {
                match self.#root_slots.finish(&mut self.context, __span) {
                    ::core::option::Option::Some(__assemble) => ::core::result::Result::Ok(move |__all: Self| __assemble(__all.#root_slots)),
                    ::core::option::Option::None => ::core::result::Result::Err(self.context.failure()),
                }
            }
        }
    }
}

impl Shape<'_> {
    /// Where the start of a field's present match is kept.
    fn start(self, field: &Field<'_>) -> TokenStream {
        let (slots, span) = (self.slots_field(), &field.span);
        if self.form() == Form::Enum {
            quote!(self.#slots.start)
        } else {
            quote!(self.#slots.#span.start)
        }
    }

    fn open(self, field: &Field<'_>) -> TokenStream {
        let start = self.start(field);
        let set_aside = field
            .take
            .nested
            .map(|nested| self.other(nested))
            .filter(|nested| nested.recursive())
            .map(|nested| {
                let (slots, stack, ty) =
                    (nested.slots_field(), nested.stack_field(), nested.slots_type());
                quote!(self.#stack.push(::core::mem::replace(&mut self.#slots, #ty::new()));)
            });
        quote!(#start = __at; #set_aside)
    }

    fn close(self, field: &Field<'_>, max_depth: u32) -> TokenStream {
        let (slots, Field { span, value, member, .. }) = (self.slots_field(), field);
        if self.form() != Form::Enum && matches!(field.keeps(), Keeps::Span) {
            return quote!(self.#slots.#span.end = __at;);
        }
        let start = self.start(field);
        let whole_span = quote!(let __span = __abnf::Slot { start: #start, end: __at }; let __context = &mut self.context;);
        let (prepare, item) = match field.take.nested.map(|nested| self.other(nested)) {
            None => (whole_span, field.converted()),
            Some(nested) => {
                let (inner, stack, ty) =
                    (nested.slots_field(), nested.stack_field(), nested.slots_type());
                // The start of the span may lie in the slots that were set aside.
                let prepare = if nested.recursive() {
                    quote! {
                        let __depth = self.#stack.len();
                        let ::core::option::Option::Some(__outer) = self.#stack.pop() else { return };
                        let mut __inner = ::core::mem::replace(&mut self.#inner, __outer);
                        #whole_span
                        __context.check_depth(__depth, #max_depth, __span);
                    }
                } else {
                    quote!(let mut __inner = ::core::mem::replace(&mut self.#inner, #ty::new()); #whole_span)
                };
                (
                    prepare,
                    field.boxed(&quote!(
                        __inner.finish(__context, __span).map(|__assemble| __assemble(__inner))
                    )),
                )
            }
        };
        let (ident, name) = (&member.ident, member.name());
        let store = match (self.form(), field.keeps()) {
            (Form::Enum, _) => {
                let (ty, item) = (&self.types[self.index].ident, field.once(&item));
                match member.ty {
                    Some(_) => quote!(self.#slots.value = #item.map(#ty::#ident);),
                    None => quote!(self.#slots.value = ::core::option::Option::Some(#ty::#ident);),
                }
            }
            (_, Keeps::List(list)) if list.wrapper == Wrapper::ArrayVec => quote! {
                if let ::core::option::Option::Some(__item) = #item {
                    if self.#slots.#value.try_push(__item).is_err() {
                        __context.full(__span.start, #name);
                    }
                }
            },
            (_, Keeps::List(_)) => {
                quote!(if let ::core::option::Option::Some(__item) = #item { self.#slots.#value.push(__item); })
            }
            _ => quote!(self.#slots.#value = #item;),
        };
        quote!(#prepare #store)
    }
}
