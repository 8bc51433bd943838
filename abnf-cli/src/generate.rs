//! `abnf generate`.

use std::collections::HashSet;
use std::io::Write;

use abnf_compiler::diagnostic::escape;
use abnf_compiler::sentence::{Failure, Generator, Missed, Random};
use abnf_compiler::{Alphabet, Encoding, Grammar};
use clap::Args;
use serde_json::json;

use crate::console::{Console, Outcome, Status};
use crate::finding::Finding;
use crate::interpreter::Interpreter;
use crate::options::{Budgets, FORMATS, Format, Reading, one_of};
use crate::text;

const DEFAULT_COUNT: u64 = 10;

/// The arguments of `abnf generate`.
#[derive(Args)]
#[command(after_help = "Examples:
  abnf generate uri.abnf URI --count 100 --seed 7
  abnf generate http.abnf request --cover --format json")]
pub struct Generate {
    /// A grammar or a whole document
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The rule that the sentences match
    rule: String,
    /// How many to make; with --cover, at least how many [default: 10, or what --cover needs]
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// Use every alternative, and every optional part both ways
    #[arg(long)]
    cover: bool,
    /// With text, only sentences that fit on a line are made [default: text if all do, else json]
    #[arg(long, value_parser = one_of(FORMATS), ignore_case = true)]
    format: Option<Format>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    budgets: Budgets,
}

impl Generate {
    /// Writes the sentences.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let (grammar, loaded, rule) =
            self.reading.load_runnable(&self.path, &self.rule, console)?;
        let (encoding, fits) = (grammar.encoding, fits_on_a_line(&grammar));
        let format = self.format.unwrap_or(if fits { Format::Text } else { Format::Json });
        let restricted = format == Format::Text && !fits;
        let alphabet = if restricted { Alphabet::one_line } else { Alphabet::full };
        let generator = Interpreter::new(&grammar, self.budgets.limits())
            .and_then(|engine| Generator::new(&grammar, alphabet(encoding), engine));
        let generator = console.accept(generator, &loaded.sources)?;
        let cause = |failure: &Failure| match failure {
            Failure::Impossible if restricted => "none fits on a line; try `--format json`".into(),
            _ => failure.to_string(),
        };
        let give_up = |failure: Failure, console: &mut Console| {
            let name = grammar[rule].qualified_name();
            console
                .fail(Status::Refused, format!("`{name}` gives no sentence: {}", cause(&failure)))
        };
        generator.shortest(rule).map_err(|failure| give_up(failure, console))?;

        let mut random = Random::new(self.seed);
        let mut covering = HashSet::new();
        for step in self.cover.then(|| generator.cover(rule, &mut random)).into_iter().flatten() {
            match step {
                Ok(sentence) if covering.contains(&sentence) => {}
                Ok(sentence) => {
                    write(&sentence, encoding, format, console)?;
                    covering.insert(sentence);
                }
                Err(Missed { span, failure }) => {
                    let message = format!("this gives no sentence: {}", cause(&failure));
                    let finding = match failure {
                        Failure::Impossible => Finding::warning("not-covered", message),
                        _ => Finding::error(Status::Refused, message),
                    };
                    console.report(&finding.at(span, ""), &loaded.sources);
                }
            }
        }
        let count = self.count.unwrap_or(if self.cover { 0 } else { DEFAULT_COUNT });
        for _ in covering.len() as u64..count {
            let sentence = generator.random(rule, &mut random);
            write(
                &sentence.map_err(|failure| give_up(failure, console))?,
                encoding,
                format,
                console,
            )?;
        }
        Ok(())
    }
}

/// The grammar decides this, and not the sentences, so that no seed changes the form of the output.
fn fits_on_a_line(grammar: &Grammar) -> bool {
    let (line, full) = (Alphabet::one_line(grammar.encoding), Alphabet::full(grammar.encoding));
    let mut fits = true;
    for rule in &grammar.rules {
        rule.body.walk(&mut |expr| fits &= line.agrees(full, expr));
    }
    fits
}

fn write(sentence: &[u8], encoding: Encoding, format: Format, console: &mut Console) -> Outcome {
    let line = match (format, String::from_utf8(text::external(sentence, encoding))) {
        (Format::Text, Ok(text)) if console.is_terminal() => escape(&text),
        (Format::Text, Ok(text)) => text,
        (Format::Json, Ok(text)) => text::json(&json!({ "input": text })),
        (_, Err(_)) => {
            let hex: String = sentence.iter().map(|byte| format!("{byte:02x}")).collect();
            text::json(&json!({ "input_hex": hex }))
        }
    };
    Ok(writeln!(console.out, "{line}")?)
}
