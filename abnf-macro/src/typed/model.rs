//! A user's types, as written.

use abnf_compiler::captures::{self, Blame, Body, Fault, Holder, Item as Kind};
use abnf_compiler::grammar::RuleId;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Fields, GenericParam, Item, LitStr, Visibility};

use super::field_type::FieldType;
use super::options::{ON_FIELD, ON_TYPE, ON_VARIANT, Options, is_ours};
use super::paths::Speller;
use crate::Errors;

/// An `#[abnf]` struct or enum.
pub(super) struct Type {
    pub ident: Ident,
    pub vis: Visibility,
    /// The names of its lifetimes. All become that of the input.
    pub lifetimes: Vec<Ident>,
    pub rule: Option<LitStr>,
    pub is_enum: bool,
    /// Whether its `repr` forbids references to its fields.
    pub is_packed: bool,
    /// Its variants, or the struct itself.
    pub records: Vec<Record>,
}

/// A struct or a variant.
pub(super) struct Record {
    pub ident: Ident,
    /// How generated code names it.
    pub path: TokenStream,
    selector: Option<LitStr>,
    other: bool,
    /// The fields that are filled from the input.
    pub members: Vec<Member>,
    /// Those with `skip`.
    pub skipped: Vec<Member>,
    /// Those with `span`.
    pub spans: Vec<Member>,
}

/// A field.
pub(super) struct Member {
    pub key: syn::Member,
    /// What messages call it: for an unnamed field, the name of its variant or struct.
    pub name: String,
    /// Its type as written.
    pub written: syn::Type,
    pub ty: FieldType,
    selector: Option<LitStr>,
    reparse: bool,
    pub conversion: Conversion,
    pub write_with: Option<TokenStream>,
    pub default: Option<TokenStream>,
}

/// What makes a field's value of its text.
pub(super) enum Conversion {
    /// Its type does.
    Own,
    With(TokenStream),
    Coding(TokenStream),
}

/// Removes the `#[abnf]` of a type that a module's grammar fills, and gives its `rule` if it had one.
pub(super) fn take_marker(item: &mut Item, errors: &mut Errors) -> Option<Option<LitStr>> {
    let attributes = match item {
        // A unit struct's attribute names a grammar of its own.
        Item::Struct(item) if !matches!(item.fields, Fields::Unit) => &mut item.attrs,
        Item::Enum(item) => &mut item.attrs,
        _ => return None,
    };
    attributes.iter().any(is_ours).then(|| Options::take(attributes, ON_TYPE, errors).rule)
}

