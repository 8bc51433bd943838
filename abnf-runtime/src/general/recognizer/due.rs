//! How far the input must go on, where every path is in counted data or in a hook's match.

use abnf_format::{Interner, Tally};

use super::Recognizer;
use crate::general::Program;
use crate::general::thread::{Mode, Move};

impl Recognizer {
    /// See [`crate::base::engine::Engine::due`].
    pub fn due(&mut self, program: &Program) -> Option<u64> {
        if program.skips.is_empty() {
            return None;
        }
        let (at, stacks) = (self.run.at, &mut self.store.stacks);
        let (mut due, mut threads, mut next) =
            (self.run.ahead.last().map(|ahead| ahead.0 as u64), Interner::default(), 0);
        self.states.get(self.run.state.0).iter().for_each(|&thread| _ = threads.insert(thread));
        while let Some(&thread) = threads.values().get(next) {
            next += 1;
            let end = stacks.data_end(thread.stack).filter(|&end| end > at as u64);
            let after = match (stacks.step(program, thread, Mode::Matching), end) {
                (_, Some(end)) => {
                    due = Some(due.map_or(end, |due| due.min(end)));
                    continue;
                }
                (Move::Go(thread), _) => [Some(thread), None],
                (Move::Fork(first, second), _) => [Some(first), Some(second)],
                (Move::Data(data), _) => [Some(thread.at(data.next)), None],
                (Move::Tally(Tally::Reset(_) | Tally::Digit(..), _), _) => return None,
                (Move::Tally(tally, mut thread), _) => {
                    let stack = stacks.tally(thread.stack, tally, at, None).ok()?;
                    thread.stack = stack.unwrap_or(thread.stack);
                    [stack.and(Some(thread)), None]
                }
                (Move::Fail, _) => continue,
                _ => return None,
            };
            after.into_iter().flatten().for_each(|thread| _ = threads.insert(thread));
        }
        due
    }
}
