//! The `abnf` command: try, check and see a grammar, and write Rust types for it.

mod check;
mod console;
mod convert;
mod diagram;
mod expand;
mod explain;
mod finding;
mod generate;
mod interpreter;
mod matching;
mod options;
mod spelling;
mod text;
mod types;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use console::{Console, Outcome};

/// Try, check and see an ABNF or EBNF grammar, and write Rust types for it
#[derive(Parser)]
#[command(name = "abnf", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "Examples:
  abnf check uri.abnf
  abnf match uri.abnf URI --text 'https://example.com/' --tree

Exit status: 0 for success, 1 for a mismatch or a faulty grammar, and 2 for a
wrong call or an unreadable file.";

#[derive(Subcommand)]
enum Command {
    /// Report a grammar's errors and warnings
    Check(check::Check),
    /// Match input against a rule
    Match(matching::Match),
    /// Write Rust types that parse and write a rule
    Types(types::Types),
    /// Make random sentences of a rule
    Generate(generate::Generate),
    /// Show which engine each rule runs on, and why
    Explain(explain::Explain),
    /// Draw railroad diagrams, as an HTML page or as SVG for one rule
    Diagram(diagram::Diagram),
    /// Write a grammar as one clean file of ABNF or EBNF
    Convert(convert::Convert),
    /// Show the Rust that the attribute generates
    Expand(expand::Expand),
}

impl Command {
    fn run(&self, console: &mut Console) -> Outcome {
        match self {
            Self::Check(command) => command.run(console),
            Self::Match(command) => command.run(console),
            Self::Types(command) => command.run(console),
            Self::Generate(command) => command.run(console),
            Self::Explain(command) => command.run(console),
            Self::Diagram(command) => command.run(console),
            Self::Convert(command) => command.run(console),
            Self::Expand(command) => command.run(console),
        }
    }
}

fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    abnf_compiler::with_deep_stack(|| {
        let mut console = Console::new();
        let outcome = command.run(&mut console);
        console.finish(outcome)
    })
}
