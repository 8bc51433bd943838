//! Skipping with AVX2.

use core::arch::x86_64::*;

use abnf_format::{Class, Test};

use super::scan::{Job, Scan, skip_each};
use super::view::{peek, window};

/// Skips 32 bytes at a time. Holding one proves that the CPU has AVX2, BMI1 and BMI2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

#[target_feature(enable = "avx2,bmi1,bmi2")]
pub(super) fn run<J: Job<A, B>, A, B>(scan: Avx2, input: &[u8], a: A, b: B) -> J::Output {
    // Knowing this, the optimiser drops each skip's way for shorter input.
    assert!(input.len() >= 32);
    J::run(scan, input, a, b)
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
        let present =
            cfg!(all(target_feature = "avx2", target_feature = "bmi1", target_feature = "bmi2"));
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
    fn stops(self, class: &Class<&[u8; 256]>, bytes: __m256i) -> u32 {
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
    fn skip(self, class: &Class<&[u8; 256]>, input: &[u8], mut at: usize) -> usize {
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
    fn skip_few(self, class: &Class<&[u8; 256]>, input: &[u8], mut at: usize) -> usize {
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
