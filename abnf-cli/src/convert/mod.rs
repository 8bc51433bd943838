//! `abnf convert`.

mod abnf;
mod ebnf;
mod layout;
mod names;
mod phrase;

use std::io::Write;

use abnf_compiler::diagnostic::enumerate;
use abnf_compiler::grammar::Counted;
use abnf_compiler::regular::{Ranges, without_exceptions};
use abnf_compiler::{Encoding, Grammar, Input, Loaded, Notation, Options, load};
use clap::Args;

use crate::console::{Console, Outcome, Status};
use crate::finding::Finding;
use crate::options::{ENCODINGS, NOTATIONS, Reading, Roots, name_of, one_of};
use crate::text;
use layout::Layout;
use names::Names;

/// The arguments of `abnf convert`.
#[derive(Args)]
#[command(after_help = "Examples:
  abnf convert rfc3339.txt --section 5.6 --to abnf > time.abnf
  abnf convert http.abnf --import URI=uri.abnf --to ebnf")]
pub struct Convert {
    /// A grammar or a whole document
    #[arg(value_name = "GRAMMAR")]
    path: String,
    /// The notation to write
    #[arg(long, value_name = "NOTATION", ignore_case = true, value_parser = one_of(NOTATIONS))]
    to: Notation,
    #[command(flatten)]
    roots: Roots,
    #[command(flatten)]
    reading: Reading,
}

impl Convert {
    /// Writes the grammar, and warns of what its text alone does not say.
    pub fn run(&self, console: &mut Console) -> Outcome {
        let (grammar, loaded) = self.reading.load(&self.path, self.roots.or(None), console)?;
        let (written, grammar) =
            (grammar.rules.len(), grammar.with_known_words_barred().0.into_owned());
        let grammar = match self.to {
            Notation::Abnf => {
                console.accept(without_exceptions(&grammar, Ranges::Joined), &loaded.sources)?
            }
            Notation::Ebnf => ebnf::with_helpers(grammar),
        };
        let mut names = Names::new(&grammar, written, self.to);
        let (mut text, mut warnings) = self.text(&grammar, &names, &loaded);
        warnings.extend(names.clashes(&grammar));
        warnings.extend(guessed_comment(&grammar, &loaded));

        let hooked = names.defined().filter(|&id| grammar[id].hook.is_some());
        let hooks: Vec<String> = hooked.map(|id| names[id].to_owned()).collect();
        let reread = self.reread(&text, hooks.clone(), console)?;
        let mut flags: Vec<String> = hooks.iter().map(|name| format!("`--hook {name}`")).collect();
        let is_used = |counted: &&Counted| {
            grammar.roots.iter().any(|&root| counted.lies_in(&grammar[root].body, &grammar))
        };
        for Counted { option, .. } in grammar.counted.iter().filter(is_used) {
            let options =
                Options { counted: vec![option.clone()], ..self.options(&text, hooks.clone()) };
            let flag = text::argument(&format!("{}={}", option.data, option.size));
            if load(&options).grammar.is_some() {
                flags.push(format!("`--counted {flag}`"));
            } else {
                let message = format!(
                    "the result does not say `--counted {flag}`, and writes those parts otherwise"
                );
                let help = "name them anew, or write the data as one repetition with `--patch`";
                warnings.push(Finding::warning("needs-option", message).help(help));
            }
        }
        match grammar.encoding {
            encoding if encoding == reread.encoding => {}
            Encoding::Utf8 => text += &self.widening(&names.spare("unicode-value")),
            encoding => flags.push(format!("`--encoding {}`", name_of(ENCODINGS, encoding))),
        }
        if !flags.is_empty() {
            let advice = format!("Read this grammar with {}.", flags.join(", "));
            writeln!(console.out, "{}\n", layout::comment(&advice, self.to))?;
            let flags = enumerate(flags, "and");
            let message = format!("a grammar's text cannot state options: read it with {flags}");
            warnings.push(Finding::warning("needs-option", message));
        }
        warnings.iter().for_each(|warning| console.report(warning, &loaded.sources));
        Ok(console.out.write_all(text.as_bytes())?)
    }

    fn text(&self, grammar: &Grammar, names: &Names, loaded: &Loaded) -> (String, Vec<Finding>) {
        let sources = &loaded.sources;
        let mut layout = Layout::new(self.to, loaded);
        let mut ebnf = ebnf::Writer::new(names, sources, grammar.encoding);
        for id in names.defined() {
            let body = match self.to {
                Notation::Abnf => abnf::Writer { names, sources }.phrase(&grammar[id].body),
                Notation::Ebnf => ebnf.phrase(&grammar[id].body),
            };
            layout.rule(&grammar[id], &names[id], body);
        }
        (layout.finish(), ebnf.warning().into_iter().collect())
    }

    /// A rule that keeps `%xE9` a character in a grammar that has no larger value.
    fn widening(&self, name: &str) -> String {
        let reason = "Values are characters, not octets. Naming one above %xFF says so.";
        let body = match self.to {
            Notation::Abnf => "%x00-10FFFF",
            Notation::Ebnf => "? %x00-10FFFF ? ;",
        };
        format!("\n{}\n{name} = {body}\n", layout::comment(reason, self.to))
    }

    fn options(&self, text: &str, hooks: Vec<String>) -> Options {
        let (inputs, notation) = (vec![Input::Text(text.to_owned())], Some(self.to));
        Options { inputs, notation, hooks, strict: true, ..Options::default() }
    }

    /// Reads the result as its user will, so that one beyond the reader's limits is never written.
    fn reread(&self, text: &str, hooks: Vec<String>, console: &mut Console) -> Outcome<Grammar> {
        let loaded = load(&self.options(text, hooks));
        loaded.grammar.ok_or_else(|| {
            let cause = loaded.diagnostics.first().map_or("", |error| &error.message);
            console.fail(Status::Refused, format!("the result could not be read again: {cause}"))
        })
    }
}

/// The warning that a comment's letters may come out wrong.
fn guessed_comment(grammar: &Grammar, loaded: &Loaded) -> Option<Finding> {
    let mut comments = grammar.rules.iter().flat_map(|rule| &rule.comments).chain(&loaded.comments);
    let first = comments.find(|comment| {
        !comment.text.is_ascii() && loaded.guessed.contains(&comment.span.source)
    })?;
    let message =
        "the file is not Unicode, so its comments are read as Windows-1252 and may be garbled";
    Some(
        Finding::warning("guessed-encoding", message)
            .at(first.span, "")
            .help("if its code page is another, save it as UTF-8 first"),
    )
}
