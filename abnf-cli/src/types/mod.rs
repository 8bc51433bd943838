//! `abnf types`.
//!
//! `lexicon` tells what each part of the grammar is, `parts` and `slots` which get fields, and `model`
//! which get types. That design is tried twice: `rehearsal` asks whether its values survive writing,
//! and `binding` whether the attribute would read it as meant. What fails is designed again, more plainly.

mod attribute;
mod binding;
mod layout;
mod lexicon;
mod model;
mod names;
mod numbers;
mod parts;
mod print;
mod rehearsal;
mod sentences;
mod slots;
mod words;

use std::io::{self, Write};

use abnf_compiler::grammar::selector::Element;
use abnf_compiler::{Diagnostic, Grammar, Input, Options};
use clap::Args;

use crate::console::{Console, Outcome, Status};
use crate::finding::Finding;
use crate::options::{Budgets, Reading, STDIN, rust};
use attribute::Attribute;
use lexicon::Lexicon;
use model::Model;
use parts::{Cautions, Divider};
use sentences::Sentences;

/// The arguments of `abnf types`.
#[derive(Args)]
#[command(after_help = "Examples:
  abnf types uri.abnf URI > src/uri.rs
  abnf types rfcs/rfc9112.txt request-line --library rfcs --depth 2 --owned --name http")]
pub struct Types {
    /// A grammar or a whole document, by its path from the crate's Cargo.toml
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The rule of the first type
    rule: String,
    /// The name of the module
    #[arg(long, default_value = "grammar")]
    name: String,
    /// Nest types only this deep, and keep what lies below as text
    #[arg(long, value_name = "N", default_value_t = 32)]
    depth: usize,
    /// Copy text instead of borrowing it from the input
    #[arg(long)]
    owned: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    budgets: Budgets,
}

impl Types {
    /// Writes the module.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let name: syn::Ident = rust(&self.name, "identifier", console)?;
        if name == "gen" {
            return Err(console.fail(Status::Trouble, "`gen` is a keyword of Rust"));
        }
        let hooks = self.reading.hook_functions(console)?;
        let mut options = self.reading.options(&self.path, Some(vec![self.rule.clone()]));
        if self.path == STDIN {
            let text = io::read_to_string(io::stdin());
            let fail =
                |error| console.fail(Status::Trouble, format!("cannot read the grammar: {error}"));
            options.inputs[0] = Input::Text(text.map_err(fail)?.replace("\r\n", "\n"));
        }
        let (grammar, loaded) = crate::options::load(&options, console)?;
        if let Some(hooked) = grammar.reached_hook(grammar.roots[0]) {
            let message =
                "the types were not tried on sentences, as this command cannot call a hook";
            let warning = Finding::warning("untried", message).at(grammar[hooked].span, "");
            console.report(&warning, &loaded.sources);
        }
        let design = console.accept(self.design(&grammar, &options), &loaded.sources)?;
        let Some((model, cautions)) = design else {
            return Err(console.fail(Status::Refused, format!("no type can hold `{}`", self.rule)));
        };
        if cautions.untyped.contains(&Element::Rule(grammar.roots[0])) {
            let message = "no fields were found that would read and write this rule faithfully, so it is kept as text";
            let warning =
                Finding::warning("kept-whole", message).at(grammar[grammar.roots[0]].span, "");
            console.report(&warning, &loaded.sources);
        }
        let hooks = Vec::from_iter(hooks.into_iter().map(|hook| hook.0));
        let attribute =
            Attribute::of_module(&options, &hooks, self.budgets.limits(), &cautions.spelled);
        let mut attributes = attribute.lines(0);
        // Those have been shown here, and a build would only repeat them.
        let has_doubts = loaded.diagnostics.iter().any(|diagnostic| diagnostic.code.is_doubt());
        attributes.extend(has_doubts.then(|| print::ALLOWANCE.to_owned()));
        for line in print::module(&name.to_string(), attributes, &model, &grammar, self.owned) {
            writeln!(console.out, "{line}")?;
        }
        Ok(())
    }

    /// Each failure adds a caution, and there are only so many. With none to add, there is no design.
    fn design(
        &self,
        grammar: &Grammar,
        options: &Options,
    ) -> Result<Option<(Model, Cautions)>, Box<Diagnostic>> {
        let (root, limits, lexicon) =
            (grammar.roots[0], self.budgets.limits(), Lexicon::new(grammar));
        let mut sentences = Sentences::new(grammar, limits)?;
        let mut cautions = Cautions::default();
        loop {
            let (mut divider, before) = (Divider::new(&lexicon, &cautions), cautions.weight());
            let mut model = Model::new(&mut divider, root, self.depth);
            cautions.opaque.extend(divider.crowded);
            if cautions.weight() > before {
                continue;
            }
            if sentences.try_on(&model, &mut cautions)? {
                names::name(&mut model, &lexicon);
                if binding::bind(&mut model, grammar, options, &mut cautions) {
                    return Ok(Some((model, cautions)));
                }
            }
            if cautions.weight() == before && !cautions.give_up(root) {
                return Ok(None);
            }
        }
    }
}
