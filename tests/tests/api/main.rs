//! The public interface, one module for each part.

mod allocation;
mod combinators;
mod counted;
mod documentation;
mod encodings;
mod errors;
mod exceptions;
mod hooks;
mod matchers;
mod notations;
mod reading;
mod streams;
mod trees;
mod typed;
mod writing;

use abnf_runtime::abnf;

#[abnf(file = "grammars/link.abnf", __tuning(direct_in_debug))]
struct Links;

#[abnf(file = "grammars/data.abnf")]
struct Data;
