//! A reader gives one answer in any chunking.

use std::fmt::Debug;

use abnf_runtime::{ErrorKind, Readable, Reader};
use abnf_tests::{Answer, answer};

/// A value as `Debug` shows it, and its length.
type Message = Answer<(String, usize)>;

fn read<T: for<'a> Readable<Unit = u8, Value<'a> = T> + Debug>(
    input: &[u8],
    step: usize,
    max_len: usize,
) -> Message {
    let mut reader = Reader::<T>::new().max_len(max_len);
    let mut ends = (step..input.len()).step_by(step).chain([input.len()]);
    let early = ends.find_map(|end| reader.read(&input[..end]).transpose());
    let message =
        early.or_else(|| reader.finish(input).transpose()).expect("final input has an answer");
    answer(message).map(|(value, len)| (format!("{value:?}"), len))
}

/// `prefix` is what `parse_prefix` gives.
pub fn agrees<T: for<'a> Readable<Unit = u8, Value<'a> = T> + Debug>(
    input: &[u8],
    prefix: &Message,
) {
    let (shown, cap) = (input.escape_ascii(), input.len() * 2 / 3);
    let capped = read::<T>(input, 1, cap);
    assert!(capped == *prefix || capped == Err((cap, ErrorKind::Limit)), "\"{shown}\": {capped:?}");
    for step in [3, usize::MAX] {
        assert_eq!(read::<T>(input, step, usize::MAX), *prefix, "\"{shown}\" by {step}");
        assert_eq!(read::<T>(input, step, cap), capped, "\"{shown}\" by {step}, up to {cap}");
    }
}
