//! What each field is in Rust: text or bytes, borrowed or owned, boxed or in place.

use std::collections::HashSet;

use abnf_compiler::captures::Holder;
use abnf_compiler::grammar::{Expr, ExprKind};
use abnf_compiler::graph::{self, Components};
use abnf_compiler::regular::{Fuel, Languages};
use abnf_compiler::{Encoding, Grammar};

use super::model::{Field, Form, Model, Record};
use super::parts::Item;

/// How many bytes a variant may be larger than the next, as Clippy has it.
const MAX_EXCESS: usize = 200;
/// The steps for asking whether a part is always UTF-8.
const FUEL: usize = 5_000;
/// The ranges of each form of a character in UTF-8 (RFC 3629, section 4).
const UTF8: [&[(u32, u32)]; 9] = {
    const TAIL: (u32, u32) = (0x80, 0xBF);
    [
        &[(0, 0x7F)],
        &[(0xC2, 0xDF), TAIL],
        &[(0xE0, 0xE0), (0xA0, 0xBF), TAIL],
        &[(0xE1, 0xEC), TAIL, TAIL],
        &[(0xED, 0xED), (0x80, 0x9F), TAIL],
        &[(0xEE, 0xEF), TAIL, TAIL],
        &[(0xF0, 0xF0), (0x90, 0xBF), TAIL, TAIL],
        &[(0xF1, 0xF3), TAIL, TAIL, TAIL],
        &[(0xF4, 0xF4), (0x80, 0x8F), TAIL, TAIL],
    ]
};

/// The Rust types of one model's fields. A field is known by its address.
pub struct Layout<'a> {
    model: &'a Model,
    owned: bool,
    /// For each type, whether it has a lifetime.
    pub borrows: Vec<bool>,
    bytes: HashSet<*const Field>,
    boxed: HashSet<*const Field>,
}

impl<'a> Layout<'a> {
    pub fn new(model: &'a Model, grammar: &Grammar, owned: bool) -> Self {
        let owned = owned || grammar.encoding == Encoding::Utf16;
        let types = || model.types.iter().enumerate();
        let is_text = |field: &&Field| field.slot.item == Item::Text;
        let nested =
            Vec::from_iter(types().map(|it| it.1.fields().filter_map(|it| it.nested).collect()));
        let texts =
            types().filter(|it| !owned && it.1.fields().any(|it| is_text(&it))).map(|it| it.0);
        let borrows = graph::reachable(&graph::reversed(&nested), texts);

        let mut unicode = Unicode::new(grammar);
        let texts = types().flat_map(|it| it.1.fields()).filter(is_text);
        let bytes = texts.filter(|field| !unicode.holds(&field.slot.sites[0]));
        let bytes = bytes.map(std::ptr::from_ref).collect();
        let mut layout = Self { model, owned, borrows, bytes, boxed: HashSet::new() };
        layout.add_boxes();
        layout
    }

    /// Boxes what leads back to a type round it, and what makes one variant much the largest.
    fn add_boxes(&mut self) {
        let types = &self.model.types;
        let in_place = |field: &Field| field.nested.filter(|_| field.slot.holder != Holder::Many);
        let mut edges: Vec<Vec<usize>> =
            types.iter().map(|ty| ty.fields().filter_map(in_place).collect()).collect();
        let components = Components::new(&edges);
        for (index, ty) in types.iter().enumerate() {
            let leads_back = |to: usize| to <= index && components.together(index, to);
            let fields = ty.fields().filter(|field| in_place(field).is_some_and(leads_back));
            self.boxed.extend(fields.map(std::ptr::from_ref));
            edges[index].retain(|&to| !leads_back(to));
        }
        let mut sizes = vec![0; types.len()];
        graph::settle(&edges, |index| {
            let ty = &types[index];
            let size = loop {
                let mut records =
                    Vec::from_iter(ty.records.iter().map(|it| (self.size(it, &sizes), it)));
                records.sort_by_key(|record| record.0);
                let (size, largest) = records.pop().expect("a type has a record");
                let is_outsized = records.last().is_some_and(|next| size > next.0 + MAX_EXCESS);
                let fields = largest.fields.iter().filter(|field| in_place(field).is_some());
                let fields = fields.filter(|field| !self.is_boxed(field) && is_outsized);
                match fields.max_by_key(|field| field.nested.map(|nested| sizes[nested])) {
                    Some(field) => self.boxed.insert(field),
                    None => break size + usize::from(ty.form == Form::Enum) * size_of::<u64>(),
                };
            };
            std::mem::replace(&mut sizes[index], size) != size
        });
    }

