//! The `#[abnf]` attributes inside an item: on a module's types, on variants and on fields.

use proc_macro2::Ident;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Expr, ExprPath, LitStr, Meta, Token, parse_quote};

use crate::Errors;

/// What one place's attributes say.
#[derive(Clone, Default)]
pub(super) struct Options {
    pub rule: Option<LitStr>,
    pub with: Option<ExprPath>,
    pub write_with: Option<ExprPath>,
    pub coding: Option<syn::Type>,
    pub default: Option<Expr>,
    /// The name of each option that is given.
    given: Vec<Ident>,
}

pub(super) const ON_TYPE: &[&str] = &["rule"];
pub(super) const ON_VARIANT: &[&str] =
    &["rule", "other", "with", "write_with", "coding", "default", "reparse"];
pub(super) const ON_FIELD: &[&str] =
    &["rule", "with", "write_with", "coding", "default", "reparse", "skip", "span"];

pub(super) fn is_ours(attribute: &Attribute) -> bool {
    attribute.path().segments.last().is_some_and(|last| last.ident == "abnf")
}

impl Options {
    /// Removes the `#[abnf]` attributes, and reads the `allowed` options from them.
    pub fn take(attributes: &mut Vec<Attribute>, allowed: &[&str], errors: &mut Errors) -> Self {
        let mut options = Self::default();
        for attribute in attributes.extract_if(.., |attribute| is_ours(attribute)) {
            if !matches!(attribute.meta, Meta::Path(_)) {
                errors.keep(attribute.parse_nested_meta(|meta| options.read(&meta, allowed)));
            }
        }
        options
    }

    fn read(&mut self, meta: &ParseNestedMeta<'_>, allowed: &[&str]) -> syn::Result<()> {
        let ident = meta.path.require_ident()?;
        let name = ident.to_string();
        if !allowed.contains(&&*name) {
            let names = allowed.iter().map(|name| format!("`{name}`"));
            let names = abnf_compiler::diagnostic::enumerate(names, "or");
            let home = match &*name {
                "other" => "`other` goes on a variant".to_owned(),
                _ if ON_FIELD.contains(&&*name) => format!("`{name}` goes on a field"),
                _ => "the grammar's options go on the outermost `#[abnf]`".to_owned(),
            };
            return Err(meta.error(format!("expected {names}; {home}")));
        } else if self.get(&name).is_some() {
            return Err(meta.error(format!("`{name}` is given twice: remove one")));
        }
        match &*name {
            "rule" => self.rule = Some(meta.value()?.parse()?),
            "with" => self.with = Some(crate::options::path(meta)?),
            "write_with" => self.write_with = Some(crate::options::path(meta)?),
            "coding" => self.coding = Some(crate::options::path(meta)?),
            "default" if meta.input.peek(Token![=]) => self.default = Some(meta.value()?.parse()?),
            "default" => self.default = Some(parse_quote!(::core::default::Default::default())),
            _ => {}
        }
        self.given.push(ident.clone());
        Ok(())
    }

    /// Where an option is given.
    pub fn get(&self, name: &str) -> Option<&Ident> {
        self.given.iter().find(|given| *given == name)
    }

    /// The options that say how a variant's only field is made.
    pub fn for_field(&self) -> impl Iterator<Item = &Ident> {
        self.given.iter().filter(|given| *given != "rule" && *given != "other")
    }

    /// Takes those over from a variant.
    pub fn inherit(&mut self, variant: &Self) {
        self.with = variant.with.clone().or(self.with.take());
        self.write_with = variant.write_with.clone().or(self.write_with.take());
        self.coding = variant.coding.clone().or(self.coding.take());
        self.default = variant.default.clone().or(self.default.take());
        self.given.extend(variant.for_field().cloned());
    }

    /// Reports an option that another leaves without meaning.
    pub fn check(&self, errors: &mut Errors) {
        let alone = self.get("skip").or(self.get("span"));
        let rival = alone.and_then(|alone| self.given.iter().find(|given| *given != alone));
        if let Some((first, second)) =
            alone.zip(rival).or(self.get("with").or(self.get("write_with")).zip(self.get("coding")))
        {
            errors.add(second, format!("`{second}` has no meaning beside `{first}`: remove one"));
        }
    }
}
