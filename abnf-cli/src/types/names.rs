//! Naming types, variants and fields.

use std::collections::HashSet;

use abnf_compiler::captures::Holder;
use abnf_compiler::grammar::names::function_name;
use abnf_compiler::grammar::{Expr, ExprKind, Origin, RuleId};

use super::lexicon::{Class, Lexicon};
use super::model::{Field, Form, Model, Record, Type};
use super::parts::{Item, Kind, Part};
use super::words::{Words, ordinal};

/// The names that a module's own types must not hide.
const RESERVED: [&str; 6] = ["Box", "Option", "Result", "Self", "String", "Vec"];

struct Namer<'a>(&'a Lexicon<'a>);

/// Names everything.
pub fn name(model: &mut Model, lexicon: &Lexicon<'_>) {
    let (namer, count) = (Namer(lexicon), model.types.len());
    let mut taken = HashSet::from(RESERVED.map(String::from));
    let mut words = vec![Words::default(); count];
    // A rule has the first right to its name.
    let (rules, parts): (Vec<_>, Vec<_>) =
        (0..count).partition(|&at| model.types[at].rule().is_some());
    for index in rules.into_iter().chain(parts.into_iter().rev()) {
        let names = namer.of_type(model, index, &words);
        words[index] = names[0].clone();
        model.types[index].name = claim(&names, &mut taken, Words::camel);
    }
    for ty in &mut model.types {
        for record in &mut ty.records {
            namer.fields(record, &words);
        }
        if ty.form == Form::Enum {
            namer.variants(ty, &words);
        }
    }
}

/// The first of `names` that is free, or else the first with a number.
fn claim(names: &[Words], taken: &mut HashSet<String>, write: fn(&Words) -> String) -> String {
    let numbered = (2..).map(|number| names[0].and(&Words::of(&number.to_string())));
    let mut all = names.iter().cloned().chain(numbered).map(|words| write(&words));
    all.find(|name| taken.insert(name.clone())).expect("the numbers have no end")
}

