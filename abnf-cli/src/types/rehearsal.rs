//! Trying whether values would survive writing, with nothing compiled.
//!
//! A value forgets white space, letter case and leading zeros, and in an ambiguous grammar those may
//! decide the parse. So sentences are parsed, changed as writing would change them, and parsed again.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::slice::from_ref;

use abnf_compiler::grammar::selector::{Selector, Step};
use abnf_compiler::grammar::spelling::{Given, Speller, matches};
use abnf_compiler::grammar::{Expr, ExprKind, Origin, Rule, RuleId};
use abnf_compiler::source::Span;
use abnf_compiler::{Diagnostic, Grammar, Limits, encode};
use abnf_runtime::__private::Record;

use super::model::{Form, Model};
use super::numbers;
use super::parts::{Cautions, Item, Kind, Part, Spelled};
use crate::interpreter::Interpreter;
use crate::text;

/// What the matches of a rule that was added are to a value.
enum Role {
    /// They are written as this, if that is known.
    Filler(Expr, Option<Vec<u8>>),
    /// The same, but the value knows that they were there.
    Flag(Expr, Option<Vec<u8>>),
    Text,
    Number(Expr),
    /// A type or a variant.
    Record,
    /// An iteration of this repetition, which is left out if it has no item.
    Iteration(Expr),
}

/// A change that writing makes.
struct Edit<'a> {
    range: Range<usize>,
    text: Vec<u8>,
    place: &'a Expr,
}

/// A value: each record and item in order, with its rule and its text.
type Value = Vec<(u32, Vec<u8>)>;

/// The grammar, with a rule for each part of the model.
struct Stage<'a> {
    model: &'a Model,
    speller: Speller<'a>,
    /// The rules from this index on are added. The types' come first.
    base: usize,
    grammar: Grammar,
    roles: HashMap<u32, Role>,
    /// The rules that are lists by recursion, each with the one added for it last.
    chains: HashMap<RuleId, RuleId>,
}

/// Adds to the cautions for each sentence that would not survive, and gives those sentences.
/// Any that passes the limits is dropped.
pub fn rehearse(
    model: &Model,
    grammar: &Grammar,
    (sentences, limits): (&mut Vec<Vec<u8>>, Limits),
    cautions: &mut Cautions,
) -> Result<Vec<Vec<u8>>, Box<Diagnostic>> {
    if sentences.is_empty() {
        return Ok(Vec::new());
    }
    let given = cautions.spelled.iter().flat_map(|it| Given::new(grammar, &it.selector, it.text));
    let given = Vec::from_iter(given);
    let stage = Stage::new(model, grammar, Speller::new(grammar, &given));
    let engine = Interpreter::new(&stage.grammar, limits)?;
    let read = |text: &[u8]| {
        let records = engine.parse(RuleId(stage.base as u32), text).ok()?;
        Some(stage.read(&records, text))
    };
    let (mut culprits, mut seen, mut failed) = (Vec::new(), HashSet::new(), Vec::new());
    sentences.retain(|sentence| {
        let Some((value, edits)) = read(sentence) else { return false };
        let survives = |count: &usize| {
            read(&edited(sentence, &edits[..*count])).is_some_and(|again| again.0 == value)
        };
        if edits.is_empty() || survives(&edits.len()) {
            return true;
        }
        failed.push(sentence.clone());
        if !edits.iter().any(|edit| seen.contains(&edit.place.span)) {
            let counts = Vec::from_iter(1..edits.len());
            let place = edits[counts.partition_point(survives)].place;
            seen.insert(place.span);
            culprits.push(place);
        }
        true
    });
    culprits.iter().for_each(|place| keep(place, grammar, cautions));
    Ok(failed)
}

