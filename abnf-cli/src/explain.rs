//! `abnf explain`.

use std::io::Write;

use abnf_compiler::captures::{Body, Captures, Field, Holder, Item, Shape};
use abnf_compiler::diagnostic::escape;
use abnf_compiler::{Compiled, Grammar, Plan, Tuning};
use clap::Args;
use serde_json::json;

use crate::console::{Console, Outcome, Status};
use crate::options::{Budgets, ENCODINGS, FORMATS, Format, Reading, Roots, name_of, one_of};
use crate::text;

/// A longer name does not widen the table.
const MAX_NAME_WIDTH: usize = 40;

/// The arguments of `abnf explain`.
#[derive(Args)]
#[command(after_help = "Engines:
  tuned    an automaton answers for every input, and allocates nothing
  both     the automaton hands some input over to the general engine
  general  the general engine answers for every input

That is for matching. A tree is always found by the general engine. What fills
a type depends on its fields, so name them with --field.

Examples:
  abnf explain uri.abnf host
  abnf explain uri.abnf URI --field host --field 'path-abempty / path-empty'")]
pub struct Explain {
    /// A grammar or a whole document
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The one rule to explain
    #[arg(conflicts_with = "rules")]
    rule: Option<String>,
    /// Explain a type of RULE that has a field for this, in place of its matcher
    #[arg(long = "field", id = "field", value_name = "SELECTOR", requires = "rule")]
    fields: Vec<String>,
    /// The form of the results
    #[arg(long, value_parser = one_of(FORMATS), ignore_case = true, default_value = "text")]
    format: Format,
    #[command(flatten)]
    roots: Roots,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    budgets: Budgets,
}

impl Explain {
    /// Writes a line for each rule.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let rules = self.roots.or(self.rule.as_ref());
        let (grammar, loaded) = self.reading.load(&self.path, rules, console)?;
        let captures = (!self.fields.is_empty()).then(|| self.captures(&grammar, console));
        let (captures, limits) = (captures.transpose()?, self.budgets.limits());
        let compiled = match &captures {
            Some(captures) => Compiled::typed(captures, limits, Tuning::default()),
            None => Compiled::new(&grammar, limits, Tuning::default()),
        };
        let compiled = console.accept(compiled, &loaded.sources)?;

        let names = grammar.roots.iter().map(|&rule| grammar[rule].qualified_name());
        let widest = names.clone().map(|name| name.chars().count()).max().unwrap_or(0);
        let width = widest.clamp("rule".len(), MAX_NAME_WIDTH);
        let (out, encoding) = (&mut console.out, name_of(ENCODINGS, grammar.encoding));
        if self.format == Format::Text {
            writeln!(out, "encoding: {encoding}")?;
            writeln!(out, "{:width$}  engine   states  frames  hands over because of", "rule")?;
        }
        for (name, &rule) in names.zip(&grammar.roots) {
            let plan = if captures.is_some() { compiled.type_plan(0) } else { compiled.plan(rule) };
            let (engine, states, frames) = (engine(plan), plan.states(), plan.frames());
            let reasons: Vec<String> = plan.reasons.iter().map(ToString::to_string).collect();
            let line = match self.format {
                Format::Text => {
                    let (name, reasons) = (escape(&name), reasons.join("; "));
                    format!("{name:width$}  {engine:7}  {states:6}  {frames:6}  {reasons}")
                }
                Format::Json => text::json(&json!({
                    "rule": name,
                    "of": if captures.is_some() { "type" } else { "matcher" },
                    "encoding": encoding,
                    "engine": engine,
                    "states": states,
                    "frames": frames,
                    "reasons": reasons,
                })),
            };
            writeln!(out, "{}", line.trim_end())?;
        }
        if self.format == Format::Text && captures.is_none() {
            out.flush()?;
            console.say("note: this is for matching. Trees run on the general engine, and `--field` tells what a type runs on.");
        }
        Ok(())
    }

    /// A struct of the rule, with a list for each field.
    fn captures(&self, grammar: &Grammar, console: &mut Console) -> Outcome<Captures> {
        let field = |selector: &String| Field {
            name: Some(selector.clone()),
            selector: Some(selector.clone()),
            holder: Holder::Many,
            item: Item::Other,
            item_type: "&str".to_owned(),
            element_type: None,
            is_number: false,
            default: false,
            reparse: false,
        };
        let body = Body::Struct(self.fields.iter().map(field).collect());
        let shape = Shape { name: String::new(), rule: grammar.roots[0], spanned: false, body };
        Captures::new(grammar, &[shape])
            .map_err(|faults| console.fail(Status::Trouble, &faults[0].message))
    }
}

fn engine(plan: &Plan) -> &'static str {
    match (plan.reasons.is_empty(), plan.states()) {
        (true, _) => "tuned",
        (false, 0) => "general",
        (false, _) => "both",
    }
}
