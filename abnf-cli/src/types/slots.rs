//! The fields that a divided expression needs, and how many items each holds.

use abnf_compiler::captures::Holder;
use abnf_compiler::grammar::selector::Element;
use abnf_compiler::grammar::{Expr, ExprKind, list_element};

use super::lexicon::{Class, Lexicon, is_keyword};
use super::parts::{Cautions, Item, Kind, Part};

/// The longest array. Beyond it, a count makes a list.
const MAX_ARRAY: u32 = 16;

/// What one field takes.
#[derive(Clone)]
pub struct Slot {
    /// Its places, which are all written alike.
    pub sites: Vec<Expr>,
    pub item: Item,
    pub holder: Holder,
    may_be_empty: bool,
    /// Whether fixed text comes and goes with it.
    is_marked: bool,
    /// The rules and repetitions round its places, the outermost first.
    pub within: Vec<Expr>,
    /// How many of those rules lie inside one item of its list.
    item_rules: usize,
    /// The keyword before it.
    pub label: Option<String>,
}

/// The fields of a part.
#[derive(Default)]
pub struct Slots {
    pub list: Vec<Slot>,
    /// Whether each match has fixed text that is more than a separator.
    pub is_marked: bool,
}

impl Slot {
    /// The rules round its places, the outermost first.
    pub fn rules(&self) -> impl Iterator<Item = &Expr> {
        self.within.iter().filter(|outer| matches!(outer.kind, ExprKind::Rule(_)))
    }

    /// Whether one match of a rule round it holds all its items.
    pub fn lies_whole_in(&self, rule: &Expr) -> bool {
        self.rules().skip_while(|outer| outer.span != rule.span).count() > self.item_rules
    }

    /// Whether it is a choice that is always there and has no name of its own.
    pub fn is_bare_choice(&self) -> bool {
        matches!(self.sites[0].kind, ExprKind::Alternation(_))
            && self.item == Item::Type
            && self.holder == Holder::One
            && self.within.is_empty()
    }

    /// Whether its items alone tell how often a part that holds it is repeated.
    pub fn can_repeat(&self, min: u32, max: Option<u32>, is_marked: bool) -> bool {
        let hides_nothing = !self.may_be_empty || min == 0 && !is_marked && !self.is_marked;
        match (self.holder, max) {
            (Holder::Array(_), _) => false,
            (_, Some(1)) => hides_nothing,
            (Holder::Many, _) => false,
            _ => hides_nothing && self.item != Item::Flag,
        }
    }

    fn repeat(&mut self, min: u32, max: Option<u32>) {
        if max != Some(1) {
            self.item_rules = self.rules().count();
        }
        self.holder = match (self.holder, max) {
            (holder, Some(1)) if min == 1 || holder == Holder::Many => holder,
            (_, Some(1)) => Holder::Option,
            (Holder::One, Some(max)) if min == max && max <= MAX_ARRAY => Holder::Array(Some(max)),
            _ => Holder::Many,
        };
        self.may_be_empty |= min == 0;
    }

    /// How many items it always has, if that is fixed.
    fn len(&self) -> Option<u32> {
        match self.holder {
            Holder::One => Some(1),
            Holder::Array(len) => len,
            _ => None,
        }
    }

    /// The one list that holds the items of all of these, if their order tells their places.
    fn joined(run: &[Self]) -> Option<Self> {
        let holder = match (run, run.iter().map(Self::len).sum::<Option<u32>>()) {
            ([_, _, ..], Some(len @ 3..=MAX_ARRAY)) => Holder::Array(Some(len)),
            ([a, b], None) => {
                let is_one =
                    |it: &Self| it.len().is_some() || it.holder == Holder::Option && !it.is_marked;
                let is_list = |one, many: &Self| is_one(one) && many.holder == Holder::Many;
                (is_list(a, b) || is_list(b, a)).then_some(Holder::Many)?
            }
            _ => return None,
        };
        Some(Self {
            sites: run.iter().flat_map(|slot| slot.sites.clone()).collect(),
            holder,
            may_be_empty: run.iter().all(|slot| slot.may_be_empty),
            within: run[0].rules().cloned().collect(),
            item_rules: run[0].rules().count(),
            ..run[0].clone()
        })
    }

