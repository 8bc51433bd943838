//! Keeping count along the present path. The automaton's states know no sizes.

use abnf_format::Tally;

use super::machine::{After, Row};
use super::stack::Sizes;
use super::{Alive, DOUBT, Halt, Run};
use crate::general::tally;
use crate::general::thread::Frame;

impl Run<'_, '_> {
    pub(super) fn tally(&mut self, tally: Tally, next: Row) -> Result<Alive, Halt> {
        let byte = self.task.input[..self.end].get(self.at).copied();
        let settled = self.search.choices.is_empty() && self.at >= self.furthest;
        let stack = &mut self.search.stack;
        // Nothing will look at earlier sizes again.
        if stack.sizes == Sizes::NONE && (settled || stack.slots.len() == 0) {
            stack.slots.clear();
            stack.slots.push(Frame::Root);
        }
        match stack.slots.tally(stack.sizes.0, tally, self.at, byte) {
            Ok(Some(sizes)) => (stack.sizes, self.row) = (Sizes(sizes), next),
            Ok(None) => return Ok(false),
            Err(cause) if self.task.verified => return Err(super::limit(self.at, cause)),
            Err(_) => return Err(DOUBT),
        }
        self.is_new()
    }

    pub(super) fn data(
        &mut self,
        skip: Option<u32>,
        inside: After,
        after: After,
    ) -> Result<Alive, Halt> {
        let (stack, rest) = (&self.search.stack, &self.task.input[self.at..self.end]);
        let left = stack.slots.left(stack.sizes.0, self.at);
        let len = skip.map_or(0, |class| tally::skip(self.task.program, class, rest, left));
        self.at += len;
        self.row = if (len as u64) < left { inside.row(len) } else { after.row(len) };
        self.is_new()
    }
}
