//! Strings.

mod joining;
mod matches;
mod searching;

pub use joining::*;
pub use searching::*;