    fn is_boxed(&self, field: &Field) -> bool {
        self.boxed.contains(&std::ptr::from_ref(field))
    }

    /// Roughly, in bytes.
    fn size(&self, record: &Record, types: &[usize]) -> usize {
        let size = |field: &Field| {
            let item = match (field.slot.item, field.nested) {
                (_, Some(nested)) if !self.is_boxed(field) => types[nested],
                (Item::Text, _) => 16 + usize::from(self.owned) * 8,
                _ => 8,
            };
            match field.slot.holder {
                Holder::Many => 24,
                Holder::Array(Some(len)) => item.saturating_mul(len as usize),
                _ => item,
            }
        };
        record.fields.iter().map(size).fold(0, usize::saturating_add).min(u32::MAX as usize)
    }

    /// The name of the type at `index`, with its lifetime.
    pub fn name(&self, index: usize) -> String {
        format!("{}{}", self.model.types[index].name, if self.borrows[index] { "<'a>" } else { "" })
    }

    pub fn type_of(&self, field: &Field) -> String {
        let is_bytes = self.bytes.contains(&std::ptr::from_ref(field));
        let item = match (field.slot.item, field.nested) {
            (_, Some(nested)) if self.is_boxed(field) => format!("Box<{}>", self.name(nested)),
            (_, Some(nested)) => self.name(nested),
            (Item::Flag, _) => return "bool".to_owned(),
            (Item::Truth, _) => "bool".to_owned(),
            (Item::Number(name), _) => name.to_owned(),
            _ => [["&'a str", "&'a [u8]"], ["String", "Box<[u8]>"]][usize::from(self.owned)]
                [usize::from(is_bytes)]
            .to_owned(),
        };
        match field.slot.holder {
            Holder::One => item,
            Holder::Option => format!("Option<{item}>"),
            Holder::Array(Some(len)) => format!("[{item}; {len}]"),
            _ => format!("Vec<{item}>"),
        }
    }
}

/// Tells whether each match of a part is sure to be Unicode.
struct Unicode<'a> {
    grammar: &'a Grammar,
    languages: Option<Languages>,
    rules: Vec<bool>,
}

impl<'a> Unicode<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let (languages, rules) = (Languages::new(grammar).ok(), vec![true; grammar.rules.len()]);
        let mut this = Self { grammar, languages, rules };
        graph::settle(&grammar.references(), |index| {
            let rule = &grammar.rules[index];
            let now = this.rules[index] && rule.hook.is_none() && this.holds(&rule.body);
            std::mem::replace(&mut this.rules[index], now) != now
        });
        this
    }

    fn holds(&mut self, expr: &Expr) -> bool {
        match &expr.kind {
            _ if self.grammar.encoding != Encoding::Bytes => true,
            ExprKind::Rule(rule) => self.rules[rule.index()],
            ExprKind::Range(_, high) => *high < 0x80,
            ExprKind::Values(values) if values.iter().all(|&value| value < 0x80) => true,
            ExprKind::Values(_) => self.is_proved(expr),
            _ => expr.parts().into_iter().all(|part| self.holds(part)) || self.is_proved(expr),
        }
    }

    fn is_proved(&mut self, site: &Expr) -> bool {
        let expr = |kind| Expr { kind, span: site.span };
        let form = |ranges: &[(u32, u32)]| {
            let ranges = ranges.iter().map(|&(low, high)| expr(ExprKind::Range(low, high)));
            expr(ExprKind::Concatenation(ranges.collect()))
        };
        let body = Box::new(expr(ExprKind::Alternation(UTF8.map(form).into())));
        let utf8 = expr(ExprKind::Repetition { min: 0, max: None, body });
        let includes = |it: &mut Languages| it.includes(&utf8, site, &mut Fuel(FUEL)).ok();
        self.languages.as_mut().and_then(includes) == Some(true)
    }
}
