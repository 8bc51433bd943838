//! Skipping a run of bytes of one class.

use abnf_format::{Class, Test};

use super::view::peek;

/// A way to skip.
pub trait Scan: Copy {
    /// The end of the run of members that starts at `at`, which is at most `input.len()`. It may
    /// stop early at a member above ASCII, if the class lacks other such bytes.
    fn skip(self, class: &Class<&[u8; 256]>, input: &[u8], at: usize) -> usize;

    /// The same, for a class whose runs are short, and often empty or one byte long.
    #[inline(always)]
    fn skip_few(self, class: &Class<&[u8; 256]>, input: &[u8], at: usize) -> usize {
        skip_each(class, input, at)
    }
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
pub struct Portable;

impl Scan for Portable {
    #[inline(always)]
    fn skip(self, class: &Class<&[u8; 256]>, input: &[u8], mut at: usize) -> usize {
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
    // A vector may look beyond the data, which is quicker than stopping short of its end.
    let input = &input[..input.len().min(end + 32)];
    loop {
        at = scan.skip(class, input, at);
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
