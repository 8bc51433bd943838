//! Writing values back.

mod choices;
mod conversions;
mod law;
mod spelling;

use abnf_runtime::{WriteError, WriteErrorKind};

/// The field and the kind of a refusal.
#[track_caller]
fn refusal<T: std::fmt::Debug>(result: Result<T, WriteError>) -> (&'static str, WriteErrorKind) {
    let error = result.unwrap_err();
    (error.field(), error.kind())
}

/// Asserts that each text is parsed, and written as it was or as the text after `=>`.
macro_rules! rewrites {
    ($type:ty: $($input:literal $(=> $output:literal)?),+ $(,)?) => {$(
        let written = <$type>::parse($input).unwrap().to_text();
        assert_eq!(written.as_deref(), Ok(*[$input $(, $output)?].last().unwrap()));
    )+};
}
use rewrites;
