//! The terms that users and engines have in common: input, hooks, events and errors.

pub mod engine;
pub mod error;
pub mod hook;
pub mod input;
pub mod settings;
pub mod share;
pub mod sink;
