//! Checked memory, seen as another type.

use super::words::{ONES, word};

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
    (at < (input.len() + 1).saturating_sub(N)).then(|| unsafe { &*input.as_ptr().add(at).cast() })
}

/// The `N` bytes from `at`, or the last `N` if fewer follow, with their start.
#[inline(always)]
pub(super) fn window<const N: usize>(input: &[u8], at: usize) -> Option<(usize, &[u8; N])> {
    let start = at.min(input.len().checked_sub(N)?);
    // SAFETY: `start + N <= input.len()`, so the bytes lie within `input`.
    Some((start, unsafe { &*input.as_ptr().add(start).cast() }))
}

/// `text.get(start..end)`, which the optimiser would not inline into large functions.
#[inline(always)]
pub(crate) fn part_of(text: &str, start: usize, end: usize) -> Option<&str> {
    // Only the bytes that continue a character are below -64.
    let is_boundary = |at: usize| at == text.len() || text.as_bytes()[at] as i8 >= -64;
    // SAFETY: the range lies within the text, and both ends are those of characters.
    (start <= end && end <= text.len() && is_boundary(start) && is_boundary(end))
        .then(|| unsafe { text.get_unchecked(start..end) })
}

/// `input[start..end]` as text. Short ASCII, as most fields are, takes a few instructions.
#[inline(always)]
pub(crate) fn text_of(input: &[u8], start: usize, end: usize) -> Option<&str> {
    #[inline(never)]
    fn any_text(input: &[u8], start: usize, end: usize) -> Option<&str> {
        let bytes = input.get(start..end)?;
        let all = (start..end).step_by(8).fold(0, |all, at| all | word(input, at));
        // SAFETY: the words cover the bytes, and ASCII is UTF-8.
        let ascii =
            (all & (0x80 * ONES) == 0).then(|| unsafe { core::str::from_utf8_unchecked(bytes) });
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

/// Counting is the form that the optimiser makes one vector test of.
#[inline(always)]
fn is_ascii(block: &[u8; 32]) -> bool {
    block.iter().fold(0, |count, byte| count + u8::from(byte.is_ascii())) == 32
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use std::vec;

    use super::*;

    #[test]
    fn a_part_is_what_the_standard_library_gives() {
        let text = "aé€𝄞b";
        for (start, end) in (0..13).flat_map(|start| (0..13).map(move |end| (start, end))) {
            assert_eq!(part_of(text, start, end), text.get(start..end));
        }
    }

    #[test]
    fn a_stray_byte_anywhere_is_not_text() {
        for len in [0, 1, 2, 3, 4, 7, 8, 9, 31, 32, 33, 50] {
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
