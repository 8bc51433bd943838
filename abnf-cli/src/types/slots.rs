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
    /// What comes and goes with it.
    company: Company,
    /// The rules and repetitions round its places, the outermost first.
    pub within: Vec<Expr>,
    /// How many of those rules lie inside one item of its list.
    item_rules: usize,
    /// The keyword before it.
    pub label: Option<String>,
}

/// The fields of a part.
pub struct Slots {
    pub list: Vec<Slot>,
    /// What each match has beside them.
    company: Company,
}

/// What a part has that gets no field, by how much its presence says.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Company {
    #[default]
    Nothing,
    /// A separator that stands in place of an item, as in `( "," / a )`.
    Padding,
    Space,
    Separator,
    Mark,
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
                let is_one = |it: &Self| {
                    it.len().is_some()
                        || it.holder == Holder::Option && it.company == Company::Padding
                };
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
    /// Whether there is one field, and its items alone tell how often the part is repeated.
    ///
    /// They do not for `[ "(" *a ")" ]`, nor for `*( "," [ a ] )`, whose empty places may count. They do
    /// for `*( "," [ SP a ] )`, which is how RFCs write a list that tolerates spare commas.
    pub fn can_repeat(&self, min: u32, max: Option<u32>) -> bool {
        let [slot] = &self.list[..] else { return false };
        let hides_nothing = match (self.company, slot.company) {
            _ if !slot.may_be_empty => true,
            (Company::Mark, _) | (_, Company::Mark) => false,
            (Company::Nothing, _) | (Company::Separator, Company::Space) => min == 0,
            _ => min == 0 && max == Some(1),
        };
        match (slot.holder, max) {
            (Holder::Array(_), _) => false,
            (_, Some(1)) => hides_nothing,
            (Holder::Many, _) => false,
            _ => hides_nothing && slot.item != Item::Flag,
        }
    }

    pub fn of(part: &Part, lexicon: &Lexicon<'_>, cautions: &Cautions) -> Self {
        let (expr, of) = (&part.expr, |part| Self::of(part, lexicon, cautions));
        let mut slots = match &part.kind {
            Kind::Filler | Kind::Again => {
                let company = match lexicon.facts(expr).class {
                    Class::Space => Company::Space,
                    Class::Separator => Company::Separator,
                    _ => Company::Mark,
                };
                return Self { list: Vec::new(), company };
            }
            &Kind::Item(item) => {
                let (sites, within, holder) = (vec![expr.clone()], Vec::new(), Holder::One);
                let (may_be_empty, company, item_rules, label) = Default::default();
                let slot =
                    Slot { sites, item, holder, may_be_empty, company, within, item_rules, label };
                return Self { list: vec![slot], company: Company::Nothing };
            }
            Kind::Chain(body) => of(body).listed(false),
            Kind::Group(parts) if list_element(expr).is_some() => {
                let all = parts.iter().flat_map(|part| of(part).list).collect();
                let least = lexicon.spelling(expr);
                Self { list: all, company: Company::Nothing }.listed(least.is_some())
            }
            Kind::Group(parts) => match expr.kind {
                ExprKind::Concatenation(_) => return Self::row(parts, lexicon, cautions),
                ExprKind::Repetition { min, max, .. } => of(&parts[0]).repeated(min, max),
                ExprKind::Alternation(_) => {
                    let all = Vec::from_iter(parts.iter().map(of));
                    let most =
                        all.iter().filter(|it| !it.list.is_empty()).map(|it| it.company).max();
                    let company = most.unwrap_or_default().max(Company::Padding);
                    let list = all.into_iter().flat_map(|slots| slots.list).collect();
                    Self { list, company }.repeated(0, Some(1))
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
            slot.company = slot.company.max(self.company);
        }
        Self { company: if min > 0 { self.company } else { Company::Nothing }, ..self }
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
        // The runs of like slots, each with whether a mark stands between two of them.
        let mut runs: Vec<(Vec<Slot>, bool)> = Vec::new();
        let (mut company, mut label, mut is_after_mark) = (Company::Nothing, None, false);
        for part in parts {
            let slots = Self::of(part, lexicon, cautions);
            company = company.max(slots.company);
            if slots.list.is_empty() {
                label = lexicon.spelling(&part.expr).filter(|it| is_keyword(it)).or(label);
                is_after_mark |= slots.company == Company::Mark;
            }
            for mut slot in slots.list {
                slot.label = slot.label.or(label.take());
                match runs.last_mut().filter(|run| run.0[0].is_like(&slot)) {
                    Some((run, is_divided)) => {
                        run.push(slot);
                        *is_divided |= is_after_mark;
                    }
                    None => runs.push((vec![slot], false)),
                }
                is_after_mark = false;
            }
        }
        // `n "." n "." n` is an array, but `a "->" 1#a` is no list.
        let join = |(run, is_divided): (Vec<Slot>, bool)| match Slot::joined(&run) {
            _ if cautions.apart.contains(&Element::of(&run[0].sites[0])) => run,
            Some(slot) if !is_divided || slot.holder != Holder::Many => vec![slot],
            _ => run,
        };
        Self { list: runs.into_iter().flat_map(join).collect(), company }
    }
}
