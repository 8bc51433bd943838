//! Why a value was not written.

use core::fmt;

/// Why a value was not written, and which field is at fault.
///
/// It holds none of the value's text, so it is safe in a log.
#[derive(Clone, PartialEq, Eq)]
pub struct WriteError {
    /// The type or variant, a dot, and the field.
    path: &'static str,
    cause: Cause,
}

/// The kinds of [`WriteError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WriteErrorKind {
    /// The grammar has no place for the field's text, or for that many items.
    Mismatch,
    /// The text would be read back as another value.
    Misread,
    /// The value passes one of the limits that parsing has.
    Limit,
    /// The [`Buffer`](crate::Buffer) has no room.
    Full,
    /// `to_text` was asked for bytes that are not UTF-8.
    NotText,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    Mismatch,
    TooFew,
    NoPlace,
    /// With a field that only the value read back has.
    Misread(Option<&'static str>),
    Limit,
    Full,
    #[cfg(feature = "alloc")]
    NotText,
}

impl WriteError {
    pub(super) fn new(path: &'static str, cause: Cause) -> Self {
        Self { path, cause }
    }

    /// The name of the innermost field at fault. For an unnamed one, or none, it is that of the
    /// variant or type.
    pub fn field(&self) -> &'static str {
        self.path.rsplit(['.', ':']).next().unwrap_or(self.path)
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> WriteErrorKind {
        match self.cause {
            Cause::Mismatch | Cause::TooFew | Cause::NoPlace => WriteErrorKind::Mismatch,
            Cause::Misread(_) => WriteErrorKind::Misread,
            Cause::Limit => WriteErrorKind::Limit,
            Cause::Full => WriteErrorKind::Full,
            #[cfg(feature = "alloc")]
            Cause::NotText => WriteErrorKind::NotText,
        }
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot write `{}`: ", self.path)?;
        f.write_str(match self.cause {
            Cause::Mismatch => "it does not match its rule",
            Cause::TooFew => "the grammar needs an item that it lacks",
            Cause::NoPlace => "the grammar has no place for all that it holds",
            Cause::Misread(Some(other)) => {
                return write!(f, "some of it would be read back as `{other}`");
            }
            Cause::Misread(None) => "it would be read back as another value",
            Cause::Limit => "the value passes max_depth, max_work or max_memory",
            Cause::Full => "the buffer is full",
            #[cfg(feature = "alloc")]
            Cause::NotText => "it is not UTF-8, which `to_text` needs",
        })
    }
}

impl fmt::Debug for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind())
    }
}

impl core::error::Error for WriteError {}
