//! Writing values, so that they read back as they are.
//!
//! A type's generated script puts its text straight into the output, and notes the events that a parse
//! of that text should report. If the type's engine then reports just those, the text is right. A conversion
//! of the user's is undone on the spot to check it. Where all that proves nothing, as for fields that
//! overlap, the text is parsed and the values are compared.

pub mod check;
mod choices;
pub mod error;
pub mod leaves;
#[cfg(feature = "alloc")]
pub mod nested;
mod numbers;
pub mod output;
mod sizes;
mod store;
mod units;
pub mod writer;

#[cfg(feature = "alloc")]
use alloc::{string::String, vec::Vec};

pub use choices::{Base, Call};

use crate::base::error::{Error, ErrorKind};
use crate::matcher::Layout;
use check::Difference;
use error::{Cause, WriteError};
use output::Output;
use units::Spell;
use writer::{Stuck, Watch, Writer};

/// An `#[abnf]` type with the option `write`.
pub trait Written: Layout<Unit: Spell> {
    /// What an error names if it is no field's fault.
    const NAME: &'static str;
    /// Whether parsing it can allocate, so that writing may.
    const ALLOCATES: bool;
    /// Its option of this name.
    const MAX_DEPTH: u32;

    /// Puts out the text, unchecked.
    fn script<O: Output<Self::Unit>>(
        &self,
        writer: &mut Writer<'_, O, Self::Unit>,
    ) -> Result<(), Stuck>;

    /// Whether a parse of `text` is found to report just these events.
    fn echoes(text: &[u8], events: &[u64]) -> bool;

    /// Parses `text`, and compares its value with this one.
    fn read_back(&self, text: &[Self::Unit]) -> Result<Result<(), Difference>, Error>;

    /// Compares the fields that are written.
    fn compare(&self, other: &Self) -> Result<(), Difference>;
}

/// Appends the value's text to `output`, or leaves that as it was.
#[inline]
pub fn write_to<T: Written, O: Output<T::Unit>>(
    value: &T,
    output: &mut O,
) -> Result<(), WriteError> {
    let mut writer = Writer::new(output, T::NAME, T::ALLOCATES);
    if value.script(&mut writer).is_err() {
        return Err(writer.failure());
    }
    if !writer.events().is_some_and(|(text, events)| T::echoes(text, events)) {
        confirm(value, &mut writer)?;
    }
    writer.keep();
    Ok(())
}

/// Checks the text by parsing it. If it fails and a form was guessed, writes it again with care.
#[inline(never)]
fn confirm<T: Written, O: Output<T::Unit>>(
    value: &T,
    writer: &mut Writer<'_, O, T::Unit>,
) -> Result<(), WriteError> {
    loop {
        let found = match value.read_back(writer.text()) {
            Ok(Ok(())) => return Ok(()),
            _ if writer.take_care() => {
                value.script(writer).map_err(|Stuck| writer.failure())?;
                continue;
            }
            found => found,
        };
        let offset = found.as_ref().map_or_else(Error::offset, |_| 0);
        return Err(match (suspects(value, writer, offset), found) {
            (Watch { misfit: Some(field), .. }, _) => WriteError::new(field, Cause::Mismatch),
            (_, Ok(Err(Difference { field, gained }))) => {
                WriteError::new(field, Cause::Misread(gained))
            }
            (Watch { field, .. }, found) => WriteError::new(
                field,
                match found.map_err(|error| error.kind()) {
                    Err(ErrorKind::Limit) => Cause::Limit,
                    Err(ErrorKind::Mismatch | ErrorKind::Incomplete) => Cause::Mismatch,
                    _ => Cause::Misread(None),
                },
            ),
        });
    }
}

/// Writes the value again, to see which fields may be at fault for an error at `offset`.
#[cold]
fn suspects<T: Written, O: Output<T::Unit>>(
    value: &T,
    writer: &mut Writer<'_, O, T::Unit>,
    offset: usize,
) -> Watch {
    writer.restart();
    writer.watch = Some(Watch { offset, field: T::NAME, misfit: None });
    // Only the fields that it passes matter.
    let _ = value.script(writer);
    writer.watch.take().expect("a script leaves the watch in place")
}

#[cfg(feature = "alloc")]
#[inline]
fn to_units<T: Written>(value: &T) -> Result<Vec<T::Unit>, WriteError> {
    let mut units = Vec::with_capacity(256);
    write_to(value, &mut units).map(|()| units)
}

/// The value's text, in its encoding.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_bytes<T: Written>(value: &T) -> Result<Vec<u8>, WriteError> {
    to_units(value).map(Spell::into_bytes)
}

/// The value's text, if it is Unicode.
#[cfg(feature = "alloc")]
#[inline]
pub fn to_text<T: Written>(value: &T) -> Result<String, WriteError> {
    Spell::into_text(to_units(value)?).map_err(|offset| {
        let field = suspects(value, &mut Writer::new(&mut Vec::new(), T::NAME, true), offset).field;
        WriteError::new(field, Cause::NotText)
    })
}
