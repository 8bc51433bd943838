//! Ready conversions for `#[abnf(with = …)]`.

/// Reads hexadecimal digits, in either case, as an integer.
///
/// Returns `None` for no digits, any other character, or a number that `T` cannot hold.
///
/// ```
/// use abnf_runtime::abnf;
///
/// #[abnf(grammar = "chunk-size = 1*HEXDIG")]
/// struct ChunkSize(#[abnf(with = abnf_runtime::with::hex)] u32);
///
/// assert_eq!(ChunkSize::parse("1F")?.0, 31);
/// # Ok::<(), abnf_runtime::Error>(())
/// ```
#[inline]
pub fn hex<T: TryFrom<u128>>(digits: &str) -> Option<T> {
    if digits.starts_with('+') {
        return None;
    }
    u128::from_str_radix(digits, 16).ok()?.try_into().ok()
}
