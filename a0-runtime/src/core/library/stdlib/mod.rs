//! The standard library, by the families of the compiler's `builtins::functions`, whose declarations
//! give each function's signature and description. A wrong argument is `E_FN`.
//!
//! A function that few programs call is `#[inline]`, so that only those wait for its machine code.

#![allow(clippy::missing_errors_doc, reason = "the compiler's declarations say when each function fails")]

pub mod arguments;
mod formats;
mod lists;
mod logic;
pub(crate) mod mistakes;
mod numbers;
mod records;
mod summaries;
mod text;

pub use formats::*;
pub use lists::*;
pub use logic::*;
pub use numbers::*;
pub use records::*;
pub use summaries::*;
pub use text::*;

#[cfg(test)]
mod tests;
