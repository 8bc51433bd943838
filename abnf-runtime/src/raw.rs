//! All of the crate's `unsafe` code. Every function here is sound for any argument.

#![allow(unsafe_code)]

use crate::format::machine::State;
use crate::tuned::scan::Portable;
use crate::tuned::walk::{Code, Memory};

/// The bytes of `units`, as they lie in memory.
pub(crate) fn bytes_of(units: &[u16]) -> &[u8] {
    // SAFETY: the same memory and lifetime. `u16` has no padding, and `u8` needs no alignment.
    unsafe { core::slice::from_raw_parts(units.as_ptr().cast(), size_of_val(units)) }
}

/// The whole units that `bytes` hold, if they are aligned.
pub(crate) fn units_of(bytes: &[u8]) -> Option<&[u16]> {
    let start = bytes.as_ptr().cast::<u16>();
    // SAFETY: the pointer is aligned, the units lie within `bytes`, and any two bytes are a `u16`.
    start.is_aligned().then(|| unsafe { core::slice::from_raw_parts(start, bytes.len() / 2) })
}

/// The `N` bytes from `at`, if there are that many. Slicing would cost a second comparison.
#[inline(always)]
pub fn peek<const N: usize>(input: &[u8], at: usize) -> Option<&[u8; N]> {
    // SAFETY: `at + N <= input.len()`, so the bytes lie within `input`.
    (at.checked_add(N)? <= input.len()).then(|| unsafe { &*input.as_ptr().add(at).cast() })
}

/// The 32 bytes from `at`, or the last 32 if fewer follow, with their start.
#[inline(always)]
fn window(input: &[u8], at: usize) -> Option<(usize, &[u8; 32])> {
    let start = at.min(input.len().checked_sub(32)?);
    // SAFETY: `start + 32 <= input.len()`, so the bytes lie within `input`.
    Some((start, unsafe { &*input.as_ptr().add(start).cast() }))
}

/// `input[start..end]` as text. Short ASCII, as most fields are, takes a few instructions.
#[inline(always)]
pub(crate) fn text_of(input: &[u8], start: usize, end: usize) -> Option<&str> {
    #[inline(never)]
    fn any_text(input: &[u8], start: usize, end: usize) -> Option<&str> {
        let bytes = input.get(start..end)?;
        // SAFETY: ASCII is UTF-8.
        let ascii = bytes.is_ascii().then(|| unsafe { core::str::from_utf8_unchecked(bytes) });
        ascii.or_else(|| core::str::from_utf8(bytes).ok())
    }

    // The test looks beyond the field, which can only send it the slow way.
    if let Some((first, block)) = window(input, start)
        && (start..=first + 32).contains(&end)
        && is_ascii(block)
    {
        // SAFETY: `first <= start <= end <= first + 32`, so the bytes lie within the block, which
        // lies within `input`. ASCII is UTF-8.
        return Some(unsafe { core::str::from_utf8_unchecked(input.get_unchecked(start..end)) });
    }
    any_text(input, start, end)
}

#[inline(always)]
fn is_ascii(block: &[u8; 32]) -> bool {
    let words = block.as_chunks().0.iter().map(|&word| u64::from_ne_bytes(word));
    words.fold(0, |all, word| all | word) & 0x8080_8080_8080_8080 == 0
}

/// Runs direct code, compiled once for each way to skip, with the best way that the CPU has.
/// Input shorter than a vector goes the portable way.
#[inline]
pub fn vectored<C: Code<S>, S>(
    input: &[u8],
    at: usize,
    state: State,
    memory: &mut Memory<'_>,
    sink: &mut S,
) -> (usize, State) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(scan) = avx2::Avx2::detect().filter(|_| input.len() >= 32) {
        // SAFETY: holding `scan` proves that the CPU has the features that `run` is compiled for.
        return unsafe { avx2::run::<C, S>(scan, input, at, state, memory, sink) };
    }
    run_portable::<C, S>(input, at, state, memory, sink)
}

