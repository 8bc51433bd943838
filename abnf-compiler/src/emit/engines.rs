//! The statics and direct code that grammars and typed values both consist of.

use abnf_format::DIGIT_RUNS;
use abnf_format::{ByteSet, Encoding, Interner, Slot, Within};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::layout::Layout;
use super::{Context, direct};
use crate::automaton::table::Table;
use crate::compile::{Compiled, Plan};
use crate::grammar::RuleId;

/// How many states of all automata may become direct code.
const DIRECT_PER_GRAMMAR: usize = 1500;

/// Collects the items of one expansion.
pub struct Emitter<'a> {
    compiled: &'a Compiled<'a>,
    context: &'a Context,
    items: TokenStream,
    /// Items of direct code, as text.
    code: Vec<String>,
    classes: Interner<ByteSet>,
    tables: Interner<[u8; DIGIT_RUNS]>,
    /// How many more states may become direct code.
    direct_left: usize,
    machines: usize,
    stack: usize,
    matchers: Vec<bool>,
    spares: Interner<RuleId>,
}

/// Expressions for the engines of one plan.
pub struct Engines {
    /// An `Engines`.
    pub engines: TokenStream,
    /// An `Option<Direct<_>>`.
    pub direct: TokenStream,
    /// The registers that a sink must have.
    pub registers: usize,
    /// The event of each report in the direct code.
    pub reported: Vec<u32>,
    /// That code, if it reads every whole match without help.
    pub complete: Option<Complete>,
}

/// Direct code that needs no table but to explain a refusal, or to find a shorter match.
pub struct Complete {
    /// The type that has the code.
    pub code: Ident,
    /// The attribute that an item which uses it needs.
    pub condition: Option<TokenStream>,
    /// Whether vectors pay.
    pub vectors: bool,
    /// Whether it may stop short of the end of the longest match.
    pub stops_short: bool,
}

impl<'a> Emitter<'a> {
    /// An expansion with no matcher yet.
    pub fn new(compiled: &'a Compiled<'a>, context: &'a Context) -> Self {
        Self {
            compiled,
            context,
            items: TokenStream::new(),
            code: Vec::new(),
            classes: Interner::default(),
            tables: Interner::default(),
            direct_left: DIRECT_PER_GRAMMAR,
            machines: 0,
            stack: 0,
            spares: Interner::default(),
            matchers: vec![false; compiled.matchers.len()],
        }
    }

    /// The type of a unit of input.
    pub fn unit(&self) -> TokenStream {
        super::unit(self.compiled.grammar.encoding)
    }

    /// The name of a rule's `Matcher`. Those asked for first get the direct code.
    pub fn matcher(&mut self, rule: RuleId) -> Ident {
        let name = format_ident!("__MATCHER_{}", rule.0);
        if !std::mem::replace(&mut self.matchers[rule.index()], true) {
            let plan = self.compiled.plan(rule);
            let listed = self.compiled.listed[rule.index()];
            if listed {
                self.require_alloc(
                    plan,
                    &format!("the rule `{}`", self.compiled.grammar[rule].name),
                );
            }
            self.add_matcher(&name, plan, listed);
        }
        name
    }

    /// The name of another, which only explains errors. It has no direct code, and needs no `alloc`.
    pub fn spare_matcher(&mut self, rule: RuleId) -> Ident {
        let name = format_ident!("__SPARE_{}", rule.0);
        if self.spares.insert(rule).1 {
            self.add_matcher(&name, self.compiled.plan(rule), false);
        }
        name
    }

    /// It is a constant, as the code that a static points to is compiled even if nothing uses it.
    fn add_matcher(&mut self, name: &Ident, plan: &Plan, with_code: bool) {
        let Engines { engines, direct, .. } = self.engines(plan, with_code, false);
        self.items.extend(quote! {
            const #name: __abnf::Matcher = __abnf::Matcher { settings: &__SETTINGS, engines: #engines, direct: #direct };
        });
    }