    /// Whether both take the same thing through the same rules.
    fn is_like(&self, other: &Self) -> bool {
        self.item == other.item
            && self.item != Item::Flag
            && self.sites[0].is_like(&other.sites[0])
            && self.rules().map(Element::of).eq(other.rules().map(Element::of))
    }
}

impl Slots {
    pub fn of(part: &Part, lexicon: &Lexicon<'_>, cautions: &Cautions) -> Self {
        let (expr, of) = (&part.expr, |part| Self::of(part, lexicon, cautions));
        let mut slots = match &part.kind {
            Kind::Filler | Kind::Again => {
                let is_marked = lexicon.facts(expr).class == Class::Fixed;
                return Self { list: Vec::new(), is_marked };
            }
            &Kind::Item(item) => {
                let (sites, within, holder) = (vec![expr.clone()], Vec::new(), Holder::One);
                let (may_be_empty, is_marked, item_rules, label) = Default::default();
                let slot = Slot {
                    sites,
                    item,
                    holder,
                    may_be_empty,
                    is_marked,
                    within,
                    item_rules,
                    label,
                };
                return Self { list: vec![slot], is_marked: false };
            }
            Kind::Chain(body) => of(body).listed(false),
            Kind::Group(parts) if list_element(expr).is_some() => {
                let all = parts.iter().flat_map(|part| of(part).list).collect();
                let least = lexicon.spelling(expr);
                Self { list: all, is_marked: false }.listed(least.is_some())
            }
            Kind::Group(parts) => match expr.kind {
                ExprKind::Concatenation(_) => return Self::row(parts, lexicon, cautions),
                ExprKind::Repetition { min, max, .. } => of(&parts[0]).repeated(min, max),
                ExprKind::Alternation(_) => {
                    let all = Vec::from_iter(parts.iter().map(of));
                    let is_marked = all.iter().any(|slots| slots.is_marked);
                    let list = all.into_iter().flat_map(|slots| slots.list).collect();
                    Self { list, is_marked }.repeated(0, Some(1))
                }
                _ => of(&parts[0]),
            },
        };
        slots.list.iter_mut().for_each(|slot| slot.within.insert(0, expr.clone()));
        slots
    }

    fn repeated(mut self, min: u32, max: Option<u32>) -> Self {
        for slot in &mut self.list {
            slot.repeat(min, max);
            slot.is_marked |= self.is_marked;
        }
        Self { is_marked: self.is_marked && min > 0, ..self }
    }

    /// All as one list.
    fn listed(mut self, may_be_empty: bool) -> Self {
        let sites = self.list.iter().flat_map(|slot| slot.sites.clone()).collect();
        self.list.truncate(1);
        if let [slot] = &mut self.list[..] {
            slot.within.retain(|outer| matches!(outer.kind, ExprKind::Rule(_)));
            slot.item_rules = slot.within.len();
            (slot.sites, slot.holder, slot.may_be_empty) = (sites, Holder::Many, may_be_empty);
        }
        self
    }

    fn row(parts: &[Part], lexicon: &Lexicon<'_>, cautions: &Cautions) -> Self {
        let (mut all, mut is_marked, mut label) = (Vec::new(), false, None);
        for part in parts {
            let mut slots = Self::of(part, lexicon, cautions);
            is_marked |= slots.is_marked;
            match slots.list.first_mut() {
                Some(first) => first.label = first.label.take().or(label.take()),
                None => label = lexicon.spelling(&part.expr).filter(|it| is_keyword(it)).or(label),
            }
            all.extend(slots.list);
        }
        let join = |run: &[Slot]| {
            let may_join = !cautions.apart.contains(&Element::of(&run[0].sites[0]));
            Slot::joined(run).filter(|_| may_join).map_or_else(|| run.to_vec(), |slot| vec![slot])
        };
        Self { list: all.chunk_by(Slot::is_like).flat_map(join).collect(), is_marked }
    }
}
