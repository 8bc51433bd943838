//! The choices that a script has left open, and the recursive rules that it is in.
//!
//! Most scripts have neither, as the counts of a value's items decide every fork.

use super::error::Cause;
use super::output::Output;
use super::store::Store;
use super::units::Spell;
use super::writer::Writer;

/// How many units may be taken back for each that is written, and how many more.
const PATIENCE: (usize, usize) = (64, 1 << 16);
/// The step of a choice that can no longer be taken.
const CLOSED: usize = usize::MAX;
/// The words that follow a choice's state.
const TAIL: usize = 5;

pub(super) struct Choices {
    /// For each choice, a script's state, and then that state's length, the step, and the lengths of
    /// the text, the log and `calls`.
    words: Store<usize, 64>,
    /// How many words were dropped for lack of room.
    forgotten: usize,
    /// A tree, so that a choice keeps its own way back.
    calls: Store<Frame, 16>,
    /// The units that were taken back, and the longest that the text has been.
    wasted: usize,
    longest: usize,
}

/// What belongs to the scripts round the present one.
#[derive(Clone, Copy, Default)]
pub struct Base(pub(super) usize, pub(super) usize);

/// A call of a recursive rule.
#[derive(Clone, Copy)]
pub struct Call {
    /// The rule's first step.
    pub entry: usize,
    /// The step after the call.
    pub back: usize,
    /// The fewest items that the rule takes.
    pub takes: usize,
    /// The fewest that the caller takes after it.
    pub owes: usize,
    /// Whether the caller can take any after it.
    pub goes_on: bool,
    /// Whether the caller ends with it.
    pub is_last: bool,
}

#[derive(Clone, Copy)]
struct Frame {
    /// Its `owes` counts for all callers.
    call: Call,
    /// The caller's number. They start at 1.
    caller: usize,
    /// The items that were left at the call.
    left: usize,
}

impl Choices {
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: Store::new(), forgotten: 0, calls: Store::new(), wasted: 0, longest: 0 }
    }

    #[inline]
    fn base(&self) -> Base {
        Base(self.forgotten + self.words.items().len(), self.calls.items().len())
    }

    fn frame(&self, number: usize) -> Option<Frame> {
        self.calls.items().get(number.checked_sub(1)?).copied()
    }

    /// Closes the choices that were made with more text than `len`.
    pub fn close_beyond(&mut self, len: usize) {
        let mut words = self.words.items_mut();
        while let [rest @ .., state, step, at, _, _] = words
            && *at > len
        {
            *step = CLOSED;
            let end = rest.len() - *state;
            words = &mut rest[..end];
        }
    }
}

impl<O: Output<U>, U: Spell> Writer<'_, O, U> {
    /// Starts a script that has choices or calls.
    #[inline]
    pub fn enter(&self) -> Base {
        self.choices.base()
    }

    /// Ends it. Its text stands, whatever becomes of the scripts round it.
    #[inline]
    pub fn leave(&mut self, base: Base) {
        self.choices.words.truncate(base.0.saturating_sub(self.choices.forgotten));
        self.choices.calls.truncate(base.1);
    }

    /// Keeps a step to go on from if the present way fails.
    #[inline(never)]
    pub fn offer<const N: usize>(&mut self, step: usize, state: [usize; N]) {
        let (at, events, choices) = (self.at(), self.log.items().len(), &mut self.choices);
        let tail: [usize; TAIL] = [N, step, at, events, choices.calls.items().len()];
        for _ in 0..2 {
            let mut push = |word| choices.words.push(word, self.allocates);
            if state.into_iter().all(&mut push) && tail.into_iter().all(push) {
                return;
            }
            choices.forgotten += choices.words.items().len();
            choices.words.truncate(0);
        }
    }

    /// Goes back to the script's last open choice, and gives its step and state.
    #[inline(never)]
    pub fn retreat<const N: usize>(&mut self, base: Base) -> Option<(usize, [usize; N])> {
        let now = self.at();
        while let choices = &mut self.choices
            && choices.base().0 > base.0
            && !self.is_hopeless
            && let Some((rest, &[_, step, at, events, calls])) =
                choices.words.items().split_last_chunk::<TAIL>()
            && let Some((below, &state)) = rest.split_last_chunk::<N>()
        {
            choices.words.truncate(below.len());
            choices.longest = choices.longest.max(now + choices.calls.items().len());
            choices.wasted += now - at.min(now) + TAIL;
            if choices.wasted > PATIENCE.0 * choices.longest + PATIENCE.1 {
                self.give_up();
            } else if step != CLOSED {
                choices.calls.truncate(calls);
                self.log.truncate(events);
                self.output.cut(self.start + at);
                self.sizes.iter_mut().for_each(|sizes| sizes.forget_from(at));
                return Some((step, state));
            }
        }
        self.leave(base);
        None
    }

    /// Enters a rule from the frame numbered `caller`, with `left` items to go. Gives the new frame's
    /// number, unless the rule could not take them, or would only be going round in a circle.
    pub fn call(
        &mut self,
        caller: usize,
        call: Call,
        left: usize,
        name: &'static str,
    ) -> Option<usize> {
        let choices = &mut self.choices;
        let owes = call.owes + choices.frame(caller).map_or(0, |frame| frame.call.owes);
        // A rule may begin with itself once, if more items can follow that.
        let (mut number, mut goes_on, mut is_repeated) = (caller, call.goes_on, false);
        while let Some(frame) =
            choices.frame(number).filter(|frame| (frame.left, frame.call.owes) == (left, owes))
        {
            if frame.call.entry == call.entry
                && (core::mem::replace(&mut is_repeated, true) || !goes_on)
            {
                return None;
            }
            (number, goes_on) = (frame.caller, goes_on || frame.call.goes_on);
        }
        if left < owes + call.takes {
            return None;
        }
        // A rule at the end of another takes over its frame, unless an open choice has that.
        let kept = choices.words.items().last().copied().unwrap_or(0);
        let spent = choices
            .frame(caller)
            .filter(|frame| call.is_last && left < frame.left && kept < caller);
        let frame = spent.map_or(Frame { call: Call { owes, ..call }, caller, left }, |frame| {
            choices.calls.truncate(caller - 1);
            Frame { call: Call { entry: call.entry, ..frame.call }, left, ..frame }
        });
        if choices.calls.push(frame, true) {
            return Some(choices.calls.items().len());
        }
        self.stuck(name, Cause::Limit);
        None
    }

    /// Leaves a frame, and gives the step to go on from and the caller's number.
    pub fn back(&mut self, number: usize) -> (usize, usize) {
        let frame = self.choices.frame(number);
        frame
            .map(|frame| (frame.call.back, frame.caller))
            .expect("a script returns only from a call")
    }
}
