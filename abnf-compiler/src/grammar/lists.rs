//! Spells out `#` lists (RFC 9110, section 5.6.1).

use super::{Case, Expr, ExprKind};
use crate::options::Lists;
use crate::source::Span;
use crate::syntax::Bounds;

/// The optional white space round a list's commas.
pub(super) struct Ows {
    pub expr: Expr,
    /// Whether two in a row match no more than one does.
    pub absorbs_itself: bool,
}

impl Ows {
    /// Any number of spaces and tabs, for a grammar that has no `OWS`.
    pub fn standard(span: Span) -> Self {
        let build = Builder(span);
        let blanks = [0x20, 0x09].map(|value| build.expr(ExprKind::Values(vec![value])));
        let blank = build.expr(ExprKind::Alternation(blanks.into()));
        Self { expr: build.repeat(0, None, blank), absorbs_itself: true }
    }
}

/// The list as a plain expression, which holds `element` at most twice.
///
/// For a recipient, a whole run of commas is one separator. That way only real elements are
/// counted, and no input has two parses.
pub(super) fn expand(bounds: Bounds, element: Expr, ows: &Ows, lists: Lists, span: Span) -> Expr {
    let build = Builder(span);
    let space = || ows.expr.clone();
    let comma = build.expr(ExprKind::Text(",".to_owned(), Case::Sensitive));
    let separator = match lists {
        Lists::Sender => build.sequence(vec![space(), comma, space()]),
        Lists::Recipient if ows.absorbs_itself => {
            let commas = build.repeat(1, None, build.sequence(vec![space(), comma]));
            build.sequence(vec![commas, space()])
        }
        Lists::Recipient => build.repeat(1, None, build.sequence(vec![space(), comma, space()])),
    };
    let padding = (lists == Lists::Recipient).then(|| build.repeat(0, Some(1), separator.clone()));

    let mut whole = Vec::from_iter(padding.clone());
    if bounds.max != Some(0) {
        let mut elements = vec![element.clone()];
        if bounds.max != Some(1) {
            let (min, max) = (bounds.min.saturating_sub(1), bounds.max.map(|max| max - 1));
            elements.push(build.repeat(min, max, build.sequence(vec![separator, element])));
        }
        elements.extend(padding);
        match bounds.min {
            0 => whole.push(build.repeat(0, Some(1), build.sequence(elements))),
            _ => whole.extend(elements),
        }
    }
    build.sequence(whole)
}

/// What `list` is a list of, if it was written with `#`.
pub fn element(list: &Expr) -> Option<&Expr> {
    let (mut element, mut comma) = (None, false);
    list.walk(&mut |expr| match &expr.kind {
        ExprKind::Text(text, _) if expr.span == list.span => comma |= text == ",",
        _ if expr.span != list.span => element = element.or(Some(expr)),
        _ => {}
    });
    element.filter(|_| comma)
}

/// What stands between two elements of `list`, if [`expand`] has made it.
pub(super) fn separator(list: &Expr) -> Option<&Expr> {
    let (element, mut found) = (element(list)?, None);
    list.walk(&mut |expr| {
        if let ExprKind::Repetition { body, .. } = &expr.kind
            && let ExprKind::Concatenation(parts) = &body.kind
            && let [
                separator @ Expr {
                    kind: ExprKind::Concatenation(_) | ExprKind::Repetition { min: 1, .. },
                    ..
                },
                next,
            ] = &parts[..]
            && (separator.span, next.span) == (list.span, element.span)
        {
            found = Some(separator);
        }
    });
    found
}

/// Each form that a list of `element` may have been given, with the white space that `like` has.
pub(super) fn readings(bounds: Bounds, element: &Expr, like: &Expr) -> impl Iterator<Item = Expr> {
    let mut space = Ows::standard(like.span).expr;
    like.walk(&mut |expr| {
        if expr.span == like.span && matches!(expr.kind, ExprKind::Rule(_)) {
            space = expr.clone();
        }
    });
    let forms = [(Lists::Recipient, true), (Lists::Recipient, false), (Lists::Sender, false)];
    forms.into_iter().map(move |(lists, absorbs_itself)| {
        let ows = Ows { expr: space.clone(), absorbs_itself };
        expand(bounds, element.clone(), &ows, lists, like.span)
    })
}

/// Makes expressions that all point at the list.
struct Builder(Span);

impl Builder {
    fn expr(&self, kind: ExprKind) -> Expr {
        Expr { kind, span: self.0 }
    }

    fn repeat(&self, min: u32, max: Option<u32>, body: Expr) -> Expr {
        self.expr(ExprKind::Repetition { min, max, body: Box::new(body) })
    }

    fn sequence(&self, mut parts: Vec<Expr>) -> Expr {
        match parts.len() {
            0 => self.expr(ExprKind::Text(String::new(), Case::Sensitive)),
            1 => parts.remove(0),
            _ => self.expr(ExprKind::Concatenation(parts)),
        }
    }
}
