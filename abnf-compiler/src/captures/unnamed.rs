//! What a variant's unnamed fields take: the elements of its alternative that are not fixed text.

use super::fit::Fitter;
use super::search::Scope;
use super::shape::{Blame, Fault, Field, rule_option};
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
            if let ([Expr { kind: ExprKind::Rule(rule), .. }], 2..) = (&elements[..], fields.len())
            {
                elements = self.varying(&self.grammar[*rule].body);
            }
            match (&elements[..], fields.len()) {
                ([], 1) => {}
                (_, count) if elements.len() == count => {
                    steps.push(Step::of(&self.item(elements[number], field)))
                }
                // `a *( SP a )` is one list.
                (&[.., last], 1)
                    if field.holder.is_list() && self.is_one_list(&elements, field) =>
                {
                    steps.push(Step::of(&self.item(last, field)));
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
        if steps.is_empty() {
            let message = format!(
                "`{owner}` is only fixed text, and has nothing for this field: remove it, or use a struct for what follows the keyword"
            );
            return Err(Fault::error(Blame::Type, message));
        }
        Ok(Selector::any(steps))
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

    /// What one of a field's items is in an element: in `[ SP a ]` and in `*( SP a )`, it is `a`.
    fn item(&self, element: &Expr, field: &Field) -> Expr {
        let is_list = field.holder.is_list();
        let (body, once) = match (&element.kind, list_element(element)) {
            (_, Some(item)) if is_list => return item.clone(),
            (ExprKind::Repetition { max: Some(1), body, .. }, None) => (body, true),
            (ExprKind::Repetition { body, .. }, None) if is_list || body.elements().len() > 1 => {
                (body, false)
            }
            _ => return element.clone(),
        };
        let items = body.elements();
        let varies = |item: &Expr| !self.judge.is_fixed(item);
        match (
            &self.varying(body)[..],
            items.iter().position(varies).zip(items.iter().rposition(varies)),
        ) {
            (&[only], _) if once && is_list => self.item(only, field),
            (&[only], _) => only.clone(),
            (all @ &[.., last], _) if is_list && self.is_one_list(all, field) => {
                self.item(last, field)
            }
            (_, Some((first, last))) if is_list || once => Expr::run(&items[first..=last]),
            (_, None) => (**body).clone(),
            _ => element.clone(),
        }
    }

    /// Whether each element is an item of the last, or a list of those.
    fn is_one_list(&self, elements: &[&Expr], field: &Field) -> bool {
        let item = self.item(elements[elements.len() - 1], field);
        elements
            .iter()
            .all(|element| element.is_like(&item) || self.item(element, field).is_like(&item))
    }
}
