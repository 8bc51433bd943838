//! `abnf match`.

mod input;
mod refusal;
mod tree;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;

use abnf_compiler::diagnostic::escape;
use abnf_compiler::grammar::RuleId;
use clap::Args;
use serde_json::json;

use crate::console::{Console, Outcome, Status};
use crate::interpreter::Interpreter;
use crate::options::{Budgets, FORMATS, Format, Reading, STDIN, one_of};
use crate::text;
use input::{Division, Input, Inputs, Source};
use refusal::Refusal;
use tree::Tree;

/// The arguments of `abnf match`.
#[derive(Args)]
#[command(after_help = "Examples:
  abnf match uri.abnf URI --text 'https://example.com/' --tree
  abnf match uri.abnf URI --lines urls.txt --format json")]
pub struct Match {
    /// A grammar or a whole document
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The rule that all of an input must match
    rule: String,
    /// The inputs; - is standard input, which is also the default
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// An input in place
    #[arg(long = "text", id = "text", value_name = "TEXT", allow_hyphen_values = true)]
    texts: Vec<OsString>,
    /// Take each line alone, without its LF or CRLF
    #[arg(long)]
    lines: bool,
    /// Take each line as `abnf generate --format json` writes it
    #[arg(long, conflicts_with = "lines")]
    json_lines: bool,
    /// Print the parse of each input that matches
    #[arg(long)]
    tree: bool,
    /// The form of the results
    #[arg(long, value_parser = one_of(FORMATS), ignore_case = true, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    budgets: Budgets,
}

/// A rule that is ready to run.
struct Matcher {
    grammar: abnf_compiler::Grammar,
    interpreter: Interpreter,
    rule: RuleId,
}

impl Match {
    /// Matches each input.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let sources = self.sources();
        let readers = sources.iter().filter(|source| matches!(source, Source::Stdin)).count();
        if readers + usize::from(self.path == STDIN) > 1 {
            return Err(console.fail(Status::Trouble, "standard input can be read only once"));
        }
        let (grammar, loaded, rule) =
            self.reading.load_runnable(&self.path, &self.rule, console)?;
        let interpreter = Interpreter::new(&grammar, self.budgets.limits());
        let interpreter = console.accept(interpreter, &loaded.sources)?;
        let matcher = Matcher { grammar, interpreter, rule };
        let division = match (self.lines, self.json_lines) {
            (true, _) => Division::Lines,
            (_, true) => Division::JsonLines,
            _ => Division::Whole,
        };
        for source in sources {
            let name = source.name();
            let mut inputs = Inputs::new(source, division, matcher.grammar.encoding);
            while let Some(input) = inputs.next() {
                match input {
                    Ok(input) => self.answer(&matcher, &name, &input, console)?,
                    Err(error) => {
                        console.fail(Status::Trouble, format!("cannot read `{name}`: {error}"));
                    }
                }
                if inputs.may_wait() {
                    console.out.flush()?;
                }
            }
        }
        Ok(())
    }

    fn sources(&self) -> Vec<Source<'_>> {
        let file = |path| {
            if path == std::path::Path::new(STDIN) { Source::Stdin } else { Source::File(path) }
        };
        let texts = self.texts.iter().map(|text| Source::Text(text.as_encoded_bytes()));
        let sources: Vec<_> =
            texts.chain(self.files.iter().map(PathBuf::as_path).map(file)).collect();
        if sources.is_empty() { vec![Source::Stdin] } else { sources }
    }

    fn answer(
        &self,
        matcher: &Matcher,
        name: &str,
        input: &Input,
        console: &mut Console,
    ) -> Outcome {
        let Matcher { grammar, interpreter, rule } = matcher;
        let verdict = match self.tree {
            true => interpreter.parse(*rule, &input.bytes).map(Some),
            false => interpreter.check(*rule, &input.bytes).map(|()| None),
        };
        let verdict = verdict
            .map(|records| records.map(|records| Tree { grammar, input: &input.bytes, records }))
            .map_err(|error| Refusal::new(matcher, input, error));
        if verdict.is_err() {
            console.raise(Status::Refused);
        }
        let place = escape(name) + &input.line.map_or(String::new(), |line| format!(":{line}"));
        let mut head = json!({ "source": name, "line": input.line, "match": verdict.is_ok() });
        match (self.format, verdict) {
            (Format::Text, Ok(None)) => writeln!(console.out, "{place}: match")?,
            (Format::Text, Ok(Some(tree))) => {
                writeln!(console.out, "{place}: match")?;
                tree.write_text(&mut console.out)?;
            }
            (Format::Text, Err(refusal)) => {
                writeln!(console.out, "{place}: {}", refusal.summary())?;
                console.say(refusal.render(&escape(name)));
            }
            (Format::Json, Ok(None)) => writeln!(console.out, "{}", text::json(&head))?,
            (Format::Json, Ok(Some(tree))) => {
                // A tree can be too deep to build as a value.
                write!(console.out, "{},\"tree\":", text::json(&head).trim_end_matches('}'))?;
                tree.write_json(&mut console.out)?;
                writeln!(console.out, "}}")?;
            }
            (Format::Json, Err(refusal)) => {
                refusal.add_to(&mut head);
                writeln!(console.out, "{}", text::json(&head))?;
            }
        }
        Ok(())
    }
}
