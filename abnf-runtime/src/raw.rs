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

/// `bytes` as text. Short ASCII, as most fields are, is much quicker than by `str::from_utf8`.
#[inline(always)]
pub(crate) fn text_of(bytes: &[u8]) -> Option<&str> {
    if is_ascii(bytes) {
        // SAFETY: ASCII is UTF-8.
        Some(unsafe { core::str::from_utf8_unchecked(bytes) })
    } else {
        core::str::from_utf8(bytes).ok()
    }
}

/// Reads words that overlap, so that a short slice needs no loop.
#[inline(always)]
fn is_ascii(bytes: &[u8]) -> bool {
    let bits = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let mut bits = u64::from_ne_bytes(*first) | u64::from_ne_bytes(*last);
        if bytes.len() > 16 {
            return bytes.is_ascii();
        }
        bits |= bits >> 32;
        bits as u32
    } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u32::from_ne_bytes(*first) | u32::from_ne_bytes(*last)
    } else if let (Some(first), Some(last)) = (bytes.first(), bytes.last()) {
        u32::from(first | last | bytes[bytes.len() / 2])
    } else {
        0
    };
    bits & 0x8080_8080 == 0
}

/// Runs direct code, compiled once for each way to skip, with the best way that the CPU has.
#[inline]
pub(crate) fn run_with_best_scan<C: Code<S>, S>(
    input: &[u8],
    at: usize,
    state: State,
    memory: &mut Memory<'_>,
    sink: &mut S,
) -> (usize, State) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(scan) = avx2::Avx2::detect() {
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

    use super::{Code, Memory, Portable, State};
    use crate::format::class::Class;
    use crate::tuned::scan::Scan;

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
        fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> __m256i {
            // SAFETY: `self` proves AVX2, and two unaligned loads read just these bytes.
            unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) }
        }

        /// A bit for each byte that ends a run of `class`.
        #[inline(always)]
        fn stops(self, class: &Class, bytes: __m256i) -> u32 {
            const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
            let nibbles = self.load_halves(&class.nibbles, &class.nibbles);
            let bits = self.load_halves(&BITS, &BITS);
            // SAFETY: `self` proves AVX2, and none of these touches memory.
            let unlisted = unsafe {
                // A shuffle gives zero for a byte above ASCII, so no such byte is listed.
                let row = _mm256_shuffle_epi8(nibbles, bytes);
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(15));
                let listed = _mm256_and_si256(row, _mm256_shuffle_epi8(bits, high));
                _mm256_movemask_epi8(_mm256_cmpeq_epi8(listed, _mm256_setzero_si256())) as u32
            };
            if class.high { !unlisted } else { unlisted }
        }
    }

    impl Scan for Avx2 {
        #[inline(always)]
        fn skip(self, class: &Class, input: &[u8], mut at: usize) -> usize {
            while let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk) {
                let stops = self.stops(class, self.load(block));
                if stops != 0 {
                    return at + stops.trailing_zeros() as usize;
                }
                at += 32;
            }
            // The tail is read by loads that end with the input and overlap what came before.
            let left = input.len().saturating_sub(at);
            let stops = if let Some(block) = input.last_chunk() {
                u64::from(self.stops(class, self.load(block))) >> (32 - left)
            } else if let (Some(low), Some(high)) = (input.first_chunk(), input.last_chunk()) {
                let stops = u64::from(self.stops(class, self.load_halves(low, high)));
                (stops & 0xFFFF | stops >> 16 << (input.len() - 16)) >> (input.len() - left)
            } else {
                return Portable.skip(class, input, at);
            };
            at + (stops | 1 << left).trailing_zeros() as usize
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
        for set in [letters, letters | !ByteSet::ASCII] {
            let Class { members, nibbles, high } = Class::new(set);
            let class = Class { members: &*Box::leak(Box::new(members)), nibbles, high };
            for len in 0..100 {
                for (place, byte) in
                    (0..=len).flat_map(|at| [b'`', b'{', 0, 0x80, 0xE1].map(|b| (at, b)))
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
        for len in 0..40 {
            let ascii = vec![b'a'; len];
            assert_eq!(text_of(&ascii).map(str::len), Some(len));
            for place in 0..len {
                let mut bytes = ascii.clone();
                bytes[place] = 0x80;
                assert_eq!(text_of(&bytes), None);
            }
        }
    }
}
