//! The attribute's options as flags, and loading the grammar that they describe.

use abnf_compiler::grammar::RuleId;
use abnf_compiler::grammar::names::function_name;
use abnf_compiler::{
    Code, Counted, Encoding, Grammar, Import, Input, Limits, Lists, Loaded, Notation, Options,
};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::console::{Console, Outcome, Status, Stop};
use crate::finding::Finding;

/// The path that stands for standard input.
pub const STDIN: &str = "-";

/// The form of a command's results.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Plain text.
    Text,
    /// JSON, one object a line.
    Json,
}

/// A rule that a Rust function stands for.
#[derive(Clone)]
pub struct Hook {
    /// The rule's name.
    pub rule: String,
    /// The function's path, if it is given.
    pub function: Option<String>,
}

/// The flags that decide what the grammar is.
#[derive(Args)]
#[command(next_help_heading = "Reading the grammar")]
pub struct Reading {
    /// A further file of the same grammar
    #[arg(long = "file", id = "file", value_name = "PATH")]
    files: Vec<String>,
    /// Further rules of the same grammar, after those of the files
    #[arg(long = "grammar", id = "grammar", value_name = "TEXT")]
    texts: Vec<String>,
    /// Another grammar, with its own namespace; PATH may end in #SECTION
    #[arg(long = "import", value_name = "LABEL=PATH", value_parser = import)]
    imports: Vec<Import>,
    /// A folder of documents, in which those that the grammar cites are looked for
    #[arg(long, value_name = "FOLDER")]
    library: Option<String>,
    /// Rules that replace or extend those of the files
    #[arg(long = "patch", value_name = "TEXT")]
    patches: Vec<String>,
    /// A rule that a Rust function stands for
    #[arg(long = "hook", value_name = "RULE[=FUNCTION]", value_parser = hook)]
    pub hooks: Vec<Hook>,
    /// A part that is as long as a number before it says
    #[arg(long, value_name = "DATA=SIZE", value_parser = counted)]
    counted: Vec<Counted>,
    /// A catch-all alternative that must not take its siblings' words
    #[arg(long, value_name = "RULE,…")]
    only_unknown: Vec<String>,
    /// The part to read of a whole document
    #[arg(long)]
    section: Option<String>,
    /// What a terminal value is [default: utf-8 if one is above %xFF, else bytes]
    #[arg(long, ignore_case = true, value_parser = one_of(ENCODINGS))]
    encoding: Option<Encoding>,
    /// How the grammar is written [default: by the file's extension, else abnf]
    #[arg(long, ignore_case = true, value_parser = one_of(NOTATIONS))]
    notation: Option<Notation>,
    /// How a # list is read
    #[arg(long, ignore_case = true, value_parser = one_of(LISTS), default_value = "recipient")]
    lists: Lists,
    /// Make every tolerated departure from the notation an error
    #[arg(long)]
    strict: bool,
}

/// The flag that chooses the roots.
#[derive(Args)]
pub struct Roots {
    /// Only these rules and those that they reach; faults in others are ignored
    #[arg(long, value_name = "RULE,…", value_delimiter = ',')]
    rules: Option<Vec<String>>,
}

/// The flags that limit one match.
#[derive(Args)]
#[command(next_help_heading = "Limits of a match")]
pub struct Budgets {
    /// Levels of nesting
    #[arg(long, value_name = "LEVELS", default_value_t = Limits::DEFAULT.depth)]
    max_depth: u32,
    /// The general engine's steps for each byte of input
    #[arg(long, value_name = "STEPS", default_value_t = Limits::DEFAULT.work)]
    max_work: u32,
    /// The general engine's memory
    #[arg(long, value_name = "BYTES", default_value_t = Limits::DEFAULT.memory)]
    max_memory: u64,
}

/// The names of the encodings.
pub const ENCODINGS: &[(&str, Encoding)] =
    &[("bytes", Encoding::Bytes), ("utf-8", Encoding::Utf8), ("utf-16", Encoding::Utf16)];
/// The names of the formats.
pub const FORMATS: &[(&str, Format)] = &[("text", Format::Text), ("json", Format::Json)];
/// The names of the notations.
pub const NOTATIONS: &[(&str, Notation)] = &[("abnf", Notation::Abnf), ("ebnf", Notation::Ebnf)];
/// The names of the readings of a list.
pub const LISTS: &[(&str, Lists)] = &[("recipient", Lists::Recipient), ("sender", Lists::Sender)];

/// Reads one of several names, in any letter case.
pub fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(|name| {
        let chosen = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&name));
        chosen.map(|choice| choice.1).ok_or("it is none of the possible values")
    })
}

