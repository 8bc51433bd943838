//! The code that routes the events of a parse.
//!
//! A builder holds the slots of a type and of all that nest in it. A type that can be open twice
//! sets its slots aside on a stack, so that nothing recurses.

use abnf_compiler::Plan;
use abnf_compiler::captures::Reparse;
use abnf_compiler::emit::Engines;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::field::{Field, Keeps};
use super::shape::Shape;

/// The most places in direct code that a field's conversion is always copied to.
const MAX_INLINED: usize = 4;

/// What a type runs on.
pub(super) struct Runner<'a> {
    /// The matcher of each type's rule.
    pub matchers: &'a [Ident],
    pub plan: &'a Plan,
    /// The engines that report its fields, if events fill it.
    pub engines: Option<Engines>,
    pub max_depth: u32,
}

/// The builder of a type.
pub(super) fn builder(root: Shape<'_>, runner: Runner<'_>) -> TokenStream {
    let (Runner { matchers, plan, engines, max_depth }, index) = (runner, root.index);
    let mut shapes = root.nested();
    if !root.recursive() {
        shapes.push(root);
    }
    let (names, slot_types): (Vec<_>, Vec<_>) =
        shapes.iter().map(|shape| (shape.slots_field(), shape.slots_type())).unzip();
    let recursive = shapes.iter().filter(|shape| shape.recursive());
    let (stacks, stack_types): (Vec<_>, Vec<_>) =
        recursive.map(|shape| (shape.stack_field(), shape.slots_type())).unzip();

    let is_root = shapes.iter().filter(|shape| shape.recursive()).map(|shape| shape.index == index);

    let (mut arms, mut closers) = (TokenStream::new(), TokenStream::new());
    let (mut eager, mut reparses) = (false, Vec::new());
    for shape in &shapes {
        let nested = shape.index != index || root.recursive();
        for field in shape.fields() {
            let at_close = shape.keeps_value() || !matches!(field.keeps(), Keeps::Span);
            eager |= (nested || at_close) && field.runs_user_code();
            if !shape.fitted().has_events() || field.take.other {
                continue;
            }
            reparses.extend(shape.reparse(&field, matchers));
            let (open, close) = field.take.events();
            let closer = format_ident!("close_{}", field.take.tag.0);
            let (opening, closing) = (shape.open(&field), shape.close(&field, max_depth));
            arms.extend(open.map(|open| quote!(#open => { #opening })));
            arms.extend(quote!(#close => self.#closer(__at),));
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
    let engines = if !root.fitted().has_events() {
        engines
    } else {
        quote!(::core::option::Option::Some(#engines))
    };
    let (builder, extractor) =
        (format_ident!("__Builder{index}"), format_ident!("__EXTRACTOR_{index}"));
    let (value, root_slots) = (root.ty().spelled(), root.slots_field());
    let (matcher, overshoots) = (&matchers[index], plan.overshoots());
    let hands_over = plan.states() > 0 && !plan.reasons.is_empty();
    let count = (eager && hands_over).then(|| quote!(self.context.events += 1;));
    quote! {
        const #extractor: __abnf::Extractor = __abnf::Extractor {
            matcher: &#matcher, engines: #engines, overshoots: #overshoots, eager: #eager, reparses: &[#(#reparses),*],
        };

        struct #builder<'a> {
            context: __abnf::Context<'a, __Unit>,
            registers: [usize; #registers],
            #(#names: #slot_types<'a>,)*
            #(#stacks: __abnf::Nest<#stack_types<'a>>,)*
        }

        impl<'a> #builder<'a> {
            #closers
        }

        impl __abnf::Sink for #builder<'_> {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn event(&mut self, __event: __abnf::Event, __at: usize) {
                #count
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
            fn new(__context: __abnf::Context<'a, __Unit>) -> Self {
                Self { context: __context, registers: [0; #registers], #(#names: #slot_types::new(),)* #(#stacks: __abnf::Nest::new(#is_root),)* }
            }

            #[inline(always)]
            fn release(&mut self) {
                #(self.#stacks.release();)*
            }

            #[inline(always)]
            fn context(&mut self) -> &mut __abnf::Context<'a, __Unit> {
                &mut self.context
            }

            #[inline(always)]
            fn finish(&mut self, __span: __abnf::Slot)
                -> ::core::result::Result<impl ::core::ops::FnOnce(&mut Self) -> #value + use<'a>, __runtime::Error>
            {
                match self.#root_slots.finish(&mut self.context, __span) {
                    ::core::option::Option::Some(__assemble) => ::core::result::Result::Ok(move |__all: &mut Self| __assemble(&mut __all.#root_slots)),
                    ::core::option::Option::None => ::core::result::Result::Err(self.context.failure()),
                }
            }
        }
    }
}

impl Shape<'_> {
    /// What the runtime must know of a field that a second parse fills.
    fn reparse(self, field: &Field<'_>, matchers: &[Ident]) -> Option<TokenStream> {
        let (nested, subtree) = (field.take.nested?, field.take.reparse? == Reparse::Subtree);
        let (tag, name, matcher) = (field.take.tag.0, field.name(), &matchers[nested]);
        let (rule, entry) = (self.captures.rule(nested).0, self.captures.entries[nested].0);
        Some(
            quote!(__abnf::Reparse { tag: #tag, name: #name, rule: #rule, matcher: &#matcher, entry: #entry, subtree: #subtree }),
        )
    }

    /// Where the start of a field's present match is kept.
    fn start(self, field: &Field<'_>) -> TokenStream {
        let (slots, span) = (self.slots_field(), &field.span);
        if self.keeps_value() { quote!(self.#slots.start) } else { quote!(self.#slots.#span.start) }
    }

    /// The shape that fills a field, if it can be open twice.
    pub fn recursion(self, field: &Field<'_>) -> Option<Self> {
        field.take.nested.map(|nested| self.other(nested)).filter(|nested| nested.recursive())
    }

    fn open(self, field: &Field<'_>) -> TokenStream {
        let Some(nested) = self.recursion(field) else {
            let start = self.start(field);
            return quote!(#start = __at;);
        };
        let (slots, stack, ty) = (nested.slots_field(), nested.stack_field(), nested.slots_type());
        quote!(self.#stack.open(&mut self.#slots, #ty::new, __at);)
    }

    fn close(self, field: &Field<'_>, max_depth: u32) -> TokenStream {
        let (slots, Field { span, value, .. }) = (self.slots_field(), field);
        if !self.keeps_value() && matches!(field.keeps(), Keeps::Span) {
            return quote!(self.#slots.#span.end = __at;);
        }
        let (start, give_back) = match self.recursion(field) {
            Some(nested) => {
                let (inner, stack) = (nested.slots_field(), nested.stack_field());
                let start = quote!(self.#stack.end(__at, #max_depth, __context));
                (start, quote!(self.#stack.close(&mut self.#inner);))
            }
            None if field.take.opens => (self.start(field), TokenStream::new()),
            None => (quote!(__at), TokenStream::new()),
        };
        let mut prepare = quote!(let __context = &mut self.context; let __span = __abnf::Slot { start: #start, end: __at };);
        let item = match field.take.nested.map(|nested| self.other(nested).slots_field()) {
            None => field.converted(),
            Some(inner) => {
                prepare.extend(quote! {
                    let __item = self.#inner.finish(__context, __span).map(|__assemble| __assemble(&mut self.#inner));
                    #give_back
                });
                field.boxed(&quote!(__item))
            }
        };
        let store = match field.keeps() {
            _ if self.keeps_value() => {
                let value = self.wrapped(field, &item);
                quote!(self.#slots.value = #value;)
            }
            Keeps::List(ty) => {
                let list = quote!(self.#slots.#value);
                let (prepare, push) = (field.size(ty, &list, "prepare"), field.push(ty, &list));
                quote!(if let ::core::option::Option::Some(__item) = #item { #prepare #push })
            }
            _ => quote!(self.#slots.#value = #item;),
        };
        quote!(#prepare #store)
    }
}
