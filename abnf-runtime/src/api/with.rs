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
    number(digits, 16)
}

/// Reads octal digits as an integer, as [`hex`] does hexadecimal ones.
///
/// ```
/// assert_eq!(abnf_runtime::with::octal("644"), Some(0o644_u16));
/// ```
#[inline]
pub fn octal<T: TryFrom<u128>>(digits: &str) -> Option<T> {
    number(digits, 8)
}

/// Reads binary digits as an integer, as [`hex`] does hexadecimal ones.
///
/// ```
/// assert_eq!(abnf_runtime::with::binary("0101"), Some(5_u8));
/// ```
#[inline]
pub fn binary<T: TryFrom<u128>>(digits: &str) -> Option<T> {
    number(digits, 2)
}

#[inline]
fn number<T: TryFrom<u128>>(digits: &str, radix: u32) -> Option<T> {
    if digits.starts_with('+') {
        return None;
    }
    u128::from_str_radix(digits, radix).ok()?.try_into().ok()
}
