//! The values that a parse fills, worked out naively from the definitions.

use std::rc::Rc;

use abnf_runtime::ErrorKind;
use abnf_tests::Answer;

use crate::coding::REFUSED;
use crate::model::{CAPACITY, Case, Expr, Field, Holder, Item};
use crate::preferred::Node;

/// Types that overlap hold each level twice, so their values can be exponential.
const MAX_PARTS: usize = 500;

struct Filler<'a> {
    case: &'a Case,
    input: &'a [u8],
    parts: usize,
    /// The start of each text that does not convert.
    refused: Vec<usize>,
}

/// What `Debug` shows for the value of the root's type, unless that is too large.
pub fn value(root: &Node, case: &Case, input: &[u8]) -> Option<Answer<String>> {
    let mut filler = Filler { case, input, parts: 0, refused: Vec::new() };
    let value = filler.value(root)?;
    Some(filler.refused.iter().min().map_or(Ok(value), |&at| Err((at, ErrorKind::Convert))))
}

impl Filler<'_> {
    fn value(&mut self, node: &Node) -> Option<String> {
        self.parts += 1;
        let rule = node.rule.expect("no field names the hook");
        let (grammar, ty) = (&self.case.grammar, &self.case.types[rule]);
        if self.parts > MAX_PARTS {
            None
        } else if !ty.variants.is_empty() {
            let taken =
                |node: &&Rc<Node>| node.rule.is_some_and(|rule| ty.variants.contains(&rule));
            let Some(variant) = node.children.iter().find(taken) else {
                return Some(format!("Other({:?})", node.span));
            };
            let name = grammar.keyword(variant.rule?).to_uppercase();
            self.record(variant, &name, self.case.types[variant.rule?].unnamed)
        } else if let Expr::Rule(_) = grammar.rules[rule] {
            Some(format!("R{rule}({})", self.value(&node.children[0])?))
        } else if grammar.number == Some(rule) {
            Some(format!("R{rule}({})", self.item(Item::Number, node)?))
        } else if ty.fields.is_empty() {
            Some(format!("R{rule}({:?})", node.span))
        } else {
            self.record(node, &format!("R{rule}"), false)
        }
    }

    /// A struct or a variant with the fields of the node's type.
    fn record(&mut self, node: &Node, name: &str, unnamed: bool) -> Option<String> {
        let (ty, mut fields) = (&self.case.types[node.rule?], Vec::new());
        let named: Vec<usize> = ty.fields.iter().map(|field| field.rule).collect();
        for field in &ty.fields {
            let occurs_outside = self.case.grammar.most(node.rule?, field.rule, &named) > 0;
            let taken = outermost(node, field.rule, if occurs_outside { &named } else { &[] });
            fields.push((format!("r{}", field.rule), self.field(field, &taken)?));
        }
        if ty.spanned {
            fields.extend([
                ("at".into(), format!("{:?}", node.span)),
                ("skipped".into(), "0".into()),
            ]);
        }
        let shown = |(name, value)| if unnamed { value } else { format!("{name}: {value}") };
        Some(match Vec::from_iter(fields.into_iter().map(shown)).join(", ") {
            fields if fields.is_empty() => name.to_owned(),
            fields if unnamed => format!("{name}({fields})"),
            fields => format!("{name} {{ {fields} }}"),
        })
    }

    fn field(&mut self, field: &Field, taken: &[&Node]) -> Option<String> {
        let items = taken.iter().map(|node| self.item(field.item, node));
        let items: Vec<String> = items.collect::<Option<_>>()?;
        if let Holder::Array(count) = field.holder {
            assert_eq!(items.len(), count as usize, "the model miscounts");
        }
        Some(match (field.holder, &items[..]) {
            (Holder::Option, []) => "None".to_owned(),
            (Holder::Option, _) => format!("Some({})", items.concat()),
            (Holder::Default, []) => "99..99".to_owned(),
            (Holder::One | Holder::Default, _) => items.concat(),
            (Holder::Bounded, _) if items.len() > CAPACITY => return None,
            (Holder::Array(_) | Holder::Vec | Holder::Bounded, _) => {
                format!("[{}]", items.join(", "))
            }
        })
    }

    fn item(&mut self, item: Item, node: &Node) -> Option<String> {
        match item {
            Item::Span => Some(format!("{:?}", node.span)),
            Item::Nested => self.value(node),
            Item::Number => {
                let number = str::from_utf8(&self.input[node.span.clone()]).ok()?.parse::<i16>();
                self.refused.extend(number.is_err().then_some(node.span.start));
                Some(number.unwrap_or(0).to_string())
            }
            Item::Coded => {
                let text = &self.input[node.span.clone()];
                self.refused.extend((text == REFUSED).then_some(node.span.start));
                Some(format!("Coded({:?})", Vec::from_iter(text.iter().rev())))
            }
        }
    }
}

fn outermost<'a>(node: &'a Node, target: usize, others: &[usize]) -> Vec<&'a Node> {
    let found = node.children.iter().flat_map(|node| match node.rule {
        Some(rule) if rule == target => vec![&**node],
        Some(rule) if !others.contains(&rule) => outermost(node, target, others),
        _ => Vec::new(),
    });
    found.collect()
}
