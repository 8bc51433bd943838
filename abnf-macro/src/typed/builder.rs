//! The code that turns the events of a parse into a value.
//!
//! Each type has *slots* that hold its fields while one of its matches is open. A *builder* holds
//! the slots of a type and of all that nest in it, and routes each event to them. A type that can
//! be open twice sets its slots aside on a stack, so that nothing recurses.

use abnf_compiler::captures::{Captures, Count, Fitted, Form, Item, Take};
use abnf_compiler::emit::Engines;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::field_type::{FieldType, Wrapper, unboxed};
use super::model::{Member, Type};

/// The most places in direct code that a field's conversion is always copied to.
const MAX_INLINED: usize = 4;

/// A shape, with the syntax that it came from.
#[derive(Clone, Copy)]
struct Shape<'a> {
    types: &'a [Type],
    captures: &'a Captures,
    index: usize,
}

/// One field of a shape.
struct Field<'a> {
    member: &'a Member,
    take: Take,
    item: Item,
    /// Whether it stands for a payload, which makes the field's whole type.
    payload: bool,
    /// The names of its slots.
    span: Ident,
    value: Ident,
}

/// What a field keeps while its type is open.
enum Keeps<'a> {
    /// A span, which is converted at the end.
    Span,
    /// A value that was filled by events.
    Value,
    List(&'a FieldType),
}

/// The slots of every shape.
pub(super) fn slots(types: &[Type], captures: &Captures) -> TokenStream {
    (0..captures.shapes.len()).map(|index| Shape { types, captures, index }.slots()).collect()
}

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