impl Namer<'_> {
    fn rule(&self, rule: RuleId) -> Words {
        Words::of(&self.0.grammar[rule].name)
    }

    fn of_type(&self, model: &Model, index: usize, types: &[Words]) -> Vec<Words> {
        let ty = &model.types[index];
        let (owner, with) =
            (self.rule(ty.owner), |words: &Words, word| words.and(&Words::of(word)));
        if ty.rule().is_some() {
            let labelled = match &self.0.grammar[ty.owner].origin {
                Origin::Imported(label) => Words::of(label).and(&owner),
                _ => owner.clone(),
            };
            return vec![owner.clone(), labelled, with(&owner, "value")];
        }
        let holds =
            |record: &&Record| record.fields.iter().any(|field| field.nested == Some(index));
        let holder = model.types.iter().flat_map(|ty| &ty.records).find(holds);
        let field = holder.iter().flat_map(|it| &it.fields).find(|it| it.nested == Some(index));
        let is_list = field.is_some_and(|field| field.slot.holder.is_list());
        let is_alone = holder.is_some_and(|record| record.fields.len() == 1)
            || field.is_some_and(|field| field.slot.rules().next().is_some());

        let own = Vec::from_iter(ty.records.iter().map(|it| self.marks(it, types).swap_remove(0)));
        let general = with(&owner, if is_list { "item" } else { "kind" });
        let mut names = Vec::from_iter(owner.singular().filter(|_| is_list && is_alone));
        names.extend(field.and_then(|field| field.slot.label.as_deref()).map(Words::of));
        match (ty.form, &own[..]) {
            (Form::Enum, [a, b]) if a.are_signs(b) => names = vec![Words::of("sign")],
            (Form::Enum, _) if is_alone => names.push(general.clone()),
            (Form::Enum, [a, b]) if a.len() + b.len() < 4 => names.push(with(a, "or").and(b)),
            (Form::Enum, _) => names.push(general.clone()),
            _ if is_list && is_alone => names.push(general.clone()),
            _ => names.push(with(&own[0], "part")),
        }
        names.extend([owner.and(&names[0]), general]);
        names
    }

    /// The words of fixed text, if it has any but those of separators.
    fn fixed(&self, expr: &Expr) -> Option<Words> {
        let text = self.0.spelling(expr).filter(|_| self.0.facts(expr).class == Class::Fixed)?;
        match expr.kind {
            ExprKind::Rule(rule) if !text.contains(char::is_alphanumeric) => Some(self.rule(rule)),
            _ => Some(Words::of(&text)),
        }
    }

    /// What a field is called, before any plural.
    fn field(&self, field: &Field, types: &[Words]) -> Words {
        let (slot, site) = (&field.slot, &field.slot.sites[0]);
        if let ExprKind::Rule(rule) = slot.rules().next().unwrap_or(site).kind
            && (self.0.grammar[rule].origin != Origin::Core || slot.label.is_none())
        {
            return self.rule(rule);
        }
        match (slot.item, &slot.label, field.nested) {
            (Item::Flag, ..) => self.fixed(site).unwrap_or(Words::of("flag")),
            (_, Some(label), _) => Words::of(label),
            (_, _, Some(nested)) => types[nested].clone(),
            (Item::Number(_), ..) => Words::of("number"),
            (Item::Truth, ..) => Words::of("value"),
            _ if self.0.is_data(site) => Words::of("data"),
            _ if self.0.facts(site).class == Class::Space => Words::of("space"),
            _ => {
                let mut is_digits = true;
                site.walk(&mut |expr| {
                    is_digits &= !expr.parts().is_empty() || self.0.facts(expr).digits.is_some();
                });
                Words::of(if is_digits { "digits" } else { "text" })
            }
        }
    }

    fn fields(&self, record: &mut Record, types: &[Words]) {
        let name = |field: &Field| {
            let (words, slot) = (self.field(field, types), &field.slot);
            // A rule round the whole list is named for the list already.
            let is_named_list = slot.within.first().is_some_and(|outer| {
                matches!(outer.kind, ExprKind::Rule(_)) && slot.holder != Holder::One
            }) && slot
                .sites
                .iter()
                .all(|site| slot.sites.iter().filter(|it| it.span == site.span).count() == 1);
            if slot.holder.is_list() && !is_named_list { words.plural() } else { words }
        };
        let (names, mut taken) = (Vec::from_iter(record.fields.iter().map(name)), HashSet::new());
        for (index, field) in record.fields.iter_mut().enumerate() {
            let alike = |names: &[Words]| {
                names.iter().filter(|it| **it == names[index.min(names.len() - 1)]).count()
            };
            let words = match (alike(&names), &field.slot.label) {
                (1, _) => names[index].clone(),
                (_, Some(label)) if Words::of(label) != names[index] => {
                    Words::of(label).and(&names[index])
                }
                _ => ordinal(alike(&names[..=index])).and(&names[index]),
            };
            field.name = claim(&[words], &mut taken, |words| function_name(&words.snake()));
        }
    }

    /// What tells a record from others, the most telling first. There is at least one.
    fn marks(&self, record: &Record, types: &[Words]) -> Vec<Words> {
        fn fillers<'p>(part: &'p Part, found: &mut Vec<&'p Expr>) {
            match (&part.kind, &part.expr.kind) {
                (Kind::Filler, ExprKind::Concatenation(parts)) => found.extend(parts),
                (Kind::Filler, _) => found.push(&part.expr),
                (Kind::Group(parts), ExprKind::Concatenation(_)) => {
                    parts.iter().for_each(|part| fillers(part, found));
                }
                (Kind::Item(Item::Text), ExprKind::Concatenation(parts)) => found.push(&parts[0]),
                _ => {}
            }
        }
        let (mut texts, mut marks) = (Vec::new(), Vec::new());
        if let ExprKind::Rule(rule) = record.part.expr.kind {
            marks.push(self.rule(rule));
        }
        fillers(&record.part, &mut texts);
        let is_word = |expr: &&Expr| {
            self.0.spelling(expr).is_some_and(|it| it.contains(char::is_alphanumeric))
        };
        let (keywords, signs): (Vec<_>, Vec<_>) = texts.into_iter().partition(is_word);
        marks.extend(keywords.into_iter().filter_map(|expr| self.fixed(expr)));
        marks.extend(record.fields.iter().map(|field| self.field(field, types)));
        marks.extend(signs.into_iter().filter_map(|expr| self.fixed(expr)));
        if marks.is_empty() {
            let text = self.0.spelling(&record.part.expr).filter(|text| !text.is_empty());
            marks.push(Words::of(text.as_deref().unwrap_or("empty")));
        }
        marks
    }

    /// Variants that would share a name get further marks, as long as those tell them apart.
    fn variants(&self, ty: &mut Type, types: &[Words]) {
        let marks = Vec::from_iter(ty.records.iter().map(|record| self.marks(record, types)));
        let mut taken = HashSet::from(["Self".to_owned()]);
        for (record, own) in ty.records.iter_mut().zip(&marks) {
            let rivals =
                marks.iter().filter(|other| !std::ptr::eq(*other, own) && other[0] == own[0]);
            let rivals = Vec::from_iter(rivals);
            let is_telling = |mark: &&Words| rivals.iter().all(|other| !other.contains(mark));
            let is_rare = |mark: &&Words| rivals.iter().any(|other| !other.contains(mark));
            let further =
                own[1..].iter().find(is_telling).or_else(|| own[1..].iter().find(is_rare));
            let first = match further.filter(|_| !rivals.is_empty()) {
                Some(mark) => own[0].and(mark),
                None => own[0].clone(),
            };
            let longer = own.get(1).map(|mark| first.and(mark));
            let names = Vec::from_iter([first].into_iter().chain(longer));
            record.name = claim(&names, &mut taken, Words::camel);
        }
    }
}
