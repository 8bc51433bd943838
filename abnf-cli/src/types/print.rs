//! The module's text, laid out as rustfmt does by default.

use abnf_compiler::Grammar;
use abnf_compiler::emit::fenced;
use abnf_compiler::grammar::selector::{Selector, Step};

use super::attribute::{Attribute, literal};
use super::layout::Layout;
use super::model::{Field, Form, Model, Record, Type};

/// The widths of a line, and of the fields of a variant on one line.
pub const MAX_WIDTH: usize = 100;
const VARIANT_WIDTH: usize = 35;
const DOCS_WIDTH: usize = 80;

/// What stands above a module whose grammar has warnings of misreading.
pub const ALLOWANCE: &str =
    "#[allow(deprecated)] // `abnf check` has warnings on how this grammar is read";

/// The module of these types, under the lines of its attributes.
pub fn module(
    name: &str,
    attributes: Vec<String>,
    model: &Model,
    grammar: &Grammar,
    owned: bool,
) -> Vec<String> {
    let printer = Printer { grammar, layout: Layout::new(model, grammar, owned) };
    let mut lines =
        vec![format!("/// Parses and writes [`{0}`]({name}::{0}).", model.types[0].name)];
    lines.extend(attributes);
    lines.push(format!("pub mod {name} {{"));
    for (index, ty) in model.types.iter().enumerate() {
        lines.extend((index > 0).then(String::new));
        lines.extend(indented(printer.declaration(index, ty)));
    }
    lines.push("}".to_owned());
    lines
}

pub fn indented(lines: impl IntoIterator<Item = String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("    {line}"))
}

/// Lines between an opening and a closing one.
pub fn block(open: String, lines: impl IntoIterator<Item = String>, close: &str) -> Vec<String> {
    [open].into_iter().chain(indented(lines)).chain([close.to_owned()]).collect()
}

/// The attribute that gives a selector, for a line that is so many levels deep.
fn rule_option(selector: Option<&String>, level: usize) -> Vec<String> {
    let option = |text: &String| Attribute::new("abnf").with("rule", literal(text)).lines(level);
    selector.map_or(Vec::new(), option)
}

/// Alternatives broken into lines that fit a doc comment.
fn wrapped(text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in text.split_inclusive(" / ") {
        match lines
            .last_mut()
            .filter(|line| line.is_empty() || line.len() + word.len() < DOCS_WIDTH)
        {
            Some(line) => *line += word,
            None => lines.push(format!("  {word}")),
        }
    }
    lines.join("\n")
}

struct Printer<'a> {
    grammar: &'a Grammar,
    layout: Layout<'a>,
}

impl Printer<'_> {
    fn declaration(&self, index: usize, ty: &Type) -> Vec<String> {
        let (owner, name) = (&self.grammar[ty.owner], self.layout.name(index));
        let docs = match ty.rule() {
            Some(_) => owner.text.clone(),
            None => {
                let part = Selector::any([Step::of(&ty.site)]).text(self.grammar);
                format!("; In {}:\n{}", owner.name, wrapped(&part))
            }
        };
        let comment = |line: &str| format!("/// {line}").trim_end().to_owned();
        let mut lines = Vec::from_iter(fenced(&docs).lines().map(comment));
        lines.extend(rule_option(ty.selector.as_ref(), 1));
        lines.extend(ty.selector.is_none().then(|| "#[abnf]".to_owned()));
        lines.push("#[derive(Debug, Clone, PartialEq)]".to_owned());
        let fields = &ty.records[0].fields;
        lines.extend(match ty.form {
            Form::Whole => {
                vec![format!("pub struct {name}(pub {});", self.layout.type_of(&fields[0]))]
            }
            Form::Struct => {
                block(format!("pub struct {name} {{"), self.fields(fields, "pub ", 2), "}")
            }
            Form::Enum => block(format!("pub enum {name} {{"), self.variants(&ty.records), "}"),
        });
        lines
    }

    fn fields(&self, fields: &[Field], visibility: &str, level: usize) -> Vec<String> {
        let field = |field: &Field| {
            let (name, ty) = (format!("{visibility}{}:", field.name), self.layout.type_of(field));
            let mut lines = rule_option(field.selector.as_ref(), level);
            match 4 * level + name.len() + ty.len() + 2 <= MAX_WIDTH {
                true => lines.push(format!("{name} {ty},")),
                false => lines.extend([name, format!("    {ty},")]),
            }
            lines
        };
        fields.iter().flat_map(field).collect()
    }

    /// If some variants take one line and others more, no named fields share a line.
    fn variants(&self, records: &[Record]) -> Vec<String> {
        let all = |may_share| Vec::from_iter(records.iter().map(|it| self.variant(it, may_share)));
        let compact = all(true);
        let is_mixed =
            compact.iter().any(|it| it.len() == 1) && compact.iter().any(|it| it.len() > 1);
        if is_mixed { all(false) } else { compact }.concat()
    }

    fn variant(&self, record: &Record, may_share: bool) -> Vec<String> {
        let (Record { name, fields, .. }, mut lines) =
            (record, rule_option(record.selector.as_ref(), 2));
        let named = self.fields(fields, "", 3);
        let shared = named.join(" ").trim_end_matches(',').to_owned();
        let fits = |inside: &str, most| {
            inside.len() <= most && name.len() + inside.len() + 14 <= MAX_WIDTH
        };
        lines.extend(match &fields[..] {
            [] => vec![format!("{name},")],
            [only @ Field { is_named: false, .. }] => match self.layout.type_of(only) {
                ty if fits(&ty, MAX_WIDTH) => vec![format!("{name}({ty}),")],
                ty => block(format!("{name}("), [ty + ","], "),"),
            },
            _ if may_share && named.len() == fields.len() && fits(&shared, VARIANT_WIDTH) => {
                vec![format!("{name} {{ {shared} }},")]
            }
            _ => block(format!("{name} {{"), named, "},"),
        });
        lines
    }
}
