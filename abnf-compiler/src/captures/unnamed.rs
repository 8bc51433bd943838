//! What a variant's unnamed fields take: the elements of its alternative that are not fixed text.

use super::fit::Fitter;
use super::search::Scope;
use super::shape::{Blame, Fault, Field, Holder, Item, rule_option};
use crate::diagnostic::enumerate;
use crate::grammar::selector::{Selector, Step};
use crate::grammar::{Expr, ExprKind, list_element};

impl Fitter<'_> {
    /// The selector of an unnamed field that neither an option nor its type gives one.
    pub fn by_position(
        &self,
        (scope, owner): (&Scope, &str),
        fields: &[Field],
        number: usize,
    ) -> Result<Selector, Fault> {
        let (field, mut steps) = (&fields[number], Vec::new());
        for part in &scope.parts {
            let mut elements = self.varying(part);
            if let ([Expr { kind: ExprKind::Rule(rule), .. }], 2..) =
                (&elements.iter().copied().cloned().collect::<Vec<_>>()[..], fields.len())
            {
                elements = self.varying(&self.grammar[*rule].body);
            }
            match (&elements[..], fields.len()) {
                ([], 1) => {}
                (_, count) if elements.len() == count => {
                    steps.push(Step::of(self.item(elements[number], field)))
                }
                // `a *( SP a )` is one list.
                (&[.., last], 1)
                    if field.holder.is_list()
                        && self.all_are(&elements, self.item(last, field), field) =>
                {
                    steps.push(Step::of(self.item(last, field)));
                }
                _ => {
                    let texts: Vec<String> =
                        elements.iter().map(|&element| self.text(element)).collect();
                    let found = enumerate(texts.iter().map(|text| format!("`{text}`")), "and");
                    let found = if texts.is_empty() { "only fixed text".to_owned() } else { found };
                    let option = rule_option(texts.last().map_or("...", String::as_str));
                    let message = format!(
                        "`{owner}` holds {found}, so it is unclear what this field takes: give each such element a field, or say which with {option} on this one"
                    );
                    return Err(Fault::error(Blame::Type, message));
                }
            }
        }
        Ok(if steps.is_empty() { scope.selector() } else { Selector::any(steps) })
    }

    /// An expression as a selector names it.
    pub fn text(&self, expr: &Expr) -> String {
        Selector::any([Step::of(expr)]).text(self.grammar)
    }

    /// The elements of a sequence that are more than fixed text and white space.
    pub fn varying<'e>(&self, expr: &'e Expr) -> Vec<&'e Expr> {
        match expr.elements() {
            [only] => Vec::from_iter((!self.judge.is_fixed(only)).then_some(only)),
            items => items.iter().flat_map(|item| self.varying(item)).collect(),
        }
    }

    /// What one of a field's items is in an element: for `Option<T>` and `[ SP a ]`, it is `a`.
    fn item<'e>(&self, element: &'e Expr, field: &Field) -> &'e Expr {
        let optional = field.holder != Holder::One || field.default || field.item == Item::Presence;
        let (body, once) = match (&element.kind, list_element(element)) {
            (_, Some(item)) if field.holder.is_list() => return item,
            (ExprKind::Repetition { max: Some(1), body, .. }, None) if optional => (body, true),
            (ExprKind::Repetition { body, .. }, None) if field.holder.is_list() => (body, false),
            _ => return element,
        };
        match self.varying(body)[..] {
            [only] if once && field.holder.is_list() => self.item(only, field),
            [only] => only,
            ref all @ [.., last]
                if field.holder.is_list() && self.all_are(all, self.item(last, field), field) =>
            {
                self.item(last, field)
            }
            _ => body,
        }
    }

    fn all_are(&self, elements: &[&Expr], item: &Expr, field: &Field) -> bool {
        elements
            .iter()
            .all(|element| element.is_like(item) || self.item(element, field).is_like(item))
    }
}
