//! A type that fits its grammar, with its syntax and the names of what is generated for it.

use std::collections::BTreeSet;

use abnf_compiler::captures::{Captures, Fitted, Form, Item};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::field::Field;
use super::field_type::FieldType;
use super::model::{Member, Type};

/// A shape, with the syntax that it came from.
#[derive(Clone, Copy)]
pub(super) struct Shape<'a> {
    pub types: &'a [Type],
    pub captures: &'a Captures,
    pub index: usize,
}

impl<'a> Shape<'a> {
    pub fn fitted(self) -> &'a Fitted {
        &self.captures.shapes[self.index]
    }

    pub fn form(self) -> Form {
        self.fitted().shape.form
    }

    /// Whether it keeps one finished value: a variant, or a newtype round what events fill.
    pub fn keeps_value(self) -> bool {
        self.form() == Form::Enum || self.fitted().wraps()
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

    pub fn members(self) -> &'a [Member] {
        match self.fitted().owner {
            Some((owner, variant)) => std::slice::from_ref(&self.types[owner].members[variant]),
            None => &self.types[self.index].members,
        }
    }

    pub fn fields(self) -> Vec<Field<'a>> {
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

    pub fn value_type(self) -> TokenStream {
        match self.fitted().owner {
            Some(_) => {
                self.members()[0].ty.iter().map(|FieldType { whole, .. }| quote!(#whole)).collect()
            }
            None => self.types[self.index].spelled(),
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
            matches!(field.item, Item::Nested(_))
                && (field.take.nested.is_none() || field.take.reparse.is_some())
        };
        let names: BTreeSet<String> =
            fields.filter(again).map(|field| field.member.name()).collect();
        names.into_iter().collect()
    }

    pub fn recursive(self) -> bool {
        self.nested().iter().any(|shape| shape.index == self.index)
    }
}
