//! Counted data in an automaton, whose threads share one number for each slot.
//!
//! Where a move depends on a number, its state asks about that first, and goes on as one of two states
//! that know the answer. Threads that would need different numbers in one slot hand over.

use abnf_format::{Op, Slot, Tally, Within};

use super::dfa::Reason;
use crate::regular::term::Effect;

/// A bit for each slot that a thread has a number in.
pub(super) type Held = u32;

/// A question and its answer.
pub(super) type Answer = (Within, bool);

/// Whether a move can be made.
pub(super) enum Verdict {
    Yes,
    No,
    /// It depends on this.
    Ask(Within),
}

pub(super) fn verdict(effects: &[Effect], answers: &[Answer]) -> Verdict {
    // Where data begins within the move, what is left of it is its size.
    let mut slot = Slot::END;
    for effect in effects {
        let (min, max) = match *effect {
            Effect::Tally(Tally::Start { size, min, max, .. }) => {
                slot = size;
                match (min, max) {
                    (0, None) => continue,
                    _ => (min.into(), max.map_or(Tally::MAX_SIZE, u64::from)),
                }
            }
            Effect::More => (1, Tally::MAX_SIZE),
            Effect::Tally(Tally::Finish) => (0, 0),
            _ => continue,
        };
        let question = Within { slot, min, max };
        match answers.iter().find_map(|&known| implied(question, known)) {
            Some(true) => {}
            Some(false) => return Verdict::No,
            None => return Verdict::Ask(question),
        }
    }
    Verdict::Yes
}

fn implied(question: Within, (known, yes): Answer) -> Option<bool> {
    let covers = |outer: Within, inner: Within| outer.min <= inner.min && inner.max <= outer.max;
    match yes {
        _ if question.slot != known.slot => None,
        true if covers(question, known) => Some(true),
        true => (question.max < known.min || known.max < question.min).then_some(false),
        false if covers(known, question) => Some(false),
        // A size that is not positive is zero. A character may run past the end of the data, though.
        false => (known.slot != Slot::END && (known.min, known.max) == (1, Tally::MAX_SIZE))
            .then_some(question.min == 0),
    }
}

/// What the threads of one edge do to the slots.
#[derive(Default)]
pub(super) struct Changes {
    /// The slots that some thread so far holds after the edge.
    held: Held,
    pub ops: Vec<Op>,
}

impl Changes {
    /// Adds a thread that goes on, and gives what it then holds.
    pub fn add(&mut self, mut held: Held, effects: &[Effect]) -> Result<Held, Reason> {
        let mut ops = Vec::new();
        for effect in effects {
            let (slot, op) = match *effect {
                Effect::Tally(Tally::Reset(size)) => (size, Some(Op::Reset(size))),
                Effect::Tally(Tally::Digit(size, radix)) => (size, Some(Op::Digit(size, radix))),
                Effect::Tally(Tally::Start { size, width, .. }) => {
                    (Slot::END, Some(Op::Start(size, width)))
                }
                Effect::Tally(Tally::Finish) => (Slot::END, None),
                Effect::Tally(Tally::Release(size)) => (size, None),
                Effect::Report(_) | Effect::More => continue,
            };
            let own = Held::checked_shl(1, slot.0.into()).ok_or(Reason::Sizes)?;
            held = if op.is_some() { held | own } else { held & !own };
            ops.retain(|earlier| op.is_some() || bit(earlier) != own);
            ops.extend(op);
        }
        let shared = held & self.held;
        let on_shared = |op: &&Op| bit(op) & shared != 0;
        if !ops.iter().filter(on_shared).eq(self.ops.iter().filter(on_shared)) {
            return Err(Reason::Sizes);
        }
        self.ops.extend(ops.into_iter().filter(|op| bit(op) & shared == 0));
        self.held |= held;
        Ok(held)
    }
}

/// That of the slot which an op changes.
fn bit(op: &Op) -> Held {
    match *op {
        Op::Reset(size) | Op::Digit(size, _) => 1 << size.0,
        _ => 1 << Slot::END.0,
    }
}
