//! Attributes, and the options that the command's flags stand for.

use abnf_compiler::diagnostic::is_unprintable;
use abnf_compiler::{Input, Limits, Lists, Options};

use super::parts::Spelled;
use super::print::{MAX_WIDTH, block};
use crate::options::{ENCODINGS, LISTS, NOTATIONS, name_of};

/// The width of the options of an attribute on one line.
const OPTIONS_WIDTH: usize = 70;

/// An attribute with its options.
pub struct Attribute {
    path: &'static str,
    /// Each with its entries, if it has a list of them.
    options: Vec<(String, Vec<String>)>,
}

/// A string of Rust. It is raw where that is easier to read, and hides nothing.
pub fn literal(text: &str) -> String {
    let hashes = text.split(|char| char != '#').map(str::len).max().unwrap_or(0) + 1;
    let is_plain = !text.chars().any(|char| char != '\n' && is_unprintable(char) || char == '\t');
    let fence = if text.contains("\"#") { "#".repeat(hashes) } else { "#".to_owned() };
    match is_plain && hashes < 8 && text.contains(['"', '\\', '\n']) {
        true => format!("r{fence}\"{text}\"{fence}"),
        false => format!("{text:?}"),
    }
}

/// The name in an entry, which needs no quotes if it is an identifier.
fn key(text: &str) -> String {
    syn::parse_str::<syn::Ident>(text)
        .ok()
        .filter(|it| text.is_ascii() && it == text)
        .map_or_else(|| literal(text), |it| it.to_string())
}

impl Attribute {
    pub fn new(path: &'static str) -> Self {
        Self { path, options: Vec::new() }
    }

    /// That of a module that is read by these options, with a function for each hook.
    pub fn of_module(
        options: &Options,
        hooks: &[String],
        limits: Limits,
        spelled: &[Spelled],
    ) -> Self {
        let mut this = Self::new("abnf_runtime::abnf");
        for input in &options.inputs {
            this = match input {
                Input::File(path) => this.with("file", literal(path)),
                Input::Text(text) => this.with("grammar", literal(text)),
            };
        }
        let imports = options.imports.iter().map(|it| (&*it.label, literal(&it.path)));
        let counted = options.counted.iter().map(|it| (&*it.data, literal(&it.size)));
        let catch_alls =
            Vec::from_iter(options.only_unknown.iter().map(|it| literal(it))).join(", ");
        let lists = Some(options.lists).filter(|&lists| lists != Lists::default());
        let Limits { depth, work, memory } = Limits::DEFAULT;
        let limit = |given: u64, default: u64| (given != default).then(|| given.to_string());
        this.with_all("section", options.section.as_deref().map(literal))
            .with_all("notation", options.notation.map(|it| literal(name_of(NOTATIONS, it))))
            .with_all("encoding", options.encoding.map(|it| literal(name_of(ENCODINGS, it))))
            .with_all("lists", lists.map(|it| literal(name_of(LISTS, it))))
            .with_switch("strict", options.strict)
            .with_all("library", options.library.as_deref().map(literal))
            .with_entries("import", imports)
            .with_all("patch", options.patches.iter().map(|it| literal(it)))
            .with_entries("hooks", options.hooks.iter().map(String::as_str).zip(hooks.to_vec()))
            .with_entries("counted", counted)
            .with_all("only_unknown", (!catch_alls.is_empty()).then(|| format!("[{catch_alls}]")))
            .with_all("max_depth", limit(limits.depth.into(), depth.into()))
            .with_all("max_work", limit(limits.work.into(), work.into()))
            .with_all("max_memory", limit(limits.memory, memory))
            .with_switch("write", true)
            .with_entries(
                "spell",
                spelled.iter().map(|it| (&*it.selector, format!("{:?}", it.text))),
            )
    }

    pub fn with(self, name: &str, value: String) -> Self {
        self.with_all(name, [value])
    }

    fn with_all(mut self, name: &str, values: impl IntoIterator<Item = String>) -> Self {
        self.options.extend(values.into_iter().map(|it| (format!("{name} = {it}"), Vec::new())));
        self
    }

    fn with_switch(mut self, name: &str, is_on: bool) -> Self {
        self.options.extend(is_on.then(|| (name.to_owned(), Vec::new())));
        self
    }

    fn with_entries<'a>(
        mut self,
        name: &str,
        entries: impl Iterator<Item = (&'a str, String)>,
    ) -> Self {
        let entries =
            Vec::from_iter(entries.map(|(name, value)| format!("{} = {value}", key(name))));
        self.options.extend((!entries.is_empty()).then(|| (name.to_owned(), entries)));
        self
    }

    /// Its text, for a line that is so many levels deep.
    pub fn lines(&self, level: usize) -> Vec<String> {
        let option = |(name, entries): &(String, Vec<String>)| match entries.is_empty() {
            true => vec![name.clone()],
            false => list(name, entries.iter().map(|it| vec![it.clone()]).collect(), "", level + 1),
        };
        list(&format!("#[{}", self.path), self.options.iter().map(option).collect(), "]", level)
    }
}

/// `open(a, b)close` on one line if it fits, and else with a line for each item.
fn list(open: &str, mut items: Vec<Vec<String>>, close: &str, level: usize) -> Vec<String> {
    let inside = Vec::from_iter(items.iter().map(|item| item.join("\n"))).join(", ");
    let line = format!("{open}({inside}){close}");
    let is_short = items.len() == 1 || inside.len() <= OPTIONS_WIDTH;
    if is_short && 4 * level + line.len() < MAX_WIDTH && !inside.contains('\n') {
        return vec![line];
    }
    let last_lines = items.iter_mut().rev().skip(1).filter_map(|item| item.last_mut());
    last_lines.for_each(|line| line.push(','));
    block(format!("{open}("), items.concat(), &format!("){close}"))
}