fn edited(sentence: &[u8], edits: &[Edit<'_>]) -> Vec<u8> {
    let (mut text, mut at) = (Vec::new(), 0);
    for edit in edits {
        text.extend(sentence[at..edit.range.start].iter().chain(&edit.text));
        at = edit.range.end;
    }
    [&text, &sentence[at..]].concat()
}

/// Has optional white space written as one space. If that was tried, the value keeps the part's text.
fn keep(place: &Expr, grammar: &Grammar, cautions: &mut Cautions) {
    let count = cautions.spelled.len();
    cautions.spelled.retain(|spelled| spelled.place != place.span);
    let is_new = cautions.spelled.len() == count && matches(grammar, place, &[]);
    match is_new.then(|| spell(place, grammar)).flatten() {
        Some(spelled)
            if cautions.spelled.iter().all(|known| known.selector != spelled.selector) =>
        {
            cautions.spelled.push(spelled);
        }
        _ => drop(cautions.verbatim.insert(place.span)),
    }
}

fn spell(place: &Expr, grammar: &Grammar) -> Option<Spelled> {
    let uses = |rule: RuleId| {
        let mut found = Vec::new();
        Step::of(place).sites(&grammar[rule].body, &mut found);
        found
    };
    let owner = grammar.ids().find(|&rule| uses(rule).iter().any(|it| it.span == place.span))?;
    let is_shared = grammar.ids().any(|rule| rule != owner && !uses(rule).is_empty());
    let path = is_shared.then(|| Step::rule(owner)).into_iter().chain([Step::of(place)]);
    let selector = Selector::new([path.collect()]).text(grammar);
    let text =
        [" ", "\n", "\r\n"].into_iter().find(|it| Given::new(grammar, &selector, it).is_ok())?;
    Some(Spelled { place: place.span, selector, text })
}

impl<'a> Stage<'a> {
    fn new(model: &'a Model, grammar: &Grammar, speller: Speller<'a>) -> Self {
        let (base, roles, chains) = (grammar.rules.len(), HashMap::new(), HashMap::new());
        let mut stage = Self { model, speller, base, grammar: grammar.clone(), roles, chains };
        // Only the added rules need to give nodes.
        stage.grammar.rules.iter_mut().for_each(|rule| rule.origin = Origin::Core);
        model.types.iter().for_each(|ty| drop(stage.add(Some(Role::Record), ty.site.clone())));
        for (index, ty) in model.types.iter().enumerate() {
            let variants = ty.records.iter().filter(|_| ty.form == Form::Enum).map(|record| {
                let body = stage.part(&record.part, None);
                stage.add(Some(Role::Record), body)
            });
            let variants = Vec::from_iter(variants);
            stage.grammar.rules[base + index].body = stage.part(&ty.frame, Some(&variants));
        }
        stage.grammar.roots = vec![RuleId(base as u32)];
        stage
    }

    /// Adds a rule, and gives a reference that no option can mean, as it has no place in the text.
    fn add(&mut self, role: Option<Role>, body: Expr) -> Expr {
        let (rule, span) =
            (self.grammar.rules.len() as u32, Span { end: body.span.start, ..body.span });
        let origin = if role.is_some() { Origin::Own } else { Origin::Core };
        let helper = Rule { origin, ..self.grammar.rules[0].helper(body) };
        self.grammar.rules.push(helper);
        self.roles.extend(role.map(|role| (rule, role)));
        Expr { kind: ExprKind::Rule(RuleId(rule)), span }
    }

    fn spelling(&self, expr: &Expr) -> Option<Vec<u8>> {
        Some(encode(&self.speller.row(from_ref(expr)).ok()?.values, self.grammar.encoding))
    }

    /// The part's expression, with rules round what matters. An enum's choice is `variants`.
    fn part(&mut self, part: &Part, variants: Option<&[Expr]>) -> Expr {
        let expr = &part.expr;
        let kind = match (&part.kind, &expr.kind) {
            (Kind::Filler, ExprKind::Concatenation(parts)) if expr.elements().len() > 1 => {
                let filler = |expr: &Expr| Part { expr: expr.clone(), kind: Kind::Filler };
                ExprKind::Concatenation(
                    parts.iter().map(|it| self.part(&filler(it), None)).collect(),
                )
            }
            (Kind::Item(Item::Type), _) => match (variants, self.model.number(&self.grammar, expr))
            {
                (Some(variants @ [_, ..]), _) => ExprKind::Alternation(variants.to_vec()),
                (_, number) => ExprKind::Rule(RuleId(
                    (self.base + number.expect("each form has a type")) as u32,
                )),
            },
            (Kind::Filler | Kind::Item(_), _) => {
                let role = match part.kind {
                    Kind::Filler => Role::Filler(expr.clone(), self.spelling(expr)),
                    Kind::Item(Item::Flag) => Role::Flag(expr.clone(), self.spelling(expr)),
                    Kind::Item(Item::Number(_)) => Role::Number(expr.clone()),
                    _ => Role::Text,
                };
                return self.add(Some(role), expr.clone());
            }
            (Kind::Again, ExprKind::Rule(rule)) => ExprKind::Rule(self.chains[rule]),
            (Kind::Chain(body), &ExprKind::Rule(rule)) => {
                let own = RuleId(self.grammar.rules.len() as u32);
                self.add(None, expr.clone());
                self.chains.insert(rule, own);
                self.grammar.rules[own.index()].body = self.part(body, None);
                ExprKind::Rule(own)
            }
            (Kind::Group(parts), kind) => {
                let mut parts = Vec::from_iter(parts.iter().map(|part| self.part(part, variants)));
                match *kind {
                    ExprKind::Concatenation(_) => ExprKind::Concatenation(parts),
                    ExprKind::Alternation(_) => ExprKind::Alternation(parts),
                    ExprKind::Repetition { min, max, .. } => {
                        let role = (min == 0).then(|| Role::Iteration(expr.clone()));
                        ExprKind::Repetition {
                            min,
                            max,
                            body: Box::new(self.add(role, parts.remove(0))),
                        }
                    }
                    _ => self.add(None, parts.remove(0)).kind,
                }
            }
            (Kind::Again | Kind::Chain(_), _) => unreachable!("only a rule is a chain"),
        };
        Expr { kind, span: expr.span }
    }

    /// The value of a parse, and the changes that writing it would make to the text.
    fn read(&self, records: &[Record], text: &[u8]) -> (Value, Vec<Edit<'_>>) {
        let (mut value, mut edits, mut at) = (Vec::new(), Vec::new(), 0);
        let is_item = |record: &Record| {
            self.roles
                .get(&record.rule)
                .is_some_and(|it| !matches!(it, Role::Filler(..) | Role::Iteration(_)))
        };
        let counts = records.iter().scan(0, |count, record| {
            *count += usize::from(is_item(record));
            Some(*count)
        });
        let before = Vec::from_iter([0].into_iter().chain(counts));
        while let Some(&Record { rule, start, end, len }) = records.get(at) {
            let (range, items) =
                (start as usize..end as usize, before[at + len as usize] - before[at]);
            let (old, mut edit) = (&text[range.clone()], None);
            at += len as usize;
            match self.roles.get(&rule) {
                Some(Role::Filler(place, new)) => edit = new.clone().zip(Some(place)),
                Some(Role::Flag(place, new)) => {
                    value.push((rule, Vec::new()));
                    edit = new.clone().zip(Some(place));
                }
                Some(Role::Text) => value.push((rule, old.to_vec())),
                Some(Role::Number(place)) => {
                    let new = self.number(place, old);
                    value.push((rule, new.clone()));
                    edit = Some((new, place));
                }
                Some(Role::Iteration(place)) if items == 0 => {
                    edit = Some((Vec::new(), place));
                }
                role => {
                    let is_record = matches!(role, Some(Role::Record));
                    value.extend(is_record.then(|| (rule, items.to_le_bytes().to_vec())));
                    at -= len as usize - 1;
                }
            }
            let edit = edit.filter(|edit| edit.0 != old);
            edits.extend(edit.map(|(text, place)| Edit { range, text, place }));
        }
        (value, edits)
    }

    fn number(&self, place: &Expr, old: &[u8]) -> Vec<u8> {
        let encoding = self.grammar.encoding;
        let written = String::from_utf8_lossy(&text::external(old, encoding)).into_owned();
        let mut forms =
            numbers::forms(&written).map(|it| Vec::from_iter(it.bytes().map(u32::from)));
        let form = forms.find(|form| matches(&self.grammar, place, form));
        form.map_or_else(|| old.to_vec(), |form| encode(&form, encoding))
    }
}
