//! Reading a selector. Between its `/`, `.` and `..` it is ABNF.

use super::{Element, Selector, Spelling, Step};
use crate::diagnostic::{brief, escape};
use crate::grammar::{Case, RuleId};
use crate::source::{Excerpt, SourceId};
use crate::syntax::{self, Author, Bounds, Node, NodeKind};

/// Finds a rule by name, or says why there is none.
type Find<'a> = &'a dyn Fn(&str) -> Result<RuleId, String>;

impl Selector {
    /// Reads a selector, whose rules `find` looks up.
    ///
    /// # Errors
    ///
    /// A message that names the cause.
    pub fn read(text: &str, find: Find<'_>) -> Result<Self, String> {
        Ok(Self::new(Self::read_each(text, find)?.into_iter().flat_map(|path| path.0)))
    }

    /// The same as a selector for each path, in the order of the text.
    pub(in crate::grammar) fn read_each(text: &str, find: Find<'_>) -> Result<Vec<Self>, String> {
        let path = |path| split(path, b'.').into_iter().map(|text| step(text, find)).collect();
        split(text, b'/')
            .into_iter()
            .map(path)
            .map(|path: Result<_, _>| Ok(Self(vec![path?])))
            .collect()
    }
}

/// Splits at each separator outside quotes, groups, numbers and `..`.
fn split(text: &str, separator: u8) -> Vec<&str> {
    let (bytes, mut pieces) = (text.as_bytes(), Vec::new());
    let (mut start, mut at, mut depth, mut quoted, mut number) = (0, 0, 0, false, false);
    while let Some(&byte) = bytes.get(at) {
        let next = bytes.get(at + 1).copied().unwrap_or(b' ');
        number &= byte.is_ascii_alphanumeric() || byte == b'.' && next.is_ascii_hexdigit();
        match byte {
            b'"' => quoted = !quoted,
            _ if quoted || number => {}
            b'%' => number = true,
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth -= 1,
            b'.' if next == b'.' => at += 1,
            _ if byte == separator && depth == 0 => {
                pieces.push(text[start..at].trim());
                start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
    pieces.push(text[start..].trim());
    pieces
}

/// Whether a text can only be meant as the name of a rule.
pub(in crate::grammar) fn is_word(text: &str) -> bool {
    let in_name = |char: char| char.is_alphanumeric() || "-_:".contains(char);
    text.chars().all(in_name) && !text.starts_with(|char: char| char.is_ascii_digit())
}

fn step(text: &str, find: Find<'_>) -> Result<Step, String> {
    let (text, rest) = text.strip_suffix("..").map_or((text, false), |text| (text.trim(), true));
    if text.is_empty() {
        return Err(
            "a name is missing: write `a`, `a / b`, `a.b`, or elements as the grammar writes them"
                .to_owned(),
        );
    }
    // EBNF has names with spaces, and literals that ABNF could not quote.
    let literal = text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let literal =
        literal.filter(|inside| !inside.contains('"') || inside.matches('"').count() % 2 == 1);
    let elements = match (literal, find(text)) {
        (Some(inside), _) => {
            vec![Element::Literal(inside.chars().map(u32::from).collect(), Spelling::Any)]
        }
        (_, Ok(rule)) => vec![Element::Rule(rule)],
        (_, Err(message)) if is_word(text) => return Err(message),
        _ => match &elements(text, find)?[..] {
            [Element::Sequence(group)] if !rest => group.clone(),
            elements => elements.to_vec(),
        },
    };
    Ok(if rest { Step::Rest(elements) } else { Step::Run(elements) })
}

fn elements(text: &str, find: Find<'_>) -> Result<Vec<Element>, String> {
    let unreadable = |why: &str| format!("`{}` is not ABNF: {why}", escape(&brief(text)));
    // The empty string keeps a group at the front apart from elements in a row.
    let rule = format!("x = \"\" {}", text.replace(['\r', '\n'], " "));
    let parsed = syntax::abnf::parse(&Excerpt::whole(SourceId(0), &rule), Author::User);
    let [definition] = &parsed.definitions[..] else { return Err(unreadable("it is no element")) };
    if let Some(error) = definition.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
        return Err(unreadable(&escape(&error.message)));
    }
    match &definition.body.kind {
        NodeKind::Concatenation(parts) if definition.comments.is_empty() => {
            parts[1..].iter().map(|part| element(part, find)).collect()
        }
        _ => Err(unreadable("put `;` and `|` in quotes")),
    }
}

fn element(node: &Node, find: Find<'_>) -> Result<Element, String> {
    let all =
        |parts: &[Node]| parts.iter().map(|part| element(part, find)).collect::<Result<_, _>>();
    Ok(match &node.kind {
        NodeKind::Text(text, case) => {
            let spelling =
                if *case == Case::Sensitive { Spelling::Sensitive } else { Spelling::Any };
            Element::Literal(text.chars().map(u32::from).collect(), spelling)
        }
        NodeKind::Values(values) => Element::Literal(values.clone(), Spelling::Sensitive),
        NodeKind::Range(low, high) => Element::Range(*low, *high),
        NodeKind::Name(name) => Element::Rule(match &name.label {
            Some(label) => find(&format!("{label}:{}", name.text))?,
            None => find(&name.text)?,
        }),
        NodeKind::Concatenation(parts) => Element::Sequence(all(parts)?),
        NodeKind::Alternation(parts) => Element::Choice(all(parts)?),
        NodeKind::Repetition(Bounds { min, max }, body) => {
            Element::Repeat(*min, *max, Box::new(element(body, find)?))
        }
        NodeKind::List(Bounds { min, max }, body) => {
            Element::List(*min, *max, Box::new(element(body, find)?))
        }
        NodeKind::Exception(kept, refused) => {
            Element::Exception(Box::new([element(kept, find)?, element(refused, find)?]))
        }
        NodeKind::Prose(prose) => Element::Rule(find(prose)?),
        NodeKind::Invalid => Element::Unknown,
    })
}
