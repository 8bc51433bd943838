//! Expressions in the EBNF of ISO/IEC 14977.

use std::collections::BTreeSet;

use abnf_compiler::diagnostic::{brief, enumerate, is_unprintable};
use abnf_compiler::grammar::{Case, Expr, ExprKind, Rule, RuleId};
use abnf_compiler::source::Span;
use abnf_compiler::{Encoding, Grammar, Sources};

use super::names::Names;
use super::phrase::{Binding, Phrase};
use crate::finding::Finding;
use crate::spelling;

/// The widest range that is written as its characters: all of printable ASCII.
const MAX_LISTED: u32 = 95;

/// Whether EBNF needs the body of this repetition twice, as in `x, { x }`.
fn doubles(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Repetition { min, max, .. } if min > 0 && max != Some(min))
}

/// The grammar with a rule for each repeated body that would otherwise double again at each level.
pub(super) fn with_helpers(mut grammar: Grammar) -> Grammar {
    fn hoist(expr: &Expr, owner: &Rule, rules: &mut Vec<Rule>) -> Expr {
        expr.map(|part| {
            let (body, mut nests) = (hoist(part, owner, rules), false);
            body.walk(&mut |inner| nests |= doubles(inner));
            if !(nests && doubles(expr)) {
                return body;
            }
            let (kind, span) = (ExprKind::Rule(RuleId(rules.len() as u32)), body.span);
            rules.push(owner.helper(body));
            Expr { kind, span }
        })
    }
    for index in 0..grammar.rules.len() {
        let owner = grammar.rules[index].clone();
        grammar.rules[index].body = hoist(&owner.body, &owner, &mut grammar.rules);
    }
    grammar
}

pub(super) struct Writer<'a> {
    names: &'a Names,
    sources: &'a Sources,
    encoding: Encoding,
    /// The values that only a special sequence could state.
    specials: BTreeSet<String>,
}

/// How one value of a string is written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    EitherCase,
    DoubleQuote,
    Plain,
    Special,
}

impl<'a> Writer<'a> {
    pub fn new(names: &'a Names, sources: &'a Sources, encoding: Encoding) -> Self {
        Self { names, sources, encoding, specials: BTreeSet::new() }
    }

    pub fn phrase(&mut self, expr: &Expr) -> Phrase {
        let mut parts: Vec<Phrase> =
            expr.parts().into_iter().map(|part| self.phrase(part)).collect();
        let span = expr.span;
        match &expr.kind {
            ExprKind::Text(text, case) => {
                self.string(&text.chars().map(u32::from).collect::<Vec<_>>(), *case, span)
            }
            ExprKind::Values(values) => self.string(values, Case::Sensitive, span),
            &ExprKind::Range(low, high) => {
                if high - low >= MAX_LISTED || (low..=high).any(|at| self.literal(at).is_none()) {
                    return self.special(spelling::range(low, high), span);
                }
                let each = (low..=high).map(|value| self.string(&[value], Case::Sensitive, span));
                Phrase::alternation(each.collect(), "| ")
            }
            ExprKind::Rule(rule) => Phrase::element(&self.names[*rule], span),
            ExprKind::Concatenation(_)
            | ExprKind::Capture(..)
            | ExprKind::Mark(_)
            | ExprKind::Counting(..) => Phrase::concatenation(parts, ","),
            ExprKind::Alternation(_) => Phrase::alternation(parts, "| "),
            ExprKind::Repetition { min, max, .. } => repetition(*min, *max, &parts[0]),
            ExprKind::Exception(..) => Phrase::exception(parts.remove(0), parts.remove(0)),
            ExprKind::Unknown => {
                Phrase::element(format!("? {} ?", spelling::prose(span, self.sources)), span)
            }
        }
    }

    /// The character for a value, if it can stand in quotes and be seen there.
    fn literal(&self, value: u32) -> Option<char> {
        let is_plain = |char: &char| match char.is_ascii() {
            true => !is_unprintable(*char),
            false => self.encoding != Encoding::Bytes && char.escape_debug().len() == 1,
        };
        char::from_u32(value).filter(is_plain)
    }

    fn string(&mut self, values: &[u32], case: Case, span: Span) -> Phrase {
        if values.is_empty() {
            return Phrase::element("( )", span);
        }
        let form = |&value: &u32| match self.literal(value) {
            Some('A'..='Z' | 'a'..='z') if case == Case::Insensitive => (Form::EitherCase, value),
            Some('"') => (Form::DoubleQuote, value),
            Some(_) => (Form::Plain, value),
            None => (Form::Special, value),
        };
        let forms: Vec<(Form, u32)> = values.iter().map(form).collect();
        let runs = forms.chunk_by(|a, b| a.0 == b.0 && a.0 != Form::EitherCase).map(|run| {
            let values = run.iter().map(|&(_, value)| value);
            let text: String = values.clone().filter_map(char::from_u32).collect();
            match run[0].0 {
                Form::EitherCase => {
                    let (upper, lower) = (text.to_uppercase(), text.to_lowercase());
                    Phrase::element(format!(r#"( "{upper}" | "{lower}" )"#), span)
                }
                Form::DoubleQuote => Phrase::element(format!("'{text}'"), span),
                Form::Plain => Phrase::element(format!("\"{text}\""), span),
                Form::Special => self.special(spelling::values(values), span),
            }
        });
        Phrase::concatenation(runs.collect(), ",")
    }

    fn special(&mut self, values: String, span: Span) -> Phrase {
        let phrase = Phrase::element(format!("? {values} ?"), span);
        self.specials.insert(values);
        phrase
    }

    /// The warning about the special sequences written so far.
    pub fn warning(&self) -> Option<Finding> {
        let values = enumerate(self.specials.iter().map(|values| brief(values)), "or");
        let help = "each is written as a special sequence, like `? %x0D ?`, which `abnf` reads \
                    and other tools do not";
        let message = format!("EBNF has no notation for {values}");
        (!values.is_empty()).then(|| Finding::warning("special-sequence", message).help(help))
    }
}

fn repetition(min: u32, max: Option<u32>, body: &Phrase) -> Phrase {
    let times = |count: u32, phrase: Phrase| match count {
        1 => phrase,
        _ => phrase.binding(Binding::Element).between(
            &format!("{count} * "),
            "",
            Binding::Repetition,
        ),
    };
    let bracket = |open, close| body.clone().between(open, close, Binding::Element);
    let further = match max {
        None => Some(bracket("{ ", " }")),
        Some(max) => (max > min).then(|| times(max - min, bracket("[ ", " ]"))),
    };
    let required = (min > 0 || further.is_none()).then(|| times(min, body.clone()));
    Phrase::concatenation(required.into_iter().chain(further).collect(), ",")
}
