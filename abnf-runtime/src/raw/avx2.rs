//! The vectors of x86-64.

use core::arch::x86_64::*;

use abnf_format::{Class, Test};

use super::scan::Job;
use super::vectors::{BITS, Lanes, Padded, Vectors};

/// Holding one proves that the CPU has AVX2, BMI1 and BMI2.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn run<J: Job<A, B>, A, B>(lanes: Avx2, input: &[u8], a: A, b: B) -> J::Output {
    J::run(Vectors(lanes, Padded::new(lanes, input, &mut None)), input, a, b)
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
    pub(super) fn run<J: Job<A, B>, A, B>(self, input: &[u8], a: A, b: B) -> J::Output {
        // SAFETY: `self` proves that the CPU has the features that `run` is compiled for.
        unsafe { run::<J, A, B>(self, input, a, b) }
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
}

impl Lanes for Avx2 {
    #[inline(always)]
    fn join(self, low: [u8; 16], high: [u8; 16]) -> [u8; 32] {
        let mut block = [0; 32];
        // SAFETY: `self` proves AVX2, and the unaligned loads and store touch just these three arrays.
        unsafe {
            let joined = _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast());
            _mm256_storeu_si256(block.as_mut_ptr().cast(), joined);
        }
        block
    }

    #[inline(always)]
    fn stops(self, class: &Class<&[u8; 256]>, block: &[u8; 32]) -> u32 {
        let bytes = self.load(block);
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
