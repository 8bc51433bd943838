//! A conversion's own error.

#[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
use alloc::{boxed::Box, sync::Arc};
use core::error::Error;
use core::fmt::{self, Write};
use core::num::{ParseFloatError, ParseIntError};

use super::render::Escaped;

/// What made a conversion fail. Two are equal whatever they are, as errors cannot be compared.
#[derive(Clone)]
pub enum Origin {
    /// Nothing that could be kept.
    Unknown,
    /// The text is no number of the field's type.
    Integer(ParseIntError),
    /// The same for an `f64`.
    Float(ParseFloatError),
    /// Anything else. It is only ever read.
    #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
    Shared(Arc<core::panic::AssertUnwindSafe<Box<dyn Error + Send + Sync>>>),
}

impl Origin {
    #[cfg(feature = "alloc")]
    #[cold]
    pub(crate) fn boxed(error: alloc::boxed::Box<dyn Error + Send + Sync>) -> Self {
        #[cfg(target_has_atomic = "ptr")]
        return Self::Shared(Arc::new(core::panic::AssertUnwindSafe(error)));
        #[cfg(not(target_has_atomic = "ptr"))]
        (error, Self::Unknown).1
    }

    pub(super) fn get(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Unknown => None,
            Self::Integer(error) => Some(error),
            Self::Float(error) => Some(error),
            #[cfg(all(feature = "alloc", target_has_atomic = "ptr"))]
            Self::Shared(error) => Some(&*error.0),
        }
    }

    /// Writes it after a colon. It may quote the input, so control characters are escaped.
    pub(super) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Escaping<'a, 'f>(&'a mut fmt::Formatter<'f>);
        impl Write for Escaping<'_, '_> {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                text.chars().try_for_each(|char| write!(self.0, "{}", Escaped(Ok(char))))
            }
        }
        self.get().map_or(Ok(()), |error| write!(Escaping(f), ": {error}"))
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}