/// A choice as its flag spells it.
pub fn name_of<T: PartialEq>(choices: &[(&'static str, T)], choice: T) -> &'static str {
    choices.iter().find(|named| named.1 == choice).map_or("", |named| named.0)
}

/// Reads a flag's value as Rust. `kind` says what it should be.
pub fn rust<T: syn::parse::Parse>(written: &str, kind: &str, console: &mut Console) -> Outcome<T> {
    syn::parse_str(written)
        .map_err(|_| console.fail(Status::Trouble, format!("`{written}` is not a Rust {kind}")))
}

/// Reads a grammar to work with. Warnings of tolerated forms are left to `check`.
pub fn load(options: &Options, console: &mut Console) -> Outcome<(Grammar, Loaded)> {
    let mut loaded = abnf_compiler::load(options);
    for diagnostic in &loaded.diagnostics {
        if diagnostic.is_error() || diagnostic.code == Code::LeftOut || diagnostic.code.is_doubt() {
            console.report(&Finding::from(diagnostic), &loaded.sources);
        }
    }
    Ok((loaded.grammar.take().ok_or(Stop::Reported)?, loaded))
}

fn import(written: &str) -> Result<Import, &'static str> {
    let parts = written.split_once('=').filter(|parts| !parts.0.is_empty() && !parts.1.is_empty());
    let (label, path) = parts.ok_or("write a label and a path, as in `URI=uri.abnf`")?;
    Ok(Import { label: label.to_owned(), path: path.to_owned() })
}

/// Splits selectors at each `separator` outside quotes.
fn split(selectors: &str, separator: char) -> impl Iterator<Item = String> {
    let mut quoted = false;
    let separates = move |char| {
        quoted ^= char == '"';
        char == separator && !quoted
    };
    selectors.split(separates).map(|selector| selector.trim().to_owned())
}

fn counted(written: &str) -> Result<Counted, &'static str> {
    match <[String; 2]>::try_from(split(written, '=').collect::<Vec<_>>()) {
        Ok([data, size]) if !data.is_empty() && !size.is_empty() => Ok(Counted { data, size }),
        _ => Err("write the data and its size, as in `chunk-data=chunk-size`"),
    }
}

fn hook(written: &str) -> Result<Hook, &'static str> {
    let (rule, function) = written.split_once('=').map_or((written, None), |(a, b)| (a, Some(b)));
    if rule.trim().is_empty() {
        return Err("write a rule's name");
    }
    Ok(Hook { rule: rule.trim().to_owned(), function: function.map(Into::into) })
}

impl Roots {
    /// The rules asked for: `rule` if the call names one, else those of the flag.
    pub fn or(&self, rule: Option<&String>) -> Option<Vec<String>> {
        rule.map(|rule| vec![rule.clone()]).or_else(|| self.rules.clone())
    }
}

impl Budgets {
    /// The limits that the flags set.
    pub fn limits(&self) -> Limits {
        Limits { depth: self.max_depth, work: self.max_work, memory: self.max_memory }
    }
}

impl Reading {
    /// The options for a grammar whose first file is `path`.
    pub fn options(&self, path: &str, rules: Option<Vec<String>>) -> Options {
        // As a file, standard input may be a whole document and in any encoding.
        let path = if cfg!(unix) && path == STDIN { "/dev/stdin" } else { path };
        let files = [path.to_owned()].into_iter().chain(self.files.clone()).map(Input::File);
        Options {
            selectors: false,
            base: Default::default(),
            inputs: files.chain(self.texts.iter().cloned().map(Input::Text)).collect(),
            imports: self.imports.clone(),
            library: self.library.clone(),
            patches: self.patches.clone(),
            hooks: self.hooks.iter().map(|hook| hook.rule.clone()).collect(),
            counted: self.counted.clone(),
            only_unknown: self.only_unknown.iter().flat_map(|list| split(list, ',')).collect(),
            rules,
            encoding: self.encoding,
            section: self.section.clone(),
            notation: self.notation,
            lists: self.lists,
            strict: self.strict,
        }
    }

    /// Each hook's function, as it is written and as Rust.
    pub fn hook_functions(&self, console: &mut Console) -> Outcome<Vec<(String, syn::Path)>> {
        let function = |Hook { rule, function }: &Hook| {
            let written = function.clone().unwrap_or_else(|| function_name(rule));
            rust(&written, "path", console).map(|path| (written, path))
        };
        self.hooks.iter().map(function).collect()
    }

    /// Reads the grammar whose first file is `path`, as [`load`] does.
    pub fn load(
        &self,
        path: &str,
        rules: Option<Vec<String>>,
        console: &mut Console,
    ) -> Outcome<(Grammar, Loaded)> {
        load(&self.options(path, rules), console)
    }

    /// Reads a grammar to run one rule of, which must do without hooks.
    pub fn load_runnable(
        &self,
        path: &str,
        rule: &str,
        console: &mut Console,
    ) -> Outcome<(Grammar, Loaded, RuleId)> {
        let (grammar, loaded) = self.load(path, Some(vec![rule.to_owned()]), console)?;
        let root = grammar.roots[0];
        let Some(hooked) = grammar.reached_hook(root) else {
            return Ok((grammar, loaded, root));
        };
        let name = grammar[hooked].qualified_name();
        let message =
            format!("`{name}` is a hook: a Rust function, which this command cannot call");
        let help = format!("write the rule out with `--patch '{name} = …'` in place of `--hook`");
        let error = Finding::error(Status::Trouble, message).at(grammar[hooked].span, "");
        console.report(&error.help(help), &loaded.sources);
        Err(Stop::Reported)
    }
}
