//! A type that fits its grammar, with its syntax and the names of what is generated for it.

use std::collections::BTreeSet;

use abnf_compiler::captures::{Captures, Fitted, Form, Item, Take};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::field::Field;
use super::model::{Record, Type};

/// A shape, with the syntax that it came from.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub types: &'a [Type],
    pub captures: &'a Captures,
    pub in_module: bool,
    pub index: usize,
}

impl<'a> Shape<'a> {
    pub fn fitted(self) -> &'a Fitted {
        &self.captures.shapes[self.index]
    }

    pub fn form(self) -> Form {
        self.fitted().form
    }

    /// Whether it keeps one finished value: a variant, or a newtype round what events fill.
    pub fn keeps_value(self) -> bool {
        self.form() == Form::Enum || self.fitted().wraps()
    }

    /// Whether it is a newtype with a slot for its digits.
    pub fn takes_digits(self) -> bool {
        self.fitted().takes_digits && self.fields()[0].takes_digits()
    }

    pub fn other(self, index: usize) -> Self {
        Self { index, ..self }
    }

    pub fn slots_type(self) -> Ident {
        format_ident!("__Slots{}", self.index)
    }

    pub fn slots_field(self) -> Ident {
        format_ident!("slots_{}", self.index)
    }

    pub fn stack_field(self) -> Ident {
        format_ident!("stack_{}", self.index)
    }

    /// The type that it makes values of.
    pub fn ty(self) -> &'a Type {
        &self.types[self.fitted().owner.map_or(self.index, |owner| owner.0)]
    }

    /// The struct or variant that the take at `index` belongs to.
    pub fn record(self, index: usize) -> &'a Record {
        let own = if self.form() == Form::Enum { index } else { 0 };
        &self.ty().records[self.fitted().owner.map_or(own, |owner| owner.1)]
    }

    pub fn fields(self) -> Vec<Field<'a>> {
        let field = |(index, take): (usize, &'a Take)| {
            let payload =
                take.nested.is_some_and(|nested| self.other(nested).form() == Form::Payload);
            let member =
                self.record(index).members.get(if self.form() == Form::Enum { 0 } else { index });
            let (span, value) = (format_ident!("span_{index}"), format_ident!("value_{index}"));
            Field {
                index,
                member: member.filter(|_| !payload),
                take,
                in_module: self.in_module,
                span,
                value,
            }
        };
        self.fitted().takes.iter().enumerate().map(field).collect()
    }

    /// The optional value of a variant or a newtype, from the optional `item` of its only field.
    pub fn wrapped(self, field: &Field<'_>, item: &TokenStream) -> TokenStream {
        let (record, unknown) = (self.record(field.index), quote!(0..0));
        match (field.member, field.take.nested) {
            (Some(_), _) => {
                let (item, value) = (field.once(item), record.make(&[quote!(__item)], &unknown));
                quote!(#item.map(|__item| #value))
            }
            (None, Some(_)) => item.clone(),
            (None, None) => {
                let value = record.make(&[], &unknown);
                quote!(::core::option::Option::Some(#value))
            }
        }
    }

    /// The shapes that are filled inside this one, at any depth.
    pub fn nested(self) -> Vec<Self> {
        self.captures.nested(self.index).into_iter().map(|index| self.other(index)).collect()
    }

    /// The names of the fields, at any depth, that hold a type of the module and are parsed again.
    pub fn parsed_again(self) -> Vec<String> {
        let fields = self.nested().into_iter().chain([self]).flat_map(Self::fields);
        let again = |field: &Field<'_>| {
            matches!(field.take.item, Item::Nested(_))
                && (field.take.nested.is_none() || field.take.reparse.is_some())
        };
        let names: BTreeSet<String> =
            fields.filter(again).map(|field| field.name().to_owned()).collect();
        names.into_iter().collect()
    }

    /// Whether a field, at any depth, is a `Bytes`.
    pub fn shares(self) -> bool {
        let mut fields = self.nested().into_iter().chain([self]).flat_map(Self::fields);
        fields.any(|field| field.member.is_some_and(|member| member.ty.is_named("Bytes")))
    }

    pub fn recursive(self) -> bool {
        self.nested().iter().any(|shape| shape.index == self.index)
    }
}
