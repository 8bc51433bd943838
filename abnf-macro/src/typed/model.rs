//! A user's types, as written.

use abnf_compiler::captures::{Field, Form, Holder, Item as Kind};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, ExprPath, Fields, GenericParam, Item, LitStr, Meta, Visibility};

use super::field_type::FieldType;
use crate::Errors;

/// An `#[abnf]` struct or enum.
pub(super) struct Type {
    pub ident: Ident,
    pub vis: Visibility,
    /// The names of its lifetimes. All become that of the input.
    lifetimes: Vec<Ident>,
    pub rule: Option<LitStr>,
    pub form: Form,
    pub members: Vec<Member>,
}

/// A field or a variant.
pub(super) struct Member {
    /// Its name, or for a newtype's field that of the type.
    pub ident: Ident,
    /// The tokens that an error is shown on.
    pub place: TokenStream,
    selector: Option<LitStr>,
    pub with: Option<ExprPath>,
    /// A unit variant has none.
    pub ty: Option<FieldType>,
}

fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == "abnf")
}

/// Removes the `#[abnf]` attributes, and reads their `rule` and `with`.
fn take_options(
    attributes: &mut Vec<Attribute>,
    errors: &mut Errors,
) -> Option<(Option<LitStr>, Option<ExprPath>)> {
    let mut options = None;
    for attribute in attributes.extract_if(.., |attribute| is_ours(attribute)) {
        let (rule, with) = options.get_or_insert((None, None));
        if !matches!(attribute.meta, Meta::Path(_)) {
            errors.keep(attribute.parse_nested_meta(|meta| {
                let twice = match meta.path.get_ident().map(Ident::to_string).as_deref() {
                    Some("rule") => rule.replace(meta.value()?.parse()?).is_some(),
                    Some("with") => with.replace(crate::options::path(&meta)?).is_some(),
                    _ => return Err(meta.error("expected `rule` or `with`; the grammar's options go on the outermost `#[abnf]`")),
                };
                if twice { Err(meta.error("this option is given twice")) } else { Ok(()) }
            }));
        }
    }
    options
}

/// The attributes of an item in a module, if it is a type that the module's grammar fills.
pub(crate) fn marked(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    let attributes = match item {
        // A unit struct's attribute names a grammar of its own.
        Item::Struct(item) if !matches!(item.fields, Fields::Unit) => &mut item.attrs,
        Item::Enum(item) => &mut item.attrs,
        _ => return None,
    };
    attributes.iter().any(is_ours).then_some(attributes)
}

/// Removes the `#[abnf]` of a type in a module, and gives its `rule` if it had one.
pub(super) fn take_marker(item: &mut Item, errors: &mut Errors) -> Option<Option<LitStr>> {
    let (rule, with) = take_options(marked(item)?, errors)?;
    if let Some(with) = with {
        errors.add(with, "`with` goes on a field");
    }
    Some(rule)
}

impl Type {
    /// Reads a struct or an enum, and removes our attributes from it.
    pub fn read(item: &mut Item, rule: Option<LitStr>, errors: &mut Errors) -> Option<Self> {
        let (ident, vis, generics) = match item {
            Item::Struct(item) => (item.ident.clone(), item.vis.clone(), item.generics.clone()),
            Item::Enum(item) => (item.ident.clone(), item.vis.clone(), item.generics.clone()),
            _ => return None,
        };
        let lifetimes = generics.lifetimes().map(|param| param.lifetime.ident.clone()).collect();
        let mut ty = Self { ident, vis, lifetimes, rule, form: Form::Enum, members: Vec::new() };
        match item {
            Item::Struct(item) => ty.read_fields(&mut item.fields, errors),
            Item::Enum(item) => {
                item.variants.iter_mut().for_each(|variant| ty.read_variant(variant, errors))
            }
            _ => {}
        }
        if let Some(param) =
            generics.params.iter().find(|param| !matches!(param, GenericParam::Lifetime(_)))
        {
            errors.add(param, "an `#[abnf]` type can be generic over lifetimes only");
            *item = Item::Verbatim(crate::unknown_type(&ty.vis, &ty.ident, &generics));
            return None;
        }
        Some(ty)
    }

