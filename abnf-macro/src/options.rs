//! The options of the attribute.

use abnf_compiler::emit::Context;
use abnf_compiler::{
    Counted, Culprit, Encoding, Import, Input, Limits, Lists, Notation, Options, Tuning,
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{ExprPath, Ident, LitBool, LitInt, LitStr, Token};

use crate::Errors;
use crate::text::Text;

const NAMES: &str = "`file`, `grammar`, `rule`, `rules`, `encoding`, `import`, `library`, `patch`, `hooks`, `counted`, \
                     `only_unknown`, `section`, `notation`, `lists`, `strict`, `into_owned`, `write`, `spell`, `max_depth`, `max_work`, `max_memory` and `crate`";

/// What the attribute says.
pub(crate) struct Attribute {
    pub options: Options,
    pub context: Context,
    pub limits: Limits,
    pub tuning: Tuning,
    pub rule: Option<LitStr>,
    pub into_owned: bool,
    pub write: bool,
    /// Each selector with its place, and its text.
    pub spell: Vec<(String, Span, String)>,
    /// That of each [`Text`].
    pub tracking: TokenStream,
    /// Where each option that the compiler may blame was written.
    pub spans: Vec<(Culprit, Span)>,
    pub errors: Errors,
    /// The options seen, by name.
    given: Vec<Ident>,
}

impl Attribute {
    /// Reads the options. A faulty one does not hide the others.
    pub fn parse(tokens: TokenStream) -> Self {
        let base = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
        let mut attribute = Self {
            options: Options { base, ..Options::default() },
            context: Context::default(),
            limits: Limits::DEFAULT,
            tuning: Tuning::default(),
            rule: None,
            into_owned: false,
            write: false,
            spell: Vec::new(),
            tracking: TokenStream::new(),
            spans: Vec::new(),
            errors: Errors::default(),
            given: Vec::new(),
        };
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is_comma =
            |token: &_| matches!(token, TokenTree::Punct(punct) if punct.as_char() == ',');
        for option in tokens.split(is_comma) {
            let parser = syn::meta::parser(|meta| attribute.option(&meta));
            let parsed = parser.parse2(option.iter().cloned().collect());
            attribute.errors.keep(parsed);
        }
        if attribute.errors.is_empty() && attribute.options.inputs.is_empty() {
            let message = "no grammar is given: write `#[abnf(file = \"...\")]` or `#[abnf(grammar = \"...\")]`";
            attribute.errors.0.push(syn::Error::new(Span::call_site(), message));
        }
        attribute
    }

    /// Reports an option that the annotated item has no use for.
    pub fn forbid(&mut self, name: &str, message: &str) {
        if let Some(given) = self.given.iter().find(|given| *given == name) {
            self.errors.add(given, message);
        }
    }

    pub fn span_of(&self, culprit: Culprit) -> Span {
        self.spans
            .iter()
            .find(|known| known.0 == culprit)
            .map_or_else(Span::call_site, |known| known.1)
    }

    fn option(&mut self, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        let ident = meta.path.require_ident()?;
        let name = ident.to_string();
        if self.given.contains(ident)
            && !["file", "grammar", "patch", "import", "hooks", "counted", "spell"]
                .contains(&&*name)
        {
            return Err(meta.error(format!("`{name}` is given twice: remove one")));
        }
        self.given.push(ident.clone());
        let options = &mut self.options;
        let mut text = |culprit| {
            let Text { value, span, tracking } = meta.value()?.parse()?;
            self.spans.push((culprit, span));
            self.tracking.extend(tracking);
            syn::Result::Ok(value)
        };
        match &*name {
            "file" => options.inputs.push(Input::File(text(Culprit::Input(options.inputs.len()))?)),
            "grammar" => {
                options.inputs.push(Input::Text(text(Culprit::Input(options.inputs.len()))?))
            }
            "patch" => options.patches.push(text(Culprit::Patch(options.patches.len()))?),
            "library" => options.library = Some(text(Culprit::Library)?),
            "section" => options.section = Some(text(Culprit::Section)?),
            "rule" => self.rule = Some(meta.value()?.parse()?),
            "rules" => {
                let advice = "list at least one rule, or leave it out to get all";
                self.options.rules = Some(self.list(meta, Culprit::Rule, advice)?);
            }
            "only_unknown" => {
                let advice = "list at least one rule, or leave it out";
                self.options.only_unknown = self.list(meta, Culprit::OnlyUnknown, advice)?;
            }
            "counted" => {
                for (Name(data, span), size) in entries::<LitStr>(meta)? {
                    self.spans.push((Culprit::Counted(options.counted.len()), span));
                    options.counted.push(Counted { data, size: size.value() });
                }
            }
            "import" => {
                for (label, path) in entries::<Text>(meta)? {
                    self.spans.push((Culprit::Import(options.imports.len()), path.span));
                    self.tracking.extend(path.tracking);
                    options.imports.push(Import { label: label.0, path: path.value });
                }
            }
            "hooks" => {
                for (Name(rule, span), function) in entries::<ExprPath>(meta)? {
                    self.spans.push((Culprit::Hook(options.hooks.len()), span));
                    options.hooks.push(rule.clone());
                    self.context.hooks.push((rule, function.into_token_stream()));
                }
            }
            "encoding" => {
                let choices = [
                    ("bytes", Encoding::Bytes),
                    ("utf-8", Encoding::Utf8),
                    ("utf-16", Encoding::Utf16),
                ];
                options.encoding = Some(choice(meta, &choices)?);
            }
            "notation" => {
                options.notation =
                    Some(choice(meta, &[("abnf", Notation::Abnf), ("ebnf", Notation::Ebnf)])?)
            }
            "lists" => {
                options.lists =
                    choice(meta, &[("recipient", Lists::Recipient), ("sender", Lists::Sender)])?
            }
            "strict" => options.strict = switch(meta)?,
            "into_owned" => self.into_owned = switch(meta)?,
            "write" => self.write = switch(meta)?,
            "spell" => {
                let entries = entries::<LitStr>(meta)?.into_iter();
                self.spell.extend(
                    entries.map(|(Name(selector, span), text)| (selector, span, text.value())),
                );
            }
            "max_depth" => self.limits.depth = number(meta)?,
            "max_work" => self.limits.work = number(meta)?,
            "max_memory" => self.limits.memory = number(meta)?,
            "crate" => self.context.runtime = path::<ExprPath>(meta)?.into_token_stream(),
            "__tuning" => meta.parse_nested_meta(|meta| self.tune(&meta))?,
            _ => {
                return Err(meta.error(format!("unknown option `{name}`; the options are {NAMES}")));
            }
        }
        Ok(())
    }

    /// `= ["a", "b"]`. `advice` is for an empty one.
    fn list(
        &mut self,
        meta: &ParseNestedMeta<'_>,
        culprit: fn(usize) -> Culprit,
        advice: &str,
    ) -> syn::Result<Vec<String>> {
        let (value, list);
        value = meta.value()?;
        if !value.peek(syn::token::Bracket) {
            return Err(value.error("expected a list, such as `[\"a\", \"b\"]`"));
        }
        syn::bracketed!(list in value);
        let names = Punctuated::<LitStr, Token![,]>::parse_terminated(&list)?;
        if names.is_empty() {
            return Err(meta.error(format!("`{}` is empty: {advice}", meta.path.require_ident()?)));
        }
        self.spans
            .extend(names.iter().enumerate().map(|(index, name)| (culprit(index), name.span())));
        Ok(names.iter().map(LitStr::value).collect())
    }

    /// Lets the project's own tests and benchmarks force each engine. It is no public option.
    fn tune(&mut self, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        match &*meta.path.require_ident()?.to_string() {
            "states" => self.tuning.budget.states = number(meta)?,
            "direct_states" => self.tuning.direct_per_rule = number(meta)?,
            "direct_in_debug" => self.tuning.direct_in_debug = true,
            "no_vectors" => self.tuning.vectors = false,
            _ => return Err(meta.error("unknown tuning")),
        }
        Ok(())
    }
}

/// The name of a rule or an import: a string, or words joined by `-` and `:`.
struct Name(String, Span);

impl Parse for Name {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        if input.peek(LitStr) {
            let literal: LitStr = input.parse()?;
            return Ok(Self(literal.value(), literal.span()));
        }
        let first = input.call(Ident::parse_any)?;
        let mut name = first.unraw().to_string();
        while !input.is_empty() && !input.peek(Token![=]) && !input.peek(Token![,]) {
            name += &input.parse::<proc_macro2::TokenTree>()?.to_string();
        }
        Ok(Self(name, first.span()))
    }
}

