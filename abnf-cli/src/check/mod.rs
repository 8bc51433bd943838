//! `abnf check`.

mod catch_all;
mod core;
mod hidden;
mod unused;

use std::io::Write;

use abnf_compiler::diagnostic::escape;
use abnf_compiler::regular::Fuel;
use abnf_compiler::sentence::Generator;
use abnf_compiler::{Alphabet, Binding, Executable, Grammar, Limits, Loaded};
use clap::Args;
use serde_json::json;

use crate::console::{Console, Outcome};
use crate::finding::Finding;
use crate::interpreter::Interpreter;
use crate::options::{FORMATS, Format, Reading, Roots, one_of};
use crate::text::{self, counted};

/// The steps that one question about a language may take, and all of one lint's together. A
/// question that needs more is dropped, so a lint may miss a fault but never invents one.
const FUEL_EACH: Fuel = Fuel(100_000);
const FUEL_IN_ALL: usize = 4_000_000;

/// How many findings one lint reports.
const MAX_FINDINGS: usize = 200;

/// The arguments of `abnf check`.
#[derive(Args)]
#[command(after_help = "Examples:
  abnf check grammars/*.abnf
  abnf check rfc3339.txt --section 5.6 --strict --format json")]
pub struct Check {
    /// Grammars or whole documents, each checked alone; see --file for one in several parts
    #[arg(value_name = "GRAMMAR", required = true)]
    paths: Vec<String>,
    /// The form of the report
    #[arg(long, value_parser = one_of(FORMATS), ignore_case = true, default_value = "text")]
    format: Format,
    #[command(flatten)]
    roots: Roots,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    /// Checks each grammar.
    pub fn run(&self, console: &mut Console) -> Outcome {
        // The status must not depend on whether anyone still reads the reports.
        let written: Vec<Outcome> = self.paths.iter().map(|path| self.one(path, console)).collect();
        written.into_iter().collect()
    }

    fn one(&self, path: &str, console: &mut Console) -> Outcome {
        let rules = self.roots.or(None);
        let loaded = abnf_compiler::load(&self.reading.options(path, rules.clone()));
        let mut findings: Vec<Finding> = loaded.diagnostics.iter().map(Finding::from).collect();
        if let Some(grammar) = &loaded.grammar {
            findings.extend(lints(grammar, &loaded, rules.is_some()));
        }
        findings.sort_by_key(|finding| (!finding.is_error(), finding.span()));
        findings.iter().for_each(|finding| console.raise(finding.status));

        let errors = findings.iter().filter(|finding| finding.is_error()).count();
        let (rules, warnings) = (loaded.names.len(), findings.len() - errors);
        let summary = match self.format {
            Format::Text => {
                findings.iter().for_each(|finding| console.report(finding, &loaded.sources));
                for Binding { name, span, label, path, reason, evidence } in &loaded.bindings {
                    let place = evidence.map_or(String::new(), |span| {
                        format!(", at {}", loaded.sources.locate(span))
                    });
                    let line = format!(
                        "{}: `{name}` is {label}'s, in {path}: {reason}{place}",
                        loaded.sources.locate(*span)
                    );
                    writeln!(console.out, "{}", escape(&line))?;
                }
                let counts = [(rules, "rule"), (errors, "error"), (warnings, "warning")];
                format!("{}: {}", escape(path), counts.map(|(n, noun)| counted(n, noun)).join(", "))
            }
            Format::Json => {
                let findings = findings.iter().map(|finding| finding.to_json(&loaded.sources));
                let binding = |Binding { name, span, label, path, reason, evidence }: &Binding| {
                    let (used, evidence) = (
                        loaded.sources.locate(*span),
                        evidence.map(|span| loaded.sources.locate(span)),
                    );
                    json!({ "name": name, "used": used, "label": label, "file": path, "reason": reason, "evidence": evidence })
                };
                text::json(&json!({
                    "bindings": loaded.bindings.iter().map(binding).collect::<Vec<_>>(),
                    "grammar": path,
                    "rules": rules,
                    "errors": errors,
                    "warnings": warnings,
                    "diagnostics": findings.collect::<Vec<_>>(),
                }))
            }
        };
        Ok(writeln!(console.out, "{summary}")?)
    }
}

fn lints(grammar: &Grammar, loaded: &Loaded, has_roots: bool) -> Vec<Finding> {
    // An exception that is too large shows only when the engines are built.
    if let Err(error) = Executable::new(grammar) {
        return vec![Finding::from(&error)];
    }
    let core = core::rules(grammar.encoding);
    let unused = match has_roots {
        true => Vec::from_iter(unused::beyond_roots(grammar, &loaded.names)),
        false => unused::isolated(grammar, &core, loaded.notation),
    };
    let lints = [
        unused,
        core::redefined(grammar, &core, loaded.notation),
        hidden::find(grammar),
        catch_all::find(grammar),
    ];
    lints.into_iter().flat_map(|findings| findings.into_iter().take(MAX_FINDINGS)).collect()
}

/// What a lint needs to make inputs and to try them on the engine.
fn generator(grammar: &Grammar) -> Option<Generator<Interpreter>> {
    let engine = Interpreter::new(grammar, Limits::DEFAULT).ok()?;
    Generator::new(grammar, Alphabet::full(grammar.encoding), engine).ok()
}
