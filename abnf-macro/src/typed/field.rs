//! The code that makes one field's value from a span.

use abnf_compiler::captures::{Holder, Item, Take};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;

use super::field_type::{FieldType, Wrapper, unboxed};
use super::model::{Conversion, Member};
use super::paths::{borrows, either_side};

/// One field or variant of a shape.
pub(super) struct Field<'a> {
    /// Its index in the shape.
    pub index: usize,
    /// A variant has none if it has no field, or a payload.
    pub member: Option<&'a Member>,
    pub take: &'a Take,
    pub in_module: bool,
    /// The names of its slots.
    pub span: Ident,
    pub value: Ident,
}

/// What a field keeps while its type is open.
pub(super) enum Keeps<'a> {
    /// A span, which is converted at the end.
    Span,
    /// A value that was filled by events.
    Value,
    /// An integer, which is converted as soon as its digits end.
    Number,
    List(&'a FieldType),
}

impl<'a> Field<'a> {
    pub fn name(&self) -> &'a str {
        self.member.map_or("", |member| &member.name)
    }

    /// Whether converting a match may run code of the user's, or a parse of its own.
    pub fn runs_user_code(&self) -> bool {
        let Some(member) = self.member else { return false };
        member.default.is_some()
            || match self.take.item {
                Item::Unit | Item::Presence | Item::Truth | Item::Integer => false,
                Item::Nested(_) => self.take.nested.is_none(),
                Item::With | Item::Coded => true,
                Item::Other => !member.ty.is_built_in(),
            }
    }

    pub fn keeps(&self) -> Keeps<'a> {
        match self.member {
            Some(member) if self.take.holder.is_list() => Keeps::List(&member.ty),
            _ if self.take.nested.is_some() => Keeps::Value,
            _ if self.is_number() => Keeps::Number,
            _ => Keeps::Span,
        }
    }

    /// Whether a match of nothing counts as none: there is no number in it.
    pub fn skips_empty(&self) -> bool {
        self.member.is_some_and(|member| member.skips_empty(self.take.holder))
    }

    /// An optional item, made from `__span`.
    pub fn converted(&self) -> TokenStream {
        let Some(Member { ty, conversion, name, .. }) = self.member else {
            return TokenStream::new();
        };
        let made = if self.take.holder == ty.holder() { &ty.item } else { &ty.whole };
        let (context, span) = (quote!(__context), quote!(__span));
        let checked = |culprit: TokenStream, result: TokenStream| {
            quote!({
                let __result = match #result {
                    ::core::result::Result::Ok(__value) => ::core::result::Result::Ok(__value),
                    ::core::result::Result::Err(__abnf::Failed::Input(__refusal)) => ::core::result::Result::Err(__refusal),
                    ::core::result::Result::Err(__abnf::Failed::Own(__error)) => {
                        ::core::result::Result::Err(__abnf::Refusal::Own((&&&#culprit.blame(&__error)).origin(__error)))
                    }
                };
                __context.check(__result, __span, #name)
            })
        };
        match conversion {
            Conversion::With(with) => {
                let function = Ident::new("__with", last_span(with));
                let call = quote_spanned!(function.span()=> #context.source.with::<#made, _, _, _>(#span, #function));
                let checked = checked(quote!(__culprit), call);
                quote!({ let #function = #with; let __culprit = __abnf::Culprit::of(&#function); #checked })
            }
            Conversion::Coding(coding) => {
                let call = quote_spanned!(coding.span()=> #context.source.decode::<#coding, #made, _>(#span));
                let call = if self.in_module { either_side(&call) } else { call };
                checked(quote!(__abnf::Culprit::UNBORROWED), quote!((#call)))
            }
            Conversion::Own if self.take.item == Item::Truth => {
                self.boxed(&quote!(::core::option::Option::Some(__context.source.truth(__span))))
            }
            Conversion::Own => {
                let (bare, _) = unboxed(made);
                let convert = Ident::new("convert", bare.span());
                let call = quote!((&__abnf::Probe::<#bare, __Unit>::NEW).#convert(&__context.source, __span));
                let culprit = if borrows(bare) { quote!(UNKNOWN) } else { quote!(UNBORROWED) };
                let checked = checked(quote!(__abnf::Culprit::#culprit), call);
                self.boxed(&match self.take.digits.filter(|_| ty.is_primitive()) {
                    Some((least, most)) => {
                        quote!(match __context.source.digits::<#bare, #least, #most>(__span) {
                            ::core::option::Option::None => { __abnf::rarely(); #checked }
                            __number => __number,
                        })
                    }
                    None => checked,
                })
            }
        }
    }

    fn is_number(&self) -> bool {
        self.take.item == Item::Integer
            && self.member.is_some_and(|member| member.ty.is_primitive())
    }

    /// Whether direct code may give it `__digits`.
    pub fn takes_digits(&self) -> bool {
        self.take.accumulates && (self.is_number() || self.take.nested.is_some())
    }

    /// An optional item, made from `__span` at the event that ends it.
    pub fn closed(&self) -> TokenStream {
        let converted = self.converted();
        if !self.takes_digits() {
            return converted;
        }
        let known = self.boxed(&quote!(__number));
        quote!(match __context.source.number(__span, __digits) { ::core::option::Option::None => #converted, __number => #known })
    }

    /// Whether a struct has a value without a match of it.
    pub fn is_optional(&self) -> bool {
        self.take.holder == Holder::Option
            || self.member.is_some_and(|member| member.default.is_some())
    }

    /// Whether its slot is a bare number. Where that is not set, a failure has been noted.
    pub fn is_bare(&self) -> bool {
        let is_boxed = self.member.is_some_and(|member| unboxed(&member.ty.item).1 > 0);
        matches!(self.keeps(), Keeps::Number) && !self.is_optional() && !is_boxed
    }

    /// An optional value in the boxes that the item's type has round it.
    pub fn boxed(&self, value: &TokenStream) -> TokenStream {
        let boxes = self.member.map_or(0, |member| unboxed(&member.ty.item).1);
        (0..boxes).fold(
            value.clone(),
            |value, _| quote!(::core::option::Option::map(#value, __abnf::Box::new)),
        )
    }

    /// The type of the slot of a list, and an empty one.
    pub fn list(
        &self,
        FieldType { whole, item, wrapper }: &FieldType,
    ) -> (TokenStream, TokenStream) {
        let len = self.take.count.max as usize;
        match wrapper {
            Wrapper::Array(_) => {
                (quote!(__abnf::Filling<#item, #len>), quote!(__abnf::Filling::empty()))
            }
            _ => (quote!(#whole), quote!(<#whole>::new())),
        }
    }

    /// Its list among these slots.
    pub fn listed(&self, slots: &TokenStream) -> TokenStream {
        let (value, inside) =
            (&self.value, (self.take.holder == Holder::Bounded).then(|| quote!(.list)));
        quote!(#slots.#value #inside)
    }

    /// Adds `__item`, which starts at `__span`, to a list.
    pub fn push(&self, ty: &FieldType, list: &TokenStream) -> TokenStream {
        let push = if ty.wrapper == Wrapper::ArrayVec { "try_push" } else { "push" };
        let (push, name) = (Ident::new(push, ty.whole.span()), self.name());
        let place = Span::call_site().located_at(ty.whole.span());
        let pushed = Ident::new("__pushed", place);
        let is_kept = quote_spanned!(place=> __abnf::Pushed::is_kept(#pushed));
        quote! {
            let #pushed = &#list.#push(__item);
            if !#is_kept { __context.full(__span.start, #name); }
        }
    }

    /// For a bounded list whose items can be moved without its room, a constant that says whether that pays.
    /// A type of the user's may have the name of either kind, and then is moved whole.
    pub fn is_large(&self) -> Option<TokenStream> {
        let ty @ FieldType { whole, .. } =
            &self.member.filter(|_| self.take.holder == Holder::Bounded)?.ty;
        match ty.wrapper {
            Wrapper::ArrayVec => Some(quote!(__abnf::Items::<#whole>::ARE_MOVED)),
            _ => ty.is_from("heapless").then(|| quote!(__abnf::is_large::<#whole>())),
        }
    }

    /// Moves the items of such a list to an empty one. Not every version of heapless has `drain`.
    pub fn transfer(ty: &FieldType, from: &TokenStream, to: &TokenStream) -> TokenStream {
        let whole = &ty.whole;
        match ty.wrapper {
            Wrapper::ArrayVec => quote!(__abnf::Items::<#whole>::transfer(&mut #from, &mut #to);),
            _ => quote! {
                ::core::iter::Extend::extend(&mut #to, ::core::iter::from_fn(|| #from.pop()));
                #to.reverse();
            },
        }
    }

    /// The `Sizing` of a list, if that is a `Vec`.
    pub fn sizing(&self, ty: &FieldType, list: &TokenStream) -> Option<TokenStream> {
        let place = self.take.tag.0 as usize % 8;
        (ty.wrapper == Wrapper::Vec)
            .then(|| quote!(__abnf::Sizing(&mut #list, &mut __context.lengths[#place])))
    }

    /// An optional item, made from `__span`, as the optional value of a field that has just this one.
    pub fn once(&self, item: &TokenStream) -> TokenStream {
        let value = match (self.keeps(), self.take.holder) {
            (Keeps::List(ty), holder) => {
                let ((slot, empty), push) = (self.list(ty), self.push(ty, &quote!(__list)));
                let done = match holder {
                    Holder::Array(_) => quote!(__list.take()),
                    _ => quote!(::core::option::Option::Some(__list)),
                };
                quote!((#item).and_then(|__item| { let mut __list: #slot = #empty; #push #done }))
            }
            (_, Holder::Option) => quote!((#item).map(::core::option::Option::Some)),
            _ => quote!((#item)),
        };
        match self.member.filter(|_| self.skips_empty()) {
            None => value,
            Some(Member { default, .. }) => {
                let nothing = default.clone().unwrap_or(quote!(::core::option::Option::None));
                quote!((if __span.start == __span.end { ::core::option::Option::Some(#nothing) } else { #value }))
            }
        }
    }
}

/// The place of a path's last name, whatever has been put round it.
fn last_span(tokens: &TokenStream) -> proc_macro2::Span {
    match tokens.clone().into_iter().last() {
        Some(proc_macro2::TokenTree::Group(group)) => last_span(&group.stream()),
        last => last.map_or_else(Span::call_site, |last| last.span()),
    }
}