    fn read_fields(&mut self, fields: &mut Fields, errors: &mut Errors) {
        self.form = if matches!(fields, Fields::Named(_)) { Form::Struct } else { Form::Whole };
        for field in fields.iter_mut() {
            let (selector, with) = take_options(&mut field.attrs, errors).unwrap_or_default();
            if let (Some(selector), Form::Whole) = (&selector, self.form) {
                errors.add(
                    selector,
                    "an unnamed field holds the whole match: put `rule` on the struct",
                );
            }
            let (name, ty) = (&field.ident, &field.ty);
            let (ident, place) =
                (name.clone().unwrap_or_else(|| self.ident.clone()), quote!(#name #ty));
            self.members.push(Member {
                ident,
                place,
                selector,
                with,
                ty: Some(FieldType::new(self.respell(ty))),
            });
        }
        if self.form == Form::Whole && fields.len() != 1 {
            errors.add(fields, "a tuple struct has one field, which holds the whole match: name the fields to take parts");
        }
    }

    fn read_variant(&mut self, variant: &mut syn::Variant, errors: &mut Errors) {
        let (mut selector, mut with) = take_options(&mut variant.attrs, errors).unwrap_or_default();
        for field in &mut variant.fields {
            let (inner_selector, inner_with) =
                take_options(&mut field.attrs, errors).unwrap_or_default();
            (selector, with) = (selector.or(inner_selector), with.or(inner_with));
        }
        let ty = match &variant.fields {
            Fields::Unit => None,
            Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Some(FieldType::new(self.respell(&fields.unnamed[0].ty))),
            fields => return errors.add(fields, "a variant holds one unnamed field or none: put several parts in an `#[abnf]` struct"),
        };
        if let (Some(with), None) = (&with, &ty) {
            errors.add(with, "a unit variant has no field for `with` to make");
        }
        self.members.push(Member {
            ident: variant.ident.clone(),
            place: variant.ident.to_token_stream(),
            selector,
            with,
            ty,
        });
    }

    pub fn borrows(&self) -> bool {
        !self.lifetimes.is_empty()
    }

    /// The type, with `lifetime` for each of its own.
    pub fn with_lifetime(&self, lifetime: &TokenStream) -> TokenStream {
        let (ident, lifetimes) = (&self.ident, self.lifetimes.iter().map(|_| lifetime));
        if self.borrows() { quote!(#ident<#(#lifetimes),*>) } else { quote!(#ident) }
    }

    /// The type as generated code spells it, where the input's lifetime is `'a`.
    pub fn spelled(&self) -> TokenStream {
        self.with_lifetime(&quote!('a))
    }

    /// A field's type as generated code spells it.
    fn respell(&self, ty: &syn::Type) -> syn::Type {
        syn::parse2(self.respell_tokens(ty.to_token_stream())).unwrap_or_else(|_| ty.clone())
    }

    fn respell_tokens(&self, tokens: TokenStream) -> TokenStream {
        let mut after_tick = false;
        let respell = |token: TokenTree| {
            let lifetime = std::mem::replace(
                &mut after_tick,
                matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '\''),
            );
            match token {
                TokenTree::Ident(ident) if lifetime && self.lifetimes.contains(&ident) => {
                    Ident::new("a", ident.span()).into_token_stream()
                }
                TokenTree::Ident(ident) if ident == "Self" => self.spelled(),
                TokenTree::Group(group) => {
                    Group::new(group.delimiter(), self.respell_tokens(group.stream()))
                        .into_token_stream()
                }
                token => token.into(),
            }
        };
        tokens.into_iter().map(respell).collect()
    }
}

impl Member {
    /// The name that messages give it.
    pub fn name(&self) -> String {
        self.ident.unraw().to_string()
    }

    /// What the compiler needs to know of it. `types` are those of the same expansion.
    pub fn field(&self, owner: &Type, types: &[Type]) -> Field {
        let (holder, item, item_type) = match &self.ty {
            None => (Holder::One, Kind::Unit, String::new()),
            Some(ty) if self.with.is_some() => (ty.holder(), Kind::With, ty.item_text()),
            Some(ty) => (ty.holder(), ty.kind(types.iter().map(|ty| &ty.ident)), ty.item_text()),
        };
        let lifetime = owner.lifetimes.first().map_or("a".to_owned(), Ident::to_string);
        let item_type = item_type.replace("'a", &format!("'{lifetime}"));
        Field {
            name: self.name(),
            selector: self.selector.as_ref().map(LitStr::value),
            holder,
            item,
            item_type,
        }
    }
}

/// A path that was written outside a module, as it is written inside.
pub(super) fn from_inside(path: &TokenStream) -> TokenStream {
    let mut tokens = path.clone().into_iter();
    match tokens.next() {
        Some(TokenTree::Ident(first)) if first == "self" => quote!(super #(#tokens)*),
        Some(TokenTree::Ident(first)) if first == "super" => quote!(super::#path),
        _ => path.clone(),
    }
}

/// An expression for a function whose path was written on a module, and may lie outside or in it.
pub(super) fn from_either_side(path: &TokenStream) -> TokenStream {
    let path = from_inside(path);
    quote!({
        #[allow(unused_imports)]
        use super::*;
        #path
    })
}
