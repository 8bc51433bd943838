//! The types of one module: which there are, and what each holds.

use std::collections::HashMap;

use abnf_compiler::grammar::selector::Element;
use abnf_compiler::grammar::{Expr, ExprKind, Grammar, Rule, RuleId};

use super::parts::{Divider, Item, Kind, Part};
use super::slots::Slot;

/// The types, the root's first and each after one that holds it.
pub struct Model {
    pub types: Vec<Type>,
    /// The index of the type of each form.
    numbers: HashMap<Element, usize>,
}

pub struct Type {
    pub name: String,
    /// What it stands for: a rule, or a part of `owner`.
    pub site: Expr,
    pub owner: RuleId,
    /// How many types lie round it, itself included.
    level: usize,
    /// Its body. In that of an enum, the choice is the only item.
    pub frame: Part,
    pub form: Form,
    /// One for each variant, or else one.
    pub records: Vec<Record>,
    pub selector: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Struct,
    /// A struct that holds its whole match.
    Whole,
    Enum,
}

/// A variant, or the fields of a struct.
pub struct Record {
    pub name: String,
    pub part: Part,
    pub fields: Vec<Field>,
    pub selector: Option<String>,
}

pub struct Field {
    pub name: String,
    pub slot: Slot,
    /// The index of its type, if that is one of these.
    pub nested: Option<usize>,
    /// Whether its name is written.
    pub is_named: bool,
    pub selector: Option<String>,
}

impl Type {
    /// The rule that it stands for, unless it stands for a part of one.
    pub fn rule(&self) -> Option<RuleId> {
        self.site.rule()
    }

    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.records.iter().flat_map(|record| &record.fields)
    }
}

impl Model {
    /// The types of `root`, at most `depth` levels deep. They have no names or selectors yet.
    pub fn new(divider: &mut Divider<'_>, root: RuleId, depth: usize) -> Self {
        let site = Expr { kind: ExprKind::Rule(root), span: divider.lexicon.grammar[root].span };
        let mut model = Self { types: Vec::new(), numbers: HashMap::new() };
        model.add(divider, &site, root, 1, depth);
        let mut next = 0;
        while let Some(&Type { level, owner, .. }) = model.types.get(next) {
            let mut records = std::mem::take(&mut model.types[next].records);
            for field in records.iter_mut().flat_map(|record| &mut record.fields) {
                if field.slot.item == Item::Type {
                    let site = &field.slot.sites[0];
                    let named = field.slot.rules().chain([site]).filter_map(Expr::rule);
                    let owner = named.last().unwrap_or(owner);
                    let known = model.number(divider.lexicon.grammar, site);
                    field.nested =
                        known.or_else(|| Some(model.add(divider, site, owner, level + 1, depth)));
                }
            }
            model.types[next].records = records;
            next += 1;
        }
        model
    }

    /// The index of the type of what is written as `site` is.
    pub fn number(&self, grammar: &Grammar, site: &Expr) -> Option<usize> {
        self.numbers.get(&form(grammar, site)).copied()
    }

    fn add(
        &mut self,
        divider: &mut Divider<'_>,
        site: &Expr,
        owner: RuleId,
        level: usize,
        depth: usize,
    ) -> usize {
        let is_text = level > depth || divider.cautions.untyped.contains(&Element::of(site));
        let whole = match divider.leaf(site) {
            Some(Kind::Item(item)) if !is_text => Some(item),
            leaf => (is_text || leaf.is_some()).then_some(Item::Text),
        };
        let frame = match whole {
            Some(item) => Part { expr: site.clone(), kind: Kind::Item(item) },
            None => body(divider, site),
        };
        let (form, mut parts) = match &divider.slots(&frame).list[..] {
            _ if whole.is_some() => (Form::Whole, vec![frame.clone()]),
            [only] if only.is_bare_choice() => {
                let choices = distinct(&only.sites[0]);
                (Form::Enum, choices.into_iter().map(|part| divider.part(part)).collect())
            }
            _ => (Form::Struct, vec![frame.clone()]),
        };
        if level >= depth {
            parts.iter_mut().for_each(flatten);
        }
        let frame = if form == Form::Enum { frame } else { parts[0].clone() };
        let record = |part: Part| {
            let (name, selector, is_named) = (String::new(), None, form != Form::Whole);
            let field =
                |slot| Field { name: name.clone(), slot, nested: None, is_named, selector: None };
            let fields = divider.slots(&part).list.into_iter().map(field).collect();
            Record { name, part, fields, selector }
        };
        let (name, records) = (String::new(), parts.into_iter().map(record).collect());
        let site = site.clone();
        self.numbers.insert(self::form(divider.lexicon.grammar, &site), self.types.len());
        self.types.push(Type { name, site, owner, level, frame, form, records, selector: None });
        self.types.len() - 1
    }
}

/// What sites share that share a type. A rule that cites another is the same as that.
fn form(grammar: &Grammar, site: &Expr) -> Element {
    let is_same = |a: &Rule, b: &Rule| a.body.span == b.body.span && a.body.is_like(&b.body);
    let first = |rule| grammar.ids().find(|&other| is_same(&grammar[other], &grammar[rule]));
    site.rule().and_then(first).map_or_else(|| Element::of(site), Element::Rule)
}

/// What a type holds. That of an alias holds what the other rule does.
fn body(divider: &mut Divider<'_>, site: &Expr) -> Part {
    let grammar = divider.lexicon.grammar;
    let aliases = std::iter::successors(site.rule(), |&rule| grammar[rule].body.rule());
    match aliases.take(grammar.rules.len()).last() {
        Some(rule) => divider.body(rule),
        None => divider.part(site),
    }
}

/// The alternatives of a choice, with each form once.
fn distinct(choice: &Expr) -> Vec<&Expr> {
    let mut found: Vec<&Expr> = Vec::new();
    for part in choice.alternatives() {
        if !found.iter().any(|known| known.is_like(part)) {
            found.push(part);
        }
    }
    found
}

/// Makes text of each type in a part.
fn flatten(part: &mut Part) {
    match &mut part.kind {
        Kind::Item(item @ Item::Type) => *item = Item::Text,
        Kind::Group(parts) => parts.iter_mut().for_each(flatten),
        Kind::Chain(body) => flatten(body),
        _ => {}
    }
}