    /// The engines that report the fields of the type at `index`, if it has any.
    pub fn extractor(&mut self, index: usize, name: &str) -> Option<Engines> {
        let plan = self.compiled.extractors[index].as_ref()?;
        self.require_alloc(plan, &format!("the type `{name}`"));
        Some(self.engines(plan, true, true))
    }

    fn require_alloc(&mut self, plan: &Plan, subject: &str) {
        let cause = match plan.reasons.first() {
            Some(reason) => format!("needs the general engine, for {reason}"),
            None if plan.calls_hooks() => {
                "calls a hook, for which a stream may have to keep input".to_owned()
            }
            None => return,
        };
        let message = format!(
            "{subject} {cause}: turn on the `alloc` feature of abnf-runtime, or list only the rules that you need in `rules = [...]`"
        );
        self.items.extend(quote!(__abnf::require_alloc!(#message);));
    }

    fn engines(&mut self, plan: &Plan, with_code: bool, reports: bool) -> Engines {
        let (rule, none) = (plan.rule.0, quote!(::core::option::Option::None));
        let Some(automaton) = &plan.automaton else {
            return Engines {
                engines: quote!(__abnf::Engines::General(&__GENERAL, #rule)),
                direct: none,
                registers: 0,
                reported: Vec::new(),
                complete: None,
            };
        };
        let tuning = &self.compiled.tuning;
        let limit = if with_code { tuning.direct_per_rule.min(self.direct_left) } else { 0 };
        let layout = Layout::new(&automaton.dfa, limit);
        let blocks = layout.as_ref().map_or(&[][..], |layout| &layout.blocks);
        self.direct_left -= blocks.len();
        self.stack = self.stack.max(automaton.stack);
        self.machines += 1;

        let machine = format_ident!("__MACHINE_{}", self.machines);
        let Table { classes, expected, ops, frames, counters, .. } = &automaton.table;
        let rows = automaton.table.rows(blocks.iter().map(|block| block.0));
        let [class_of, rows, expected, ops, frames] =
            [&classes.of[..], &rows, expected, ops, frames].map(Literal::byte_string);
        let (row_len, counting) = (automaton.table.row_len(), counting(&automaton.table));
        self.items.extend(quote! {
            static #machine: __abnf::Machine = __abnf::Machine {
                classes: #class_of, row_len: #row_len, rows: #rows, expected: #expected, ops: #ops, frames: #frames, counters: #counters, counting: #counting,
            };
        });
        let engines = match plan.reasons.is_empty() {
            true => quote!(__abnf::Engines::Tuned(&#machine)),
            false => quote!(__abnf::Engines::Both(&#machine, &__GENERAL, #rule)),
        };
        let registers = automaton.dfa.registers();
        let Some(layout) = &layout else {
            return Engines {
                engines,
                direct: none,
                registers,
                reported: Vec::new(),
                complete: None,
            };
        };

        let code = format_ident!("__Code{}", self.machines);
        let mut writer = direct::Writer {
            layout,
            reported: Vec::new(),
            dfa: &automaton.dfa,
            machine: &machine.to_string(),
            max_depth: self.compiled.limits.depth,
            reports,
            numbers: &self.compiled.numbers,
            has_digits: false,
            classes: &mut self.classes,
            tables: &mut self.tables,
            code: String::new(),
        };
        self.code.push(writer.write(&code.to_string()));
        let reported = writer.reported;
        self.items.extend(quote!(struct #code;));
        let vectors = tuning.vectors && layout.skips();
        let run = if vectors { quote!(vectored) } else { quote!(portable) };
        let direct = quote!(::core::option::Option::Some(__abnf::#run::<#code, _>));
        let direct = if tuning.direct_in_debug {
            direct
        } else {
            quote!({
                #[cfg(debug_assertions)]
                { #none }
                #[cfg(not(debug_assertions))]
                { #direct }
            })
        };
        let is_complete =
            automaton.stack == 0 && plan.reasons.is_empty() && layout.is_complete(&automaton.dfa);
        let (condition, stops_short) = (self.condition(), layout.cuts_runs(&automaton.dfa));
        let complete = is_complete.then_some(Complete { code, condition, vectors, stops_short });
        Engines { engines, direct, registers, reported, complete }
    }

    /// The attribute that keeps direct code out of debug builds.
    fn condition(&self) -> Option<TokenStream> {
        (!self.compiled.tuning.direct_in_debug).then(|| quote!(#[cfg(not(debug_assertions))]))
    }

    /// The expansion: the engines, and `items` that use them, in a scope of their own.
    pub fn finish(self, items: &TokenStream) -> TokenStream {
        let Self { compiled, context, stack, .. } = self;
        let optimized = self.condition();
        let (runtime, unit, settings) = (&context.runtime, self.unit(), self.settings());
        let program = Literal::byte_string(&compiled.program);
        let classes = self.classes.values().iter().enumerate().map(|(index, &set)| {
            format!("const __CLASS_{index}: &__abnf::Class = {};", direct::class(set))
        });
        let tables = self.tables.values().iter().enumerate().map(|(index, table)| {
            format!("const __DIGITS_{index}: &[u8; {DIGIT_RUNS}] = b\"{}\";", table.escape_ascii())
        });
        let code: TokenStream = classes
            .chain(tables)
            .chain(self.code)
            .collect::<String>()
            .parse()
            .expect("direct code is Rust");
        let little_endian = (compiled.grammar.encoding == Encoding::Utf16).then(|| {
            quote! {
                #[cfg(target_endian = "big")]
                ::core::compile_error!("`encoding = \"utf-16\"` needs a little-endian target");
            }
        });
        let engines = self.items;
        quote! {
            const _: () = {
                use #runtime as __runtime;
                use #runtime::__private as __abnf;
                #little_endian
                type __Unit = #unit;
                type __Frames = [::core::primitive::u16; #stack];
                static __SETTINGS: __abnf::Settings = #settings;
                static __GENERAL: __abnf::General = __abnf::General::new(&__SETTINGS, #program);
                #engines
                #optimized
                const _: () = {
                    use ::core::primitive::{u8, u16, usize};
                    #code
                };
                #items
            };
        }
    }

    fn settings(&self) -> TokenStream {
        let Compiled { grammar, limits, vocabulary, .. } = self.compiled;
        let encoding = format_ident!("{}", format!("{:?}", grammar.encoding));
        let (depth, work, memory) = (limits.depth, limits.work, limits.memory);
        let vocabulary = vocabulary.iter().map(
            |(name, ByteSet([a, b, c, d]))| quote!((#name, __abnf::ByteSet([#a, #b, #c, #d]))),
        );
        let hooks = self.context.hooks.iter().map(|(name, path)| {
            quote!((#name, |__input, __more| __abnf::call_hook::<__Unit>(#path, __input, __more)))
        });
        quote! {
            __abnf::Settings {
                encoding: __abnf::Encoding::#encoding,
                limits: __abnf::Limits { depth: #depth, work: #work, memory: #memory },
                vocabulary: &[#(#vocabulary),*],
                hooks: &[#(#hooks),*],
            }
        }
    }
}

/// An expression for a table's `Counting`.
fn counting(Table { slots, questions, skips, .. }: &Table) -> TokenStream {
    if *slots == 0 {
        return quote!(__abnf::Counting::NONE);
    }
    let questions = questions.values().iter().map(|Within { slot: Slot(slot), min, max }| {
        quote!(__abnf::Within { slot: __abnf::TallySlot(#slot), min: #min, max: #max })
    });
    let skips = skips
        .values()
        .iter()
        .map(|&set| direct::class(set).parse::<TokenStream>().expect("a class is Rust"));
    quote!(&__abnf::Counting { slots: #slots, questions: &[#(#questions),*], skips: &[#(#skips),*] })
}
