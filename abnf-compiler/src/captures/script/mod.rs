//! How values are written: for each struct and variant, a graph of steps through its grammar.
//!
//! The steps put out literals and take the items of fields. `draft` makes the graph, `bounds` counts
//! the items that each step has ahead of it, and `guard` turns those counts into the tests that choose
//! between branches. A script may write what reads back as another value, so the runtime checks that.

mod bounds;
mod draft;
mod guard;

use abnf_format::{Event, Radix};

use super::fit::{Fit, Fitter};
use super::link::Linker;
use super::shape::{Blame, Body, Fault, Field};
use crate::diagnostic::brief;
use crate::grammar::selector::{Selector, Step as SelectorStep};
use crate::grammar::spelling::{Given, Speller};
use crate::grammar::{Expr, Grammar, RuleId, Sizes};
use draft::Drafter;

/// The scripts of all types.
pub struct Scripts {
    /// For each given shape, one for each variant, or else one.
    pub shapes: Vec<Vec<Script>>,
    /// The indexes of the given spellings that none of them writes.
    pub unused: Vec<usize>,
}

/// The steps that write one struct or variant.
pub struct Script {
    /// Where to start for each part that the type stands for, and last for any of them. The value
    /// cannot stand for a part that has none.
    pub entries: Vec<Option<StepId>>,
    /// Each step, with the one after it.
    pub steps: Vec<(Step, StepId)>,
    /// For each field, whether a step takes it. One that lies inside another has none.
    pub taken: Vec<bool>,
    /// For each field, whether one of its places can be empty.
    pub blank: Vec<bool>,
    /// Whether a parse that gives the script's events is sure to give its fields the same text.
    pub exact: bool,
}

/// An index into [`Script::steps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StepId(pub usize);

/// What a script does next. One that finds no item to take fails, and the last open choice is tried.
#[derive(Clone, Debug)]
pub enum Step {
    /// Writes bytes as the engines read them.
    Text(Vec<u8>),
    /// Notes that a parse should report this here.
    Event(Event),
    /// Writes the next item of a field.
    Leaf(usize, Site),
    /// Writes the next item of a field by the scripts of its type.
    Nested {
        /// The field.
        field: usize,
        /// The index of its type.
        shape: usize,
        /// An index into that type's entries.
        entry: usize,
    },
    /// Takes the next item of a field, which has no text of its own here.
    Pass(usize),
    /// Leaves room for the size of an entry of `counted`. With no site, a field has written it.
    Size(usize, Option<(RuleId, Radix)>),
    /// The data of such an entry starts.
    Data(usize),
    /// It ends, and its size is filled in.
    DataEnd(usize),
    /// An iteration starts.
    Iterate,
    /// It ends, and fails unless it has taken an item.
    Iterated,
    /// Goes to `first` if that may fit, and else on.
    Fork {
        /// The preferred branch.
        first: StepId,
        /// What must hold for it.
        guard: Guard,
        /// What must hold for the other to be kept as an open choice, unless only one can fit.
        other: Option<Guard>,
    },
    /// Enters a recursive rule.
    Call {
        /// Its first step.
        entry: StepId,
        /// The fewest items that it takes.
        takes: usize,
        /// For each field, the fewest that the calling rule takes after it.
        owes: Vec<usize>,
        /// Whether the calling rule can take any after it.
        goes_on: bool,
    },
    /// Leaves the recursive rule whose first step this is.
    Return(StepId),
    /// Ends, and fails if an item is left.
    End,
    /// Fails. No script that is given out leads here.
    Fail,
}

/// Where an item's text stands.
#[derive(Clone, Debug)]
pub struct Site {
    /// The rule of just that place.
    pub rule: RuleId,
    /// Whether that is matched for a value without a fault too.
    pub is_asked: bool,
    /// Whether the text must be matched at once, as another way is open if it does not fit.
    pub decides: bool,
    /// The fewest values that the place holds, if it is for a number.
    pub width: usize,
}

