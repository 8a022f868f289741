//! Strings.

mod editing;
mod joining;
mod matches;
mod searching;

pub use editing::*;
pub use joining::*;
pub use searching::*;