impl Type {
    /// Reads a struct or an enum, and removes our attributes from it.
    pub fn read(
        item: &mut Item,
        rule: Option<LitStr>,
        in_module: bool,
        errors: &mut Errors,
    ) -> Option<Self> {
        let (ident, vis, generics) = match item {
            Item::Struct(item) => (item.ident.clone(), item.vis.clone(), item.generics.clone()),
            Item::Enum(item) => (item.ident.clone(), item.vis.clone(), item.generics.clone()),
            _ => return None,
        };
        let lifetimes = generics.lifetimes().map(|param| param.lifetime.ident.clone()).collect();
        let is_enum = matches!(item, Item::Enum(_));
        let packs = |attribute: &syn::Attribute| {
            let is_repr = ["repr", "cfg_attr"].iter().any(|name| attribute.path().is_ident(name));
            is_repr && attribute.meta.to_token_stream().to_string().contains("packed")
        };
        let is_packed = matches!(item, Item::Struct(item) if item.attrs.iter().any(packs));
        let mut ty = Self { ident, vis, lifetimes, rule, is_enum, is_packed, records: Vec::new() };
        let (speller, ident) = (Speller { owner: &ty, in_module }, &ty.ident);
        ty.records = match item {
            Item::Struct(item) => {
                let record = Record::read(
                    (ident, quote!(#ident)),
                    &mut item.fields,
                    Options::default(),
                    speller,
                    errors,
                );
                record.check_struct(&item.fields, errors);
                vec![record]
            }
            Item::Enum(item) => {
                let variants = item.variants.iter_mut().map(
                    |syn::Variant { attrs, ident: name, fields, .. }| {
                        let options = Options::take(attrs, ON_VARIANT, errors);
                        Record::read(
                            (name, quote!(#ident::#name)),
                            fields,
                            options,
                            speller,
                            errors,
                        )
                    },
                );
                variants.collect()
            }
            _ => Vec::new(),
        };
        for second in ty.records.iter().filter(|record| record.other).skip(1) {
            errors.add(
                &second.ident,
                "an earlier variant has `other` too, and leaves this one nothing: remove one",
            );
        }
        if let Some(param) =
            generics.params.iter().find(|param| !matches!(param, GenericParam::Lifetime(_)))
        {
            errors.add(
                param,
                "an `#[abnf]` type can be generic over lifetimes only: remove this parameter",
            );
            *item = Item::Verbatim(crate::unknown_type(&ty.vis, &ty.ident, &generics));
            return None;
        }
        Some(ty)
    }

    pub fn name(&self) -> String {
        self.ident.unraw().to_string()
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

    /// What the compiler needs to know of it. `types` are those of the same expansion.
    pub fn shape(&self, rule: RuleId, types: &[Self]) -> captures::Shape {
        let fields = |record: &Record| -> Vec<_> {
            record.members.iter().map(|member| member.field(types)).collect()
        };
        let variant = |record: &Record| captures::Variant {
            name: record.name(),
            selector: record.selector.as_ref().map(LitStr::value),
            other: record.other,
            fields: fields(record),
        };
        let body = match &self.records[..] {
            [only] if !self.is_enum && only.is_unnamed() => Body::Whole(fields(only).remove(0)),
            [only] if !self.is_enum => Body::Struct(fields(only)),
            records => Body::Enum(records.iter().map(variant).collect()),
        };
        let spanned = self.records.iter().any(|record| !record.spans.is_empty());
        captures::Shape { name: self.name(), rule, spanned, body }
    }

    /// The tokens that a fault is shown on.
    pub fn place_of(&self, fault: &Fault) -> TokenStream {
        let record = self
            .records
            .get(fault.variant.unwrap_or(0))
            .filter(|_| fault.variant.is_some() || fault.field.is_some());
        match (
            record,
            record.zip(fault.field).map(|(record, field)| &record.members[field]),
            fault.blame,
        ) {
            (_, Some(Member { selector: Some(selector), .. }), Blame::Selector) => {
                quote!(#selector)
            }
            (_, Some(Member { key: syn::Member::Named(name), .. }), Blame::Selector) => {
                quote!(#name)
            }
            (_, Some(Member { written, .. }), _) => quote!(#written),
            (Some(Record { selector: Some(selector), .. }), ..) => quote!(#selector),
            (Some(Record { ident, .. }), ..) => quote!(#ident),
            _ => self.ident.to_token_stream(),
        }
    }
}

impl Record {
    fn read(
        (ident, path): (&Ident, TokenStream),
        fields: &mut Fields,
        own: Options,
        speller: Speller<'_>,
        errors: &mut Errors,
    ) -> Self {
        let (members, skipped, spans) = Default::default();
        let (selector, other) = (own.rule.clone(), own.get("other").is_some());
        let mut record =
            Self { ident: ident.clone(), path, selector, other, members, skipped, spans };
        let (keys, count) = (Vec::from_iter(fields.members()), fields.len());
        for (field, key) in fields.iter_mut().zip(keys) {
            let mut options = Options::take(&mut field.attrs, ON_FIELD, errors);
            if count == 1 {
                options.inherit(&own);
            }
            options.check(errors);
            let list = match (options.get("skip"), options.get("span")) {
                (Some(_), _) => &mut record.skipped,
                (_, Some(_)) => &mut record.spans,
                _ => &mut record.members,
            };
            list.push(Member::new(
                key,
                field.ident.as_ref().unwrap_or(ident),
                &field.ty,
                options,
                speller,
            ));
        }
        if let Some(option) = own.for_field().next().filter(|_| count != 1) {
            let message = match count {
                0 => format!("a unit variant has no field for `{option}`: remove it"),
                _ => format!(
                    "this variant has several fields: put `{option}` on the one that it is for"
                ),
            };
            errors.add(option, message);
        }
        if other {
            let selector = record
                .selector
                .iter()
                .chain(record.members.iter().flat_map(|member| &member.selector));
            selector.for_each(|selector| {
                errors.add(selector, "`other` takes what no other variant does: remove `rule`")
            });
            if record.members.len() > 1 {
                errors.add(fields, "`other` holds the whole match: give it one field, or none");
            }
        }
        record
    }

    pub fn name(&self) -> String {
        self.ident.unraw().to_string()
    }

    fn is_unnamed(&self) -> bool {
        self.members.first().is_some_and(|first| matches!(first.key, syn::Member::Unnamed(_)))
    }

    fn check_struct(&self, fields: &Fields, errors: &mut Errors) {
        if !matches!(fields, Fields::Unnamed(_)) {
            return;
        }
        for selector in self.members.iter().flat_map(|member| &member.selector) {
            errors
                .add(selector, "an unnamed field holds the whole match: put `rule` on the struct");
        }
        if self.members.len() != 1 {
            errors.add(fields, "a tuple struct has one field, which holds the whole match: name the fields to take parts");
        }
    }

    /// Its value, from those of the members. `span` is that of each field with this option.
    pub fn make(&self, values: &[TokenStream], span: &TokenStream) -> TokenStream {
        self.make_with(values, &self.defaults(), span)
    }

    /// The values of its fields with `skip`.
    pub fn defaults(&self) -> Vec<TokenStream> {
        let default = |Member { written, .. }: &Member| quote::quote_spanned!(syn::spanned::Spanned::span(written)=> ::core::default::Default::default());
        self.skipped.iter().map(default).collect()
    }

    /// As [`make`](Self::make), where those are given too.
    pub fn make_with(
        &self,
        values: &[TokenStream],
        defaults: &[TokenStream],
        span: &TokenStream,
    ) -> TokenStream {
        let keys =
            |members: &[Member]| Vec::from_iter(members.iter().map(|member| member.key.clone()));
        let (path, filled, spans) = (&self.path, keys(&self.members), keys(&self.spans));
        let skipped = keys(&self.skipped);
        quote!(#path { #(#filled: #values,)* #(#skipped: #defaults,)* #(#spans: #span,)* })
    }
}

impl Member {
    fn new(
        key: syn::Member,
        name: &Ident,
        ty: &syn::Type,
        options: Options,
        speller: Speller<'_>,
    ) -> Self {
        let conversion = match (&options.with, &options.coding) {
            (Some(with), _) => Conversion::With(speller.function(with)),
            (_, Some(coding)) => Conversion::Coding(speller.tokens(coding.to_token_stream())),
            _ => Conversion::Own,
        };
        Self {
            key,
            name: name.unraw().to_string(),
            written: ty.clone(),
            ty: FieldType::new(speller.ty(ty)),
            reparse: options.get("reparse").is_some(),
            conversion,
            write_with: options.write_with.as_ref().map(|function| speller.function(function)),
            default: options.default.map(|default| speller.expression(default.to_token_stream())),
            selector: options.rule,
        }
    }

    fn is_number(&self) -> bool {
        self.ty.is_number() && !matches!(self.conversion, Conversion::With(_))
    }

    /// Whether a match of nothing counts as none: there is no number in it.
    pub fn skips_empty(&self, holder: Holder) -> bool {
        (holder == Holder::Option || self.default.is_some()) && self.is_number()
    }

    fn field(&self, types: &[Type]) -> captures::Field {
        let written = FieldType::new(self.written.clone());
        captures::Field {
            name: matches!(self.key, syn::Member::Named(_)).then(|| self.name.clone()),
            selector: self.selector.as_ref().map(LitStr::value),
            holder: self.ty.holder(),
            item: match self.conversion {
                Conversion::Own => self.ty.kind(types.iter().map(|ty| &ty.ident)),
                Conversion::With(_) => Kind::With,
                Conversion::Coding(_) => Kind::Coded,
            },
            item_type: written.item_text(),
            element_type: written.element_text(),
            is_number: self.is_number(),
            default: self.default.is_some(),
            reparse: self.reparse,
        }
    }
}
