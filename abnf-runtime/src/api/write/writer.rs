//! What a script writes with.

use core::marker::PhantomData;

use super::choices::Choices;
use super::error::{Cause, WriteError};
use super::output::Output;
use super::sizes::Sizes;
use super::store::Store;
use super::units::Spell;

/// This way of writing has failed. The writer knows why.
pub struct Stuck;

/// The text of one value so far. Unless it is kept, dropping this takes it out of the output again.
pub struct Writer<'o, O: Output<U>, U> {
    pub(super) output: &'o mut O,
    /// Where the text starts.
    pub(super) start: usize,
    /// The events that a parse should report, as [`stamp`] gives them.
    pub(super) log: Store<u64, 192>,
    /// Whether those would prove that the text reads back as the value.
    pub(super) exact: bool,
    pub(super) allocates: bool,
    pub(super) care: Care,
    pub(super) watch: Option<Watch>,
    /// The last field that has started.
    pub(super) latest: &'static str,
    /// The failure that came furthest into the text.
    failure: Option<(usize, WriteError)>,
    /// Whether no other way may be tried.
    pub(super) is_hopeless: bool,
    /// How many types of other declarations are being written round this one.
    pub(super) depth: u32,
    pub(super) choices: Choices,
    pub(super) sizes: Option<Sizes>,
    unit: PhantomData<U>,
}

/// A search for the field that is at fault.
pub(super) struct Watch {
    pub offset: usize,
    /// The last field that has started at or before that.
    pub field: &'static str,
    /// The first whose place does not match its text.
    pub misfit: Option<&'static str>,
}

/// Matching each number against its rule would be slow, and the whole text is checked anyway. So a
/// number's form is guessed first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    Unneeded,
    Guessed,
    Taken,
}

/// An event with its position in bytes.
#[inline(always)]
pub(super) fn stamp(event: u32, at: usize) -> u64 {
    ((at as u64) << 24) + u64::from(event)
}

impl<'o, O: Output<U>, U: Spell> Writer<'o, O, U> {
    #[inline(always)]
    pub(super) fn new(output: &'o mut O, name: &'static str, allocates: bool) -> Self {
        Self {
            start: output.held().len(),
            output,
            log: Store::new(),
            exact: true,
            allocates,
            care: Care::Unneeded,
            watch: None,
            latest: name,
            failure: None,
            is_hopeless: false,
            depth: 0,
            choices: Choices::new(),
            sizes: None,
            unit: PhantomData,
        }
    }

    /// The length of the text so far.
    #[inline(always)]
    pub(super) fn at(&self) -> usize {
        self.output.held().len() - self.start
    }

    #[inline(always)]
    pub(super) fn text(&self) -> &[U] {
        &self.output.held()[self.start..]
    }

    /// The text and its events, if those can prove it right.
    #[inline(always)]
    pub(super) fn events(&self) -> Option<(&[u8], &[u64])> {
        self.exact.then(|| (U::bytes(self.text()), self.log.items()))
    }

    #[inline(always)]
    pub(super) fn keep(&mut self) {
        self.start = usize::MAX;
    }

    pub(super) fn restart(&mut self) {
        self.output.cut(self.start);
        self.log.truncate(0);
        (self.failure, self.choices, self.sizes) = (None, Choices::new(), None);
    }

    /// Starts again without guesses, if there were any.
    pub(super) fn take_care(&mut self) -> bool {
        let guessed = self.care == Care::Guessed;
        if guessed {
            self.restart();
            self.care = Care::Taken;
        }
        guessed
    }

    #[cold]
    pub(super) fn stuck(&mut self, name: &'static str, cause: Cause) -> Stuck {
        let (at, is_final) = (self.at(), matches!(cause, Cause::Limit | Cause::Full));
        if !self.is_hopeless && (is_final || self.failure.as_ref().is_none_or(|known| known.0 < at))
        {
            self.failure = Some((at, WriteError::new(name, cause)));
        }
        self.is_hopeless |= is_final;
        Stuck
    }

    /// Tries no other way. The failure that came furthest stands.
    #[cold]
    pub(super) fn give_up(&mut self) {
        self.is_hopeless = true;
    }

    #[cold]
    pub(super) fn failure(&mut self) -> WriteError {
        self.failure
            .take()
            .map_or(WriteError::new(self.latest, Cause::NoPlace), |failure| failure.1)
    }

    /// Fails unless something has been `added` to the output for `name`.
    #[inline(always)]
    pub(super) fn added(&mut self, added: bool, name: &'static str) -> Result<(), Stuck> {
        if added { Ok(()) } else { Err(self.stuck(name, Cause::Full)) }
    }

    /// Writes units as they are.
    #[inline(always)]
    pub fn put(&mut self, units: &[U], name: &'static str) -> Result<(), Stuck> {
        let added = self.output.add(units);
        self.added(added, name)
    }

    /// Notes that a parse should report an event here.
    #[inline(always)]
    pub fn event(&mut self, event: u32) {
        if !self.log.push(stamp(event, self.at() * size_of::<U>()), self.allocates) {
            self.doubt();
        }
    }

    /// Notes that only a comparison of the values can prove the text right.
    #[inline(always)]
    pub fn doubt(&mut self) {
        self.exact = false;
    }

    /// Fails, as a field has no further item.
    #[cold]
    pub fn lacks(&mut self, name: &'static str) -> Stuck {
        self.stuck(name, Cause::TooFew)
    }

    /// Fails, as a field or a variant is left without a place.
    #[cold]
    pub fn strands(&mut self, name: &'static str) -> Stuck {
        self.stuck(name, Cause::NoPlace)
    }
}

impl<O: Output<U>, U> Drop for Writer<'_, O, U> {
    #[inline(always)]
    fn drop(&mut self) {
        self.output.cut(self.start);
    }
}