/// `(name = value, …)`.
fn entries<T: Parse>(meta: &ParseNestedMeta<'_>) -> syn::Result<Punctuated<(Name, T), Token![,]>> {
    let list;
    syn::parenthesized!(list in meta.input);
    Punctuated::parse_terminated_with(&list, |entry| {
        let name = entry.parse()?;
        entry.parse::<Token![=]>()?;
        Ok((name, entry.parse()?))
    })
}

/// A name alone, or with `= true` or `= false`.
fn switch(meta: &ParseNestedMeta<'_>) -> syn::Result<bool> {
    Ok(!meta.input.peek(Token![=]) || meta.value()?.parse::<LitBool>()?.value)
}

fn choice<T: Copy>(meta: &ParseNestedMeta<'_>, choices: &[(&str, T)]) -> syn::Result<T> {
    let literal: LitStr = meta.value()?.parse()?;
    let chosen = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&literal.value()));
    chosen.map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<String> = choices.iter().map(|choice| format!("{:?}", choice.0)).collect();
        syn::Error::new(literal.span(), format!("expected one of {}", names.join(", ")))
    })
}

fn number<T: std::str::FromStr>(meta: &ParseNestedMeta<'_>) -> syn::Result<T> {
    let (input, mut value) = (meta.value()?, TokenStream::new());
    while !input.is_empty() && !input.peek(Token![,]) {
        value.extend([input.parse::<TokenTree>()?]);
    }
    let error = |message: &str| syn::Error::new_spanned(&value, message);
    let literal: LitInt = syn::parse2(value.clone())
        .map_err(|_| error("expected a plain number, such as `1_048_576`"))?;
    let range = std::any::type_name::<T>();
    let out_of_range = |_| error(&format!("this number is out of range: give a `{range}`"));
    literal.base10_digits().parse().map_err(out_of_range)
}

/// A path, also in quotes as other attributes take one.
pub(crate) fn path<T: Parse>(meta: &ParseNestedMeta<'_>) -> syn::Result<T> {
    let value = meta.value()?;
    if value.peek(LitStr) { value.parse::<LitStr>()?.parse() } else { value.parse() }
}
