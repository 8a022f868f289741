//! Reading Rust's own types where they lie, for `a0!` and `#[derive(Fields)]`.
//!
//! The macro knows which paths a program reads, and nothing of their types. So it writes each path as steps from a
//! [`Spot`], and rustc picks for each step the form that the type allows. A part that allows none is converted
//! before the run, and the same steps then go through its `Value`.
#![expect(clippy::inline_always, reason = "each step is a `match` that the types decide, once it is inlined")]

mod scalar;
mod shapes;
mod spot;
mod steps;
mod total;

pub use scalar::Scalar;
pub use shapes::{Fields, Getter, HasField, Listed, Plain};
pub use spot::Spot;

use crate::host::Host;
use crate::intrinsics::Operand;

/// The index of an item, however the program holds it.
#[inline(always)]
pub fn index(index: impl Operand) -> usize {
    index.position().unwrap_or(usize::MAX)
}

/// A variable that a sum reads, if it holds a double.
#[inline(always)]
pub fn number(variable: impl Operand) -> Option<f64> {
    variable.float()
}

/// Says what the expression after `with` must be.
#[inline(always)]
#[must_use]
pub fn host<'a, 'h>(host: &'a Host<'h>) -> &'a Host<'h> {
    host
}

/// Lets `with` come first in an async `a0!`, and outlive the temporaries of its `$` values.
#[inline(always)]
pub fn started<H, F>(host: H, start: impl FnOnce(H) -> F) -> F {
    start(host)
}

/// The closure that tells whether a place is read without serde. Only as an argument can one take an attribute.
#[inline(always)]
pub fn openness<F: Copy + Fn() -> bool>(test: F) -> F {
    test
}
