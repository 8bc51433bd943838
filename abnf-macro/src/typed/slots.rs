//! The slots that hold a type's fields while one of its matches is open, and the code that makes
//! the value from them.

use abnf_compiler::captures::{Captures, Form, Item};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::field::{Field, Keeps};
use super::field_type::{FieldType, Wrapper};
use super::model::Type;
use super::shape::Shape;

/// The slots of every shape.
pub(super) fn slots(types: &[Type], captures: &Captures) -> TokenStream {
    (0..captures.shapes.len()).map(|index| Shape { types, captures, index }.slots()).collect()
}

impl Shape<'_> {
    fn slots(self) -> TokenStream {
        let (name, value_type, fields) = (self.slots_type(), self.value_type(), self.fields());
        let (none, empty) = (quote!(::core::option::Option::None), quote!(__abnf::Slot::EMPTY));
        let mut slots = Vec::new();
        let finish = match self.form() {
            Form::Whole if !self.keeps_value() => {
                let (ident, value) =
                    (&self.types[self.index].ident, fields[0].once(&fields[0].converted()));
                quote!(#value.map(|__value| move |_: &mut Self| #ident(__value)))
            }
            Form::Enum | Form::Whole => {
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
                        .map(|__value| move |_: &mut Self| __value)
                )
            }
            Form::Struct | Form::Payload => {
                for field in &fields {
                    let opened = field.take.opens && self.recursion(field).is_none();
                    if opened || matches!(field.keeps(), Keeps::Span) {
                        slots.push((field.span.clone(), quote!(__abnf::Slot), empty.clone()));
                    }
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
                    -> ::core::option::Option<impl ::core::ops::FnOnce(&mut Self) -> #value_type + use<'a>>
                {
                    #finish
                }
            }
        }
    }

    /// Converts every field, even after a failure, so that the leftmost failure is found. That leaves
    /// the slots ready for the next match.
    fn finish_struct(self, fields: &[Field<'_>]) -> TokenStream {
        let (mut prepare, mut unwrap, mut values) =
            (TokenStream::new(), TokenStream::new(), Vec::new());
        for field @ Field { span, value, member, .. } in fields {
            let optional = member.ty.as_ref().is_some_and(|ty| ty.wrapper == Wrapper::Option);
            let found = match field.keeps() {
                Keeps::List(FieldType { whole, .. }) => {
                    values.push(quote!(::core::mem::replace(&mut __slots.#value, <#whole>::new())));
                    continue;
                }
                Keeps::Span if field.item == Item::Presence => {
                    quote!(::core::option::Option::Some(self.#span.take().is_some()))
                }
                Keeps::Span if !optional => {
                    let converted = field.converted();
                    quote!({ let __span = self.#span; #converted })
                }
                Keeps::Span => {
                    let converted = field.converted();
                    quote!(self.#span.take().and_then(|__span| #converted))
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
            ::core::option::Option::Some(move |__slots: &mut Self| #value)
        }
    }
}
