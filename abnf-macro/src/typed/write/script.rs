//! A script as Rust.
//!
//! Steps that only one other leads to are written in place. The rest begin blocks, which stand in
//! one loop in the order in which they run, each under a test of `__step`. The optimiser turns those
//! tests into jumps. `__state` has the number of items that each field has given, then their sum at
//! the start of the present iteration, and the frame of the present rule. With recursive rules, the items
//! that each field must keep for their callers come last.

use abnf_compiler::captures::Item;
use abnf_compiler::captures::script::{Guard, Script, Site, Step, StepId};
use abnf_compiler::emit::Emitter;
use abnf_compiler::grammar::RuleId;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::items::Items;
use super::{Parts, Writing};
use crate::Errors;

/// The value of `__step` once the present way has failed.
const FAILED: usize = usize::MAX;

/// Writes the code of one struct or variant.
struct Scribe<'a, 'e> {
    writing: &'a Writing<'a>,
    /// The index of its type.
    index: usize,
    parts: &'a Parts<'a>,
    script: &'a Script,
    emitter: &'a mut Emitter<'e>,
    /// For each field that is written as a leaf, the code that does so.
    puts: Vec<TokenStream>,
    /// For each step, whether it begins a block.
    heads: Vec<bool>,
    /// Whether it leaves choices open, or calls rules.
    retreats: bool,
}

impl Writing<'_> {
    /// The function for the type at `index`. That of a recursive one returns at each inner value.
    pub(super) fn script(
        &self,
        index: usize,
        emitter: &mut Emitter<'_>,
        errors: &mut Errors,
    ) -> TokenStream {
        let arm = |(parts, script): (&Parts<'_>, &Script)| {
            let is_leaf = |at: usize| {
                script
                    .steps
                    .iter()
                    .any(|step| matches!(step.0, Step::Leaf(field, _) if field == at))
            };
            let put = |(at, field): (usize, &Items<'_>)| {
                if !is_leaf(at) {
                    field.check_unwritten(errors);
                }
                if is_leaf(at) { field.put(errors) } else { Default::default() }
            };
            let retreats = script.steps.iter().any(|step| {
                matches!(step.0, Step::Fork { other: Some(_), .. } | Step::Call { .. })
            });
            let puts = parts.fields.iter().enumerate().map(put).collect();
            Scribe {
                writing: self,
                index,
                parts,
                script,
                emitter,
                puts,
                heads: Vec::new(),
                retreats,
            }
            .arm()
        };
        let arms =
            Vec::from_iter(self.records[index].iter().zip(&self.scripts.shapes[index]).map(arm));
        let (name, start, result) = match self.recursive[index] {
            true => (
                format_ident!("__script_{index}"),
                quote!(__turn: __write::Turn, __waiting: &mut __write::Waiting),
                quote!(__write::Inner<__Ref<'v, 'a>>),
            ),
            false => (format_ident!("__write_{index}"), quote!(__entry: usize), quote!(())),
        };
        let spelled = self.types[index].spelled();
        quote! {
            #[inline]
            fn #name<'v, 'a, __O: __runtime::Output<__Unit>>(__value: &'v #spelled, #start, __w: &mut __write::Writer<'_, __O, __Unit>)
                -> ::core::result::Result<#result, __write::Stuck>
            {
                match __value { #(#arms)* _ => ::core::unreachable!() }
            }
        }
    }
}

