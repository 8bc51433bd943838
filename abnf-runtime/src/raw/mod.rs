//! All of the crate's `unsafe` code. Every function here is sound for any argument, and none knows
//! of an engine.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
mod place;
pub mod scan;
#[cfg(feature = "std")]
mod slot;
#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod vectors;
mod view;
pub mod words;

use abnf_format::Class;
#[cfg(feature = "alloc")]
pub(crate) use place::append;
pub(crate) use place::{in_place, move_items};
use scan::{Job, Portable, Scan};
#[cfg(feature = "std")]
pub(crate) use slot::Slot;
pub use view::peek;
pub(crate) use view::{bytes_of, part_of, text_of, units_of};

/// Runs a job with the best way to skip that the CPU has.
///
/// All that this calls is `#[inline]`, and so private to its caller's unit of code generation. The
/// optimiser then drops the jobs of unused rules before it has worked on them.
#[inline(always)]
pub(crate) fn run_vectored<J: Job<A, B>, A, B>(input: &[u8], a: A, b: B) -> J::Output {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if let Some(lanes) = avx2::Avx2::detect() {
        return lanes.run::<J, A, B>(input, a, b);
    }
    #[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
    if let Some(lanes) = neon::Neon::detect() {
        return lanes.run::<J, A, B>(input, a, b);
    }
    // Hiding the callee keeps it out of line, so that choosing costs the vector path no prologue.
    core::hint::black_box(run_portable::<J, A, B> as fn(&[u8], A, B) -> J::Output)(input, a, b)
}

/// [`scan::skip_data`], with the best way to skip.
pub(crate) fn skip_data(class: &Class<&[u8; 256]>, input: &[u8], at: usize, left: u64) -> usize {
    struct Skip;
    impl Job<&Class<&[u8; 256]>, (usize, u64)> for Skip {
        type Output = usize;

        #[inline(always)]
        fn run<V: Scan>(
            scan: V,
            input: &[u8],
            class: &Class<&[u8; 256]>,
            (at, left): (usize, u64),
        ) -> usize {
            scan::skip_data(scan, class, input, at, left)
        }
    }
    run_vectored::<Skip, _, _>(input, class, (at, left))
}

#[inline]
fn run_portable<J: Job<A, B>, A, B>(input: &[u8], a: A, b: B) -> J::Output {
    J::run(Portable(input), input, a, b)
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::boxed::Box;
    use std::vec;

    use abnf_format::ByteSet;

    use super::*;

    struct Skip;

    impl Job<&Class<&[u8; 256]>, usize> for Skip {
        type Output = [usize; 4];

        fn run<V: Scan>(scan: V, input: &[u8], class: &Class<&[u8; 256]>, at: usize) -> [usize; 4] {
            [
                scan.skip(class, at),
                scan.skip_few(class, at),
                scan.skip_near(class, at / 3, at),
                scan::skip_data(scan, class, input, at, 5),
            ]
        }
    }

    /// Puts each kind of stop at each place, for every length and start.
    #[test]
    fn every_scan_agrees_with_a_naive_loop() {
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
                        let end = at + run.count();
                        let expected = [end, end, end, end.min(at + 5)];
                        assert_eq!(run_portable::<Skip, _, _>(&input, &class, at), expected);
                        assert_eq!(run_vectored::<Skip, _, _>(&input, &class, at), expected);
                    }
                }
            }
        }
    }
}
