//! Naming types, variants and fields.

use std::collections::HashSet;

use abnf_compiler::grammar::names::function_name;
use abnf_compiler::grammar::{Expr, ExprKind, Origin, RuleId};

use super::lexicon::{Class, Lexicon};
use super::model::{Field, Form, Model, Record, Type};
use super::parts::{Item, Kind, Part};
use super::words::Words;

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

/// The outermost rule round a field's places, other than the one that its variant stands for.
fn outermost<'a>(record: &Record, field: &'a Field) -> Option<&'a Expr> {
    field.slot.rules().find(|outer| outer.span != record.part.expr.span)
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

    /// The words of fixed text, unless it is only separators. Signs are called after their rule.
    fn fixed(&self, expr: &Expr) -> Option<Words> {
        let is_fixed = |expr: &&Expr| self.0.facts(expr).class == Class::Fixed;
        let text = self.0.spelling(Some(expr).filter(is_fixed)?)?;
        match expr.elements().iter().find(is_fixed).and_then(Expr::rule) {
            Some(rule) if !text.contains(char::is_alphanumeric) => Some(self.rule(rule)),
            _ => Some(Words::of(&text)),
        }
    }

    /// What a field is called, before any plural.
    fn field(&self, record: &Record, field: &Field, types: &[Words]) -> Words {
        let (slot, site) = (&field.slot, &field.slot.sites[0]);
        let is_space = self.0.facts(site).class == Class::Space;
        let mut twins = record.fields.iter().filter(|other| other.slot.sites[0].is_like(site));
        let are_labelled = twins.all(|twin| twin.slot.label.is_some());
        let label = slot.label.as_ref().filter(|_| are_labelled && !is_space);
        if let Some(rule) = outermost(record, field).unwrap_or(site).rule()
            && (self.0.grammar[rule].origin != Origin::Core || label.is_none())
        {
            return self.rule(rule);
        }
        match (slot.item, label, field.nested) {
            (Item::Flag, ..) => self.fixed(site).unwrap_or(Words::of("flag")),
            (_, Some(label), _) => Words::of(label),
            (_, _, Some(nested)) => types[nested].clone(),
            (Item::Number(_), ..) => Words::of("number"),
            (Item::Truth, ..) => Words::of("value"),
            _ if self.0.is_data(site) => Words::of("data"),
            _ if is_space => Words::of("space"),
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
            let (words, slot) = (self.field(record, field, types), &field.slot);
            // A rule round the whole list is named for the list already.
            let is_named = outermost(record, field).is_some_and(|outer| slot.lies_whole_in(outer));
            if slot.holder.is_list() && !is_named { words.plural() } else { words }
        };
        let (names, mut taken) = (Vec::from_iter(record.fields.iter().map(name)), HashSet::new());
        let labels =
            Vec::from_iter(record.fields.iter().map(|it| it.slot.label.as_deref().map(Words::of)));
        for (index, field) in record.fields.iter_mut().enumerate() {
            let (own, alike) = (
                &names[index],
                Vec::from_iter((0..names.len()).filter(|&at| names[at] == names[index])),
            );
            let are_labelled =
                alike.iter().all(|&at| labels[at].as_ref().is_some_and(|it| it != own));
            let words = match &labels[index] {
                _ if alike.len() == 1 => own.clone(),
                Some(label) if are_labelled => label.and(own),
                _ => own.ranked(alike.partition_point(|&at| at < index), alike.len()),
            };
            field.name = claim(&[words], &mut taken, |words| function_name(&words.snake()));
        }
    }

    /// Adds the fixed texts that each match has. Single values in a row are one.
    fn fixed_texts(&self, part: &Part, found: &mut Vec<Expr>) {
        let is_value = |expr: &Expr| matches!(expr.kind, ExprKind::Values(_));
        let row = match (&part.kind, part.expr.elements()) {
            (Kind::Group(parts), [_, _, ..]) => {
                Vec::from_iter(parts.iter().map(|it| it.expr.clone()))
            }
            (Kind::Filler, row) | (Kind::Item(Item::Text), row @ [_, _, ..]) => row.to_vec(),
            _ => Vec::new(),
        };
        let runs = row.chunk_by(|a, b| is_value(a) && is_value(b)).map(Expr::run);
        found.extend(runs.filter(|run| self.0.facts(run).is_filler()));
    }

    /// What tells a record from others, the most telling first. There is at least one.
    fn marks(&self, record: &Record, types: &[Words]) -> Vec<Words> {
        let (mut texts, mut marks) = (Vec::new(), Vec::new());
        if let ExprKind::Rule(rule) = record.part.expr.kind {
            marks.push(self.rule(rule));
        }
        self.fixed_texts(&record.part, &mut texts);
        let is_word = |expr: &&Expr| {
            self.0.spelling(expr).is_some_and(|it| it.contains(char::is_alphanumeric))
        };
        let (keywords, signs): (Vec<_>, Vec<_>) = texts.iter().partition(is_word);
        marks.extend(keywords.into_iter().filter_map(|expr| self.fixed(expr)));
        // In `"-" term` the sign is what matters.
        let leads = |sign: &&&Expr| {
            record.fields.len() == 1 && sign.span == record.part.expr.elements()[0].span
        };
        marks.extend(signs.first().filter(leads).and_then(|sign| self.fixed(sign)));
        marks.extend(record.fields.iter().map(|field| self.field(record, field, types)));
        marks.extend(signs.into_iter().filter_map(|expr| self.fixed(expr)));
        if marks.is_empty() {
            let text = self.0.spelling(&record.part.expr).filter(|text| !text.is_empty());
            let blank =
                if self.0.facts(&record.part.expr).reaches.space { "space" } else { "empty" };
            marks.push(Words::of(text.as_deref().unwrap_or(blank)));
        }
        marks
    }

    /// Variants that would share a name get further marks, as long as those tell them apart.
    fn variants(&self, ty: &mut Type, types: &[Words]) {
        let mut marks = Vec::from_iter(ty.records.iter().map(|record| self.marks(record, types)));
        Words::of(&ty.name)
            .trim_shared(Vec::from_iter(marks.iter_mut().map(|marks| &mut marks[0])));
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
