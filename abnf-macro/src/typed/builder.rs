//! The code that routes the events of a parse.
//!
//! A builder's router holds the slots of a type and of all that nest in it. Types that nest in each
//! other share its code. One that can be open twice sets its slots aside on a stack, so that nothing
//! recurses.

use std::collections::BTreeMap;

use abnf_compiler::Plan;
use abnf_compiler::captures::{Form, Reparse};
use abnf_compiler::emit::{Complete, Engines};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::field::{Field, Keeps};
use super::shape::Shape;

/// The most places in direct code that a field's conversion is always copied to.
const MAX_INLINED: usize = 4;
/// The same in complete code, where one call would keep all slots out of registers.
const MAX_INLINED_AT_ONCE: usize = 12;

/// What a type runs on.
pub(super) struct Runner<'a> {
    pub root: Shape<'a>,
    pub plan: &'a Plan,
    /// The engines that report its fields, if events fill it.
    pub engines: Option<Engines>,
}

/// The name of the builder of the type at `index`.
pub(super) fn builder_name(index: usize) -> Ident {
    format_ident!("__Builder{index}")
}

/// That of its engines.
pub(super) fn extractor_name(index: usize) -> Ident {
    format_ident!("__EXTRACTOR_{index}")
}

/// The builder of each type. `matchers` are those of the types' rules.
pub(super) fn builders(
    runners: Vec<Runner<'_>>,
    matchers: &[Ident],
    max_depth: u32,
) -> TokenStream {
    let mut groups: BTreeMap<Vec<usize>, Vec<Runner<'_>>> = BTreeMap::new();
    for runner in runners {
        let mut indexes = Vec::from_iter(runner.root.filled().iter().map(|shape| shape.index));
        indexes.sort_unstable();
        groups.entry(indexes).or_default().push(runner);
    }
    let mut items = TokenStream::new();
    for group in groups.into_values() {
        let name = format_ident!("__Router{}", group[0].root.index);
        items.extend(router(&name, &group, max_depth));
        items.extend(group.into_iter().map(|runner| builder(&name, runner, matchers)));
    }
    items
}

