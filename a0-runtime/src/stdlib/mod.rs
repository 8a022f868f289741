//! The standard library: one function for each row of the compiler's table, which gives its
//! signature and its description. A wrong argument is `E_FN`.
#![allow(clippy::missing_errors_doc, reason = "the compiler's table says when each function fails")]

mod arguments;
mod lists;
mod matches;
mod math;
mod parse;
mod patch;
mod paths;
mod predicates;
mod records;
mod sort;
mod strings;
mod text;
mod unique;

pub use lists::*;
pub use math::*;
pub use parse::*;
pub use patch::*;
pub use paths::*;
pub use predicates::*;
pub use records::*;
pub use sort::*;
pub use strings::*;
pub use text::*;
pub use unique::*;

#[cfg(test)]
mod tests;
