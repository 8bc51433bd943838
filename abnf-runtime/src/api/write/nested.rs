//! Values of recursive types, which are written and compared without native recursion.
//!
//! `R` is a generated enum with a reference to a value of any such type.

use alloc::vec::Vec;

use super::check::Difference;
use super::choices::Base;
use super::error::Cause;
use super::output::Output;
use super::units::Spell;
use super::writer::{Stuck, Writer};

/// Why a script runs.
#[derive(Clone, Copy)]
pub enum Turn {
    /// Its value starts, at the entry with this index.
    Start(usize),
    /// The value that it has waited for is written, or could not be.
    Back(bool),
}

/// The states of the scripts that wait for an inner value.
pub struct Waiting(Vec<usize>);

impl Waiting {
    /// Sets a script aside.
    #[inline]
    pub fn push(&mut self, step: usize, state: &[usize], base: Base) {
        self.0.extend_from_slice(state);
        self.0.extend_from_slice(&[step, base.0, base.1]);
    }

    /// Takes the last one up again.
    #[inline]
    pub fn pop<const N: usize>(&mut self) -> (usize, [usize; N], Base) {
        let start = self.0.len() - N - 3;
        let words = &self.0[start..];
        let script =
            (words[N], core::array::from_fn(|at| words[at]), Base(words[N + 1], words[N + 2]));
        self.0.truncate(start);
        script
    }
}

/// An inner value that a script waits for, with its entry and the name of its field.
pub type Inner<R> = Option<(R, usize, &'static str)>;

/// Writes a value. `limits` are `max_depth` and the number of recursive types.
pub fn descend<'o, R: Copy, O: Output<U>, U: Spell>(
    writer: &mut Writer<'o, O, U>,
    (mut value, entry): (R, usize),
    (max_depth, types): (u32, usize),
    script: impl Fn(R, Turn, &mut Waiting, &mut Writer<'o, O, U>) -> Result<Inner<R>, Stuck>,
) -> Result<(), Stuck> {
    let (mut outer, mut waiting, mut turn) = (Vec::new(), Waiting(Vec::new()), Turn::Start(entry));
    loop {
        (value, turn) = match script(value, turn, &mut waiting, writer) {
            Ok(Some((_, _, name))) if outer.len() / types > max_depth as usize => {
                return Err(writer.stuck(name, Cause::Limit));
            }
            Ok(Some((inner, entry, _))) => {
                outer.push(value);
                // Parsing counts the depth of each type by itself, and tells exactly.
                writer.exact &= outer.len() < max_depth as usize;
                (inner, Turn::Start(entry))
            }
            done => match outer.pop() {
                Some(outer) => (outer, Turn::Back(done.is_ok())),
                None => return done.map(drop),
            },
        };
    }
}

/// Compares two values. `compare` adds the pairs inside them that it leaves for later.
pub fn compare_all<R>(
    mut pair: (R, R),
    compare: impl Fn((R, R), &mut Vec<(R, R)>) -> Result<(), Difference>,
) -> Result<(), Difference> {
    let mut later = Vec::new();
    loop {
        compare(pair, &mut later)?;
        let Some(next) = later.pop() else { return Ok(()) };
        pair = next;
    }
}