impl Scribe<'_, '_> {
    fn arm(mut self) -> TokenStream {
        let (Parts { name, fields, .. }, Script { entries, blank, exact, .. }) =
            (self.parts, self.script);
        let counts = self.taken().map(|(at, field)| {
            let (slice, must, may, counts) = (
                field.slice("a"),
                field.binding("must"),
                field.binding("may"),
                field.counts(blank[at]),
            );
            quote!(#slice let (#must, #may) = #counts;)
        });
        let counts: TokenStream = counts.collect();
        let entries = entries
            .iter()
            .enumerate()
            .filter_map(|(at, entry)| entry.map(|StepId(step)| quote!(#at => #step,)));
        let (len, base) = (
            fields.len()
                * (1 + usize::from(
                    self.script.steps.iter().any(|step| matches!(step.0, Step::Call { .. })),
                ))
                + 2,
            if self.retreats {
                quote!(__w.enter())
            } else {
                quote!(<__write::Base as ::core::default::Default>::default())
            },
        );
        let mut start = quote!((
            match __entry { #(#entries)* _ => return ::core::result::Result::Err(__w.strands(#name)) },
            [0usize; #len],
            #base,
        ));
        if self.writing.recursive[self.index] {
            start = quote!(match __turn {
                __write::Turn::Start(__entry) => #start,
                __write::Turn::Back(__written) => {
                    let (__step, __state, __base) = __waiting.pop();
                    (if __written { __step } else { #FAILED }, __state, __base)
                }
            });
        }
        let blocks = self.order().into_iter().map(|head| {
            let (step, code) = (head.0, self.chain(head));
            quote!(if __step == #step { '__block: { #code } })
        });
        let blocks: TokenStream = blocks.collect();
        let retreat = if self.retreats {
            quote!((__step, __state) = __w.retreat(__base).ok_or(__write::Stuck)?;)
        } else {
            self.fail()
        };
        let (pattern, doubt) = (self.parts.pattern("a"), (!exact).then(|| quote!(__w.doubt();)));
        quote! {
            #pattern => {
                #doubt
                #counts
                let (mut __step, mut __state, __base): (usize, [usize; #len], _) = #start;
                loop {
                    #blocks
                    if __step == #FAILED { #retreat }
                }
            }
        }
    }

    fn taken(&self) -> impl Iterator<Item = (usize, &Items<'_>)> {
        self.parts.fields.iter().enumerate().filter(|field| self.script.taken[field.0])
    }

    /// Finds the steps that begin blocks. Each comes before those that it leads to, loops aside.
    fn order(&mut self) -> Vec<StepId> {
        let (steps, mut finished) = (&self.script.steps, Vec::new());
        let (mut heads, mut seen) = (vec![false; steps.len()], vec![false; steps.len()]);
        let mut todo =
            Vec::from_iter(self.script.entries.iter().flatten().map(|&entry| (entry, true)));
        todo.iter().for_each(|entry| heads[entry.0.0] = true);
        while let Some((id, is_new)) = todo.pop() {
            let (step, next) = &steps[id.0];
            if !is_new {
                finished.push(id);
            } else if std::mem::replace(&mut seen[id.0], true) {
                heads[id.0] = true;
            } else {
                match *step {
                    Step::Call { entry, .. } => (heads[entry.0], heads[next.0]) = (true, true),
                    Step::Fork { other: Some(_), .. } => heads[next.0] = true,
                    Step::Nested { shape, .. } => {
                        heads[next.0] |= self.writing.defers(self.index, shape)
                    }
                    _ => {}
                }
                todo.push((id, false));
                todo.extend(step.successors(*next).into_iter().map(|to| (to, true)));
            }
        }
        self.heads = heads;
        finished.into_iter().rev().filter(|step| self.heads[step.0]).collect()
    }

    fn fail(&self) -> TokenStream {
        match self.retreats {
            true => quote!(__step = #FAILED; break '__block;),
            false => quote!(return ::core::result::Result::Err(__write::Stuck);),
        }
    }

    /// The code from a step on, or a jump to it.
    fn go(&mut self, StepId(step): StepId) -> TokenStream {
        if self.heads[step] {
            quote!(__step = #step; break '__block;)
        } else {
            self.chain(StepId(step))
        }
    }

    /// The code of a step and of those after it, up to a jump.
    fn chain(&mut self, mut id: StepId) -> TokenStream {
        let mut code = TokenStream::new();
        loop {
            let (step, next) = &self.script.steps[id.0];
            code.extend(self.step(step, *next));
            match step {
                Step::Call { .. } | Step::Return(_) | Step::End | Step::Fail => return code,
                &Step::Nested { shape, .. } if self.writing.defers(self.index, shape) => {
                    return code;
                }
                _ if self.heads[next.0] => {
                    code.extend(self.go(*next));
                    return code;
                }
                _ => id = *next,
            }
        }
    }

    fn step(&mut self, step: &Step, StepId(next): StepId) -> TokenStream {
        let (name, fail, mark, frame) =
            (&self.parts.name, self.fail(), self.parts.fields.len(), self.parts.fields.len() + 1);
        let check = |result: TokenStream| quote!(if #result.is_err() { #fail });
        match *step {
            Step::Text(ref bytes) => {
                let units = if self.writing.width == 1 {
                    let bytes = Literal::byte_string(bytes);
                    quote!(#bytes)
                } else {
                    let units = bytes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
                    quote!(&[#(#units),*])
                };
                check(quote!(__w.put(#units, #name)))
            }
            Step::Event(event) => {
                let event = event.0;
                quote!(__w.event(#event);)
            }
            Step::Leaf(field, ref site) => {
                let leaf = check(self.leaf(field, site));
                self.take(field, &leaf)
            }
            Step::Nested { field, shape, entry } => {
                let (items, write) = (&self.parts.fields[field], format_ident!("__write_{shape}"));
                let (slice, name) = (items.binding("a"), &items.name);
                let item = items.unboxed(&quote!(&#slice[__state[#field] - 1]));
                let nested = match self.writing.deferred(self.index, items, &item) {
                    Some(inner) => quote! {
                        __waiting.push(#next, &{ __state }, __base);
                        return ::core::result::Result::Ok(::core::option::Option::Some((#inner, #entry, #name)));
                    },
                    None => check(quote!(#write(#item, #entry, __w))),
                };
                self.take(field, &nested)
            }
            Step::Pass(field) => self.take(field, &quote!()),
            Step::Size(entry, form) => {
                let form = form.map_or(quote!(::core::option::Option::None), |(rule, radix)| {
                    let (matches, radix) =
                        (self.matches(rule, true), format_ident!("{}", format!("{radix:?}")));
                    quote!(::core::option::Option::Some((#matches, __abnf::Radix::#radix)))
                });
                check(quote!(__w.size(#entry, #form, #name)))
            }
            Step::Data(entry) => quote!(__w.data(#entry);),
            Step::DataEnd(entry) => check(quote!(__w.data_end(#entry))),
            Step::Iterate => {
                let given = self.given();
                quote!(__state[#mark] = #given;)
            }
            Step::Iterated => {
                let given = self.given();
                quote!(if __state[#mark] == #given { #fail })
            }
            Step::Fork { first, ref guard, ref other } => {
                let offer = other
                    .as_ref()
                    .map(|other| self.guard(other))
                    .map(|other| quote!(if #other { __w.offer(#next, __state); }));
                let (guard, first) = (self.guard(guard), self.go(first));
                quote!(if #guard { #offer #first })
            }
            Step::Call { entry: StepId(entry), takes, ref owes, goes_on } => {
                let counted = self.taken().filter(|field| field.1.take.item != Item::Presence);
                let (fields, mays): (Vec<_>, Vec<_>) =
                    counted.map(|(at, field)| (at, field.binding("may"))).unzip();
                let reserves = self.reserves(owes).map(|(field, place, items)| {
                    let may = self.parts.fields[field].binding("may");
                    quote!(__state[#place] += #items; if __state[#field] + __state[#place] > #may { #fail })
                });
                let (owes, is_last) = (
                    owes.iter().sum::<usize>(),
                    matches!(self.script.steps[next].0, Step::Return(_)),
                );
                quote! {
                    #(#reserves)*
                    let __call = __write::Call { entry: #entry, back: #next, takes: #takes, owes: #owes, goes_on: #goes_on, is_last: #is_last };
                    let ::core::option::Option::Some(__frame) = __w.call(__state[#frame], __call, 0 #(+ #mays - __state[#fields])*, #name) else { #fail };
                    (__step, __state[#frame]) = (#entry, __frame);
                    break '__block;
                }
            }
            Step::Return(_) => {
                let releases = self.script.steps.iter().filter_map(|(step, StepId(back))| {
                    let Step::Call { owes, .. } = step else { return None };
                    let releases = self
                        .reserves(owes)
                        .map(|(_, place, items)| quote!(__state[#place] -= #items;));
                    Some(quote!(#back => { #(#releases)* }))
                });
                quote! {
                    (__step, __state[#frame]) = __w.back(__state[#frame]);
                    match __step { #(#releases)* _ => {} }
                    break '__block;
                }
            }
            Step::End => {
                let left = self.taken().map(|(at, field)| {
                    let (must, name) = (field.binding("must"), &field.name);
                    quote!(if __state[#at] < #must { __w.strands(#name); #fail })
                });
                let leave = self.retreats.then(|| quote!(__w.leave(__base);));
                let nothing = if self.writing.recursive[self.index] {
                    quote!(::core::option::Option::None)
                } else {
                    quote!(())
                };
                quote!(#(#left)* #leave return ::core::result::Result::Ok(#nothing);)
            }
            Step::Fail => fail,
        }
    }

    /// For each field that a caller needs items of, its place among the reserves and their number.
    fn reserves(&self, owes: &[usize]) -> impl Iterator<Item = (usize, usize, usize)> {
        let places = owes.iter().enumerate().zip(self.parts.fields.len() + 2..);
        places.map(|((field, &items), place)| (field, place, items)).filter(|reserve| reserve.2 > 0)
    }

    /// Counts an item of a field as given, and runs `code`.
    fn take(&self, field: usize, code: &TokenStream) -> TokenStream {
        let (items, fail) = (&self.parts.fields[field], self.fail());
        let (may, name) = (items.binding("may"), &items.name);
        quote! {
            if __state[#field] >= #may { __w.lacks(#name); #fail }
            __state[#field] += 1;
            #code
        }
    }

    /// The result of writing the item that a field has just given.
    fn leaf(
        &mut self,
        field: usize,
        &Site { rule, decides, is_asked, width }: &Site,
    ) -> TokenStream {
        let matches = self.matches(rule, is_asked);
        let (items, put) = (&self.parts.fields[field], &self.puts[field]);
        let (slice, must, name) = (items.binding("a"), items.binding("must"), &items.name);
        let undoes = items.undoes();
        // A number that need not be written leaves its place empty, if it can.
        let is_empty = (width == 0 && items.member.skips_empty(items.take.holder))
            .then(|| quote!(_ if #must == 0 => ::core::result::Result::Ok(()),));
        quote!((match #slice.get(__state[#field] - 1) {
            #is_empty
            ::core::option::Option::Some(__item) => {
                let __site = __write::Site { name: #name, matches: #matches, decides: #decides, width: #width };
                __w.leaf(__site, |__w| #put, |__text, __start| #undoes)
            }
            _ => ::core::result::Result::Err(__w.lacks(#name)),
        }))
    }

    /// A function that says whether a rule matches a text.
    fn matches(&mut self, rule: RuleId, is_asked: bool) -> TokenStream {
        let matcher =
            if is_asked { self.emitter.matcher(rule) } else { self.emitter.spare_matcher(rule) };
        quote!((|__text| #matcher.accepts::<__Frames>(__text)) as fn(&[::core::primitive::u8]) -> ::core::primitive::bool)
    }

    /// How many of the items that must be written have been.
    fn given(&self) -> TokenStream {
        let (fields, musts): (Vec<_>, Vec<_>) =
            self.taken().map(|(at, field)| (at, field.binding("must"))).unzip();
        quote!((0 #(+ ::core::cmp::min(__state[#fields], #musts))*))
    }

    fn guard(&self, Guard { least, most, any }: &Guard) -> TokenStream {
        let count = |field: usize, prefix| self.parts.fields[field].binding(prefix);
        let least = least.iter().map(|&(field, items)| {
            let may = count(field, "may");
            quote!(__state[#field].wrapping_add(#items) <= #may)
        });
        let most = most.iter().map(|&(field, items)| {
            let must = count(field, "must");
            quote!(#must <= __state[#field].wrapping_add(#items))
        });
        let musts = any.iter().map(|&field| count(field, "must"));
        let any = (!any.is_empty()).then(|| quote!((#(__state[#any] < #musts)||*)));
        let tests = least.chain(most).chain(any);
        quote!(true #(&& #tests)*)
    }
}
