//! Skipping a run of bytes of one class.

use crate::format::class::Class;

/// A way to skip.
pub trait Scan: Copy {
    /// The end of the run of members that starts at `at`. It may stop early at a member above
    /// ASCII, if the class lacks other such bytes.
    fn skip(self, class: &Class, input: &[u8], at: usize) -> usize;

    /// The same, for a class whose runs are often empty or one byte long.
    #[inline(always)]
    fn skip_few(self, class: &Class, input: &[u8], mut at: usize) -> usize {
        for _ in 0..2 {
            match input.get(at) {
                Some(&byte) if class.has(byte) => at += 1,
                _ => return at,
            }
        }
        self.skip(class, input, at)
    }
}

/// Skips by table, on any CPU.
#[derive(Clone, Copy, Debug)]
pub struct Portable;

impl Scan for Portable {
    #[inline(always)]
    fn skip(self, class: &Class, input: &[u8], mut at: usize) -> usize {
        while let Some(block) = peek::<4>(input, at) {
            for &byte in block {
                if !class.has(byte) {
                    return at;
                }
                at += 1;
            }
        }
        while at < input.len() && class.has(input[at]) {
            at += 1;
        }
        at
    }
}

/// The `N` bytes from `at`, if there are that many.
#[inline(always)]
pub fn peek<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    input.get(at..)?.first_chunk()
}

/// The start of the run of members that ends at `end`, but not before `start`.
#[inline(always)]
pub fn skip_back(class: &Class, input: &[u8], start: usize, mut end: usize) -> usize {
    while end > start && class.has(input[end - 1]) {
        end -= 1;
    }
    end
}