impl<'a> Shape<'a> {
    fn fitted(self) -> &'a Fitted {
        &self.captures.shapes[self.index]
    }

    fn form(self) -> Form {
        self.fitted().shape.form
    }

    fn other(self, index: usize) -> Self {
        Self { index, ..self }
    }

    fn slots_type(self) -> Ident {
        format_ident!("__Slots{}", self.index)
    }

    fn slots_field(self) -> Ident {
        format_ident!("slots_{}", self.index)
    }

    fn stack_field(self) -> Ident {
        format_ident!("stack_{}", self.index)
    }

    fn members(self) -> &'a [Member] {
        match self.fitted().owner {
            Some((owner, variant)) => std::slice::from_ref(&self.types[owner].members[variant]),
            None => &self.types[self.index].members,
        }
    }

    fn fields(self) -> Vec<Field<'a>> {
        let Fitted { shape, takes, .. } = self.fitted();
        let field = |(index, member): (usize, &'a Member)| Field {
            member,
            take: takes[index],
            item: shape.fields[index].item,
            payload: takes[index]
                .nested
                .is_some_and(|nested| self.other(nested).form() == Form::Payload),
            span: format_ident!("span_{index}"),
            value: format_ident!("value_{index}"),
        };
        self.members().iter().enumerate().map(field).collect()
    }

    fn value_type(self) -> TokenStream {
        match self.fitted().owner {
            Some(_) => {
                self.members()[0].ty.iter().map(|FieldType { whole, .. }| quote!(#whole)).collect()
            }
            None => self.types[self.index].spelled(),
        }
    }

    /// The shapes that are filled inside this one, at any depth.
    fn nested(self) -> Vec<Self> {
        let (mut found, mut todo) = (Vec::new(), vec![self.index]);
        while let Some(index) = todo.pop() {
            for nested in self.other(index).fitted().takes.iter().filter_map(|take| take.nested) {
                if !found.contains(&nested) {
                    found.push(nested);
                    todo.push(nested);
                }
            }
        }
        found.into_iter().map(|index| self.other(index)).collect()
    }

    fn recursive(self) -> bool {
        self.nested().iter().any(|shape| shape.index == self.index)
    }

    fn slots(self) -> TokenStream {
        let (name, value_type, fields) = (self.slots_type(), self.value_type(), self.fields());
        let (none, empty) = (quote!(::core::option::Option::None), quote!(__abnf::Slot::EMPTY));
        let mut slots = Vec::new();
        let finish = match self.form() {
            Form::Whole => {
                let (ident, value) =
                    (&self.types[self.index].ident, fields[0].once(&fields[0].converted()));
                quote!(#value.map(|__value| move |_| #ident(__value)))
            }
            Form::Enum => {
                slots.push((format_ident!("start"), quote!(usize), quote!(0)));
                slots.push((
                    format_ident!("value"),
                    quote!(::core::option::Option<#value_type>),
                    none,
                ));
                quote!(
                    self.value
                        .take()
                        .filter(|_| !__context.failed())
                        .map(|__value| move |_| __value)
                )
            }
            Form::Struct | Form::Payload => {
                for field in &fields {
                    slots.push((field.span.clone(), quote!(__abnf::Slot), empty.clone()));
                    slots.extend(match (field.keeps(), &field.member.ty) {
                        (Keeps::List(FieldType { whole, .. }), _) => {
                            Some((field.value.clone(), quote!(#whole), quote!(<#whole>::new())))
                        }
                        (Keeps::Value, Some(FieldType { item, .. })) => Some((
                            field.value.clone(),
                            quote!(::core::option::Option<#item>),
                            none.clone(),
                        )),
                        _ => None,
                    });
                }
                self.finish_struct(&fields)
            }
        };
        let (declarations, values): (Vec<_>, Vec<_>) = slots
            .iter()
            .map(|(name, ty, value)| (quote!(#name: #ty), quote!(#name: #value)))
            .unzip();
        quote! {
            struct #name<'a> {
                #(#declarations,)*
                input: ::core::marker::PhantomData<&'a ()>,
            }

            impl<'a> #name<'a> {
                #[inline(always)]
                fn new() -> Self {
                    Self { #(#values,)* input: ::core::marker::PhantomData }
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn finish(&mut self, __context: &mut __abnf::Context<'a, __Unit>, __span: __abnf::Slot)
                    -> ::core::option::Option<impl ::core::ops::FnOnce(Self) -> #value_type + use<'a>>
                {
                    #finish
                }
            }
        }
    }

    /// Converts every field, even after a failure, so that the leftmost failure is found.
    fn finish_struct(self, fields: &[Field<'_>]) -> TokenStream {
        let (mut prepare, mut unwrap, mut values) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for field @ Field { span, value, member, .. } in fields {
            let optional = member.ty.as_ref().is_some_and(|ty| ty.wrapper == Wrapper::Option);
            let found = match field.keeps() {
                Keeps::List(_) => {
                    values.push(quote!(__slots.#value));
                    continue;
                }
                Keeps::Span if field.item == Item::Presence => {
                    quote!(::core::option::Option::Some(self.#span.matched().is_some()))
                }
                Keeps::Span if !optional => {
                    let converted = field.converted();
                    quote!({ let __span = self.#span; #converted })
                }
                Keeps::Span => {
                    let converted = field.converted();
                    quote!(self.#span.matched().and_then(|__span| #converted))
                }
                Keeps::Value => quote!(self.#value.take()),
            };
            let local = format_ident!("__{value}");
            prepare.extend(quote!(let #local = #found;));
            unwrap.extend((!optional).then(|| quote!(let #local = #local?;)));
            values.push(quote!(#local));
        }
        let value = if self.form() == Form::Payload {
            quote!(#(#values)*)
        } else {
            let (ident, names) =
                (&self.types[self.index].ident, fields.iter().map(|field| &field.member.ident));
            quote!(#ident { #(#names: #values),* })
        };
        quote! {
            #prepare
            if __context.failed() {
                return ::core::option::Option::None;
            }
            #unwrap
            ::core::option::Option::Some(move |__slots: Self| #value)
        }
    }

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
                let take = if nested.recursive() {
                    quote! {
                        __context.check_depth(self.#stack.len(), #max_depth, __span);
                        let ::core::option::Option::Some(__outer) = self.#stack.pop() else { return };
                    }
                } else {
                    quote!(let __outer = #ty::new();)
                };
                let prepare = quote!(#whole_span #take let mut __inner = ::core::mem::replace(&mut self.#inner, __outer););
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

impl<'a> Field<'a> {
    /// Whether one match makes the field's whole type, although that is a list.
    fn makes_whole(&self) -> bool {
        let list = self
            .member
            .ty
            .as_ref()
            .is_some_and(|ty| matches!(ty.wrapper, Wrapper::Vec | Wrapper::ArrayVec));
        self.payload || list && self.item == Item::With && self.take.count == Count::ONCE
    }

    fn keeps(&self) -> Keeps<'a> {
        match &self.member.ty {
            Some(ty)
                if matches!(ty.wrapper, Wrapper::Vec | Wrapper::ArrayVec)
                    && !self.makes_whole() =>
            {
                Keeps::List(ty)
            }
            _ if self.take.nested.is_some() => Keeps::Value,
            _ => Keeps::Span,
        }
    }

    /// An optional item, made from `__span`.
    fn converted(&self) -> TokenStream {
        let Some(FieldType { whole, item, .. }) = &self.member.ty else {
            return TokenStream::new();
        };
        let name = self.member.name();
        let checked =
            |result| quote!({ let __result = #result; __context.check(__result, __span, #name) });
        if let Some(with) = &self.member.with {
            let made = if self.makes_whole() { whole } else { item };
            let (context, span) = (quote!(__context), quote!(__span));
            return checked(
                quote_spanned!(with.span()=> #context.source.with::<#made, _, _>(#span, #with)),
            );
        }
        let (bare, _) = unboxed(item);
        let convert = Ident::new("convert", bare.span());
        self.boxed(&checked(quote!({
            use __abnf::{ViaFromSpan as _, ViaFromStr as _};
            (&__abnf::Probe::<#bare, __Unit>::NEW).#convert(&__context.source, __span)
        })))
    }

    /// An optional value in the boxes that the item's type has round it.
    fn boxed(&self, value: &TokenStream) -> TokenStream {
        let boxes =
            self.member.ty.as_ref().filter(|_| !self.payload).map_or(0, |ty| unboxed(&ty.item).1);
        (0..boxes).fold(
            value.clone(),
            |value, _| quote!(::core::option::Option::map(#value, __abnf::Box::new)),
        )
    }

    /// An optional item as the optional value of a field that has just this one.
    fn once(&self, item: &TokenStream) -> TokenStream {
        match self.member.ty.as_ref().filter(|_| !self.makes_whole()).map(|ty| ty.wrapper) {
            None | Some(Wrapper::None) => quote!((#item)),
            Some(Wrapper::Option) => quote!((#item).map(::core::option::Option::Some)),
            Some(Wrapper::Vec | Wrapper::ArrayVec) => {
                quote!((#item).map(|__item| ::core::iter::FromIterator::from_iter([__item])))
            }
        }
    }
}
