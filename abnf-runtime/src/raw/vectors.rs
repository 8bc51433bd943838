//! Skipping 32 bytes at a time, on any CPU that can test so many at once.

use core::marker::PhantomData;

use abnf_format::Class;

use super::scan::Scan;
use super::view::{peek, window};
use super::words::word;

/// For each high nibble of an ASCII byte, its bit in a class's `nibbles`.
pub(super) const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

/// A CPU's vector instructions. Holding a value proves that it has them.
pub(super) trait Lanes: Copy {
    /// A bit for each byte that ends a run of `class`, the first lowest.
    fn stops(self, class: &Class<&[u8; 256]>, block: &[u8; 32]) -> u32;

    /// Two halves as one block. A CPU is slow to load a vector that has just been stored in pieces.
    fn join(self, low: [u8; 16], high: [u8; 16]) -> [u8; 32];
}

/// Input whose last 32 bytes can be read, even if it is shorter.
#[derive(Clone, Copy)]
pub(super) struct Padded<'a> {
    /// The `len` bytes from here can be read, and so can the 32 before their end.
    start: *const u8,
    len: usize,
    bytes: PhantomData<&'a [u8]>,
}

impl<'a> Padded<'a> {
    /// The input, or a copy of it in `room` with zeros in front.
    #[inline(always)]
    pub fn new(lanes: impl Lanes, input: &'a [u8], room: &'a mut Option<[u8; 32]>) -> Self {
        let whole = if input.len() >= 32 {
            input
        } else {
            let moved = |front: u128, width: usize| {
                front.unbounded_shl(8 * (width - input.len()) as u32).to_le_bytes()
            };
            room.insert(match input.first_chunk::<16>().zip(input.last_chunk::<16>()) {
                Some((&first, &last)) => lanes.join(moved(u128::from_le_bytes(first), 32), last),
                None => {
                    let all = u128::from(word(input, 0)) | u128::from(word(input, 8)) << 64;
                    lanes.join([0; 16], moved(all, 16))
                }
            })
        };
        let start = whole.as_ptr().wrapping_add(whole.len() - input.len());
        Self { start, len: input.len(), bytes: PhantomData }
    }

    #[inline(always)]
    fn input(self) -> &'a [u8] {
        // SAFETY: these bytes can be read for `'a`.
        unsafe { core::slice::from_raw_parts(self.start, self.len) }
    }

    /// The 32 bytes from `at`, or the last 32 if fewer follow, with their end. There are none beyond the end.
    #[inline(always)]
    fn window(self, at: usize) -> Option<(usize, &'a [u8; 32])> {
        let end = (at <= self.len).then(|| (at + 32).min(self.len))?;
        // SAFETY: `end` is `len`, or else lies between 32 and `len`. Either way the bytes before it can be read.
        Some((end, unsafe { &*self.start.add(end).sub(32).cast() }))
    }
}

/// Skips by vectors.
#[derive(Clone, Copy)]
pub(super) struct Vectors<'a, L>(pub L, pub Padded<'a>);

impl<L: Lanes> Scan for Vectors<'_, L> {
    #[inline(always)]
    fn skip(self, class: &Class<&[u8; 256]>, mut at: usize) -> usize {
        let Self(lanes, padded) = self;
        while let Some([block, _]) = peek::<64>(padded.input(), at).map(|bytes| bytes.as_chunks().0)
        {
            let stops = lanes.stops(class, block);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += 32;
        }
        // Near the end, a load is pulled back to lie within the input. Branching to a special
        // case there would often be mispredicted, as short inputs vary so much in length.
        while let Some((end, block)) = padded.window(at) {
            let stops = u64::from(lanes.stops(class, block)) | 1 << 32;
            let len = stops.wrapping_shr((at + 32 - end) as u32).trailing_zeros() as usize;
            if len != 32 {
                return at + len;
            }
            at += 32;
        }
        at
    }

    #[inline(always)]
    fn skip_few(self, class: &Class<&[u8; 256]>, mut at: usize) -> usize {
        for _ in 0..2 {
            match self.1.input().get(at) {
                Some(&byte) if class.has(byte) => at += 1,
                _ => return at,
            }
        }
        while let Some(block) = peek(self.1.input(), at) {
            let stops = self.0.stops(class, block);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += 32;
        }
        super::scan::skip_each(class, self.1.input(), at)
    }

    #[inline(always)]
    fn skip_near(self, class: &Class<&[u8; 256]>, near: usize, at: usize) -> usize {
        if let Some((start, bytes)) = window::<64>(self.1.input(), near)
            && let ([low, high], passed @ ..64) = (bytes.as_chunks().0, at.wrapping_sub(start))
        {
            let stops =
                u64::from(self.0.stops(class, low)) | u64::from(self.0.stops(class, high)) << 32;
            // Where nothing before `at` stops the run, its end is known without waiting for `at` at all.
            let first = stops.trailing_zeros() as usize;
            if (passed..64).contains(&first) {
                return start + first;
            } else if stops >> passed != 0 {
                return at + (stops >> passed).trailing_zeros() as usize;
            }
        }
        self.skip(class, at)
    }

    #[inline(always)]
    fn until(self, end: usize) -> Self {
        // A vector may look beyond the end, which is quicker than stopping short of it.
        Self(self.0, Padded { len: self.1.len.min(end.saturating_add(32)), ..self.1 })
    }
}
