//! From a user's types to a grammar that captures their fields.
//!
//! Each type gets copies of the rules that hold its fields, with a capture round each place that a
//! field takes. Where a field's type is another of the same expansion, the capture calls that
//! type's copies, so one pass fills both. The engines need know nothing more of types.

mod check;
mod copies;
mod coverage;
mod cycles;
mod example;
mod fields;
mod fit;
mod judge;
mod link;
mod nesting;
mod places;
mod readings;
pub mod script;
mod search;
mod shape;
mod survey;
mod unnamed;
mod variants;

use std::collections::HashMap;

use abnf_format::{Event, EventKind};

use fit::{Fit, Fitter};
use link::Linker;
use script::Scripts;
pub use shape::{Blame, Body, Count, Fault, Field, Holder, Item, Shape, Variant};
pub use survey::{Places, Survey, survey};

use crate::grammar::spelling::Given;
use crate::grammar::{Grammar, RuleId, Tag};
use crate::with_deep_stack;

/// Events are 16-bit words in a table, with two bits for their kind.
const MAX_FIELDS: u32 = abnf_format::program::CYCLE_TAGS;

/// Types, and the grammar that reports their fields.
pub struct Captures {
    /// The user's grammar, followed by the copies.
    pub(crate) grammar: Grammar,
    /// For each rule, the index of its original.
    pub(crate) originals: Vec<usize>,
    /// The given shapes, followed by payloads.
    pub shapes: Vec<Fitted>,
    /// For each given shape, the rule that reports its fields.
    pub entries: Vec<RuleId>,
    /// For each given shape, what its rule may be called in another declaration.
    pub names: Vec<Vec<String>>,
    /// What may not be meant.
    pub warnings: Vec<Fault>,
    /// How the types are written, if that was asked for.
    pub scripts: Option<Scripts>,
}

/// A type that fits its grammar.
pub struct Fitted {
    /// What its takes are.
    pub form: Form,
    /// What each field or variant takes.
    pub takes: Vec<Take>,
    /// For a payload, the shape and variant that it belongs to.
    pub owner: Option<(usize, usize)>,
    /// Whether it is a newtype that can be given its digits as a number. They come with its owner's event,
    /// or at the root with one of its own. Without them it converts its span.
    pub takes_digits: bool,
}

/// The forms of what is filled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A struct with named fields.
    Struct,
    /// An enum. A variant's take is that of its only field, or else fills a payload.
    Enum,
    /// A struct with one unnamed field, which holds the whole match.
    Whole,
    /// The fields of a variant.
    Payload,
}

/// What one field or variant takes.
#[derive(Clone, Debug)]
pub struct Take {
    /// The tag of its events.
    pub tag: Tag,
    /// How often it occurs. A variant that is taken occurs once.
    pub count: Count,
    /// What each match becomes.
    pub item: Item,
    /// How many matches it holds. That is one where a function makes a whole list.
    pub holder: Holder,
    /// The shape that the events inside each match fill. With none, the span is converted.
    pub nested: Option<usize>,
    /// Set if those events come from a second parse of the span.
    pub reparse: Option<Reparse>,
    /// Whether an event tells where a match starts. One that nothing needs would only cost time.
    pub opens: bool,
    /// Whether it is the variant for matches that report none. It has no events.
    pub other: bool,
    /// For an integer whose matches are all digits, the fewest and the most of them, up to 64.
    pub digits: Option<(usize, usize)>,
    /// Whether it is an integer of bytes whose length varies, which is best worked out as it is read, or a
    /// newtype of one.
    pub accumulates: bool,
    /// For a type that may be declared elsewhere, the names that its rule should have one of, for
    /// each thing that the field takes.
    pub names: Vec<Vec<String>>,
}

/// What a second parse for a nested shape is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reparse {
    /// A match of the shape's own rule, which a sibling field looks into.
    Subtree,
    /// Anything else, which that rule may not match.
    Span,
}

impl Take {
    /// That of a variant without fields.
    fn unit(tag: Tag) -> Self {
        let (count, item, holder) = (Count::ONCE, Item::Unit, Holder::One);
        Self {
            tag,
            count,
            item,
            holder,
            nested: None,
            reparse: None,
            opens: true,
            other: false,
            digits: None,
            accumulates: false,
            names: Vec::new(),
        }
    }

    /// The numbers of the events at the start and at the end of a match.
    pub fn events(&self) -> (Option<u32>, u32) {
        let event = |kind| Event::new(kind, self.tag.0).0;
        match self.opens {
            true => (Some(event(EventKind::Open)), event(EventKind::Close)),
            false => (None, event(EventKind::OpenLast)),
        }
    }
}

impl Captures {
    /// Checks each shape against the grammar.
    ///
    /// # Errors
    ///
    /// Every fault, if one is an error.
    pub fn new(grammar: &Grammar, shapes: &[Shape]) -> Result<Self, Vec<Fault>> {
        Self::with_writing(grammar, shapes, None)
    }