/// Kept out of line, so that choosing costs the vector path no prologue.
#[inline(never)]
fn run_portable<C: Code<S>, S>(
    input: &[u8],
    at: usize,
    state: State,
    memory: &mut Memory<'_>,
    sink: &mut S,
) -> (usize, State) {
    C::run(Portable, input, at, state, memory, sink)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2 {
    use core::arch::x86_64::*;

    use super::{Code, Memory, State, peek, window};
    use crate::format::class::{Class, Test};
    use crate::tuned::scan::{Scan, skip_each};

    /// Skips 32 bytes at a time. Holding one proves that the CPU has AVX2, BMI1 and BMI2.
    #[derive(Clone, Copy)]
    pub(super) struct Avx2(());

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    pub(super) fn run<C: Code<S>, S>(
        scan: Avx2,
        input: &[u8],
        at: usize,
        state: State,
        memory: &mut Memory<'_>,
        sink: &mut S,
    ) -> (usize, State) {
        // Knowing this, the optimiser drops each skip's way for shorter input.
        assert!(input.len() >= 32);
        C::run(scan, input, at, state, memory, sink)
    }

    impl Avx2 {
        /// Without `std` the CPU is not asked, and only the target's features count.
        #[inline]
        pub(super) fn detect() -> Option<Self> {
            #[cfg(feature = "std")]
            let present = {
                use std::sync::LazyLock;
                static PRESENT: LazyLock<bool> = LazyLock::new(|| {
                    std::is_x86_feature_detected!("avx2")
                        && std::is_x86_feature_detected!("bmi1")
                        && std::is_x86_feature_detected!("bmi2")
                });
                *PRESENT
            };
            #[cfg(not(feature = "std"))]
            let present = cfg!(all(
                target_feature = "avx2",
                target_feature = "bmi1",
                target_feature = "bmi2"
            ));
            present.then_some(Self(()))
        }

        #[inline(always)]
        fn load(self, bytes: &[u8; 32]) -> __m256i {
            // SAFETY: `self` proves AVX2, and an unaligned load reads just these 32 bytes.
            unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) }
        }

        #[inline(always)]
        fn load_twice(self, bytes: &[u8; 16]) -> __m256i {
            // SAFETY: `self` proves AVX2, and an unaligned load reads just these 16 bytes.
            unsafe { _mm256_broadcastsi128_si256(_mm_loadu_si128(bytes.as_ptr().cast())) }
        }

        /// A bit for each byte that ends a run of `class`.
        #[inline(always)]
        fn stops(self, class: &Class, bytes: __m256i) -> u32 {
            const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
            let nibbles = self.load_twice(&class.nibbles);
            let bits = self.load_twice(&BITS);
            // SAFETY: `self` proves AVX2, and none of these touches memory.
            unsafe {
                // A shuffle gives zero for a byte above ASCII, so no such byte is equal or listed.
                let row = _mm256_shuffle_epi8(nibbles, bytes);
                if class.test == Test::Equal {
                    return !_mm256_movemask_epi8(_mm256_cmpeq_epi8(row, bytes)) as u32;
                }
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
                let listed = _mm256_and_si256(row, _mm256_shuffle_epi8(bits, high));
                let unlisted =
                    _mm256_movemask_epi8(_mm256_cmpeq_epi8(listed, _mm256_setzero_si256())) as u32;
                if class.test == Test::Unlisted { !unlisted } else { unlisted }
            }
        }
    }

    impl Scan for Avx2 {
        #[inline(always)]
        fn skip(self, class: &Class, input: &[u8], mut at: usize) -> usize {
            while let Some([block, _]) = peek::<64>(input, at).map(|bytes| bytes.as_chunks().0) {
                let stops = self.stops(class, self.load(block));
                if stops != 0 {
                    return at + stops.trailing_zeros() as usize;
                }
                at += 32;
            }
            // Near the end, a load is pulled back to lie within the input. Branching to a special
            // case there would often be mispredicted, as short inputs vary so much in length.
            while let Some((start, block)) = window(input, at) {
                let stops = u64::from(self.stops(class, self.load(block))) | 1 << 32;
                let len = stops.wrapping_shr((at - start) as u32).trailing_zeros() as usize;
                if len != 32 {
                    return at + len;
                }
                at += 32;
            }
            skip_each(class, input, at)
        }

        #[inline(always)]
        fn skip_few(self, class: &Class, input: &[u8], mut at: usize) -> usize {
            for _ in 0..2 {
                match input.get(at) {
                    Some(&byte) if class.has(byte) => at += 1,
                    _ => return at,
                }
            }
            while let Some(block) = peek(input, at) {
                let stops = self.stops(class, self.load(block));
                if stops != 0 {
                    return at + stops.trailing_zeros() as usize;
                }
                at += 32;
            }
            skip_each(class, input, at)
        }
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::boxed::Box;
    use std::vec;

    use super::*;
    use crate::format::byte_set::ByteSet;
    use crate::format::class::Class;
    use crate::tuned::scan::Scan;

    /// Puts each kind of stop at each place, for every length and start.
    fn agrees_with_a_naive_loop(scan: impl Scan) {
        let letters: ByteSet = (b'a'..=b'z').chain([0, 0x7F]).collect();
        let distinct: ByteSet = [b'q', b' ', b'\t'].into_iter().collect();
        for set in [distinct, letters, letters | !ByteSet::ASCII] {
            let Class { members, nibbles, test } = Class::new(set);
            let class = Class { members: &*Box::leak(Box::new(members)), nibbles, test };
            for len in (0..=34).chain([47, 48, 49, 63, 64, 65, 97]) {
                for (place, byte) in
                    (0..=len).flat_map(|at| [b'`', b'{', 0, 3, 0x80, 0xE1].map(|b| (at, b)))
                {
                    let mut input = vec![b'q'; len];
                    input.get_mut(place).into_iter().for_each(|slot| *slot = byte);
                    for at in 0..=len {
                        let run = input[at..].iter().take_while(|&&byte| set.contains(byte));
                        assert_eq!(scan.skip(&class, &input, at), at + run.count());
                    }
                }
            }
        }
    }

    #[test]
    fn every_scan_agrees_with_a_naive_loop() {
        agrees_with_a_naive_loop(Portable);
        #[cfg(target_arch = "x86_64")]
        avx2::Avx2::detect().into_iter().for_each(agrees_with_a_naive_loop);
    }

    #[test]
    fn a_stray_byte_anywhere_is_not_text() {
        for len in [0, 1, 31, 32, 33, 50] {
            for place in 0..=len {
                let mut input = vec![b'a'; len];
                input.get_mut(place).into_iter().for_each(|byte| *byte = 0x80);
                for (start, end) in
                    (0..=len).flat_map(|start| (0..len + 2).map(move |end| (start, end)))
                {
                    let expected =
                        input.get(start..end).and_then(|bytes| core::str::from_utf8(bytes).ok());
                    assert_eq!(text_of(&input, start, end), expected);
                }
            }
        }
    }
}
