//! The slots that hold a type's fields while one of its matches is open, and the code that makes
//! the value from them.

use abnf_compiler::captures::{Form, Holder, Item};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use super::field::{Field, Keeps};
use super::field_type::Wrapper;
use super::shape::Shape;

impl Shape<'_> {
    pub fn slots(self) -> TokenStream {
        let (name, value_type, fields) = (self.slots_type(), self.ty().spelled(), self.fields());
        let (none, empty) = (quote!(::core::option::Option::None), quote!(__abnf::Slot::EMPTY));
        let mut slots = Vec::new();
        let finish = match self.form() {
            Form::Whole if !self.keeps_value() => {
                let digits = self.takes_digits().then(|| {
                    let ty = quote!(::core::option::Option<__abnf::Digits>);
                    slots.push((format_ident!("digits"), ty, none));
                    quote!(let __digits = self.digits.take();)
                });
                let value = self.wrapped(&fields[0], &fields[0].closed());
                let finish = self.finish_value(&quote!(#value.filter(|_| !__context.failed())));
                quote!(#digits #finish)
            }
            Form::Enum | Form::Whole => {
                slots.push((format_ident!("start"), quote!(usize), quote!(0)));
                slots.push((
                    format_ident!("value"),
                    quote!(::core::option::Option<#value_type>),
                    none,
                ));
                let value = match fields.iter().find(|field| field.take.other) {
                    Some(other) => {
                        let other = self.wrapped(other, &other.converted());
                        quote!((match self.value.take() { ::core::option::Option::None => #other, __value => __value }))
                    }
                    None => quote!(self.value.take()),
                };
                let finish = self.finish_value(&value);
                quote! {
                    if __context.failed() {
                        self.value = ::core::option::Option::None;
                        return ::core::option::Option::None;
                    }
                    #finish
                }
            }
            Form::Struct | Form::Payload => {
                for field in &fields {
                    let opened = field.take.opens && self.recursion(field).is_none();
                    if opened || matches!(field.keeps(), Keeps::Span) {
                        slots.push((field.span.clone(), quote!(__abnf::Slot), empty.clone()));
                    }
                    let slot = match (field.keeps(), field.member.map(|member| &member.ty.item)) {
                        (Keeps::List(ty), _) if field.take.holder == Holder::Bounded => {
                            let (list, empty) = field.list(ty);
                            Some((
                                quote!(__abnf::Fenced<#list>),
                                quote!(__abnf::Fenced::new(#empty)),
                            ))
                        }
                        (Keeps::List(ty), _) => Some(field.list(ty)),
                        (_, item) if field.is_bare() => Some((quote!(#item), quote!(0))),
                        (Keeps::Value | Keeps::Number, item) => {
                            Some((quote!(::core::option::Option<#item>), none.clone()))
                        }
                        (Keeps::Span, _) => None,
                    };
                    slots.extend(slot.map(|(ty, empty)| (field.value.clone(), ty, empty)));
                }
                self.finish_struct(&fields)
            }
        };
        let (declarations, values): (Vec<_>, Vec<_>) = slots
            .iter()
            .map(|(name, ty, value)| (quote!(#name: #ty), quote!(#name: #value)))
            .unzip();
        let is_root = self.has_bounded().then(|| quote!(__IS_ROOT));
        let parameter = is_root.as_ref().map(|name| quote!(const #name: ::core::primitive::bool));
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
                fn finish<#parameter>(&mut self, __context: &mut __abnf::Context<'a, __Unit>, __span: __abnf::Slot)
                    -> ::core::option::Option<impl ::core::ops::FnOnce(&mut Self) -> #value_type + use<'a, #is_root>>
                {
                    #finish
                }
            }
        }
    }

    /// Whether it is a struct with a list that may be large. As the root of a parse, it is put together with
    /// its large ones empty, and their items are moved to where it lies.
    pub fn has_bounded(self) -> bool {
        self.form() == Form::Struct
            && !self.ty().is_packed
            && self.fields().iter().any(|field| field.is_large().is_some())
    }

    /// For such a struct's bounded list, a constant that says whether its items are moved. None are beside a
    /// list of the user's that is called `ArrayVec`, as its `new` could panic where that would abort.
    pub fn moves_items(self, field: &Field<'_>) -> Option<TokenStream> {
        let is_large = field.is_large().filter(|_| self.has_bounded())?;
        let lists = self.fields().into_iter().filter_map(|field| Some(&field.member?.ty));
        let lists = lists.filter(|ty| ty.wrapper == Wrapper::ArrayVec).map(|ty| &ty.whole);
        Some(quote!((#is_large #(&& __abnf::Items::<#lists>::ARE_KNOWN)*)))
    }

    /// A call of its slots' `finish`.
    pub fn finish(self, router: &TokenStream, is_root: bool) -> TokenStream {
        let (slots, is_root) = (self.slots_field(), self.has_bounded().then_some(is_root));
        quote!(#router.#slots.finish::<#is_root>(__context, __span))
    }

    /// Finishes an enum or a newtype, whose optional value lacks only its span.
    fn finish_value(self, value: &TokenStream) -> TokenStream {
        let spans = self.ty().records.iter().flat_map(|record| {
            record.spans.iter().map(|span| {
                let (path, key, ty) = (&record.path, &span.key, &span.ty.whole);
                let range = quote_spanned!(proc_macro2::Span::call_site().located_at(ty.span())=> __range);
                quote!(match &mut __value { #path { #key: __place, .. } => *__place = ::core::clone::Clone::clone(&#range), _ => {} })
            })
        });
        let spans: TokenStream = spans.collect();
        let spans = (!spans.is_empty()).then(|| quote!(let (mut __value, __range) = (__value, __context.source.range(__span)); #spans));
        quote! {
            let __value = #value?;
            #spans
            ::core::option::Option::Some(move |_: &mut Self| __value)
        }
    }

    /// Converts every field, even after a failure, so that the leftmost failure is found. That leaves
    /// the slots ready for the next match.
    fn finish_struct(self, fields: &[Field<'_>]) -> TokenStream {
        let (mut prepare, mut unwrap, mut values) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for field @ Field { span, value, take, .. } in fields {
            let default = field.member.and_then(|member| member.default.as_ref());
            let optional = field.is_optional();
            let converted = field.converted();
            let found = match field.keeps() {
                Keeps::List(ty) if !matches!(take.holder, Holder::Array(_)) => {
                    let (_, mut empty) = field.list(ty);
                    if self.has_bounded() && field.is_large().is_none() {
                        // Its `new` may be the user's, and must not panic where the value is put together.
                        let made = format_ident!("__empty_{value}");
                        unwrap.extend(quote!(let #made = #empty;));
                        empty = made.into_token_stream();
                    }
                    prepare.extend(
                        field
                            .sizing(ty, &quote!(self.#value))
                            .map(|sizing| quote!(#sizing.note();)),
                    );
                    let list = field.listed(&quote!(__slots));
                    let taken = quote!(::core::mem::replace(&mut #list, #empty));
                    values.push(match self.moves_items(field) {
                        Some(is_large) => {
                            quote!(if __IS_ROOT && #is_large { #empty } else { #taken })
                        }
                        None => taken,
                    });
                    continue;
                }
                Keeps::Span if take.item == Item::Presence => {
                    field.boxed(&quote!(::core::option::Option::Some(self.#span.take().is_some())))
                }
                Keeps::Span if !optional => {
                    quote!({ let __span = self.#span; #converted })
                }
                Keeps::Span => {
                    let filled = field.skips_empty().then(|| quote!(if __span.start < __span.end));
                    quote!(match self.#span.take() { ::core::option::Option::Some(__span) #filled => #converted, _ => ::core::option::Option::None })
                }
                Keeps::Number if field.is_bare() => {
                    quote!(::core::option::Option::Some(self.#value))
                }
                Keeps::Value | Keeps::Number | Keeps::List(_) => quote!(self.#value.take()),
            };
            let local = format_ident!(
                "__{value}",
                span = field.member.map_or_else(Span::call_site, |member| Span::call_site()
                    .located_at(member.written.span()))
            );
            prepare.extend(quote!(let #local = #found;));
            unwrap.extend(match default {
                Some(default) => Some(quote!(let #local = match #local { ::core::option::Option::Some(__value) => __value, _ => #default };)),
                None => (!optional).then(|| quote!(let #local = #local?;)),
            });
            values.push(quote!(#local));
        }
        let record = self.record(0);
        // A variant's span is that of its enum, which sets it.
        let range = if self.form() == Form::Payload {
            quote!(0..0)
        } else {
            quote!(__context.source.range(__span))
        };
        let range = (!record.spans.is_empty())
            .then(|| quote!(let __range: ::core::ops::Range<usize> = #range;));
        let (defaults, name) =
            (record.defaults(), |index| format_ident!("__skipped_{index}").into_token_stream());
        let skipped = Vec::from_iter((0..defaults.len()).map(name));
        let value =
            record.make_with(&values, &skipped, &quote!(::core::clone::Clone::clone(&__range)));
        quote! {
            #prepare
            if __context.failed() {
                return ::core::option::Option::None;
            }
            #unwrap
            #range
            #(let #skipped = #defaults;)*
            ::core::option::Option::Some(move |__slots: &mut Self| #value)
        }
    }
}
