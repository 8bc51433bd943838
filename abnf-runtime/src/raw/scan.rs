//! Skipping a run of bytes of one class.

use abnf_format::{Class, Test};

use super::view::peek;

/// A way to skip in one input.
pub trait Scan: Copy {
    /// The end of the run of members that starts at `at`, which is at most the input's length. It may
    /// stop early at a member above ASCII, if the class lacks other such bytes.
    fn skip(self, class: &Class<&[u8; 256]>, at: usize) -> usize;

    /// The same, for a class whose runs are short, and often empty or one byte long.
    fn skip_few(self, class: &Class<&[u8; 256]>, at: usize) -> usize;

    /// The same, where `near` lies a little before `at` and is known sooner. Vectors are loaded from
    /// there, so that the CPU need not wait for `at`.
    #[inline(always)]
    fn skip_near(self, class: &Class<&[u8; 256]>, near: usize, at: usize) -> usize {
        let _ = near;
        self.skip(class, at)
    }

    /// One that stops at `end` or soon after.
    fn until(self, end: usize) -> Self;
}

/// Code that is compiled once for each way to skip.
///
/// It has two arguments beside the input, so that each may be a pair and still travel in registers.
pub(crate) trait Job<A, B> {
    type Output;

    fn run<V: Scan>(scan: V, input: &[u8], a: A, b: B) -> Self::Output;
}

/// Skips a byte at a time.
#[inline(always)]
pub(crate) fn skip_each(class: &Class<&[u8; 256]>, input: &[u8], mut at: usize) -> usize {
    while input.get(at).is_some_and(|&byte| class.has(byte)) {
        at += 1;
    }
    at
}

/// Skips by table, on any CPU.
#[derive(Clone, Copy, Debug)]
pub struct Portable<'a>(pub &'a [u8]);

impl Scan for Portable<'_> {
    #[inline(always)]
    fn skip_few(self, class: &Class<&[u8; 256]>, at: usize) -> usize {
        skip_each(class, self.0, at)
    }

    #[inline(always)]
    fn until(self, end: usize) -> Self {
        Self(&self.0[..end.min(self.0.len())])
    }

    #[inline(always)]
    fn skip(self, class: &Class<&[u8; 256]>, mut at: usize) -> usize {
        let input = self.0;
        while let Some(block) = peek::<4>(input, at) {
            for &byte in block {
                if !class.has(byte) {
                    return at;
                }
                at += 1;
            }
        }
        skip_each(class, input, at)
    }
}

/// The end of the run of members that starts at `at`, but no more than `left` bytes on.
#[inline(always)]
pub fn skip_data(
    scan: impl Scan,
    class: &Class<&[u8; 256]>,
    input: &[u8],
    mut at: usize,
    left: u64,
) -> usize {
    let end = at + left.min((input.len() - at) as u64) as usize;
    if class.test == Test::Unlisted && class.nibbles == [0; 16] {
        return end;
    }
    loop {
        at = scan.until(end).skip(class, at);
        if at >= end || !class.has(input[at]) {
            return at.min(end);
        }
        at += 1;
    }
}

/// Tells the optimiser that the branch which calls it is seldom taken.
#[cold]
#[inline(always)]
pub fn rarely() {}

/// The start of the run of members that ends at `end`, but not before `start`.
#[inline(always)]
pub fn skip_back(class: &Class<&[u8; 256]>, input: &[u8], start: usize, mut end: usize) -> usize {
    while input.get(end.wrapping_sub(1)).is_some_and(|&byte| class.has(byte)) && end > start {
        end -= 1;
    }
    end
}