    /// The same, and with the entries of `spell` also the scripts that write each shape.
    ///
    /// # Errors
    ///
    /// Every fault, if one is an error.
    pub fn with_writing(
        grammar: &Grammar,
        shapes: &[Shape],
        spell: Option<&[Given]>,
    ) -> Result<Self, Vec<Fault>> {
        with_deep_stack(|| {
            let (fitter, mut faults) = (Fitter::new(grammar, shapes), Vec::new());
            let mut fits: Vec<Fit> = (0..shapes.len()).map(|index| fitter.fit(index)).collect();
            for (shape, fit) in fits.iter_mut().enumerate() {
                faults.extend(fit.faults.drain(..).map(|fault| Fault { shape, ..fault }));
            }
            faults.sort_by_key(|fault| (fault.shape, fault.variant, fault.field));
            if faults.iter().any(Fault::is_error) {
                return Err(faults);
            }
            let joined = Self::join(&fitter, fits, spell)?;
            Ok(Self { warnings: faults, ..joined })
        })
    }

    fn join(
        fitter: &Fitter<'_>,
        mut fits: Vec<Fit>,
        spell: Option<&[Given]>,
    ) -> Result<Self, Vec<Fault>> {
        let given = fits.len();
        let (mut owners, mut grafted) = (vec![None; given], Vec::new());
        for index in 0..given {
            for (variant, payload) in
                std::mem::take(&mut fits[index].payloads).into_iter().enumerate()
            {
                let (Some(payload), next) = (payload, fits.len()) else { continue };
                let take = &mut fits[index].takes[variant];
                if let [only @ Take { count: Count::ONCE, holder: Holder::One, .. }] =
                    &payload.takes[..]
                {
                    *take = only.clone();
                    grafted.push(((index, variant), payload));
                } else {
                    (take.item, take.nested) = (Item::Nested(next), Some(next));
                    owners.push(Some((index, variant)));
                    fits.push(payload);
                }
            }
        }
        fitter.unroll(&mut fits);
        fitter.spare_starts(&mut fits);
        nesting::pass_digits(&mut fits);
        let mut tags = (0..MAX_FIELDS).map(Tag);
        for (index, fit) in fits.iter_mut().enumerate() {
            for take in &mut fit.takes {
                take.tag = tags.next().ok_or_else(|| {
                    let message = format!(
                        "with this type, the module has over {MAX_FIELDS} fields and variants: move some types to another"
                    );
                    let shape = owners[index].map_or(index, |(shape, _)| shape);
                    vec![Fault { shape, ..Fault::error(Blame::Selector, message) }]
                })?;
            }
        }
        let fitted = |(fit, owner): (&Fit, _)| Fitted {
            form: fit.form,
            takes: fit.takes.clone(),
            owner,
            takes_digits: fit.takes_digits(),
        };
        let shapes = fits.iter().zip(owners).map(fitted).collect();

        let mut grafts = HashMap::new();
        for ((index, variant), mut payload) in grafted {
            payload.takes[0] = fits[index].takes[variant].clone();
            grafts.insert((index, variant), fits.len());
            fits.push(payload);
        }
        if let Some(fault) =
            fitter.endless(&fits, &|index, variant| grafts.get(&(index, variant)).copied())
        {
            return Err(vec![fault]);
        }
        let mut grammar = fitter.grammar.clone();
        let firsts = fits.iter().scan(grammar.rules.len(), |next, fit| {
            Some(std::mem::replace(next, *next + fit.copies.rules.len()))
        });
        let linker = Linker { fits: &fits, firsts: firsts.collect(), grafts: &grafts };
        let mut originals = linker.add_copies(&mut grammar);
        let entries = (0..given)
            .map(|index| linker.entry(index, fitter.shapes[index].rule, &mut grammar))
            .collect();
        let scripts =
            spell.map(|given| script::scripts(fitter, &linker, given, &mut grammar)).transpose()?;
        // An entry calls copies, and is none itself.
        originals.extend(originals.len()..grammar.rules.len());
        let names =
            |fit: &Fit| fit.scope.parts.iter().flat_map(|part| fitter.names(part)).collect();
        let names = fits[..given].iter().map(names).collect();
        Ok(Self { grammar, originals, shapes, entries, names, warnings: Vec::new(), scripts })
    }

    /// The rule of the given shape at `index`.
    pub fn rule(&self, index: usize) -> RuleId {
        self.grammar.roots[index]
    }

    /// The shapes that are filled inside the one at `index`, at any depth.
    pub fn nested(&self, index: usize) -> Vec<usize> {
        let inside = |index: usize| self.shapes[index].takes.iter().filter_map(|take| take.nested);
        let (mut found, mut seen) = (Vec::new(), vec![false; self.shapes.len()]);
        let mut todo = vec![index];
        while let Some(index) = todo.pop() {
            for nested in inside(index).filter(|&at| !std::mem::replace(&mut seen[at], true)) {
                found.push(nested);
                todo.push(nested);
            }
        }
        found
    }

    /// Whether filling the shape at `index` takes second parses of the general engine's.
    pub(crate) fn reparses(&self, index: usize) -> bool {
        let takes =
            self.nested(index).into_iter().chain([index]).flat_map(|at| &self.shapes[at].takes);
        takes.into_iter().any(|take| take.reparse.is_some())
    }
}

impl Fitted {
    /// Whether events fill it. If not, it is a newtype that converts its whole span.
    pub fn has_events(&self) -> bool {
        self.form != Form::Whole || self.wraps()
    }

    /// Whether it is a newtype whose field is filled by events.
    pub fn wraps(&self) -> bool {
        self.form == Form::Whole && self.takes[0].nested.is_some()
    }
}
