//! What generated code calls for A0's syntax: operators, literals, fields, checks and loops.
//!
//! There is no link-time optimisation between the runtime and a program, so each fast path is
//! inline, and all else is out of line. Errors have no span until the caller gives them one.
#![expect(clippy::must_use_candidate, reason = "only generated code calls these")]

mod arithmetic;
mod checks;
mod comparison;
mod fields;
mod indexes;
mod integers;
mod items;
mod literals;
mod loops;
mod text;
mod typed_lists;

pub use crate::value::{Operand, lookup, lookup_computed};
pub use arithmetic::*;
pub use checks::*;
pub use comparison::*;
pub use fields::*;
pub use indexes::*;
pub use integers::*;
pub use items::*;
pub use literals::*;
pub use loops::*;
pub use text::*;
pub use typed_lists::*;
