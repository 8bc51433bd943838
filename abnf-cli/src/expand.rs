//! `abnf expand`.

use std::io::Write;

use abnf_compiler::diagnostic::escape;
use abnf_compiler::emit::{self, Context};
use abnf_compiler::{Compiled, Tuning};
use clap::Args;
use quote::{ToTokens, quote};

use crate::console::{Console, Outcome, Status};
use crate::options::{Budgets, Reading, Roots, rust};

/// The arguments of `abnf expand`.
#[derive(Args)]
#[command(after_help = "Example:
  abnf expand uri.abnf --rules scheme --name Rfc3986")]
pub struct Expand {
    /// A grammar or a whole document
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The name of the struct
    #[arg(long, default_value = "Grammar")]
    name: String,
    /// Where the runtime is
    #[arg(long = "crate", value_name = "PATH", default_value = "::abnf_runtime")]
    runtime: String,
    #[command(flatten)]
    roots: Roots,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    budgets: Budgets,
}

impl Expand {
    /// Writes what the attribute makes of a unit struct.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let name: syn::Ident = rust(&self.name, "identifier", console)?;
        let runtime = rust::<syn::Path>(&self.runtime, "path", console)?.into_token_stream();
        let functions = self.reading.hook_functions(console)?.into_iter();
        let rules = self.reading.hooks.iter().map(|hook| hook.rule.clone());
        let hooks = rules.zip(functions.map(|function| function.1.into_token_stream())).collect();

        let (grammar, loaded) = self.reading.load(&self.path, self.roots.or(None), console)?;
        let compiled = Compiled::new(&grammar, self.budgets.limits(), Tuning::default());
        let compiled = console.accept(compiled, &loaded.sources)?;
        let items = emit::grammar(&compiled, &Context { runtime, hooks }, &name, &quote!(pub));
        let file = syn::parse2(quote!(pub struct #name; #items)).map_err(|error| {
            console.fail(Status::Refused, format!("the expansion is not Rust: {error}"))
        })?;
        for line in prettyplease::unparse(&file).lines() {
            writeln!(console.out, "{}", escape(line))?;
        }
        Ok(())
    }
}
