//! The vectors of 64-bit ARM.

use core::arch::aarch64::*;

use abnf_format::{Class, Test};

use super::scan::Job;
use super::vectors::{BITS, Lanes, Padded, Vectors};

/// This module is built only for targets that have NEON.
#[derive(Clone, Copy)]
pub(super) struct Neon;

impl Neon {
    #[inline]
    pub(super) fn detect() -> Option<Self> {
        Some(Self)
    }

    #[inline]
    pub(super) fn run<J: Job<A, B>, A, B>(self, input: &[u8], a: A, b: B) -> J::Output {
        J::run(Vectors(self, Padded::new(self, input, &mut None)), input, a, b)
    }
}

#[inline(always)]
fn load(bytes: &[u8; 16]) -> uint8x16_t {
    // SAFETY: the target has NEON, and this reads just these 16 bytes.
    unsafe { vld1q_u8(bytes.as_ptr()) }
}

/// All ones in each byte that is equal to its entry or has its bit there.
#[inline(always)]
fn listed(class: &Class<&[u8; 256]>, bytes: &[u8; 16]) -> uint8x16_t {
    let (bytes, nibbles, bits) = (load(bytes), load(&class.nibbles), load(&BITS));
    // SAFETY: the target has NEON, and none of these touches memory.
    unsafe {
        // An index beyond the table gives zero, so no byte above ASCII is equal or listed.
        let row = vqtbl1q_u8(nibbles, vandq_u8(bytes, vdupq_n_u8(0x8F)));
        match class.test {
            Test::Equal => vceqq_u8(row, bytes),
            Test::Listed | Test::Unlisted => {
                vtstq_u8(row, vqtbl1q_u8(bits, vshrq_n_u8::<4>(bytes)))
            }
        }
    }
}

impl Lanes for Neon {
    #[inline(always)]
    fn join(self, low: [u8; 16], high: [u8; 16]) -> [u8; 32] {
        let mut block = [0; 32];
        block.copy_from_slice([low, high].as_flattened());
        block
    }

    #[inline(always)]
    fn stops(self, class: &Class<&[u8; 256]>, block: &[u8; 32]) -> u32 {
        let halves = block.as_chunks().0;
        let weights = load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        // SAFETY: the target has NEON, and none of these touches memory.
        let listed = unsafe {
            // Each byte keeps the bit of its place, and sums of neighbours gather eight into one.
            let [low, high] = [0, 1].map(|half| vandq_u8(listed(class, &halves[half]), weights));
            let pairs = vpaddq_u8(low, high);
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u32::<0>(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)))
        };
        if class.test == Test::Unlisted { listed } else { !listed }
    }
}
