//! What generated code calls for A0's syntax: operators, literals, fields, checks and loops.
//!
//! There is no link-time optimisation between the runtime and a program, so each fast path is
//! inline, and all else is out of line. Errors have no span until the caller gives them one.
#![expect(clippy::must_use_candidate, reason = "only generated code calls these")]

mod arithmetic;
mod checks;
mod comparison;
mod conversions;
pub mod dictionaries;
mod fields;
mod indexes;
mod items;
pub mod lists;
mod literals;
mod loops;
mod numbers;
mod sorting;
mod text;
pub mod whole;

pub use crate::value::{Counted, Operand, lookup, lookup_computed};
pub use arithmetic::*;
pub use checks::*;
pub use comparison::*;
pub use conversions::*;
pub use fields::*;
pub use indexes::*;
pub use items::*;
pub use literals::*;
pub use loops::*;
pub use numbers::*;
pub use sorting::*;
pub use text::*;