/// The slots that some types all need, and what each event does to them.
fn router(name: &Ident, group: &[Runner<'_>], max_depth: u32) -> TokenStream {
    let shapes = group[0].root.filled();
    let (names, slot_types): (Vec<_>, Vec<_>) =
        shapes.iter().map(|shape| (shape.slots_field(), shape.slots_type())).unzip();
    let recursive = Vec::from_iter(shapes.iter().filter(|shape| shape.recursive()));
    let (stacks, stack_types): (Vec<_>, Vec<_>) =
        recursive.iter().map(|shape| (shape.stack_field(), shape.stacked().0)).unzip();
    let indexes = recursive.iter().map(|shape| shape.index);

    let context = quote!(&mut __abnf::Context<'a, __Unit>);
    let digits = quote!(::core::option::Option<__abnf::Digits>);
    let (mut arms, mut closers) = (TokenStream::new(), TokenStream::new());
    for shape in &shapes {
        for field in shape.reported() {
            let (open, close) = field.take.events();
            let closer = format_ident!("close_{}", field.take.tag.0);
            let (opening, closing) = (shape.open(&field), shape.close(&field, max_depth));
            arms.extend(open.map(|open| quote!(#open => { #opening })));
            let (argument, parameter) =
                field.takes_digits().then(|| (quote!(__digits), quote!(__digits: #digits))).unzip();
            arms.extend(quote!(#close => self.#closer(__context, __at, #argument),));
            let has_room = |engines: &Engines| {
                let most =
                    if engines.complete.is_some() { MAX_INLINED_AT_ONCE } else { MAX_INLINED };
                engines.reported.iter().filter(|&&it| it == close).count() <= most
            };
            let inline = match group.iter().flat_map(|runner| &runner.engines).all(has_room) {
                true => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
                false => quote!(#[inline]),
            };
            closers.extend(quote!(#inline fn #closer(&mut self, __context: #context, __at: usize, #parameter) { #closing }));
        }
    }
    quote! {
        struct #name<'a> {
            #(#names: #slot_types<'a>,)*
            #(#stacks: __abnf::Nest<#stack_types>,)*
        }

        impl<'a> #name<'a> {
            #[inline(always)]
            fn new(__root: usize) -> Self {
                Self { #(#names: #slot_types::new(),)* #(#stacks: __abnf::Nest::new(__root == #indexes),)* }
            }

            #[inline(always)]
            fn release(&mut self) {
                #(self.#stacks.release();)*
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn event(&mut self, __context: #context, __event: __abnf::Event, __at: usize, __digits: #digits) {
                match __event.0 {
                    #arms
                    _ => {}
                }
            }

            #closers
        }
    }
}

fn builder(
    router: &Ident,
    Runner { root, plan, engines }: Runner<'_>,
    matchers: &[Ident],
) -> TokenStream {
    let (index, mut eager, mut reparses) = (root.index, false, Vec::new());
    for shape in root.filled() {
        let nested = shape.index != index || root.recursive();
        eager |= shape.fields().iter().any(|field| {
            let at_close =
                shape.keeps_value() || matches!(field.keeps(), Keeps::Value | Keeps::List(_));
            (nested || at_close) && field.runs_user_code()
        });
        reparses.extend(shape.reported().filter_map(|field| shape.reparse(&field, matchers)));
    }

    let overshoots = plan.overshoots();
    // Reading a match again would run the user's conversions twice.
    let complete = engines.as_ref().and_then(|engines| engines.complete.as_ref());
    let complete = complete.filter(|complete| !(eager && complete.stops_short));
    let rereads = overshoots || complete.is_some_and(|complete| complete.stops_short);
    let lane = engines.as_ref().map(|engines| lane(&engines.direct, complete));
    let registers = engines.as_ref().map_or(0, |engines| engines.registers);
    let engines = match engines {
        Some(Engines { engines, .. }) => quote!(::core::option::Option::Some(#engines)),
        None => quote!(::core::option::Option::None),
    };
    let (builder, extractor, matcher) =
        (builder_name(index), extractor_name(index), &matchers[index]);
    let (value, root_slots) = (root.ty().spelled(), root.slots_field());
    let hands_over = plan.states() > 0 && !plan.reasons.is_empty();
    let count = (eager && hands_over).then(|| quote!(__context.events += 1;));
    let finish = root.finish(&quote!(self.router), true);
    let large_lists = root.has_bounded().then(|| root.large_lists());
    quote! {
        const #extractor: __abnf::Extractor = __abnf::Extractor {
            matcher: &#matcher, engines: #engines, overshoots: #overshoots, rereads: #rereads, eager: #eager, reparses: &[#(#reparses),*],
        };

        struct #builder<'a> {
            router: #router<'a>,
            registers: [usize; #registers],
        }

        impl<'a> __abnf::Builder<'a> for #builder<'a> {
            type Unit = __Unit;
            type Frames = __Frames;
            type Value = #value;
            const EXTRACTOR: &'static __abnf::Extractor = &#extractor;

            #lane
            #large_lists

            #[inline(always)]
            fn new() -> Self {
                Self { router: #router::new(#index), registers: [0; #registers] }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn event(&mut self, __context: &mut __abnf::Context<'a, __Unit>, __event: __abnf::Event, __at: usize, __digits: ::core::option::Option<__abnf::Digits>) {
                #count
                self.router.event(__context, __event, __at, __digits);
            }

            #[inline(always)]
            fn registers(&mut self) -> &mut [usize] {
                &mut self.registers
            }

            #[inline(always)]
            fn release(&mut self) {
                self.router.release();
            }

            #[inline(always)]
            fn finish(&mut self, __context: &mut __abnf::Context<'a, __Unit>, __span: __abnf::Slot)
                -> ::core::result::Result<impl ::core::ops::FnOnce(&mut Self) -> #value + use<'a>, __runtime::Error>
            {
                match #finish {
                    ::core::option::Option::Some(__assemble) => ::core::result::Result::Ok(move |__all: &mut Self| __assemble(&mut __all.router.#root_slots)),
                    ::core::option::Option::None => ::core::result::Result::Err(__context.failure()),
                }
            }
        }
    }
}

/// The items of a `Builder` that say how its direct code is run.
fn lane(direct: &TokenStream, complete: Option<&Complete>) -> TokenStream {
    let Some(Complete { code, condition, vectors, .. }) = complete else {
        return quote!(const DIRECT: ::core::option::Option<__abnf::Direct<__abnf::Filler<'a, Self>>> = #direct;);
    };
    let lane = if *vectors { quote!(Vectored) } else { quote!(AtOnce) };
    quote! {
        #condition
        const LANE: __abnf::Lane = __abnf::Lane::#lane;

        #condition
        #[inline(always)]
        fn run(__scan: impl __abnf::Scan, __input: &[::core::primitive::u8], __at: usize, __memory: &mut __abnf::Memory<'_>, __sink: &mut impl __abnf::Sink)
            -> (usize, ::core::primitive::u16)
        {
            <#code as __abnf::Code<_>>::run(__scan, __input, __at, 0, __memory, __sink)
        }
    }
}

impl<'a> Shape<'a> {
    /// This shape, and those that are filled inside it.
    fn filled(self) -> Vec<Self> {
        let mut shapes = self.nested();
        shapes.extend((!self.recursive()).then_some(self));
        shapes
    }

    /// The items of a `Builder` that move the items of its large lists.
    fn large_lists(self) -> TokenStream {
        let (slots, mut tests, mut moves) = (self.slots_field(), Vec::new(), Vec::new());
        for field in self.fields() {
            let (Some(test), Some(member)) = (self.moves_items(&field), field.member) else {
                continue;
            };
            let (from, key) = (field.listed(&quote!(self.router.#slots)), &member.key);
            tests.push(test);
            moves.push(Field::transfer(&member.ty, &from, &quote!(__value.#key)));
        }
        quote! {
            const HAS_LARGE_LISTS: ::core::primitive::bool = #(#tests)||*;

            #[inline(always)]
            fn fill_large_lists(&mut self, __value: &mut Self::Value) {
                #(if #tests { #moves })*
            }
        }
    }

    /// The fields that have events.
    fn reported(self) -> impl Iterator<Item = Field<'a>> {
        let reports = self.fitted().has_events() || self.takes_digits();
        self.fields().into_iter().filter(move |field| reports && !field.take.other)
    }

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

    /// What a recursive shape sets aside while it is open again: its type, its place, and what makes a
    /// new one. For an enum that is nothing, as a variant fills its slots only once all inside it has ended.
    fn stacked(self) -> (TokenStream, TokenStream, TokenStream) {
        let (slots, ty) = (self.slots_field(), self.slots_type());
        match self.form() {
            Form::Enum => (quote!(()), quote!(()), quote!(|| ())),
            _ => (quote!(#ty<'a>), quote!(self.#slots), quote!(#ty::new)),
        }
    }

    fn open(self, field: &Field<'_>) -> TokenStream {
        let Some(nested) = self.recursion(field) else {
            let start = self.start(field);
            return quote!(#start = __at;);
        };
        let (stack, (_, slots, fresh)) = (nested.stack_field(), nested.stacked());
        quote!(self.#stack.open(&mut #slots, #fresh, __at);)
    }

    fn close(self, field: &Field<'_>, max_depth: u32) -> TokenStream {
        let (slots, Field { span, value, .. }) = (self.slots_field(), field);
        if self.takes_digits() {
            return quote!(self.#slots.digits = __digits;);
        } else if !self.keeps_value() && matches!(field.keeps(), Keeps::Span) {
            return quote!(self.#slots.#span.end = __at;);
        }
        let (start, give_back) = match self.recursion(field) {
            Some(nested) => {
                let (inner, stack) = (nested.stacked().1, nested.stack_field());
                let start = quote!(self.#stack.end(__at, #max_depth, __context));
                (start, quote!(self.#stack.close(&mut #inner);))
            }
            None if field.take.opens => (self.start(field), TokenStream::new()),
            None => (quote!(__at), TokenStream::new()),
        };
        let mut prepare = quote!(let __span = __abnf::Slot { start: #start, end: __at };);
        let item = match field.take.nested.map(|nested| self.other(nested)) {
            None => field.closed(),
            Some(nested) => {
                let inner = nested.slots_field();
                let finish = nested.finish(&quote!(self), false);
                let digits = (field.takes_digits() && nested.takes_digits())
                    .then(|| quote!(self.#inner.digits = __digits;));
                prepare.extend(quote! {
                    #digits
                    let __item = #finish.map(|__assemble| __assemble(&mut self.#inner));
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
                let list = field.listed(&quote!(self.#slots));
                let mut push = field.push(ty, &list);
                if let Some(sizing) = field.sizing(ty, &list) {
                    push = quote!(if let ::core::option::Option::Some(__item) = #sizing.offer(__item) { #push });
                }
                quote!(if let ::core::option::Option::Some(__item) = #item { #push })
            }
            _ if field.is_bare() => {
                quote!(self.#slots.#value = ::core::option::Option::unwrap_or(#item, 0);)
            }
            Keeps::Number if field.skips_empty() => {
                quote!(self.#slots.#value = if __span.start < __span.end { #item } else { ::core::option::Option::None };)
            }
            _ => quote!(self.#slots.#value = #item;),
        };
        quote!(#prepare #store)
    }
}