/// What the items that are left must be like.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    /// Fields, each with the fewest that it must have.
    pub least: Vec<(usize, usize)>,
    /// Fields, each with the most that it may have.
    pub most: Vec<(usize, usize)>,
    /// Fields of which one must have an item, unless none is listed.
    pub any: Vec<usize>,
}

/// What all drafts of one expansion share.
struct Context<'a> {
    fitter: &'a Fitter<'a>,
    linker: &'a Linker<'a>,
    speller: Speller<'a>,
    sizes: Sizes<'a>,
}

/// The places that need a matcher, which become the rules from `first` on.
struct Sites {
    first: usize,
    exprs: Vec<Expr>,
}

impl Sites {
    fn rule(&mut self, site: &Expr) -> RuleId {
        let index =
            self.exprs.iter().position(|known| known.is_like(site)).unwrap_or(self.exprs.len());
        self.exprs.extend((index == self.exprs.len()).then(|| site.clone()));
        RuleId((self.first + index) as u32)
    }
}

/// Makes the scripts, and adds the rules of their sites to the roots of `joined`.
pub(super) fn scripts(
    fitter: &Fitter<'_>,
    linker: &Linker<'_>,
    given: &[Given],
    joined: &mut Grammar,
) -> Result<Scripts, Vec<Fault>> {
    let (grammar, counted) = (fitter.grammar, fitter.grammar.counting_sizes());
    let context = Context {
        fitter,
        linker,
        speller: Speller::new(grammar, given),
        sizes: Sizes::new(grammar, &counted),
    };
    let mut sites = Sites { first: joined.rules.len(), exprs: Vec::new() };
    let (mut used, mut faults, mut shapes) = (vec![false; given.len()], Vec::new(), Vec::new());
    for (index, shape) in fitter.shapes.iter().enumerate() {
        let records: Vec<(Option<usize>, &[Field])> = match &shape.body {
            Body::Struct(fields) => vec![(None, fields)],
            Body::Whole(field) => vec![(None, std::slice::from_ref(field))],
            Body::Enum(variants) => variants
                .iter()
                .enumerate()
                .map(|(at, variant)| (Some(at), &variant.fields[..]))
                .collect(),
        };
        let script = |(variant, fields)| {
            let draft = Drafter::new(&context, &mut sites, index, variant, fields).draft();
            let script = draft.and_then(|draft| draft.finish(&mut used));
            let fault =
                |message| Fault { shape: index, variant, ..Fault::error(Blame::Selector, message) };
            script.map_err(|message| faults.push(fault(message))).ok()
        };
        shapes.push(records.into_iter().filter_map(script).collect());
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    for site in sites.exprs {
        joined.roots.push(RuleId(joined.rules.len() as u32));
        joined.rules.push(grammar[fitter.shapes[0].rule].helper(site));
    }
    Ok(Scripts { shapes, unused: (0..used.len()).filter(|&index| !used[index]).collect() })
}

impl Context<'_> {
    fn fit(&self, index: usize) -> &Fit {
        &self.linker.fits[index]
    }

    /// Why a part without a field cannot be written.
    fn lack(&self, part: &Expr) -> String {
        let text = Selector::any([SelectorStep::of(part)]).text(self.fitter.grammar);
        format!(
            "nothing says what to write for `{}`: add a field for it, or `spell({text:?} = \"...\")` beside `write`",
            brief(&text)
        )
    }
}

impl Step {
    /// The field that it takes an item of.
    pub fn field(&self) -> Option<usize> {
        match *self {
            Self::Leaf(field, _) | Self::Nested { field, .. } | Self::Pass(field) => Some(field),
            _ => None,
        }
    }

    /// The steps that may come directly after it, or that it calls, where `next` is its own.
    pub fn successors(&self, next: StepId) -> Vec<StepId> {
        match *self {
            Self::Fork { first, .. } | Self::Call { entry: first, .. } => vec![first, next],
            Self::Return(_) | Self::End | Self::Fail => Vec::new(),
            _ => vec![next],
        }
    }
}
