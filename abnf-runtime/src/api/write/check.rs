//! Checking that a text reads back as the value that was written.

use abnf_format::Event;

use super::Written;
use super::writer::stamp;
use crate::api::typed::builder::Extractor;
use crate::base::engine::{Chunk, Stop};
use crate::base::sink::Sink;
use crate::matcher::Frames;
use crate::tuned::{Direct, Place, Walk};

/// Compares the events of a parse with those that a script has noted.
pub struct Echo<'a, const REGISTERS: usize> {
    expected: &'a [u64],
    /// How many have come.
    count: usize,
    /// The bits in which any has differed.
    differences: u64,
    registers: [usize; REGISTERS],
}

impl<const REGISTERS: usize> Sink for Echo<'_, REGISTERS> {
    #[inline(always)]
    fn event(&mut self, event: Event, at: usize) {
        self.differences |=
            self.expected.get(self.count).map_or(0, |expected| expected ^ stamp(event.0, at));
        self.count += 1;
    }

    #[inline(always)]
    fn registers(&mut self) -> &mut [usize] {
        &mut self.registers
    }
}

/// Whether the preferred parse of all of `text` is found to report just the `expected` events.
#[inline]
pub fn echoes<'a, F: Frames, const REGISTERS: usize>(
    extractor: &Extractor,
    direct: Option<Direct<Echo<'a, REGISTERS>>>,
    text: &[u8],
    expected: &'a [u64],
) -> bool {
    let engines = extractor.engines.expect("a type with events has engines");
    if let Some(machine) = engines.machine() {
        let mut echo = Echo { expected, count: 0, differences: 0, registers: [0; REGISTERS] };
        let mut frames = None::<F>;
        let mut memory = engines.memory(&mut frames);
        let (at, state) =
            direct.map_or((0, 0), |direct| direct(text, 0, 0, &mut memory, &mut echo));
        let (settings, place) = (extractor.matcher.settings, Place { at, state, longest: None });
        let mut walk = Walk { machine, direct, settings, place, memory };
        let end = walk.report(Chunk::last(text, text.len()), &mut echo).map_err(|halt| halt.stop);
        if end != Err(Stop::HandOver) {
            return end == Ok(text.len()) && echo.differences == 0 && echo.count == expected.len();
        }
    }
    #[cfg(feature = "alloc")]
    if let Some((general, rule)) = engines.general() {
        use crate::base::{engine::Extent, share::Share};
        let (share, extent) = (&Share::whole(), Extent::Whole);
        let request =
            crate::general::Request { rule, input: text, span: 0..text.len(), extent, share };
        let verdict =
            &mut || extractor.matcher.recognize_span::<F>(text, 0..text.len(), extent, share);
        return general.parse(request, verdict).is_ok_and(|mut parse| {
            parse
                .events()
                .iter()
                .rev()
                .map(|&(event, at)| stamp(event.0, at as usize))
                .eq(expected.iter().copied())
        });
    }
    false
}

/// Where a value differs from the one that its text is read back as.
pub struct Difference {
    /// The field or variant.
    pub field: &'static str,
    /// A field beside it that has gained items.
    pub gained: Option<&'static str>,
}

/// How many items each field of a record has, and how many it has once read back.
pub struct Lengths<const N: usize>(pub [(&'static str, usize, usize); N]);

impl<const N: usize> Lengths<N> {
    /// The difference in an item of `field`.
    pub fn blame(&self, field: &'static str) -> Difference {
        let gained = self.0.iter().find(|other| other.0 != field && other.1 < other.2);
        Difference { field, gained: gained.map(|other| other.0) }
    }

    /// Blames a field that has lost items, or else one that has gained some.
    #[inline]
    pub fn compare(&self) -> Result<(), Difference> {
        let changed = self.0.iter().filter(|field| field.1 != field.2);
        changed
            .min_by_key(|field| field.1 < field.2)
            .map_or(Ok(()), |field| Err(self.blame(field.0)))
    }
}

/// Chooses how two items are compared. In `(&&&Pair(a, b)).same()`, method look-up finds
/// [`ByFields`], then [`ByEq`], and last [`ByNothing`].
pub struct Pair<'v, T: ?Sized>(pub &'v T, pub &'v T);

/// The comparison of a type of another declaration, which leaves out what is not written.
pub trait ByFields {
    /// Whether they are the same, if that can be told.
    fn same(&self) -> Option<bool>;
}

impl<T: Written> ByFields for &&Pair<'_, T> {
    fn same(&self) -> Option<bool> {
        Some(self.0.compare(self.1).is_ok())
    }
}

/// The comparison of a type that has `==`.
pub trait ByEq {
    /// Whether they are the same, if that can be told.
    fn same(&self) -> Option<bool>;
}

impl<T: PartialEq + ?Sized> ByEq for &Pair<'_, T> {
    #[inline]
    fn same(&self) -> Option<bool> {
        Some(self.0 == self.1)
    }
}

/// That of any other type.
pub trait ByNothing {
    /// It cannot be told.
    fn same(&self) -> Option<bool> {
        None
    }
}

impl<T: ?Sized> ByNothing for Pair<'_, T> {}
