//! Structs with fields, enums, and modules of them: typed parsing.

mod builder;
mod field;
mod field_type;
mod interface;
mod model;
mod options;
mod owned;
mod paths;
mod shape;
mod slots;
mod warnings;
mod write;

use abnf_compiler::captures::Captures;
use abnf_compiler::emit::Emitter;
use abnf_compiler::grammar::spelling::Given;
use abnf_compiler::{Compiled, Culprit, Encoding, Grammar, Loaded, with_deep_stack};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Item, LitStr};

use crate::options::Attribute;
use builder::Runner;
use model::Type;

pub(crate) fn expand(mut item: Item, mut attribute: Attribute) -> TokenStream {
    attribute
        .forbid("rules", "`rules` is for a unit struct; a type's own rule is `rule = \"...\"`");
    if !attribute.write {
        attribute.forbid("spell", "`spell` is for writing: add the option `write`");
    }
    let mut types = Vec::new();
    match &mut item {
        Item::Struct(_) | Item::Enum(_) => types.extend(Type::read(
            &mut item,
            attribute.rule.clone(),
            false,
            &mut attribute.errors,
        )),
        Item::Mod(syn::ItemMod { content: Some((_, items)), ident, .. }) => {
            attribute.forbid("rule", "`rule` belongs on each type in the module");
            let mut marked = false;
            for item in items {
                if let Some(rule) = model::take_marker(item, &mut attribute.errors) {
                    marked = true;
                    types.extend(Type::read(item, rule, true, &mut attribute.errors));
                }
            }
            if !marked {
                attribute.errors.add(ident, "no type in this module is marked: put `#[abnf]` on each struct or enum to parse");
            }
        }
        _ => {
            attribute.errors.0 = vec![syn::Error::new(
                proc_macro2::Span::call_site(),
                "`#[abnf]` goes on a struct, an enum or an inline module",
            )]
        }
    }

    let generated = generate(&types, &mut attribute, matches!(item, Item::Mod(_)));
    let errors = &attribute.errors;
    if let Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) = &mut item {
        items.push(Item::Verbatim(generated));
        return quote!(#errors #item);
    }
    quote!(#errors #item #generated)
}

/// The types' implementations, or after an error stubs of them.
fn generate(types: &[Type], attribute: &mut Attribute, in_module: bool) -> TokenStream {
    if in_module {
        // The options were written outside the module, and their paths are used inside it.
        attribute.context.runtime = paths::from_inside(&attribute.context.runtime);
    }
    let mut tracking = TokenStream::new();
    if !types.is_empty() && !attribute.options.inputs.is_empty() {
        let rule =
            |ty: &Type| ty.rule.clone().unwrap_or_else(|| LitStr::new(&ty.name(), ty.ident.span()));
        let rules: Vec<LitStr> = types.iter().map(rule).collect();
        attribute.spans.extend(
            rules.iter().enumerate().map(|(index, rule)| (Culprit::Rule(index), rule.span())),
        );
        attribute.options.rules = Some(rules.iter().map(LitStr::value).collect());
        attribute.options.selectors = true;
        let loaded = attribute.load();
        tracking = attribute.track(&loaded);
        if let Some(generated) = implement(types, attribute, &loaded, in_module) {
            return quote!(#tracking #generated);
        }
    }
    let unit = abnf_compiler::emit::unit(attribute.options.encoding.unwrap_or(Encoding::Bytes));
    let stubs = types.iter().map(|ty| interface::stubs(ty, &attribute.context.runtime, &unit));
    let writers = types
        .iter()
        .filter(|_| attribute.write)
        .map(|ty| write::stubs(ty, &attribute.context.runtime, &unit));
    quote!(#tracking #(#stubs)* #(#writers)*)
}

fn implement(
    types: &[Type],
    attribute: &mut Attribute,
    loaded: &Loaded,
    in_module: bool,
) -> Option<TokenStream> {
    let grammar = loaded.grammar.as_ref().filter(|_| attribute.errors.is_empty())?;
    let shapes: Vec<_> =
        types.iter().zip(&grammar.roots).map(|(ty, &rule)| ty.shape(rule, types)).collect();
    let given = spellings(grammar, attribute)?;
    let captures = Captures::with_writing(grammar, &shapes, attribute.write.then_some(&given))
        .map_err(|faults| {
            for fault in faults.iter().filter(|fault| fault.is_error()) {
                attribute.errors.add(types[fault.shape].place_of(fault), &fault.message);
            }
        });
    let captures = captures.ok()?;
    for &index in captures.scripts.iter().flat_map(|scripts| &scripts.unused) {
        let message = "this is never written, as the part holds a field or lies in one that is left out: spell all of the optional part, or remove this";
        attribute.errors.0.push(syn::Error::new(attribute.spell[index].1, message));
    }
    let compiled = Compiled::typed(&captures, attribute.limits, attribute.tuning);
    let compiled =
        compiled.map_err(|diagnostic| attribute.report(&diagnostic, &loaded.sources)).ok()?;

    let mut context = attribute.context.clone();
    if in_module {
        context.hooks.iter_mut().for_each(|hook| hook.1 = paths::hook(&hook.1));
    }
    let mut emitter = Emitter::new(&compiled, &context);
    // Direct code goes to the engines that fill values first, as they do the work of `parse`.
    let engines: Vec<_> =
        types.iter().enumerate().map(|(index, ty)| emitter.extractor(index, &ty.name())).collect();
    let shape = |index| shape::Shape { types, captures: &captures, in_module, index };
    let shapes: Vec<_> = (0..captures.shapes.len()).map(shape).collect();
    let mut items = quote!(
        use __abnf::{
            ViaDisplay as _, ViaError as _, OtherItems as _, OtherList as _, ViaFromSpan as _,
            ViaFromStr as _, ViaNothing as _,
        };
    );
    items.extend(shapes.iter().map(|shape| shape.slots()));
    items.extend(warnings::warnings(types, &captures, &shapes));
    if attribute.into_owned {
        items.extend(owned::into_owned(types, &mut attribute.errors));
    }
    let matchers: Vec<_> = grammar.roots.iter().map(|&rule| emitter.matcher(rule)).collect();
    if let Some(scripts) = &captures.scripts {
        let writing = write::Writing::new(
            types,
            &shapes,
            scripts,
            (attribute.limits.depth, grammar.encoding.width()),
        );
        items.extend(writing.items(&mut emitter, &engines, &mut attribute.errors));
    }
    let runner =
        |(index, engines)| Runner { root: shapes[index], plan: compiled.type_plan(index), engines };
    let runners = engines.into_iter().enumerate().map(runner).collect();
    items.extend(builder::builders(runners, &matchers, attribute.limits.depth));
    for (index, (ty, shape)) in types.iter().zip(shapes).enumerate() {
        items.extend(interface::interface(
            ty,
            index,
            (&matchers[index], shape.shares()),
            (&compiled.type_docs(index, &shape.parsed_again()), &captures.names[index]),
            grammar.encoding,
        ));
    }
    Some(emitter.finish(&items))
}

/// The entries of `spell`, unless one is at fault.
fn spellings(grammar: &Grammar, attribute: &mut Attribute) -> Option<Vec<Given>> {
    let bind = |(selector, span, text): &(String, _, String)| {
        let given = with_deep_stack(|| Given::new(grammar, selector, text));
        attribute.errors.keep(given.map_err(|message| syn::Error::new(*span, message)))
    };
    Vec::from_iter(attribute.spell.iter().map(bind)).into_iter().collect()
}
