//! The HTTP working group's tests of parsing and serialising Structured Fields.
//!
//! Beside the grammar, four things that RFC 9651 says in words are done by hand: base64, that the last
//! of equal keys wins, that true is left out after a key, and that a decimal is rounded to three places.

use abnf_conformance::structured::*;
use abnf_conformance::{path, read};
use data_encoding::BASE32;
use serde_json::Value;

#[derive(Debug, PartialEq)]
enum Field<'a> {
    List(List<'a>),
    Dictionary(Dictionary<'a>),
    Item(ItemField<'a>),
}

const TRUE: BareItem<'_> = BareItem::SfBoolean(Boolean::True);

fn all<'a, T>(array: &'a Value, each: impl Fn(&'a Value) -> T) -> Vec<T> {
    array.as_array().unwrap().iter().map(each).collect()
}

fn bare_item(value: &Value) -> BareItem<'_> {
    let (inner, text) = (&value["value"], value["value"].as_str().unwrap_or_default());
    match (value, value["__type"].as_str()) {
        (Value::Number(number), _) if number.is_i64() => {
            BareItem::SfInteger(number.as_i64().unwrap())
        }
        (Value::Number(number), _) => {
            BareItem::SfDecimal((number.as_f64().unwrap() * 1e3).round_ties_even() / 1e3)
        }
        (Value::String(text), _) => BareItem::SfString(text.into()),
        (Value::Bool(true), _) => TRUE,
        (Value::Bool(false), _) => BareItem::SfBoolean(Boolean::False),
        (_, Some("token")) => BareItem::SfToken(text),
        (_, Some("binary")) => BareItem::SfBinary(BASE32.decode(text.as_bytes()).unwrap()),
        (_, Some("date")) => BareItem::SfDate(inner.as_i64().unwrap()),
        (_, Some("displaystring")) => BareItem::SfDisplay(text.into()),
        _ => panic!("{value} is no item"),
    }
}

fn parameters(value: &Value) -> Vec<Parameter<'_>> {
    all(value, |pair| Parameter {
        key: pair[0].as_str().unwrap(),
        value: Some(bare_item(&pair[1])),
    })
}

fn item(value: &Value) -> Item<'_> {
    Item { bare_item: bare_item(&value[0]), parameters: parameters(&value[1]) }
}

fn member(value: &Value) -> Member<'_> {
    match value[0] {
        Value::Array(_) => {
            Member::InnerList { items: all(&value[0], item), parameters: parameters(&value[1]) }
        }
        _ => Member::SfItem(item(value)),
    }
}

/// Keeps the last value of each key, in the place of the first.
fn merge<T>(pairs: &mut Vec<T>, key: fn(&T) -> &str) {
    for pair in std::mem::take(pairs) {
        match pairs.iter_mut().find(|known| key(known) == key(&pair)) {
            Some(known) => *known = pair,
            None => pairs.push(pair),
        }
    }
}

fn tidy_parameters(parameters: &mut Vec<Parameter<'_>>) {
    merge(parameters, |parameter| parameter.key);
    parameters
        .iter_mut()
        .for_each(|parameter| drop(parameter.value.take_if(|value| *value == TRUE)));
}

fn tidy_member(member: &mut Member<'_>) {
    match member {
        Member::SfItem(item) => tidy_parameters(&mut item.parameters),
        Member::InnerList { items, parameters } => {
            items
                .iter_mut()
                .map(|item| &mut item.parameters)
                .chain([parameters])
                .for_each(tidy_parameters);
        }
    }
}

impl<'a> Field<'a> {
    fn parse(kind: &str, raw: &'a str) -> Result<Self, abnf_runtime::Error> {
        let field = match kind {
            "list" => Self::List(List::parse(raw)?),
            "dictionary" => Self::Dictionary(Dictionary::parse(raw)?),
            _ => Self::Item(ItemField::parse(raw)?),
        };
        Ok(field.tidied())
    }

    fn expected(kind: &str, value: &'a Value) -> Self {
        let entry = |pair: &'a Value| Entry {
            member_key: pair[0].as_str().unwrap(),
            parameters: Vec::new(),
            value: Some(member(&pair[1])),
        };
        let field = match kind {
            "list" => Self::List(List { members: all(value, member) }),
            "dictionary" => Self::Dictionary(Dictionary { entries: all(value, entry) }),
            _ => Self::Item(ItemField { item: item(value) }),
        };
        field.tidied()
    }

    fn tidied(mut self) -> Self {
        match &mut self {
            Self::List(list) => list.members.iter_mut().for_each(tidy_member),
            Self::Item(field) => tidy_parameters(&mut field.item.parameters),
            Self::Dictionary(Dictionary { entries }) => {
                merge(entries, |entry| entry.member_key);
                for entry in entries {
                    match entry.value.take() {
                        Some(Member::SfItem(Item { bare_item, parameters }))
                            if bare_item == TRUE =>
                        {
                            entry.parameters = parameters
                        }
                        value => entry.value = value,
                    }
                    entry.value.iter_mut().for_each(tidy_member);
                    tidy_parameters(&mut entry.parameters);
                }
            }
        }
        self
    }

    fn written(&self) -> Option<String> {
        match self {
            Self::List(list) => list.to_text().ok(),
            Self::Dictionary(dictionary) => dictionary.to_text().ok(),
            Self::Item(item) => item.to_text().ok(),
        }
    }
}

fn cases(folder: &str) -> Vec<Value> {
    let names = path(folder)
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let files =
        names.filter(|name| name.ends_with(".json")).map(|name| read(&format!("{folder}/{name}")));
    files.flat_map(|text| serde_json::from_str::<Vec<Value>>(&text).unwrap()).collect()
}

/// The lines of a field, as one value.
fn joined(lines: &Value) -> Option<String> {
    lines.is_array().then(|| all(lines, |line| line.as_str().unwrap()).join(", "))
}

#[test]
fn each_field_is_parsed_or_refused_and_then_written_canonically() {
    let cases = cases("messages/structured-fields");
    for case in &cases {
        let (kind, raw) = (case["header_type"].as_str().unwrap(), joined(&case["raw"]).unwrap());
        let (parsed, name) = (Field::parse(kind, &raw), &case["name"]);
        if case["must_fail"] == true {
            assert!(parsed.is_err(), "{name}");
            continue;
        }
        let expected = Field::expected(kind, &case["expected"]);
        assert_eq!(parsed.as_ref(), Ok(&expected), "{name}");
        assert_eq!(
            expected.written(),
            joined(&case["canonical"]).or(joined(&case["raw"])),
            "{name}"
        );
    }
    assert_eq!(cases.len(), 1591);
}

#[test]
fn each_value_is_written_canonically_or_refused() {
    let cases = cases("messages/structured-fields/serialisation-tests");
    for case in &cases {
        let value = Field::expected(case["header_type"].as_str().unwrap(), &case["expected"]);
        assert_eq!(value.written(), joined(&case["canonical"]), "{}", case["name"]);
    }
    assert_eq!(cases.len(), 544);
}
